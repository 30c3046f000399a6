// The eight banks of a few lanes, with the paths that the sequences use.
//
// Four data banks hold limbs. The compute engine's operands and one mover (the permute or the store
// engine) read them; both results, the permute engine and the load engine write them. Four stream banks
// hold keys, twiddle factors and plaintexts, which the load engine writes. They are shared out among a
// lane's cores, so that each core reads its factors from a copy of its own.
//
// Read data follows its port by ReadCycles. Write data comes with writes_i, and reads see it 2 cycles later.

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
  // The RAMs take all of a read's cycles but the last, in which a bank is chosen.
  localparam int RamCycles = ReadCycles - 1;
  typedef logic [Lanes-1:0][63:0] words_t;

  words_t data_read[Banks];

  for (genvar bank = 0; bank < Banks; bank++) begin : gen_bank
    bank_port_t write_port_q;
    words_t write_data_q;

    always_ff @(posedge clk_i) begin
      write_port_q <= writes_i.port[bank];
      unique case (writes_i.writer[bank])
        WriterY0: write_data_q <= y0_i;
        WriterY1: write_data_q <= y1_i;
        WriterPermute: write_data_q <= permuted_i;
        WriterLoad: write_data_q <= loaded_i;
      endcase
    end

    keyloom_ultra_ram #(
        .Width(64 * Lanes),
        .AddressBits(DataRowBits - BankBits)
    ) u_data (
        .clk_i,
        .write_i(write_port_q.enable),
        .write_address_i(write_port_q.address),
        .write_data_i(write_data_q),
        .read_i(read_ports_i[bank].enable),
        .read_address_i(read_ports_i[bank].address),
        .read_data_o(data_read[bank])
    );
  end

  bank_t [DataOperands-1:0] operand_banks;
  bank_t mover_bank;

  keyloom_delay_line #(.Width((DataOperands + 1) * BankBits), .Cycles(RamCycles)) u_choices (
      .clk_i, .data_i({operand_banks_i, mover_bank_i}), .data_o({operand_banks, mover_bank})
  );

  always_ff @(posedge clk_i) mover_o <= data_read[mover_bank];
  for (genvar operand = 0; operand < DataOperands; operand++) begin : gen_operand
    always_ff @(posedge clk_i) operands_o[operand] <= data_read[operand_banks[operand]];
  end

  localparam int CopyBanks = Banks / Cores;
  localparam int CopyBits = $clog2(CopyBanks);

  words_t loaded_q;
  stream_access_t stream_write_q;

  always_ff @(posedge clk_i) begin
    loaded_q <= loaded_i;
    stream_write_q <= writes_i.stream;
  end

  for (genvar core = 0; core < Cores; core++) begin : gen_copy
    stream_access_t read;
    words_t stream_read[CopyBanks];
    logic [CopyBits-1:0] read_bank;

    assign read = stream_reads_i[core];

    for (genvar bank = 0; bank < CopyBanks; bank++) begin : gen_bank
      keyloom_block_ram #(
          .Width(64 * Lanes),
          .AddressBits(StreamRowBits - CopyBits)
      ) u_stream (
          .clk_i,
          .write_i(stream_write_q.valid && stream_write_q.row[CopyBits-1:0] == CopyBits'(bank)),
          .write_address_i(stream_write_q.row[StreamRowBits-1:CopyBits]),
          .write_data_i(loaded_q),
          .read_i(read.valid && read.row[CopyBits-1:0] == CopyBits'(bank)),
          .read_address_i(read.row[StreamRowBits-1:CopyBits]),
          .read_data_o(stream_read[bank])
      );
    end

    keyloom_delay_line #(.Width(CopyBits), .Cycles(RamCycles)) u_choice (
        .clk_i, .data_i(read.row[CopyBits-1:0]), .data_o(read_bank)
    );

    always_ff @(posedge clk_i) factors_o[core] <= stream_read[read_bank];
  end

endmodule
