// For simulation only: what is offered on a channel stays offered, and unchanged, until it is taken.

module keyloom_handshake_checks #(
    parameter int Width = 1
) (
    input logic             clk_i,
    input logic             checking_i,
    input logic             valid_i,
    input logic             ready_i,
    input logic [Width-1:0] payload_i
);

  logic waiting_q;
  logic [Width-1:0] offered_q;

  always @(posedge clk_i) begin
    waiting_q <= checking_i && valid_i && !ready_i;
    offered_q <= payload_i;

    if (checking_i && waiting_q) begin
      stays_valid : assert (valid_i);
      stays_the_same : assert (payload_i === offered_q);
    end
  end

endmodule
