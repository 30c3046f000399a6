// Runs conversions, a row at a time, in three parts that overlap. The reader brings that row of every
// source into a page of the lanes' buffers. The stepper makes every output's sum from the page. The writer
// takes the page of results to the banks. Each goes on to the next conversion without waiting for the others.

module keyloom_convert_engine
  import keyloom_pkg::*;
(
    input logic clk_i,
    input logic rst_i,

    input  conversion_part_t part_i,
    input  logic             ready_i,
    input  convert_op_t      op_i,
    output logic             take_o,
    output logic             done_o,
    output activity_t        activity_o,

    output data_access_t read_o,
    input  logic         read_grant_i,
    output data_access_t write_o,
    input  logic         write_grant_i,

    output converter_control_t control_o
);

  logic read_begins, read_ends_row, filled_q, step_begins, stepping, step_ends, finished;
  logic write_begins, write_ends_row, write_ends, unused_read_ends;
  logic sources_full, sources_empty, none_filled, results_full, results_empty, none_finished;
  logic [1:0] unused_full;

  keyloom_tally #(.Limit(ConverterPages)) u_source_pages (
      .clk_i, .rst_i, .up_i(read_begins), .down_i(step_ends), .empty_o(sources_empty), .full_o(sources_full)
  );
  keyloom_tally #(.Limit(ConverterPages)) u_filled_pages (
      .clk_i, .rst_i, .up_i(filled_q), .down_i(step_begins), .empty_o(none_filled), .full_o(unused_full[0])
  );
  keyloom_tally #(.Limit(ConverterPages)) u_result_pages (
      .clk_i,
      .rst_i,
      .up_i(step_begins),
      .down_i(write_grant_i && write_ends_row),
      .empty_o(results_empty),
      .full_o(results_full)
  );
  keyloom_tally #(.Limit(ConverterPages)) u_finished_pages (
      .clk_i, .rst_i, .up_i(finished), .down_i(write_begins), .empty_o(none_finished), .full_o(unused_full[1])
  );

  assign activity_o = '{
          busy: stepping,
          bank_conflict: read_o.valid || write_o.valid,
          memory_wait: !sources_empty || !results_empty
      };

  // Reading.

  keyloom_conversion_walker #(
      .IndexBits($bits(term_t))
  ) u_reader (
      .clk_i,
      .rst_i,
      .note_i(part_i.is_source),
      .note_set_i(part_i.set),
      .note_index_i(part_i.term),
      .note_row_i(part_i.row),
      .ready_i,
      .set_i(op_i.set),
      .last_row_i(op_i.last_row),
      .last_index_i(op_i.last_term),
      .take_o,
      .has_page_i(!sources_full),
      .begins_row_o(read_begins),
      .access_o(read_o),
      .ends_row_o(read_ends_row),
      .ends_o(unused_read_ends),
      .grant_i(read_grant_i)
  );

  source_fill_t fill;
  page_t fill_page_q;
  step_t fill_step_q;
  slot_t fill_slot_q;

  // Two narrow sources share a pair of digits, and the second one's halves change places.
  assign fill = '{
          pairs: read_grant_i ? Pairs'(1) << (fill_slot_q >> SplitsWords) : '0,
          page: fill_page_q,
          step: fill_step_q,
          swaps: SplitsWords && fill_slot_q[0]
      };

  always_ff @(posedge clk_i) begin
    if (read_grant_i) begin
      if (read_ends_row) {fill_page_q, fill_step_q, fill_slot_q} <= {fill_page_q + 1'b1, step_t'(0), slot_t'(0)};
      else if (fill_slot_q == slot_t'(StepTerms - 1)) {fill_step_q, fill_slot_q} <= {fill_step_q + 1'b1, slot_t'(0)};
      else fill_slot_q <= fill_slot_q + 1'b1;
    end
    filled_q <= read_grant_i && read_ends_row;
    if (rst_i) {fill_page_q, fill_step_q, fill_slot_q, filled_q} <= '0;
  end

  // The arbiter's register, and then the banks.
  keyloom_delay_line #(.Width($bits(fill)), .Cycles(1 + ReadCycles)) u_fill (
      .clk_i, .data_i(fill), .data_o(control_o.fill)
  );

  // Stepping.

  convert_op_t step_op;
  logic step_ready, step_take;

  keyloom_fifo #(.Width($bits(op_i)), .Depth(Conversions)) u_to_step (
      .clk_i, .rst_i, .push_i(take_o), .data_i(op_i), .valid_o(step_ready), .pop_i(step_take), .data_o(step_op)
  );

  keyloom_conversion_stepper u_stepper (
      .clk_i,
      .rst_i,
      .part_i,
      .ready_i(step_ready),
      .op_i(step_op),
      .take_o(step_take),
      .has_pages_i(!none_filled && !results_full),
      .begins_row_o(step_begins),
      .busy_o(stepping),
      .ends_row_o(step_ends),
      .read_o(control_o.read),
      .sum_o(control_o.sum),
      .keeps_o(control_o.keeps),
      .kept_o(control_o.kept)
  );

  keyloom_pulse_delay #(.Cycles(StepToResults)) u_finished (.clk_i, .rst_i, .pulse_i(step_ends), .pulse_o(finished));

  // Writing.

  set_t write_set;
  data_row_t write_last_row;
  result_t write_last_result;
  result_entry_t drained_q;
  logic write_ready, write_take;

  keyloom_fifo #(
      .Width($bits(write_set) + $bits(write_last_row) + $bits(write_last_result)),
      .Depth(Conversions)
  ) u_to_write (
      .clk_i,
      .rst_i,
      .push_i (take_o),
      .data_i ({op_i.set, op_i.last_row, op_i.last_result}),
      .valid_o(write_ready),
      .pop_i  (write_take),
      .data_o ({write_set, write_last_row, write_last_result})
  );

  keyloom_conversion_walker #(
      .IndexBits($bits(result_t))
  ) u_writer (
      .clk_i,
      .rst_i,
      .note_i(part_i.is_output),
      .note_set_i(part_i.set),
      .note_index_i(part_i.result),
      .note_row_i(part_i.row),
      .ready_i(write_ready),
      .set_i(write_set),
      .last_row_i(write_last_row),
      .last_index_i(write_last_result),
      .take_o(write_take),
      .has_page_i(!none_finished),
      .begins_row_o(write_begins),
      .access_o(write_o),
      .ends_row_o(write_ends_row),
      .ends_o(write_ends),
      .grant_i(write_grant_i)
  );

  always_ff @(posedge clk_i) begin
    if (rst_i) drained_q <= '0;
    else if (write_grant_i && write_ends_row) drained_q <= '{page: drained_q.page + 1'b1, result: '0};
    else if (write_grant_i) drained_q.result <= drained_q.result + 1'b1;
  end

  // A result leaves its buffer a cycle before the control word that writes it.
  keyloom_delay_line #(.Width($bits(drained_q)), .Cycles(WriteLead - 1)) u_drained (
      .clk_i, .data_i(drained_q), .data_o(control_o.drained)
  );
  keyloom_pulse_delay #(.Cycles(BookingToDone)) u_done (
      .clk_i, .rst_i, .pulse_i(write_grant_i && write_ends), .pulse_o(done_o)
  );

