// The lanes of one die, in slices. Every few slices have a copy of the control word.

module keyloom_region
  import keyloom_pkg::*;
#(
    parameter int Lanes = Units
) (
    input logic          clk_i,
    input lane_control_t control_i,

    input  logic [Lanes-1:0][31:0] load_i,
    output logic [Lanes-1:0][15:0] store_o,
    input  logic [Lanes-1:0][31:0] permute_i,
    output logic [Lanes-1:0][31:0] permute_o
);

  localparam int GroupSlices = 3;
  localparam int Groups = (Lanes - 1) / (GroupSlices * SliceLanes) + 1;

  lane_control_t control_q[Groups];

  for (genvar group = 0; group < Groups; group++) begin : gen_group
    keyloom_copy #(.Width($bits(control_i))) u_control (.clk_i, .data_i(control_i), .data_o(control_q[group]));
  end

  for (genvar slice = 0; slice * SliceLanes < Lanes; slice++) begin : gen_slice
    localparam int First = slice * SliceLanes;
    localparam int Count = Lanes - First < SliceLanes ? Lanes - First : SliceLanes;

    keyloom_slice #(
        .Lanes(Count)
    ) u_slice (
        .clk_i,
        .control_i(control_q[slice/GroupSlices]),
        .load_i(load_i[First+:Count]),
        .store_o(store_o[First+:Count]),
        .permute_i(permute_i[First+:Count]),
        .permute_o(permute_o[First+:Count])
    );
  end

endmodule
