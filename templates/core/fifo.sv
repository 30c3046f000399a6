// First-word-fall-through queue in {{ style|lower }} RAM. A pushed word shows 3 cycles later.
// It never pushes back: the writer counts credits and keeps at most Depth words in it.

module {{ module }} #(
    parameter int Width = 8,
    parameter int Depth = 32
) (
    input logic clk_i,
    input logic rst_i,

    input logic             push_i,
    input logic [Width-1:0] data_i,

    output logic             valid_o,
    input  logic             pop_i,
    output logic [Width-1:0] data_o
);

  localparam int AddressBits = $clog2(Depth);

  (* ram_style = "{{ style|lower }}", no_rw_check *) logic [Width-1:0] words[2**AddressBits];
  logic [AddressBits:0] write_q, read_q;
  logic [Width-1:0] staged_q;
  logic staged_valid_q, stored, load_output, load_stage;

  assign stored = write_q != read_q;
  assign load_output = !valid_o || pop_i;
  assign load_stage = !staged_valid_q || load_output;

  always_ff @(posedge clk_i) begin
    if (push_i) words[write_q[AddressBits-1:0]] <= data_i;
    if (load_stage) staged_q <= words[read_q[AddressBits-1:0]];
    if (load_output) data_o <= staged_q;
  end

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      write_q <= '0;
      read_q <= '0;
      staged_valid_q <= 1'b0;
      valid_o <= 1'b0;
    end else begin
      if (push_i) write_q <= write_q + 1'b1;
      if (load_stage && stored) read_q <= read_q + 1'b1;
      if (load_stage) staged_valid_q <= stored;
      if (load_output) valid_o <= staged_valid_q;
    end
  end

`ifndef SYNTHESIS
  // Nothing is lost, invented or reordered: the words are counted, and one at a time is followed through.
  logic checking;
  keyloom_checking u_checking (.clk_i, .rst_i, .checking_o(checking));

  typedef logic [AddressBits+1:0] count_t;
  count_t held_q, ahead_q, staying, past_ram;
  logic [AddressBits:0] in_ram;
  logic [AddressBits-1:0] followed_address;
  logic [Width-1:0] followed_q;
  logic [1:0] hidden_q;
  logic popped, follows, following_q;

  assign popped = valid_o && pop_i;
  assign staying = held_q - count_t'(popped);
  assign in_ram = write_q - read_q;
  assign past_ram = count_t'(staged_valid_q) + count_t'(valid_o);
  assign followed_address = AddressBits'(count_t'(read_q) + ahead_q - past_ram);
`ifndef FORMAL
  // A proof leaves this free, and so follows every word.
  assign follows = 1'b1;
`endif

  always @(posedge clk_i) begin
    held_q <= staying + count_t'(push_i);
    hidden_q <= {hidden_q[0], held_q != '0 && !valid_o};
    if (!following_q && push_i && follows) {following_q, ahead_q, followed_q} <= {1'b1, staying, data_i};
    else if (following_q && popped) {following_q, ahead_q} <= {ahead_q != '0, ahead_q - 1'b1};
    if (rst_i) {held_q, hidden_q, following_q} <= '0;

    if (checking) begin
      has_room : assume (!push_i || staying < count_t'(Depth));
      holds_what_was_pushed : assert (held_q <= count_t'(Depth) && held_q == count_t'(in_ram) + past_ram);
      shows_in_time : assert (valid_o || hidden_q != '1);
      if (following_q) begin
        still_held : assert (ahead_q < held_q);
        if (ahead_q < count_t'(valid_o)) leaves_in_turn : assert (data_o === followed_q);
        else if (ahead_q < past_ram) staged_in_turn : assert (staged_q === followed_q);
        else stored_in_turn : assert (words[followed_address] === followed_q);
      end
    end
  end
`endif

endmodule
