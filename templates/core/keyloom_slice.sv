// A few lanes: their compute units, their part of every bank, and their own copy of the control word.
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

  (* keep = "true" *) lane_control_t control_q;
  always_ff @(posedge clk_i) control_q <= control_i;

  logic [Lanes-1:0][63:0] operand_rows[DataOperands], factor_rows[Cores];
  logic [Lanes-1:0][63:0] mover_row, y0_row, y1_row_q, permuted_row, loaded_row;

  keyloom_scratchpad #(
      .Lanes(Lanes)
  ) u_scratchpad (
      .clk_i,
      .read_ports_i(control_q.reads.port),
      .stream_reads_i(control_q.reads.stream),
      .operand_banks_i(control_q.reads.operand_bank),
      .mover_bank_i(control_q.reads.mover_bank),
      .operands_o(operand_rows),
      .factors_o(factor_rows),
      .mover_o(mover_row),
      .writes_i(control_q.writes),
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
  logic unused_control;
  assign unused_control = ^control_q.unit;

  keyloom_units #(
      .Lanes(Lanes)
  ) u_units (
      .clk_i,
{%- for (port, signal) in unit_ports %}
      .{{ port }}({{ signal }}),
{%- endfor %}
      .y0_o(y0),
      .y1_o(y1)
  );

  logic to_permute, to_store;
  logic [1:0] store_piece_q;

  keyloom_delay_line #(
      .Width (2),
      .Cycles(ReadCycles)
  ) u_mover (
      .clk_i,
      .data_i({control_q.reads.to_permute, control_q.reads.to_store}),
      .data_o({to_permute, to_store})
  );

  always_ff @(posedge clk_i) store_piece_q <= to_store ? 2'd0 : store_piece_q + 2'd1;

  for (genvar lane = 0; lane < Lanes; lane++) begin : gen_lane
    logic [31:0] loaded_low_q, permuted_low_q, permute_high_q;
    logic [3:0][15:0] store_q;

    assign y0_row[lane] = y0[lane];
    assign loaded_row[lane] = {load_i[lane], loaded_low_q};
    assign permuted_row[lane] = {permute_i[lane], permuted_low_q};

    always_ff @(posedge clk_i) begin
      y1_row_q[lane] <= y1[lane];
      loaded_low_q <= load_i[lane];
      permuted_low_q <= permute_i[lane];

      permute_high_q <= mover_row[lane][63:32];
      permute_o[lane] <= to_permute ? mover_row[lane][31:0] : permute_high_q;

      if (to_store) store_q <= mover_row[lane];
      store_o[lane] <= store_q[store_piece_q];
    end
  end

endmodule
