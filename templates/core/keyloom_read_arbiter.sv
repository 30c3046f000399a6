// Shares the data banks' read ports. The compute engine always wins; the permute engine, or else the
// store engine, takes a bank that it leaves free. Grants are immediate, and reads_o follows 1 cycle later.
{%- if lane.converter.is_some() %}
// The converter has a path of its own, from any bank that nothing else asks for.
{%- endif %}

module keyloom_read_arbiter
  import keyloom_pkg::*;
(
    input logic clk_i,

    // The compute engine, whose operands lie in different banks
    input data_access_t   [DataOperands-1:0] operands_i,
    input stream_access_t [       Cores-1:0] factors_i,

    // The movers
    input  data_access_t permute_i,
    output logic         permute_grant_o,
    input  data_access_t store_i,
    output logic         store_grant_o,
{%- if lane.converter.is_some() %}
    input  data_access_t convert_i,
    output logic         convert_grant_o,
{%- endif %}

    output reads_t reads_o
);

  localparam int BankBits = $bits(bank_t);

  logic [DataOperands-1:0][Banks-1:0] takes;
  logic [Banks-1:0] taken;
  data_row_t mover_row;

  always_comb begin
    taken = '0;
    for (int operand = 0; operand < DataOperands; operand++) begin
      takes[operand] = bank_mask(operands_i[operand].valid, bank_t'(operands_i[operand].row));
      taken |= takes[operand];
    end
  end

  assign permute_grant_o = permute_i.valid && !taken[bank_t'(permute_i.row)];
  assign store_grant_o = store_i.valid && !taken[bank_t'(store_i.row)] && !permute_grant_o;
  assign mover_row = permute_grant_o ? permute_i.row : store_i.row;
{%- if lane.converter.is_some() %}

  logic [Banks-1:0] asked;

  assign asked = taken | bank_mask(permute_i.valid, bank_t'(permute_i.row)) |
      bank_mask(store_i.valid, bank_t'(store_i.row));
  assign convert_grant_o = convert_i.valid && !asked[bank_t'(convert_i.row)];
{%- endif %}

  always_ff @(posedge clk_i) begin
    for (int bank = 0; bank < Banks; bank++) begin
      reads_o.port[bank].enable <= taken[bank] ||
          (permute_grant_o || store_grant_o) && bank_t'(mover_row) == bank_t'(bank);
      reads_o.port[bank].address <= mover_row[DataRowBits-1:BankBits];
{%- if lane.converter.is_some() %}
      if (convert_i.valid && bank_t'(convert_i.row) == bank_t'(bank) && !asked[bank]) begin
        reads_o.port[bank] <= '{1'b1, convert_i.row[DataRowBits-1:BankBits]};
      end
{%- endif %}
      for (int operand = 0; operand < DataOperands; operand++) begin
        if (takes[operand][bank]) reads_o.port[bank].address <= operands_i[operand].row[DataRowBits-1:BankBits];
      end
    end
    for (int operand = 0; operand < DataOperands; operand++) begin
      reads_o.operand_bank[operand] <= bank_t'(operands_i[operand].row);
    end
    reads_o.mover_bank <= bank_t'(mover_row);
{%- if lane.converter.is_some() %}
    reads_o.source_bank <= bank_t'(convert_i.row);
{%- endif %}
    reads_o.to_permute <= permute_grant_o;
    reads_o.to_store <= store_grant_o;
    reads_o.stream <= factors_i;
  end

`ifndef SYNTHESIS
  // Every reader, as valid only if it was granted.
  localparam int Readers = DataOperands + {{ 2 + u8::from(lane.converter.is_some()) }};
  data_access_t [Readers-1:0] granted;

  assign granted = { {%- if lane.converter.is_some() %}convert_grant_o, convert_i.row, {% endif %}store_grant_o, store_i.row, permute_grant_o, permute_i.row, operands_i};

  keyloom_bank_checks #(.Users(Readers), .Unasked(DataOperands)) u_checks (
      .clk_i, .granted_i(granted), .ports_i(reads_o.port)
  );

  always @(posedge clk_i) begin
    if (permute_grant_o) permute_asked : assert (permute_i.valid);
    if (store_grant_o) store_asked_and_is_the_only_mover : assert (store_i.valid && !permute_grant_o);
  end
`endif

endmodule
