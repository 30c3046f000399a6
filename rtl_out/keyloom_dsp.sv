// One DSP48E2: p = c + cascade + a b, in two's complement. Synthesis gets the slice itself, unless
// KEYLOOM_PLAIN_DSP is defined. Simulators and other vendors' tools get a plain model of it.
//
// p_o follows a_i and b_i by three cycles, and c_i and cascade_i by one. Each Delay parameter adds the
// slice's spare register to an input.
//
//   Cascade       cascade_i is the cascade_o of the neighbouring slice. Otherwise it is zero.
//   ShiftCascade  It is shifted down by 17 bits on the way.
//   Subtract      The product is subtracted, from c or from the cascade. No slice takes it from both.
//   PreAdd        d + a, or d - a if negate_i is set, is multiplied. Those three come a cycle before b_i.
//   Accumulate    c is, by resume_i of two cycles before p_o: 0 zero; 1 the last p_o; 3 the marked one.
//                 p_o is marked in a cycle in which mark_i is set.

`ifdef SYNTHESIS
`ifndef KEYLOOM_PLAIN_DSP
`define KEYLOOM_DSP48E2
`endif
`endif

module keyloom_dsp #(
    parameter bit DelayA = 0,
    parameter bit DelayB = 0,
    parameter bit DelayC = 0,
    parameter bit Cascade = 0,
    parameter bit ShiftCascade = 0,
    parameter bit Subtract = 0,
    parameter bit PreAdd = 0,
    parameter bit Accumulate = 0
) (
    input logic clk_i,

    input  logic [26:0] a_i,
    input  logic [17:0] b_i,
    input  logic [47:0] c_i,
    input  logic [47:0] cascade_i,
    input  logic [26:0] d_i,
    input  logic        negate_i,
    input  logic [ 1:0] resume_i,
    input  logic        mark_i,
    output logic [47:0] p_o,
    output logic [47:0] cascade_o
);

`ifdef KEYLOOM_DSP48E2

  // The adder gives Z + (W + M) or Z - (W + M). Z is the cascade if there is one, and W is then C.
  localparam logic [2:0] Z = Cascade ? {ShiftCascade, 2'b01} : Accumulate ? 3'b000 : 3'b011;
  localparam logic [1:0] W = Cascade && !Subtract ? 2'b11 : 2'b00;

  DSP48E2 #(
      .AMULTSEL(PreAdd ? "AD" : "A"),
      .AREG(DelayA ? 2 : 1),
      .ACASCREG(1),
      .BREG(DelayB ? 2 : 1),
      .BCASCREG(1),
      .CREG(DelayC || Accumulate ? 1 : 0),
      .DREG(PreAdd ? 1 : 0),
      .ADREG(PreAdd ? 1 : 0),
      .MREG(1),
      .PREG(1),
      .INMODEREG(PreAdd ? 1 : 0),
      .OPMODEREG(Accumulate ? 1 : 0),
      .ALUMODEREG(0),
      .CARRYINREG(0),
      .CARRYINSELREG(0)
  ) u_slice (
      .CLK(clk_i),
      .A({{3{a_i[26]}}, a_i}),
      .B(b_i),
      .C(Accumulate ? p_o : c_i),
      .D(d_i),
      .PCIN(cascade_i),
      .P(p_o),
      .PCOUT(cascade_o),
      .INMODE({1'b0, negate_i, PreAdd, 2'b00}),
      .OPMODE({Accumulate ? resume_i : W, Z, 4'b0101}),
      .ALUMODE(Subtract ? 4'b0011 : 4'b0000),
      .CEC(Accumulate ? mark_i : 1'b1),
      .CEA1(1'b1), .CEA2(1'b1), .CEB1(1'b1), .CEB2(1'b1), .CED(1'b1), .CEAD(1'b1), .CEM(1'b1), .CEP(1'b1),
      .CEINMODE(1'b1), .CECTRL(1'b1), .CEALUMODE(1'b0), .CECARRYIN(1'b0),
      .RSTA(1'b0), .RSTB(1'b0), .RSTC(1'b0), .RSTD(1'b0), .RSTM(1'b0), .RSTP(1'b0),
      .RSTINMODE(1'b0), .RSTCTRL(1'b0), .RSTALUMODE(1'b0), .RSTALLCARRYIN(1'b0),
      .ACIN(30'b0), .BCIN(18'b0), .CARRYIN(1'b0), .CARRYINSEL(3'b0), .CARRYCASCIN(1'b0), .MULTSIGNIN(1'b0),
      .ACOUT(), .BCOUT(), .CARRYOUT(), .CARRYCASCOUT(), .MULTSIGNOUT(), .XOROUT(),
      .OVERFLOW(), .UNDERFLOW(), .PATTERNDETECT(), .PATTERNBDETECT()
  );

`else

  logic [26:0] early_a_q, a_q, d_q, pre_added_q;
  logic [17:0] early_b_q, b_q;
  logic [47:0] product_q, c_q, c, cascade;
  logic [1:0] resume_q;
  logic negate_q;

  assign c = !Accumulate ? (DelayC ? c_q : c_i) : !resume_q[0] ? '0 : resume_q[1] ? c_q : p_o;
  assign cascade = !Cascade ? '0 : ShiftCascade ? {{17{cascade_i[47]}}, cascade_i[47:17]} : cascade_i;
  assign cascade_o = p_o;

  always_ff @(posedge clk_i) begin
    early_a_q <= a_i;
    early_b_q <= b_i;
    a_q <= DelayA ? early_a_q : a_i;
    b_q <= DelayB ? early_b_q : b_i;
    d_q <= d_i;
    negate_q <= negate_i;
    pre_added_q <= negate_q ? d_q - a_q : d_q + a_q;
    resume_q <= resume_i;
    if (!Accumulate || mark_i) c_q <= Accumulate ? p_o : c_i;
    product_q <= 48'(signed'(PreAdd ? pre_added_q : a_q)) * 48'(signed'(b_q));
    p_o <= !Subtract ? c + cascade + product_q : (Cascade ? cascade : c) - product_q;
  end

`endif

endmodule
