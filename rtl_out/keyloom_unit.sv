// One lane of keyloom_units, which describes its function.
//
// A port that ends in _sN_i is common to the lanes, and is already delayed by N cycles.

module keyloom_unit (
    input  logic clk_i,

    input  logic [63:0] a_i,
    input  logic [63:0] b_i,
    input  logic [63:0] c_i,
    input  logic use_addend_i,
    input  logic [2:0] factor_source_i,
    input  logic inverse_i,
    input  logic swap_in_i,

    input  logic wide_s0_i,
    input  logic [31:0] addend_i,
    input  logic [31:0] addend_high_s0_i,
    input  logic [31:0] factor_i,
    input  logic [31:0] factor_high_s0_i,
    input  logic wide_s1_i,
    input  logic wide_s2_i,
    input  logic [31:0] minus_low_s2_i,
    input  logic [31:0] minus_high_s2_i,
    input  logic [3:0] shift_s7_i,
    input  logic wide_s7_i,
    input  logic [16:0] mu_s8_i,
    input  logic [33:17] mu_s9_i,
    input  logic [33:17] mu_s10_i,
    input  logic [3:0] shift_s10_i,
    input  logic modular_s10_i,
    input  logic [25:0] minus_q_s11_i,
    input  logic [16:0] mu_s11_i,
    input  logic [25:0] minus_q_s12_i,
    input  logic [33:17] mu_s12_i,
    input  logic [16:0] minus_q_s13_i,
    input  logic [33:17] mu_s13_i,
    input  logic modular_s13_i,
    input  logic [16:0] minus_q_s14_i,
    input  logic [32:0] minus_q_s15_i,
    input  logic [25:0] minus_q_s16_i,
    input  logic modular_s16_i,
    input  logic [16:0] minus_q_s17_i,
    input  logic [32:17] minus_q_s18_i,
    input  logic [31:0] minus_low_s19_i,
    input  logic wide_s20_i,
    input  logic wide_s21_i,
    input  logic [31:0] minus_low_s21_i,
    input  logic [31:0] minus_high_s21_i,
    input  logic wide_s22_i,
    input  logic wide_s23_i,
    input  logic swap_out_s23_i,
    input  logic [31:0] minus_low_s23_i,
    input  logic [31:0] minus_high_s23_i,

    output logic [63:0] y0_o,
    output logic [63:0] y1_o
);

  // Stage 0
  logic [31:0] in_first_high_s0;
  assign in_first_high_s0 = swap_in_i ? b_i[31:0] : a_i[63:32];
  logic [31:0] in_second_low_s0;
  assign in_second_low_s0 = swap_in_i ? a_i[63:32] : b_i[31:0];
  logic [63:0] u_s0;
  assign u_s0 = use_addend_i ? {addend_high_s0_i, addend_i} : {in_first_high_s0, a_i[31:0]};
  logic [1:0] w_low_choice_mux_0_s0;
  assign w_low_choice_mux_0_s0 = factor_source_i[1]
      ? (factor_source_i[0] ? 2'h2 : 2'h1)
      : (factor_source_i[0] ? 2'h0 : 2'h0);
  logic [1:0] w_low_choice_mux_1_s0;
  assign w_low_choice_mux_1_s0 = factor_source_i[1]
      ? (factor_source_i[0] ? 2'h3 : 2'h3)
      : (factor_source_i[0] ? 2'h3 : 2'h3);
  logic [1:0] w_low_choice_s0;
  assign w_low_choice_s0 = factor_source_i[2] ? w_low_choice_mux_1_s0 : w_low_choice_mux_0_s0;
  logic [31:0] w_low_s0;
  assign w_low_s0 = w_low_choice_s0[1]
      ? (w_low_choice_s0[0] ? a_i[31:0] : factor_i)
      : (w_low_choice_s0[0] ? c_i[63:32] : c_i[31:0]);
  logic [1:0] w_high_choice_mux_0_s0;
  assign w_high_choice_mux_0_s0 = factor_source_i[1]
      ? (factor_source_i[0] ? 2'h2 : 2'h1)
      : (factor_source_i[0] ? 2'h0 : 2'h1);
  logic [1:0] w_high_choice_mux_1_s0;
  assign w_high_choice_mux_1_s0 = factor_source_i[1]
      ? (factor_source_i[0] ? 2'h3 : 2'h3)
      : (factor_source_i[0] ? 2'h3 : 2'h3);
  logic [1:0] w_high_choice_s0;
  assign w_high_choice_s0 = factor_source_i[2] ? w_high_choice_mux_1_s0 : w_high_choice_mux_0_s0;
  logic [31:0] w_high_s0;
  assign w_high_s0 = w_high_choice_s0[1]
      ? (w_high_choice_s0[0] ? in_first_high_s0 : factor_high_s0_i)
      : (w_high_choice_s0[0] ? c_i[63:32] : c_i[31:0]);
  logic [31:0] operand_term_0_s0;
  assign operand_term_0_s0 = inverse_i ? u_s0[31:0] : 32'h0;
  logic [32:0] operand_raw_low_s0;
  assign operand_raw_low_s0 = {1'b0, in_second_low_s0} - {1'b0, operand_term_0_s0};
  logic operand_raw_carry_s0;
  assign operand_raw_carry_s0 = operand_raw_low_s0[32] & wide_s0_i;

  // Stage 1
  (* shreg_extract = "no" *) logic [63:32] b_s1;
  (* shreg_extract = "no" *) logic inverse_s1;
  (* shreg_extract = "no" *) logic [63:0] u_s1;
  (* shreg_extract = "no" *) logic [31:0] w_low_s1;
  (* shreg_extract = "no" *) logic [31:0] w_high_s1;
  (* shreg_extract = "no" *) logic [32:0] operand_raw_low_s1;
  (* shreg_extract = "no" *) logic operand_raw_carry_s1;
  always_ff @(posedge clk_i) begin
    b_s1 <= b_i[63:32];
    inverse_s1 <= inverse_i;
    u_s1 <= u_s0;
    w_low_s1 <= w_low_s0;
    w_high_s1 <= w_high_s0;
    operand_raw_low_s1 <= operand_raw_low_s0;
    operand_raw_carry_s1 <= operand_raw_carry_s0;
  end
  logic [31:0] operand_term_1_s1;
  assign operand_term_1_s1 = inverse_s1 ? u_s1[63:32] : 32'h0;
  logic [32:0] operand_raw_high_s1;
  assign operand_raw_high_s1 =
      33'(({1'b0, b_s1, 1'b0} - {1'b0, operand_term_1_s1, operand_raw_carry_s1}) >> 1);
  logic operand_negative_s1;
  assign operand_negative_s1 = wide_s1_i ? operand_raw_high_s1[32] : operand_raw_low_s1[32];
  logic w_cross_low_choice_s1;
  keyloom_copy #(.Width(1)) u_w_cross_low_choice_s1 (
      .clk_i, .data_i(wide_s0_i), .data_o(w_cross_low_choice_s1)
  );
  logic [31:0] w_cross_low_s1;
  assign w_cross_low_s1 = w_cross_low_choice_s1 ? w_low_s1 : 32'h0;

  // Stage 2
  (* shreg_extract = "no" *) logic [31:0] w_low_s2;
  (* shreg_extract = "no" *) logic [31:0] w_high_s2;
  (* shreg_extract = "no" *) logic [31:0] operand_raw_low_s2;
  (* shreg_extract = "no" *) logic [32:0] operand_raw_high_s2;
  (* shreg_extract = "no" *) logic operand_negative_s2;
  (* shreg_extract = "no" *) logic [31:0] w_cross_low_s2;
  always_ff @(posedge clk_i) begin
    w_low_s2 <= w_low_s1;
    w_high_s2 <= w_high_s1;
    operand_raw_low_s2 <= operand_raw_low_s1[31:0];
    operand_raw_high_s2 <= operand_raw_high_s1;
    operand_negative_s2 <= operand_negative_s1;
    w_cross_low_s2 <= w_cross_low_s1;
  end
  // = -q if the value is negative, and else 0
  logic [31:0] operand_correction_0_s2;
  assign operand_correction_0_s2 = operand_negative_s2 ? minus_low_s2_i : 32'h0;
  logic [31:0] operand_correction_1_s2;
  assign operand_correction_1_s2 = operand_raw_high_s2[32] ? minus_high_s2_i : 32'h0;
  // = what w multiplies: v, or v - u in the inverse
  logic [32:0] operand_reduced_low_s2;
  assign operand_reduced_low_s2 = {1'b0, operand_raw_low_s2} - {1'b0, operand_correction_0_s2};
  logic operand_reduced_carry_s2;
  assign operand_reduced_carry_s2 = operand_reduced_low_s2[32] & wide_s2_i;
  logic [32:0] operand_reduced_high_s2;
  assign operand_reduced_high_s2 =
      33'(({1'b0, operand_raw_high_s2[31:0], 1'b0} - {1'b0, operand_correction_1_s2, operand_reduced_carry_s2}) >> 1);

  // Stage 3
  (* shreg_extract = "no" *) logic [31:26] w_low_s3;
  (* shreg_extract = "no" *) logic [31:0] w_high_s3;
  (* shreg_extract = "no" *) logic [31:0] operand_reduced_low_s3;
  (* shreg_extract = "no" *) logic [31:0] operand_reduced_high_s3;
  (* shreg_extract = "no" *) logic [31:26] w_cross_low_s3;
  always_ff @(posedge clk_i) begin
    w_low_s3 <= w_low_s2[31:26];
    w_high_s3 <= w_high_s2;
    operand_reduced_low_s3 <= operand_reduced_low_s2[31:0];
    operand_reduced_high_s3 <= operand_reduced_high_s2[31:0];
    w_cross_low_s3 <= w_cross_low_s2[31:26];
  end
  logic w_cross_high_choice_s3;
  keyloom_copy #(.Width(1)) u_w_cross_high_choice_s3 (
      .clk_i, .data_i(wide_s2_i), .data_o(w_cross_high_choice_s3)
  );
  logic [19:0] w_cross_high_s3;
  assign w_cross_high_s3 = w_cross_high_choice_s3 ? w_high_s3[19:0] : 20'h0;
  logic x_cross_choice_s3;
  keyloom_copy #(.Width(1)) u_x_cross_choice_s3 (
      .clk_i, .data_i(wide_s2_i), .data_o(x_cross_choice_s3)
  );
  logic [31:0] x_cross_s3;
  assign x_cross_s3 = x_cross_choice_s3 ? operand_reduced_low_s3 : 32'h0;

  // Stage 4
  (* shreg_extract = "no" *) logic [31:26] w_low_s4;
  (* shreg_extract = "no" *) logic [31:0] w_high_s4;
  (* shreg_extract = "no" *) logic [31:17] operand_reduced_low_s4;
  (* shreg_extract = "no" *) logic [31:0] operand_reduced_high_s4;
  (* shreg_extract = "no" *) logic [19:0] w_cross_high_s4;
  (* shreg_extract = "no" *) logic [31:26] w_cross_low_s4;
  (* shreg_extract = "no" *) logic [31:0] x_cross_s4;
  always_ff @(posedge clk_i) begin
    w_low_s4 <= w_low_s3;
    w_high_s4 <= w_high_s3;
    operand_reduced_low_s4 <= operand_reduced_low_s3[31:17];
    operand_reduced_high_s4 <= operand_reduced_high_s3;
    w_cross_high_s4 <= w_cross_high_s3;
    w_cross_low_s4 <= w_cross_low_s3;
    x_cross_s4 <= x_cross_s3;
  end

  // Stage 5
  (* shreg_extract = "no" *) logic [31:0] w_high_s5;
  (* shreg_extract = "no" *) logic [31:0] operand_reduced_high_s5;
  (* shreg_extract = "no" *) logic [31:26] w_cross_low_s5;
  (* shreg_extract = "no" *) logic [31:26] x_cross_s5;
  always_ff @(posedge clk_i) begin
    w_high_s5 <= w_high_s4;
    operand_reduced_high_s5 <= operand_reduced_high_s4;
    w_cross_low_s5 <= w_cross_low_s4;
    x_cross_s5 <= x_cross_s4[31:26];
  end
  logic [47:0] by_low_0_s5;
  logic [47:0] by_low_0_cascade;
  keyloom_dsp u_by_low_0_s5_dsp (
      .clk_i, .a_i({1'b0, w_low_s2[25:0]}), .b_i({1'b0, operand_reduced_low_s2[16:0]}),
      .c_i(48'h0), .cascade_i(48'h0), .d_i('0), .negate_i('0), .resume_i('0), .mark_i('0),
      .p_o(by_low_0_s5), .cascade_o(by_low_0_cascade)
  );
  logic [47:0] by_high_0_s5;
  logic [47:0] by_high_0_cascade;
  keyloom_dsp u_by_high_0_s5_dsp (
      .clk_i, .a_i({1'b0, w_cross_low_s2[25:0]}), .b_i({1'b0, operand_reduced_high_s2[16:0]}),
      .c_i(48'h0), .cascade_i(48'h0), .d_i('0), .negate_i('0), .resume_i('0), .mark_i('0),
      .p_o(by_high_0_s5), .cascade_o(by_high_0_cascade)
  );

  // Stage 6
  (* shreg_extract = "no" *) logic [31:20] w_high_s6;
  (* shreg_extract = "no" *) logic [31:0] operand_reduced_high_s6;
  (* shreg_extract = "no" *) logic [31:26] x_cross_s6;
  (* shreg_extract = "no" *) logic [16:0] by_high_0_s6;
  always_ff @(posedge clk_i) begin
    w_high_s6 <= w_high_s5[31:20];
    operand_reduced_high_s6 <= operand_reduced_high_s5;
    x_cross_s6 <= x_cross_s5;
    by_high_0_s6 <= by_high_0_s5[16:0];
  end
  logic [47:0] by_low_1_s6;
  logic [47:0] unused_by_low_1_cascade;
  keyloom_dsp #(.DelayA(1), .Cascade(1), .ShiftCascade(1)) u_by_low_1_s6_dsp (
      .clk_i, .a_i({1'b0, w_low_s2[25:0]}), .b_i({3'h0, operand_reduced_low_s3[31:17]}),
      .c_i(48'h0), .cascade_i(by_low_0_cascade), .d_i('0), .negate_i('0), .resume_i('0),
      .mark_i('0), .p_o(by_low_1_s6), .cascade_o(unused_by_low_1_cascade)
  );
  logic [47:0] by_high_1_s6;
  logic [47:0] unused_by_high_1_cascade;
  keyloom_dsp #(.DelayA(1), .Cascade(1), .ShiftCascade(1)) u_by_high_1_s6_dsp (
      .clk_i, .a_i({1'b0, w_cross_low_s2[25:0]}), .b_i({3'h0, operand_reduced_high_s3[31:17]}),
      .c_i(48'h0), .cascade_i(by_high_0_cascade), .d_i('0), .negate_i('0), .resume_i('0),
      .mark_i('0), .p_o(by_high_1_s6), .cascade_o(unused_by_high_1_cascade)
  );

  // Stage 7
  (* shreg_extract = "no" *) logic [31:20] w_high_s7;
  (* shreg_extract = "no" *) logic [31:20] operand_reduced_high_s7;
  (* shreg_extract = "no" *) logic [8:0] by_low_1_s7;
  (* shreg_extract = "no" *) logic [16:0] by_high_0_s7;
  (* shreg_extract = "no" *) logic [2:0] by_high_1_s7;
  always_ff @(posedge clk_i) begin
    w_high_s7 <= w_high_s6;
    operand_reduced_high_s7 <= operand_reduced_high_s6[31:20];
    by_low_1_s7 <= by_low_1_s6[8:0];
    by_high_0_s7 <= by_high_0_s6;
    by_high_1_s7 <= by_high_1_s6[2:0];
  end
  logic [47:0] by_low_2_s7;
  logic [47:0] by_low_2_cascade;
  keyloom_dsp #(.DelayB(1)) u_by_low_2_s7_dsp (
      .clk_i, .a_i({1'b0, w_cross_high_s4, w_low_s4}), .b_i({1'b0, operand_reduced_low_s3[16:0]}),
      .c_i({16'h0, by_low_1_s6[40:9]}), .cascade_i(48'h0), .d_i('0), .negate_i('0), .resume_i('0),
      .mark_i('0), .p_o(by_low_2_s7), .cascade_o(by_low_2_cascade)
  );
  logic [47:0] by_high_2_s7;
  logic [47:0] unused_by_high_2_cascade;
  keyloom_dsp u_by_high_2_s7_dsp (
      .clk_i, .a_i({1'b0, x_cross_s4[25:0]}), .b_i({6'h0, w_high_s4[31:20]}),
      .c_i({10'h0, by_high_1_s6[40:3]}), .cascade_i(48'h0), .d_i('0), .negate_i('0),
      .resume_i('0), .mark_i('0), .p_o(by_high_2_s7), .cascade_o(unused_by_high_2_cascade)
  );

  // Stage 8
  (* shreg_extract = "no" *) logic [8:0] by_low_1_s8;
  (* shreg_extract = "no" *) logic [16:0] by_low_2_s8;
  (* shreg_extract = "no" *) logic [16:0] by_high_0_s8;
  (* shreg_extract = "no" *) logic [2:0] by_high_1_s8;
  (* shreg_extract = "no" *) logic [5:0] by_high_2_s8;
  always_ff @(posedge clk_i) begin
    by_low_1_s8 <= by_low_1_s7;
    by_low_2_s8 <= by_low_2_s7[16:0];
    by_high_0_s8 <= by_high_0_s7;
    by_high_1_s8 <= by_high_1_s7;
    by_high_2_s8 <= by_high_2_s7[5:0];
  end
  logic [47:0] by_low_3_s8;
  logic [47:0] unused_by_low_3_cascade;
  keyloom_dsp #(.DelayA(1), .DelayB(1), .Cascade(1), .ShiftCascade(1)) u_by_low_3_s8_dsp (
      .clk_i, .a_i({1'b0, w_cross_high_s4, w_low_s4}), .b_i({3'h0, operand_reduced_low_s4}),
      .c_i({28'h0, wide_s7_i, 19'h0}), .cascade_i(by_low_2_cascade), .d_i('0), .negate_i('0),
      .resume_i('0), .mark_i('0), .p_o(by_low_3_s8), .cascade_o(unused_by_low_3_cascade)
  );
  logic [47:0] by_high_3_s8;
  logic [47:0] by_high_3_cascade;
  keyloom_dsp u_by_high_3_s8_dsp (
      .clk_i, .a_i({1'b0, w_high_s5[19:0], w_cross_low_s5}),
      .b_i({1'b0, operand_reduced_high_s5[16:0]}), .c_i({15'h0, by_high_2_s7[38:6]}),
      .cascade_i(48'h0), .d_i('0), .negate_i('0), .resume_i('0), .mark_i('0), .p_o(by_high_3_s8),
      .cascade_o(by_high_3_cascade)
  );
  logic [1:0] low_leading_choice_0_s8;
  keyloom_copy #(.Width(2)) u_low_leading_choice_0_s8 (
      .clk_i, .data_i(shift_s7_i[3:2]), .data_o(low_leading_choice_0_s8)
  );
  logic [36:0] low_leading_mux_s8;
  assign low_leading_mux_s8 = low_leading_choice_0_s8[1]
      ? (low_leading_choice_0_s8[0] ? {3'h0, by_low_3_s8[20:0], by_low_2_s8[16:4]} : {by_low_3_s8[19:0], by_low_2_s8})
      : (low_leading_choice_0_s8[0] ? {by_low_3_s8[15:0], by_low_2_s8, by_low_1_s8[8:5]} : {by_low_3_s8[11:0], by_low_2_s8, by_low_1_s8[8:1]});
  logic [1:0] low_leading_choice_1_s8;
  keyloom_copy #(.Width(2)) u_low_leading_choice_1_s8 (
      .clk_i, .data_i(shift_s7_i[1:0]), .data_o(low_leading_choice_1_s8)
  );
  logic [33:0] low_leading_s8;
  assign low_leading_s8 = low_leading_choice_1_s8[1]
      ? (low_leading_choice_1_s8[0] ? low_leading_mux_s8[36:3] : low_leading_mux_s8[35:2])
      : (low_leading_choice_1_s8[0] ? low_leading_mux_s8[34:1] : low_leading_mux_s8[33:0]);

  // Stage 9
  (* shreg_extract = "no" *) logic [16:0] by_low_2_s9;
  (* shreg_extract = "no" *) logic [41:0] by_low_3_s9;
  (* shreg_extract = "no" *) logic [16:0] by_high_0_s9;
  (* shreg_extract = "no" *) logic [2:0] by_high_1_s9;
  (* shreg_extract = "no" *) logic [5:0] by_high_2_s9;
  (* shreg_extract = "no" *) logic [16:0] by_high_3_s9;
  (* shreg_extract = "no" *) logic [33:0] low_leading_s9;
  always_ff @(posedge clk_i) begin
    by_low_2_s9 <= by_low_2_s8;
    by_low_3_s9 <= by_low_3_s8[41:0];
    by_high_0_s9 <= by_high_0_s8;
    by_high_1_s9 <= by_high_1_s8;
    by_high_2_s9 <= by_high_2_s8;
    by_high_3_s9 <= by_high_3_s8[16:0];
    low_leading_s9 <= low_leading_s8;
  end
  logic [47:0] by_high_4_s9;
  logic [47:0] unused_by_high_4_cascade;
  keyloom_dsp #(.DelayA(1), .Cascade(1), .ShiftCascade(1)) u_by_high_4_s9_dsp (
      .clk_i, .a_i({1'b0, w_high_s5[19:0], w_cross_low_s5}),
      .b_i({3'h0, operand_reduced_high_s6[31:17]}), .c_i(48'h0), .cascade_i(by_high_3_cascade),
      .d_i('0), .negate_i('0), .resume_i('0), .mark_i('0), .p_o(by_high_4_s9),
      .cascade_o(unused_by_high_4_cascade)
  );
  logic [46:0] wide_product_0_s9;
  assign wide_product_0_s9 =
      {1'b0, by_low_3_s9[34:0], by_low_2_s9[16:6]} + {1'b0, by_high_4_s9[2:0], by_high_3_s9, by_high_2_s9, by_high_1_s9, by_high_0_s9};

  // Stage 10
  (* shreg_extract = "no" *) logic [6:0] by_low_2_s10;
  (* shreg_extract = "no" *) logic [41:35] by_low_3_s10;
  (* shreg_extract = "no" *) logic [46:0] wide_product_0_s10;
  always_ff @(posedge clk_i) begin
    by_low_2_s10 <= by_low_2_s9[6:0];
    by_low_3_s10 <= by_low_3_s9[41:35];
    wide_product_0_s10 <= wide_product_0_s9;
  end
  logic [47:0] by_high_5_s10;
  logic [47:0] unused_by_high_5_cascade;
  keyloom_dsp #(.DelayA(1)) u_by_high_5_s10_dsp (
      .clk_i, .a_i({1'b0, operand_reduced_high_s6[19:0], x_cross_s6}), .b_i({6'h0, w_high_s7}),
      .c_i({9'h0, by_high_4_s9[41:3]}), .cascade_i(48'h0), .d_i('0), .negate_i('0), .resume_i('0),
      .mark_i('0), .p_o(by_high_5_s10), .cascade_o(unused_by_high_5_cascade)
  );

  // Stage 11
  (* shreg_extract = "no" *) logic [6:0] by_low_2_s11;
  (* shreg_extract = "no" *) logic [41:35] by_low_3_s11;
  (* shreg_extract = "no" *) logic [25:0] by_high_5_s11;
  (* shreg_extract = "no" *) logic [46:0] wide_product_0_s11;
  always_ff @(posedge clk_i) begin
    by_low_2_s11 <= by_low_2_s10;
    by_low_3_s11 <= by_low_3_s10;
    by_high_5_s11 <= by_high_5_s10[25:0];
    wide_product_0_s11 <= wide_product_0_s10;
  end
  logic [47:0] by_high_6_s11;
  logic [47:0] unused_by_high_6_cascade;
  keyloom_dsp #(.DelayA(1), .DelayB(1)) u_by_high_6_s11_dsp (
      .clk_i, .a_i({15'h0, operand_reduced_high_s7}), .b_i({6'h0, w_high_s7}),
      .c_i({35'h0, by_high_5_s10[38:26]}), .cascade_i(48'h0), .d_i('0), .negate_i('0),
      .resume_i('0), .mark_i('0), .p_o(by_high_6_s11), .cascade_o(unused_by_high_6_cascade)
  );
  logic [46:0] wide_product_1_s11;
  assign wide_product_1_s11 =
      47'(({40'h0, by_low_3_s11, 1'b1} + {1'b0, by_high_6_s11[19:0], by_high_5_s11, wide_product_0_s11[46]}) >> 1);
  logic [47:0] low_quotient_tile_0_s11;
  logic [47:0] unused_low_quotient_tile_0_cascade;
  keyloom_dsp u_low_quotient_tile_0_s11_dsp (
      .clk_i, .a_i({1'b0, low_leading_s8[33:8]}), .b_i({1'b0, mu_s8_i}),
      .c_i({20'h0, modular_s10_i, 27'h0}), .cascade_i(48'h0), .d_i('0), .negate_i('0),
      .resume_i('0), .mark_i('0), .p_o(low_quotient_tile_0_s11),
      .cascade_o(unused_low_quotient_tile_0_cascade)
  );
  logic [1:0] high_leading_choice_0_s11;
  keyloom_copy #(.Width(2)) u_high_leading_choice_0_s11 (
      .clk_i, .data_i(shift_s10_i[3:2]), .data_o(high_leading_choice_0_s11)
  );
  logic [36:0] high_leading_mux_s11;
  assign high_leading_mux_s11 = high_leading_choice_0_s11[1]
      ? (high_leading_choice_0_s11[0] ? {3'h0, by_high_6_s11[23:0], by_high_5_s11[25:16]} : {by_high_6_s11[22:0], by_high_5_s11[25:12]})
      : (high_leading_choice_0_s11[0] ? {by_high_6_s11[18:0], by_high_5_s11[25:8]} : {by_high_6_s11[14:0], by_high_5_s11[25:4]});
  logic [1:0] high_leading_choice_1_s11;
  keyloom_copy #(.Width(2)) u_high_leading_choice_1_s11 (
      .clk_i, .data_i(shift_s10_i[1:0]), .data_o(high_leading_choice_1_s11)
  );
  logic [33:0] high_leading_s11;
  assign high_leading_s11 = high_leading_choice_1_s11[1]
      ? (high_leading_choice_1_s11[0] ? high_leading_mux_s11[36:3] : high_leading_mux_s11[35:2])
      : (high_leading_choice_1_s11[0] ? high_leading_mux_s11[34:1] : high_leading_mux_s11[33:0]);

  // Stage 12
  (* shreg_extract = "no" *) logic [6:0] by_low_2_s12;
  (* shreg_extract = "no" *) logic [45:0] wide_product_0_s12;
  (* shreg_extract = "no" *) logic [11:0] wide_product_1_s12;
  (* shreg_extract = "no" *) logic [33:0] high_leading_s12;
  always_ff @(posedge clk_i) begin
    by_low_2_s12 <= by_low_2_s11;
    wide_product_0_s12 <= wide_product_0_s11[45:0];
    wide_product_1_s12 <= wide_product_1_s11[11:0];
    high_leading_s12 <= high_leading_s11;
  end
  logic [47:0] low_quotient_tile_1_s12;
  logic [47:0] unused_low_quotient_tile_1_cascade;
  keyloom_dsp u_low_quotient_tile_1_s12_dsp (
      .clk_i, .a_i({10'h0, mu_s9_i}), .b_i({10'h0, low_leading_s9[7:0]}),
      .c_i({13'h0, low_quotient_tile_0_s11[43:9]}), .cascade_i(48'h0), .d_i('0), .negate_i('0),
      .resume_i('0), .mark_i('0), .p_o(low_quotient_tile_1_s12),
      .cascade_o(unused_low_quotient_tile_1_cascade)
  );

  // Stage 13
  (* shreg_extract = "no" *) logic [6:0] by_low_2_s13;
  (* shreg_extract = "no" *) logic [45:41] wide_product_0_s13;
  (* shreg_extract = "no" *) logic [11:0] wide_product_1_s13;
  always_ff @(posedge clk_i) begin
    by_low_2_s13 <= by_low_2_s12;
    wide_product_0_s13 <= wide_product_0_s12[45:41];
    wide_product_1_s13 <= wide_product_1_s12;
  end
  // = the top bits of x times mu: x / q, to within 1
  logic [47:0] low_quotient_s13;
  logic [47:0] unused_low_quotient_cascade;
  keyloom_dsp #(.DelayA(1)) u_low_quotient_s13_dsp (
      .clk_i, .a_i({1'b0, low_leading_s9[33:8]}), .b_i({1'b0, mu_s10_i}),
      .c_i({21'h0, low_quotient_tile_1_s12[34:8]}), .cascade_i(48'h0), .d_i('0), .negate_i('0),
      .resume_i('0), .mark_i('0), .p_o(low_quotient_s13), .cascade_o(unused_low_quotient_cascade)
  );

  // Stage 14
  (* shreg_extract = "no" *) logic [6:0] by_low_2_s14;
  (* shreg_extract = "no" *) logic [26:10] low_quotient_s14;
  always_ff @(posedge clk_i) begin
    by_low_2_s14 <= by_low_2_s13;
    low_quotient_s14 <= low_quotient_s13[26:10];
  end
  logic [16:0] by_low_0_s14;
  keyloom_long_delay #(.Width(17), .Cycles(9)) u_by_low_0_s14_delay (
      .clk_i, .data_i(by_low_0_s5[16:0]), .data_o(by_low_0_s14)
  );
  logic [8:0] by_low_1_s14;
  keyloom_long_delay #(.Width(9), .Cycles(6)) u_by_low_1_s14_delay (
      .clk_i, .data_i(by_low_1_s8), .data_o(by_low_1_s14)
  );
  // = the low bits, plus delta times those above
  logic [47:0] first_fold_0_s14;
  logic [47:0] first_fold_0_cascade;
  keyloom_dsp #(.DelayC(1)) u_first_fold_0_s14_dsp (
      .clk_i, .a_i({1'b0, minus_q_s11_i}), .b_i({1'b0, wide_product_1_s11[28:12]}),
      .c_i({3'h0, wide_product_0_s12[40:0], by_low_2_s12[5:2]}), .cascade_i(48'h0), .d_i('0),
      .negate_i('0), .resume_i('0), .mark_i('0), .p_o(first_fold_0_s14),
      .cascade_o(first_fold_0_cascade)
  );
  logic low_dividend_choice_s14;
  keyloom_copy #(.Width(1)) u_low_dividend_choice_s14 (
      .clk_i, .data_i(modular_s13_i), .data_o(low_dividend_choice_s14)
  );
  logic [32:0] low_dividend_s14;
  assign low_dividend_s14 =
      low_dividend_choice_s14 ? {by_low_2_s14, by_low_1_s14, by_low_0_s14} : 33'h0;
  logic [47:0] high_quotient_tile_0_s14;
  logic [47:0] unused_high_quotient_tile_0_cascade;
  keyloom_dsp u_high_quotient_tile_0_s14_dsp (
      .clk_i, .a_i({1'b0, high_leading_s11[33:8]}), .b_i({1'b0, mu_s11_i}),
      .c_i({20'h0, modular_s13_i, 27'h0}), .cascade_i(48'h0), .d_i('0), .negate_i('0),
      .resume_i('0), .mark_i('0), .p_o(high_quotient_tile_0_s14),
      .cascade_o(unused_high_quotient_tile_0_cascade)
  );

  // Stage 15
  (* shreg_extract = "no" *) logic [16:0] by_low_0_s15;
  (* shreg_extract = "no" *) logic [8:0] by_low_1_s15;
  (* shreg_extract = "no" *) logic [1:0] by_low_2_s15;
  (* shreg_extract = "no" *) logic [16:0] first_fold_0_s15;
  (* shreg_extract = "no" *) logic [32:0] low_dividend_s15;
  always_ff @(posedge clk_i) begin
    by_low_0_s15 <= by_low_0_s14;
    by_low_1_s15 <= by_low_1_s14;
    by_low_2_s15 <= by_low_2_s14[1:0];
    first_fold_0_s15 <= first_fold_0_s14[16:0];
    low_dividend_s15 <= low_dividend_s14;
  end
  logic [47:0] first_fold_1_s15;
  logic [47:0] unused_first_fold_1_cascade;
  keyloom_dsp #(.DelayB(1), .DelayC(1), .Cascade(1), .ShiftCascade(1)) u_first_fold_1_s15_dsp (
      .clk_i, .a_i({1'b0, minus_q_s12_i}), .b_i({1'b0, wide_product_1_s11[45:29]}),
      .c_i({3'h0, wide_product_1_s13, wide_product_0_s13, 28'h0}),
      .cascade_i(first_fold_0_cascade), .d_i('0), .negate_i('0), .resume_i('0), .mark_i('0),
      .p_o(first_fold_1_s15), .cascade_o(unused_first_fold_1_cascade)
  );
  logic [47:0] high_quotient_tile_1_s15;
  logic [47:0] unused_high_quotient_tile_1_cascade;
  keyloom_dsp u_high_quotient_tile_1_s15_dsp (
      .clk_i, .a_i({10'h0, mu_s12_i}), .b_i({10'h0, high_leading_s12[7:0]}),
      .c_i({13'h0, high_quotient_tile_0_s14[43:9]}), .cascade_i(48'h0), .d_i('0), .negate_i('0),
      .resume_i('0), .mark_i('0), .p_o(high_quotient_tile_1_s15),
      .cascade_o(unused_high_quotient_tile_1_cascade)
  );

  // Stage 16
  (* shreg_extract = "no" *) logic [16:0] by_low_0_s16;
  (* shreg_extract = "no" *) logic [8:0] by_low_1_s16;
  (* shreg_extract = "no" *) logic [1:0] by_low_2_s16;
  (* shreg_extract = "no" *) logic [16:0] first_fold_0_s16;
  (* shreg_extract = "no" *) logic [16:0] first_fold_1_s16;
  always_ff @(posedge clk_i) begin
    by_low_0_s16 <= by_low_0_s15;
    by_low_1_s16 <= by_low_1_s15;
    by_low_2_s16 <= by_low_2_s15;
    first_fold_0_s16 <= first_fold_0_s15;
    first_fold_1_s16 <= first_fold_1_s15[16:0];
  end
  // = x - quotient q, in [-q, q)
  logic [47:0] low_remainder_0_s16;
  logic [47:0] low_remainder_0_cascade;
  keyloom_dsp u_low_remainder_0_s16_dsp (
      .clk_i, .a_i({10'h0, low_quotient_s13[26:10]}), .b_i({1'b0, minus_q_s13_i}),
      .c_i({15'h0, low_dividend_s15}), .cascade_i(48'h0), .d_i('0), .negate_i('0), .resume_i('0),
      .mark_i('0), .p_o(low_remainder_0_s16), .cascade_o(low_remainder_0_cascade)
  );
  // = the top bits of x times mu: x / q, to within 1
  logic [47:0] high_quotient_s16;
  logic [47:0] unused_high_quotient_cascade;
  keyloom_dsp #(.DelayA(1)) u_high_quotient_s16_dsp (
      .clk_i, .a_i({1'b0, high_leading_s12[33:8]}), .b_i({1'b0, mu_s13_i}),
      .c_i({21'h0, high_quotient_tile_1_s15[34:8]}), .cascade_i(48'h0), .d_i('0), .negate_i('0),
      .resume_i('0), .mark_i('0), .p_o(high_quotient_s16),
      .cascade_o(unused_high_quotient_cascade)
  );

  // Stage 17
  (* shreg_extract = "no" *) logic [16:0] first_fold_1_s17;
  (* shreg_extract = "no" *) logic [16:0] low_remainder_0_s17;
  (* shreg_extract = "no" *) logic [26:10] high_quotient_s17;
  always_ff @(posedge clk_i) begin
    first_fold_1_s17 <= first_fold_1_s16;
    low_remainder_0_s17 <= low_remainder_0_s16[16:0];
    high_quotient_s17 <= high_quotient_s16[26:10];
  end
  logic [16:6] by_high_3_s17;
  keyloom_long_delay #(.Width(11), .Cycles(8)) u_by_high_3_s17_delay (
      .clk_i, .data_i(by_high_3_s9[16:6]), .data_o(by_high_3_s17)
  );
  logic [2:0] by_high_4_s17;
  keyloom_long_delay #(.Width(3), .Cycles(8)) u_by_high_4_s17_delay (
      .clk_i, .data_i(by_high_4_s9[2:0]), .data_o(by_high_4_s17)
  );
  logic [18:0] by_high_5_s17;
  keyloom_long_delay #(.Width(19), .Cycles(6)) u_by_high_5_s17_delay (
      .clk_i, .data_i(by_high_5_s11[18:0]), .data_o(by_high_5_s17)
  );
  logic [47:0] low_remainder_tile_s17;
  logic [47:0] low_remainder_tile_cascade;
  keyloom_dsp #(.DelayB(1), .Cascade(1), .ShiftCascade(1)) u_low_remainder_tile_s17_dsp (
      .clk_i, .a_i({10'h0, minus_q_s14_i}), .b_i({3'h0, low_quotient_s13[41:27]}), .c_i(48'h0),
      .cascade_i(low_remainder_0_cascade), .d_i('0), .negate_i('0), .resume_i('0), .mark_i('0),
      .p_o(low_remainder_tile_s17), .cascade_o(low_remainder_tile_cascade)
  );
  logic high_dividend_choice_s17;
  keyloom_copy #(.Width(1)) u_high_dividend_choice_s17 (
      .clk_i, .data_i(modular_s16_i), .data_o(high_dividend_choice_s17)
  );
  logic [32:0] high_dividend_s17;
  assign high_dividend_s17 =
      high_dividend_choice_s17 ? {by_high_5_s17, by_high_4_s17, by_high_3_s17} : 33'h0;

  // Stage 18
  (* shreg_extract = "no" *) logic [16:0] low_remainder_0_s18;
  (* shreg_extract = "no" *) logic [32:0] high_dividend_s18;
  always_ff @(posedge clk_i) begin
    low_remainder_0_s18 <= low_remainder_0_s17;
    high_dividend_s18 <= high_dividend_s17;
  end
  // = the same again, which leaves less than 2t
  logic [47:0] second_fold_0_s18;
  logic [47:0] second_fold_0_cascade;
  keyloom_dsp #(.DelayC(1)) u_second_fold_0_s18_dsp (
      .clk_i, .a_i({1'b0, minus_q_s15_i[25:0]}), .b_i({1'b0, first_fold_1_s15[33:17]}),
      .c_i({3'h0, first_fold_0_s16, by_low_2_s16, by_low_1_s16, by_low_0_s16}), .cascade_i(48'h0),
      .d_i('0), .negate_i('0), .resume_i('0), .mark_i('0), .p_o(second_fold_0_s18),
      .cascade_o(second_fold_0_cascade)
  );
  logic [47:0] low_remainder_1_s18;
  logic [47:0] unused_low_remainder_1_cascade;
  keyloom_dsp #(.DelayA(1), .Cascade(1)) u_low_remainder_1_s18_dsp (
      .clk_i, .a_i({10'h0, low_quotient_s14}), .b_i({2'h0, minus_q_s15_i[32:17]}), .c_i(48'h0),
      .cascade_i(low_remainder_tile_cascade), .d_i('0), .negate_i('0), .resume_i('0), .mark_i('0),
      .p_o(low_remainder_1_s18), .cascade_o(unused_low_remainder_1_cascade)
  );

  // Stage 19
  (* shreg_extract = "no" *) logic [16:0] second_fold_0_s19;
  (* shreg_extract = "no" *) logic [16:0] low_remainder_0_s19;
  (* shreg_extract = "no" *) logic [15:0] low_remainder_1_s19;
  always_ff @(posedge clk_i) begin
    second_fold_0_s19 <= second_fold_0_s18[16:0];
    low_remainder_0_s19 <= low_remainder_0_s18;
    low_remainder_1_s19 <= low_remainder_1_s18[15:0];
  end
  logic [63:0] u_s19;
  keyloom_long_delay #(.Width(64), .Cycles(18)) u_u_s19_delay (
      .clk_i, .data_i(u_s1), .data_o(u_s19)
  );
  logic [47:0] second_fold_1_s19;
  logic [47:0] unused_second_fold_1_cascade;
  keyloom_dsp #(.DelayB(1), .DelayC(1), .Cascade(1), .ShiftCascade(1)) u_second_fold_1_s19_dsp (
      .clk_i, .a_i({1'b0, minus_q_s16_i}), .b_i({6'h0, first_fold_1_s15[45:34]}),
      .c_i({3'h0, first_fold_1_s17, 28'h0}), .cascade_i(second_fold_0_cascade), .d_i('0),
      .negate_i('0), .resume_i('0), .mark_i('0), .p_o(second_fold_1_s19),
      .cascade_o(unused_second_fold_1_cascade)
  );
  logic fold_sign_s19;
  assign fold_sign_s19 = ~second_fold_1_s19[45];
  // = x - quotient q, in [-q, q)
  logic [47:0] high_remainder_0_s19;
  logic [47:0] high_remainder_0_cascade;
  keyloom_dsp u_high_remainder_0_s19_dsp (
      .clk_i, .a_i({10'h0, high_quotient_s16[26:10]}), .b_i({1'b0, minus_q_s16_i[16:0]}),
      .c_i({15'h0, high_dividend_s18}), .cascade_i(48'h0), .d_i('0), .negate_i('0), .resume_i('0),
      .mark_i('0), .p_o(high_remainder_0_s19), .cascade_o(high_remainder_0_cascade)
  );
  logic [32:0] sum_lowered_low_s19;
  assign sum_lowered_low_s19 = {1'b0, u_s19[31:0]} + {1'b0, minus_low_s19_i};

  // Stage 20
  (* shreg_extract = "no" *) logic [63:0] u_s20;
  (* shreg_extract = "no" *) logic [16:0] second_fold_0_s20;
  (* shreg_extract = "no" *) logic [44:0] second_fold_1_s20;
  (* shreg_extract = "no" *) logic fold_sign_s20;
  (* shreg_extract = "no" *) logic [16:0] low_remainder_0_s20;
  (* shreg_extract = "no" *) logic [15:0] low_remainder_1_s20;
  (* shreg_extract = "no" *) logic [16:0] high_remainder_0_s20;
  (* shreg_extract = "no" *) logic [32:0] sum_lowered_low_s20;
  always_ff @(posedge clk_i) begin
    u_s20 <= u_s19;
    second_fold_0_s20 <= second_fold_0_s19;
    second_fold_1_s20 <= second_fold_1_s19[44:0];
    fold_sign_s20 <= fold_sign_s19;
    low_remainder_0_s20 <= low_remainder_0_s19;
    low_remainder_1_s20 <= low_remainder_1_s19;
    high_remainder_0_s20 <= high_remainder_0_s19[16:0];
    sum_lowered_low_s20 <= sum_lowered_low_s19;
  end
  logic [47:0] high_remainder_tile_s20;
  logic [47:0] high_remainder_tile_cascade;
  keyloom_dsp #(.DelayB(1), .Cascade(1), .ShiftCascade(1)) u_high_remainder_tile_s20_dsp (
      .clk_i, .a_i({10'h0, minus_q_s17_i}), .b_i({3'h0, high_quotient_s16[41:27]}), .c_i(48'h0),
      .cascade_i(high_remainder_0_cascade), .d_i('0), .negate_i('0), .resume_i('0), .mark_i('0),
      .p_o(high_remainder_tile_s20), .cascade_o(high_remainder_tile_cascade)
  );
  logic product_negative_0_s20;
  assign product_negative_0_s20 = wide_s20_i ? fold_sign_s20 : low_remainder_1_s20[15];
  logic sum_lowered_carry_s20;
  assign sum_lowered_carry_s20 = sum_lowered_low_s20[32] & wide_s20_i;

  // Stage 21
  (* shreg_extract = "no" *) logic [63:0] u_s21;
  (* shreg_extract = "no" *) logic [16:0] second_fold_0_s21;
  (* shreg_extract = "no" *) logic [44:0] second_fold_1_s21;
  (* shreg_extract = "no" *) logic fold_sign_s21;
  (* shreg_extract = "no" *) logic [16:0] low_remainder_0_s21;
  (* shreg_extract = "no" *) logic [14:0] low_remainder_1_s21;
  (* shreg_extract = "no" *) logic [16:0] high_remainder_0_s21;
  (* shreg_extract = "no" *) logic product_negative_0_s21;
  (* shreg_extract = "no" *) logic [31:0] sum_lowered_low_s21;
  (* shreg_extract = "no" *) logic sum_lowered_carry_s21;
  always_ff @(posedge clk_i) begin
    u_s21 <= u_s20;
    second_fold_0_s21 <= second_fold_0_s20;
    second_fold_1_s21 <= second_fold_1_s20;
    fold_sign_s21 <= fold_sign_s20;
    low_remainder_0_s21 <= low_remainder_0_s20;
    low_remainder_1_s21 <= low_remainder_1_s20[14:0];
    high_remainder_0_s21 <= high_remainder_0_s20;
    product_negative_0_s21 <= product_negative_0_s20;
    sum_lowered_low_s21 <= sum_lowered_low_s20[31:0];
    sum_lowered_carry_s21 <= sum_lowered_carry_s20;
  end
  logic inverse_s21;
  keyloom_long_delay #(.Width(1), .Cycles(20)) u_inverse_s21_delay (
      .clk_i, .data_i(inverse_s1), .data_o(inverse_s21)
  );
  logic [31:0] difference_term_0_s21;
  assign difference_term_0_s21 = inverse_s21 ? 32'h0 : u_s21[31:0];
  logic [31:0] difference_term_1_s21;
  assign difference_term_1_s21 = inverse_s21 ? 32'h0 : u_s21[63:32];
  logic [47:0] high_remainder_1_s21;
  logic [47:0] unused_high_remainder_1_cascade;
  keyloom_dsp #(.DelayA(1), .Cascade(1)) u_high_remainder_1_s21_dsp (
      .clk_i, .a_i({10'h0, high_quotient_s17}), .b_i({2'h0, minus_q_s18_i}), .c_i(48'h0),
      .cascade_i(high_remainder_tile_cascade), .d_i('0), .negate_i('0), .resume_i('0),
      .mark_i('0), .p_o(high_remainder_1_s21), .cascade_o(unused_high_remainder_1_cascade)
  );
  logic remainder_choice_s21;
  keyloom_copy #(.Width(1)) u_remainder_choice_s21 (
      .clk_i, .data_i(wide_s20_i), .data_o(remainder_choice_s21)
  );
  logic [63:0] remainder_s21;
  assign remainder_s21 =
      remainder_choice_s21 ? {{2{fold_sign_s21}}, second_fold_1_s21, second_fold_0_s21} : {high_remainder_1_s21[14:0], high_remainder_0_s21, low_remainder_1_s21, low_remainder_0_s21};
  logic product_negative_1_s21;
  assign product_negative_1_s21 = wide_s21_i ? fold_sign_s21 : high_remainder_1_s21[15];
  // = -q if the value is negative, and else 0
  logic [31:0] product_correction_0_s21;
  assign product_correction_0_s21 = product_negative_0_s21 ? minus_low_s21_i : 32'h0;
  logic [31:0] product_correction_1_s21;
  assign product_correction_1_s21 = product_negative_1_s21 ? minus_high_s21_i : 32'h0;
  logic [32:0] product_reduced_low_s21;
  assign product_reduced_low_s21 = {1'b0, remainder_s21[31:0]} - {1'b0, product_correction_0_s21};
  logic product_reduced_carry_s21;
  assign product_reduced_carry_s21 = product_reduced_low_s21[32] & wide_s21_i;
  logic [32:0] product_reduced_high_s21;
  assign product_reduced_high_s21 =
      33'(({1'b0, remainder_s21[63:32], 1'b0} - {1'b0, product_correction_1_s21, product_reduced_carry_s21}) >> 1);
  logic [32:0] sum_lowered_high_s21;
  assign sum_lowered_high_s21 =
      33'(({1'b0, u_s21[63:32], 1'b1} + {1'b0, minus_high_s21_i, sum_lowered_carry_s21}) >> 1);

  // Stage 22
  (* shreg_extract = "no" *) logic inverse_s22;
  (* shreg_extract = "no" *) logic [31:0] difference_term_0_s22;
  (* shreg_extract = "no" *) logic [31:0] difference_term_1_s22;
  (* shreg_extract = "no" *) logic [31:0] product_reduced_low_s22;
  (* shreg_extract = "no" *) logic [31:0] product_reduced_high_s22;
  (* shreg_extract = "no" *) logic [31:0] sum_lowered_low_s22;
  (* shreg_extract = "no" *) logic [31:0] sum_lowered_high_s22;
  always_ff @(posedge clk_i) begin
    inverse_s22 <= inverse_s21;
    difference_term_0_s22 <= difference_term_0_s21;
    difference_term_1_s22 <= difference_term_1_s21;
    product_reduced_low_s22 <= product_reduced_low_s21[31:0];
    product_reduced_high_s22 <= product_reduced_high_s21[31:0];
    sum_lowered_low_s22 <= sum_lowered_low_s21;
    sum_lowered_high_s22 <= sum_lowered_high_s21[31:0];
  end
  logic [63:32] b_s22;
  keyloom_long_delay #(.Width(32), .Cycles(21)) u_b_s22_delay (
      .clk_i, .data_i(b_s1), .data_o(b_s22)
  );
  logic [31:0] in_second_low_s22;
  keyloom_long_delay #(.Width(32), .Cycles(22)) u_in_second_low_s22_delay (
      .clk_i, .data_i(in_second_low_s0), .data_o(in_second_low_s22)
  );
  logic [31:0] sum_term_0_s22;
  assign sum_term_0_s22 = inverse_s22 ? in_second_low_s22 : product_reduced_low_s22;
  logic [31:0] sum_term_1_s22;
  assign sum_term_1_s22 = inverse_s22 ? b_s22 : product_reduced_high_s22;
  logic [32:0] sum_raw_low_s22;
  assign sum_raw_low_s22 =
      33'(({1'b0, sum_lowered_low_s22, 1'b0} - ~{1'b0, sum_term_0_s22, 1'b0}) >> 1);
  logic sum_raw_carry_s22;
  assign sum_raw_carry_s22 = sum_raw_low_s22[32] & wide_s22_i;
  logic [32:0] sum_raw_high_s22;
  assign sum_raw_high_s22 =
      33'(({1'b0, sum_lowered_high_s22, 1'b0} - ~{1'b0, sum_term_1_s22, sum_raw_carry_s22}) >> 1);
  logic sum_negative_mux_s22;
  assign sum_negative_mux_s22 = wide_s22_i ? sum_raw_high_s22[32] : sum_raw_low_s22[32];
  logic sum_negative_1_s22;
  assign sum_negative_1_s22 = ~sum_raw_high_s22[32];
  logic [32:0] difference_raw_low_s22;
  assign difference_raw_low_s22 = {1'b0, difference_term_0_s22} - {1'b0, product_reduced_low_s22};
  logic difference_raw_carry_s22;
  assign difference_raw_carry_s22 = difference_raw_low_s22[32] & wide_s22_i;
  logic [32:0] difference_raw_high_s22;
  assign difference_raw_high_s22 =
      33'(({1'b0, difference_term_1_s22, 1'b0} - {1'b0, product_reduced_high_s22, difference_raw_carry_s22}) >> 1);
  logic difference_negative_s22;
  assign difference_negative_s22 =
      wide_s22_i ? difference_raw_high_s22[32] : difference_raw_low_s22[32];

  // Stage 23
  (* shreg_extract = "no" *) logic [31:0] sum_raw_low_s23;
  (* shreg_extract = "no" *) logic [31:0] sum_raw_high_s23;
  (* shreg_extract = "no" *) logic sum_negative_mux_s23;
  (* shreg_extract = "no" *) logic sum_negative_1_s23;
  (* shreg_extract = "no" *) logic [31:0] difference_raw_low_s23;
  (* shreg_extract = "no" *) logic [32:0] difference_raw_high_s23;
  (* shreg_extract = "no" *) logic difference_negative_s23;
  always_ff @(posedge clk_i) begin
    sum_raw_low_s23 <= sum_raw_low_s22[31:0];
    sum_raw_high_s23 <= sum_raw_high_s22[31:0];
    sum_negative_mux_s23 <= sum_negative_mux_s22;
    sum_negative_1_s23 <= sum_negative_1_s22;
    difference_raw_low_s23 <= difference_raw_low_s22[31:0];
    difference_raw_high_s23 <= difference_raw_high_s22;
    difference_negative_s23 <= difference_negative_s22;
  end
  logic sum_negative_0_s23;
  assign sum_negative_0_s23 = ~sum_negative_mux_s23;
  // = -q if the value is negative, and else 0
  logic [31:0] sum_correction_0_s23;
  assign sum_correction_0_s23 = sum_negative_0_s23 ? minus_low_s23_i : 32'h0;
  logic [31:0] sum_correction_1_s23;
  assign sum_correction_1_s23 = sum_negative_1_s23 ? minus_high_s23_i : 32'h0;
  // = u + v w, or u + v in the inverse, modulo q
  logic [32:0] sum_reduced_low_s23;
  assign sum_reduced_low_s23 = {1'b0, sum_raw_low_s23} - {1'b0, sum_correction_0_s23};
  logic sum_reduced_carry_s23;
  assign sum_reduced_carry_s23 = sum_reduced_low_s23[32] & wide_s23_i;
  logic [32:0] sum_reduced_high_s23;
  assign sum_reduced_high_s23 =
      33'(({1'b0, sum_raw_high_s23, 1'b0} - {1'b0, sum_correction_1_s23, sum_reduced_carry_s23}) >> 1);
  // = -q if the value is negative, and else 0
  logic [31:0] difference_correction_0_s23;
  assign difference_correction_0_s23 = difference_negative_s23 ? minus_low_s23_i : 32'h0;
  logic [31:0] difference_correction_1_s23;
  assign difference_correction_1_s23 = difference_raw_high_s23[32] ? minus_high_s23_i : 32'h0;
  // = u - v w, or (u - v) w in the inverse, modulo q
  logic [32:0] difference_reduced_low_s23;
  assign difference_reduced_low_s23 =
      {1'b0, difference_raw_low_s23} - {1'b0, difference_correction_0_s23};
  logic difference_reduced_carry_s23;
  assign difference_reduced_carry_s23 = difference_reduced_low_s23[32] & wide_s23_i;
  logic [32:0] difference_reduced_high_s23;
  assign difference_reduced_high_s23 =
      33'(({1'b0, difference_raw_high_s23[31:0], 1'b0} - {1'b0, difference_correction_1_s23, difference_reduced_carry_s23}) >> 1);

  // Stage 24
  (* shreg_extract = "no" *) logic [31:0] sum_reduced_low_s24;
  (* shreg_extract = "no" *) logic [31:0] sum_reduced_high_s24;
  (* shreg_extract = "no" *) logic [31:0] difference_reduced_low_s24;
  (* shreg_extract = "no" *) logic [31:0] difference_reduced_high_s24;
  always_ff @(posedge clk_i) begin
    sum_reduced_low_s24 <= sum_reduced_low_s23[31:0];
    sum_reduced_high_s24 <= sum_reduced_high_s23[31:0];
    difference_reduced_low_s24 <= difference_reduced_low_s23[31:0];
    difference_reduced_high_s24 <= difference_reduced_high_s23[31:0];
  end
  logic out_first_high_choice_s24;
  keyloom_copy #(.Width(1)) u_out_first_high_choice_s24 (
      .clk_i, .data_i(swap_out_s23_i), .data_o(out_first_high_choice_s24)
  );
  logic [31:0] out_first_high_s24;
  assign out_first_high_s24 =
      out_first_high_choice_s24 ? difference_reduced_low_s24 : sum_reduced_high_s24;
  logic out_second_low_choice_s24;
  keyloom_copy #(.Width(1)) u_out_second_low_choice_s24 (
      .clk_i, .data_i(swap_out_s23_i), .data_o(out_second_low_choice_s24)
  );
  logic [31:0] out_second_low_s24;
  assign out_second_low_s24 =
      out_second_low_choice_s24 ? sum_reduced_high_s24 : difference_reduced_low_s24;

  // Stage 25
  (* shreg_extract = "no" *) logic [31:0] sum_reduced_low_s25;
  (* shreg_extract = "no" *) logic [31:0] difference_reduced_high_s25;
  (* shreg_extract = "no" *) logic [31:0] out_first_high_s25;
  (* shreg_extract = "no" *) logic [31:0] out_second_low_s25;
  always_ff @(posedge clk_i) begin
    sum_reduced_low_s25 <= sum_reduced_low_s24;
    difference_reduced_high_s25 <= difference_reduced_high_s24;
    out_first_high_s25 <= out_first_high_s24;
    out_second_low_s25 <= out_second_low_s24;
  end

  assign y0_o = {out_first_high_s25, sum_reduced_low_s25};
  assign y1_o = {difference_reduced_high_s25, out_second_low_s25};

  logic unused_bits;
  assign unused_bits = ^{
      operand_reduced_high_s2[32], by_low_0_s5[47:17], by_high_0_s5[47:17], by_low_1_s6[47:41],
      by_high_1_s6[47:41], by_low_2_s7[47:17], by_high_2_s7[47:39], by_low_3_s8[47:42],
      by_high_3_s8[47:17], by_high_4_s9[47:42], by_high_5_s10[47:39], by_high_6_s11[47:24],
      wide_product_1_s11[46], low_quotient_tile_0_s11[8:0], low_quotient_tile_0_s11[47:44],
      low_quotient_tile_1_s12[7:0], low_quotient_tile_1_s12[47:35], low_quotient_s13[9:0],
      low_quotient_s13[47:42], first_fold_0_s14[47:17], high_quotient_tile_0_s14[8:0],
      high_quotient_tile_0_s14[47:44], first_fold_1_s15[47:46], high_quotient_tile_1_s15[7:0],
      high_quotient_tile_1_s15[47:35], low_remainder_0_s16[47:17], high_quotient_s16[9:0],
      high_quotient_s16[47:42], low_remainder_tile_s17, second_fold_0_s18[47:17],
      low_remainder_1_s18[47:16], second_fold_1_s19[47:46], high_remainder_0_s19[47:17],
      high_remainder_tile_s20, high_remainder_1_s21[47:16], product_reduced_high_s21[32],
      sum_lowered_high_s21[32], sum_reduced_high_s23[32], difference_reduced_high_s23[32]
  };

endmodule
