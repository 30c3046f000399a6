//! The shape of a parameter set that is being tried, and its file.

use keyloom_ckks::Params;
use keyloom_input::Source;

/// P exceeds a digit by this many bits where that takes no more primes, which quiets the key switch.
const SPARE_P_BITS: u32 = 3;

/// The sizes of prime that one family of hardware is fastest with.
#[derive(Clone, Copy, Debug)]
pub(super) struct Word {
    pub least: u32,
    pub most: u32,
}

/// Below 25 bits, there are too few primes of the form that Montgomery cores need.
pub(super) const WORDS: [Word; 2] = [
    Word {
        least: 25,
        most: 32,
    },
    Word {
        least: 25,
        most: 60,
    },
];

#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    pub log_n: u32,
    pub word: Word,
    /// The bits of the prime that is never dropped.
    pub first_bits: u32,
    /// The bits of each of the others, and their number.
    pub prime_bits: u32,
    pub primes: usize,
    /// How many of them a rescale drops.
    pub primes_in_scale: u32,
    pub digits: usize,
}

impl Candidate {
    /// With one prime in each digit, which leaves the most of the modulus to Q.
    pub fn new(log_n: u32, word: Word, scale_bits: u32) -> Self {
        let primes_in_scale = scale_bits.div_ceil(word.most);
        let prime_bits = scale_bits.div_ceil(primes_in_scale).max(word.least);
        Self {
            log_n,
            word,
            first_bits: word.most,
            prime_bits,
            primes: 0,
            primes_in_scale,
            digits: usize::MAX,
        }
    }

    pub fn scale_bits(self) -> u32 {
        self.prime_bits * self.primes_in_scale
    }

    pub fn q_bits(self) -> Vec<u32> {
        [vec![self.first_bits], vec![self.prime_bits; self.primes]].concat()
    }

    pub fn p_bits(self) -> Vec<u32> {
        let q = self.q_bits();
        let digits = q.chunks(q.len().div_ceil(self.digits));
        let largest: u32 = digits.map(|digit| digit.iter().sum()).max().unwrap_or(0);
        let count = largest.div_ceil(self.word.most);
        let bits = (largest + SPARE_P_BITS).div_ceil(count);
        vec![bits.clamp(self.word.least, self.word.most); count as usize]
    }

    pub fn text(self) -> String {
        format!(
            "log_n = {}\nq_bits = {:?}\np_bits = {:?}\ndnum = {}\nscale_bits = {}\n",
            self.log_n,
            self.q_bits(),
            self.p_bits(),
            self.digits.min(self.primes + 1),
            self.scale_bits()
        )
    }

    /// None if there is no such set. It may be insecure, so that a search can pass through it.
    pub fn params(self) -> Option<Params> {
        Params::parse(&Source::new(
            "the largest set",
            self.text() + "insecure = true",
        ))
        .ok()
    }

    pub fn secure_params(self) -> Option<Params> {
        self.params().filter(|params| !params.is_insecure())
    }
}
