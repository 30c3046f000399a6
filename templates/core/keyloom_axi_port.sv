// One AXI master and its queues. Space is reserved before a burst is requested, so the port always
// accepts read data and responses. Only the port with Fetches set reads the program.

module keyloom_axi_port
  import keyloom_pkg::*;
#(
    parameter bit Fetches = 1'b0
) (
    input logic clk_i,
    input logic rst_i,

    input logic         [63:0] arena_i,
    input logic         [63:0] program_i,
    input hbm_command_t        command_i,
    output hbm_reply_t         reply_o,

    output logic [PortLanes-1:0][31:0] load_o,
    input  logic [PortLanes-1:0][15:0] store_i,

    output logic        ar_valid_o,
    input  logic        ar_ready_i,
    output logic [63:0] ar_addr_o,
    output logic [ 7:0] ar_len_o,

    input logic                r_valid_i,
    input logic [PortBits-1:0] r_data_i,
    input logic                r_last_i,
    input logic [         1:0] r_resp_i,

    output logic        aw_valid_o,
    input  logic        aw_ready_i,
    output logic [63:0] aw_addr_o,
    output logic [ 7:0] aw_len_o,

    output logic                w_valid_o,
    input  logic                w_ready_i,
    output logic [PortBits-1:0] w_data_o,
    output logic                w_last_o,

    input logic       b_valid_i,
    input logic [1:0] b_resp_i
);

  localparam int Reads = LoadBursts + FetchBursts;

  hbm_command_t command_q;
  hbm_request_t read;
  logic [PortBits-1:0] r_data_q;
  logic r_valid_q, r_last_q, b_valid_q, error_q, r_is_fetch, unused_loaded;

  keyloom_copy #(.Width($bits(command_q))) u_command (.clk_i, .data_i(command_i), .data_o(command_q));

  always_ff @(posedge clk_i) begin
    r_valid_q <= r_valid_i;
    r_data_q  <= r_data_i;
    r_last_q  <= r_last_i;
    b_valid_q <= b_valid_i;
    error_q   <= r_valid_i && r_resp_i != '0 || b_valid_i && b_resp_i != '0;
  end

  assign reply_o = '{
          burst_loaded: r_valid_q && r_last_q && !r_is_fetch,
          burst_stored: b_valid_q,
          error: error_q,
          fetch_valid: r_valid_q && r_is_fetch,
          fetch_beat: r_data_q
      };

  // Reading.

  always_comb begin
    read = command_q.read;
    if (!Fetches && command_q.read_is_fetch) read.valid = 1'b0;
  end

  keyloom_axi_address #(
      .Depth(Reads)
  ) u_read_address (
      .clk_i,
      .rst_i,
      .request_i(read),
      .is_fetch_i(Fetches && command_q.read_is_fetch),
      .arena_i,
      .program_i,
      .valid_o(ar_valid_o),
      .ready_i(ar_ready_i),
      .address_o(ar_addr_o),
      .length_o(ar_len_o)
  );

  if (Fetches) begin : gen_fetches
    // Bursts return in order, so a queue of flags tells instructions from data.
    logic unused_valid;

    keyloom_fifo #(
        .Width(1),
        .Depth(Reads)
    ) u_kinds (
        .clk_i,
        .rst_i,
        .push_i (read.valid),
        .data_i (command_q.read_is_fetch),
        .valid_o(unused_valid),
        .pop_i  (r_valid_q && r_last_q),
        .data_o (r_is_fetch)
    );
  end else begin : gen_data_only
    assign r_is_fetch = 1'b0;
  end

  // One burst more than the credits: the last of a burst leaves after its credit has returned.
  keyloom_block_fifo #(
      .Width(PortBits),
      .Depth(2 * BurstRows * (LoadBursts + 1))
  ) u_loaded (
      .clk_i,
      .rst_i,
      .push_i (r_valid_q && !r_is_fetch),
      .data_i (r_data_q),
      .valid_o(unused_loaded),
      .pop_i  (command_q.pop_beat),
      .data_o (load_o)
  );

  // Writing.

  logic [PortLanes-1:0][15:0] low_piece_q;
  logic [PortLanes-1:0][31:0] beat;

  always_ff @(posedge clk_i) low_piece_q <= store_i;
  for (genvar lane = 0; lane < PortLanes; lane++) begin : gen_lane
    assign beat[lane] = {store_i[lane], low_piece_q[lane]};
  end

  keyloom_axi_address #(
      .Depth(StoreBursts)
  ) u_write_address (
      .clk_i,
      .rst_i,
      .request_i(command_q.write),
      .is_fetch_i(1'b0),
      .arena_i,
      .program_i,
      .valid_o(aw_valid_o),
      .ready_i(aw_ready_i),
      .address_o(aw_addr_o),
      .length_o(aw_len_o)
  );

  keyloom_block_fifo #(
      .Width(PortBits + 1),
      .Depth(2 * BurstRows * StoreBursts)
  ) u_stored (
      .clk_i,
      .rst_i,
      .push_i (command_q.push_beat),
      .data_i ({command_q.push_last, beat}),
      .valid_o(w_valid_o),
      .pop_i  (w_ready_i),
      .data_o ({w_last_o, w_data_o})
  );

`ifndef SYNTHESIS
  logic checking;
  keyloom_checking u_checking (.clk_i, .rst_i, .checking_o(checking));

  keyloom_handshake_checks #(.Width(64 + 8)) u_ar_checks (
      .clk_i, .checking_i(checking), .valid_i(ar_valid_o), .ready_i(ar_ready_i), .payload_i({ar_addr_o, ar_len_o})
  );
  keyloom_handshake_checks #(.Width(64 + 8)) u_aw_checks (
      .clk_i, .checking_i(checking), .valid_i(aw_valid_o), .ready_i(aw_ready_i), .payload_i({aw_addr_o, aw_len_o})
  );
  keyloom_handshake_checks #(.Width(PortBits + 1)) u_w_checks (
      .clk_i, .checking_i(checking), .valid_i(w_valid_o), .ready_i(w_ready_i), .payload_i({w_last_o, w_data_o})
  );

  always @(posedge clk_i) if (checking) pops_what_has_arrived : assume (!command_q.pop_beat || unused_loaded);
`endif

endmodule
