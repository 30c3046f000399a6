// Pulses once for each time that every port has pulsed, 3 cycles after the last of them at best, and at
// most once in 3 cycles. A port may run Limit pulses ahead.

module keyloom_join
  import keyloom_pkg::*;
#(
    parameter int Limit = 16
) (
    input  logic             clk_i,
    input  logic             rst_i,
    input  logic [Ports-1:0] pulse_i,
    output logic             pulse_o
);

  logic [Ports-1:0] behind, unused_full;
  logic all_q, settling_q;

  for (genvar port = 0; port < Ports; port++) begin : gen_port
    keyloom_tally #(.Limit(Limit)) u_ahead (
        .clk_i, .rst_i, .up_i(pulse_i[port]), .down_i(pulse_o), .empty_o(behind[port]), .full_o(unused_full[port])
    );
  end

  // all_q is stale until a pulse has reached the counts and come back.
  always_ff @(posedge clk_i) begin
    all_q <= behind == '0;
    pulse_o <= !rst_i && all_q && !pulse_o && !settling_q;
    settling_q <= pulse_o;
  end

`ifndef SYNTHESIS
  logic checking;
  keyloom_checking u_checking (.clk_i, .rst_i, .checking_o(checking));

  always @(posedge clk_i) begin
    if (checking) begin
      has_room : assume (pulse_o || (pulse_i & unused_full) == '0);
      waits_for_every_port : assert (!pulse_o || behind == '0);
    end
  end
`endif

endmodule
