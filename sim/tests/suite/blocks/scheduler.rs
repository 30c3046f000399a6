//! The scheduler with engines that take random times: order, waits, levels and the method table.

use std::collections::VecDeque;

use fastrand::Rng;
use keyloom_generator::Hardware;
use keyloom_machine::isa::{
    Compute, Control, Direction, Instruction, Load, NO_WAIT, Operation, Permute, Store,
};
use keyloom_machine::registers::{Counters, MethodTable};

use super::Bench;

const SEQUENCES: usize = 6;
const BURST_INSTRUCTIONS: usize = 16;

/// An instruction that an engine must be given, known by its row.
struct Due {
    row: u64,
    /// What each engine must have finished by then.
    after: [usize; 4],
}

/// A random program, written together with what running it must do.
#[derive(Default)]
struct Script {
    image: Vec<Instruction>,
    due: [VecDeque<Due>; 4],
    counters: Counters,
}

fn engine_instruction(random: &mut Rng) -> (Instruction, u64) {
    let (log_rows, row) = (1, 2 * random.u32(..8192));
    let operation = match random.u8(..4) {
        0 => Operation::Compute(Compute::Repack {
            log_rows,
            target: row,
            source: 0,
            direction: Direction::LowHalves,
        }),
        1 => Operation::Permute(Permute {
            log_rows,
            target: row,
            source: 0,
            wide: false,
            slot_bits: 1,
            field_bits: 1,
            field_shift: 0,
            inverse: false,
            galois: 1,
        }),
        2 => Operation::Load(Load {
            log_rows,
            row,
            buffer: 0,
            offset: 0,
            stream: false,
            common: false,
        }),
        _ => Operation::Store(Store {
            log_rows,
            row,
            buffer: 0,
            offset: 0,
        }),
    };
    let waits =
        [(); _].map(|()| [0, 1, 3, 40, NO_WAIT, NO_WAIT, NO_WAIT, NO_WAIT][random.usize(..8)]);
    (Instruction { operation, waits }, row.into())
}

impl Script {
    fn random(table: MethodTable, random: &mut Rng) -> Self {
        let steps = 300;
        let sequences: Vec<Vec<_>> = (0..SEQUENCES)
            .map(|_| {
                (0..random.u8(..40))
                    .map(|_| engine_instruction(random))
                    .collect()
            })
            .collect();
        let registers = [0, 1, 2, 4, 8, 16, 32, 64, 128];
        let first_sequence = registers.len() + steps + 2;
        let address = |sequence: usize| {
            (first_sequence
                + sequences[..sequence]
                    .iter()
                    .map(|body| body.len() + 1)
                    .sum::<usize>()) as u32
        };

        let (mut script, mut levels) = (Self::default(), [0; 256]);
        script.push(Operation::Control(Control::SetBuffer {
            index: 0,
            first_row: 0,
            rows: 8,
        }));
        for step in 0..registers.len() + steps {
            let [one, two, three] = [(); 3].map(|()| registers[random.usize(..registers.len())]);
            let [hks, klss] = [(); 2].map(|()| random.usize(..SEQUENCES));
            let level = |register: u8| levels[usize::from(register)];
            match if step < registers.len() {
                0
            } else {
                random.u8(..8)
            } {
                0 => {
                    let (ciphertext, level) =
                        (*registers.get(step).unwrap_or(&one), random.u8(..128));
                    levels[usize::from(ciphertext)] = level;
                    script.push(Operation::Control(Control::SetLevel { ciphertext, level }));
                }
                1 => {
                    let lower = level(two).min(level(three));
                    let dropped = random.u8(..=lower.min(3));
                    levels[usize::from(one)] = lower - dropped;
                    script.push(Operation::Control(Control::DeriveLevel {
                        ciphertext: one,
                        first: two,
                        second: three,
                        dropped,
                    }));
                }
                2 | 3 => {
                    let uses_klss = table.uses_klss(level(one).into());
                    script.push(Operation::Control(Control::Switch {
                        ciphertext: one,
                        hks: address(hks),
                        klss: address(klss),
                    }));
                    script.counters.hks_switches += u64::from(!uses_klss);
                    script.counters.klss_switches += u64::from(uses_klss);
                    script.expect_call(&sequences[if uses_klss { klss } else { hks }]);
                }
                4 => {
                    script.push(Operation::Control(Control::Call {
                        target: address(hks),
                    }));
                    script.expect_call(&sequences[hks]);
                }
                _ => {
                    let (instruction, row) = engine_instruction(random);
                    script.image.push(instruction);
                    script.expect(instruction, row);
                }
            }
        }
        script.push(Operation::Control(Control::Halt {}));
        for body in &sequences {
            script
                .image
                .extend(body.iter().map(|&(instruction, _)| instruction));
            script
                .image
                .push(Operation::Control(Control::Return {}).into());
        }
        script
    }

