//! Factors that are loaded once and used many times give what the same factors give in full.

use fastrand::Rng;
use keyloom_machine::isa::{
    Addend, Compute, Executor, FactorSource, Instruction, Load, Pairing, Store, TABLE_WORDS,
};
use keyloom_sim::{Device, Emulator, PowerUp, RtlDevice};

use crate::converter::{after, both_words, run, set_modulus};

const LOG_ROWS: u8 = 6;
const ROWS: u32 = 1 << LOG_ROWS;
const Q: u64 = (1 << 32) - (3 << 17) + 1;

/// The runs of the arena: a source, the factors in full and in short, and the results with each.
const SOURCE: u32 = 0;
const FULL: u32 = ROWS;
const SHORT: u32 = 2 * ROWS;
const RESULTS: [u32; 2] = [3 * ROWS, 4 * ROWS];

/// A pass, given its target, its factors' first row, and whether those are the short ones.
type Pass = Box<dyn Fn(u32, u32, bool) -> Compute>;

/// Each with its `log_repeat`, or with none if it takes its factors from the table.
fn passes(splits_words: bool) -> Vec<(Pass, Option<u8>)> {
    let (log_rows, source, modulus) = (LOG_ROWS, SOURCE, 0);
    let mut passes: Vec<(Pass, _)> = Vec::new();
    for log_repeat in 1..LOG_ROWS {
        let (operand, addend_source, addend) = (source, Addend::Operand, 0);
        let one = move |target, factor: u32, is_short| Compute::MulAdd {
            log_rows,
            target,
            source,
            modulus,
            operand,
            addend_source,
            addend,
            factor_source: FactorSource::Stream,
            factor: factor.into(),
            log_repeat: log_repeat * u8::from(is_short),
        };
        passes.push((Box::new(one), Some(log_repeat)));
        let two = move |target, second_factor, is_short| Compute::MulAddTwo {
            log_rows,
            target,
            source,
            modulus,
            operand,
            addend_source,
            second_factor,
            streams: true,
            second_streams: true,
            second_source: source,
            addend: 0,
            factor: FULL,
            log_repeat: 0,
            second_log_repeat: log_repeat * u8::from(is_short),
        };
        passes.extend(splits_words.then(|| (Box::new(two) as Pass, Some(log_repeat))));
    }
    let pairings: &[_] = match splits_words {
        true => &[
            Pairing::NarrowRows,
            Pairing::WithinWords,
            Pairing::TwoStages,
        ],
        false => &[Pairing::WideRows],
    };
    for &pairing in pairings {
        let strides = if pairing == Pairing::WithinWords {
            &[0][..]
        } else {
            &[0, 2, 5]
        };
        for (&log_stride, inverse) in strides
            .iter()
            .flat_map(|stride| [(stride, false), (stride, true)])
        {
            let stage = move |target, twiddles, common| Compute::Butterfly {
                log_rows,
                target,
                source,
                modulus,
                twiddles,
                log_stride,
                pairing,
                inverse,
                common,
            };
            passes.push((Box::new(stage), None));
        }
    }
    passes
}

#[test]
fn repeated_rows_and_the_table_stand_for_whole_limbs() {
    for hardware in both_words() {
        let (units, splits_words) = (hardware.units(), hardware.lane().splits_words());
        let mut rtl = RtlDevice::open(&hardware, PowerUp::Random(3), None).unwrap();
        let mut rng = Rng::with_seed(6);
        for (pass, log_repeat) in passes(splits_words) {
            let word = |_| rng.u64(..Q) | (u64::from(splits_words) * rng.u64(..Q)) << 32;
            let mut given: Vec<u64> = (0..5 * ROWS as usize * units).map(word).collect();
            for (row, lane) in (0..ROWS).flat_map(|row| (0..units).map(move |lane| (row, lane))) {
                let (short_row, short_lane) = match log_repeat {
                    Some(log_repeat) => (row >> log_repeat, lane),
                    None => (row / TABLE_WORDS, (row % TABLE_WORDS) as usize),
                };
                given[(FULL + row) as usize * units + lane] =
                    given[(SHORT + short_row) as usize * units + short_lane];
            }
            let load = |offset, row, log_rows, stream, common| Load {
                log_rows,
                row,
                buffer: 0,
                offset,
                stream,
                common,
            };
            // The short factors go to the very end of their memory.
            let (log_rows, memory_rows) = match log_repeat {
                Some(log_repeat) => (LOG_ROWS - log_repeat, hardware.stream_rows()),
                None => (LOG_ROWS - TABLE_WORDS.ilog2() as u8, hardware.table_rows()),
            };
            let short = memory_rows as u32 - (1 << log_rows);
            let mut body: Vec<Instruction> = vec![
                set_modulus(&hardware, 0, Q),
                load(SOURCE, SOURCE, LOG_ROWS, false, false).into(),
                load(FULL, FULL, LOG_ROWS, true, false).into(),
                load(
                    SHORT,
                    short,
                    log_rows,
                    log_repeat.is_some(),
                    log_repeat.is_none(),
                )
                .into(),
                after(Executor::Load, pass(RESULTS[1], short, true)),
                pass(RESULTS[0], FULL, false).into(),
            ];
            body.extend(RESULTS.map(|row| {
                after(
                    Executor::Compute,
                    Store {
                        log_rows: LOG_ROWS,
                        row,
                        buffer: 0,
                        offset: row,
                    },
                )
            }));
            let devices: [&mut dyn Device; 2] = [&mut rtl, &mut Emulator::new(&hardware)];
            let [by_rtl, by_emulator] = devices.map(|device| {
                let mut words = given.clone();
                (run(device, &body, &mut words).unwrap(), words)
            });
            let (in_full, in_short) =
                by_rtl.1[RESULTS[0] as usize * units..].split_at(ROWS as usize * units);
            assert!(
                in_full == in_short && by_rtl == by_emulator,
                "{:?}",
                pass(0, 0, true)
            );
        }
    }
}
