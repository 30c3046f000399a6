// Checks a compute instruction, and expands it into the compute engine's operation. Each instruction has
// a block of its own, which exists only if the lanes can execute it. The instruction is steady from
// a cycle before the other inputs, and the outputs follow those by 1 cycle.

module keyloom_pass_decoder
  import keyloom_pkg::*;
  import keyloom_isa_pkg::*;
(
    input logic clk_i,

    input opcode_e                                  opcode_i,
    input logic    [InstructionBits-OperandsAt-1:0] operands_i,

    // What the decoder has looked up: the rows less one, and the modulus
    input logic [             31:0] rows_mask_i,
    input logic [ReductionBits-1:0] reduction_i,
    input logic                     modulus_known_i,

    output logic        legal_o,
    output compute_op_t op_o
);

  typedef enum logic [1:0] {
    KindMulAdd,
    KindButterfly,
    KindMulAddTwo,
    KindRepack
  } kind_e;
  localparam int Kinds = 2 ** $bits(kind_e);

  // Each block says whether the instruction is its own, whether that is legal, and what it expands to.
  logic [Kinds-1:0] chosen, legal, accepted_q;
  compute_op_t ops[Kinds];

  // What they have in common: the leading fields, and a pass over the source's rows in order.
  mul_add_t mul_add;
  compute_op_t plain_pass;
  logic rows_fit, unused_operands;

  assign mul_add = operands_i[$bits(mul_add_t)-1:0];
  assign unused_operands = ^{operands_i, mul_add.modulus};
  assign rows_fit = rows_mask_i[0] && fits(mul_add.target, rows_mask_i, DataRowBits) &&
      fits(mul_add.source, rows_mask_i, DataRowBits);

  // Whether a factor is legal, if each of its stream rows serves 2^log_repeat rows. This needs no look-up,
  // and so is checked a cycle early.
  function automatic logic factor_fits(logic streams, logic [17:0] first, logic [4:0] log_rows, logic [3:0] log_repeat);
    logic [5:0] log_stream_rows;
    logic [31:0] mask;
    log_stream_rows = 6'(log_rows) - (SharesFactors ? 6'(log_repeat) : '0);
    mask = log_stream_rows[5] ? '0 : ~(32'hffff_ffff << log_stream_rows[4:0]);
    return (SharesFactors || log_repeat == '0) && (!streams || mask[0] && fits(first, mask, StreamRowBits));
  endfunction

  function automatic logic [FactorBits-1:0] scalar(logic [61:0] value);
    return AlwaysSplits ? FactorBits'({2{value[31:0]}}) : FactorBits'(value);
  endfunction

  always_comb begin
    plain_pass = '0;
    plain_pass.sources[0] = data_row_t'(mul_add.source);
    plain_pass.reads[0] = 1'b1;
    plain_pass.y = data_row_t'(mul_add.target);
    plain_pass.last_step = data_row_t'(rows_mask_i);
    plain_pass.unit.reduction = reduction_i;
    if (AlwaysSplits) plain_pass.unit.core[Cores-1] = '{scalar(62'(reduction_i >> IdleFactorAt)), FactorScalar};
  end

  if (1) begin : gen_mul_add
    compute_op_t op;
    logic reads_operand, streams, factor_fits_q;

    always_ff @(posedge clk_i)
      factor_fits_q <= factor_fits(streams, 18'(mul_add.factor), mul_add.log_rows, mul_add.log_repeat);

    assign reads_operand = mul_add.addend_source == AddendOperand || mul_add.factor_source == FactorSourceOperand;
    assign streams = mul_add.factor_source == FactorSourceStream;

    assign chosen[KindMulAdd] = opcode_i == OpMulAdd;
    assign legal[KindMulAdd] = modulus_known_i && rows_fit && mul_add.factor_source <= FactorSourceOperand &&
        (!reads_operand || fits(mul_add.operand, rows_mask_i, DataRowBits)) && factor_fits_q;
    assign ops[KindMulAdd] = op;

    always_comb begin
      op = plain_pass;
      op.sources[1] = data_row_t'(mul_add.operand);
      op.reads[1] = reads_operand;
      op.factors[0] = stream_row_t'(mul_add.factor);
      op.streams[0] = streams;
      op.log_repeat[0] = SharesFactors ? mul_add.log_repeat : '0;
      op.unit.addend = AddendBits'(mul_add.addend);
      op.unit.use_addend = mul_add.addend_source == AddendScalar;
      op.unit.core[0].factor = scalar(mul_add.factor);
      op.unit.core[0].source = mul_add.factor_source == FactorSourceScalar ? FactorScalar
          : streams ? FactorRow : FactorOperand;
    end
  end

  if (1) begin : gen_butterfly
    butterfly_t butterfly;
    compute_op_t op;
    logic [31:0] rows_mask, table_mask;
    logic two_stages, can_pair_q, stride_fits_q, fits_table_q, fits_stream_q, unused_fields;

    assign butterfly = operands_i[$bits(butterfly_t)-1:0];
    assign unused_fields = ^{butterfly.target, butterfly.modulus};
    assign rows_mask = ~(32'hffff_ffff << butterfly.log_rows);
    assign table_mask = rows_mask >> $clog2(TableWords) | 32'd1;
    assign two_stages = butterfly.pairing == PairingTwoStages;

    always_ff @(posedge clk_i) begin
      // With a stride of 2, the four rows of two stages would meet in a bank.
      can_pair_q <= two_stages ? Stages > 1 && butterfly.log_stride != 5'd1
          : SplitsWords || butterfly.pairing == PairingWideRows;
      stride_fits_q <= butterfly.log_stride < butterfly.log_rows;
      fits_table_q <= SharesFactors && fits(butterfly.twiddles, table_mask, TableRowBits);
      fits_stream_q <= fits(butterfly.twiddles, rows_mask, StreamRowBits);
    end

    assign chosen[KindButterfly] = opcode_i == OpButterfly;
    assign legal[KindButterfly] = modulus_known_i && rows_fit && can_pair_q && stride_fits_q &&
        (butterfly.common ? fits_table_q : fits_stream_q);
    assign ops[KindButterfly] = op;

    always_comb begin
      op = plain_pass;
      op.sources[1] = data_row_t'(butterfly.source);
      op.factors = {Cores{stream_row_t'(butterfly.twiddles)}};
      op.last_step = data_row_t'(rows_mask_i >> 1);
      op.log_stride = butterfly.log_stride;
      op.below_stride = ~(data_row_t'('1) << butterfly.log_stride);
      {op.reads[1], op.streams[0], op.pair_reads, op.pair_writes, op.twiddles} = '1;
      op.twiddle_halves[0] = butterfly.pairing == PairingNarrowRows;
      op.common = SharesFactors && butterfly.common;
      op.unit.core[0].source = FactorRow;
      op.unit.inverse = butterfly.inverse;
      {op.unit.swap_in, op.unit.swap_out} = {2{butterfly.pairing == PairingWithinWords}};
      if (Stages > 1 && two_stages) begin
        op.streams = '1;
        op.two_stages = 1'b1;
        op.four_rows = butterfly.log_stride != '0;
        // The upper stage, which takes half a word of its table, comes first unless the NTT is inverse.
        op.twiddle_halves = Cores'({butterfly.inverse, !butterfly.inverse});
        op.unit.chain = ChainHalves;
        op.unit.swap_in = butterfly.log_stride == '0 && butterfly.inverse;
        op.unit.swap_out = butterfly.log_stride == '0 && !butterfly.inverse;
      end
    end
  end

  if (Terms > 1) begin : gen_mul_add_two
    mul_add_two_t two;
    compute_op_t op;
    logic [1:0] factors_fit_q;
    logic unused_fields;

    always_ff @(posedge clk_i) begin
      factors_fit_q[0] <= factor_fits(two.streams, 18'(two.factor), two.log_rows, two.log_repeat);
      factors_fit_q[1] <= factor_fits(two.second_streams, 18'(two.second_factor), two.log_rows, two.second_log_repeat);
    end

    assign two = operands_i[$bits(mul_add_two_t)-1:0];
    assign unused_fields = ^{two.target, two.source, two.modulus};

    assign chosen[KindMulAddTwo] = opcode_i == OpMulAddTwo;
    assign legal[KindMulAddTwo] = modulus_known_i && rows_fit && rows_mask_i[1] &&
        fits(two.second_source, rows_mask_i, DataRowBits) &&
        (two.addend_source == AddendScalar || fits(two.operand, rows_mask_i, DataRowBits)) && factors_fit_q == '1;
    assign ops[KindMulAddTwo] = op;

    always_comb begin
      op = plain_pass;
      op.sources[2:1] = {data_row_t'(two.second_source), data_row_t'(two.operand)};
      op.reads[2:1] = {1'b1, two.addend_source == AddendOperand};
      op.factors = {stream_row_t'(two.second_factor), stream_row_t'(two.factor)};
      op.streams = {two.second_streams, two.streams};
      op.unit.chain = ChainTerm;
      op.log_repeat = SharesFactors ? {two.second_log_repeat, two.log_repeat} : '0;
      op.unit.addend = AddendBits'(two.addend);
      op.unit.use_addend = two.addend_source == AddendScalar;
      op.unit.core[0] = '{scalar(62'(two.factor)), two.streams ? FactorRow : FactorScalar};
      op.unit.core[1] = '{scalar(62'(two.second_factor)), two.second_streams ? FactorRow : FactorScalar};
    end
  end else begin : gen_no_mul_add_two
    assign {chosen[KindMulAddTwo], legal[KindMulAddTwo], ops[KindMulAddTwo]} = '0;
  end

  if (MixesWidths) begin : gen_repack
    repack_t repack;
    compute_op_t op;
    logic [31:0] wide_mask;
    logic widen_q, unused_fields;

    assign repack = operands_i[$bits(repack_t)-1:0];
    assign unused_fields = ^repack.log_rows;
    assign wide_mask = rows_mask_i << 1 | 32'd1;
    always_ff @(posedge clk_i) widen_q <= repack.direction == DirectionWiden;

    assign chosen[KindRepack] = opcode_i == OpRepack;
    assign legal[KindRepack] = rows_mask_i[0] && repack.direction <= DirectionWiden &&
        fits(repack.target, widen_q ? wide_mask : rows_mask_i, DataRowBits) &&
        fits(repack.source, widen_q ? rows_mask_i : wide_mask, DataRowBits);
    assign ops[KindRepack] = op;

    // The swaps around the butterfly do the repacking. With a factor of zero, a forward butterfly
    // passes on operand 1, and an inverse one with no addend passes on operand 0.
    always_comb begin
      op = plain_pass;
      op.sources[1] = data_row_t'(repack.source);
      {op.reads[1], op.pair_reads, op.unit.swap_in} = {3{!widen_q}};
      {op.pair_writes, op.unit.swap_out} = {2{widen_q}};
      op.unit.reduction = PlainReduction;
      op.unit.core[0].source = FactorScalar;
      {op.unit.inverse, op.unit.use_addend} = {2{repack.direction != DirectionLowHalves}};
    end
  end else begin : gen_no_repack
    assign {chosen[KindRepack], legal[KindRepack], ops[KindRepack]} = '0;
  end

  // Each kind has a register of its own, so that no choice among them follows the checks.
  assign legal_o = accepted_q != '0;

  always_ff @(posedge clk_i) begin
    accepted_q <= chosen & legal;
    op_o <= ops[KindMulAdd];
    for (int kind = 1; kind < Kinds; kind++) if (chosen[kind]) op_o <= ops[kind];
  end

endmodule
