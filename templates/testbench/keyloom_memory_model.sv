// For simulation: the memory behind one AXI master. It serves one read burst and one write burst at
// a time, with no latency, and stops the simulation at an unknown or stray request.
//
// It starts with the contents of the file Image. At a clock edge with check_i high, it compares
// itself with the file Expected, which must have ExpectedBeats lines of an index and a beat.

module keyloom_memory_model #(
    parameter int DataBits = 256,
    parameter logic [63:0] Base = '0,
    parameter int Beats = 1,
    parameter Image = "memory.hex",
    parameter Expected = "expected.hex",
    parameter int ExpectedBeats = 0
) (
    input logic clk_i,
    input logic rst_ni,
    input logic check_i,

    input  logic        ar_valid_i,
    output logic        ar_ready_o,
    input  logic [63:0] ar_addr_i,
    input  logic [ 7:0] ar_len_i,

    output logic                r_valid_o,
    input  logic                r_ready_i,
    output logic [DataBits-1:0] r_data_o,
    output logic                r_last_o,
    output logic [         1:0] r_resp_o,

    input  logic        aw_valid_i,
    output logic        aw_ready_o,
    input  logic [63:0] aw_addr_i,
    input  logic [ 7:0] aw_len_i,

    input  logic                w_valid_i,
    output logic                w_ready_o,
    input  logic [DataBits-1:0] w_data_i,
    input  logic                w_last_i,

    output logic       b_valid_o,
    input  logic       b_ready_i,
    output logic [1:0] b_resp_o
);

  localparam logic [1:0] Okay = 2'b00;

  logic [DataBits-1:0] memory[0:Beats-1];

  initial $readmemh(Image, memory);

  // The index of a burst's first beat.
  function automatic int locate(input logic [63:0] address, input logic [7:0] length);
    logic [63:0] index;
    index = (address - Base) >> $clog2(DataBits / 8);
    if ((index + 64'(length) < 64'(Beats)) !== 1'b1) begin
      $fatal(1, "FAIL: a burst at address %h lies outside the memory of %s", address, Image);
    end
    return int'(index);
  endfunction

  // The next beat of each open burst, and the number that remain.
  int read_index, reads_left, write_index, writes_left;
  logic [4:0] handshakes;

  assign handshakes = {ar_valid_i, r_ready_i, aw_valid_i, w_valid_i, b_ready_i};
  assign ar_ready_o = reads_left == 0;
  assign r_valid_o = reads_left != 0;
  assign r_data_o = memory[read_index];
  assign r_last_o = reads_left == 1;
  assign r_resp_o = Okay;
  assign aw_ready_o = writes_left == 0 && !b_valid_o;
  assign w_ready_o = writes_left != 0;
  assign b_resp_o = Okay;

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      reads_left  <= 0;
      writes_left <= 0;
      b_valid_o   <= 1'b0;
    end else begin
      if ($isunknown(handshakes)) begin
        $fatal(1, "FAIL: a handshake is unknown at the memory of %s", Image);
      end
      if (ar_valid_i && ar_ready_o) begin
        read_index <= locate(ar_addr_i, ar_len_i);
        reads_left <= int'(ar_len_i) + 1;
      end
      if (r_valid_o && r_ready_i) begin
        read_index <= read_index + 1;
        reads_left <= reads_left - 1;
      end
      if (aw_valid_i && aw_ready_o) begin
        write_index <= locate(aw_addr_i, aw_len_i);
        writes_left <= int'(aw_len_i) + 1;
      end
      if (w_valid_i && w_ready_o) begin
        if ($isunknown(w_data_i) || w_last_i !== (writes_left == 1)) begin
          $fatal(1, "FAIL: beat %h of %s is written with %h and WLAST %b", write_index, Image,
                 w_data_i, w_last_i);
        end
        memory[write_index] <= w_data_i;
        write_index <= write_index + 1;
        writes_left <= writes_left - 1;
        b_valid_o <= w_last_i;
      end
      if (b_valid_o && b_ready_i) b_valid_o <= 1'b0;
    end
  end

  task automatic compare;
    int file, index;
    logic [DataBits-1:0] beat;
    file = $fopen(Expected, "r");
    if (file == 0) $fatal(1, "FAIL: %s is not in the folder that the simulator runs in", Expected);
    repeat (ExpectedBeats) begin
      if ($fscanf(file, "%h %h", index, beat) != 2) $fatal(1, "FAIL: %s ends early", Expected);
      if (memory[index] !== beat) begin
        $fatal(1, "FAIL: beat %h is %h, and %s has %h", index, memory[index], Expected, beat);
      end
    end
    $fclose(file);
  endtask

  always @(posedge clk_i) if (check_i) compare;

endmodule
