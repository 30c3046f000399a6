// The instruction encoding. From bit 0: the opcode, a wait distance for each of four engines, the operands.
// The wait for the converter lies above those.

package keyloom_isa_pkg;

  localparam int InstructionBits = 256;
  localparam int WaitBits = 8;
  localparam int WaitsAt = 5;
  localparam int OperandsAt = 37;
  localparam int ConverterWaitAt = 248;

  typedef enum logic [4:0] {
    OpMulAdd = 5'd1,
    OpMulAddTwo = 5'd15,
    OpButterfly = 5'd2,
    OpRepack = 5'd3,
    OpPermute = 5'd4,
    OpLoad = 5'd5,
    OpStore = 5'd6,
    OpSetModulus = 5'd7,
    OpSetBuffer = 5'd8,
    OpSetLevel = 5'd9,
    OpDeriveLevel = 5'd10,
    OpSwitch = 5'd11,
    OpCall = 5'd12,
    OpReturn = 5'd13,
    OpHalt = 5'd14,
    OpSource = 5'd16,
    OpOutput = 5'd17,
    OpWeights = 5'd18,
    OpConvert = 5'd19
  } opcode_e;

  // The engine that executes an instruction, as one bit of a set. The scheduler executes the others.
  function automatic logic [3:0] engine_of(opcode_e opcode);
    unique case (opcode)
      OpMulAdd: return 4'b0001;
      OpMulAddTwo: return 4'b0001;
      OpButterfly: return 4'b0001;
      OpRepack: return 4'b0001;
      OpPermute: return 4'b0010;
      OpLoad: return 4'b0100;
      OpStore: return 4'b1000;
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

  typedef enum logic [0:0] {
    AddendOperand,  // The rows at `operand`.
    AddendScalar  // The scalar `addend`.
  } addend_e;

  typedef enum logic [1:0] {
    DirectionLowHalves,  // The low 32 bits of a wide limb's words become a narrow limb.
    DirectionHighHalves,  // The high 32 bits do.
    DirectionWiden  // A narrow limb becomes a wide one.
  } direction_e;

  typedef enum logic [1:0] {
    FactorSourceScalar,  // The scalar `factor`.
    FactorSourceStream,  // The stream rows that begin at `factor`.
    FactorSourceOperand  // The rows at `operand`.
  } factor_source_e;

  typedef enum logic [1:0] {
    PairingWideRows,  // In two rows of a wide limb.
    PairingNarrowRows,  // In two rows of a narrow limb.
    PairingWithinWords,  // In the two halves of a narrow limb's words.
    PairingTwoStages  // As `NarrowRows`, and the next lower stage too. The stride is not 2. For lanes of two cores.
  } pairing_e;

  // target = addend + source * factor, row by row.
  typedef struct packed {
    logic [3:0] log_repeat;         // Each stream row serves two to this power of rows. For lanes with a converter.
    logic [61:0] factor;            // A reduced scalar, or the first stream row.
    logic [61:0] addend;            // A reduced scalar.
    factor_source_e factor_source;  // What `source` is multiplied by.
    addend_e addend_source;         // What is added.
    logic [17:0] operand;           // First data row of the second operand.
    logic [6:0] modulus;            // Index of the modulus.
    logic [17:0] source;            // First data row multiplied. Narrow words need not be reduced.
    logic [17:0] target;            // First data row written.
    logic [4:0] log_rows;           // log2 of the rows.
  } mul_add_t;

  // A narrow multiply-add with a second product, over at least four rows. For lanes of two cores.
  typedef struct packed {
    logic [3:0] second_log_repeat;  // The same, for the second product.
    logic [3:0] log_repeat;         // Each of `factor`'s stream rows serves two to this power of rows. For lanes with a converter.
    logic [31:0] second_factor;     // The same, for the second product.
    logic [31:0] factor;            // A reduced scalar, or the first stream row.
    logic [31:0] addend;            // A reduced scalar.
    logic [17:0] second_source;     // First data row of the second product.
    logic second_streams;           // `second_factor` is a stream row.
    logic streams;                  // `factor` is a stream row.
    addend_e addend_source;         // What is added.
    logic [17:0] operand;           // First data row of the addend.
    logic [6:0] modulus;            // Index of the modulus.
    logic [17:0] source;            // First data row of the first product.
    logic [17:0] target;            // First data row written.
    logic [4:0] log_rows;           // log2 of the rows.
  } mul_add_two_t;

  // One stage of an NTT or of its inverse.
  typedef struct packed {
    logic common;                   // `twiddles` is a row of the table, whose words serve every lane. For lanes with a converter.
    logic inverse;                  // (a + b, (a - b) w) instead of (a + b w, a - b w).
    pairing_e pairing;              // Where the partners lie.
    logic [4:0] log_stride;         // log2 of the distance between the two rows of a step.
    logic [17:0] twiddles;          // First stream row of the table of twiddle factors.
    logic [6:0] modulus;            // Index of the modulus.
    logic [17:0] source;            // First data row read.
    logic [17:0] target;            // First data row written.
    logic [4:0] log_rows;           // log2 of the rows.
  } butterfly_t;

  // Moves words between a narrow and a wide limb. For lanes that have both.
  typedef struct packed {
    direction_e direction;          // Which way.
    logic [17:0] source;            // First data row read.
    logic [17:0] target;            // First data row written.
    logic [4:0] log_rows;           // log2 of the narrow limb's rows.
  } repack_t;

  // Exchanges bits of the slot and lane numbers, or applies an automorphism in NTT form.
  typedef struct packed {
    logic [16:0] galois;            // An odd Galois element; 1 for an exchange.
    logic inverse;                  // Undoes the exchange.
    logic [2:0] field_shift;        // The lowest bit of the lane number that is exchanged.
    logic [3:0] field_bits;         // Bits exchanged; 0 for an automorphism.
    logic [3:0] slot_bits;          // log2 of the slots in a block.
    logic wide;                     // One slot a row, not two.
    logic [17:0] source;            // First data row read.
    logic [17:0] target;            // First data row written. An automorphism must not work in place.
    logic [4:0] log_rows;           // log2 of the rows.
  } permute_t;

  // Copies rows from HBM.
  typedef struct packed {
    logic common;                   // Into the table, which keeps eight words of each row. `stream` is then clear. For lanes with a converter.
    logic stream;                   // Into the stream banks, not the data banks.
    logic [31:0] offset;            // First row within the buffer.
    logic [5:0] buffer;             // Index of the buffer.
    logic [17:0] row;               // First scratchpad row.
    logic [4:0] log_rows;           // log2 of the rows.
  } load_t;

  // Copies data rows to HBM.
  typedef struct packed {
    logic [31:0] offset;            // First row within the buffer.
    logic [5:0] buffer;             // Index of the buffer.
    logic [17:0] row;               // First data row.
    logic [4:0] log_rows;           // log2 of the rows.
  } store_t;

  // Loads a modulus for the instructions that follow.
  typedef struct packed {
    logic [72:0] reduction;         // The modulus with its reduction constants.
    logic [6:0] index;              // Its index.
  } set_modulus_t;

  // Names a range of the arena. Transfers must stay inside it.
  typedef struct packed {
    logic [31:0] rows;              // Its length.
    logic [31:0] first_row;         // Its first row, a multiple of 8.
    logic [5:0] index;              // Its index.
  } set_buffer_t;

  // States the level of a ciphertext that comes from outside.
  typedef struct packed {
    logic [6:0] level;              // Its level.
    logic [7:0] ciphertext;         // Its level register.
  } set_level_t;

  // A result's level is its operands' lower one, less the primes dropped.
  typedef struct packed {
    logic [6:0] dropped;            // Primes dropped.
    logic [7:0] second;             // The other's.
    logic [7:0] first;              // An operand's level register.
    logic [7:0] ciphertext;         // The result's level register.
  } derive_level_t;

  // Calls the key-switching sequence that the method table gives for a ciphertext's level.
  typedef struct packed {
    logic [31:0] klss;              // Address of the KLSS sequence; 0 if there is none.
    logic [31:0] hks;               // Address of the HKS sequence; 0 if there is none.
    logic [7:0] ciphertext;         // The level register.
  } switch_t;

  // Calls a sequence. Calls don't nest.
  typedef struct packed {
    logic [31:0] target;            // Its address, in instructions.
  } call_t;

  // Adds a source to the next conversion.
  typedef struct packed {
    logic [17:0] row;               // First data row read. Its values need not be reduced.
    logic [4:0] log_rows;           // log2 of the rows, which is the same in all of a conversion.
  } source_t;

  // Adds a result to the next conversion. Its weights follow.
  typedef struct packed {
    logic [61:0] addend;            // A reduced scalar.
    logic [6:0] modulus;            // Index of the modulus, which is a prime's.
    logic [17:0] spare;             // Ignored.
    logic [17:0] row;               // First data row written.
    logic [4:0] log_rows;           // log2 of the rows.
  } output_t;

  // The weights of the digits of one step.
  typedef struct packed {
    logic [31:0] w5;                // For its second digit.
    logic [31:0] w4;                // For the first digit of the third pair, which only narrow lanes have.
    logic [31:0] w3;                // For its second digit.
    logic [31:0] w2;                // For the first digit of the second pair.
    logic [31:0] w1;                // For its second digit.
    logic [31:0] w0;                // For the first digit of the first pair.
  } weights_t;

endpackage
