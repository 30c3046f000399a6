// Follows the instructions that describe a conversion: its sources, then each output with its weights,
// then the one that runs it. It checks their order, and says where each belongs in the converter's tables.
//
// The instruction is steady from a cycle before the decoder's look-ups. legal_o and op_o follow those by
// 1 cycle, and part_o follows commit_i by 1.

module keyloom_conversion_decoder
  import keyloom_pkg::*;
  import keyloom_isa_pkg::*;
(
    input logic clk_i,
    input logic clear_i,

    input opcode_e                                  opcode_i,
    input logic    [InstructionBits-OperandsAt-1:0] operands_i,
    input logic                                     commit_i,

    // What the decoder has looked up: the rows less one, and the modulus
    input logic [             31:0] rows_mask_i,
    input logic [ReductionBits-1:0] reduction_i,
    input logic                     modulus_known_i,

    output logic             legal_o,
    output convert_op_t      op_o,
    output conversion_part_t part_o
);

  // A source has its fields where an output has them.
  output_t fields;
  logic unused_inputs;

  assign fields = operands_i[$bits(output_t)-1:0];
  assign unused_inputs = ^{operands_i, reduction_i, fields};

  logic has_source_q, has_output_q, awaits_weights_q, upper_q, same_rows_q;
  logic [$bits(fields.log_rows)-1:0] log_rows_q;
  step_t weights_step_q;
  term_t term;
  result_t result;
  logic rows_fit, begins_step, ends_half;

  assign term = has_source_q ? op_o.last_term + 1'b1 : '0;
  assign result = has_output_q ? op_o.last_result + 1'b1 : '0;
  assign rows_fit = rows_mask_i[0] && fits(fields.row, rows_mask_i, DataRowBits) && same_rows_q;
  assign begins_step = op_o.last_slot == slot_t'(StepTerms - 1);
  assign ends_half = weights_step_q == op_o.last_step;

  always_ff @(posedge clk_i) begin
    same_rows_q <= !has_source_q || fields.log_rows == log_rows_q;
    unique case (opcode_i)
      OpSource:
      legal_o <= rows_fit && !has_output_q && !(has_source_q && op_o.last_term == term_t'(MostSteps * StepTerms - 1));
      OpOutput:
      legal_o <= rows_fit && modulus_known_i && has_source_q && !awaits_weights_q &&
          !(has_output_q && op_o.last_result == result_t'(MostOutputs - 1));
      OpWeights: legal_o <= awaits_weights_q;
      OpConvert: legal_o <= has_output_q && !awaits_weights_q;
      default: legal_o <= 1'b0;
    endcase
  end

  logic [3:0] kind_q;
  logic is_source, is_output, is_weights, is_convert;

  always_ff @(posedge clk_i)
    kind_q <= {opcode_i == OpSource, opcode_i == OpOutput, opcode_i == OpWeights, opcode_i == OpConvert};
  assign {is_source, is_output, is_weights, is_convert} = commit_i ? kind_q : '0;

  always_ff @(posedge clk_i) begin
    if (is_source) begin
      has_source_q <= 1'b1;
      log_rows_q <= fields.log_rows;
      op_o.last_row <= data_row_t'(rows_mask_i);
      op_o.last_term <= term;
      op_o.last_slot <= !has_source_q || begins_step ? '0 : op_o.last_slot + 1'b1;
      op_o.last_step <= has_source_q ? op_o.last_step + step_t'(begins_step) : '0;
    end
    if (is_output) begin
      {has_output_q, awaits_weights_q} <= '1;
      {upper_q, weights_step_q} <= '0;
      op_o.last_result <= result;
    end
    if (is_weights) begin
      weights_step_q <= ends_half ? '0 : weights_step_q + 1'b1;
      if (ends_half) {upper_q, awaits_weights_q} <= {2{!SplitsWords && !upper_q}};
    end
    if (is_convert) begin
      {has_source_q, has_output_q} <= '0;
      op_o.set <= op_o.set + 1'b1;
    end
    if (clear_i) {has_source_q, has_output_q, awaits_weights_q, op_o.set} <= '0;
  end

  always_ff @(posedge clk_i) begin
    part_o <= '{
        is_source: is_source,
        is_output: is_output,
        is_weights: is_weights,
        set: op_o.set,
        term: term,
        result: is_output ? result : op_o.last_result,
        upper: upper_q,
        step: weights_step_q,
        row: data_row_t'(fields.row),
        // The modulus word has -q, which is the complement of q - 1.
        q_high: ~reduction_i[ResidueBits-1:QHighAt],
        addend: AddendBits'(fields.addend),
        weights: operands_i[$bits(part_o.weights)-1:0]
    };
  end

endmodule
