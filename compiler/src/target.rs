//! A parameter set on a hardware configuration: its moduli, and the places of its constants.

use keyloom_ckks::{Level, Method, Params};
use keyloom_input::Diagnostic;
use keyloom_machine::Hardware;
use keyloom_machine::isa::{MODULI, Pass};
use keyloom_machine::lane::{Arithmetic, Lane, Width};
use keyloom_machine::reduction::Reduction;

use crate::geometry::Geometry;

/// The buffer of all twiddle tables.
pub(crate) const TWIDDLE_BUFFER: u8 = 0;
/// The buffer that takes what the scratchpad can't hold.
pub(crate) const SPILL_BUFFER: u8 = 1;

/// An entry of the accelerator's register file of moduli.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Modulus {
    pub index: u8,
    pub value: u64,
    pub width: Width,
}

impl Modulus {
    /// Whether it stands for plain integers, whose products keep their high half.
    pub fn is_plain(self) -> bool {
        self.index == 0
    }

    pub fn reduction(self) -> Reduction {
        match self.width {
            _ if self.is_plain() => Reduction::Plain,
            Width::Narrow => Reduction::Narrow(self.value as u32),
            Width::Wide => Reduction::Wide(self.value),
        }
    }
}

/// The twiddle factors of one prime in one direction, a limb for each phase.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Twiddles {
    pub modulus: Modulus,
    pub inverse: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Target {
    pub hardware: Hardware,
    pub params: Params,
    pub geometry: Geometry,
    /// The plain modulus, then P, Q, and the primes of T that are not among those.
    moduli: Vec<Modulus>,
    /// The first primes of P among those, which `params` leaves out if it is trimmed.
    skipped: usize,
    t: Vec<Modulus>,
}

impl Target {
    pub fn new(hardware: &Hardware, params: &Params) -> Result<Self, Diagnostic> {
        crate::admission::check(hardware, params)?;
        let (moduli, t) = moduli(hardware.lane(), params);
        Ok(Self {
            hardware: hardware.clone(),
            params: params.clone(),
            geometry: Geometry::new(params.log_n(), hardware.units()),
            skipped: 0,
            moduli,
            t,
        })
    }

    /// The same target with other KLSS parameters.
    pub fn with_params(&self, params: Params) -> Self {
        let (moduli, t) = moduli(self.hardware.lane(), &params);
        Self {
            moduli,
            t,
            params,
            ..self.clone()
        }
    }

    /// The same target for a key switch that uses only the last `count` primes of P.
    pub fn with_last_of_p(&self, count: usize) -> Self {
        Self {
            params: self.params.with_last_of_p(count),
            skipped: self.skipped + self.p().len() - count,
            ..self.clone()
        }
    }

    /// The width of a ciphertext's limbs.
    pub fn width(&self) -> Width {
        self.hardware.lane().primes.width
    }

    /// The width of KLSS's limbs modulo T.
    pub fn auxiliary_width(&self) -> Width {
        self.hardware.lane().auxiliary.width
    }

    /// Whether the hub holds this phase's twiddle factors. Those of the first are the same in every lane.
    pub fn has_common_twiddles(&self, phase: usize) -> bool {
        phase == 0 && self.hardware.lane().shares_factors
    }

    /// How many slots a limb of that width takes. A slot holds one limb of a ciphertext.
    pub fn slots(&self, width: Width) -> u32 {
        self.width().per_word() / width.per_word()
    }

    pub fn arithmetic(&self, width: Width) -> Arithmetic {
        self.hardware.lane().arithmetic(width)
    }

    /// What the cores divide each product by, and so what stored factors are multiplied by.
    pub fn radix(&self, modulus: Modulus) -> u64 {
        match modulus.is_plain() {
            true => 1,
            false => (1 << self.arithmetic(modulus.width).radix_bits()) % modulus.value,
        }
    }

    /// How many products of that width a pass can add to a sum.
    pub fn terms_a_pass(&self, width: Width) -> usize {
        match self.geometry.rows(width) < Pass::LEAST_ROWS_FOR_TWO_TERMS {
            true => 1,
            false => self.arithmetic(width).terms as usize,
        }
    }

    /// The same for one modulus. Beside a wide mode, the second core has no plain integers.
    pub fn terms_a_pass_modulo(&self, modulus: Modulus) -> usize {
        match modulus.is_plain() && self.hardware.lane().mixes_widths() {
            true => 1,
            false => self.terms_a_pass(modulus.width),
        }
    }

    pub fn passes_for_sum(&self, width: Width, terms: usize) -> usize {
        terms.div_ceil(self.terms_a_pass(width))
    }

    pub fn passes_for_ntt(&self, width: Width) -> usize {
        let together = self.arithmetic(width).stages;
        let phases = self.geometry.phases.iter();
        phases
            .map(|phase| phase.stages.div_ceil(together) as usize)
            .sum()
    }

