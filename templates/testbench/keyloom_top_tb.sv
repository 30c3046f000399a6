// Runs one program on the whole kernel, from power-up, and checks every bit of its result.
// It prints PASS, or stops with $fatal and a line that has FAIL.
//
// Compile the files that testbench.f lists, and simulate in the folder that holds these:
//   memoryNN.hex     what port NN's memory holds at the start
//   registers.hex    the offset and value of each register to write; the last starts the run
//   expectedNN.hex   the index and data of each beat of the result

module keyloom_top_tb #(
    parameter longint CycleLimit = 64'd{{ stimulus.cycle_limit }}
);

  localparam int ResetCycles = 16;
  localparam int RegisterWrites = {{ stimulus.writes.len() }};

  typedef logic [{{ registers::ADDRESS_BITS - 1 }}:0] offset_t;
  localparam offset_t StatusOffset = 'h{{ "{:03x}"|format(registers::STATUS.offset) }};

  logic ap_clk = 1'b0, ap_rst_n = 1'b0, check = 1'b0, interrupted;
  longint cycle = 0;
{% for pin in control %}
  logic {{ pin.range() }} s_axi_control_{{ pin.signal }};
{%- endfor %}
{% for port in ports %}
{%- for pin in master %}
  logic {{ pin.range() }} {{ port }}_{{ pin.signal }};
{%- endfor %}
{% endfor %}
  keyloom_top u_kernel (.interrupt(interrupted), .*);
{% for port in ports %}
  keyloom_memory_model #(
      .DataBits({{ hardware.port_bits() }}),
      .Base(64'h{{ "{:x}"|format(stimulus.bases[loop.index0]) }}),
      .Beats({{ stimulus.beats }}),
      .Image("memory{{ "{:02}"|format(loop.index0) }}.hex"),
      .Expected("expected{{ "{:02}"|format(loop.index0) }}.hex"),
      .ExpectedBeats({{ stimulus.expected[loop.index0].lines().count() }})
  ) u_memory{{ "{:02}"|format(loop.index0) }} (
      .clk_i(ap_clk),
      .rst_ni(ap_rst_n),
{%- for pin in master if pin.core_port().is_some() %}
      .{{ pin.wire() }}_{% if pin.is_output() %}i{% else %}o{% endif %}({{ port }}_{{ pin.signal }}),
{%- endfor %}
      .check_i(check)
  );
  assign {{ port }}_RID = 1'b0;
  assign {{ port }}_BID = 1'b0;
{% endfor %}
  initial forever #5 ap_clk = !ap_clk;

  always @(posedge ap_clk) begin
    cycle <= cycle + 1;
    if (cycle == CycleLimit) $fatal(1, "FAIL: the run has not ended after %0d cycles", cycle);
    if (ap_rst_n && $isunknown(interrupted)) $fatal(1, "FAIL: the interrupt is unknown");
  end

  // The host changes its pins at falling edges, and reads the kernel's at rising ones.

  assign s_axi_control_WSTRB  = '1;
  assign s_axi_control_BREADY = 1'b1;
  assign s_axi_control_RREADY = 1'b1;

  task automatic write_register(input offset_t offset, input logic [31:0] value);
    logic address_taken, data_taken;
    s_axi_control_AWADDR = offset;
    s_axi_control_WDATA = value;
    s_axi_control_AWVALID = 1'b1;
    s_axi_control_WVALID = 1'b1;
    while (s_axi_control_AWVALID || s_axi_control_WVALID) begin
      @(posedge ap_clk) {address_taken, data_taken} = {s_axi_control_AWREADY, s_axi_control_WREADY};
      @(negedge ap_clk);
      if (address_taken) s_axi_control_AWVALID = 1'b0;
      if (data_taken) s_axi_control_WVALID = 1'b0;
    end
    do @(posedge ap_clk); while (s_axi_control_BVALID !== 1'b1);
    @(negedge ap_clk);
  endtask

  task automatic read_register(input offset_t offset, output logic [31:0] value);
    s_axi_control_ARADDR  = offset;
    s_axi_control_ARVALID = 1'b1;
    do @(posedge ap_clk); while (s_axi_control_ARREADY !== 1'b1);
    @(negedge ap_clk) s_axi_control_ARVALID = 1'b0;
    do @(posedge ap_clk); while (s_axi_control_RVALID !== 1'b1);
    value = s_axi_control_RDATA;
    @(negedge ap_clk);
  endtask

  initial begin : host
    int file;
    offset_t offset;
    logic [31:0] value;

    {s_axi_control_AWVALID, s_axi_control_WVALID, s_axi_control_ARVALID} = '0;
    repeat (ResetCycles) @(posedge ap_clk);
    @(negedge ap_clk) ap_rst_n = 1'b1;
    @(negedge ap_clk);

    file = $fopen("registers.hex", "r");
    if (file == 0) $fatal(1, "FAIL: registers.hex is not in the folder that the simulator runs in");
    repeat (RegisterWrites) begin
      if ($fscanf(file, "%h %h", offset, value) != 2) $fatal(1, "FAIL: registers.hex ends early");
      write_register(offset, value);
    end
    $fclose(file);

    while (interrupted !== 1'b1) @(negedge ap_clk);
    read_register(StatusOffset, value);
    if (value !== '0) $fatal(1, "FAIL: the run ended with status %0d", value);
    check = 1'b1;
    @(negedge ap_clk);
    $display("PASS: the result is bit-exact, after %0d cycles", cycle);
    $finish;
  end

endmodule
