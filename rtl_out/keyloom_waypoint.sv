// A register in the middle of a die, for a bus that goes from one edge of it to the other.
// Latency: 1 cycle.

module keyloom_waypoint #(
    parameter int Width = 1
) (
    input  logic             clk_i,
    input  logic [Width-1:0] data_i,
    output logic [Width-1:0] data_o
);

  (* shreg_extract = "no", keep = "true" *) logic [Width-1:0] middle_q;

  always_ff @(posedge clk_i) middle_q <= data_i;
  assign data_o = middle_q;

endmodule
