// One lane of the scratchpad behind its two arbiters. Users are numbered as in scratchpad.rs.
module bench
  import keyloom_pkg::*;
(
    input  logic        clk_i,
    input  logic        read_i        [5],
    input  row_t        read_row_i    [5],
    output logic [63:0] read_data_o   [5],
    output logic        read_grant_o  [5],
    input  logic        write_i       [4],
    input  row_t        write_row_i   [4],
    input  logic        load_stream_i,
    input  logic [63:0] write_data_i  [4],
    output logic        write_grant_o [4]
);

  reads_t reads;
  writes_t writes;
  logic [0:0][63:0] operands[DataOperands], factors[Cores];

  assign read_grant_o[0] = read_i[0];
  assign read_grant_o[1] = read_i[1];
  assign read_grant_o[4] = read_i[4];
  assign write_grant_o[0] = write_i[0];
  assign write_grant_o[1] = write_i[1];
  assign {read_data_o[0], read_data_o[1], read_data_o[4]} = {operands[0], operands[1], factors[0]};
  assign read_data_o[3] = read_data_o[2];

  keyloom_read_arbiter u_read_arbiter (
      .clk_i,
      .operands_i({read_i[1], data_row_t'(read_row_i[1]), read_i[0], data_row_t'(read_row_i[0])}),
      .permute_i({read_i[2], data_row_t'(read_row_i[2])}),
      .store_i({read_i[3], data_row_t'(read_row_i[3])}),
      .factors_i({read_i[4], stream_row_t'(read_row_i[4])}),
      .permute_grant_o(read_grant_o[2]),
      .store_grant_o(read_grant_o[3]),
      .reads_o(reads)
  );

  keyloom_write_arbiter u_write_arbiter (
      .clk_i,
      .y0_i({write_i[0], data_row_t'(write_row_i[0])}),
      .y1_i({write_i[1], data_row_t'(write_row_i[1])}),
      .permute_i({write_i[2], data_row_t'(write_row_i[2])}),
      .permute_grant_o(write_grant_o[2]),
      .load_want_i(write_i[3]),
      .load_stream_i,
      .load_row_i(write_row_i[3]),
      .load_grant_o(write_grant_o[3]),
      .writes_o(writes)
  );

  keyloom_scratchpad #(.Lanes(1)) u_scratchpad (
      .clk_i,
      .read_ports_i(reads.port),
      .stream_reads_i(reads.stream),
      .operand_banks_i(reads.operand_bank),
      .mover_bank_i(reads.mover_bank),
      .operands_o(operands),
      .factors_o(factors),
      .mover_o(read_data_o[2]),
      .writes_i(writes),
      .y0_i(write_data_i[0]),
      .y1_i(write_data_i[1]),
      .permuted_i(write_data_i[2]),
      .loaded_i(write_data_i[3])
  );

endmodule
