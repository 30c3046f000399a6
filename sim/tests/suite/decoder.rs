//! The RTL's decoder against the emulator's, on instructions that are one bit away from legal ones.

use keyloom_generator::{Hardware, MethodTable};
use keyloom_input::Source;
use keyloom_machine::isa::{
    Addend, Compute, Control, Direction, FactorSource, Instruction, Load, Operation, Pairing,
    Permute, Store,
};
use keyloom_machine::reduction::Reduction;
use keyloom_sim::{Device, DeviceError, Emulator, PowerUp, RtlDevice, RunReport};

const ARENA_ROWS: u32 = 64;
const OPCODE: std::ops::Range<usize> = 0..5;
/// The waits come before these, and only scalars after.
const OPERANDS: std::ops::Range<usize> = 37..128;

/// One of each form whose fields have rules. Rows at the top of their memory are next to its limit.
fn legal_operations(hardware: &Hardware) -> Vec<Operation> {
    let (log_rows, modulus) = (2, 0);
    let (target, source, operand) = (hardware.data_rows() as u32 - 8, 8, 16);
    let stream_row = hardware.stream_rows() as u32 - 4;
    let table_row = (hardware.table_rows() as u32).saturating_sub(4);
    let mul_add = |addend_source, factor_source| {
        Operation::Compute(Compute::MulAdd {
            log_rows,
            target,
            source,
            modulus,
            operand,
            addend_source,
            factor_source,
            addend: 0,
            factor: stream_row.into(),
            log_repeat: 0,
        })
    };
    let butterfly = |pairing, log_stride, common| {
        Operation::Compute(Compute::Butterfly {
            log_rows,
            target,
            source,
            modulus,
            twiddles: if common { table_row } else { stream_row },
            log_stride,
            pairing,
            inverse: false,
            common,
        })
    };
    let repack = |direction| {
        Operation::Compute(Compute::Repack {
            log_rows,
            target,
            source,
            direction,
        })
    };
    let permute = |wide, field_bits, galois| {
        Operation::Permute(Permute {
            log_rows,
            target,
            source,
            wide,
            slot_bits: 2,
            field_bits,
            field_shift: 1,
            inverse: false,
            galois,
        })
    };
    let load = |row, stream, common| {
        Operation::Load(Load {
            log_rows,
            row,
            buffer: 0,
            offset: 8,
            stream,
            common,
        })
    };
    let mut operations = vec![
        mul_add(Addend::Operand, FactorSource::Stream),
        mul_add(Addend::Scalar, FactorSource::Operand),
        butterfly(Pairing::WideRows, 1, false),
        permute(true, 2, 1),
        permute(false, 0, 5),
        load(target, false, false),
        load(stream_row, true, false),
        Operation::Store(Store {
            log_rows,
            row: target,
            buffer: 0,
            offset: 8,
        }),
        Operation::Control(Control::SetBuffer {
            index: 1,
            first_row: 8,
            rows: ARENA_ROWS - 8,
        }),
    ];
    if hardware.lane().splits_words() {
        operations.push(butterfly(Pairing::NarrowRows, 1, false));
    }
    if hardware.lane().mixes_widths() {
        operations.extend([repack(Direction::Widen), repack(Direction::LowHalves)]);
    }
    if hardware.lane().shares_factors {
        operations.extend([
            butterfly(Pairing::WideRows, 1, true),
            load(table_row, false, true),
        ]);
    }
    if hardware.cores() > 1 {
        operations.push(butterfly(Pairing::TwoStages, 0, false));
        operations.push(Operation::Compute(Compute::MulAddTwo {
            log_rows,
            target,
            source,
            modulus,
            operand,
            addend_source: Addend::Operand,
            streams: true,
            second_streams: true,
            second_source: 24,
            addend: 0,
            factor: stream_row,
            second_factor: stream_row,
            log_repeat: 0,
            second_log_repeat: 0,
        }));
    }
    operations
}

fn run(device: &mut dyn Device, tested: [u8; 32]) -> Result<RunReport, DeviceError> {
    let [modulus, buffer, level, halt] = [
        Operation::Control(Control::SetModulus {
            index: 0,
            reduction: Reduction::Plain.encode(device.hardware().lane()).unwrap(),
        }),
        Operation::Control(Control::SetBuffer {
            index: 0,
            first_row: 0,
            rows: ARENA_ROWS - 8,
        }),
        Operation::Control(Control::SetLevel {
            ciphertext: 0,
            level: 0,
        }),
        Operation::Control(Control::Halt {}),
    ]
    .map(|operation| Instruction::from(operation).encode());
    device.write_program(&[modulus, buffer, level, tested, halt].concat())?;
    device.run(MethodTable::HKS, &mut |_| {})
}

#[test]
fn both_refuse_the_same_instructions_and_take_as_long_over_the_others() {
    for text in [
        "units = 16",
        "units = 8\ncores = 2",
        "units = 16\nword = 'wide'",
        "units = 16\ncores = 2\nconverter = true",
        "units = 8\nword = 'wide'\nconverter = true",
    ] {
        let hardware = Hardware::parse(&Source::new("decoder", text)).unwrap();
        let mut rtl = RtlDevice::open(&hardware, PowerUp::Random(1), None).unwrap();
        let mut emulator = Emulator::new(&hardware);
        rtl.allocate(ARENA_ROWS as usize, 5).unwrap();
        emulator.allocate(ARENA_ROWS as usize, 5).unwrap();
        for operation in legal_operations(&hardware) {
            let legal = Instruction::from(operation).encode();
            run(&mut rtl, legal).unwrap_or_else(|why| panic!("{operation:?}: {why}"));
            // The stream rows of a multiply-add lie beyond the other operands.
            let end = match operation {
                Operation::Compute(Compute::MulAdd { .. })
                | Operation::Compute(Compute::MulAddTwo { .. }) => 8 * legal.len(),
                _ => OPERANDS.end,
            };
            for bit in OPCODE.chain(OPERANDS.start..end) {
                let mut flipped = legal;
                flipped[bit / 8] ^= 1 << (bit % 8);
                assert_eq!(
                    run(&mut rtl, flipped),
                    run(&mut emulator, flipped),
                    "{text}: bit {bit} of {operation:?}"
                );
            }
        }
    }
}
