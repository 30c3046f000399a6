// The instruction encoding. From bit 0: the opcode, a wait distance for each of four engines, the operands.
// The wait for the converter lies above those.

package keyloom_isa_pkg;

  localparam int InstructionBits = {{ instruction_bits }};
  localparam int WaitBits = {{ wait_bits }};
  localparam int WaitsAt = {{ waits_at }};
  localparam int OperandsAt = {{ operands_at }};
  localparam int ConverterWaitAt = {{ converter_wait_at }};

  typedef enum logic [{{ waits_at - 1 }}:0] {
{%- for format in formats %}
    Op{{ format.name }} = {{ waits_at }}'d{{ format.opcode }}{% if !loop.last %},{% endif %}
{%- endfor %}
  } opcode_e;

  // The engine that executes an instruction, as one bit of a set. The scheduler executes the others.
  function automatic logic [{{ engines - 1 }}:0] engine_of(opcode_e opcode);
    unique case (opcode)
{%- for (name, engine) in executed %}
      Op{{ name }}: return {{ engines }}'b{{ engine }};
{%- endfor %}
      default: return '0;
    endcase
  endfunction

  typedef enum logic [2:0] {
    StatusOk,
    StatusIllegalInstruction,
    StatusOutOfBounds,
    StatusBusError,
    StatusMissingSequence
  } status_e;
{% for choice in choices %}
  typedef enum logic [{{ choice.bits - 1 }}:0] {
{%- for (variant, meaning) in choice.variants %}
    {{ choice.name }}{{ variant }}{% if !loop.last %},{% endif %}  //{{ meaning }}
{%- endfor %}
  } {{ choice.name.to_snake_case() }}_e;
{% endfor %}
{%- for format in formats %}{% if !format.fields.is_empty() %}
  //{{ format.meaning }}
  typedef struct packed {
{%- for field in format.fields.iter().rev() %}
    {{ self::declaration(field) }}  //{{ field.meaning }}
{%- endfor %}
  } {{ format.name.to_snake_case() }}_t;
{% endif %}{% endfor %}
endpackage
