//! The converter against plain integers: its pipeline alone, and whole conversions on the kernel.

use fastrand::Rng;
use keyloom_generator::{Hardware, MethodTable, Status, arith};
use keyloom_input::Source;
use keyloom_machine::isa::{
    Control, Conversion, Convert, Executor, Instruction, Load, Operation, Output, Store,
};
use keyloom_machine::lane::{Converter, Width};
use keyloom_machine::reduction::Reduction;
use keyloom_sim::{Device, DeviceError, Emulator, PowerUp, RtlDevice, RunReport};

use crate::vectors::{Vector, check_rtl, corner_biased, odd_modulus};

pub fn both_words() -> [Hardware; 2] {
    let wide = Source::new("wide", "units = 8\nword = 'wide'\nconverter = true");
    [
        Hardware::load("small-fast").unwrap(),
        Hardware::parse(&wide).unwrap(),
    ]
}

/// One output, with its modulus and each digit's whole weight.
struct Sum {
    q: u64,
    weights: Vec<u64>,
    output: Output,
}

impl Sum {
    /// The `largest` has the largest modulus, weights and addend.
    fn random(rng: &mut Rng, hardware: &Hardware, terms: usize, largest: bool) -> Self {
        let (primes, converter) = (hardware.lane().primes, hardware.lane().converter.unwrap());
        let bits = rng.u32(primes.sizes());
        let odd = if largest {
            (1 << primes.width.bits()) - 1
        } else {
            odd_modulus(rng, bits)
        };
        let q = odd >> primes.digit_bits() << primes.digit_bits() | 1;
        let mut residue = || {
            if largest {
                q - 1
            } else {
                corner_biased(rng, q.into())
            }
        };
        let weights: Vec<_> = (0..terms * converter.digits() as usize)
            .map(|_| residue())
            .collect();
        let output = Output::new(converter, 0, 0, residue(), &weights);
        Self { q, weights, output }
    }

    /// What the manual says that it gives.
    fn of(&self, converter: Converter, digits: &[u32]) -> u64 {
        let products = digits
            .iter()
            .zip(&self.weights)
            .map(|(&x, &w)| u128::from(x) * u128::from(w));
        let pairs = self.weights.chunks(2).filter(|pair| pair.len() == 2);
        let halves = |w: u64| [u128::from(w as u32), u128::from(w >> 32)];
        let pairs = pairs.map(|pair| {
            let ([a_low, a_high], [b_low, b_high]) = (halves(pair[0]), halves(pair[1]));
            a_low * b_low + ((a_high * b_high) << 32)
        });
        let total = products.chain(pairs).sum::<u128>() + (u128::from(self.output.addend) << 16);
        let q = u128::from(self.q);
        (0..converter.radix_bits).fold(total % q, |y, _| (y + y % 2 * q) / 2) as u64
    }
}

/// At least `count` cycles of one lane: a correction and a few outputs, again and again.
pub fn random_vectors(hardware: &Hardware, count: usize) -> Vec<Vector> {
    let (mut rng, mut vectors) = (Rng::with_seed(5), Vec::new());
    let (converter, pipeline) = (
        hardware.lane().converter.unwrap(),
        arith::converter(hardware).unwrap(),
    );
    let (step_digits, parts) = (2 * converter.pairs as usize, converter.digits() as usize);
    while vectors.len() < count {
        let largest = rng.u8(..8) == 0;
        let terms = if largest || rng.bool() {
            converter.most_terms()
        } else {
            rng.usize(1..=converter.most_terms())
        };
        let steps = converter.steps_for(terms) as usize;
        let mut digits: Vec<u32> = (0..terms * parts)
            .map(|_| {
                if largest {
                    u32::MAX
                } else {
                    corner_biased(&mut rng, 1 << 32) as u32
                }
            })
            .collect();
        digits.resize(steps * step_digits, 0);
        let sums: Vec<_> = (0..rng.usize(1..4))
            .map(|_| Sum::random(&mut rng, hardware, terms, largest))
            .collect();
        let columns = sums
            .iter()
            .flat_map(|sum| (0..parts).map(move |part| Some((sum, part))));
        for (number, column) in [None].into_iter().chain(columns).enumerate() {
            for step in 0..steps {
                let of_column = |value: &dyn Fn(&Sum, usize) -> u64| {
                    column.map_or(0, |(sum, part)| value(sum, part))
                };
                let input = |(port, _): (&str, u32)| match (port, port[1..].parse::<usize>()) {
                    (_, Ok(digit)) if port.starts_with('x') => {
                        digits[step * step_digits + digit].into()
                    }
                    (_, Ok(digit)) => of_column(&|sum, part| {
                        sum.output.weights[part * steps + step][digit].into()
                    }),
                    ("addend", _) if step > 0 => 0,
                    ("addend", _) => {
                        of_column(&|sum, part| u64::from((sum.output.addend >> (32 * part)) as u32))
                    }
                    ("q_high", _) => {
                        of_column(&|sum, _| sum.q >> hardware.lane().primes.digit_bits())
                    }
                    ("negate", _) => u64::from(number == 0),
                    ("resume", _) => u64::from(number + step > 0),
                    ("rewind", _) => u64::from(number > 1 && step == 0),
                    ("mark", _) => u64::from(number == 1 && step == 0),
                    ("ends_low", _) => {
                        of_column(&|_, part| u64::from(part == 0 && step == steps - 1))
                    }
                    _ => panic!("{port}"),
                };
                let finished = column.filter(|&(_, part)| part == parts - 1 && step == steps - 1);
                let expected = finished.map(|(sum, _)| sum.of(converter, &digits).into());
                vectors.push((
                    pipeline.inputs().map(input).map(u128::from).collect(),
                    expected.into_iter().collect(),
                ));
            }
        }
    }
    vectors
}

