// All lanes, die by die, with the registers that carry their signals between the dies.
//
// Control and the permute unit are on the middle die, one crossing from any lane. The AXI ports are on
// the first die, up to two crossings away. Their data has a register at each edge of a die that it passes
// through, and one in the middle.

module keyloom_lanes
  import keyloom_pkg::*;
(
    input logic          clk_i,
    input lane_control_t control_i,

    input  logic [Units-1:0][31:0] load_i,
    output logic [Units-1:0][15:0] store_o,
    input  logic [Units-1:0][31:0] permute_i,
    output logic [Units-1:0][31:0] permute_o
);

  for (genvar die = 0; die < Dies; die++) begin : gen_die
    localparam int First = DieFirstLane[die];
    localparam int Lanes = DieLanes[die];

    lane_control_t control;
    logic [Lanes-1:0][31:0] load_leaving, load_midway, load_passing, load, permute_in, permute_out;
    logic [Lanes-1:0][15:0] store, store_midway, store_passing, store_arriving;

    keyloom_region #(
        .Lanes(Lanes)
    ) u_region (
        .clk_i,
        .control_i(control),
        .load_i(load),
        .store_o(store),
        .permute_i(permute_in),
        .permute_o(permute_out)
    );

    keyloom_crossing #(.Width($bits(control))) u_control (
        .clk_i, .data_i(control_i), .data_o(control)
    );
    keyloom_crossing #(.Width($bits(permute_in))) u_permute_in (
        .clk_i, .data_i(permute_i[First+:Lanes]), .data_o(permute_in)
    );
    keyloom_crossing #(.Width($bits(permute_out))) u_permute_out (
        .clk_i, .data_i(permute_out), .data_o(permute_o[First+:Lanes])
    );

    keyloom_waypoint #(.Width($bits(load))) u_load_near (
        .clk_i, .data_i(load_i[First+:Lanes]), .data_o(load_leaving)
    );
    keyloom_crossing #(.Width($bits(load))) u_load_first (
        .clk_i, .data_i(load_leaving), .data_o(load_midway)
    );
    keyloom_waypoint #(.Width($bits(load))) u_load_far (
        .clk_i, .data_i(load_midway), .data_o(load_passing)
    );
    keyloom_crossing #(.Width($bits(load))) u_load_second (
        .clk_i, .data_i(load_passing), .data_o(load)
    );

    keyloom_crossing #(.Width($bits(store))) u_store_first (
        .clk_i, .data_i(store), .data_o(store_midway)
    );
    keyloom_waypoint #(.Width($bits(store))) u_store_far (
        .clk_i, .data_i(store_midway), .data_o(store_passing)
    );
    keyloom_crossing #(.Width($bits(store))) u_store_second (
        .clk_i, .data_i(store_passing), .data_o(store_arriving)
    );
    keyloom_waypoint #(.Width($bits(store))) u_store_near (
        .clk_i, .data_i(store_arriving), .data_o(store_o[First+:Lanes])
    );
  end

endmodule
