//! The instruction set, defined once. The SystemVerilog package and the manual's tables come from here.
//!
//! This module serves Keyloom's own compiler and emulator, and changes with the hardware's identity.

mod conversion;
mod encoding;
mod executor;
mod instruction;
mod legality;
#[cfg(test)]
mod manual;
mod usage;

pub use self::conversion::{Conversion, Output, Weights};
use self::encoding::{Bits, Encoded, Operand, choices, operations};
pub use self::encoding::{Choice, Field, Format};
pub use self::executor::Executor;
pub use self::instruction::{Instruction, Operation, formats};
pub use self::usage::{Memory, Pass, Rows, Usage, Walk, stream_row, table_log_rows};
use crate::reduction::Reduction;

/// The width of an opcode.
pub const OPCODE_BITS: u32 = 5;
/// The width of each engine's wait.
pub const WAIT_BITS: u32 = 8;
/// The width of a field that names a row.
pub const ROW_BITS: u32 = 18;

/// Where the wait for the converter lies. Hardware without one ignores it.
pub const CONVERT_WAIT_AT: u32 = 248;
/// The words of a row that a load into the table keeps: those of the first lanes.
pub const TABLE_WORDS: u32 = 8;

/// Entries in the register file of moduli.
pub const MODULI: usize = 128;
/// Buffers that a sequence can name.
pub const BUFFERS: usize = 64;
/// Ciphertexts whose levels the scheduler keeps.
pub const LEVEL_REGISTERS: usize = 256;
/// A wait distance that never waits: no engine holds this many unfinished instructions.
pub const NO_WAIT: u8 = u8::MAX;
/// The sequence address that stands for a key-switching method that the image lacks.
pub const ABSENT: u32 = 0;

choices! {
    /// What a multiply-add adds.
    Addend [1] {
        /// The rows at `operand`.
        Operand,
        /// The scalar `addend`.
        Scalar,
    }
    /// What a multiply-add multiplies by.
    FactorSource [2] {
        /// The scalar `factor`.
        Scalar,
        /// The stream rows that begin at `factor`.
        Stream,
        /// The rows at `operand`.
        Operand,
    }
    /// Where a butterfly's partners lie.
    Pairing [2] {
        /// In two rows of a wide limb.
        WideRows,
        /// In two rows of a narrow limb.
        NarrowRows,
        /// In the two halves of a narrow limb's words.
        WithinWords,
        /// As `NarrowRows`, and the next lower stage too. The stride is not 2. For lanes of two cores.
        TwoStages,
    }
    /// Which way a repack goes.
    Direction [2] {
        /// The low 32 bits of a wide limb's words become a narrow limb.
        LowHalves,
        /// The high 32 bits do.
        HighHalves,
        /// A narrow limb becomes a wide one.
        Widen,
    }
}

// The RTL decodes `log_rows`, `target`, `source` and `modulus` once, so they keep their places wherever they occur.
operations! {
    /// A pass of the compute array.
    enum Compute {
        /// target = addend + source * factor, row by row.
        MulAdd = 1 {
            /// log2 of the rows.
            log_rows: u8 [5],
            /// First data row written.
            target: u32 [ROW_BITS],
            /// First data row multiplied. Narrow words need not be reduced.
            source: u32 [ROW_BITS],
            /// Index of the modulus.
            modulus: u8 [MODULI.ilog2()],
            /// First data row of the second operand.
            operand: u32 [ROW_BITS],
            /// What is added.
            addend_source: Addend [1],
            /// What `source` is multiplied by.
            factor_source: FactorSource [2],
            /// A reduced scalar.
            addend: u64 [62],
            /// A reduced scalar, or the first stream row.
            factor: u64 [62],
            /// Each stream row serves two to this power of rows. For lanes with a converter.
            log_repeat: u8 [4],
        }
        /// A narrow multiply-add with a second product, over at least four rows. For lanes of two cores.
        MulAddTwo = 15 {
            /// log2 of the rows.
            log_rows: u8 [5],
            /// First data row written.
            target: u32 [ROW_BITS],
            /// First data row of the first product.
            source: u32 [ROW_BITS],
            /// Index of the modulus.
            modulus: u8 [MODULI.ilog2()],
            /// First data row of the addend.
            operand: u32 [ROW_BITS],
            /// What is added.
            addend_source: Addend [1],
            /// `factor` is a stream row.
            streams: bool [1],
            /// `second_factor` is a stream row.
            second_streams: bool [1],
            /// First data row of the second product.
            second_source: u32 [ROW_BITS],
            /// A reduced scalar.
            addend: u32 [32],
            /// A reduced scalar, or the first stream row.
            factor: u32 [32],
            /// The same, for the second product.
            second_factor: u32 [32],
            /// Each of `factor`'s stream rows serves two to this power of rows. For lanes with a converter.
            log_repeat: u8 [4],
            /// The same, for the second product.
            second_log_repeat: u8 [4],
        }
        /// One stage of an NTT or of its inverse.
        Butterfly = 2 {
            /// log2 of the rows.
            log_rows: u8 [5],
            /// First data row written.
            target: u32 [ROW_BITS],
            /// First data row read.
            source: u32 [ROW_BITS],
            /// Index of the modulus.
            modulus: u8 [MODULI.ilog2()],
            /// First stream row of the table of twiddle factors.
            twiddles: u32 [ROW_BITS],
            /// log2 of the distance between the two rows of a step.
            log_stride: u8 [5],
            /// Where the partners lie.
            pairing: Pairing [2],
            /// (a + b, (a - b) w) instead of (a + b w, a - b w).
            inverse: bool [1],
            /// `twiddles` is a row of the table, whose words serve every lane. For lanes with a converter.
            common: bool [1],
        }
        /// Moves words between a narrow and a wide limb. For lanes that have both.
        Repack = 3 {
            /// log2 of the narrow limb's rows.
            log_rows: u8 [5],
            /// First data row written.
            target: u32 [ROW_BITS],
            /// First data row read.
            source: u32 [ROW_BITS],
            /// Which way.
            direction: Direction [2],
        }
    }
}

