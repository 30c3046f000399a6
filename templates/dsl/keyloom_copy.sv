// One register of a tree that spreads a signal. Synthesis must not merge it with its equals.
// Latency: 1 cycle.

module keyloom_copy #(
    parameter int Width = 1
) (
    input  logic             clk_i,
    input  logic [Width-1:0] data_i,
    output logic [Width-1:0] data_o
);

  (* dont_touch = "true" *) logic [Width-1:0] copy_q;

  always_ff @(posedge clk_i) copy_q <= data_i;
  assign data_o = copy_q;

endmodule
