//! Programs that go wrong on the whole kernel: each ends in a status, and the next run is correct.

use keyloom_generator::Hardware;
use keyloom_machine::isa::{
    ABSENT, Addend, Compute, Control, Convert, Direction, FactorSource, Instruction, Load,
    Operation, Permute, Store,
};
use keyloom_machine::registers::{Engine, INSTRUCTION_BYTES, MethodTable, Status};
use keyloom_sim::Conditions;
use keyloom_sim::PowerUp;
use keyloom_sim::{Device, DeviceError, Emulator, RtlDevice, RunReport};

use crate::probe::conditions_with;

const LOG_ROWS: u8 = 7;
const ROWS: u32 = 1 << LOG_ROWS;

fn hardware() -> Hardware {
    Hardware::load("small").unwrap()
}

fn rtl(seed: u64) -> RtlDevice {
    RtlDevice::open(&hardware(), PowerUp::Random(seed), None).unwrap()
}

fn buffer(index: u8, first_row: u32, rows: u32) -> Operation {
    Operation::Control(Control::SetBuffer {
        index,
        first_row,
        rows,
    })
}

fn load(buffer: u8, offset: u32, row: u32) -> Operation {
    Operation::Load(Load {
        log_rows: LOG_ROWS,
        row,
        buffer,
        offset,
        stream: false,
        common: false,
    })
}

fn store(buffer: u8, offset: u32) -> Operation {
    Operation::Store(Store {
        log_rows: LOG_ROWS,
        row: 0,
        buffer,
        offset,
    })
}

fn encode(operation: Operation) -> [u8; INSTRUCTION_BYTES] {
    Instruction::from(operation).encode()
}

/// Copies the arena's first half to its second, with `middle` while the load is under way.
fn copy_with(middle: &[[u8; INSTRUCTION_BYTES]]) -> Vec<u8> {
    let mut after_load = Instruction::from(store(0, ROWS));
    after_load.waits[Engine::Load as usize] = 0;
    let before = [buffer(0, 0, 2 * ROWS), load(0, 0, 0)].map(encode);
    [
        &before,
        middle,
        &[
            after_load.encode(),
            encode(Operation::Control(Control::Halt {})),
        ],
    ]
    .concat()
    .concat()
}

/// Runs an image on fresh rows, and checks the copy if the run succeeds.
fn run(device: &mut dyn Device, image: &[u8], seed: u64) -> Result<RunReport, DeviceError> {
    let mut random = fastrand::Rng::with_seed(seed);
    let words: Vec<_> = (0..ROWS as usize * hardware().units())
        .map(|_| random.u64(..))
        .collect();
    device.allocate(2 * ROWS as usize, image.len() / INSTRUCTION_BYTES)?;
    device.write_rows(0, &words)?;
    device.write_program(image)?;
    let report = device.run(MethodTable::HKS, &mut |_| {})?;
    let mut copied = vec![0; words.len()];
    device.read_rows(ROWS as usize, &mut copied)?;
    assert!(copied == words, "a wrong copy with seed {seed}");
    Ok(report)
}

