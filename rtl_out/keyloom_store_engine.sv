// Scatters rows from the scratchpad to HBM, four cycles a row, with up to StoreBursts bursts in flight.
// A transfer is done when every port has the response to its last burst.

module keyloom_store_engine
  import keyloom_pkg::*;
(
    input logic clk_i,
    input logic rst_i,

    input  logic         ready_i,
    input  transfer_op_t op_i,
    output logic         take_o,
    output logic         done_o,
    output activity_t    activity_o,

    output hbm_request_t request_o,
    output logic         push_beat_o,
    output logic         push_last_o,
    input  logic         burst_stored_i,

    output data_access_t read_o,
    input  logic         grant_i
);

  burst_t burst;
  hbm_row_t hbm_row;
  logic pending, credits_spent, none_in_flight, free, start, moving, stored_last;
  logic unused_finish, unused_valid, unused_burst;
  logic [$bits(burst_index_t)+1:0] piece;

  keyloom_burst_splitter u_splitter (
      .clk_i,
      .rst_i,
      .ready_i,
      .op_i,
      .take_o,
      .valid_o(pending),
      .hbm_row_o(hbm_row),
      .burst_o(burst),
      .take_i(start)
  );

  assign start = pending && free && !credits_spent;
  assign unused_burst = ^{burst.common, burst.stream, burst.row, piece};

  keyloom_row_walker #(
      .RowBits(DataRowBits),
      .IndexBits($bits(burst_index_t)),
      .Beats(4)
  ) u_walker (
      .clk_i,
      .rst_i,
      .free_o(free),
      .start_i(start),
      .first_row_i(data_row_t'(burst.row)),
      .last_index_i(burst.last_index),
      .want_o(read_o.valid),
      .row_o(read_o.row),
      .grant_i,
      .moving_o(moving),
      .beat_o(piece),
      .finish_o(unused_finish)
  );

  keyloom_pulse_delay #(.Cycles(PushDelay)) u_push (
      .clk_i, .rst_i, .pulse_i(piece[0]), .pulse_o(push_beat_o)
  );
  keyloom_delay_line #(.Width(1), .Cycles(PushDelay)) u_push_last (
      .clk_i, .data_i(free), .data_o(push_last_o)
  );
  keyloom_tally #(.Limit(StoreBursts)) u_in_flight (
      .clk_i, .rst_i, .up_i(start), .down_i(burst_stored_i), .empty_o(none_in_flight), .full_o(credits_spent)
  );

  keyloom_fifo #(
      .Width(1),
      .Depth(StoreBursts)
  ) u_bursts (
      .clk_i,
      .rst_i,
      .push_i (start),
      .data_i (burst.last),
      .valid_o(unused_valid),
      .pop_i  (burst_stored_i),
      .data_o (stored_last)
  );

  always_ff @(posedge clk_i) begin
    request_o <= '{valid: !rst_i && start, row: hbm_row, last_index: burst.last_index};
    done_o <= !rst_i && burst_stored_i && stored_last;
  end

  assign activity_o = '{busy: moving, bank_conflict: read_o.valid, memory_wait: !none_in_flight};

endmodule
