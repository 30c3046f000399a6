// Joins the control block to the core, and gathers the flat AXI ports into the core's arrays.
module keyloom_shell (
{%- for port in ports %}
{%- for pin in master %}
  {{ pin.direction() }} logic {{ pin.range() }} {{ port }}_{{ pin.signal }},
{%- endfor %}
{% endfor %}
{%- for pin in control %}
  {{ pin.direction() }} logic {{ pin.range() }} s_axi_control_{{ pin.signal }},
{%- endfor %}

  input  logic         clk_i,
  input  logic         rst_ni,
  output logic         interrupt_o
);

  localparam int unsigned Ports = keyloom_reg_pkg::ArenaPointers;

  // The platform's reset comes from far away.
  (* shreg_extract = "no" *) logic [2:0] rst_q;

  // AXI wants every VALID low throughout reset, and the core's fall only at its fifth edge.
  // This holds them low from the first edge until then.
  logic in_reset_q;

  always_ff @(posedge clk_i) begin
    rst_q <= {rst_q[1:0], !rst_ni};
    in_reset_q <= !rst_ni || rst_q != '0;
  end

  logic         start, done;
  logic  [63:0] base [Ports];
  logic  [63:0] program_base, counter;
  logic  [31:0] program_length, arena_rows, fault_pc;
  logic [127:0] method_table;
  logic   [7:0] status;
  logic   [5:0] counter_index;
{% for pin in master %}
  logic {{ pin.range() }} {{ pin.wire() }} [Ports];
{%- endfor %}

  keyloom_control u_control (
    .clk_i,
    .rst_i            (in_reset_q),
{%- for pin in control %}
    .{{ "{:<16}"|format(pin.core_port().unwrap_or_default()) }} (s_axi_control_{{ pin.signal }}),
{%- endfor %}
    .interrupt_o,
    .start_o          (start),
    .done_i           (done),
    .base_o           (base),
    .program_o        (program_base),
    .program_length_o (program_length),
    .arena_rows_o     (arena_rows),
    .method_table_o   (method_table),
    .status_i         (status),
    .fault_pc_i       (fault_pc),
    .counter_index_o  (counter_index),
    .counter_i        (counter)
  );

  keyloom_core u_core (
    .clk_i,
    .rst_i            (rst_q[1]),
{%- for pin in master %}
    .{{ "{:<16}"|format(pin.core_port().unwrap_or_default()) }} ({{ pin.wire() }}),
{%- endfor %}
    .start_i          (start),
    .done_o           (done),
    .base_i           (base),
    .program_i        (program_base),
    .program_length_i (program_length),
    .arena_rows_i     (arena_rows),
    .method_table_i   (method_table),
    .status_o         (status),
    .fault_pc_o       (fault_pc),
    .counter_index_i  (counter_index),
    .counter_o        (counter)
  );
{% for port in ports %}
{%- let index = loop.index0 %}
{%- for pin in master %}
{%- if pin.is_output() %}
  assign {{ port }}_{{ pin.signal }} = {{ pin.wire() }}[{{ index }}]{% if pin.signal.ends_with("VALID") %} && !in_reset_q{% endif %};
{%- else %}
  assign {{ pin.wire() }}[{{ index }}] = {{ port }}_{{ pin.signal }};
{%- endif %}
{%- endfor %}
{% endfor %}
endmodule
