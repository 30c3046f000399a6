// Checks an engine instruction and expands it into that engine's operation. It keeps the moduli and the
// buffers that instructions name. Latency: 2 cycles from a steady instruction.

module keyloom_decoder
  import keyloom_pkg::*;
  import keyloom_isa_pkg::*;
(
    input logic clk_i,
    input logic clear_i,

    input opcode_e                                  opcode_i,
    input logic    [InstructionBits-OperandsAt-1:0] operands_i,
    input logic                                     commit_i,
    input hbm_row_t                                 arena_rows_i,

    output logic         legal_o,
    output logic         in_bounds_o,
    output compute_op_t  compute_o,
    output permute_op_t  permute_o,
{%- if lane.converter.is_some() %}
    output convert_op_t  convert_o,
    output conversion_part_t part_o,
{%- endif %}
    output transfer_op_t transfer_o
);

  mul_add_t mul_add;
  permute_t permute;
  load_t load;
  set_modulus_t set_modulus;
  set_buffer_t set_buffer;

  assign mul_add = operands_i[$bits(mul_add_t)-1:0];
  assign permute = operands_i[$bits(permute_t)-1:0];
  assign load = operands_i[$bits(load_t)-1:0];
  assign set_modulus = operands_i[$bits(set_modulus_t)-1:0];
  assign set_buffer = operands_i[$bits(set_buffer_t)-1:0];

  // Every engine's instructions have their rows, and their modulus if any, where a multiply-add has them.
  // A store's fields are a load's.
  logic unused_operands;
  assign unused_operands = ^{mul_add, load.log_rows, set_modulus};

  // First cycle: the register files, masks for the sizes, and the checks that need neither.

  localparam int Moduli = 2 ** $bits(set_modulus.index);
  localparam int Buffers = 2 ** $bits(set_buffer.index);

  (* ram_style = "distributed" *) logic [ReductionBits-1:0] moduli[Moduli];
  (* ram_style = "distributed" *) logic [63:0] buffers[Buffers];
  logic [Moduli/4-1:0][3:0] modulus_set_q;
  logic [Buffers-1:0] buffer_set_q;
  logic sets_modulus_q, sets_buffer_q;

  always_ff @(posedge clk_i) begin
    {sets_modulus_q, sets_buffer_q} <= {opcode_i == OpSetModulus, opcode_i == OpSetBuffer};
    if (commit_i && sets_modulus_q) begin
      moduli[set_modulus.index] <= ReductionBits'(set_modulus.reduction);
      modulus_set_q[set_modulus.index[6:2]][set_modulus.index[1:0]] <= 1'b1;
    end
    if (commit_i && sets_buffer_q) begin
      buffers[set_buffer.index] <= {set_buffer.first_row, set_buffer.rows};
      buffer_set_q[set_buffer.index] <= 1'b1;
    end
    if (clear_i) {modulus_set_q, buffer_set_q} <= '0;
  end

  logic [ReductionBits-1:0] reduction_q;
  hbm_row_t buffer_first_q, buffer_rows_q;
  logic [31:0] rows_mask_q;
  logic [32:0] buffer_end_q;
  logic [4:0] block_log_rows_q;
  // One choice among all the moduli would be too deep, so the next cycle makes the last of it.
  logic [3:0] moduli_known_q;
  logic buffer_known_q, shape_is_legal_q;

  always_ff @(posedge clk_i) begin
    reduction_q <= moduli[mul_add.modulus];
    moduli_known_q <= modulus_set_q[mul_add.modulus[6:2]];
    {buffer_first_q, buffer_rows_q} <= buffers[load.buffer];
    buffer_known_q <= buffer_set_q[load.buffer];
    buffer_end_q <= 33'(set_buffer.first_row) + 33'(set_buffer.rows);
    rows_mask_q <= ~(32'hffff_ffff << mul_add.log_rows);
    block_log_rows_q <= 5'(permute.slot_bits) - 5'(!permute.wide);
    shape_is_legal_q <= permute.galois[0] && permute.slot_bits != '0 && permute.slot_bits <= 4'(LaneBits) &&
        permute.field_bits <= permute.slot_bits &&
        5'(permute.field_shift) + 5'(permute.field_bits) <= 5'(LaneBits) &&
        (permute.field_bits == '0 || permute.galois == 17'd1);
  end

  // Second cycle: the checks.

  logic pass_is_legal;

  keyloom_pass_decoder u_passes (
      .clk_i,
      .opcode_i,
      .operands_i,
      .rows_mask_i(rows_mask_q),
      .reduction_i(reduction_q),
      .modulus_known_i(moduli_known_q[mul_add.modulus[1:0]]),
      .legal_o(pass_is_legal),
      .op_o(compute_o)
  );

{% if lane.converter.is_some() %}  logic conversion_is_legal;

  keyloom_conversion_decoder u_conversions (
      .clk_i,
      .clear_i,
      .opcode_i,
      .operands_i,
      .commit_i,
      .rows_mask_i(rows_mask_q),
      .reduction_i(reduction_q),
      .modulus_known_i(moduli_known_q[mul_add.modulus[1:0]]),
      .legal_o(conversion_is_legal),
      .op_o(convert_o),
      .part_o
  );

{% endif %}  // An instruction is illegal unless something here or above accepts it.
  logic legal_q, transfer_is_legal_q, rows_fit;
  assign legal_o = pass_is_legal{% if lane.converter.is_some() %} || conversion_is_legal{% endif %} || transfer_is_legal_q || legal_q;

  // Which memory the rows must fit, as one bit of a set: the table, the stream memory or the data banks.
  logic [2:0] memory_q;

  always_ff @(posedge clk_i) begin
    memory_q <= opcode_i != OpLoad ? 3'b001
        : {SharesFactors && load.common && !load.stream, !load.common && load.stream, !load.common && !load.stream};
  end

  assign rows_fit = memory_q[0] && fits(load.row, rows_mask_q, DataRowBits) ||
      memory_q[1] && fits(load.row, rows_mask_q, StreamRowBits) ||
      memory_q[2] && fits(load.row, rows_mask_q, TableRowBits);

  always_ff @(posedge clk_i) begin
    {legal_q, transfer_is_legal_q} <= '0;
    in_bounds_o <= 1'b1;
    unique case (opcode_i)
      OpPermute:
      legal_q <= rows_mask_q[0] && !rows_mask_q[15] &&
          fits(permute.target, rows_mask_q, DataRowBits) && fits(permute.source, rows_mask_q, DataRowBits) &&
          shape_is_legal_q && block_log_rows_q <= permute.log_rows;
      OpLoad, OpStore: begin
        transfer_is_legal_q <= rows_mask_q[0] && (load.offset & rows_mask_q) == '0 && rows_fit;
        in_bounds_o <= buffer_known_q && (load.offset | rows_mask_q) < buffer_rows_q;
      end
      OpSetBuffer: begin
        legal_q <= burst_index_t'(set_buffer.first_row) == '0;
        in_bounds_o <= buffer_end_q <= 33'(arena_rows_i);
      end
      OpSetModulus, OpSetLevel, OpDeriveLevel, OpSwitch, OpCall, OpReturn, OpHalt: legal_q <= 1'b1;
      default: ;
    endcase
  end

  // Second cycle: the movers' operations.

  always_ff @(posedge clk_i) begin
    permute_o.source <= data_row_t'(permute.source);
    permute_o.target <= data_row_t'(permute.target);
    permute_o.galois <= permute.galois[15:0];
    permute_o.galois_offset <= permute.galois[16:1];
    permute_o.last_block <= 16'(rows_mask_q) >> block_log_rows_q;
    permute_o.block_bits <= 4'(permute.log_rows - block_log_rows_q);
    permute_o.spare_bits <= 4'(5'd16 - permute.log_rows);
    permute_o.shape <= '{
        wide: permute.wide,
        inverse: permute.inverse,
        slot_bits: permute.slot_bits,
        field_bits: permute.field_bits,
        field_shift: permute.field_shift,
        slot_mask: ~(lane_t'('1) << permute.slot_bits),
        field_mask: ~(lane_t'('1) << permute.field_bits) << permute.field_shift,
        last_index: ~(lane_t'('1) << block_log_rows_q),
        galois: (2 * LaneBits)'(permute.galois)
    };

    transfer_o <= '{
        hbm_row: buffer_first_q + load.offset,
        row: row_t'(load.row),
        last_index: row_t'(rows_mask_q),
        common: SharesFactors && load.common,
        stream: load.stream
    };
  end

endmodule