#[test]
fn a_bad_instruction_stops_the_rtl_and_the_emulator_at_the_same_place() {
    use Status::{AddressOutOfRange, IllegalInstruction, MissingSequence};
    let data_rows = hardware().data_rows() as u32;
    let unset_modulus = Operation::Compute(Compute::MulAdd {
        log_rows: 1,
        target: 0,
        source: 0,
        modulus: 5,
        operand: 0,
        addend_source: Addend::Scalar,
        factor_source: FactorSource::Scalar,
        addend: 0,
        factor: 0,
        log_repeat: 0,
    });
    let even_galois = Operation::Permute(Permute {
        log_rows: 5,
        target: 2 * ROWS,
        source: ROWS,
        wide: false,
        slot_bits: 4,
        field_bits: 0,
        field_shift: 0,
        inverse: false,
        galois: 2,
    });
    let too_long = Operation::Compute(Compute::Repack {
        log_rows: 31,
        target: 0,
        source: 0,
        direction: Direction::Widen,
    });
    let level = Operation::Control(Control::SetLevel {
        ciphertext: 0,
        level: 3,
    });
    let cases = [
        (vec![[0; INSTRUCTION_BYTES]], IllegalInstruction),
        (vec![[0xff; INSTRUCTION_BYTES]], IllegalInstruction),
        (vec![encode(unset_modulus)], IllegalInstruction),
        (vec![encode(even_galois)], IllegalInstruction),
        (vec![encode(too_long)], IllegalInstruction),
        // This hardware has no converter.
        (
            vec![encode(
                Convert::Source {
                    log_rows: 1,
                    row: 0,
                }
                .into(),
            )],
            IllegalInstruction,
        ),
        (
            vec![encode(Operation::Control(Control::Return {}))],
            IllegalInstruction,
        ),
        (vec![encode(load(0, 0, 1))], IllegalInstruction),
        (vec![encode(load(0, 0, data_rows))], IllegalInstruction),
        (vec![encode(load(0, 2 * ROWS, ROWS))], AddressOutOfRange),
        (vec![encode(load(9, 0, ROWS))], AddressOutOfRange),
        (
            vec![encode(store(0, ROWS.wrapping_neg()))],
            AddressOutOfRange,
        ),
        (vec![encode(buffer(1, 8, 2 * ROWS))], AddressOutOfRange),
        (
            vec![encode(buffer(1, 8_u32.wrapping_neg(), 16))],
            AddressOutOfRange,
        ),
        (
            vec![encode(buffer(1, 0, ROWS - 1)), encode(store(1, 0))],
            AddressOutOfRange,
        ),
        (
            vec![
                encode(level),
                encode(Operation::Control(Control::Switch {
                    ciphertext: 0,
                    hks: ABSENT,
                    klss: 1,
                })),
            ],
            MissingSequence,
        ),
    ];
    let mut stalled = rtl(1);
    stalled.set_conditions(conditions_with(|c| c.stalls = Some(1)));
    let devices: [&mut dyn Device; 3] =
        [&mut rtl(2), &mut stalled, &mut Emulator::new(&hardware())];
    for (which, device) in devices.into_iter().enumerate() {
        for (case, (middle, status)) in cases.iter().enumerate() {
            let fault = DeviceError::Fault {
                status: *status,
                pc: 1 + middle.len() as u32,
            };
            assert_eq!(
                run(device, &copy_with(middle), 1),
                Err(fault),
                "device {which}, case {case}"
            );
            run(device, &copy_with(&[]), case as u64).unwrap();
        }
    }
}

#[test]
fn a_program_that_leaves_its_image_is_stopped() {
    let whole = copy_with(&[]);
    let far_call = copy_with(&[encode(Operation::Control(Control::Call {
        target: 1 << 30,
    }))]);
    let endless_call = copy_with(&[encode(Operation::Control(Control::Call { target: 2 }))]);
    for image in [
        &[],
        &whole[..whole.len() - INSTRUCTION_BYTES],
        &far_call,
        &endless_call,
    ] {
        let (mut rtl, mut emulator) = (rtl(3), Emulator::new(&hardware()));
        let outcome = run(&mut rtl, image, 1);
        assert!(
            matches!(outcome, Err(DeviceError::Fault { .. })),
            "{outcome:?}"
        );
        assert_eq!(outcome, run(&mut emulator, image, 1));
        run(&mut rtl, &whole, 2).unwrap();
    }
}

#[test]
fn an_error_response_to_any_burst_ends_in_a_status() {
    let (mut device, image) = (rtl(4), copy_with(&[]));
    // Bursts of 8 rows on each of two ports. The program takes one more read.
    let bursts = u64::from(ROWS) / 8 * 2;
    let reads = (0..=bursts).map(|burst| conditions_with(|c| c.failing_read = Some(burst)));
    let writes = (0..bursts).map(|burst| conditions_with(|c| c.failing_write = Some(burst)));
    for (seed, mut failing) in (0..).zip(reads.chain(writes)) {
        failing.stalls = (seed % 2 == 1).then_some(seed);
        device.set_conditions(failing);
        let outcome = run(&mut device, &image, seed);
        let is_reported = matches!(
            outcome,
            Err(DeviceError::Fault {
                status: Status::AxiError,
                ..
            })
        );
        assert!(is_reported, "{failing:?}: {outcome:?}");
        device.set_conditions(Conditions::default());
        run(&mut device, &image, seed).unwrap();
    }
}

#[test]
fn a_reset_at_any_time_is_followed_by_a_run_like_the_first() {
    let (mut device, image) = (rtl(5), copy_with(&[]));
    let first = run(&mut device, &image, 0).unwrap();
    for cycle in (1..first.cycles).step_by(23) {
        device.set_conditions(conditions_with(|c| c.cycle_limit = Some(cycle)));
        assert!(matches!(
            run(&mut device, &image, 0),
            Err(DeviceError::Stuck(_))
        ));
        device.set_conditions(Conditions::default());
        assert_eq!(
            run(&mut device, &image, cycle),
            Ok(first),
            "after a reset in cycle {cycle}"
        );
    }
}

#[test]
fn what_the_kernel_holds_at_power_up_changes_neither_result_nor_counters() {
    let image = copy_with(&[]);
    let from_zero = run(&mut RtlDevice::new(&hardware()).unwrap(), &image, 0).unwrap();
    for seed in 0..12 {
        assert_eq!(
            run(&mut rtl(seed), &image, seed),
            Ok(from_zero),
            "seed {seed}"
        );
    }
}
