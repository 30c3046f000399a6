// The permute unit's datapath: butterfly network, reorder buffers, butterfly network. It moves one
// 32-bit beat a lane in each cycle, filling one page of the buffers while it drains another.
//
// Transposition: slot s enters with its lanes shifted by s (exclusive or), each buffer is read at its own
// address, and the second network shifts back. Automorphism: lane and slot of the source are the low and
// high bits of an affine function of the target, which the two trees evaluate for every lane.
//
// A fill's data arrives FillLatency cycles after its beat; a drain's leaves WriteLead + 1 cycles after.

module keyloom_permute_unit
  import keyloom_pkg::*;
(
    input logic clk_i,

    input logic                             fill_i,
    input logic   [$clog2(ReorderPages)-1:0] fill_page_i,
    input logic   [              LaneBits:0] fill_beat_i,
    input lane_t                            fill_origin_i,
    input shape_t                           fill_shape_i,

    input logic   [$clog2(ReorderPages)-1:0] drain_page_i,
    input logic   [              LaneBits:0] drain_beat_i,
    input logic   [          2*LaneBits-1:0] drain_origin_i,
    input shape_t                           drain_shape_i,

    input  logic [Units-1:0][31:0] data_i,
    output logic [Units-1:0][31:0] data_o
);

  localparam int PageBits = $clog2(ReorderPages);
  localparam int AddressBits = PageBits + 1 + LaneBits;

  function automatic lane_t reversed(lane_t lane);
    for (int place = 0; place < LaneBits; place++) reversed[place] = lane[LaneBits-1-place];
  endfunction

  logic unused_shape;
  assign unused_shape = ^{fill_shape_i.last_index, fill_shape_i.galois, drain_shape_i.last_index};

  // What every lane is told. It is made a cycle early, and every few lanes then have a copy.
  typedef struct packed {
    lane_t fill_shift;
    logic write;
    logic [PageBits-1:0] write_page;
    logic write_plane;
    lane_t write_slot;
    logic [PageBits-1:0] read_page;
    logic read_plane;
    lane_t read_field;
    lane_t read_mask;
    lane_t drain_shift;
  } broadcast_t;

  localparam int GroupLanes = Units < 16 ? Units : 16;

  broadcast_t early, copies_q[Units/GroupLanes];

  for (genvar group = 0; group < Units / GroupLanes; group++) begin : gen_group
    keyloom_copy #(.Width($bits(early))) u_copy (.clk_i, .data_i(early), .data_o(copies_q[group]));
  end

  // Filling.

  lane_t fill_slot, fill_field, fill_origin, fill_galois;
  lane_t source_lane[Units];
  logic fill_plane;

  keyloom_slot_address #(
      .Draining(1'b0)
  ) u_fill_address (
      .clk_i,
      .beat_i(fill_beat_i),
      .wide_i(fill_shape_i.wide),
      .inverse_i(fill_shape_i.inverse),
      .slot_bits_i(fill_shape_i.slot_bits),
      .field_bits_i(fill_shape_i.field_bits),
      .field_shift_i(fill_shape_i.field_shift),
      .slot_mask_i(fill_shape_i.slot_mask),
      .galois_i(lane_t'(fill_shape_i.galois)),
      .plane_o(fill_plane),
      .address_o(fill_slot)
  );

  keyloom_delay_line #(.Width(LaneBits), .Cycles(2)) u_fill_field (
      .clk_i, .data_i(fill_shape_i.field_mask), .data_o(fill_field)
  );
  keyloom_delay_line #(.Width(LaneBits), .Cycles(FillLatency - 4)) u_fill_shift (
      .clk_i, .data_i(fill_slot & fill_field), .data_o(early.fill_shift)
  );
  keyloom_delay_line #(.Width(2 * LaneBits), .Cycles(FillLatency - 1 - LaneBits)) u_fill_map (
      .clk_i, .data_i({fill_origin_i, lane_t'(fill_shape_i.galois)}), .data_o({fill_origin, fill_galois})
  );
  keyloom_affine_tree #(.Width(LaneBits)) u_lane_tree (
      .clk_i, .root_i(fill_origin), .step_i(fill_galois), .value_o(source_lane)
  );
  keyloom_delay_line #(.Width(1 + PageBits), .Cycles(FillLatency + NetworkStages - 1)) u_write_page (
      .clk_i, .data_i({fill_i, fill_page_i}), .data_o({early.write, early.write_page})
  );
  keyloom_delay_line #(.Width(1 + LaneBits), .Cycles(FillLatency + NetworkStages - 3)) u_write_slot (
      .clk_i, .data_i({fill_plane, fill_slot}), .data_o({early.write_plane, early.write_slot})
  );

  // Draining.

  lane_t drain_slot, drain_field;
  logic [2*LaneBits-1:0] drain_origin, drain_galois, root_q, step_q, source[Units];
  logic drain_plane;

  keyloom_slot_address #(
      .Draining(1'b1)
  ) u_drain_address (
      .clk_i,
      .beat_i(drain_beat_i),
      .wide_i(drain_shape_i.wide),
      .inverse_i(drain_shape_i.inverse),
      .slot_bits_i(drain_shape_i.slot_bits),
      .field_bits_i(drain_shape_i.field_bits),
      .field_shift_i(drain_shape_i.field_shift),
      .slot_mask_i(drain_shape_i.slot_mask),
      .galois_i(lane_t'(drain_shape_i.galois)),
      .plane_o(drain_plane),
      .address_o(drain_slot)
  );

  keyloom_delay_line #(.Width(5 * LaneBits), .Cycles(2)) u_drain_map (
      .clk_i,
      .data_i({drain_origin_i, drain_shape_i.galois, drain_shape_i.field_mask}),
      .data_o({drain_origin, drain_galois, drain_field})
  );

  always_ff @(posedge clk_i) begin
    root_q <= drain_origin + {drain_slot, lane_t'(0)};
    step_q <= drain_galois;
  end

  keyloom_affine_tree #(.Width(2 * LaneBits)) u_slot_tree (
      .clk_i, .root_i(root_q), .step_i(step_q), .value_o(source)
  );
  keyloom_delay_line #(.Width(PageBits + 2 * LaneBits), .Cycles(2 + LaneBits)) u_read_page (
      .clk_i,
      .data_i({
        drain_page_i,
        drain_shape_i.field_mask,
        drain_shape_i.field_bits == '0 ? drain_shape_i.slot_mask : lane_t'('1)
      }),
      .data_o({early.read_page, early.read_field, early.read_mask})
  );
  keyloom_delay_line #(.Width(1), .Cycles(LaneBits)) u_read_plane (
      .clk_i, .data_i(drain_plane), .data_o(early.read_plane)
  );
  keyloom_delay_line #(.Width(LaneBits), .Cycles(2 + LaneBits)) u_drain_shift (
      .clk_i, .data_i(drain_slot & drain_field), .data_o(early.drain_shift)
  );

  // The lanes.

  lane_t fill_distance_q[Units], drain_distance_q[Units];
  logic [31:0] entering[Units], spread[Units], reordered[Units], leaving[Units];

  keyloom_butterfly_network u_fill_network (
      .clk_i, .distance_i(fill_distance_q), .data_i(entering), .data_o(spread)
  );
  keyloom_butterfly_network u_drain_network (
      .clk_i, .distance_i(drain_distance_q), .data_i(reordered), .data_o(leaving)
  );

  for (genvar lane = 0; lane < Units; lane++) begin : gen_lane
    localparam lane_t Lane = lane_t'(lane);
    localparam lane_t RootOrder = reversed(Lane);

    logic [AddressBits-1:0] read_address_q;
    lane_t source_slot;
    broadcast_t told;

    assign told = copies_q[lane/GroupLanes];
    assign entering[lane] = data_i[lane];
    assign data_o[lane] = leaving[lane];
    assign source_slot = source[RootOrder][LaneBits+:LaneBits];

    keyloom_copy #(
        .Width(2 * LaneBits)
    ) u_distances (
        .clk_i,
        .data_i({reversed(source_lane[RootOrder]) ^ Lane ^ told.fill_shift, told.drain_shift}),
        .data_o({fill_distance_q[lane], drain_distance_q[lane]})
    );

    always_ff @(posedge clk_i)
      read_address_q <= {told.read_page, told.read_plane, (source_slot & told.read_mask) ^ (Lane & told.read_field)};

    keyloom_block_ram #(
        .Width(32),
        .AddressBits(AddressBits)
    ) u_reorder_buffer (
        .clk_i,
        .write_i(told.write),
        .write_address_i({told.write_page, told.write_plane, told.write_slot}),
        .write_data_i(spread[lane]),
        .read_i(1'b1),
        .read_address_i(read_address_q),
        .read_data_o(reordered[lane])
    );
  end

endmodule
