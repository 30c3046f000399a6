//! The parameter sets that every operation is tested on.

use crate::Conventions::{self, Keyloom, Seal};

/// Whole and partial digits and chunks, one digit and many, and the smallest and largest primes.
pub const SHAPES: &[(&str, Conventions)] = &[
    (
        "log_n = 5\nq_bits = [32, 32, 32, 32, 32, 32, 32]\np_bits = [32, 32, 32]\ndnum = 3\nklss.gamma = 4",
        Keyloom,
    ),
    (
        "log_n = 4\nq_bits = [31, 20, 27, 20, 32]\np_bits = [29, 32]\ndnum = 3\nklss.gamma = 1",
        Keyloom,
    ),
    (
        "log_n = 5\nq_bits = [24, 32, 21]\np_bits = [20, 32, 28]\ndnum = 1\nklss.gamma = 6",
        Keyloom,
    ),
    (
        "log_n = 6\nq_bits = [32, 32, 32, 32]\np_bits = [32]",
        Keyloom,
    ),
    (
        "log_n = 5\nq_bits = [32, 20, 25, 30, 32]\np_bits = [32]\nklss.gamma = 4",
        Seal,
    ),
    ("log_n = 4\nq_bits = [30]\np_bits = [30]", Seal),
    // Tiny primes in narrow words, which shorten the overflow count's fraction.
    (
        "log_n = 5\nq = [786433, 12289, 65537, 40961]\np = [18433, 4293918721]\ndnum = 2",
        Keyloom,
    ),
    ("log_n = 4\nq_bits = [17, 14, 17, 19]\np_bits = [19]", Seal),
    // The largest primes.
    (
        "log_n = 5\nq_bits = [61, 61, 61, 61, 61]\np_bits = [61, 61, 61]\ndnum = 2\nklss.gamma = 3",
        Keyloom,
    ),
    (
        "log_n = 4\nq_bits = [61, 61, 61]\np_bits = [61, 61, 61]\ndnum = 1",
        Seal,
    ),
    // Uneven chunks.
    (
        "log_n = 5\nq_bits = [60, 30, 30, 30, 30, 30, 30]\np_bits = [60]\nklss.alpha_prime = 3",
        Keyloom,
    ),
    ("log_n = 6\nq_bits = [60, 40, 40]\np_bits = [60]", Seal),
    // Every size in one set, so that a division may be by narrow primes, wide ones or both.
    (
        "log_n = 4\nq_bits = [50, 14, 61, 33, 17, 32]\np_bits = [14, 61, 51]\ndnum = 3",
        Keyloom,
    ),
    (
        "log_n = 4\nq_bits = [60, 17, 49, 25, 17]\np_bits = [60]",
        Seal,
    ),
    // A narrow P under a wide Q, and the reverse.
    (
        "log_n = 4\nq_bits = [45, 40, 32]\np_bits = [32, 31]\ndnum = 3",
        Keyloom,
    ),
    (
        "log_n = 4\nq_bits = [30, 20, 32]\np_bits = [54]\ndnum = 2",
        Keyloom,
    ),
    // Primes on both sides of 2^32, 2^40 and 2^60.
    (
        "log_n = 4\nq = [4294967681, 4294966657, 1099511627873, 1099511627297]\np = [1152921504606847009, 1152921504606845473]\ndnum = 3",
        Keyloom,
    ),
];
