// Counts events that have begun and not ended, up to Limit. The flags follow 1 cycle later.

module keyloom_tally #(
    parameter int Limit = 2
) (
    input logic clk_i,
    input logic rst_i,

    input  logic up_i,
    input  logic down_i,
    output logic empty_o,
    output logic full_o
);

  typedef logic [$clog2(Limit + 1)-1:0] count_t;
  count_t count_q;

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      count_q <= '0;
      empty_o <= 1'b1;
      full_o  <= 1'b0;
    end else if (up_i != down_i) begin
      count_q <= up_i ? count_q + 1'b1 : count_q - 1'b1;
      empty_o <= down_i && count_q == count_t'(1);
      full_o  <= up_i && count_q == count_t'(Limit - 1);
    end
  end

`ifndef SYNTHESIS
  logic checking;
  keyloom_checking u_checking (.clk_i, .rst_i, .checking_o(checking));

  always @(posedge clk_i) begin
    if (checking) begin
      has_room : assume (!(up_i && !down_i && full_o));
      ends_what_began : assume (!(down_i && !up_i && empty_o));
      within_limit : assert (int'(count_q) <= Limit);
      flags_agree : assert ({empty_o, full_o} == {count_q == '0, count_q == count_t'(Limit)});
    end
  end
`endif

endmodule