    fn push(&mut self, operation: Operation) {
        self.image.push(operation.into());
        self.counters.instructions += 1;
    }

    fn expect(&mut self, instruction: Instruction, row: u64) {
        let after = [0, 1, 2, 3].map(|engine| {
            self.due[engine]
                .len()
                .saturating_sub(instruction.waits[engine].into())
        });
        self.due[instruction.operation.usage().unwrap().engine as usize]
            .push_back(Due { row, after });
        self.counters.instructions += 1;
    }

    fn expect_call(&mut self, body: &[(Instruction, u64)]) {
        body.iter()
            .for_each(|&(instruction, row)| self.expect(instruction, row));
        self.counters.instructions += 1;
    }
}

/// Plays memory and the engines until the run ends. An engine's step takes `slowness` cycles on average.
fn run(bench: &mut Bench, script: &mut Script, slowness: [u32; 4], random: &mut Rng) {
    let (mut fetches, mut taken, mut finished) = (VecDeque::new(), [0; 4], [0; 4]);
    for cycle in 0..2_000_000 {
        if bench.is_high("finished_o") {
            assert!(
                fetches.is_empty() && taken == finished,
                "it ended with work under way"
            );
            return;
        }
        if bench.is_high("fetch_o") {
            let first = 2 * bench.get("fetch_row_o") as usize;
            fetches.extend(first..first + BURST_INSTRUCTIONS);
        }
        let fetched = (random.u8(..3) > 0).then(|| fetches.pop_front()).flatten();
        let instruction = fetched.and_then(|address| script.image.get(address));
        bench.set("fetch_valid_i", fetched.is_some());
        bench.set_bytes(
            "fetch_beat_i",
            0,
            &instruction.map_or([0; 32], Instruction::encode),
        );

        let (mut takes, mut dones, before) = (0_u8, 0_u8, finished);
        for engine in 0..4 {
            if finished[engine] < taken[engine] && random.u32(..slowness[engine]) == 0 {
                finished[engine] += 1;
                dones |= 1 << engine;
            }
            if bench.get("ready_o") >> engine & 1 == 1
                && taken[engine] < finished[engine] + 3
                && random.bool()
            {
                let Due { row, after } = script.due[engine].pop_front().unwrap();
                assert_eq!(
                    bench.get_at("row_o", engine),
                    row,
                    "engine {engine} in cycle {cycle}"
                );
                assert!(
                    (0..4).all(|other| before[other] >= after[other]),
                    "{before:?} is before {after:?}"
                );
                taken[engine] += 1;
                takes |= 1 << engine;
            }
        }
        bench.set("take_i", takes);
        bench.set("done_i", dones);
        bench.tick();
    }
    panic!("stuck after {finished:?}");
}

#[test]
fn engines_get_their_instructions_in_order_and_after_what_they_wait_for() {
    let hardware = Hardware::load("small").unwrap();
    let (mut bench, mut random) = (
        Bench::new(&hardware, include_str!("scheduler.sv"), 1),
        Rng::with_seed(1),
    );
    bench.reset(&["start_i", "fetch_valid_i", "take_i", "done_i"]);
    for slowness in [
        [1; 4],
        [60, 2, 9, 2],
        [2, 60, 2, 9],
        [9, 2, 60, 2],
        [2, 9, 2, 60],
    ] {
        let table = MethodTable(random.u128(..));
        let mut script = Script::random(table, &mut random);
        bench.set("program_length_i", script.image.len() as u64);
        bench.set_bytes("method_table_i", 0, &table.0.to_le_bytes());
        for start in [true, false] {
            bench.set("start_i", start);
            bench.tick();
        }
        run(&mut bench, &mut script, slowness, &mut random);
        assert_eq!(bench.get("status_o"), 0);
        assert!(script.due.iter().all(VecDeque::is_empty));

        let counted = Counters::read(|index| {
            bench.set("counter_index_i", index as u64);
            (0..4).for_each(|_| bench.tick());
            Ok::<_, ()>(bench.get("counter_o"))
        });
        let Counters {
            cycles, engines, ..
        } = counted.unwrap();
        assert_eq!(
            counted,
            Ok(Counters {
                cycles,
                engines,
                ..script.counters
            })
        );
    }
}
