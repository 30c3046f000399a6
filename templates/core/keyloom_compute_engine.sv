// Steps through one pass of the compute array: a row, or a pair of rows, in each cycle, with no gap
// between passes. It makes the addresses, and times them and the units' controls to meet the data.
//
// Operand k is read k cycles before operand 0, and y1 is written a cycle after y0. A pass walks its rows
// so that these then fall in different banks, and the engine never has to wait for itself.

module keyloom_compute_engine
  import keyloom_pkg::*;
(
    input logic clk_i,
    input logic rst_i,

    // The queue of passes
    input  logic        ready_i,
    input  compute_op_t op_i,
    output logic        take_o,
    output logic        done_o,
    output activity_t   activity_o,

{% if lane.shares_factors %}    // The table of twiddle factors that all lanes share
    output logic [Cores-1:0][TableRowBits+$clog2(TableWords)-1:0] table_indices_o,
    input  logic [Cores-1:0][                               63:0] table_words_i,

{% endif %}    // The rows to read, the rows to book for writing, and what the units are to do
    output data_access_t   [DataOperands-1:0] operands_o,
    output stream_access_t [       Cores-1:0] factors_o,
    output data_access_t                      y0_o,
    output data_access_t                      y1_o,
    output unit_control_t                     unit_o
);

  compute_op_t op_q;
  data_row_t step_q;
  logic active_q, last_q, must_pause;

  // A pass of under four steps can end in any bank, where the early read of a second term could meet it.
  assign must_pause = Terms > 1 && !op_q.last_step[1] && op_i.unit.chain == ChainTerm;
  assign take_o = ready_i && (!active_q || last_q && !must_pause);
  assign activity_o = '{busy: active_q, default: 1'b0};

  always_ff @(posedge clk_i) begin
    if (take_o) op_q <= op_i;
    step_q   <= take_o ? '0 : step_q + 1'b1;
    last_q   <= take_o ? op_i.last_step == '0 : step_q + 1'b1 == op_q.last_step;
    active_q <= !rst_i && (take_o || active_q && !last_q);
  end

  // The step's pair of rows: a 0 or a 1 is inserted at the stride's bit. Two stages over four rows read
  // by one stride and write by the other, and the step's bit 1 takes the place of the one not in use.
  data_row_t stride, read_stride, write_stride, below, base, read_row, write_row;
  logic two_stages, four_rows, later_pair;

  assign two_stages = Stages > 1 && op_q.two_stages;
  assign four_rows = Stages > 1 && op_q.four_rows;
  assign later_pair = four_rows && step_q[1];
  assign stride = (op_q.below_stride << 1 | data_row_t'(1)) & ~op_q.below_stride;
  assign read_stride = four_rows && op_q.unit.inverse ? stride >> 1 : stride;
  assign write_stride = four_rows && !op_q.unit.inverse ? stride >> 1 : stride;
  assign below = step_q & op_q.below_stride;
  assign base = (step_q & ~op_q.below_stride) << 1 | (four_rows ? data_row_t'({below >> 2, below[0]}) : below);
  assign read_row = base | (later_pair ? write_stride : '0);
  assign write_row = base | (later_pair ? read_stride : '0);

  for (genvar operand = 0; operand < DataOperands; operand++) begin : gen_operand
    data_row_t in_pair;
    data_access_t access;

    assign in_pair = operand == 0 ? read_row | read_stride : read_row;
    assign access = '{active_q && op_q.reads[operand], op_q.sources[operand] | (op_q.pair_reads ? in_pair : step_q)};

    keyloom_delay_line #(.Width($bits(access)), .Cycles(StepToRead - operand)) u_skew (
        .clk_i, .data_i(access), .data_o(operands_o[operand])
    );
  end

  // A twiddle table is a heap: a stage's entries begin at its number of groups. Where a row has two
  // entries, those below entry n fill row n.
  data_row_t steps, entry_q;
  data_access_t y0_q, y1_q;
  unit_control_t unit_q, unit_chosen;
  logic [Cores-1:0] twiddle_halves_q;
  logic two_stages_q, four_rows_q, later_pair_q;

  assign steps = (op_q.last_step << 1 | data_row_t'(1)) & ~op_q.last_step;

  always_ff @(posedge clk_i) begin
    y0_q <= '{active_q, op_q.y | (op_q.pair_writes ? write_row : step_q)};
    y1_q <= '{active_q && op_q.pair_writes, op_q.y | write_row | write_stride};
    entry_q <= op_q.twiddles ? (steps | step_q) >> op_q.log_stride : step_q;
    twiddle_halves_q <= op_q.twiddle_halves;
    {two_stages_q, four_rows_q, later_pair_q} <= {two_stages, four_rows, later_pair};
    unit_q <= op_q.unit;
  end

  for (genvar core = 0; core < Cores; core++) begin : gen_factor
    stream_access_t first_q, access;
    logic [3:0] log_repeat_q;
    data_row_t row;

    always_ff @(posedge clk_i) begin
      first_q <= '{active_q && op_q.streams[core] && !op_q.common, op_q.factors[core]};
      log_repeat_q <= (SharesFactors ? op_q.log_repeat[core] : '0) | 4'(op_q.twiddle_halves[core]);
    end
    assign row = entry_q >> log_repeat_q;
    assign access = '{first_q.valid, first_q.row | stream_row_t'(row)};
{%- if lane.shares_factors %}
    assign table_indices_o[core] = $bits(table_indices_o[core])'({first_q.row, $clog2(TableWords)'(0)}) |
        $bits(table_indices_o[core])'(row);
{%- endif %}

    logic unused_row;
    assign unused_row = ^row;

    keyloom_delay_line #(.Width($bits(access)), .Cycles(StepToRead - 1 + core * FactorLag)) u_wait (
        .clk_i, .data_i(access), .data_o(factors_o[core])
    );
  end

  // Which half of a twiddle word serves a stage, and how two stages pair their rows, vary by step.
  factor_e upper_stage, lower_stage;
  assign upper_stage = entry_q[0] ? FactorHighHalf : FactorLowHalf;
  assign lower_stage = !four_rows_q ? FactorRow : later_pair_q ? FactorHighHalf : FactorLowHalf;

  always_comb begin
    unit_chosen = unit_q;
    for (int core = 0; core < Cores; core++) begin
      if (twiddle_halves_q[core]) unit_chosen.core[core].source = upper_stage;
      else if (two_stages_q) unit_chosen.core[core].source = lower_stage;
    end
    if (four_rows_q) unit_chosen.chain = later_pair_q ? ChainLowerRows : ChainUpperRows;
  end

{% if lane.shares_factors %}  // A word of the table becomes a scalar, of which the same half is chosen as of a stream row.
  localparam int StepToTable = 4;

  unit_control_t unit_waiting, unit_completed;
  logic [Cores-1:0] from_table;

  keyloom_delay_line #(.Width($bits(unit_o)), .Cycles(StepToTable - 1)) u_unit_waiting (
      .clk_i, .data_i(unit_chosen), .data_o(unit_waiting)
  );
  keyloom_delay_line #(.Width(Cores), .Cycles(StepToTable)) u_from_table (
      .clk_i, .data_i(op_q.common ? op_q.streams : '0), .data_o(from_table)
  );

  always_comb begin
    unit_completed = unit_waiting;
    for (int core = 0; core < Cores; core++) begin
      logic [63:0] word;
      word = table_words_i[core];
      if (SplitsWords && unit_waiting.core[core].source == FactorLowHalf) word[63:32] = word[31:0];
      if (SplitsWords && unit_waiting.core[core].source == FactorHighHalf) word[31:0] = word[63:32];
      if (from_table[core]) unit_completed.core[core] = '{FactorBits'(word), FactorScalar};
    end
  end

  keyloom_delay_line #(.Width($bits(unit_o)), .Cycles(StepToUnits - StepToTable)) u_unit (
      .clk_i, .data_i(unit_completed), .data_o(unit_o)
  );
{%- else %}  keyloom_delay_line #(.Width($bits(unit_o)), .Cycles(StepToUnits - 1)) u_unit (
      .clk_i, .data_i(unit_chosen), .data_o(unit_o)
  );
{%- endif %}

  keyloom_delay_line #(.Width(DataRowBits), .Cycles(StepToBooking - 1)) u_y0_row (
      .clk_i, .data_i(y0_q.row), .data_o(y0_o.row)
  );
  keyloom_pulse_delay #(.Cycles(StepToBooking - 1)) u_y0_valid (
      .clk_i, .rst_i, .pulse_i(y0_q.valid), .pulse_o(y0_o.valid)
  );
  keyloom_delay_line #(.Width(DataRowBits), .Cycles(StepToBooking)) u_y1_row (
      .clk_i, .data_i(y1_q.row), .data_o(y1_o.row)
  );
  keyloom_pulse_delay #(.Cycles(StepToBooking)) u_y1_valid (
      .clk_i, .rst_i, .pulse_i(y1_q.valid), .pulse_o(y1_o.valid)
  );

  keyloom_pulse_delay #(.Cycles(StepToDone)) u_done (
      .clk_i, .rst_i, .pulse_i(active_q && last_q), .pulse_o(done_o)
  );

