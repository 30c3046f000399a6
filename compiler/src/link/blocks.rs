//! Where a program is cut into blocks.

use keyloom_machine::isa::BUFFERS;

use crate::program::{Id, MAX_KEYS_IN_A_STEP, Program, Step};
use crate::target::SPILL_BUFFER;

pub(super) const FIRST_FREE_BUFFER: u8 = SPILL_BUFFER + 1;
// Each key may take a buffer for both its forms. The operand, plaintexts and result take three.
const _: () = assert!(FIRST_FREE_BUFFER as usize + 3 + 2 * MAX_KEYS_IN_A_STEP <= BUFFERS);

/// Whether sums may join the block of a key switch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cut {
    /// They may, which saves a trip through HBM.
    Long,
    /// They may not, so that their constants don't make copies of the key switch's sequence.
    Short,
}

/// A block takes steps until it meets a second key switch or may run out of buffer registers.
pub(super) fn cut(program: &Program, cut: Cut) -> Vec<Vec<Id>> {
    let mut groups: Vec<Vec<Id>> = Vec::new();
    let (mut spare_buffers, mut has_switch, mut has_sum) = (0, false, false);
    for id in program.needed_steps() {
        let step = &program.nodes[id.0].step;
        let (keys, is_sum) = (step.keys().len(), matches!(step, Step::Combine { .. }));
        let buffers = 1 + step.operands().len() + step.plaintexts().len() + 2 * keys;
        let would_mix = has_switch && is_sum || has_sum && keys > 0;
        if buffers > spare_buffers || has_switch && keys > 0 || cut == Cut::Short && would_mix {
            groups.push(Vec::new());
            spare_buffers = BUFFERS - usize::from(FIRST_FREE_BUFFER);
            (has_switch, has_sum) = (false, false);
        }
        spare_buffers -= buffers;
        has_switch |= keys > 0;
        has_sum |= is_sum;
        groups.last_mut().expect("a group was begun").push(id);
    }
    groups
}