#[test]
fn the_pipeline_gives_every_sum_up_to_the_largest() {
    for (hardware, dsps) in both_words().iter().zip([11, 12]) {
        let (pipeline, vectors) = (
            arith::converter(hardware).unwrap(),
            random_vectors(hardware, 200_000),
        );
        let stream: Vec<_> = vectors[..5000]
            .iter()
            .map(|(inputs, _)| &inputs[..])
            .collect();
        for ((inputs, expected), obtained) in vectors.iter().zip(pipeline.evaluate_stream(&stream))
        {
            assert!(expected.is_empty() || &obtained == expected, "{inputs:x?}");
        }
        check_rtl(pipeline, vectors);
        assert_eq!(pipeline.dsps(), dsps);
    }
}

pub fn set_modulus(hardware: &Hardware, index: u8, q: u64) -> Instruction {
    let reduction = match hardware.lane().primes.width {
        Width::Narrow => Reduction::Narrow(q as u32),
        Width::Wide => Reduction::Wide(q),
    };
    let reduction = reduction.encode(hardware.lane()).unwrap();
    Control::SetModulus { index, reduction }.into()
}

pub fn after(engine: Executor, operation: impl Into<Instruction>) -> Instruction {
    let mut instruction = operation.into();
    instruction.waits[engine as usize] = 0;
    instruction
}

/// Runs `body` on an arena that buffer 0 names, and leaves that arena's new contents in `words`.
pub fn run(
    device: &mut dyn Device,
    body: &[Instruction],
    words: &mut [u64],
) -> Result<RunReport, DeviceError> {
    let rows = words.len() / device.hardware().units();
    let buffer = Control::SetBuffer {
        index: 0,
        first_row: 0,
        rows: rows as u32,
    };
    let program = [&[buffer.into()], body, &[Control::Halt {}.into()]].concat();
    device.allocate(rows, program.len())?;
    device.write_rows(0, words)?;
    device.write_program(
        &program
            .iter()
            .flat_map(Instruction::encode)
            .collect::<Vec<_>>(),
    )?;
    let report = device.run(MethodTable::HKS, &mut |_| {})?;
    device.read_rows(0, words)?;
    Ok(report)
}

/// Each half of the arena, and of the rows used on chip: first the sources, and then the results.
const LOG_HALF: u8 = 9;
const HALF: u32 = 1 << LOG_HALF;
/// The sources in these rows are all ones.
const LARGEST_ROWS: u32 = 8;

