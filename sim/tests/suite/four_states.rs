//! The whole kernel from unknown power-up values, in Icarus, between cocotbext-axi's bus models.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use keyloom_generator::{Hardware, Overwrite};
use keyloom_input::Source;
use keyloom_machine::isa::{
    self, ABSENT, Addend, Compute, Control, Conversion, Direction, Executor, FactorSource,
    Instruction, Load, Operation, Output, Pairing, Permute, Store,
};
use keyloom_machine::lane::Width;
use keyloom_machine::reduction::Reduction;
use keyloom_machine::registers::MethodTable;
use keyloom_sim::{Device, Emulator, Recorder};
use tempfile::TempDir;

/// Icarus is slow, so every operation is this short.
const LOG_ROWS: u8 = 3;
const ROWS: u32 = 1 << LOG_ROWS;
/// Each width has two runs of residues, which begin at the same row of the arena and of the banks.
const INPUT_ROWS: u32 = 2 * 2 * ROWS;
const WIDTHS: [Width; 2] = [Width::Narrow, Width::Wide];

fn hardware(lane: &str) -> Hardware {
    let units = if lane.contains("converter") { 8 } else { 4 };
    let text =
        format!("units = {units}\nmax_log_n = 10\ndata_rows = 2048\nstream_rows = 1024\n{lane}");
    Hardware::parse(&Source::new("four states", text)).unwrap()
}

/// Every kind of lane that has the width takes it.
fn modulus(width: Width) -> u64 {
    (1 << width.bits()) - (3 << 17) + 1
}

fn reduction(width: Width) -> Reduction {
    match width {
        Width::Narrow => Reduction::Narrow(modulus(width) as u32),
        Width::Wide => Reduction::Wide(modulus(width)),
    }
}

/// One of each kind of pass and permutation on residues of a width, given the first row to write.
/// The first reads one operand, while the other's and the factor's paths have carried nothing yet.
fn work(width: Width) -> Vec<Box<dyn Fn(u32) -> Operation>> {
    let (log_rows, modulus) = (LOG_ROWS, width as u8);
    let source = 2 * ROWS * width as u32;
    let operand = source + ROWS;
    let mut all: Vec<Box<dyn Fn(u32) -> Operation>> = Vec::new();
    for (addend_source, factor_source, log_repeat) in [
        (Addend::Scalar, FactorSource::Scalar, 0),
        (Addend::Scalar, FactorSource::Operand, 0),
        (Addend::Operand, FactorSource::Stream, 0),
        (Addend::Operand, FactorSource::Stream, 2),
    ] {
        all.push(Box::new(move |target| {
            Operation::Compute(Compute::MulAdd {
                log_rows,
                target,
                source,
                modulus,
                operand,
                addend_source,
                factor_source,
                addend: 12_345,
                factor: operand.into(),
                log_repeat,
            })
        }));
    }
    let stages: &[_] = match width {
        Width::Wide => &[(Pairing::WideRows, 1, false), (Pairing::WideRows, 0, true)],
        Width::Narrow => &[
            (Pairing::NarrowRows, 1, false),
            (Pairing::WithinWords, 0, true),
            (Pairing::TwoStages, 2, false),
            (Pairing::TwoStages, 0, true),
        ],
    };
    for (&(pairing, log_stride, inverse), common) in stages
        .iter()
        .flat_map(|stage| [(stage, false), (stage, true)])
    {
        all.push(Box::new(move |target| {
            Operation::Compute(Compute::Butterfly {
                log_rows,
                target,
                source,
                modulus,
                twiddles: if common { 0 } else { operand },
                log_stride,
                pairing,
                inverse,
                common,
            })
        }));
    }
    for (field_bits, galois) in [(2, 1), (0, 5)] {
        all.push(Box::new(move |target| {
            Operation::Permute(Permute {
                log_rows,
                target,
                source,
                wide: width == Width::Wide,
                slot_bits: 2,
                field_bits,
                field_shift: 0,
                inverse: false,
                galois,
            })
        }));
    }
    if width == Width::Narrow {
        all.push(Box::new(move |target| {
            Operation::Compute(Compute::MulAddTwo {
                log_rows,
                target,
                source,
                modulus,
                operand,
                addend_source: Addend::Scalar,
                streams: false,
                second_streams: true,
                second_source: operand,
                addend: 1,
                factor: 2,
                second_factor: source,
                log_repeat: 0,
                second_log_repeat: 0,
            })
        }));
        all.push(Box::new(move |target| {
            Operation::Compute(Compute::Repack {
                log_rows,
                target,
                source,
                direction: Direction::HighHalves,
            })
        }));
    }
    all
}

fn after(engines: &[Executor], operation: Operation) -> Instruction {
    let mut instruction = Instruction::from(operation);
    for &engine in engines {
        instruction.waits[engine as usize] = 0;
    }
    instruction
}

