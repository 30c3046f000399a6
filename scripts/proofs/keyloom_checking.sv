// Takes the place of the simulation's module in a proof, and says all that is assumed of the reset:
// it is high for three cycles at power-up, and may come again at any time, for at least four.

module keyloom_checking #(
    parameter int ResetCycles = 16
) (
    input  logic clk_i,
    input  logic rst_i,
    output logic checking_o
);

  logic [3:0] history_q = 4'b0001;

  always @(posedge clk_i) begin
    history_q <= {history_q[2:0], rst_i};
    reset_is_whole : assume (rst_i || !history_q[0] || history_q == '1);
  end

  assign checking_o = !rst_i;

endmodule
