// All that is central: the scheduler, the engines and the arbiters of the banks. It drives the lanes
// with one control word a cycle, and the AXI ports with one command.

module keyloom_hub
  import keyloom_pkg::*;
(
    input logic clk_i,
    input logic rst_i,

    input  launch_t                    launch_i,
    output outcome_t                   outcome_o,
    input  logic     [            5:0] counter_index_i,
    output logic     [CounterBits-1:0] counter_o,

    output hbm_command_t command_o,
    input  hbm_reply_t   reply_i,
{%- if lane.shares_factors %}
    input  logic [TableWords-1:0][31:0] table_beat_i,
{%- endif %}

    output lane_control_t                   control_o,
    input  logic          [Units-1:0][31:0] permute_i,
    output logic          [Units-1:0][31:0] permute_o
);

  logic [Engines-1:0] ready, take, done;
  activity_t [Engines-1:0] activity;
  compute_op_t compute_op;
  permute_op_t permute_op;
  transfer_op_t load_op, store_op;
  hbm_request_t fetch, load_request, read_q;
  logic read_is_fetch_q;
{%- if lane.converter.is_some() %}
  convert_op_t convert_op;
  conversion_part_t part;
{%- endif %}

  logic scheduler_rst_q, engines_rst_q;

  keyloom_copy u_scheduler_reset (.clk_i, .data_i(rst_i), .data_o(scheduler_rst_q));
  keyloom_copy u_engines_reset (.clk_i, .data_i(rst_i), .data_o(engines_rst_q));

  keyloom_scheduler u_scheduler (
      .clk_i,
      .rst_i(scheduler_rst_q),
      .launch_i,
      .outcome_o,
      .counter_index_i,
      .counter_o,
      .fetch_o(fetch),
      .fetch_valid_i(reply_i.fetch_valid),
      .fetch_beat_i(reply_i.fetch_beat),
      .bus_error_i(reply_i.error),
      .ready_o(ready),
      .compute_o(compute_op),
      .permute_o(permute_op),
      .load_o(load_op),
      .store_o(store_op),
{%- if lane.converter.is_some() %}
      .convert_o(convert_op),
      .part_o(part),
{%- endif %}
      .take_i(take),
      .done_i(done),
      .activity_i(activity)
  );

  always_ff @(posedge clk_i) begin
    read_q <= fetch.valid ? fetch : load_request;
    read_is_fetch_q <= fetch.valid;
  end
  assign command_o.read = read_q;
  assign command_o.read_is_fetch = read_is_fetch_q;

  data_access_t [DataOperands-1:0] operands;
  stream_access_t [Cores-1:0] factors;
  data_access_t y0, y1, permute_read, permute_write, store_read;
  row_t load_row;
  logic permute_read_grant, permute_write_grant, store_grant, load_want, load_common, load_stream, load_grant;
{%- if lane.shares_factors %}

  // A row for the table needs no bank.
  logic [Cores-1:0][TableRowBits+$clog2(TableWords)-1:0] table_indices;
  logic [Cores-1:0][63:0] table_words;

  keyloom_twiddle_table u_table (
      .clk_i,
      .rst_i(engines_rst_q),
      .booked_i(load_want && load_common),
      .row_i(TableRowBits'(load_row)),
      .beat_i(table_beat_i),
      .indices_i(table_indices),
      .words_o(table_words)
  );
{%- endif %}

  keyloom_compute_engine u_compute (
      .clk_i,
      .rst_i(engines_rst_q),
      .ready_i(ready[EngineCompute]),
      .op_i(compute_op),
      .take_o(take[EngineCompute]),
      .done_o(done[EngineCompute]),
      .activity_o(activity[EngineCompute]),
{%- if lane.shares_factors %}
      .table_indices_o(table_indices),
      .table_words_i(table_words),
{%- endif %}
      .operands_o(operands),
      .factors_o(factors),
      .y0_o(y0),
      .y1_o(y1),
      .unit_o(control_o.unit)
  );

  keyloom_permute_engine u_permute (
      .clk_i,
      .rst_i(engines_rst_q),
      .ready_i(ready[EnginePermute]),
      .op_i(permute_op),
      .take_o(take[EnginePermute]),
      .done_o(done[EnginePermute]),
      .activity_o(activity[EnginePermute]),
      .read_o(permute_read),
      .read_grant_i(permute_read_grant),
      .write_o(permute_write),
      .write_grant_i(permute_write_grant),
      .data_i(permute_i),
      .data_o(permute_o)
  );

  keyloom_load_engine u_load (
      .clk_i,
      .rst_i(engines_rst_q),
      .ready_i(ready[EngineLoad]),
      .op_i(load_op),
      .take_o(take[EngineLoad]),
      .done_o(done[EngineLoad]),
      .activity_o(activity[EngineLoad]),
      .request_blocked_i(fetch.valid),
      .request_o(load_request),
      .burst_loaded_i(reply_i.burst_loaded),
      .pop_beat_o(command_o.pop_beat),
      .want_o(load_want),
      .common_o(load_common),
      .stream_o(load_stream),
      .row_o(load_row),
      .grant_i(load_grant || load_want && load_common)
  );

  keyloom_store_engine u_store (
      .clk_i,
      .rst_i(engines_rst_q),
      .ready_i(ready[EngineStore]),
      .op_i(store_op),
      .take_o(take[EngineStore]),
      .done_o(done[EngineStore]),
      .activity_o(activity[EngineStore]),
      .request_o(command_o.write),
      .push_beat_o(command_o.push_beat),
      .push_last_o(command_o.push_last),
      .burst_stored_i(reply_i.burst_stored),
      .read_o(store_read),
      .grant_i(store_grant)
  );

{% if lane.converter.is_some() %}  data_access_t convert_read, convert_write;
  logic convert_read_grant, convert_write_grant;

  keyloom_convert_engine u_convert (
      .clk_i,
      .rst_i(engines_rst_q),
      .part_i(part),
      .ready_i(ready[EngineConvert]),
      .op_i(convert_op),
      .take_o(take[EngineConvert]),
      .done_o(done[EngineConvert]),
      .activity_o(activity[EngineConvert]),
      .read_o(convert_read),
      .read_grant_i(convert_read_grant),
      .write_o(convert_write),
      .write_grant_i(convert_write_grant),
      .control_o(control_o.converter)
  );

{% endif %}  keyloom_read_arbiter u_read_arbiter (
      .clk_i,
      .operands_i(operands),
      .factors_i(factors),
      .permute_i(permute_read),
      .permute_grant_o(permute_read_grant),
      .store_i(store_read),
      .store_grant_o(store_grant),
{%- if lane.converter.is_some() %}
      .convert_i(convert_read),
      .convert_grant_o(convert_read_grant),
{%- endif %}
      .reads_o(control_o.reads)
  );

  keyloom_write_arbiter u_write_arbiter (
      .clk_i,
      .y0_i(y0),
      .y1_i(y1),
      .permute_i(permute_write),
      .permute_grant_o(permute_write_grant),
      .load_want_i(load_want && !load_common),
      .load_stream_i(load_stream),
      .load_row_i(load_row),
      .load_grant_o(load_grant),
{%- if lane.converter.is_some() %}
      .convert_i(convert_write),
      .convert_grant_o(convert_write_grant),
{%- endif %}
      .writes_o(control_o.writes)
  );

endmodule
