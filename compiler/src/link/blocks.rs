//! Where a program is cut into blocks.

use keyloom_machine::isa::BUFFERS;

use crate::steps::{Id, MAX_KEYS_IN_A_STEP, Step, Steps};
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
pub(super) fn cut(program: &Steps, cut: Cut) -> Vec<Vec<Id>> {
    let steps = program.needed_steps();
    let mut readers = vec![Vec::new(); program.nodes.len()];
    for &id in &steps {
        for operand in program.nodes[id.0].step.operands() {
            readers[operand.0].push(id);
        }
    }
    // The host reads the outputs, after every step.
    let host = Id(program.nodes.len());
    program
        .outputs
        .values()
        .for_each(|id| readers[id.0].push(host));

    let mut groups: Vec<Vec<Id>> = Vec::new();
    let (mut spare_buffers, mut has_switch, mut has_sum) = (0, false, false);
    for id in steps {
        let step = &program.nodes[id.0].step;
        let (switches, is_sum) = (switches(step), matches!(step, Step::Combine { .. }));
        let would_mix = has_switch && is_sum || has_sum && switches;
        if buffers(step) > spare_buffers || has_switch && switches || cut == Cut::Short && would_mix
        {
            spare_buffers = BUFFERS - usize::from(FIRST_FREE_BUFFER);
            let taken = match (groups.last_mut(), step, cut) {
                (Some(last), Step::Products { .. }, Cut::Long) => {
                    take_feeders(program, &readers, last, id, spare_buffers - buffers(step))
                }
                _ => Vec::new(),
            };
            spare_buffers -= taken
                .iter()
                .map(|id| buffers(&program.nodes[id.0].step))
                .sum::<usize>();
            groups.pop_if(|last| last.is_empty());
            groups.push(taken);
            (has_switch, has_sum) = (false, false);
        }
        spare_buffers -= buffers(step);
        has_switch |= switches;
        has_sum |= is_sum;
        groups.last_mut().expect("a group was begun").push(id);
    }
    groups
}

/// A matrix of one diagonal has no key, but it too works modulo its own primes of P.
fn switches(step: &Step) -> bool {
    matches!(step, Step::Matrix { .. }) || !step.keys().is_empty()
}

/// The most buffer registers that a step binds.
fn buffers(step: &Step) -> usize {
    1 + step.operands().len() + step.plaintexts().len() + 2 * step.keys().len()
}

/// Takes from `group` the sums that only `next` reads, and whose operands must outlast the group anyway.
/// In the block of `next`, they need no home.
fn take_feeders(
    program: &Steps,
    readers: &[Vec<Id>],
    group: &mut Vec<Id>,
    next: Id,
    mut spare_buffers: usize,
) -> Vec<Id> {
    let mut taken = Vec::new();
    for position in (0..group.len()).rev() {
        let (id, step) = (group[position], &program.nodes[group[position].0].step);
        let outlasts =
            |operand: &Id| !group.contains(operand) || readers[operand.0].last() >= Some(&next);
        if matches!(step, Step::Combine { .. })
            && readers[id.0].iter().all(|&reader| reader == next)
            && step.operands().iter().all(outlasts)
            && buffers(step) <= spare_buffers
        {
            spare_buffers -= buffers(step);
            taken.insert(0, group.remove(position));
        }
    }
    taken
}