/// A program with every instruction that the hardware has, and the rows of its arena.
fn program(hardware: &Hardware) -> (Vec<Instruction>, u32) {
    let control = |control| Instruction::from(Operation::Control(control));
    let (mut passes, mut stores, mut rows) = (Vec::new(), Vec::new(), INPUT_ROWS);
    for width in WIDTHS {
        let Some(reduction) = reduction(width).encode(hardware.lane()) else {
            continue;
        };
        let index = width as u8;
        passes.push(control(Control::SetModulus { index, reduction }));
        let store = |row| {
            Operation::Store(Store {
                log_rows: LOG_ROWS,
                row,
                buffer: 0,
                offset: row,
            })
        };
        if let Some(converter) = hardware.lane().converter {
            // Its one step is short of sources, so it passes over buffers that have never been written.
            let source = 2 * ROWS * width as u32;
            let table = Load {
                log_rows: 1,
                row: 0,
                buffer: 0,
                offset: source,
                stream: false,
                common: true,
            };
            let conversion = Conversion {
                log_rows: LOG_ROWS,
                sources: vec![source],
                outputs: vec![Output::new(
                    converter,
                    rows,
                    index,
                    7,
                    &[12_345, 678][..converter.digits() as usize],
                )],
            };
            passes.push(table.into());
            passes.extend(
                conversion
                    .instructions()
                    .into_iter()
                    .map(|part| after(&[Executor::Load], part.into())),
            );
            stores.push(after(&[Executor::Convert], store(rows)));
            rows += ROWS;
        }
        for operation in work(width) {
            let operation = operation(rows);
            if operation.usage().unwrap().is_legal(hardware) {
                passes.push(after(&[Executor::Load], operation));
                stores.push(after(&[Executor::Compute, Executor::Permute], store(rows)));
                rows += ROWS;
            }
        }
    }
    let load = |stream| {
        Instruction::from(Operation::Load(Load {
            log_rows: INPUT_ROWS.ilog2() as u8,
            row: 0,
            buffer: 0,
            offset: 0,
            stream,
            common: false,
        }))
    };
    const MAIN_LENGTH: u32 = 8;
    let main: [_; MAIN_LENGTH as usize] = [
        control(Control::SetBuffer {
            index: 0,
            first_row: 0,
            rows,
        }),
        load(false),
        load(true),
        control(Control::SetLevel {
            ciphertext: 1,
            level: 2,
        }),
        control(Control::DeriveLevel {
            ciphertext: 2,
            first: 1,
            second: 1,
            dropped: 1,
        }),
        control(Control::Switch {
            ciphertext: 2,
            hks: ABSENT,
            klss: MAIN_LENGTH,
        }),
        control(Control::Call {
            target: MAIN_LENGTH + passes.len() as u32 + 1,
        }),
        control(Control::Halt {}),
    ];
    let end = [control(Control::Return {})];
    ([&main, &passes[..], &end, &stores, &end].concat(), rows)
}

/// The files of that program's run, with the emulator's result as the expected one.
fn export(hardware: &Hardware) -> TempDir {
    let (program, rows) = program(hardware);
    let mut random = fastrand::Rng::with_seed(4);
    let mut inputs = Vec::new();
    for width in WIDTHS {
        for _ in 0..2 * ROWS as usize * hardware.units() {
            let residue = |place| random.u64(..modulus(width)) << (32 * place);
            inputs.push((0..width.per_word()).map(residue).sum());
        }
    }
    let image: Vec<_> = program.iter().flat_map(Instruction::encode).collect();
    let mut device = Recorder::new(Box::new(Emulator::new(hardware)), true);
    device.allocate(rows as usize, program.len()).unwrap();
    device.write_rows(0, &inputs).unwrap();
    device.write_program(&image).unwrap();
    device.run(MethodTable::KLSS, &mut |_| {}).unwrap();
    let mut results = vec![0; (rows - INPUT_ROWS) as usize * hardware.units()];
    device.read_rows(INPUT_ROWS as usize, &mut results).unwrap();

    let folder = tempfile::tempdir().unwrap();
    let files = device.export();
    files.write_to(folder.path(), Overwrite::Generated).unwrap();
    folder
}

/// What the simulation printed, as an error unless it passed.
fn simulate(folder: &Path) -> Result<String, String> {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("../scripts/four-states");
    let output = Command::new(script).arg(folder).output().unwrap();
    let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    if output.status.success() {
        Ok(said)
    } else {
        Err(said)
    }
}

fn passes(lane: &str) {
    let said = simulate(export(&hardware(lane)).path()).unwrap_or_else(|said| panic!("{said}"));
    assert!(said.contains("beats are bit-exact"), "{said}");
}

#[test]
fn barrett_lanes_let_no_unknown_out() {
    passes("");
}

#[test]
fn lanes_of_two_cores_let_no_unknown_out() {
    passes("cores = 2");
}

#[test]
fn wide_lanes_let_no_unknown_out() {
    passes("word = 'wide'");
}

#[test]
fn narrow_lanes_with_a_converter_let_no_unknown_out() {
    passes("cores = 2\nconverter = true");
}

#[test]
fn wide_lanes_with_a_converter_let_no_unknown_out() {
    passes("word = 'wide'\nconverter = true");
}

#[test]
fn the_program_has_every_instruction() {
    let program = ["cores = 2", "cores = 2\nconverter = true"]
        .map(|lane| program(&hardware(lane)).0)
        .concat();
    let used: BTreeSet<_> = program.iter().map(|each| each.operation.name()).collect();
    let all = isa::formats().map(|(format, _)| format.name);
    assert_eq!(used, all.collect());
}

/// With two states, the edited arbiters behave just as the real ones do.
#[test]
fn an_arbiter_that_shifts_by_an_unknown_bank_fails() {
    let folder = export(&hardware(""));
    let path = folder.path().join("keyloom_pkg.sv");
    let (text, safe) = (
        fs::read_to_string(&path).unwrap(),
        "valid ? Banks'(1) << bank : '0",
    );
    assert!(text.contains(safe));
    fs::write(path, text.replace(safe, "Banks'(valid) << bank")).unwrap();
    let said = simulate(folder.path()).unwrap_err();
    assert!(said.contains("the run has not ended"), "{said}");
}
