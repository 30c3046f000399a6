//! Turns one description of the instructions into Rust types, their bits, and a table of formats.

use crate::registers::INSTRUCTION_BYTES;

/// A field of an instruction, for the SystemVerilog package and the manual.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    /// Its name.
    pub name: &'static str,
    /// Its width.
    pub bits: u32,
    /// What it holds.
    pub meaning: &'static str,
    /// Its values, if they have names.
    pub choice: Option<Choice>,
}

/// The named values of a field.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Choice {
    /// The name of the type.
    pub name: &'static str,
    /// Its width.
    pub bits: u32,
    /// Each value's name and meaning.
    pub variants: &'static [(&'static str, &'static str)],
}

/// An instruction's fields, from the lowest bit.
#[derive(Clone, Copy, Debug)]
pub struct Format {
    /// The instruction's name.
    pub name: &'static str,
    /// Its opcode.
    pub opcode: u8,
    /// What it does.
    pub meaning: &'static str,
    /// Its operands.
    pub fields: &'static [Field],
}

/// A type whose values are one or more of the instructions.
pub(super) trait Encoded: Sized {
    const FORMATS: &[Format];
    fn opcode(&self) -> u8;
    fn put(&self, bits: &mut Bits);
    /// `None` if the opcode is another type's, or a choice is undefined.
    fn take(opcode: u8, bits: Bits) -> Option<Self>;
    /// Its operands' values, in the order of its format.
    fn values(&self) -> Vec<u128>;
}

pub(super) trait Operand: Sized {
    const CHOICE: Option<Choice> = None;
    fn to_bits(self) -> u128;
    fn from_bits(bits: u128) -> Option<Self>;
}

macro_rules! integer_operands {
    ($($integer:ty),*) => {$(
        impl Operand for $integer {
            fn to_bits(self) -> u128 {
                self.into()
            }
            fn from_bits(bits: u128) -> Option<Self> {
                bits.try_into().ok()
            }
        }
    )*};
}
integer_operands!(u8, u32, u64, u128);

impl Operand for bool {
    fn to_bits(self) -> u128 {
        self.into()
    }
    fn from_bits(bits: u128) -> Option<Self> {
        Some(bits != 0)
    }
}

/// The bits of one instruction, read or written from the lowest up.
#[derive(Clone, Copy, Default)]
pub(super) struct Bits {
    halves: [u128; 2],
    at: u32,
}

impl Bits {
    pub fn from_bytes(bytes: &[u8; INSTRUCTION_BYTES]) -> Self {
        let (halves, _) = bytes.as_chunks();
        Self {
            halves: [0, 1].map(|half| u128::from_le_bytes(halves[half])),
            at: 0,
        }
    }

    pub fn to_bytes(self) -> [u8; INSTRUCTION_BYTES] {
        let halves = self.halves.map(u128::to_le_bytes);
        std::array::from_fn(|byte| halves.as_flattened()[byte])
    }

    /// Goes on from that bit.
    pub fn seek(&mut self, at: u32) {
        self.at = at;
    }

    pub fn put(&mut self, value: impl Operand, bits: u32) {
        let value = value.to_bits();
        assert!(value >> bits == 0, "{value} does not fit {bits} bits");
        self.halves[0] |= value.unbounded_shl(self.at);
        self.halves[1] |= match self.at.checked_sub(128) {
            Some(at) => value << at,
            None => value.unbounded_shr(128 - self.at),
        };
        self.at += bits;
    }

    pub fn take<T: Operand>(&mut self, bits: u32) -> Option<T> {
        let [low, high] = self.halves;
        let value = match self.at.checked_sub(128) {
            Some(at) => high >> at,
            None => low >> self.at | high.unbounded_shl(128 - self.at),
        };
        self.at += bits;
        T::from_bits(value & ((1 << bits) - 1))
    }
}

macro_rules! choices {
    ($(#[doc = $doc:literal] $name:ident [$bits:literal] {
        $(#[doc = $variant_doc:literal] $variant:ident,)*
    })*) => {$(
        #[doc = $doc]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {
            $(#[doc = $variant_doc] $variant,)*
        }

        impl Operand for $name {
            const CHOICE: Option<Choice> = Some(Choice {
                name: stringify!($name),
                bits: $bits,
                variants: &[$((stringify!($variant), $variant_doc)),*],
            });
            fn to_bits(self) -> u128 {
                self as u128
            }
            fn from_bits(bits: u128) -> Option<Self> {
                [$(Self::$variant),*].get(bits as usize).copied()
            }
        }
    )*};
}

/// Defines the instructions of one engine: an enum if there are several, and otherwise a struct.
macro_rules! operations {
    (#[doc = $group_doc:literal] enum $group:ident {
        $(#[doc = $doc:literal] $name:ident = $opcode:literal {
            $(#[doc = $field_doc:literal] $field:ident: $type:ty [$bits:expr],)*
        })*
    }) => {
        #[doc = $group_doc]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $group {
            $(#[doc = $doc] $name { $(#[doc = $field_doc] $field: $type,)* },)*
        }
        operations!(@encode $group $(
            [Self::$name] $doc $name $opcode { $($field_doc $field $type [$bits])* }
        )*);
    };
    (#[doc = $doc:literal] struct $name:ident = $opcode:literal {
        $(#[doc = $field_doc:literal] $field:ident: $type:ty [$bits:expr],)*
    }) => {
        #[doc = $doc]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub struct $name { $(#[doc = $field_doc] pub $field: $type,)* }
        operations!(@encode $name [Self] $doc $name $opcode { $($field_doc $field $type [$bits])* });
    };
    (@encode $group:ident $([$($path:tt)*] $doc:literal $name:ident $opcode:literal {
        $($field_doc:literal $field:ident $type:ty [$bits:expr])*
    })*) => {
        impl Encoded for $group {
            const FORMATS: &[Format] = &[$(Format {
                name: stringify!($name),
                opcode: $opcode,
                meaning: $doc,
                fields: &[$(Field {
                    name: stringify!($field),
                    bits: $bits,
                    meaning: $field_doc,
                    choice: <$type as Operand>::CHOICE,
                }),*],
            }),*];

            fn opcode(&self) -> u8 {
                match self {
                    $($($path)* { .. } => $opcode,)*
                }
            }

            fn put(&self, bits: &mut Bits) {
                match *self {
                    $($($path)* { $($field),* } => { $(bits.put($field, $bits);)* })*
                }
            }

            fn take(opcode: u8, mut bits: Bits) -> Option<Self> {
                match opcode {
                    $($opcode => Some($($path)* { $($field: bits.take($bits)?,)* }),)*
                    _ => None,
                }
            }

            fn values(&self) -> Vec<u128> {
                match *self {
                    $($($path)* { $($field),* } => vec![$($field.to_bits()),*],)*
                }
            }
        }

        impl From<$group> for Operation {
            fn from(operation: $group) -> Self {
                Self::$group(operation)
            }
        }

        impl From<$group> for Instruction {
            fn from(operation: $group) -> Self {
                Operation::from(operation).into()
            }
        }
    };
}

pub(super) use {choices, operations};
