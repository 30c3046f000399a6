// Ultra RAM with one write port and one read port. Latency: 2 cycles.
// A word must not be read in the cycle in which it is written.
//
// It is made of columns that are one block wide, so that synthesis has no choice about their shape.

module keyloom_ultra_ram #(
    parameter int Width = 72,
    parameter int AddressBits = 9
) (
    input logic clk_i,

    input logic                   write_i,
    input logic [AddressBits-1:0] write_address_i,
    input logic [      Width-1:0] write_data_i,

    input  logic                   read_i,
    input  logic [AddressBits-1:0] read_address_i,
    output logic [      Width-1:0] read_data_o
);

  localparam int ColumnBits = 72;

  for (genvar low = 0; low < Width; low += ColumnBits) begin : gen_column
    localparam int Bits = Width - low < ColumnBits ? Width - low : ColumnBits;

    (* ram_style = "ultra", no_rw_check *) logic [Bits-1:0] words[2**AddressBits];
    logic [Bits-1:0] read_q;

    always_ff @(posedge clk_i) begin
      if (write_i) words[write_address_i] <= write_data_i[low+:Bits];
      if (read_i) read_q <= words[read_address_i];
      read_data_o[low+:Bits] <= read_q;
    end
  end

endmodule
