// Counts cycles, instructions, key switches by method, and each engine's cycles by what it did in them.
// A start clears the counts. value_o follows index_i by 3 cycles.

module keyloom_counters
  import keyloom_pkg::*;
(
    input logic clk_i,
    input logic rst_i,
    input logic start_i,

    input logic                                 running_i,
    input logic                                 retired_i,
    input logic                                 switched_i,
    input logic                                 klss_i,
    input activity_t [Engines-1:0]              activity_i,
    input logic      [Engines-1:0][Engines-1:0] waiting_i,

    input  logic [            5:0] index_i,
    output logic [CounterBits-1:0] value_o
);

  // One group of eight for the run, then one for each engine.
  localparam int Groups = 1 + Engines;
  logic [7:0] events_q[Groups];

  always_ff @(posedge clk_i)
    events_q[0] <= {4'b0, switched_i && klss_i, switched_i && !klss_i, retired_i, running_i};

  for (genvar engine = 0; engine < Engines; engine++) begin : gen_engine
    activity_t activity_q;
    logic [Engines-1:0] waiting_q;
    logic [4:0] awaited;

    assign awaited = 5'(Engines'(waiting_q & -waiting_q));

    always_ff @(posedge clk_i) begin
      activity_q <= activity_i[engine];
      waiting_q <= waiting_i[engine];
      if (activity_q.busy) events_q[1+engine] <= 8'b0000_0001;
      else if (activity_q.bank_conflict) events_q[1+engine] <= 8'b0010_0000;
      else if (activity_q.memory_wait) events_q[1+engine] <= 8'b0100_0000;
      else events_q[1+engine] <= {awaited[4], 2'b0, awaited[3:0], 1'b0};
    end
  end

  logic [CounterBits-1:0] chosen_q[Groups];
  logic [2:0] early_group_q, group_q;

  for (genvar group = 0; group < Groups; group++) begin : gen_group
    logic [7:0][CounterBits-1:0] count_q;
    logic [2:0] kind_q;
    logic clear_q, start_q;

    keyloom_copy #(.Width(5)) u_control (
        .clk_i, .data_i({rst_i || start_i, start_i, index_i[2:0]}), .data_o({clear_q, start_q, kind_q})
    );

    always_ff @(posedge clk_i) begin
      for (int kind = 0; kind < 8; kind++) begin
        if (clear_q) count_q[kind] <= start_q && group == 0 && kind == 0 ? CounterBits'(LaunchCycles) : '0;
        else if (events_q[group][kind]) count_q[kind] <= count_q[kind] + 1'b1;
      end
      chosen_q[group] <= count_q[kind_q];
    end
  end

  always_ff @(posedge clk_i) begin
    {group_q, early_group_q} <= {early_group_q, index_i[5:3]};
    value_o <= group_q < 3'(Groups) ? chosen_q[group_q] : '0;
  end

endmodule
