//! The uniform half of a seeded ciphertext or key, drawn again as SEAL drew it.

use keyloom_input::Diagnostic;
use shake::{ExtendableOutput, Shake256, Update, XofReader};

use crate::reader::{Limbs, Reader, corrupt};

const BLOCK_BYTES: usize = 4096;

type Seed = [u8; 64];
type Block = [u8; BLOCK_BYTES];

/// Reads a generator's code and its seed, and expands them over `primes`.
pub(super) fn expand(reader: &mut Reader, n: usize, primes: &[u64]) -> Result<Limbs, Diagnostic> {
    let generator = match reader.bytes()? {
        [1] => blake2xb,
        [2] => shake256,
        [code] => return Err(corrupt(format_args!("SEAL has no random generator {code}"))),
    };
    let seed = reader.bytes()?;
    let words = (0..).flat_map(|number| {
        let block = generator(&seed, number);
        (0..BLOCK_BYTES / 8).map(move |index| u64::from_le_bytes(block.as_chunks().0[index]))
    });
    Ok(sample(words, n, primes))
}

/// Draws a word for every residue first, and only then replaces those that would bias the result.
fn sample(mut words: impl Iterator<Item = u64>, n: usize, primes: &[u64]) -> Limbs {
    let drawn: Vec<u64> = words.by_ref().take(n * primes.len()).collect();
    let limbs = drawn.chunks(n).zip(primes).map(|(drawn, &prime)| {
        let bound = u64::MAX - u64::MAX % prime - 1;
        let residues = drawn.iter().map(|&first| {
            let word = [first]
                .into_iter()
                .chain(&mut words)
                .find(|&word| word < bound);
            word.expect("the stream has no end") % prime
        });
        residues.collect()
    });
    limbs.collect()
}

/// BLAKE2X keeps the output's length in the upper half of BLAKE2b's node offset.
fn blake2xb(seed: &Seed, number: u64) -> Block {
    const LENGTH: u64 = (BLOCK_BYTES as u64) << 32;
    let root = blake2b_simd::Params::new()
        .key(seed)
        .node_offset(LENGTH)
        .hash(&number.to_le_bytes());
    let mut leaf = blake2b_simd::Params::new();
    leaf.fanout(0)
        .max_depth(0)
        .max_leaf_length(64)
        .inner_hash_length(64);
    let mut block = [0; BLOCK_BYTES];
    for (index, part) in (0..).zip(block.as_chunks_mut().0) {
        *part = *leaf
            .node_offset(LENGTH | index)
            .hash(root.as_bytes())
            .as_array();
    }
    block
}

fn shake256(seed: &Seed, number: u64) -> Block {
    let mut block = [0; BLOCK_BYTES];
    let hasher = Shake256::default().chain(seed).chain(number.to_le_bytes());
    hasher.finalize_xof().read(&mut block);
    block
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rejected_word_is_replaced_from_the_end_of_the_stream() {
        let words = [1, u64::MAX, 3, 4, u64::MAX, 5];
        assert_eq!(sample(words.into_iter(), 2, &[7, 11]), [[1, 5], [3, 4]]);
    }
}
