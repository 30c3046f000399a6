// Sizes, latencies and the types that the blocks of the core exchange.

package keyloom_pkg;

  // A row is one 64-bit word in each of Units lanes.
  localparam int Units = {{ hardware.units() }};
  localparam int LaneBits = $clog2(Units);

  // Each AXI port carries 32 bits of PortLanes lanes in a beat, so a row is two beats.
  localparam int Ports = {{ hardware.ports() }};
  localparam int PortLanes = Units / Ports;
  localparam int PortBits = 32 * PortLanes;

  // Lanes on each die, from the HBM's die upward.
  localparam int Dies = {{ hardware.die_lanes().len() }};
  localparam int DieLanes[Dies] = '{ {{- hardware.die_lanes()|join(", ") -}} };
  localparam int DieFirstLane[Dies] = '{ {{- first_lanes|join(", ") -}} };

  // Nine 64-bit lanes fill eight 72-bit RAM blocks exactly.
  localparam int SliceLanes = {{ slice_lanes }};

  // What a lane does in one pass: products that it adds to a sum, and NTT stages.
  localparam int Terms = {{ lane.primes.terms }};
  localparam int Stages = {{ lane.primes.stages }};
  // The cores that a value passes through, each with a factor of its own, and the data rows that they read.
  localparam int Cores = {{ lane.cores() }};
  localparam int DataOperands = {{ lane.data_operands() }};
  // Whether a word can be two residues of half the width.
  localparam bit SplitsWords = {{ u8::from(lane.splits_words()) }};
  // Whether limbs of both widths occur.
  localparam bit MixesWidths = {{ u8::from(lane.mixes_widths()) }};
  // Whether factors that repeat from row to row, or from lane to lane, need be loaded only once.
  localparam bit SharesFactors = {{ u8::from(*lane.shares_factors) }};
  // Where every residue is half a word, a scalar factor is a whole word, so that its halves can differ.
  localparam bit AlwaysSplits = SplitsWords && !MixesWidths;
  localparam int FactorBits = AlwaysSplits ? 64 : 62;
  localparam int AddendBits = AlwaysSplits ? 32 : 62;

  localparam int DataRowBits = {{ hardware.data_rows().ilog2() }};
  localparam int StreamRowBits = {{ hardware.stream_rows().ilog2() }};
  localparam int RowBits = DataRowBits > StreamRowBits ? DataRowBits : StreamRowBits;
  // The table of twiddle factors that all lanes share, if there is one, keeps TableWords words of a row.
  localparam int TableRowBits = {{ hardware.table_rows().checked_ilog2().unwrap_or(0) }};
  localparam int TableWords = {{ table_words }};

  localparam int Engines = {{ engines }};
  localparam int ReductionBits = {{ reduction_bits }};
  // Makes the units work on plain integers.
  localparam logic [ReductionBits-1:0] PlainReduction = {{ reduction_bits }}'h{{ "{:x}"|format(plain_reduction) }};
  // Where a modulus word has the factor by which an idle second core passes a value on, if AlwaysSplits.
  localparam int IdleFactorAt = {{ idle_factor_at }};
{% for constant in timing.constants() %}
  // {{ constant.meaning }}
  localparam int {{ constant.name }} = {{ constant.value }};
{%- endfor %}

  typedef logic [DataRowBits-1:0] data_row_t;
  typedef logic [StreamRowBits-1:0] stream_row_t;
  typedef logic [RowBits-1:0] row_t;
  typedef logic [31:0] hbm_row_t;
  typedef logic [LaneBits-1:0] lane_t;
  typedef logic [$clog2(Banks)-1:0] bank_t;
  typedef logic [$clog2(BurstRows)-1:0] burst_index_t;

  ////////////////
  // Scheduling //
  ////////////////

  typedef enum logic [$clog2(Engines)-1:0] {
    EngineCompute,
    EnginePermute,
    EngineLoad,
    EngineStore{% if lane.converter.is_some() %},
    EngineConvert{% endif %}
  } engine_e;

  // A count of instructions. It wraps, so counts are compared by their difference.
  typedef logic [23:0] ticket_t;

  // What an engine is doing in this cycle; the first flag that is set is counted.
  typedef struct packed {
    logic busy;
    logic bank_conflict;
    logic memory_wait;
  } activity_t;

  ///////////////////////////
  // Decoded instructions  //
  ///////////////////////////

  typedef enum logic [2:0] {
    FactorRow,
    FactorLowHalf,
    FactorHighHalf,
    FactorScalar,
    FactorOperand
  } factor_e;

  // What a lane's second core works on, if it has one.
  typedef enum logic [2:0] {
    ChainNone,
    ChainTerm,        // the first core's sum, and operand 2
    ChainHalves,      // the two halves of each of the first core's results
    ChainUpperRows,   // the first results of this step and of the step after next
    ChainLowerRows    // the second results of the same two steps
  } chain_e;

  typedef struct packed {
    logic [FactorBits-1:0] factor;
    factor_e source;
  } core_control_t;

  typedef struct packed {
    core_control_t [Cores-1:0] core;
    chain_e chain;
    logic [ReductionBits-1:0] reduction;
    logic [AddendBits-1:0] addend;
    logic use_addend;
    logic inverse;
    logic swap_in;
    logic swap_out;
  } unit_control_t;

  typedef struct packed {
    data_row_t [DataOperands-1:0] sources;  // the first rows of the operands
    logic [DataOperands-1:0] reads;         // and which of them are read
    stream_row_t [Cores-1:0] factors;       // the same for the cores' factors
    logic [Cores-1:0] streams;
    logic [Cores-1:0][3:0] log_repeat;      // log2 of the steps that share a row of factors
    logic common;                           // the factors come from the table that all lanes share
    data_row_t y;
    data_row_t last_step;
    logic [4:0] log_stride;                 // distance between the rows of a pair
    data_row_t below_stride;                // 2^log_stride - 1
    logic pair_reads;                       // operands 1 and 0 are a pair of rows of one limb
    logic pair_writes;                      // both results are written, to a pair of rows
    logic twiddles;                         // the factors are a table of twiddle factors
    logic [Cores-1:0] twiddle_halves;       // of which a core takes half a word
    logic two_stages;                       // each core does a stage
    logic four_rows;                        // and the two stages span four rows
    unit_control_t unit;
  } compute_op_t;

  // How the slots and lanes of one block are rearranged.
  typedef struct packed {
    logic wide;
    logic inverse;
    logic [3:0] slot_bits;
    logic [3:0] field_bits;    // zero for an automorphism
    logic [2:0] field_shift;
    lane_t slot_mask;
    lane_t field_mask;
    lane_t last_index;         // rows in a block, less one
    logic [2*LaneBits-1:0] galois;
  } shape_t;

  typedef struct packed {
    data_row_t source;
    data_row_t target;
    logic [15:0] galois;
    logic [15:0] galois_offset;
    logic [15:0] last_block;
    logic [3:0] block_bits;
    logic [3:0] spare_bits;    // 16 - log2(rows)
    shape_t shape;
  } permute_op_t;

  typedef struct packed {
    data_row_t source;
    data_row_t target;
    logic [2*LaneBits-1:0] origin;  // source position of the block's first word
    logic last;
    shape_t shape;
  } block_t;

  typedef struct packed {
    hbm_row_t hbm_row;
    row_t row;
    row_t last_index;
    logic common;
    logic stream;
  } transfer_op_t;

  typedef struct packed {
    row_t row;
    burst_index_t last_index;
    logic common;
    logic stream;
    logic last;
  } burst_t;
{% if let Some(converter) = lane.converter %}
{% include "core/converter_types.sv" %}
{% endif %}
  ////////////////
  // Scratchpad //
  ////////////////

  typedef struct packed {
    logic valid;
    data_row_t row;
  } data_access_t;

  typedef struct packed {
    logic valid;
    stream_row_t row;
  } stream_access_t;

  typedef struct packed {
    logic enable;
    logic [DataRowBits-$bits(bank_t)-1:0] address;
  } bank_port_t;

  typedef enum logic [1:0] {
    WriterY0,
    WriterY1,
    WriterPermute,
    WriterLoad
  } writer_e;

  typedef struct packed {
    bank_port_t [Banks-1:0] port;
    bank_t [DataOperands-1:0] operand_bank;
    bank_t mover_bank;
{%- if lane.converter.is_some() %}
    bank_t source_bank;  // the converter's
{%- endif %}
    logic to_permute;
    logic to_store;
    stream_access_t [Cores-1:0] stream;
  } reads_t;

  typedef struct packed {
    bank_port_t [Banks-1:0] port;
    writer_e [Banks-1:0] writer;
    stream_access_t stream;
{%- if lane.converter.is_some() %}
    logic converted;  // the converter's results take the place of a loaded row
{%- endif %}
  } writes_t;

  // The bank that an access takes, as one bit of a set. While it is not valid, its bank may be unknown.
  function automatic logic [Banks-1:0] bank_mask(logic valid, bank_t bank);
    return valid ? Banks'(1) << bank : '0;
  endfunction

  // Whether a run of mask + 1 rows is aligned to its length, and lies in a memory of 2^bits rows.
  function automatic logic fits(logic [17:0] first, logic [31:0] mask, int bits);
    // The mask's ones are its lowest bits, so one of them tells whether the run is too long.
    return !mask[bits] && first >> bits == '0 && (first & 18'(mask) & ~(18'h3ffff << bits)) == '0;
  endfunction

  // All that the lanes are told in one cycle.
  typedef struct packed {
    reads_t reads;
    writes_t writes;
    unit_control_t unit;
{%- if lane.converter.is_some() %}
    converter_control_t converter;
{%- endif %}
  } lane_control_t;

  /////////
  // HBM //
  /////////

  typedef struct packed {
    logic valid;
    hbm_row_t row;
    burst_index_t last_index;
  } hbm_request_t;

  // From the engines to every AXI port. Credits bound the requests, so nothing pushes back.
  typedef struct packed {
    hbm_request_t read;
    logic read_is_fetch;
    logic pop_beat;
    hbm_request_t write;
    logic push_beat;
    logic push_last;
  } hbm_command_t;

  typedef struct packed {
    logic burst_loaded;  // on every port
    logic burst_stored;  // on every port
    logic error;
    logic fetch_valid;
    logic [PortBits-1:0] fetch_beat;
  } hbm_reply_t;

  ///////////////
  // Host side //
  ///////////////

  typedef struct packed {
    logic start;
    logic [31:0] program_length;
    hbm_row_t arena_rows;
    logic [127:0] method_table;
  } launch_t;

  typedef struct packed {
    logic done;
    logic [2:0] status;
    logic [31:0] pc;
  } outcome_t;

endpackage
