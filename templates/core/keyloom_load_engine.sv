// Gathers rows from HBM into the scratchpad, with up to LoadBursts bursts in flight on every port.
// A burst moves to the lanes once all ports hold it, two cycles a row.

module keyloom_load_engine
  import keyloom_pkg::*;
(
    input logic clk_i,
    input logic rst_i,

    input  logic         ready_i,
    input  transfer_op_t op_i,
    output logic         take_o,
    output logic         done_o,
    output activity_t    activity_o,

    input  logic         request_blocked_i,  // an instruction fetch goes first
    output hbm_request_t request_o,
    input  logic         burst_loaded_i,
    output logic         pop_beat_o,

    output logic want_o,
    output logic common_o,
    output logic stream_o,
    output row_t row_o,
    input  logic grant_i
);

  burst_t requested, next;
  logic pending, credits_spent, none_in_flight, none_loaded, next_valid;
  logic free, start, moving, finish, last_q, unused_full;
  logic [$bits(burst_index_t):0] unused_beat;

  keyloom_burst_splitter u_splitter (
      .clk_i,
      .rst_i,
      .ready_i,
      .op_i,
      .take_o,
      .valid_o(pending),
      .hbm_row_o(request_o.row),
      .burst_o(requested),
      .take_i(request_o.valid)
  );

  assign request_o.valid = pending && !credits_spent && !request_blocked_i;
  assign request_o.last_index = requested.last_index;

  keyloom_fifo #(
      .Width($bits(burst_t)),
      .Depth(LoadBursts)
  ) u_bursts (
      .clk_i,
      .rst_i,
      .push_i (request_o.valid),
      .data_i (requested),
      .valid_o(next_valid),
      .pop_i  (start),
      .data_o (next)
  );

  keyloom_tally #(.Limit(LoadBursts)) u_in_flight (
      .clk_i, .rst_i, .up_i(request_o.valid), .down_i(finish), .empty_o(none_in_flight), .full_o(credits_spent)
  );
  keyloom_tally #(.Limit(LoadBursts)) u_loaded (
      .clk_i, .rst_i, .up_i(burst_loaded_i), .down_i(start), .empty_o(none_loaded), .full_o(unused_full)
  );

  assign start = next_valid && free && !none_loaded;

  keyloom_row_walker #(
      .RowBits(RowBits),
      .IndexBits($bits(burst_index_t)),
      .Beats(2)
  ) u_walker (
      .clk_i,
      .rst_i,
      .free_o(free),
      .start_i(start),
      .first_row_i(next.row),
      .last_index_i(next.last_index),
      .want_o,
      .row_o,
      .grant_i,
      .moving_o(moving),
      .beat_o(unused_beat),
      .finish_o(finish)
  );

  always_ff @(posedge clk_i) if (start) {common_o, stream_o, last_q} <= {next.common, next.stream, next.last};

  // The ports release each beat just in time for the bank that was booked.
  keyloom_pulse_delay #(.Cycles(BookingToPop)) u_pop (
      .clk_i, .rst_i, .pulse_i(moving), .pulse_o(pop_beat_o)
  );
  keyloom_pulse_delay #(.Cycles(BookingToDone)) u_done (
      .clk_i, .rst_i, .pulse_i(finish && last_q), .pulse_o(done_o)
  );

  assign activity_o = '{busy: moving, bank_conflict: want_o, memory_wait: !none_in_flight};

endmodule
