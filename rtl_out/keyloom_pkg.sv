// Sizes, latencies and the types that the blocks of the core exchange.

package keyloom_pkg;

  // A row is one 64-bit word in each of Units lanes.
  localparam int Units = 256;
  localparam int LaneBits = $clog2(Units);

  // Each AXI port carries 32 bits of PortLanes lanes in a beat, so a row is two beats.
  localparam int Ports = 32;
  localparam int PortLanes = Units / Ports;
  localparam int PortBits = 32 * PortLanes;

  // Lanes on each die, from the HBM's die upward.
  localparam int Dies = 3;
  localparam int DieLanes[Dies] = '{76, 90, 90};
  localparam int DieFirstLane[Dies] = '{0, 76, 166};

  // Nine 64-bit lanes fill eight 72-bit RAM blocks exactly.
  localparam int SliceLanes = 9;

  // What a lane does in one pass: products that it adds to a sum, and NTT stages.
  localparam int Terms = 1;
  localparam int Stages = 1;
  // The cores that a value passes through, each with a factor of its own, and the data rows that they read.
  localparam int Cores = 1;
  localparam int DataOperands = 2;
  // Whether a word can be two residues of half the width.
  localparam bit SplitsWords = 1;
  // Whether limbs of both widths occur.
  localparam bit MixesWidths = 1;
  // Whether factors that repeat from row to row, or from lane to lane, need be loaded only once.
  localparam bit SharesFactors = 0;
  // Where every residue is half a word, a scalar factor is a whole word, so that its halves can differ.
  localparam bit AlwaysSplits = SplitsWords && !MixesWidths;
  localparam int FactorBits = AlwaysSplits ? 64 : 62;
  localparam int AddendBits = AlwaysSplits ? 32 : 62;

  localparam int DataRowBits = 14;
  localparam int StreamRowBits = 11;
  localparam int RowBits = DataRowBits > StreamRowBits ? DataRowBits : StreamRowBits;
  // The table of twiddle factors that all lanes share, if there is one, keeps TableWords words of a row.
  localparam int TableRowBits = 0;
  localparam int TableWords = 8;

  localparam int Engines = 4;
  localparam int ReductionBits = 73;
  // Makes the units work on plain integers.
  localparam logic [ReductionBits-1:0] PlainReduction = 73'h1640000000000000001;
  // Where a modulus word has the factor by which an idle second core passes a value on, if AlwaysSplits.
  localparam int IdleFactorAt = 33;

  // Consecutive rows lie in consecutive banks of the data memory.
  localparam int Banks = 4;
  // Cycles from a control word to the rows that it reads.
  localparam int ReadCycles = 3;
  // Cycles from a compute step to the read of its last operand.
  localparam int StepToRead = 2;
  // Cycles from a compute step to the control word in which its operands enter the units.
  localparam int StepToUnits = 6;
  // Cycles from a compute step to the booking of its first result.
  localparam int StepToBooking = 14;
  // Cycles from the last step of a compute pass until a reader may be released.
  localparam int StepToDone = 30;
  // Cycles by which the second core's factor is read after the first's.
  localparam int FactorLag = 0;
  // Cycles from booking a write port to the control word that uses it.
  localparam int WriteLead = 17;
  // Cycles from booking the last write until a reader may be released.
  localparam int BookingToDone = 15;
  // Cycles from the grant of a read until its row reaches the permute unit.
  localparam int FillLatency = 11;
  // Cycles from a page's last read until it may be drained.
  localparam int FillToDrain = 3;
  // Register stages in a butterfly network.
  localparam int NetworkStages = 4;
  // Blocks that the reorder buffers hold.
  localparam int ReorderPages = 2;
  // Cycles from a load's booking until the hub asks the ports for its first beat.
  localparam int BookingToPop = 10;
  // Cycles from a stored beat's second piece being counted to the command that meets it at the ports.
  localparam int PushDelay = 12;
  // Rows in a full HBM burst.
  localparam int BurstRows = 8;
  // Load bursts in flight on a port.
  localparam int LoadBursts = 15;
  // Store bursts in flight on a port.
  localparam int StoreBursts = 8;
  // Bursts of instructions requested or buffered.
  localparam int FetchBursts = 4;
  // Instructions that wait for each engine.
  localparam int QueueDepth = 32;
  // Cycles that the start and done pulses spend outside the hub.
  localparam int LaunchCycles = 8;
  // Width of the performance counters.
  localparam int CounterBits = 48;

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
    EngineStore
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
    logic to_permute;
    logic to_store;
    stream_access_t [Cores-1:0] stream;
  } reads_t;

  typedef struct packed {
    bank_port_t [Banks-1:0] port;
    writer_e [Banks-1:0] writer;
    stream_access_t stream;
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
