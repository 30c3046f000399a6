//! The arithmetic blocks at each width in `SWEEP_BITS`, under the linter and their own testbenches.

use super::list;
use crate::blocks::Testbenches;

fn blocks(bits: u32) -> [(&'static str, String); 6] {
    let mut random = fastrand::Rng::with_seed(bits.into());
    let (least, word) = (random.u32(3..bits), random.u32(2..bits));
    let solinas = (u64::MAX >> (64 - bits)) - 2 * random.u64(..(1 << (bits / 2 - 1)) - 1);
    [
        ("barrett", format!("--bits {bits}")),
        ("barrett", format!("--bits {bits} --least-bits {least}")),
        ("butterfly", format!("--bits {bits} --least-bits {least}")),
        ("montgomery", format!("--bits {bits}")),
        ("montgomery", format!("--bits {bits} --word-bits {word}")),
        ("solinas", format!("--prime {solinas}")),
    ]
}

#[test]
fn blocks_of_any_width_pass_their_testbenches() {
    for widths in list("SWEEP_BITS", "23 47").chunks(7) {
        let blocks: Vec<_> = widths.iter().copied().flat_map(blocks).collect();
        let testbenches = Testbenches::build(&blocks);
        for (index, (kind, options)) in blocks.iter().enumerate() {
            let said = testbenches.run(&format!("+block{index}."));
            assert!(said.contains("PASS"), "--block {kind} {options}: {said}");
        }
        println!("SWEEP_BITS={widths:?}: {} blocks pass", blocks.len());
    }
}
