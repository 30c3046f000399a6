// Shares the banks' write ports: the compute engine first, then the permute engine, then the load engine.
// Ports are booked WriteLead cycles ahead, so a mover sends its data only when the bank is certain and
// the lanes need no queues.
{%- if lane.converter.is_some() %}
// The converter comes last. It shares the loads' path to the banks, so it waits while a load asks.
{%- endif %}

module keyloom_write_arbiter
  import keyloom_pkg::*;
(
    input logic clk_i,

    input data_access_t y0_i,
    input data_access_t y1_i,

    input  data_access_t permute_i,
    output logic         permute_grant_o,

    input  logic load_want_i,
    input  logic load_stream_i,
    input  row_t load_row_i,
    output logic load_grant_o,
{%- if lane.converter.is_some() %}

    input  data_access_t convert_i,
    output logic         convert_grant_o,
{%- endif %}

    output writes_t writes_o
);

  localparam int BankBits = $bits(bank_t);

  logic [Banks-1:0] y0_takes, y1_takes, permute_asks, last_asks, computing, taken;
  data_access_t last;
  writes_t booked_q;

  assign y0_takes = bank_mask(y0_i.valid, bank_t'(y0_i.row));
  assign y1_takes = bank_mask(y1_i.valid, bank_t'(y1_i.row));
  assign permute_asks = bank_mask(permute_i.valid, bank_t'(permute_i.row));
  assign last_asks = bank_mask(last.valid, bank_t'(last.row));
  assign computing = y0_takes | y1_takes;
  assign taken = computing | permute_asks;

  assign permute_grant_o = permute_i.valid && !computing[bank_t'(permute_i.row)];
  assign load_grant_o = load_want_i && (load_stream_i || !taken[bank_t'(load_row_i)]);
{%- if lane.converter.is_some() %}
  assign convert_grant_o = convert_i.valid && !load_want_i && !taken[bank_t'(convert_i.row)];
  assign last = load_want_i ? {!load_stream_i, data_row_t'(load_row_i)} : convert_i;
{%- else %}
  assign last = {load_want_i && !load_stream_i, data_row_t'(load_row_i)};
{%- endif %}

  always_ff @(posedge clk_i) begin
    for (int bank = 0; bank < Banks; bank++) begin
      booked_q.port[bank].enable <= taken[bank] || last_asks[bank];
      if (y0_takes[bank]) begin
        booked_q.writer[bank] <= WriterY0;
        booked_q.port[bank].address <= y0_i.row[DataRowBits-1:BankBits];
      end else if (y1_takes[bank]) begin
        booked_q.writer[bank] <= WriterY1;
        booked_q.port[bank].address <= y1_i.row[DataRowBits-1:BankBits];
      end else if (permute_asks[bank]) begin
        booked_q.writer[bank] <= WriterPermute;
        booked_q.port[bank].address <= permute_i.row[DataRowBits-1:BankBits];
      end else begin
        booked_q.writer[bank] <= WriterLoad;
        booked_q.port[bank].address <= last.row[DataRowBits-1:BankBits];
      end
    end
    booked_q.stream <= '{valid: load_want_i && load_stream_i, row: stream_row_t'(load_row_i)};
{%- if lane.converter.is_some() %}
    booked_q.converted <= !load_want_i;
{%- endif %}
  end

  keyloom_delay_line #(
      .Width ($bits(writes_t)),
      .Cycles(WriteLead - 1)
  ) u_lead (
      .clk_i,
      .data_i(booked_q),
      .data_o(writes_o)
  );

`ifndef SYNTHESIS
  // Every writer of the data banks, as valid only if it was granted.
  localparam int Writers = {{ 4 + u8::from(lane.converter.is_some()) }};
  data_access_t [Writers-1:0] granted;

  assign granted = {
{%- if lane.converter.is_some() %}
    convert_grant_o, convert_i.row,
{%- endif %}
    load_grant_o && !load_stream_i, data_row_t'(load_row_i), permute_grant_o, permute_i.row, y1_i, y0_i
  };

  keyloom_bank_checks #(.Users(Writers), .Unasked(2)) u_checks (
      .clk_i, .granted_i(granted), .ports_i(booked_q.port)
  );

  always @(posedge clk_i) begin
    if (permute_grant_o) permute_asked : assert (permute_i.valid);
    if (load_grant_o) load_asked : assert (load_want_i);
  end
`endif

endmodule