    /// log2 of the equal rows that one stored row can stand for, in a plaintext whose slots have this period.
    pub fn log_repeat(&self, period_in_slots: usize) -> u32 {
        let (width, run) = (self.width(), self.params.slots() / period_in_slots);
        let most =
            u32::from(self.hardware.lane().shares_factors) * (self.geometry.log_rows(width) - 1);
        self.geometry.log_equal_rows(width, run).min(most)
    }

    /// Plain integers of the ciphertexts' width.
    pub fn plain(&self) -> Modulus {
        self.moduli[0]
    }

    /// Such as `q3` for the fourth prime of Q.
    pub fn name(&self, modulus: Modulus) -> String {
        let top = self.params.top_level();
        let bases = [("p", self.p()), ("q", self.q(top)), ("t", self.t())];
        let named = bases.into_iter().find_map(|(letter, primes)| {
            let position = primes.iter().position(|&prime| prime == modulus)?;
            Some(format!("{letter}{position}"))
        });
        named.unwrap_or_else(|| "plain".to_owned())
    }

    pub fn modulus(&self, index: u8) -> Modulus {
        self.moduli[usize::from(index)]
    }

    pub fn p(&self) -> &[Modulus] {
        &self.moduli[1 + self.skipped..][..self.params.wide_p().len()]
    }

    pub fn q(&self, level: Level) -> &[Modulus] {
        &self.pq(level)[self.p().len()..]
    }

    pub fn pq(&self, level: Level) -> &[Modulus] {
        &self.moduli[1 + self.skipped..][..self.p().len() + level.limbs()]
    }

    pub fn t(&self) -> &[Modulus] {
        &self.t
    }

    /// Rows in a slot.
    pub fn limb_rows(&self) -> u32 {
        self.geometry.rows(self.width())
    }

    /// Slots that the data banks hold.
    pub fn data_limbs(&self) -> u32 {
        self.hardware.data_rows() as u32 / self.limb_rows()
    }

    /// Slots that the stream banks hold.
    pub fn stream_limbs(&self) -> u32 {
        self.hardware.stream_rows() as u32 / self.limb_rows()
    }

    /// Where a limb lies in a ciphertext, in slots. Every lower level is a prefix.
    pub fn ciphertext_limb(half: usize, prime: usize) -> usize {
        2 * prime + half
    }

    /// The first row of a table in [`TWIDDLE_BUFFER`].
    pub fn twiddle_row(&self, table: Twiddles, phase: usize) -> u32 {
        let phases = self.geometry.phases.len() as u32;
        let earlier = &self.moduli[1..usize::from(table.modulus.index)];
        let earlier: u32 = earlier
            .iter()
            .map(|modulus| self.slots(modulus.width))
            .sum();
        let own =
            (u32::from(table.inverse) * phases + phase as u32) * self.slots(table.modulus.width);
        (2 * phases * earlier + own) * self.limb_rows()
    }

    /// The layout of a key that serves up to `level`.
    pub fn key_layout(&self, method: Method, level: Level) -> KeyLayout {
        let (width, groups) = match method {
            Method::Hks => (self.width(), self.pq(level).len()),
            Method::Klss => (
                self.auxiliary_width(),
                self.params.chunks(level).len() * self.t().len(),
            ),
        };
        KeyLayout {
            width,
            limb_rows: self.geometry.rows(width),
            digits: self.params.digits(level).len(),
            groups,
        }
    }
}

/// The register file of moduli, and T.
fn moduli(lane: &Lane, params: &Params) -> (Vec<Modulus>, Vec<Modulus>) {
    let width = lane.primes.width;
    let own = [1 << width.bits()]
        .into_iter()
        .chain(params.wide_key_primes());
    let mut all: Vec<_> = (0..)
        .zip(own)
        .map(|(index, value)| Modulus {
            index,
            value,
            width,
        })
        .collect();
    let width = lane.auxiliary.width;
    let t = match width {
        Width::Narrow => params.narrow_t(MODULI - all.len()),
        Width::Wide => params.t().to_vec(),
    };
    let register = |value| {
        let known = all.iter().copied().find(|known| known.value == value);
        known.unwrap_or_else(|| {
            let index = all.len() as u8;
            all.push(Modulus {
                index,
                value,
                width,
            });
            all[usize::from(index)]
        })
    };
    let t = t.into_iter().map(register).collect();
    (all, t)
}

/// A key in HBM. It has a group of limbs for each prime (HKS), or each chunk and prime of T (KLSS).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct KeyLayout {
    pub width: Width,
    limb_rows: u32,
    pub digits: usize,
    pub groups: usize,
}

impl KeyLayout {
    pub fn row(&self, group: usize, digit: usize, half: usize) -> u32 {
        ((group * self.digits + digit) * 2 + half) as u32 * self.limb_rows
    }

    pub fn rows(&self) -> u32 {
        self.row(self.groups, 0, 0)
    }
}
