// Steps the lanes' converters through the sums of one row, a step in each cycle, with no gap between rows.
// It keeps the weights, addends and moduli.
//
// A first sum, with no weights, finds the correction that all the others start from. Narrow lanes take
// the correction and every output for the low halves of the words, and then again for the high halves.
// Wide lanes take one correction, and then each output's lower and upper weights.

module keyloom_conversion_stepper
  import keyloom_pkg::*;
(
    input logic clk_i,
    input logic rst_i,

    input conversion_part_t part_i,

    // The first step of a row follows begins_row_o by 1 cycle
    input  logic        ready_i,
    input  convert_op_t op_i,
    output logic        take_o,
    input  logic        has_pages_i,
    output logic        begins_row_o,
    output logic        busy_o,
    output logic        ends_row_o,

    // Parts of the control word
    output digit_read_t         read_o,
    output sum_control_t        sum_o,
    output logic          [1:0] keeps_o,
    output result_entry_t       kept_o
);

  convert_op_t op_q;
  data_row_t row_q;
  page_t page_q;
  step_t step_q;
  result_t result_q;
  logic half_q, corrects_q, marks_q, ends_sum, ends_results, unused_inputs;

  assign unused_inputs = ^{part_i.is_source, part_i.term, part_i.row, op_q.last_row, op_q.last_term};
  assign ends_sum = step_q == op_q.last_step;
  assign ends_results = !corrects_q && result_q == op_q.last_result;
  assign ends_row_o = busy_o && ends_sum && ends_results && half_q;
  assign begins_row_o = ready_i && has_pages_i && (!busy_o || ends_row_o);
  assign take_o = begins_row_o && row_q == op_i.last_row;

  always_ff @(posedge clk_i) begin
    step_q  <= ends_sum ? '0 : step_q + 1'b1;
    marks_q <= ends_sum && corrects_q;
    if (ends_sum && corrects_q) corrects_q <= 1'b0;
    else if (ends_sum && SplitsWords) begin
      result_q <= ends_results ? '0 : result_q + 1'b1;
      if (ends_results) {half_q, corrects_q} <= '1;
    end else if (ends_sum) {result_q, half_q} <= {result_q, half_q} + 1'b1;

    if (begins_row_o) begin
      op_q <= op_i;
      row_q <= take_o ? '0 : row_q + 1'b1;
      page_q <= page_q + 1'b1;
      {step_q, result_q, half_q, marks_q, corrects_q} <= 1;
    end
    busy_o <= begins_row_o || busy_o && !ends_row_o;
    if (rst_i) {busy_o, row_q, page_q} <= {1'b0, data_row_t'(0), page_t'('1)};
  end

  // The digits leave the lanes' buffers a cycle before their weights arrive. Where a word is two residues,
  // the high halves of a pair of sources lie the other way round.

  digit_read_t read;
  logic swaps;

  assign swaps = SplitsWords && half_q;

  always_comb begin
    read = '{page: page_q, step: step_q, half: swaps, used: '0};
    for (int digit = 0; digit < Digits; digit++) begin
      read.used[digit] = busy_o &&
          (!ends_sum || int'(op_q.last_slot) >= (SplitsWords ? digit ^ int'(swaps) : digit / 2));
    end
  end

  keyloom_delay_line #(.Width($bits(read)), .Cycles(StepToWeights - 1)) u_read (
      .clk_i, .data_i(read), .data_o(read_o)
  );

  // The tables take two cycles, and the choice among their fields a third.

  localparam int HalfBits = SplitsWords ? 0 : 1;
  localparam int WeightBits = $bits(set_t) + $bits(result_t) + $bits(step_t) + HalfBits;

  weights_t weights;

  keyloom_block_ram #(
      .Width($bits(weights)),
      .AddressBits(WeightBits)
  ) u_weights (
      .clk_i,
      .write_i(part_i.is_weights),
      .write_address_i(WeightBits'({part_i.upper, part_i.set, part_i.result, part_i.step})),
      .write_data_i(part_i.weights),
      .read_i(1'b1),
      .read_address_i(WeightBits'({half_q, op_q.set, result_q, step_q})),
      .read_data_o(weights)
  );

  (* ram_style = "distributed" *) logic [$bits(q_high_t)+AddendBits-1:0] outputs[Conversions * MostOutputs];
  logic [AddendBits-1:0] addend_q;
  q_high_t q_high_q;
  sum_control_t flags_q, sum_q;
  logic upper_q, adds_q, weighs_q, unused_fields;

  assign unused_fields = ^{flags_q.weights, flags_q.addend, flags_q.q_high, sum_q.weights};

  always_ff @(posedge clk_i) begin
    if (part_i.is_output) outputs[{part_i.set, part_i.result}] <= {part_i.q_high, part_i.addend};

    {q_high_q, addend_q} <= outputs[{op_q.set, result_q}];
    upper_q <= !SplitsWords && half_q;
    adds_q <= !corrects_q && step_q == '0;
    flags_q <= '{
        negate: corrects_q,
        resume: !corrects_q || step_q != '0,
        rewind: !corrects_q && step_q == '0 && !marks_q,
        mark: marks_q,
        ends_low: ends_sum && !half_q,
        default: '0
    };

    sum_q <= flags_q;
    sum_q.q_high <= q_high_q;
    sum_q.addend <= adds_q ? 32'(64'(addend_q) >> (upper_q ? 32 : 0)) : '0;
    weighs_q <= !flags_q.negate;

    sum_o <= sum_q;
    for (int digit = 0; digit < Digits; digit++) begin
      sum_o.weights[digit] <= !weighs_q ? '0 : read_o.half ? weights[digit^1] : weights[digit];
    end
  end

  // A narrow sum gives half of a result's word, and a wide one's second sum gives all of it.

  for (genvar half = 0; half < 2; half++) begin : gen_half
    keyloom_pulse_delay #(.Cycles(StepToResultWrite)) u_keeps (
        .clk_i,
        .rst_i,
        .pulse_i(busy_o && ends_sum && !corrects_q && half_q == (half == 1 || !SplitsWords)),
        .pulse_o(keeps_o[half])
    );
  end

  keyloom_delay_line #(.Width($bits(kept_o)), .Cycles(StepToResultWrite)) u_kept (
      .clk_i, .data_i({page_q, result_q}), .data_o(kept_o)
  );

endmodule
