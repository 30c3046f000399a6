// Walks over a conversion's sources, or over its outputs: the first row of each, then the second row of
// each, and so on. It keeps their first rows, and asks for one bank at a time, in every cycle at best.

module keyloom_conversion_walker
  import keyloom_pkg::*;
#(
    parameter int IndexBits = 3
) (
    input logic clk_i,
    input logic rst_i,

    // Notes where a limb begins
    input logic                      note_i,
    input set_t                      note_set_i,
    input logic      [IndexBits-1:0] note_index_i,
    input data_row_t                 note_row_i,

    input  logic                      ready_i,
    input  set_t                      set_i,
    input  data_row_t                 last_row_i,
    input  logic      [IndexBits-1:0] last_index_i,
    output logic                      take_o,

    // Each row waits for a page in the lanes
    input  logic has_page_i,
    output logic begins_row_o,

    output data_access_t access_o,
    output logic         ends_row_o,
    output logic         ends_o,
    input  logic         grant_i
);

  (* ram_style = "distributed" *) data_row_t first_rows[Conversions << IndexBits];
  set_t set_q;
  data_row_t row_q, last_row_q;
  logic [IndexBits-1:0] index_q, last_index_q;
  logic active_q, within_row_q, advance, ends_row, ends;

  assign take_o = ready_i && !active_q;
  assign advance = active_q && (within_row_q || has_page_i) && (!access_o.valid || grant_i);
  assign begins_row_o = advance && !within_row_q;
  assign ends_row = index_q == last_index_q;
  assign ends = ends_row && row_q == last_row_q;

  always_ff @(posedge clk_i) begin
    if (note_i) first_rows[{note_set_i, note_index_i}] <= note_row_i;

    if (take_o) begin
      {set_q, last_row_q, last_index_q} <= {set_i, last_row_i, last_index_i};
      {row_q, index_q, within_row_q} <= '0;
    end else if (advance) begin
      row_q <= row_q + data_row_t'(ends_row);
      index_q <= ends_row ? '0 : index_q + 1'b1;
      within_row_q <= !ends_row;
    end
    if (advance) {access_o.row, ends_row_o, ends_o} <= {first_rows[{set_q, index_q}] | row_q, ends_row, ends};

    active_q <= !rst_i && (take_o || active_q && !(advance && ends));
    access_o.valid <= !rst_i && (advance || access_o.valid && !grant_i);
  end

endmodule
