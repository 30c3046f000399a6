  ///////////////
  // Converter //
  ///////////////

  // A step multiplies Pairs pairs of 32-bit digits, which come from StepTerms sources, by their weights.
  localparam int Pairs = {{ converter.pairs }};
  localparam int Digits = 2 * Pairs;
  localparam int StepTerms = {{ converter.terms_a_step() }};
  localparam int MostSteps = {{ converter.steps }};
  localparam int MostOutputs = {{ most_outputs }};
  // A modulus is q_high 2^QHighAt + 1, and has up to ResidueBits bits.
  localparam int QHighAt = {{ lane.primes.digit_bits() }};
  localparam int ResidueBits = {{ converter.width.bits() }};
{% for constant in timing.converter_constants() %}
  // {{ constant.meaning }}
  localparam int {{ constant.name }} = {{ constant.value }};
{%- endfor %}

  typedef logic [$clog2(Conversions)-1:0] set_t;  // a conversion's place in the tables
  typedef logic [$clog2(ConverterPages)-1:0] page_t;
  typedef logic [$clog2(MostSteps * StepTerms)-1:0] term_t;
  typedef logic [$clog2(MostSteps)-1:0] step_t;
  typedef logic [$clog2(StepTerms)-1:0] slot_t;  // a source's place in its step
  typedef logic [$clog2(MostOutputs)-1:0] result_t;
  typedef logic [ResidueBits-QHighAt-1:0] q_high_t;
  typedef logic [Digits-1:0][31:0] weights_t;

  typedef struct packed {
    set_t set;
    data_row_t last_row;
    term_t last_term;
    step_t last_step;
    slot_t last_slot;  // of the last step
    result_t last_result;
  } convert_op_t;

  // What one instruction adds to the tables.
  typedef struct packed {
    logic is_source;
    logic is_output;
    logic is_weights;
    set_t set;
    term_t term;
    result_t result;
    logic upper;  // the weights are the upper halves of wide ones
    step_t step;
    data_row_t row;
    q_high_t q_high;
    logic [AddendBits-1:0] addend;
    weights_t weights;
  } conversion_part_t;

  // Puts a source's word among the digits of a step.
  typedef struct packed {
    logic [Pairs-1:0] pairs;
    page_t page;
    step_t step;
    logic swaps;
  } source_fill_t;

  typedef struct packed {
    page_t page;
    step_t step;
    logic half;
    logic [Digits-1:0] used;
  } digit_read_t;

  // The shared inputs of keyloom_converters.
  typedef struct packed {
    weights_t weights;
    logic [31:0] addend;
    q_high_t q_high;
    logic negate;
    logic resume;
    logic rewind;
    logic mark;
    logic ends_low;
  } sum_control_t;

  typedef struct packed {
    page_t page;
    result_t result;
  } result_entry_t;

  typedef struct packed {
    source_fill_t fill;
    digit_read_t read;
    sum_control_t sum;
    logic [1:0] keeps;  // the halves of a result's word that are ready
    result_entry_t kept;
    result_entry_t drained;
  } converter_control_t;
