// The converters of a few lanes, between their buffers of sources and of results.
// control_i comes a cycle before the data that it is about. A result follows its `drained` by another cycle.
//
// Each digit of a step has a memory of its own, and a source's word goes to a pair of them. A wide word's
// halves are those two digits. Two narrow sources share the pair, one of them with its halves swapped, so
// that both low halves can be read together, and so can both high halves.

module keyloom_converter_slice
  import keyloom_pkg::*;
#(
    parameter int Lanes = SliceLanes
) (
    input logic               clk_i,
    input converter_control_t control_i,

    input  logic [Lanes-1:0][63:0] sources_i,
    output logic [Lanes-1:0][63:0] results_o
);

  localparam int EntryBits = $bits(page_t) + $bits(step_t) + int'(SplitsWords);

  converter_control_t control_q;
  logic [31:0] digits[Digits][Lanes];
  logic [ResidueBits-1:0] sums[Lanes];
  logic unused_control;

  keyloom_copy #(.Width($bits(control_q))) u_control (.clk_i, .data_i(control_i), .data_o(control_q));
  assign unused_control = ^{control_q.read, control_q.sum.ends_low};

  keyloom_converters #(
      .Lanes(Lanes)
  ) u_converters (
      .clk_i,
{%- for (port, signal) in ports %}
      .{{ port }}({{ signal }}),
{%- endfor %}
      .y_o(sums)
  );

  for (genvar lane = 0; lane < Lanes; lane++) begin : gen_lane
    logic [EntryBits-1:0] read_entry_q;
    logic [1:0][31:0] source, sum;
    logic swaps_q;

    keyloom_copy #(
        .Width(1 + EntryBits)
    ) u_control (
        .clk_i,
        .data_i({control_i.fill.swaps, EntryBits'({control_i.read.half, control_i.read.page, control_i.read.step})}),
        .data_o({swaps_q, read_entry_q})
    );

    assign source = SplitsWords && swaps_q ? {sources_i[lane][31:0], sources_i[lane][63:32]} : sources_i[lane];
    assign sum = SplitsWords ? {2{32'(sums[lane])}} : 64'(sums[lane]);

    for (genvar digit = 0; digit < Digits; digit++) begin : gen_digit
      (* ram_style = "distributed" *) logic [31:0] entries[2**EntryBits];
      logic [EntryBits-1:0] entry;
      logic [31:0] digit_q;

      assign entry = EntryBits'({control_q.fill.swaps ^ 1'(digit), control_q.fill.page, control_q.fill.step});
      assign digits[digit][lane] = digit_q;

      always_ff @(posedge clk_i) begin
        if (control_q.fill.pairs[digit/2]) entries[entry] <= source[digit%2];
        digit_q <= control_q.read.used[digit] ? entries[read_entry_q] : '0;
      end
    end

    for (genvar half = 0; half < 2; half++) begin : gen_half
      (* ram_style = "distributed" *) logic [31:0] entries[2**$bits(result_entry_t)];

      always_ff @(posedge clk_i) begin
        if (control_q.keeps[half]) entries[control_q.kept] <= sum[half];
        results_o[lane][32*half+:32] <= entries[control_q.drained];
      end
    end
  end

endmodule
