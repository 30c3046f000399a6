// Takes instructions in order, four cycles each: follows calls and key switches, and hands the rest to the
// engines' queues. A halt or a fault stops it; the run ends when all that was begun has finished.

module keyloom_dispatcher
  import keyloom_pkg::*;
  import keyloom_isa_pkg::*;
(
    input logic clk_i,
    input logic rst_i,

    input  launch_t  launch_i,
    input  logic     bus_error_i,
    output outcome_t outcome_o,
    output logic     running_o,

    output logic                       fetch_run_o,
    output logic                       jump_o,
    output logic [               31:0] pc_o,
    input  logic                       fetch_idle_i,
    input  logic                       fetched_i,
    input  logic [InstructionBits-1:0] instruction_i,
    output logic                       take_o,

    output logic         [Engines-1:0] push_o,
    input  logic         [Engines-1:0] full_i,
    output ticket_t      [Engines-1:0] tickets_o,
    output compute_op_t                compute_o,
    output permute_op_t                permute_o,
    output transfer_op_t               transfer_o,
{%- if lane.converter.is_some() %}
    output convert_op_t                convert_o,
    output conversion_part_t           part_o,
    output logic                       converts_o,  // a cycle after its push
{%- endif %}
    input  ticket_t      [Engines-1:0] completed_i,

    output logic retired_o,
    output logic switched_o,
    output logic klss_o
);

  typedef enum logic [2:0] {
    Idle,
    Jump,
    Fetch,
    Lookup,
    Check,
    Execute,
    Drain
  } state_e;

  state_e state_q;
  status_e status_q, fault;
  logic [InstructionBits-1:0] instruction_q;
  logic [31:0] return_q, last_pc_q, switch_target;
  ticket_t [Engines-1:0] dispatched_q;
  logic [Engines-1:0] engine_q, queued_q, drained_q;
  logic legal, in_bounds, commit, bus_error_q, done_q, in_sequence_q, misplaced_q;
  logic committed_q, lacks_sequence, is_sound, has_room;
  logic calls_q, enters_q, switches_q, returns_q, halts_q;

  opcode_e opcode;
  call_t call;
  logic [InstructionBits-OperandsAt-1:0] operands;

  assign opcode = opcode_e'(instruction_q[WaitsAt-1:0]);
  assign operands = instruction_q[InstructionBits-1:OperandsAt];
  assign call = operands[$bits(call_t)-1:0];

  keyloom_decoder u_decoder (
      .clk_i,
      .clear_i(state_q == Idle),
      .opcode_i(opcode),
      .operands_i(operands),
      .commit_i(committed_q),
      .arena_rows_i(launch_i.arena_rows),
      .legal_o(legal),
      .in_bounds_o(in_bounds),
      .compute_o,
      .permute_o,
{%- if lane.converter.is_some() %}
      .convert_o,
      .part_o,
{%- endif %}
      .transfer_o
  );

  keyloom_level_tracker u_levels (
      .clk_i,
      .opcode_i(opcode),
      .set_level_i(operands[$bits(set_level_t)-1:0]),
      .derive_level_i(operands[$bits(derive_level_t)-1:0]),
      .switch_i(operands[$bits(switch_t)-1:0]),
      .commit_i(committed_q),
      .method_table_i(launch_i.method_table),
      .klss_o,
      .target_o(switch_target)
  );

  // Address 0 is the program's entry, so as a sequence it means "absent".
  logic hks_absent_q, klss_absent_q;
  switch_t key_switch;
  logic unused_ciphertext;

  assign key_switch = operands[$bits(switch_t)-1:0];
  assign unused_ciphertext = ^key_switch.ciphertext;

  assign lacks_sequence = switches_q && (klss_o ? klss_absent_q : hks_absent_q);
  assign is_sound = !bus_error_q && legal && !misplaced_q && in_bounds && !lacks_sequence;

  always_comb begin
    if (bus_error_q) fault = StatusBusError;
    else if (!legal || misplaced_q) fault = StatusIllegalInstruction;
    else if (!in_bounds) fault = StatusOutOfBounds;
    else if (lacks_sequence) fault = StatusMissingSequence;
    else fault = StatusOk;
  end

  assign has_room = (engine_q & full_i) == '0;
  assign commit = state_q == Execute && is_sound && has_room;
  assign push_o = commit ? queued_q : '0;
  assign take_o = state_q == Fetch && fetched_i;
  assign jump_o = state_q == Jump;
  assign running_o = state_q != Idle;
  assign fetch_run_o = state_q != Idle && state_q != Drain;
  assign retired_o = committed_q;
{%- if lane.converter.is_some() %}
  assign converts_o = committed_q && queued_q[EngineConvert];
{%- endif %}
  assign switched_o = committed_q && switches_q;
  assign outcome_o = '{done: done_q, status: status_q, pc: last_pc_q};

  for (genvar engine = 0; engine < Engines; engine++) begin : gen_engine
    localparam int InOrder = WaitsAt + engine * WaitBits;
    localparam int WaitAt = InOrder < OperandsAt ? InOrder : ConverterWaitAt;

    // A wait distance says how many of the engine's latest instructions may still be unfinished.
    always_ff @(posedge clk_i) begin
      tickets_o[engine] <= dispatched_q[engine] - ticket_t'(instruction_q[WaitAt+:WaitBits]);
      drained_q[engine] <= dispatched_q[engine] == completed_i[engine];
      if (rst_i) dispatched_q[engine] <= '0;
      else if (push_o[engine]) dispatched_q[engine] <= dispatched_q[engine] + 1'b1;
    end
  end

  always_ff @(posedge clk_i) begin
    if (take_o) instruction_q <= instruction_i;
    // The register files and the counters follow a cycle late, which shortens the path through the
    // checks. The instruction is still there, and the next one reads nothing for another cycle.
    committed_q <= commit;
    engine_q <= engine_of(opcode);
    // What only describes a conversion needs room in the converter's tables, but is not queued.
    queued_q <= opcode == OpSource || opcode == OpOutput || opcode == OpWeights ? '0 : engine_of(opcode);
    calls_q <= opcode == OpCall;
    enters_q <= opcode == OpCall || opcode == OpSwitch;
    switches_q <= opcode == OpSwitch;
    returns_q <= opcode == OpReturn;
    halts_q <= opcode == OpHalt;
    // Calls don't nest, so every program ends.
    misplaced_q <= in_sequence_q ? opcode == OpCall || opcode == OpSwitch : opcode == OpReturn;
    hks_absent_q <= key_switch.hks == '0;
    klss_absent_q <= key_switch.klss == '0;
    bus_error_q <= running_o && (bus_error_q || bus_error_i);
  end

  // The next address and state don't wait for the checks. If those fail, the run is stopped a cycle later,
  // before anything else can commit, and the outcome has the address of the instruction that failed.
  logic failed_q, past_end_q;

  always_ff @(posedge clk_i) begin
    if (state_q == Idle) begin
      pc_o <= '0;
      in_sequence_q <= 1'b0;
    end else if (state_q == Execute && has_room) begin
      pc_o <= calls_q ? call.target : switches_q ? switch_target : returns_q ? return_q : pc_o + 1'b1;
      if (enters_q) return_q <= pc_o + 1'b1;
      if (enters_q || returns_q) in_sequence_q <= enters_q;
    end
    if (rst_i) last_pc_q <= '0;
    else if (fetch_run_o && !failed_q) last_pc_q <= pc_o;
  end

  always_ff @(posedge clk_i) begin
    done_q <= 1'b0;
    failed_q <= state_q == Execute && !is_sound;
    past_end_q <= state_q == Fetch && pc_o >= launch_i.program_length;
    unique case (state_q)
      Idle:
      if (launch_i.start) begin
        state_q <= Jump;
        status_q <= StatusOk;
      end
      Jump: state_q <= Fetch;
      Fetch: if (fetched_i) state_q <= Lookup;
      Lookup: state_q <= Check;
      Check: state_q <= Execute;
      Execute: begin
        status_q <= fault;
        if (halts_q) state_q <= Drain;
        else if (enters_q || returns_q) state_q <= Jump;
        else if (has_room) state_q <= Fetch;
      end
      default:
      if (drained_q == '1 && fetch_idle_i) begin
        state_q <= Idle;
        done_q  <= 1'b1;
        if (bus_error_q) status_q <= StatusBusError;
      end
    endcase
    if (failed_q && state_q != Drain) state_q <= Drain;
    if (past_end_q && state_q != Drain) begin
      state_q  <= Drain;
      status_q <= StatusOutOfBounds;
    end
    if (rst_i) begin
      state_q <= Idle;
      status_q <= StatusOk;
      done_q <= 1'b0;
      {failed_q, past_end_q} <= '0;
    end
  end

endmodule