/// Conversions of every shape follow each other at once, while loads and stores compete for the banks.
#[test]
fn the_kernel_and_the_emulator_convert_as_the_manual_says_in_the_same_cycles() {
    for hardware in both_words() {
        let (converter, units) = (hardware.lane().converter.unwrap(), hardware.units());
        let mut rtl = RtlDevice::open(&hardware, PowerUp::Random(1), None).unwrap();
        for seed in 0..30 {
            let mut rng = Rng::with_seed(seed);
            let mut given: Vec<u64> = (0..2 * HALF as usize * units)
                .map(|_| rng.u64(..))
                .collect();
            given[..LARGEST_ROWS as usize * units].fill(u64::MAX);
            let load = |row, log_rows, stream| Load {
                log_rows,
                row,
                buffer: 0,
                offset: 0,
                stream,
                common: false,
            };
            let (mut body, mut expected) =
                (vec![load(0, LOG_HALF + 1, false).into()], given.clone());
            for first in (HALF..2 * HALF).step_by(64) {
                let (log_rows, largest) = (rng.u8(1..=3), rng.u8(..4) == 0);
                let terms = if largest {
                    converter.most_terms()
                } else {
                    rng.usize(1..=converter.most_terms())
                };
                let limit = if largest { LARGEST_ROWS } else { HALF };
                let sources: Vec<_> = (0..terms)
                    .map(|_| rng.u32(..limit) >> log_rows << log_rows)
                    .collect();
                let mut outputs = Vec::new();
                for modulus in 0..rng.u8(1..=Converter::MOST_OUTPUTS as u8) {
                    let (sum, row) = (
                        Sum::random(&mut rng, &hardware, terms, largest),
                        first + (u32::from(modulus) << log_rows),
                    );
                    for word in 0..units << log_rows {
                        let words = sources
                            .iter()
                            .map(|&source| given[source as usize * units + word]);
                        let halves = |places: &[u32]| -> Vec<u32> {
                            words
                                .clone()
                                .flat_map(|word| {
                                    places.iter().map(move |place| (word >> place) as u32)
                                })
                                .collect()
                        };
                        expected[row as usize * units + word] = match converter.width {
                            Width::Narrow => {
                                sum.of(converter, &halves(&[0]))
                                    | sum.of(converter, &halves(&[32])) << 32
                            }
                            Width::Wide => sum.of(converter, &halves(&[0, 32])),
                        };
                    }
                    body.push(set_modulus(&hardware, modulus, sum.q));
                    outputs.push(Output {
                        row,
                        modulus,
                        ..sum.output
                    });
                }
                let parts = Conversion {
                    log_rows,
                    sources,
                    outputs,
                }
                .instructions()
                .into_iter();
                body.extend(parts.map(|part| {
                    if first == HALF {
                        after(Executor::Load, part)
                    } else {
                        part.into()
                    }
                }));
                body.push(load(2 * HALF, rng.u8(1..8), rng.bool()).into());
                body.push(after(
                    Executor::Load,
                    Store {
                        log_rows: 5,
                        row: HALF / 2,
                        buffer: 0,
                        offset: HALF / 2,
                    },
                ));
            }
            body.push(after(
                Executor::Convert,
                Store {
                    log_rows: LOG_HALF,
                    row: HALF,
                    buffer: 0,
                    offset: HALF,
                },
            ));
            let devices: [&mut dyn Device; 2] = [&mut rtl, &mut Emulator::new(&hardware)];
            let [by_rtl, by_emulator] = devices.map(|device| {
                let mut words = given.clone();
                let report = run(device, &body, &mut words).unwrap();
                assert!(words == expected, "{:?}, seed {seed}", converter.width);
                report
            });
            assert_eq!(by_rtl, by_emulator, "seed {seed}");
            assert!(by_rtl.converter.unwrap().engine.busy > 0);
        }
    }
}

#[test]
fn a_conversion_that_is_described_wrongly_stops_both_at_the_same_place() {
    for hardware in both_words() {
        let converter = hardware.lane().converter.unwrap();
        let source = |log_rows, row| Convert::Source { log_rows, row };
        let output = |log_rows, row, modulus| Convert::Output {
            log_rows,
            row,
            spare: 0,
            modulus,
            addend: 0,
        };
        let (weights, start) = (
            Convert::Weights {
                w0: 1,
                w1: 0,
                w2: 0,
                w3: 0,
                w4: 0,
                w5: 0,
            },
            Convert::Convert {},
        );
        let result = [
            vec![output(2, 8, 0)],
            vec![weights; converter.digits() as usize],
        ]
        .concat();
        let (one, beyond) = (source(2, 0), hardware.data_rows() as u32);
        let cases = [
            vec![start],
            vec![weights],
            vec![output(2, 8, 0)],
            vec![source(0, 0)],
            vec![source(2, 2)],
            vec![source(2, beyond)],
            vec![one, source(3, 8)],
            vec![one, weights],
            vec![one, start],
            vec![one, output(3, 8, 0)],
            vec![one, output(2, 10, 0)],
            vec![one, output(2, beyond, 0)],
            vec![one, output(2, 8, 1)],
            vec![one; converter.most_terms() + 1],
            [&[one], &result[..result.len() - 1], &[start]].concat(),
            [&[one], &result[..result.len() - 1], &result[..1]].concat(),
            [&[one], &result[..], &[weights]].concat(),
            [&[one], &result[..], &[one]].concat(),
            [&[one], &result[..], &[start, start]].concat(),
            [
                &[one],
                &result.repeat(Converter::MOST_OUTPUTS)[..],
                &result[..1],
            ]
            .concat(),
        ];
        let mut rtl = RtlDevice::open(&hardware, PowerUp::Random(2), None).unwrap();
        for case in cases {
            let parts = case.iter().map(|&part| Operation::from(part).into());
            let body: Vec<_> = [set_modulus(&hardware, 0, (1 << 20) + 1)]
                .into_iter()
                .chain(parts)
                .collect();
            let devices: [&mut dyn Device; 2] = [&mut rtl, &mut Emulator::new(&hardware)];
            for device in devices {
                let fault = DeviceError::Fault {
                    status: Status::IllegalInstruction,
                    pc: body.len() as u32,
                };
                assert_eq!(
                    run(device, &body, &mut vec![0; 8 * hardware.units()]),
                    Err(fault),
                    "{case:?}"
                );
            }
        }
    }
}
