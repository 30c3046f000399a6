// A few lanes: their compute units, their part of every bank, and their own copies of the control word,
// which comes a cycle early for them.
//
// The compute engine reads its operands a cycle apart and writes y1 a cycle after y0, so that they never
// meet in a bank. Registers here bring the operands together again, and hold y1 back.
// Words travel to and from other dies in pieces, lowest first: two of 32 bits, or four of 16 for a store.

module keyloom_slice
  import keyloom_pkg::*;
#(
    parameter int Lanes = SliceLanes
) (
    input logic          clk_i,
    input lane_control_t control_i,

    input  logic [Lanes-1:0][31:0] load_i,
    output logic [Lanes-1:0][15:0] store_o,
    input  logic [Lanes-1:0][31:0] permute_i,
    output logic [Lanes-1:0][31:0] permute_o
);

  logic [Lanes-1:0][63:0] operand_rows[DataOperands], factor_rows[Cores];
  logic [Lanes-1:0][63:0] mover_row, y0_row, y1_row_q, permuted_row, loaded_row;

  keyloom_scratchpad #(
      .Lanes(Lanes)
  ) u_scratchpad (
      .clk_i,
      .read_ports_i(control_i.reads.port),
      .stream_reads_i(control_i.reads.stream),
      .operand_banks_i(control_i.reads.operand_bank),
      .mover_bank_i(control_i.reads.mover_bank),
      .operands_o(operand_rows),
      .factors_o(factor_rows),
      .mover_o(mover_row),
      .writes_i(control_i.writes),
      .y0_i(y0_row),
      .y1_i(y1_row_q),
      .permuted_i(permuted_row),
      .loaded_i(loaded_row)
  );

  logic [63:0] operands[DataOperands][Lanes], factors[Cores][Lanes], y0[Lanes], y1[Lanes];

  for (genvar operand = 0; operand < DataOperands; operand++) begin : gen_operand
    for (genvar lane = 0; lane < Lanes; lane++) begin : gen_lane
      if (operand == 0) begin : gen_on_time
        assign operands[operand][lane] = operand_rows[operand][lane];
      end else begin : gen_early
        keyloom_delay_line #(.Width(64), .Cycles(operand)) u_wait (
            .clk_i, .data_i(operand_rows[operand][lane]), .data_o(operands[operand][lane])
        );
      end
    end
  end

  for (genvar core = 0; core < Cores; core++) begin : gen_core
    for (genvar lane = 0; lane < Lanes; lane++) begin : gen_lane
      assign factors[core][lane] = factor_rows[core][lane];
    end
  end

  // The control word is the same for every kind of lane, and each kind takes only what it needs.
  unit_control_t unit_q;
  logic unused_control;

  keyloom_copy #(.Width($bits(unit_q))) u_control (.clk_i, .data_i(control_i.unit), .data_o(unit_q));
  assign unused_control = ^unit_q;

  // What chooses whole words as they enter a unit has a copy in each lane.
  logic [0:0] use_addend_q[Lanes];
  logic [2:0] factor_source_q[Lanes];
  logic [0:0] inverse_q[Lanes];
  logic [0:0] swap_in_q[Lanes];

  for (genvar lane = 0; lane < Lanes; lane++) begin : gen_choices
    keyloom_copy #(.Width(1)) u_use_addend_q (
        .clk_i, .data_i(control_i.unit.use_addend), .data_o(use_addend_q[lane])
    );
    keyloom_copy #(.Width(3)) u_factor_source_q (
        .clk_i, .data_i(3'(control_i.unit.core[0].source)), .data_o(factor_source_q[lane])
    );
    keyloom_copy #(.Width(1)) u_inverse_q (
        .clk_i, .data_i(control_i.unit.inverse), .data_o(inverse_q[lane])
    );
    keyloom_copy #(.Width(1)) u_swap_in_q (
        .clk_i, .data_i(control_i.unit.swap_in), .data_o(swap_in_q[lane])
    );
  end

  keyloom_units #(
      .Lanes(Lanes)
  ) u_units (
      .clk_i,
      .a_i(operands[1]),
      .b_i(operands[0]),
      .c_i(factors[0]),
      .reduction_i(unit_q.reduction),
      .addend_i(unit_q.addend),
      .factor_i(62'(unit_q.core[0].factor)),
      .use_addend_i(use_addend_q),
      .factor_source_i(factor_source_q),
      .inverse_i(inverse_q),
      .swap_in_i(swap_in_q),
      .swap_out_i(unit_q.swap_out),
      .y0_o(y0),
      .y1_o(y1)
  );

  logic to_permute, to_store, to_permute_q, to_store_q;
  logic [1:0] store_piece_q;

  keyloom_delay_line #(
      .Width (2),
      .Cycles(ReadCycles)
  ) u_mover (
      .clk_i,
      .data_i({control_i.reads.to_permute, control_i.reads.to_store}),
      .data_o({to_permute, to_store})
  );
  keyloom_copy #(.Width(2)) u_mover_copy (
      .clk_i, .data_i({to_permute, to_store}), .data_o({to_permute_q, to_store_q})
  );

  always_ff @(posedge clk_i) store_piece_q <= to_store_q ? 2'd0 : store_piece_q + 2'd1;

  for (genvar lane = 0; lane < Lanes; lane++) begin : gen_lane
    logic [31:0] loaded_low_q, permuted_low_q, permute_high_q;
    logic [3:0][15:0] store_q;
    logic stores_q;

    keyloom_copy u_stores (.clk_i, .data_i(to_store), .data_o(stores_q));

    assign y0_row[lane] = y0[lane];
    assign permuted_row[lane] = {permute_i[lane], permuted_low_q};
    assign loaded_row[lane] = {load_i[lane], loaded_low_q};

    always_ff @(posedge clk_i) begin
      y1_row_q[lane] <= y1[lane];
      loaded_low_q <= load_i[lane];
      permuted_low_q <= permute_i[lane];

      permute_high_q <= mover_row[lane][63:32];
      permute_o[lane] <= to_permute_q ? mover_row[lane][31:0] : permute_high_q;

      if (stores_q) store_q <= mover_row[lane];
      store_o[lane] <= store_q[store_piece_q];
    end
  end

endmodule
