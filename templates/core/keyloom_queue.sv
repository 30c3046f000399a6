// The instructions that wait for one engine, in order. The first is offered once every engine has
// completed as many instructions as its tickets ask: 4 cycles after the push, or 2 after that completion.

module keyloom_queue
  import keyloom_pkg::*;
#(
    parameter int Width = 8
) (
    input logic clk_i,
    input logic rst_i,

    input  logic                  push_i,
    input  logic    [  Width-1:0] op_i,
    input  ticket_t [Engines-1:0] tickets_i,
    output logic                  full_o,

    input  ticket_t [Engines-1:0] completed_i,
    output logic                  ready_o,
    output logic    [Engines-1:0] waiting_o,
    output logic    [  Width-1:0] op_o,
    input  logic                  take_i
);

  ticket_t [Engines-1:0] tickets;
  logic [Engines-1:0] behind;
  logic valid, unused_empty;

  keyloom_fifo #(
      .Width(Width + $bits(tickets)),
      .Depth(QueueDepth)
  ) u_entries (
      .clk_i,
      .rst_i,
      .push_i,
      .data_i ({tickets_i, op_i}),
      .valid_o(valid),
      .pop_i  (take_i),
      .data_o ({tickets, op_o})
  );

  keyloom_tally #(.Limit(QueueDepth)) u_count (
      .clk_i, .rst_i, .up_i(push_i), .down_i(take_i), .empty_o(unused_empty), .full_o
  );

  for (genvar engine = 0; engine < Engines; engine++) begin : gen_engine
    assign behind[engine] = signed'(ticket_t'(completed_i[engine] - tickets[engine])) < 0;
  end

  always_ff @(posedge clk_i) begin
    ready_o   <= !rst_i && valid && !take_i && behind == '0;
    waiting_o <= valid ? behind : '0;
  end

`ifndef SYNTHESIS
  logic checking;
  keyloom_checking u_checking (.clk_i, .rst_i, .checking_o(checking));

  ticket_t [Engines-1:0] completed_q;

  always @(posedge clk_i) begin
    completed_q <= completed_i;

    if (checking) begin
      has_room : assume (!(push_i && full_o));
      takes_what_is_offered : assume (!take_i || ready_o);
      offers_an_entry : assert (!ready_o || valid);
      counts_its_entries : assert (int'(u_count.count_q) == int'(u_entries.held_q));
    end
  end

  for (genvar engine = 0; engine < Engines; engine++) begin : gen_contract
    ticket_t lead;
    assign lead = completed_q[engine] - tickets[engine];
    always @(posedge clk_i) if (checking && ready_o) waits_its_turn : assert (signed'(lead) >= 0);
  end
`endif

endmodule
