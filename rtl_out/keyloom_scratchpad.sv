// The memories of a few lanes, with the paths that the sequences use.
//
// Four data banks hold limbs. The compute engine's operands and one mover (the permute or the store
// engine) read them; both results, the permute engine and the load engine write them. The stream memory
// holds keys, twiddle factors and plaintexts, which the load engine writes. Each core has a copy of it.
//
// The ports and choices are registered here, the choices once for each lane. Read data follows them by
// 1 + ReadCycles. Write data follows writes_i by 1 cycle, and reads that come 2 cycles after writes_i see it.

module keyloom_scratchpad
  import keyloom_pkg::*;
#(
    parameter int Lanes = SliceLanes
) (
    input logic clk_i,

    // What to read, and which bank each reader takes
    input bank_port_t     [       Banks-1:0] read_ports_i,
    input stream_access_t [       Cores-1:0] stream_reads_i,
    input bank_t          [DataOperands-1:0] operand_banks_i,
    input bank_t                             mover_bank_i,

    output logic [Lanes-1:0][63:0] operands_o[DataOperands],
    output logic [Lanes-1:0][63:0] factors_o [       Cores],
    output logic [Lanes-1:0][63:0] mover_o,

    // What to write, and each writer's data
    input writes_t                   writes_i,
    input logic    [Lanes-1:0][63:0] y0_i,
    input logic    [Lanes-1:0][63:0] y1_i,
    input logic    [Lanes-1:0][63:0] permuted_i,
    input logic    [Lanes-1:0][63:0] loaded_i
);

  localparam int BankBits = $bits(bank_t);
  typedef logic [Lanes-1:0][63:0] words_t;

  bank_port_t [Banks-1:0] read_ports_q, write_ports_q, late_write_ports_q;
  stream_access_t [Cores-1:0] stream_reads_q, late_stream_reads_q;
  stream_access_t stream_write_q, late_stream_write_q;
  words_t data_read[Banks], write_data_q[Banks], loaded_q;

  keyloom_copy #(
      .Width(2 * $bits(read_ports_q) + $bits(stream_reads_q) + $bits(stream_write_q))
  ) u_ports (
      .clk_i,
      .data_i({read_ports_i, writes_i.port, stream_reads_i, writes_i.stream}),
      .data_o({read_ports_q, write_ports_q, stream_reads_q, stream_write_q})
  );

  // Write data passes a register on its way in. A stream row needs no choice of bank on its way out.
  always_ff @(posedge clk_i) begin
    late_write_ports_q <= write_ports_q;
    late_stream_write_q <= stream_write_q;
    late_stream_reads_q <= stream_reads_q;
    loaded_q <= loaded_i;
  end

  for (genvar bank = 0; bank < Banks; bank++) begin : gen_bank
    keyloom_ultra_ram #(
        .Width(64 * Lanes),
        .AddressBits(DataRowBits - BankBits)
    ) u_data (
        .clk_i,
        .write_i(late_write_ports_q[bank].enable),
        .write_address_i(late_write_ports_q[bank].address),
        .write_data_i(write_data_q[bank]),
        .read_i(read_ports_q[bank].enable),
        .read_address_i(read_ports_q[bank].address),
        .read_data_o(data_read[bank])
    );
  end

  for (genvar core = 0; core < Cores; core++) begin : gen_copy
    keyloom_block_ram #(
        .Width(64 * Lanes),
        .AddressBits(StreamRowBits)
    ) u_stream (
        .clk_i,
        .write_i(late_stream_write_q.valid),
        .write_address_i(late_stream_write_q.row),
        .write_data_i(loaded_q),
        .read_i(late_stream_reads_q[core].valid),
        .read_address_i(late_stream_reads_q[core].row),
        .read_data_o(factors_o[core])
    );
  end

  // The RAMs take all of a read's cycles but the last, in which each reader takes its bank.
  localparam int Readers = DataOperands + 1;

  bank_t [Readers-1:0] read_banks;
  words_t rows_q[Readers];

  keyloom_delay_line #(.Width($bits(read_banks)), .Cycles(ReadCycles - 1)) u_choices (
      .clk_i, .data_i({mover_bank_i, operand_banks_i}), .data_o(read_banks)
  );

  for (genvar lane = 0; lane < Lanes; lane++) begin : gen_lane
    bank_t [Readers-1:0] read_banks_q;
    logic [Banks-1:0][$bits(writer_e)-1:0] writers_q;

    keyloom_copy #(.Width($bits(read_banks_q) + $bits(writers_q))) u_choices (
        .clk_i, .data_i({read_banks, writes_i.writer}), .data_o({read_banks_q, writers_q})
    );

    for (genvar reader = 0; reader < Readers; reader++) begin : gen_reader
      logic [63:0] offered[Banks];

      for (genvar bank = 0; bank < Banks; bank++) begin : gen_bank
        assign offered[bank] = data_read[bank][lane];
      end
      always_ff @(posedge clk_i) rows_q[reader][lane] <= offered[read_banks_q[reader]];
    end

    for (genvar bank = 0; bank < Banks; bank++) begin : gen_bank
      always_ff @(posedge clk_i) begin
        unique case (writer_e'(writers_q[bank]))
          WriterY0: write_data_q[bank][lane] <= y0_i[lane];
          WriterY1: write_data_q[bank][lane] <= y1_i[lane];
          WriterPermute: write_data_q[bank][lane] <= permuted_i[lane];
          WriterLoad: write_data_q[bank][lane] <= loaded_i[lane];
        endcase
      end
    end
  end

  for (genvar operand = 0; operand < DataOperands; operand++) begin : gen_operand
    assign operands_o[operand] = rows_q[operand];
  end
  assign mover_o = rows_q[DataOperands];

endmodule
