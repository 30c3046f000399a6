// Fetches the program and feeds the engines, which work side by side. Each instruction names the
// earlier ones that it needs, so the engines keep their own order and wait for nothing else.

module keyloom_scheduler
  import keyloom_pkg::*;
  import keyloom_isa_pkg::InstructionBits;
(
    input logic clk_i,
    input logic rst_i,

    input  launch_t                    launch_i,
    output outcome_t                   outcome_o,
    input  logic     [            5:0] counter_index_i,
    output logic     [CounterBits-1:0] counter_o,

    output hbm_request_t                fetch_o,
    input  logic                        fetch_valid_i,
    input  logic         [PortBits-1:0] fetch_beat_i,
    input  logic                        bus_error_i,

    output logic         [Engines-1:0] ready_o,
    output compute_op_t                compute_o,
    output permute_op_t                permute_o,
    output transfer_op_t               load_o,
    output transfer_op_t               store_o,
{%- if lane.converter.is_some() %}
    output convert_op_t                convert_o,
    output conversion_part_t           part_o,
{%- endif %}
    input  logic         [Engines-1:0] take_i,
    input  logic         [Engines-1:0] done_i,
    input  activity_t    [Engines-1:0] activity_i
);

  logic fetch_run, jump, fetch_idle, fetched, take, running, retired, switched, klss;
  logic [31:0] pc;
  logic [InstructionBits-1:0] instruction;

  keyloom_fetch u_fetch (
      .clk_i,
      .rst_i,
      .run_i(fetch_run),
      .jump_i(jump),
      .target_i(pc),
      .length_i(launch_i.program_length),
      .idle_o(fetch_idle),
      .request_o(fetch_o),
      .beat_valid_i(fetch_valid_i),
      .beat_i(fetch_beat_i),
      .valid_o(fetched),
      .instruction_o(instruction),
      .take_i(take)
  );

  logic [Engines-1:0] push, full;
  logic [Engines-1:0][Engines-1:0] waiting;
  ticket_t [Engines-1:0] tickets, completed_q;
  compute_op_t compute;
  permute_op_t permute;
  transfer_op_t transfer;
{%- if lane.converter.is_some() %}
  convert_op_t convert;
  logic converts;
{%- endif %}

  keyloom_dispatcher u_dispatcher (
      .clk_i,
      .rst_i,
      .launch_i,
      .bus_error_i,
      .outcome_o,
      .running_o(running),
      .fetch_run_o(fetch_run),
      .jump_o(jump),
      .pc_o(pc),
      .fetch_idle_i(fetch_idle),
      .fetched_i(fetched),
      .instruction_i(instruction),
      .take_o(take),
      .push_o(push),
      .full_i(full),
      .tickets_o(tickets),
      .compute_o(compute),
      .permute_o(permute),
      .transfer_o(transfer),
{%- if lane.converter.is_some() %}
      .convert_o(convert),
      .part_o,
      .converts_o(converts),
{%- endif %}
      .completed_i(completed_q),
      .retired_o(retired),
      .switched_o(switched),
      .klss_o(klss)
  );

  always_ff @(posedge clk_i) begin
    for (int engine = 0; engine < Engines; engine++) begin
      if (rst_i) completed_q[engine] <= '0;
      else if (done_i[engine]) completed_q[engine] <= completed_q[engine] + 1'b1;
    end
  end

  keyloom_queue #(
      .Width($bits(compute))
  ) u_compute_queue (
      .clk_i,
      .rst_i,
      .push_i(push[EngineCompute]),
      .op_i(compute),
      .tickets_i(tickets),
      .full_o(full[EngineCompute]),
      .completed_i(completed_q),
      .ready_o(ready_o[EngineCompute]),
      .waiting_o(waiting[EngineCompute]),
      .op_o(compute_o),
      .take_i(take_i[EngineCompute])
  );

  keyloom_queue #(
      .Width($bits(permute))
  ) u_permute_queue (
      .clk_i,
      .rst_i,
      .push_i(push[EnginePermute]),
      .op_i(permute),
      .tickets_i(tickets),
      .full_o(full[EnginePermute]),
      .completed_i(completed_q),
      .ready_o(ready_o[EnginePermute]),
      .waiting_o(waiting[EnginePermute]),
      .op_o(permute_o),
      .take_i(take_i[EnginePermute])
  );

  keyloom_queue #(
      .Width($bits(transfer))
  ) u_load_queue (
      .clk_i,
      .rst_i,
      .push_i(push[EngineLoad]),
      .op_i(transfer),
      .tickets_i(tickets),
      .full_o(full[EngineLoad]),
      .completed_i(completed_q),
      .ready_o(ready_o[EngineLoad]),
      .waiting_o(waiting[EngineLoad]),
      .op_o(load_o),
      .take_i(take_i[EngineLoad])
  );

  keyloom_queue #(
      .Width($bits(transfer))
  ) u_store_queue (
      .clk_i,
      .rst_i,
      .push_i(push[EngineStore]),
      .op_i(transfer),
      .tickets_i(tickets),
      .full_o(full[EngineStore]),
      .completed_i(completed_q),
      .ready_o(ready_o[EngineStore]),
      .waiting_o(waiting[EngineStore]),
      .op_o(store_o),
      .take_i(take_i[EngineStore])
  );

{% if lane.converter.is_some() %}  // The converter's tables fill before its queue does. A conversion keeps its place in them until it is done.
  // It is counted a cycle late, which is still before the next instruction asks for room.
  logic unused_queue_full, unused_tables_empty;

  keyloom_tally #(
      .Limit(Conversions)
  ) u_conversions (
      .clk_i,
      .rst_i,
      .up_i(converts),
      .down_i(done_i[EngineConvert]),
      .empty_o(unused_tables_empty),
      .full_o(full[EngineConvert])
  );

  keyloom_queue #(
      .Width($bits(convert))
  ) u_convert_queue (
      .clk_i,
      .rst_i,
      .push_i(push[EngineConvert]),
      .op_i(convert),
      .tickets_i(tickets),
      .full_o(unused_queue_full),
      .completed_i(completed_q),
      .ready_o(ready_o[EngineConvert]),
      .waiting_o(waiting[EngineConvert]),
      .op_o(convert_o),
      .take_i(take_i[EngineConvert])
  );

{% endif %}  keyloom_counters u_counters (
      .clk_i,
      .rst_i,
      .start_i(launch_i.start),
      .running_i(running),
      .retired_i(retired),
      .switched_i(switched),
      .klss_i(klss),
      .activity_i,
      .waiting_i(waiting),
      .index_i(counter_index_i),
      .value_o(counter_o)
  );

endmodule
