//! The rules that an instruction's own fields must keep, as `keyloom_decoder` checks them.

use keyloom_generator::Hardware;
use keyloom_generator::isa::{Addend, Direction, FactorSource, Operation, Pairing};
use keyloom_generator::timing::BURST_ROWS;

use super::decoder::stream_row;

pub(super) fn is_legal(hardware: &Hardware, operation: &Operation) -> bool {
    let fits = |first: u32, log_rows: u8, rows: usize| {
        log_rows > 0
            && first.trailing_zeros() >= log_rows.into()
            && u64::from(first) + (1 << log_rows) <= rows as u64
    };
    let data = |first, log_rows| fits(first, log_rows, hardware.data_rows());
    let stream = |first, log_rows| fits(first, log_rows, hardware.stream_rows());
    let transfer = |offset: u32, log_rows: u8| offset.trailing_zeros() >= log_rows.into();
    match *operation {
        Operation::MulAdd {
            log_rows,
            target,
            source,
            operand,
            addend_source,
            factor_source,
            factor,
            ..
        } => {
            let reads_operand =
                addend_source == Addend::Operand || factor_source == FactorSource::Operand;
            data(target, log_rows)
                && data(source, log_rows)
                && (!reads_operand || data(operand, log_rows))
                && (factor_source != FactorSource::Stream || stream(stream_row(factor), log_rows))
        }
        Operation::MulAddTwo {
            log_rows,
            target,
            source,
            operand,
            addend_source,
            streams,
            second_streams,
            second_source,
            factor,
            second_factor,
            ..
        } => {
            hardware.is_chained()
                && log_rows >= 2
                && [target, source, second_source]
                    .iter()
                    .all(|&row| data(row, log_rows))
                && (addend_source == Addend::Scalar || data(operand, log_rows))
                && (!streams || stream(stream_row(factor.into()), log_rows))
                && (!second_streams || stream(stream_row(second_factor.into()), log_rows))
        }
        Operation::Butterfly {
            log_rows,
            target,
            source,
            twiddles,
            log_stride,
            pairing,
            ..
        } => {
            data(target, log_rows)
                && data(source, log_rows)
                && stream(twiddles, log_rows)
                && log_stride < log_rows
                && (pairing != Pairing::TwoStages || hardware.is_chained() && log_stride != 1)
        }
        Operation::Repack {
            log_rows,
            target,
            source,
            direction,
        } => {
            let (narrow, wide) = if direction == Direction::Widen {
                (source, target)
            } else {
                (target, source)
            };
            data(narrow, log_rows) && data(wide, log_rows + 1)
        }
        Operation::Permute {
            log_rows,
            target,
            source,
            wide,
            slot_bits,
            field_bits,
            field_shift,
            galois,
            ..
        } => {
            let lane_bits = hardware.units().ilog2() as u8;
            data(target, log_rows)
                && data(source, log_rows)
                && log_rows < 16
                && galois % 2 == 1
                && (1..=lane_bits.min(log_rows + u8::from(!wide))).contains(&slot_bits)
                && field_bits <= slot_bits
                && field_shift + field_bits <= lane_bits
                && (field_bits == 0 || galois == 1)
        }
        Operation::Load {
            log_rows,
            row,
            offset,
            stream: true,
            ..
        } => stream(row, log_rows) && transfer(offset, log_rows),
        Operation::Load {
            log_rows,
            row,
            offset,
            ..
        }
        | Operation::Store {
            log_rows,
            row,
            offset,
            ..
        } => data(row, log_rows) && transfer(offset, log_rows),
        Operation::SetBuffer { first_row, .. } => first_row.is_multiple_of(BURST_ROWS),
        _ => true,
    }
}
