//! The kernel's register map, defined once: the SystemVerilog package, the kernel description,
//! the drivers and the manual are all made from it.

mod counters;

pub use counters::{ConverterCounters, Counters, Engine, EngineCounters};

use serde::Serialize;

use crate::Hardware;

/// Address bits of the control interface.
pub const ADDRESS_BITS: u32 = 12;
/// Bit of [`CONTROL`] that starts a run, and stays set until it ends.
pub const START: u32 = 1 << 0;
/// Bit of [`CONTROL`] that the end of a run sets, and a read clears.
pub const DONE: u32 = 1 << 1;
/// Bit of [`CONTROL`] that is set while no run is under way.
pub const IDLE: u32 = 1 << 2;

/// One register of one or two 32-bit words, low word first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Register {
    /// Its name in the kernel description and the manual.
    pub name: &'static str,
    /// Its byte offset on the control interface.
    pub offset: u32,
    /// 32 or 64.
    pub bits: u32,
    /// What it holds.
    pub meaning: &'static str,
}

macro_rules! register_map {
    ($($constant:ident = $offset:literal, $bits:literal, $name:literal, $meaning:literal;)*) => {
        $(
            #[doc = $meaning]
            pub const $constant: Register =
                Register { name: $name, offset: $offset, bits: $bits, meaning: $meaning };
        )*
        /// Every register, by offset. [`ARENA`] and [`COUNTERS`] each begin an array.
        pub const ALL: &[Register] = &[$($constant),*];
    };
}

register_map! {
    CONTROL = 0x000, 32, "CTRL", "Bits 0 start, 1 done, 2 idle, 3 ready, 7 auto-restart. A read clears done and ready.";
    GLOBAL_INTERRUPT = 0x004, 32, "GIER", "Bit 0 enables the `interrupt` pin.";
    INTERRUPT_ENABLE = 0x008, 32, "IP_IER", "Bits 0 and 1 enable the done and ready interrupts.";
    INTERRUPT_STATUS = 0x00c, 32, "IP_ISR", "Bits 0 and 1 are pending done and ready interrupts. Writing 1 toggles a bit.";
    PROGRAM = 0x010, 64, "instructions", "Address of the program, on port 0.";
    PROGRAM_LENGTH = 0x018, 32, "program_length", "Instructions in the program.";
    ARENA_ROWS = 0x01c, 32, "arena_rows", "Rows in the arena. A transfer beyond them is a fault.";
    METHOD_LOW = 0x020, 64, "method_low", "Bit `l` chooses KLSS at level `l`, and HKS if it is clear.";
    METHOD_HIGH = 0x028, 64, "method_high", "The same for levels 64 to 127.";
    ARENA = 0x030, 64, "arena", "Address of a port's stripe of the arena, one register for each port.";
    IDENTITY = 0x200, 64, "identity", "A hash of the hardware configuration.";
    STATUS = 0x208, 32, "status", "How the last run ended.";
    FAULT_PC = 0x20c, 32, "fault_pc", "The instruction at which the last run met a fault.";
    COUNTERS = 0x400, 64, "counters", "The last run's counters, one register each.";
}

/// Bytes in an instruction, which is the unit of [`PROGRAM_LENGTH`].
pub const INSTRUCTION_BYTES: usize = 32;

/// The offset of one of the [`COUNTERS`].
pub fn counter_offset(index: usize) -> u32 {
    COUNTERS.offset + 8 * index as u32
}

/// An argument of the Vitis kernel.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Argument {
    /// Its name in the kernel description.
    pub name: String,
    /// Its byte offset on the control interface.
    pub offset: u32,
    /// 32 or 64.
    pub bits: u32,
    /// What the host passes.
    pub role: Role,
}

/// What a kernel argument carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The program's buffer.
    Program,
    /// The number of instructions.
    ProgramLength,
    /// The number of rows in the arena.
    ArenaRows,
    /// The method table's bits from this level up.
    Methods(u32),
    /// The buffer of this port's stripe of the arena.
    Arena(usize),
}

impl Argument {
    /// For a pointer, the port that follows it.
    pub fn port(&self) -> Option<usize> {
        match self.role {
            Role::Program => Some(0),
            Role::Arena(port) => Some(port),
            Role::ProgramLength | Role::ArenaRows | Role::Methods(_) => None,
        }
    }
}

/// The kernel's arguments, in the order of the host's indices and of their offsets.
pub fn arguments(hardware: &Hardware) -> Vec<Argument> {
    let fixed = [
        (PROGRAM, Role::Program),
        (PROGRAM_LENGTH, Role::ProgramLength),
        (ARENA_ROWS, Role::ArenaRows),
        (METHOD_LOW, Role::Methods(0)),
        (METHOD_HIGH, Role::Methods(64)),
    ];
    let fixed = fixed.into_iter().map(|(register, role)| Argument {
        name: register.name.to_owned(),
        offset: register.offset,
        bits: register.bits,
        role,
    });
    let stripes = (0..hardware.ports()).map(|port| Argument {
        name: format!("{}{port:02}", ARENA.name),
        offset: ARENA.offset + 8 * port as u32,
        bits: ARENA.bits,
        role: Role::Arena(port),
    });
    fixed.chain(stripes).collect()
}

/// The name of an AXI master of `keyloom_top`. Its pins are `<name>_<SIGNAL>`.
pub fn port_name(port: usize) -> String {
    format!("m_axi_hbm{port:02}")
}

/// The key-switching method for each level: bit `l` is set for KLSS at level `l`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub struct MethodTable(pub u128);

impl MethodTable {
    /// HKS at every level.
    pub const HKS: Self = Self(0);
    /// KLSS at every level.
    pub const KLSS: Self = Self(u128::MAX);

    /// Whether a key switch at `level` takes the KLSS sequence.
    pub fn uses_klss(self, level: usize) -> bool {
        level < u128::BITS as usize && self.0 >> level & 1 == 1
    }
}

/// How a run ended. `status as u32` is the value of [`STATUS`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// The whole program ran.
    Ok = 0,
    /// An instruction could not be decoded.
    IllegalInstruction = 1,
    /// A transfer named rows beyond the arena.
    AddressOutOfRange = 2,
    /// Memory answered with an error.
    AxiError = 3,
    /// The method table chose a sequence that was not compiled.
    MissingSequence = 4,
}

impl Status {
    /// Every status, by code.
    pub const ALL: [Self; 5] = [
        Self::Ok,
        Self::IllegalInstruction,
        Self::AddressOutOfRange,
        Self::AxiError,
        Self::MissingSequence,
    ];

    /// The status that a value of [`STATUS`] stands for.
    #[doc(hidden)]
    pub fn from_code(code: u32) -> Option<Self> {
        Self::ALL.get(code as usize).copied()
    }
}

impl std::fmt::Display for Status {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Ok => "no fault",
            Self::IllegalInstruction => "an illegal instruction",
            Self::AddressOutOfRange => "an address outside the program's buffers",
            Self::AxiError => "an AXI error response",
            Self::MissingSequence => "the table chose a key-switch sequence that the program lacks",
        })
    }
}
