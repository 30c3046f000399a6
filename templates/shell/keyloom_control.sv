// The AXI4-Lite control block: the ap_ctrl_hs handshake, the interrupt, the kernel's arguments,
// and the read-only identity, status and counters.
//
// It serves one write and one read at a time. Every offset answers OKAY, because the driver
// writes the whole argument block, gaps included.
//
// The READYs, the VALIDs and the interrupt are low whenever rst_i is high, whatever the registers
// hold. Two cycles of reset clear the arguments.
module keyloom_control
  import keyloom_reg_pkg::*;
(
  input  logic         clk_i,
  input  logic         rst_i,

  // Host
  input  logic         aw_valid_i,
  output logic         aw_ready_o,
  input  offset_t      aw_addr_i,
  input  logic         w_valid_i,
  output logic         w_ready_o,
  input  logic  [31:0] w_data_i,
  input  logic   [3:0] w_strb_i,
  output logic         b_valid_o,
  input  logic         b_ready_i,
  output logic   [1:0] b_resp_o,
  input  logic         ar_valid_i,
  output logic         ar_ready_o,
  input  offset_t      ar_addr_i,
  output logic         r_valid_o,
  input  logic         r_ready_i,
  output logic  [31:0] r_data_o,
  output logic   [1:0] r_resp_o,
  output logic         interrupt_o,

  // Core: one pulse each way for a run
  output logic         start_o,
  input  logic         done_i,

  // Core: arguments
  output logic  [63:0] base_o [ArenaPointers],
  output logic  [63:0] program_o,
  output logic  [31:0] program_length_o,
  output logic  [31:0] arena_rows_o,
  output logic [127:0] method_table_o,

  // Core: results
  input  logic   [7:0] status_i,
  input  logic  [31:0] fault_pc_i,
  output logic   [5:0] counter_index_o,
  input  logic  [63:0] counter_i
);

  localparam logic [1:0] Okay = 2'b00;
  localparam offset_t WordMask = ~offset_t'(3);
  // The core may take eleven cycles to select a counter.
  localparam logic [3:0] ReadCycles = 4'd13;

  // The place of a register in the argument block.
  function automatic int word_of(offset_t offset);
    return (int'(offset) - int'(InstructionsOffset)) >> 2;
  endfunction

  ////////////
  // Writes //
  ////////////

  logic        aw_held_q, w_held_q, b_valid_q, write;
  offset_t     write_addr_q;
  logic [31:0] write_data_q;
  logic  [3:0] write_strb_q;

  assign aw_ready_o = !aw_held_q && !rst_i;
  assign w_ready_o  = !w_held_q && !rst_i;
  assign write      = aw_held_q && w_held_q && !b_valid_q;
  assign b_valid_o  = b_valid_q && !rst_i;
  assign b_resp_o   = Okay;

  always_ff @(posedge clk_i) begin
    if (aw_ready_o) write_addr_q <= aw_addr_i & WordMask;
    if (w_ready_o) {write_strb_q, write_data_q} <= {w_strb_i, w_data_i};

    if (rst_i) begin
      {aw_held_q, w_held_q, b_valid_q} <= '0;
      // A reset writes zero to every argument, which spares each of their bits a reset of its own.
      {write_strb_q, write_data_q} <= {4'b1111, 32'b0};
    end else begin
      aw_held_q <= aw_held_q ? !write : aw_valid_i;
      w_held_q  <= w_held_q ? !write : w_valid_i;
      b_valid_q <= b_valid_q ? !b_ready_i : write;
    end
  end

  ///////////////
  // Arguments //
  ///////////////

  localparam int ArgumentWords = word_of(ArenaOffset) + 2 * ArenaPointers;

  typedef logic [$clog2(ArgumentWords)-1:0] argument_index_t;

  logic [31:0] arguments_q [ArgumentWords];

  for (genvar word = 0; word < ArgumentWords; word++) begin : gen_argument
    always_ff @(posedge clk_i) begin
      if (rst_i || write && write_addr_q == InstructionsOffset + offset_t'(4 * word)) begin
        for (int i = 0; i < 4; i++) begin
          if (write_strb_q[i]) arguments_q[word][8*i +: 8] <= write_data_q[8*i +: 8];
        end
      end
    end
  end

  for (genvar port = 0; port < ArenaPointers; port++) begin : gen_base
    localparam int Low = word_of(ArenaOffset) + 2 * port;
    assign base_o[port] = {arguments_q[Low + 1], arguments_q[Low]};
  end

  assign program_length_o = arguments_q[word_of(ProgramLengthOffset)];
  assign arena_rows_o     = arguments_q[word_of(ArenaRowsOffset)];
  assign program_o        = {arguments_q[word_of(InstructionsOffset) + 1],
                             arguments_q[word_of(InstructionsOffset)]};
  assign method_table_o   = {arguments_q[word_of(MethodHighOffset) + 1],
                             arguments_q[word_of(MethodHighOffset)],
                             arguments_q[word_of(MethodLowOffset) + 1],
                             arguments_q[word_of(MethodLowOffset)]};

  /////////////////////////////
  // Handshake and interrupt //
  /////////////////////////////

  logic       start_q, running_q, done_q, auto_restart_q, global_enable_q, interrupt_q;
  logic [1:0] interrupt_enable_q, interrupt_status_q, interrupt_toggle;
  logic       write_flags, read;
  offset_t    read_addr_q;

  assign write_flags      = write && write_strb_q[0];
  assign interrupt_toggle = write_flags && write_addr_q == IpIsrOffset ? write_data_q[1:0] : '0;
  assign interrupt_o      = interrupt_q && !rst_i;

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      {start_q, running_q, start_o, done_q, auto_restart_q} <= '0;
      {global_enable_q, interrupt_enable_q, interrupt_status_q, interrupt_q} <= '0;
    end else begin
      start_o   <= start_q && !running_q;
      running_q <= start_q && !done_i;

      // The later assignment wins, so that a read can't swallow a done in the same cycle.
      if (read && read_addr_q == CtrlOffset) done_q <= 1'b0;
      if (done_i) {done_q, start_q} <= {1'b1, auto_restart_q};

      if (write_flags && write_addr_q == CtrlOffset) begin
        if (write_data_q[0]) start_q <= 1'b1;
        auto_restart_q <= write_data_q[7];
      end
      if (write_flags && write_addr_q == GierOffset) global_enable_q <= write_data_q[0];
      if (write_flags && write_addr_q == IpIerOffset) interrupt_enable_q <= write_data_q[1:0];

      interrupt_status_q <= (interrupt_status_q ^ interrupt_toggle) |
                            (done_i ? interrupt_enable_q : '0);
      interrupt_q        <= global_enable_q && interrupt_status_q != '0;
    end
  end

  ///////////
  // Reads //
  ///////////

  logic  [3:0] read_wait_q;
  logic [31:0] argument_q, read_data;
  logic  [7:0] flags;
  logic        r_valid_q;

  // Runs don't overlap, so ready is the same as done.
  assign flags           = {auto_restart_q, 3'b0, done_q, !start_q, done_q, start_q};
  assign ar_ready_o      = read_wait_q == '0 && !r_valid_q && !rst_i;
  assign r_valid_o       = r_valid_q && !rst_i;
  assign read            = read_wait_q == 4'd1;
  assign r_resp_o        = Okay;
  assign counter_index_o = read_addr_q[8:3];

  always_comb begin
    unique case (read_addr_q)
      CtrlOffset:           read_data = 32'(flags);
      GierOffset:           read_data = 32'(global_enable_q);
      IpIerOffset:          read_data = 32'(interrupt_enable_q);
      IpIsrOffset:          read_data = 32'(interrupt_status_q);
      IdentityOffset:       read_data = Identity[31:0];
      IdentityOffset + 'd4: read_data = Identity[63:32];
      StatusOffset:         read_data = 32'(status_i);
      FaultPcOffset:        read_data = fault_pc_i;
      default:              read_data = argument_q;
    endcase
    if (read_addr_q[AddrBits-1:9] == CountersOffset[AddrBits-1:9]) begin
      read_data = read_addr_q[2] ? counter_i[63:32] : counter_i[31:0];
    end
  end

  // Each byte is chosen by an index of its own, because one would have too many loads.
  for (genvar low = 0; low < 32; low += 8) begin : gen_byte
    offset_t word_q;

    keyloom_copy #(.Width(AddrBits)) u_word (
      .clk_i, .data_i((read_addr_q - InstructionsOffset) >> 2), .data_o(word_q)
    );

    always_ff @(posedge clk_i) begin
      argument_q[low+:8] <= word_q < offset_t'(ArgumentWords) ? arguments_q[argument_index_t'(word_q)][low+:8] : '0;
    end
  end

  always_ff @(posedge clk_i) begin
    if (ar_valid_i && ar_ready_o) read_addr_q <= ar_addr_i & WordMask;
    if (read) r_data_o <= read_data;

    if (rst_i) begin
      {read_wait_q, r_valid_q} <= '0;
    end else begin
      if (ar_valid_i && ar_ready_o) read_wait_q <= ReadCycles;
      else if (read_wait_q != '0) read_wait_q <= read_wait_q - 4'd1;
      r_valid_q <= r_valid_q ? !r_ready_i : read;
    end
  end

`ifndef SYNTHESIS
  logic checking;
  keyloom_checking #(.ResetCycles(2)) u_checking (.clk_i, .rst_i, .checking_o(checking));

  keyloom_handshake_checks #(.Width(2)) u_b_checks (
      .clk_i, .checking_i(checking), .valid_i(b_valid_o), .ready_i(b_ready_i), .payload_i(b_resp_o)
  );
  keyloom_handshake_checks #(.Width(32 + 2)) u_r_checks (
      .clk_i, .checking_i(checking), .valid_i(r_valid_o), .ready_i(r_ready_i), .payload_i({r_data_o, r_resp_o})
  );

  // What the host has sent on each channel and has had no answer to, and whether the core is at work.
  logic [1:0] addresses_q, data_q, reads_q;
  logic       busy_q;

  always @(posedge clk_i) begin
    addresses_q <= addresses_q + 2'(aw_valid_i && aw_ready_o) - 2'(b_valid_o && b_ready_i);
    data_q      <= data_q + 2'(w_valid_i && w_ready_o) - 2'(b_valid_o && b_ready_i);
    reads_q     <= reads_q + 2'(ar_valid_i && ar_ready_o) - 2'(r_valid_o && r_ready_i);
    busy_q      <= start_o || busy_q && !done_i;
    if (rst_i) {addresses_q, data_q, reads_q, busy_q} <= '0;

    if (checking) begin
      done_follows_a_start : assume (!done_i || busy_q);
      answers_each_address : assert (addresses_q == 2'(aw_held_q) + 2'(b_valid_o));
      answers_each_datum : assert (data_q == 2'(w_held_q) + 2'(b_valid_o));
      answers_each_read : assert (reads_q == 2'(read_wait_q != '0) + 2'(r_valid_o) && reads_q <= 2'd1);
      starts_once_a_run : assert (2'(start_o) + 2'(busy_q) == 2'(running_q) && (start_q || !running_q));
    end
  end
`endif

endmodule
