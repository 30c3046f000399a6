// The twiddle factors that are the same in every lane, which the control word then carries as scalars.
// A load fills it from the first TableWords lanes' share of each row. Each core reads a word in every cycle.
//
// The beats of a row come WriteLead cycles after its booking. A word follows its index by 3 cycles.

module keyloom_twiddle_table
  import keyloom_pkg::*;
(
    input logic clk_i,
    input logic rst_i,

    input logic                          booked_i,
    input logic [TableRowBits-1:0]       row_i,
    input logic [  TableWords-1:0][31:0] beat_i,

    input  logic [Cores-1:0][TableRowBits+$clog2(TableWords)-1:0] indices_i,
    output logic [Cores-1:0][                               63:0] words_o
);

  localparam int ColumnWords = 2;

  logic [TableRowBits-1:0] written_row;
  logic [1:0] writes;

  keyloom_pulse_delay #(.Cycles(WriteLead)) u_low (.clk_i, .rst_i, .pulse_i(booked_i), .pulse_o(writes[0]));
  keyloom_pulse_delay #(.Cycles(1)) u_high (.clk_i, .rst_i, .pulse_i(writes[0]), .pulse_o(writes[1]));

  // A row takes two cycles, so its number can stay for both.
  logic [TableRowBits-1:0] booked_row_q;

  always_ff @(posedge clk_i) if (booked_i) booked_row_q <= row_i;
  keyloom_delay_line #(.Width(TableRowBits), .Cycles(WriteLead - 1)) u_row (
      .clk_i, .data_i(booked_row_q), .data_o(written_row)
  );

  for (genvar core = 0; core < Cores; core++) begin : gen_core
    logic [$clog2(TableWords)-1:0] word;

    keyloom_delay_line #(.Width($bits(word)), .Cycles(2)) u_word (
        .clk_i, .data_i(indices_i[core][$bits(word)-1:0]), .data_o(word)
    );

    for (genvar half = 0; half < 2; half++) begin : gen_half
      logic [TableWords-1:0][31:0] row_q;

      // One address for a whole row would have too many loads.
      for (genvar first = 0; first < TableWords; first += ColumnWords) begin : gen_column
        (* ram_style = "distributed" *) logic [32*ColumnWords-1:0] rows[2**TableRowBits];
        logic [TableRowBits-1:0] row;

        keyloom_copy #(.Width(TableRowBits)) u_row (
            .clk_i, .data_i(indices_i[core][$bits(word)+:TableRowBits]), .data_o(row)
        );

        always_ff @(posedge clk_i) begin
          if (writes[half]) rows[written_row] <= beat_i[first+:ColumnWords];
          row_q[first+:ColumnWords] <= rows[row];
        end
      end

      always_ff @(posedge clk_i) words_o[core][32*half+:32] <= row_q[word];
    end
  end

endmodule