`ifndef SYNTHESIS
  // Every page that is in use is at exactly one stage, so none is used again too soon.
  logic checking;
  keyloom_checking u_checking (.clk_i, .rst_i, .checking_o(checking));

  int being_read, being_written, finishing;

  assign being_read = int'(u_reader.within_row_q && u_reader.active_q) + int'(read_o.valid && read_ends_row);
  assign being_written = int'(u_writer.within_row_q && u_writer.active_q) + int'(write_o.valid && write_ends_row);

  always_comb begin
    finishing = 0;
    for (int stage = 0; stage < StepToResults; stage++) finishing += int'(u_finished.stage_q[stage]);
  end

  always @(posedge clk_i) begin
    if (checking) begin
      grants_what_is_asked : assume ((!read_grant_i || read_o.valid) && (!write_grant_i || write_o.valid));
      knows_each_source_page :
      assert (int'(u_source_pages.count_q) == being_read + int'(filled_q) + int'(u_filled_pages.count_q) + int'(stepping));
      knows_each_result_page :
      assert (int'(u_result_pages.count_q) == int'(stepping) + finishing + int'(u_finished_pages.count_q) + being_written);
    end
  end

  keyloom_handshake_checks #(.Width(DataRowBits)) u_read_checks (
      .clk_i, .checking_i(checking), .valid_i(read_o.valid), .ready_i(read_grant_i), .payload_i(read_o.row)
  );
  keyloom_handshake_checks #(.Width(DataRowBits)) u_write_checks (
      .clk_i, .checking_i(checking), .valid_i(write_o.valid), .ready_i(write_grant_i), .payload_i(write_o.row)
  );
`endif

endmodule
