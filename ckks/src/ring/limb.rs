//! Rows of residues, in words of 32 or 64 bits.

use std::borrow::Cow;

/// The size of the words that hold residues. All limbs of a parameter set have the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Width {
    Narrow,
    Wide,
}

impl Width {
    /// The limb with these values.
    ///
    /// # Panics
    /// If one is too large for a word.
    pub fn collect(self, values: impl IntoIterator<Item = u64>) -> Limb {
        let narrow = |value| u32::try_from(value).expect("a residue is below its prime");
        match self {
            Self::Narrow => Limb::Narrow(values.into_iter().map(narrow).collect()),
            Self::Wide => Limb::Wide(values.into_iter().collect()),
        }
    }

    /// The limb with these small values.
    pub fn hold(self, values: Vec<u32>) -> Limb {
        match self {
            Self::Narrow => Limb::Narrow(values),
            Self::Wide => self.collect(values.into_iter().map(u64::from)),
        }
    }

    /// Cuts values of any size into rows of words, each with the place of its lowest bit.
    pub fn split(self, values: Vec<u64>) -> Vec<(Limb, u32)> {
        let half = |place: u32| {
            let row = values.iter().map(|value| (value >> place) as u32);
            (Limb::Narrow(row.collect()), place)
        };
        match self {
            Self::Narrow => vec![half(0), half(32)],
            Self::Wide => vec![(Limb::Wide(values), 0)],
        }
    }
}

/// N residues modulo one prime.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Limb {
    Narrow(Vec<u32>),
    Wide(Vec<u64>),
}

impl Limb {
    pub fn width(&self) -> Width {
        match self {
            Self::Narrow(_) => Width::Narrow,
            Self::Wide(_) => Width::Wide,
        }
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Narrow(words) => words.len(),
            Self::Wide(words) => words.len(),
        }
    }

    /// The residues, whatever their words.
    pub fn values(&self) -> Cow<'_, [u64]> {
        match self {
            Self::Narrow(words) => words.iter().copied().map(u64::from).collect(),
            Self::Wide(words) => Cow::Borrowed(words),
        }
    }

    pub fn into_values(self) -> Vec<u64> {
        match self {
            Self::Narrow(_) => self.values().into_owned(),
            Self::Wide(words) => words,
        }
    }

    /// The limb whose residue `i` is this one's residue `sources[i]`.
    pub fn gather(&self, sources: &[usize]) -> Self {
        match self {
            Self::Narrow(words) => Self::Narrow(sources.iter().map(|&i| words[i]).collect()),
            Self::Wide(words) => Self::Wide(sources.iter().map(|&i| words[i]).collect()),
        }
    }

    /// The residues as they are stored.
    ///
    /// # Panics
    /// If they are stored in other words.
    pub fn words<W: Word>(&self) -> &[W] {
        W::of(self).expect(OTHER_WORDS)
    }

    /// As [`Limb::words`].
    pub fn words_mut<W: Word>(&mut self) -> &mut [W] {
        W::of_mut(self).expect(OTHER_WORDS)
    }
}

const OTHER_WORDS: &str = "the polynomial's words are not those of these parameters: \
                           make it with `Poly::from_wide_limbs`";

/// `u32` or `u64`.
pub(crate) trait Word: Copy + Into<u64> {
    fn of(limb: &Limb) -> Option<&[Self]>;
    fn of_mut(limb: &mut Limb) -> Option<&mut [Self]>;
}

macro_rules! word {
    ($word:ty, $variant:path) => {
        impl Word for $word {
            fn of(limb: &Limb) -> Option<&[Self]> {
                let $variant(words) = limb else { return None };
                Some(words)
            }

            fn of_mut(limb: &mut Limb) -> Option<&mut [Self]> {
                let $variant(words) = limb else { return None };
                Some(words)
            }
        }
    };
}

word!(u32, Limb::Narrow);
word!(u64, Limb::Wide);
