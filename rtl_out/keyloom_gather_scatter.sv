// The AXI masters. Every port gets the same commands and serves its own lanes from its own channels, so
// data never changes lane here. Ports may drift apart; a burst is reported when the slowest has it.

module keyloom_gather_scatter
  import keyloom_pkg::*;
(
    input logic clk_i,
    input logic rst_i,

    input  logic         [63:0] base_i   [Ports],
    input  logic         [63:0] program_i,
    input  hbm_command_t        command_i,
    output hbm_reply_t          reply_o,

    output logic [Units-1:0][31:0] load_o,
    input  logic [Units-1:0][15:0] store_i,

    output logic        ar_valid_o[Ports],
    input  logic        ar_ready_i[Ports],
    output logic [63:0] ar_addr_o [Ports],
    output logic [ 7:0] ar_len_o  [Ports],

    input  logic                r_valid_i[Ports],
    output logic                r_ready_o[Ports],
    input  logic [PortBits-1:0] r_data_i [Ports],
    input  logic                r_last_i [Ports],
    input  logic [         1:0] r_resp_i [Ports],

    output logic        aw_valid_o[Ports],
    input  logic        aw_ready_i[Ports],
    output logic [63:0] aw_addr_o [Ports],
    output logic [ 7:0] aw_len_o  [Ports],

    output logic                w_valid_o[Ports],
    input  logic                w_ready_i[Ports],
    output logic [PortBits-1:0] w_data_o [Ports],
    output logic                w_last_o [Ports],

    input  logic       b_valid_i[Ports],
    output logic       b_ready_o[Ports],
    input  logic [1:0] b_resp_i [Ports]
);

  hbm_reply_t reply[Ports];
  logic [Ports-1:0] loaded, stored, failed;
  logic all_loaded, all_stored, error_q;

  for (genvar port = 0; port < Ports; port++) begin : gen_port
    logic rst_q;

    keyloom_copy u_reset (.clk_i, .data_i(rst_i), .data_o(rst_q));

    keyloom_axi_port #(
        .Fetches(port == 0)
    ) u_port (
        .clk_i,
        .rst_i(rst_q),
        .arena_i(base_i[port]),
        .program_i(port == 0 ? program_i : '0),
        .command_i,
        .reply_o(reply[port]),
        .load_o(load_o[port*PortLanes+:PortLanes]),
        .store_i(store_i[port*PortLanes+:PortLanes]),
        .ar_valid_o(ar_valid_o[port]),
        .ar_ready_i(ar_ready_i[port]),
        .ar_addr_o(ar_addr_o[port]),
        .ar_len_o(ar_len_o[port]),
        .r_valid_i(r_valid_i[port]),
        .r_data_i(r_data_i[port]),
        .r_last_i(r_last_i[port]),
        .r_resp_i(r_resp_i[port]),
        .aw_valid_o(aw_valid_o[port]),
        .aw_ready_i(aw_ready_i[port]),
        .aw_addr_o(aw_addr_o[port]),
        .aw_len_o(aw_len_o[port]),
        .w_valid_o(w_valid_o[port]),
        .w_ready_i(w_ready_i[port]),
        .w_data_o(w_data_o[port]),
        .w_last_o(w_last_o[port]),
        .b_valid_i(b_valid_i[port]),
        .b_resp_i(b_resp_i[port])
    );

    assign r_ready_o[port] = 1'b1;
    assign b_ready_o[port] = 1'b1;
    assign loaded[port] = reply[port].burst_loaded;
    assign stored[port] = reply[port].burst_stored;
    assign failed[port] = reply[port].error;
  end

  keyloom_join #(.Limit(LoadBursts)) u_loaded (.clk_i, .rst_i, .pulse_i(loaded), .pulse_o(all_loaded));
  keyloom_join #(.Limit(StoreBursts)) u_stored (.clk_i, .rst_i, .pulse_i(stored), .pulse_o(all_stored));

  always_ff @(posedge clk_i) error_q <= failed != '0;

  assign reply_o = '{
          burst_loaded: all_loaded,
          burst_stored: all_stored,
          error: error_q,
          fetch_valid: reply[0].fetch_valid,
          fetch_beat: reply[0].fetch_beat
      };

endmodule
