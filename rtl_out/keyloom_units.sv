// Compute units. All inputs may change in every cycle.
//
// By reduction_i, a word is two 32-bit residues (narrow), one 62-bit residue (wide), or two 32-bit
// integers (plain). Unless it is wide, the low 32 bits of addend_i and factor_i serve both halves.
//
//   swap(x, y) = ({y.low, x.low}, {y.high, x.high})
//   (a, b)     = swap(a, b) first, if swap_in_i
//   u          = use_addend_i ? addend_i : a
//   w          = by factor_source_i: 0 c; 1 c.low twice; 2 c.high twice; 3 factor_i; 4 a
//   (y0, y1)   = inverse_i ? (u + b, (u - b) w) : (u + b w, u - b w)
//   (y0, y1)   = swap(y0, y1) last, if swap_out_i
//
// u and w must be reduced, and so must b in the inverse. Otherwise b is any value of 32 or 62 bits.
// Plain works modulo 2^32, and takes h(b w) for b w and -h((b - u) w) for (u - b) w, where h is the
// high half of a product.
//
// Latency: 25 cycles. It takes new inputs in every cycle, and has no reset.
// DSP slices: 27 a lane.
// A signal that ends in _sN belongs to the inputs of N cycles ago.

module keyloom_units #(
    parameter int Lanes = 1
) (
    input  logic clk_i,

    input  logic [72:0] reduction_i,
    input  logic [61:0] addend_i,
    input  logic [61:0] factor_i,
    input  logic swap_out_i,

    input  logic [63:0] a_i[Lanes],
    input  logic [63:0] b_i[Lanes],
    input  logic [63:0] c_i[Lanes],
    input  logic use_addend_i[Lanes],
    input  logic [2:0] factor_source_i[Lanes],
    input  logic inverse_i[Lanes],
    input  logic swap_in_i[Lanes],

    output logic [63:0] y0_o[Lanes],
    output logic [63:0] y1_o[Lanes]
);

  // Stage 0
  logic [32:0] minus_q_s0;
  assign minus_q_s0 = reduction_i[32:0];
  logic [33:0] mu_s0;
  assign mu_s0 = reduction_i[66:33];
  logic [3:0] shift_s0;
  assign shift_s0 = reduction_i[70:67];
  logic wide_s0;
  assign wide_s0 = reduction_i[71];
  logic plain_s0;
  assign plain_s0 = reduction_i[72];
  logic [31:0] addend_high_s0;
  assign addend_high_s0 = wide_s0 ? {2'h0, addend_i[61:32]} : addend_i[31:0];
  logic [31:0] factor_high_s0;
  assign factor_high_s0 = wide_s0 ? {2'h0, factor_i[61:32]} : factor_i[31:0];
  logic minus_low_not_s0;
  assign minus_low_not_s0 = ~plain_s0;
  logic [31:0] minus_low_s0;
  assign minus_low_s0 = minus_low_not_s0 ? minus_q_s0[31:0] : 32'h0;

  // Stage 1
  (* shreg_extract = "no" *) logic wide_s1;
  (* shreg_extract = "no" *) logic [31:0] minus_low_s1;
  always_ff @(posedge clk_i) begin
    wide_s1 <= wide_s0;
    minus_low_s1 <= minus_low_s0;
  end
  logic [31:0] minus_high_s1;
  assign minus_high_s1 = wide_s1 ? 32'hc0000000 : minus_low_s1;

  // Stage 2
  (* shreg_extract = "no" *) logic wide_s2;
  (* shreg_extract = "no" *) logic [31:0] minus_low_s2;
  (* shreg_extract = "no" *) logic [31:0] minus_high_s2;
  always_ff @(posedge clk_i) begin
    wide_s2 <= wide_s1;
    minus_low_s2 <= minus_low_s1;
    minus_high_s2 <= minus_high_s1;
  end

  // Stage 3
  (* shreg_extract = "no" *) logic wide_s3;
  always_ff @(posedge clk_i) begin
    wide_s3 <= wide_s2;
  end

  // Stage 4
  (* shreg_extract = "no" *) logic wide_s4;
  always_ff @(posedge clk_i) begin
    wide_s4 <= wide_s3;
  end

  // Stage 5
  (* shreg_extract = "no" *) logic wide_s5;
  always_ff @(posedge clk_i) begin
    wide_s5 <= wide_s4;
  end

  // Stage 6
  (* shreg_extract = "no" *) logic wide_s6;
  always_ff @(posedge clk_i) begin
    wide_s6 <= wide_s5;
  end

  // Stage 7
  (* shreg_extract = "no" *) logic wide_s7;
  always_ff @(posedge clk_i) begin
    wide_s7 <= wide_s6;
  end
  logic [3:0] shift_s7;
  keyloom_long_delay #(.Width(4), .Cycles(7)) u_shift_s7_delay (
      .clk_i, .data_i(shift_s0), .data_o(shift_s7)
  );

  // Stage 8
  (* shreg_extract = "no" *) logic [3:0] shift_s8;
  always_ff @(posedge clk_i) begin
    shift_s8 <= shift_s7;
  end
  logic [33:0] mu_s8;
  keyloom_long_delay #(.Width(34), .Cycles(8)) u_mu_s8_delay (
      .clk_i, .data_i(mu_s0), .data_o(mu_s8)
  );

  // Stage 9
  (* shreg_extract = "no" *) logic [33:0] mu_s9;
  (* shreg_extract = "no" *) logic [3:0] shift_s9;
  always_ff @(posedge clk_i) begin
    mu_s9 <= mu_s8;
    shift_s9 <= shift_s8;
  end
  logic plain_s9;
  keyloom_long_delay #(.Width(1), .Cycles(9)) u_plain_s9_delay (
      .clk_i, .data_i(plain_s0), .data_o(plain_s9)
  );
  logic modular_s9;
  assign modular_s9 = ~plain_s9;

  // Stage 10
  (* shreg_extract = "no" *) logic [33:0] mu_s10;
  (* shreg_extract = "no" *) logic [3:0] shift_s10;
  (* shreg_extract = "no" *) logic modular_s10;
  always_ff @(posedge clk_i) begin
    mu_s10 <= mu_s9;
    shift_s10 <= shift_s9;
    modular_s10 <= modular_s9;
  end

  // Stage 11
  (* shreg_extract = "no" *) logic [33:0] mu_s11;
  (* shreg_extract = "no" *) logic modular_s11;
  always_ff @(posedge clk_i) begin
    mu_s11 <= mu_s10;
    modular_s11 <= modular_s10;
  end
  logic [32:0] minus_q_s11;
  keyloom_long_delay #(.Width(33), .Cycles(11)) u_minus_q_s11_delay (
      .clk_i, .data_i(minus_q_s0), .data_o(minus_q_s11)
  );

  // Stage 12
  (* shreg_extract = "no" *) logic [32:0] minus_q_s12;
  (* shreg_extract = "no" *) logic [33:17] mu_s12;
  (* shreg_extract = "no" *) logic modular_s12;
  always_ff @(posedge clk_i) begin
    minus_q_s12 <= minus_q_s11;
    mu_s12 <= mu_s11[33:17];
    modular_s12 <= modular_s11;
  end

  // Stage 13
  (* shreg_extract = "no" *) logic [32:0] minus_q_s13;
  (* shreg_extract = "no" *) logic [33:17] mu_s13;
  (* shreg_extract = "no" *) logic modular_s13;
  always_ff @(posedge clk_i) begin
    minus_q_s13 <= minus_q_s12;
    mu_s13 <= mu_s12;
    modular_s13 <= modular_s12;
  end

  // Stage 14
  (* shreg_extract = "no" *) logic [32:0] minus_q_s14;
  (* shreg_extract = "no" *) logic modular_s14;
  always_ff @(posedge clk_i) begin
    minus_q_s14 <= minus_q_s13;
    modular_s14 <= modular_s13;
  end

  // Stage 15
  (* shreg_extract = "no" *) logic [32:0] minus_q_s15;
  (* shreg_extract = "no" *) logic modular_s15;
  always_ff @(posedge clk_i) begin
    minus_q_s15 <= minus_q_s14;
    modular_s15 <= modular_s14;
  end

  // Stage 16
  (* shreg_extract = "no" *) logic [32:0] minus_q_s16;
  (* shreg_extract = "no" *) logic modular_s16;
  always_ff @(posedge clk_i) begin
    minus_q_s16 <= minus_q_s15;
    modular_s16 <= modular_s15;
  end

  // Stage 17
  (* shreg_extract = "no" *) logic [32:0] minus_q_s17;
  always_ff @(posedge clk_i) begin
    minus_q_s17 <= minus_q_s16;
  end

  // Stage 18
  (* shreg_extract = "no" *) logic [32:17] minus_q_s18;
  always_ff @(posedge clk_i) begin
    minus_q_s18 <= minus_q_s17[32:17];
  end

  // Stage 19
  logic [31:0] minus_low_s19;
  keyloom_long_delay #(.Width(32), .Cycles(17)) u_minus_low_s19_delay (
      .clk_i, .data_i(minus_low_s2), .data_o(minus_low_s19)
  );

  // Stage 20
  (* shreg_extract = "no" *) logic [31:0] minus_low_s20;
  always_ff @(posedge clk_i) begin
    minus_low_s20 <= minus_low_s19;
  end
  logic wide_s20;
  keyloom_long_delay #(.Width(1), .Cycles(13)) u_wide_s20_delay (
      .clk_i, .data_i(wide_s7), .data_o(wide_s20)
  );

  // Stage 21
  (* shreg_extract = "no" *) logic wide_s21;
  (* shreg_extract = "no" *) logic [31:0] minus_low_s21;
  always_ff @(posedge clk_i) begin
    wide_s21 <= wide_s20;
    minus_low_s21 <= minus_low_s20;
  end
  logic [31:0] minus_high_s21;
  keyloom_long_delay #(.Width(32), .Cycles(19)) u_minus_high_s21_delay (
      .clk_i, .data_i(minus_high_s2), .data_o(minus_high_s21)
  );

  // Stage 22
  (* shreg_extract = "no" *) logic wide_s22;
  (* shreg_extract = "no" *) logic [31:0] minus_low_s22;
  (* shreg_extract = "no" *) logic [31:0] minus_high_s22;
  always_ff @(posedge clk_i) begin
    wide_s22 <= wide_s21;
    minus_low_s22 <= minus_low_s21;
    minus_high_s22 <= minus_high_s21;
  end

  // Stage 23
  (* shreg_extract = "no" *) logic wide_s23;
  (* shreg_extract = "no" *) logic [31:0] minus_low_s23;
  (* shreg_extract = "no" *) logic [31:0] minus_high_s23;
  always_ff @(posedge clk_i) begin
    wide_s23 <= wide_s22;
    minus_low_s23 <= minus_low_s22;
    minus_high_s23 <= minus_high_s22;
  end
  logic swap_out_s23;
  keyloom_long_delay #(.Width(1), .Cycles(23)) u_swap_out_s23_delay (
      .clk_i, .data_i(swap_out_i), .data_o(swap_out_s23)
  );

  for (genvar lane = 0; lane < Lanes; lane++) begin : gen_lane
    keyloom_unit u_lane (
        .clk_i, .a_i(a_i[lane]), .b_i(b_i[lane]), .c_i(c_i[lane]),
        .use_addend_i(use_addend_i[lane]), .factor_source_i(factor_source_i[lane]),
        .inverse_i(inverse_i[lane]), .swap_in_i(swap_in_i[lane]), .wide_s0_i(wide_s0),
        .addend_i(addend_i[31:0]), .addend_high_s0_i(addend_high_s0), .factor_i(factor_i[31:0]),
        .factor_high_s0_i(factor_high_s0), .wide_s1_i(wide_s1), .wide_s2_i(wide_s2),
        .minus_low_s2_i(minus_low_s2), .minus_high_s2_i(minus_high_s2), .shift_s7_i(shift_s7),
        .wide_s7_i(wide_s7), .mu_s8_i(mu_s8[16:0]), .mu_s9_i(mu_s9[33:17]),
        .mu_s10_i(mu_s10[33:17]), .shift_s10_i(shift_s10), .modular_s10_i(modular_s10),
        .minus_q_s11_i(minus_q_s11[25:0]), .mu_s11_i(mu_s11[16:0]),
        .minus_q_s12_i(minus_q_s12[25:0]), .mu_s12_i(mu_s12), .minus_q_s13_i(minus_q_s13[16:0]),
        .mu_s13_i(mu_s13), .modular_s13_i(modular_s13), .minus_q_s14_i(minus_q_s14[16:0]),
        .minus_q_s15_i(minus_q_s15), .minus_q_s16_i(minus_q_s16[25:0]), .modular_s16_i(modular_s16),
        .minus_q_s17_i(minus_q_s17[16:0]), .minus_q_s18_i(minus_q_s18),
        .minus_low_s19_i(minus_low_s19), .wide_s20_i(wide_s20), .wide_s21_i(wide_s21),
        .minus_low_s21_i(minus_low_s21), .minus_high_s21_i(minus_high_s21), .wide_s22_i(wide_s22),
        .wide_s23_i(wide_s23), .swap_out_s23_i(swap_out_s23), .minus_low_s23_i(minus_low_s23),
        .minus_high_s23_i(minus_high_s23), .y0_o(y0_o[lane]), .y1_o(y1_o[lane])
    );
  end

endmodule
