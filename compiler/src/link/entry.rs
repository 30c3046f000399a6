//! The entry code: it loads the moduli, tells the scheduler how levels follow from each other, binds
//! each block's buffers and calls its sequence.

use std::collections::BTreeSet;

use keyloom_machine::isa::{ABSENT, BUFFERS, Control, Instruction, LEVEL_REGISTERS};

use super::Region;
use super::blocks::FIRST_FREE_BUFFER;
use crate::steps::{Id, Steps};
use crate::target::{SPILL_BUFFER, TWIDDLE_BUFFER, Target};

pub(super) struct Entry<'a> {
    program: &'a Steps,
    operations: Vec<Control>,
    buffers: [Option<Region>; BUFFERS],
    /// The value whose level each register holds.
    levels: [Option<Id>; LEVEL_REGISTERS],
}

impl<'a> Entry<'a> {
    pub fn new(program: &'a Steps) -> Self {
        Self {
            program,
            operations: Vec::new(),
            buffers: [None; BUFFERS],
            levels: [None; LEVEL_REGISTERS],
        }
    }

    /// `switch` is the place in `group` of the step that switches a key, and `addresses` are by method.
    pub fn call(
        &mut self,
        group: &[Id],
        switch: Option<usize>,
        buffers: &[Region],
        addresses: [u32; 2],
    ) {
        for (index, &region) in (FIRST_FREE_BUFFER..).zip(buffers) {
            if self.buffers[usize::from(index)].replace(region) != Some(region) {
                self.operations.push(set_buffer(index, region));
            }
        }
        let [hks, klss] = addresses;
        for (position, &id) in group.iter().enumerate() {
            let ciphertext = self.meet(id);
            if switch == Some(position) {
                self.operations.push(Control::Switch {
                    ciphertext,
                    hks,
                    klss,
                });
            }
            self.finish_level(id);
        }
        if switch.is_none() {
            self.operations.push(Control::Call { target: hks });
        }
    }

    /// The whole entry code, to be followed by `library`.
    pub fn finish(
        self,
        target: &Target,
        library: &[Instruction],
        twiddles: Region,
        spill: Region,
    ) -> Vec<Instruction> {
        let moduli = library
            .iter()
            .filter_map(|instruction| instruction.operation.modulus());
        let moduli =
            moduli
                .collect::<BTreeSet<u8>>()
                .into_iter()
                .map(|index| Control::SetModulus {
                    index,
                    reduction: target
                        .modulus(index)
                        .reduction()
                        .encode(target.hardware.lane())
                        .expect("the lanes take the target's moduli"),
                });
        let buffers = [
            set_buffer(TWIDDLE_BUFFER, twiddles),
            set_buffer(SPILL_BUFFER, spill),
        ];
        let mut operations: Vec<Control> = moduli.chain(buffers).chain(self.operations).collect();
        let before_library = operations.len() as u32;
        let relocate = |address: &mut u32| {
            *address += if *address == ABSENT {
                0
            } else {
                before_library
            }
        };
        for operation in &mut operations {
            match operation {
                Control::Call { target } => relocate(target),
                Control::Switch { hks, klss, .. } => [hks, klss].into_iter().for_each(relocate),
                Control::SetModulus { .. }
                | Control::SetBuffer { .. }
                | Control::SetLevel { .. }
                | Control::DeriveLevel { .. }
                | Control::Return {}
                | Control::Halt {} => {}
            }
        }
        operations.push(Control::Halt {});
        operations.into_iter().map(Instruction::from).collect()
    }

    /// Gives a step's register the level of its lowest operand.
    fn meet(&mut self, id: Id) -> u8 {
        let mut operands = self.program.nodes[id.0].step.operands();
        operands.sort_by_key(|&operand| std::cmp::Reverse(self.program.level(operand)));
        // Two operands can map to one register. The lowest is loaded last, so it is the one that counts.
        let [second, first] =
            [operands[0], operands[operands.len() - 1]].map(|operand| self.register(operand));
        let ciphertext = self.claim(id);
        self.operations.push(Control::DeriveLevel {
            ciphertext,
            first,
            second,
            dropped: 0,
        });
        ciphertext
    }

    /// Takes the primes that a step drops off its register, or states the level after ModRaise.
    fn finish_level(&mut self, id: Id) {
        let (before, after) = (self.program.switch_level(id), self.program.level(id));
        let ciphertext = self.claim(id);
        if after < before {
            self.operations.push(Control::DeriveLevel {
                ciphertext,
                first: ciphertext,
                second: ciphertext,
                dropped: (before.0 - after.0) as u8,
            });
        } else if after > before {
            let level = after.0 as u8;
            self.operations
                .push(Control::SetLevel { ciphertext, level });
        }
    }

    /// The level is stated only for an input, or for a value that has lost its register.
    fn register(&mut self, id: Id) -> u8 {
        let is_held = self.levels[id.0 % LEVEL_REGISTERS] == Some(id);
        let ciphertext = self.claim(id);
        if !is_held {
            let level = self.program.level(id).0 as u8;
            self.operations
                .push(Control::SetLevel { ciphertext, level });
        }
        ciphertext
    }

    fn claim(&mut self, id: Id) -> u8 {
        let register = id.0 % LEVEL_REGISTERS;
        self.levels[register] = Some(id);
        register as u8
    }
}

/// An arena too large for these fields is refused before it reaches a device.
fn set_buffer(index: u8, region: Region) -> Control {
    Control::SetBuffer {
        index,
        first_row: region.first_row as u32,
        rows: region.rows,
    }
}