operations! {
    /// Exchanges bits of the slot and lane numbers, or applies an automorphism in NTT form.
    struct Permute = 4 {
        /// log2 of the rows.
        log_rows: u8 [5],
        /// First data row written. An automorphism must not work in place.
        target: u32 [ROW_BITS],
        /// First data row read.
        source: u32 [ROW_BITS],
        /// One slot a row, not two.
        wide: bool [1],
        /// log2 of the slots in a block.
        slot_bits: u8 [4],
        /// Bits exchanged; 0 for an automorphism.
        field_bits: u8 [4],
        /// The lowest bit of the lane number that is exchanged.
        field_shift: u8 [3],
        /// Undoes the exchange.
        inverse: bool [1],
        /// An odd Galois element; 1 for an exchange.
        galois: u32 [17],
    }
}

operations! {
    /// Copies rows from HBM.
    struct Load = 5 {
        /// log2 of the rows.
        log_rows: u8 [5],
        /// First scratchpad row.
        row: u32 [ROW_BITS],
        /// Index of the buffer.
        buffer: u8 [BUFFERS.ilog2()],
        /// First row within the buffer.
        offset: u32 [32],
        /// Into the stream banks, not the data banks.
        stream: bool [1],
        /// Into the table, which keeps eight words of each row. `stream` is then clear. For lanes with a converter.
        common: bool [1],
    }
}

operations! {
    /// Copies data rows to HBM.
    struct Store = 6 {
        /// log2 of the rows.
        log_rows: u8 [5],
        /// First data row.
        row: u32 [ROW_BITS],
        /// Index of the buffer.
        buffer: u8 [BUFFERS.ilog2()],
        /// First row within the buffer.
        offset: u32 [32],
    }
}

operations! {
    /// The parts of a conversion, in the order in which they come.
    enum Convert {
        /// Adds a source to the next conversion.
        Source = 16 {
            /// log2 of the rows, which is the same in all of a conversion.
            log_rows: u8 [5],
            /// First data row read. Its values need not be reduced.
            row: u32 [ROW_BITS],
        }
        /// Adds a result to the next conversion. Its weights follow.
        Output = 17 {
            /// log2 of the rows.
            log_rows: u8 [5],
            /// First data row written.
            row: u32 [ROW_BITS],
            /// Ignored.
            spare: u32 [ROW_BITS],
            /// Index of the modulus, which is a prime's.
            modulus: u8 [MODULI.ilog2()],
            /// A reduced scalar.
            addend: u64 [62],
        }
        /// The weights of the digits of one step.
        Weights = 18 {
            /// For the first digit of the first pair.
            w0: u32 [32],
            /// For its second digit.
            w1: u32 [32],
            /// For the first digit of the second pair.
            w2: u32 [32],
            /// For its second digit.
            w3: u32 [32],
            /// For the first digit of the third pair, which only narrow lanes have.
            w4: u32 [32],
            /// For its second digit.
            w5: u32 [32],
        }
        /// Runs the conversion that the instructions above have described. Only its waits count.
        Convert = 19 {}
    }
}

operations! {
    /// What the scheduler executes itself.
    enum Control {
        /// Loads a modulus for the instructions that follow.
        SetModulus = 7 {
            /// Its index.
            index: u8 [MODULI.ilog2()],
            /// The modulus with its reduction constants.
            reduction: u128 [Reduction::BITS],
        }
        /// Names a range of the arena. Transfers must stay inside it.
        SetBuffer = 8 {
            /// Its index.
            index: u8 [BUFFERS.ilog2()],
            /// Its first row, a multiple of 8.
            first_row: u32 [32],
            /// Its length.
            rows: u32 [32],
        }
        /// States the level of a ciphertext that comes from outside.
        SetLevel = 9 {
            /// Its level register.
            ciphertext: u8 [LEVEL_REGISTERS.ilog2()],
            /// Its level.
            level: u8 [7],
        }
        /// A result's level is its operands' lower one, less the primes dropped.
        DeriveLevel = 10 {
            /// The result's level register.
            ciphertext: u8 [LEVEL_REGISTERS.ilog2()],
            /// An operand's level register.
            first: u8 [LEVEL_REGISTERS.ilog2()],
            /// The other's.
            second: u8 [LEVEL_REGISTERS.ilog2()],
            /// Primes dropped.
            dropped: u8 [7],
        }
        /// Calls the key-switching sequence that the method table gives for a ciphertext's level.
        Switch = 11 {
            /// The level register.
            ciphertext: u8 [LEVEL_REGISTERS.ilog2()],
            /// Address of the HKS sequence; 0 if there is none.
            hks: u32 [32],
            /// Address of the KLSS sequence; 0 if there is none.
            klss: u32 [32],
        }
        /// Calls a sequence. Calls don't nest.
        Call = 12 {
            /// Its address, in instructions.
            target: u32 [32],
        }
        /// Ends a sequence.
        Return = 13 {}
        /// Ends the run, once every engine has finished.
        Halt = 14 {}
    }
}
