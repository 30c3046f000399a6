// Sends random frames through keyloom_permutation, at full rate and then with gaps, and checks every
// word and the cycle in which it comes. Prints PASS, or stops at the first difference.

module keyloom_permutation_tb;
  import keyloom_permutation_pkg::*;

  localparam int Words = Rows * Lanes;
  localparam int Frames = 8;
  localparam int Latency = {{ latency }};
  localparam int Order[Words] = '{
{{ order }}
  };

  logic clk, rst, valid_in, valid_out;
  word_t data_d[Lanes], data_q[Lanes], data_out[Lanes];
  word_t sent[Frames][Words];
  int complete_at[Frames];
  int rows_sent, rows_received;

  keyloom_permutation u_permutation (
      .clk_i(clk),
      .rst_i(rst),
      .valid_i(valid_in),
      .data_i(data_q),
      .valid_o(valid_out),
      .data_o(data_out)
  );

  // An array that a task drives straight into a port goes unseen in Verilator 5.006.
  always_ff @(negedge clk) data_q <= data_d;

  function automatic word_t random_word();
    word_t word = '0;
    for (int i = 0; i < Bits; i += 32) word = word_t'({word, $urandom});
    return word;
  endfunction

  task automatic check(int cycle);
    int frame = rows_received / Rows, row = rows_received % Rows;
    logic due = frame < rows_sent / Rows && cycle == complete_at[frame] + Latency + row;
    if (valid_out !== due) $fatal(1, "FAIL: valid_o is %b in cycle %0d", valid_out, cycle);
    if (due) begin
      for (int lane = 0; lane < Lanes; lane++) begin
        if (data_out[lane] !== sent[frame][Order[row*Lanes+lane]]) begin
          $fatal(1, "FAIL: word %0d of frame %0d is wrong", row * Lanes + lane, frame);
        end
      end
      rows_received++;
    end
  endtask

  task automatic drive(int cycle);
    int frame = rows_sent / Rows, row = rows_sent % Rows;
    valid_in = frame < Frames / 2 || frame < Frames && $urandom % 3 != 0;
    for (int lane = 0; lane < Lanes; lane++) begin
      data_d[lane] = random_word();
      if (valid_in) sent[frame][row*Lanes+lane] = data_d[lane];
    end
    if (valid_in) begin
      complete_at[frame] = cycle;
      rows_sent++;
    end
  endtask

  task automatic tick();
    #1 clk = 1'b0;
    #1 clk = 1'b1;
    #1;
  endtask

  initial begin
    {valid_in, rows_sent, rows_received} = '0;
    {clk, rst} = '1;
    tick();
    rst = 1'b0;
    for (int cycle = 0; rows_received < Frames * Rows; cycle++) begin
      check(cycle);
      drive(cycle);
      tick();
    end
    $display("PASS: %0d frames of %0d words", Frames, Words);
    $finish;
  end

endmodule