`ifndef SYNTHESIS
  // The arbiters never refuse this engine, so its own accesses must not meet in a bank.
  logic checking;
  keyloom_checking u_checking (.clk_i, .rst_i, .checking_o(checking));

  function automatic logic is_low_ones(data_row_t mask);
    return (mask & (mask + 1'b1)) == '0;
  endfunction

  // A pass spans a power of two of rows, at least two, from a multiple of that number.
  function automatic logic is_aligned(data_row_t first, data_row_t last_step, logic pairs);
    data_row_t last_row;
    last_row = pairs ? last_step << 1 | data_row_t'(1) : last_step;
    return last_row[0] && is_low_ones(last_row) && (first & last_row) == '0;
  endfunction

  /* verilator lint_off UNUSEDSIGNAL */
  function automatic logic is_well_formed(compute_op_t op);
    logic holds;
    holds = is_aligned(op.y, op.last_step, op.pair_writes) && is_low_ones(op.last_step) &&
        is_low_ones(op.below_stride) && op.below_stride <= op.last_step && (!op.four_rows || op.below_stride[1]);
    for (int operand = 0; operand < DataOperands; operand++) begin
      if (op.reads[operand]) begin
        holds &= is_aligned(op.sources[operand], op.last_step, op.pair_reads);
        if (operand > 1) holds &= op.unit.chain == ChainTerm && op.last_step[1] && !op.pair_reads;
      end
    end
    return holds;
  endfunction
  /* verilator lint_on UNUSEDSIGNAL */

  always @(posedge clk_i) begin
    if (checking && take_o) takes_legal_passes : assume (is_well_formed(op_i));
    if (checking && active_q) begin
      keeps_the_pass : assert (is_well_formed(op_q));
      ends_at_the_last_step : assert (step_q <= op_q.last_step && last_q == (step_q == op_q.last_step));
    end
    if (checking && y0_o.valid && y1_o.valid) writes_apart : assert (bank_t'(y0_o.row) != bank_t'(y1_o.row));
  end

  for (genvar one = 1; one < DataOperands; one++) begin : gen_contract
    for (genvar other = 0; other < one; other++) begin : gen_other
      always @(posedge clk_i) begin
        if (checking && operands_o[one].valid && operands_o[other].valid) begin
          reads_apart : assert (bank_t'(operands_o[one].row) != bank_t'(operands_o[other].row));
        end
      end
    end
  end
`endif

endmodule
