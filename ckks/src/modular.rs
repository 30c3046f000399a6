//! Scalar arithmetic modulo a prime, for constants and tables.

/// `a * b mod m`.
pub fn mul(a: u64, b: u64, m: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(m)) as u64
}

/// `a^e mod m`.
pub fn pow(a: u64, e: u64, m: u64) -> u64 {
    (0..u64::BITS - e.leading_zeros())
        .rev()
        .fold(1 % m, |power, bit| {
            let square = mul(power, power, m);
            if e >> bit & 1 == 1 {
                mul(square, a, m)
            } else {
                square
            }
        })
}

/// `a^-1 mod m`, for a prime `m` that doesn't divide `a`.
pub fn inverse(a: u64, m: u64) -> u64 {
    pow(a, m - 2, m)
}

/// The NTT's twiddles: entry `i` is `psi^rev(i)`, or its inverse.
///
/// `psi` is the smallest primitive 2N-th root of unity, and `rev` reverses `log_n` bits.
///
/// # Panics
/// Unless `modulus` is a prime that is 1 mod 2N.
pub fn root_powers(modulus: u64, log_n: u32, inverse: bool) -> Vec<u64> {
    let psi = smallest_root(modulus, log_n);
    let root = if inverse {
        self::inverse(psi, modulus)
    } else {
        psi
    };
    let mut powers = Vec::with_capacity(1 << log_n);
    powers.push(1);
    for stage in (0..log_n).rev() {
        let step = pow(root, 1 << stage, modulus);
        for index in 0..powers.len() {
            powers.push(mul(powers[index], step, modulus));
        }
    }
    powers
}

/// The smallest primitive 2N-th root of unity.
pub fn smallest_root(modulus: u64, log_n: u32) -> u64 {
    let n = 1 << log_n;
    assert!(
        modulus % (2 * n) == 1 && primal_check::miller_rabin(modulus),
        "{modulus} is not a prime that is 1 mod 2N"
    );
    let root = (2..modulus)
        .map(|base| pow(base, modulus / (2 * n), modulus))
        .find(|&root| pow(root, n, modulus) == modulus - 1)
        .expect("half of all residues give a primitive root");
    let square = mul(root, root, modulus);
    let odd_powers = std::iter::successors(Some(root), |&power| Some(mul(power, square, modulus)));
    odd_powers.take(n as usize).fold(root, u64::min)
}

/// Reverses the low `bits` bits of `index`.
pub(crate) fn reverse(index: usize, bits: u32) -> usize {
    index.reverse_bits() >> (usize::BITS - bits)
}

/// `odd^-1 mod 2^64`, by Newton's iteration.
pub(crate) fn word_inverse(odd: u64) -> u64 {
    (0..5).fold(odd, |x, _| {
        x.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(x)))
    })
}
