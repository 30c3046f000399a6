// Shows that whatever the decoder accepts is a pass such as the compute engine assumes. Different passes
// can't come back to back here, so the engine also has a proof of its own.

module decoded_passes
  import keyloom_pkg::*;
  import keyloom_isa_pkg::*;
(
    input logic clk_i,
    input logic rst_i,

    input logic [InstructionBits-1:0] instruction_i,
    input logic                       replace_i,
    input logic                       offer_i,
    input logic                       clear_i,
    input logic                       commit_i
);

  logic [InstructionBits-1:0] instruction_q;
  logic [1:0] steady_q;
  logic legal, is_pass;
  opcode_e opcode;
  compute_op_t op;

  // As in the dispatcher, an instruction stands for two cycles before its operation is used.
  always_ff @(posedge clk_i) begin
    if (replace_i) instruction_q <= instruction_i;
    steady_q <= rst_i || replace_i ? '0 : {steady_q[0], 1'b1};
  end

  assign opcode  = opcode_e'(instruction_q[WaitsAt-1:0]);
  assign is_pass = 1'(engine_of(opcode) >> EngineCompute);

  keyloom_decoder u_decoder (
      .clk_i,
      .clear_i,
      .opcode_i(opcode),
      .operands_i(instruction_q[InstructionBits-1:OperandsAt]),
      .commit_i,
      .legal_o(legal),
      .compute_o(op)
  );

  keyloom_compute_engine u_compute (
      .clk_i, .rst_i, .ready_i(offer_i && steady_q[1] && is_pass && legal), .op_i(op)
  );

endmodule
