//! The text of `keyloom cost --dump ir`.

use std::collections::HashMap;
use std::fmt::{self, Display, Write};

use keyloom_machine::isa::Direction;

use super::{Factor, Home, Ir, Limb, Place, Step, Sum};
use crate::target::Target;

impl Ir {
    /// A line for each step, and one for each result.
    pub fn write(&self, target: &Target, out: &mut impl Write) -> fmt::Result {
        let turns = self.settled.iter().enumerate().rev();
        let turns: HashMap<Limb, usize> = turns.map(|(turn, &limb)| (limb, turn)).collect();
        for (index, (_, step)) in self.steps.iter().enumerate() {
            write!(out, "  {} = ", Limb(index))?;
            write_step(step, target, out)?;
            match turns.get(&Limb(index)) {
                Some(turn) => writeln!(out, "  ; settled {turn}"),
                None => writeln!(out),
            }?;
        }
        let mut results = self.results.iter();
        results.try_for_each(|(limb, home)| writeln!(out, "  deliver {limb} to {home}"))
    }
}

fn write_step(step: &Step, target: &Target, out: &mut impl Write) -> fmt::Result {
    match *step {
        Step::Given(home) => write!(out, "given {home}"),
        Step::Stored(place) => write!(out, "stored {place}"),
        Step::Sum {
            modulus,
            start,
            ref terms,
        } => {
            write!(out, "sum {} {start}", target.name(modulus))?;
            let mut terms = terms.iter();
            terms.try_for_each(|(limb, factor)| write!(out, " + {limb} * {factor}"))
        }
        Step::Transform {
            modulus,
            inverse,
            source,
        } => {
            let name = if inverse { "inverse_ntt" } else { "ntt" };
            write!(out, "{name} {} {source}", target.name(modulus))
        }
        Step::Automorphism { source, element } => write!(out, "automorphism {element} {source}"),
        Step::Repack { source, direction } => match direction {
            Direction::LowHalves => write!(out, "low_halves {source}"),
            Direction::HighHalves => write!(out, "high_halves {source}"),
            Direction::Widen => write!(out, "widen {source}"),
        },
    }
}

impl Display for Limb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "%{}", self.0)
    }
}

impl Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "buffer{}[{}]", self.buffer, self.offset)
    }
}

impl Display for Home {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Hbm(place) => place.fmt(f),
            Self::Chip(row) => write!(f, "data[{row}]"),
        }
    }
}

impl Display for Sum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Scalar(scalar) => scalar.fmt(f),
            Self::Limb(limb) => limb.fmt(f),
        }
    }
}

impl Display for Factor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Scalar(scalar) => scalar.fmt(f),
            Self::Stored(place) => place.fmt(f),
            Self::Repeated { place, log_repeat } => write!(f, "{place}>>{log_repeat}"),
            Self::Limb(limb) => limb.fmt(f),
            Self::OverRadix(limb) => write!(f, "{limb}/radix"),
        }
    }
}
