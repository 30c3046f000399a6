// For simulation only: says when a module's assertions apply, which is outside reset once there has been
// a whole one. The registers that carry the reset may power up with a shorter pulse in them.
//
// A module states its contract at its end: `assume` for what it needs, and `assert` for what it gives.

module keyloom_checking #(
    parameter int ResetCycles = 16
) (
    input  logic clk_i,
    input  logic rst_i,
    output logic checking_o
);

  int reset_cycles_q;
  initial reset_cycles_q = 0;

  always @(posedge clk_i) begin
    if (reset_cycles_q != ResetCycles) reset_cycles_q <= rst_i === 1'b1 ? reset_cycles_q + 1 : 0;
  end

  assign checking_o = reset_cycles_q == ResetCycles && !rst_i;

endmodule
