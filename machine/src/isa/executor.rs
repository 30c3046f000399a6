//! The engines that execute instructions.

use crate::{Engine, Hardware};

/// An in-order engine: one of the four that [`Engine`] names, or the converter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Executor {
    /// The array of compute units.
    Compute,
    /// The permute unit.
    Permute,
    /// Transfers from HBM.
    Load,
    /// Transfers to HBM.
    Store,
    /// Sums of limbs times scalars.
    Convert,
}

impl Executor {
    /// How many there are.
    pub const COUNT: usize = 5;
    /// Every one, by index.
    pub const ALL: [Self; Self::COUNT] = [
        Self::Compute,
        Self::Permute,
        Self::Load,
        Self::Store,
        Self::Convert,
    ];

    /// Those that this hardware has.
    pub fn of(hardware: &Hardware) -> &'static [Self] {
        &Self::ALL[..Engine::ALL.len() + usize::from(hardware.has_converter())]
    }

    /// Its name in reports.
    pub fn name(self) -> &'static str {
        let engine = Engine::ALL.get(self as usize);
        engine.map_or("convert", |engine| engine.name())
    }
}

impl From<Engine> for Executor {
    fn from(engine: Engine) -> Self {
        Self::ALL[engine as usize]
    }
}
