// The accelerator behind the kernel's control registers: the hub, the lanes and the AXI masters.
// A start pulse runs the whole program; done follows the last write response.

module keyloom_core
  import keyloom_pkg::*;
(
    input logic clk_i,
    input logic rst_i,

    input  logic         start_i,
    output logic         done_o,
    input  logic [ 63:0] base_i          [Ports],
    input  logic [ 63:0] program_i,
    input  logic [ 31:0] program_length_i,
    input  logic [ 31:0] arena_rows_i,
    input  logic [127:0] method_table_i,
    output logic [  7:0] status_o,
    output logic [ 31:0] fault_pc_o,
    input  logic [  5:0] counter_index_i,
    output logic [ 63:0] counter_o,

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

  logic rst, start, hub_rst;
  launch_t launch;
  outcome_t hub_outcome, outcome;
  logic [5:0] counter_index;
  logic [CounterBits-1:0] hub_counter, counter;
  hbm_command_t hub_command, command;
  hbm_reply_t reply, hub_reply;
  lane_control_t control;
  logic [Units-1:0][31:0] load, to_permute, from_permute;
  logic [Units-1:0][15:0] store;

  keyloom_reset_stretch u_reset (.clk_i, .rst_i, .start_i, .rst_o(rst), .start_o(start));

  // The ports are at the far edge of their die from the hub.
  logic [1+$bits(launch)+$bits(counter_index)+$bits(reply)-1:0] to_hub;
  logic [$bits(outcome)+$bits(counter)+$bits(command)-1:0] from_hub;

  keyloom_waypoint #(
      .Width($bits(to_hub))
  ) u_to_hub_near (
      .clk_i,
      .data_i({rst, start, program_length_i, arena_rows_i, method_table_i, counter_index_i, reply}),
      .data_o(to_hub)
  );
  keyloom_crossing #(.Width($bits(to_hub))) u_to_hub (
      .clk_i, .data_i(to_hub), .data_o({hub_rst, launch, counter_index, hub_reply})
  );
  keyloom_crossing #(.Width($bits(from_hub))) u_from_hub (
      .clk_i, .data_i({hub_outcome, hub_counter, hub_command}), .data_o(from_hub)
  );
  keyloom_waypoint #(.Width($bits(from_hub))) u_from_hub_near (
      .clk_i, .data_i(from_hub), .data_o({outcome, counter, command})
  );
{%- if lane.shares_factors %}

  logic [TableWords-1:0][31:0] table_leaving, table_beat;

  keyloom_waypoint #(.Width($bits(table_beat))) u_table_near (
      .clk_i, .data_i(load[TableWords-1:0]), .data_o(table_leaving)
  );
  keyloom_crossing #(.Width($bits(table_beat))) u_table (.clk_i, .data_i(table_leaving), .data_o(table_beat));
{%- endif %}

  assign done_o = outcome.done && !rst;
  assign status_o = 8'(outcome.status);
  assign fault_pc_o = outcome.pc;
  assign counter_o = 64'(counter);

  keyloom_hub u_hub (
      .clk_i,
      .rst_i(hub_rst),
      .launch_i(launch),
      .outcome_o(hub_outcome),
      .counter_index_i(counter_index),
      .counter_o(hub_counter),
      .command_o(hub_command),
      .reply_i(hub_reply),
{%- if lane.shares_factors %}
      .table_beat_i(table_beat),
{%- endif %}
      .control_o(control),
      .permute_i(to_permute),
      .permute_o(from_permute)
  );

  keyloom_lanes u_lanes (
      .clk_i,
      .control_i(control),
      .load_i(load),
      .store_o(store),
      .permute_i(from_permute),
      .permute_o(to_permute)
  );

  keyloom_gather_scatter u_gather_scatter (
      .clk_i,
      .rst_i(rst),
      .base_i,
      .program_i,
      .command_i(command),
      .reply_o(reply),
      .load_o(load),
      .store_i(store),
      .ar_valid_o,
      .ar_ready_i,
      .ar_addr_o,
      .ar_len_o,
      .r_valid_i,
      .r_ready_o,
      .r_data_i,
      .r_last_i,
      .r_resp_i,
      .aw_valid_o,
      .aw_ready_i,
      .aw_addr_o,
      .aw_len_o,
      .w_valid_o,
      .w_ready_i,
      .w_data_o,
      .w_last_o,
      .b_valid_i,
      .b_ready_o,
      .b_resp_i
  );

endmodule
