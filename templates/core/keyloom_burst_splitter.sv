// Cuts a transfer into aligned bursts of at most BurstRows rows, which therefore never cross 4 KiB.

module keyloom_burst_splitter
  import keyloom_pkg::*;
(
    input logic clk_i,
    input logic rst_i,

    input  logic         ready_i,
    input  transfer_op_t op_i,
    output logic         take_o,

    output logic     valid_o,
    output hbm_row_t hbm_row_o,
    output burst_t   burst_o,
    input  logic     take_i
);

  row_t first_row_q, last_index_q, offset_q;
  logic common_q, stream_q;

  assign take_o = ready_i && !valid_o;
  assign burst_o = '{
          row: first_row_q | offset_q,
          last_index: burst_index_t'(last_index_q),
          common: common_q,
          stream: stream_q,
          last: offset_q == (last_index_q & ~row_t'(BurstRows - 1))
      };

  always_ff @(posedge clk_i) begin
    if (take_o) begin
      hbm_row_o <= op_i.hbm_row;
      first_row_q <= op_i.row;
      last_index_q <= op_i.last_index;
      {common_q, stream_q} <= {op_i.common, op_i.stream};
      offset_q <= '0;
    end else if (take_i) begin
      hbm_row_o <= hbm_row_o + hbm_row_t'(BurstRows);
      offset_q  <= offset_q + row_t'(BurstRows);
    end
    valid_o <= !rst_i && (take_o || valid_o && !(take_i && burst_o.last));
  end

endmodule
