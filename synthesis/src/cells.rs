//! The primitives in a netlist: what each costs, and how signals pass through it.

use std::ops::AddAssign;

use keyloom_generator::Budget;

use crate::hierarchy::module_of;

/// It holds only what one DSP48E2 can. Yosys would leave its registers and adder in the fabric, so
/// it is counted as a primitive.
pub(crate) const DSP_LEAF: &str = "keyloom_dsp";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Area {
    luts: u64,
    flip_flops: u64,
    dsps: u64,
    bram_halves: u64,
    urams: u64,
    /// Yosys makes carry cells of four bits, and the device's have eight.
    pub carry_halves: u64,
    /// Those of the LUTs that are memory or shift registers.
    pub memory_luts: u64,
}

impl AddAssign for Area {
    fn add_assign(&mut self, other: Self) {
        self.luts += other.luts;
        self.flip_flops += other.flip_flops;
        self.dsps += other.dsps;
        self.bram_halves += other.bram_halves;
        self.urams += other.urams;
        self.carry_halves += other.carry_halves;
        self.memory_luts += other.memory_luts;
    }
}

impl From<Area> for Budget {
    fn from(area: Area) -> Self {
        let mut amount = Self::default();
        amount.lut = area.luts;
        amount.ff = area.flip_flops;
        amount.dsp = area.dsps;
        amount.bram36 = area.bram_halves.div_ceil(2);
        amount.uram = area.urams;
        amount
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Primitive {
    Lut,
    Carry,
    FlipFlop,
    /// LUT memory or a shift register, of this many LUTs. It is read without a clock.
    LutMemory(u64),
    BlockRam {
        halves: u64,
    },
    UltraRam,
    Dsp,
}

impl Primitive {
    pub fn of(kind: &str) -> Option<Self> {
        Some(match kind {
            "INV" | "LUT1" | "LUT2" | "LUT3" | "LUT4" | "LUT5" | "LUT6" => Self::Lut,
            "CARRY4" => Self::Carry,
            "FDRE" | "FDSE" | "FDCE" | "FDPE" => Self::FlipFlop,
            "SRL16E" | "SRLC32E" | "RAM32X1S" | "RAM64X1S" => Self::LutMemory(1),
            "RAM32X1D" | "RAM64X1D" | "RAM128X1S" => Self::LutMemory(2),
            "RAM32M" | "RAM64M" | "RAM128X1D" | "RAM256X1S" => Self::LutMemory(4),
            "RAM32M16" | "RAM64M8" | "RAM256X1D" | "RAM512X1S" => Self::LutMemory(8),
            "RAM32X16DR8" | "RAM64X8SW" => Self::LutMemory(8),
            "RAMB18E2" => Self::BlockRam { halves: 1 },
            "RAMB36E2" => Self::BlockRam { halves: 2 },
            "URAM288" => Self::UltraRam,
            _ if module_of(kind) == Some(DSP_LEAF) => Self::Dsp,
            _ => return None,
        })
    }

    pub fn area(self) -> Area {
        let mut area = Area::default();
        match self {
            Self::Lut => area.luts = 1,
            Self::Carry => area.carry_halves = 1,
            Self::FlipFlop => area.flip_flops = 1,
            Self::LutMemory(luts) => (area.luts, area.memory_luts) = (luts, luts),
            Self::BlockRam { halves } => area.bram_halves = halves,
            Self::UltraRam => area.urams = 1,
            Self::Dsp => area.dsps = 1,
        }
        area
    }

    /// The LUT levels from an input to an output that follows it.
    pub fn levels(self) -> u8 {
        u8::from(self != Self::Carry)
    }

    /// Whether any input is captured at a clock edge.
    pub fn is_clocked(self) -> bool {
        !matches!(self, Self::Lut | Self::Carry)
    }

    /// Whether a port is a clock's.
    pub fn is_clock(self, port: &str) -> bool {
        self.is_clocked() && (port == "C" || port == "clk_i" || port.contains("CLK"))
    }

    /// Whether it is made of slices, and is not a RAM block or a DSP.
    pub fn is_fabric(self) -> bool {
        !matches!(self, Self::BlockRam { .. } | Self::UltraRam | Self::Dsp)
    }

    /// Whether an output pin follows an input pin within the cycle. A pin is a port and an index.
    pub fn passes(self, input: (&str, usize), output: (&str, usize)) -> bool {
        match (self, input.0) {
            (Self::Lut, _) | (Self::Carry, "CI" | "CYINIT") => true,
            (Self::Carry, "DI") if output.0 == "O" => input.1 < output.1,
            (Self::Carry, _) => input.1 <= output.1,
            (Self::LutMemory(_), port) => is_read_address(port, output.0),
            _ => false,
        }
    }
}

fn is_read_address(input: &str, output: &str) -> bool {
    match (input.strip_prefix("ADDR"), output) {
        // A memory of several ports reads DOA at ADDRA, and so on.
        (Some(letter), _) => output.strip_prefix("DO") == Some(letter),
        (None, "DPO") => input.starts_with("DPRA"),
        (None, "Q31") => false,
        (None, _) => input.starts_with('A'),
    }
}
