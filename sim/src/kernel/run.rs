//! One run, driven in the order that XRT's driver uses, under a watchdog.

use std::sync::atomic::Ordering;

use keyloom_machine::registers::{self, CONTROL, Counters};

use super::Kernel;
use super::port::Traffic;
use crate::{DeviceError, Progress, Registers, RunReport};

/// Cycles between two looks at the counters.
const POLL_CYCLES: u64 = 2048;
const INSTRUCTIONS_COUNTER: usize = 1;

impl Kernel {
    /// Writes the argument block, starts the kernel and waits for its interrupt. `arguments` are in
    /// the order of [`registers::arguments`]. The kernel's status is left for the caller to read.
    ///
    /// After a failure the kernel is reset, so that another run can follow.
    pub fn run(
        &mut self,
        arguments: &[u64],
        progress: &mut dyn FnMut(Progress),
    ) -> Result<RunReport, DeviceError> {
        let outcome = self
            .start(arguments)
            .and_then(|start| self.finish(start, progress));
        outcome.inspect_err(|_| self.reset())
    }

    /// Returns the cycle in which the kernel accepted the write of its start bit.
    fn start(&mut self, values: &[u64]) -> Result<u64, DeviceError> {
        self.write_register(registers::INTERRUPT_ENABLE.offset, 1)?;
        self.write_register(registers::GLOBAL_INTERRUPT.offset, 1)?;
        for (argument, value) in registers::arguments(&self.hardware).iter().zip(values) {
            for word in 0..argument.bits / 32 {
                self.write_register(argument.offset + 4 * word, (value >> (32 * word)) as u32)?;
            }
        }
        self.memory.traffic = Traffic::default();
        self.interrupted = None;
        self.write_bytes(CONTROL.offset, registers::START, 0b1111)
    }

    fn finish(
        &mut self,
        start: u64,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<RunReport, DeviceError> {
        let (end, unfinished) = self.await_interrupt(start, progress)?;
        if let Some(unfinished) = unfinished {
            return Err(DeviceError::Protocol(format!(
                "it signalled done while {unfinished}"
            )));
        }
        let pending = self.read_register(registers::INTERRUPT_STATUS.offset)?;
        self.write_register(registers::INTERRUPT_STATUS.offset, pending)?;
        if self.read_register(CONTROL.offset)? & registers::DONE == 0 {
            return Err(DeviceError::Protocol(
                "it interrupted without being done".into(),
            ));
        }
        Ok(RunReport {
            cycles: end - start,
            counters: self.read_counters()?,
            converter: self.read_converter_counters(&self.hardware.clone())?,
            hbm_read_bytes: Some(self.memory.traffic.read_bytes),
            hbm_write_bytes: Some(self.memory.traffic.write_bytes),
        })
    }

    fn await_interrupt(
        &mut self,
        start: u64,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<(u64, Option<String>), DeviceError> {
        // Longer than the queued instructions can take without a transfer or a new instruction.
        let patience = 8 * self.hardware.data_rows().max(self.hardware.stream_rows()) as u64;
        let limit = self.memory.conditions.cycle_limit.unwrap_or(u64::MAX);
        let (mut seen, mut seen_at) = (None, 0);
        loop {
            if let Some(end) = self.interrupted.take() {
                return Ok(end);
            }
            if self.stop.load(Ordering::Relaxed) {
                return Err(DeviceError::Stopped);
            }
            let cycles = self.cycle - start;
            if cycles >= limit {
                return Err(DeviceError::Stuck(format!(
                    "it reached the limit of {limit} cycles"
                )));
            }
            if (cycles + 1).is_multiple_of(POLL_CYCLES) {
                let instructions =
                    self.read_pair(registers::counter_offset(INSTRUCTIONS_COUNTER))?;
                progress(Progress {
                    cycles,
                    instructions,
                });
                let state = Some((instructions, self.memory.traffic));
                if state != seen {
                    (seen, seen_at) = (state, cycles);
                } else if cycles - seen_at > patience.max(8 * POLL_CYCLES) {
                    return Err(DeviceError::Stuck(self.describe_standstill(seen_at)?));
                }
            }
            self.advance(1)?;
        }
    }

    /// The stall counters that still advance show what each engine is waiting for.
    fn describe_standstill(&mut self, since: u64) -> Result<String, DeviceError> {
        let (before, after) = (self.read_counters()?, self.read_counters()?);
        let after = Counters {
            cycles: before.cycles,
            ..after
        };
        let pairs = before.entries().into_iter().zip(after.entries());
        let advancing = pairs
            .filter(|(old, new)| old != new)
            .map(|((_, name, _), _)| name);
        let standstill = format!(
            "nothing has moved since cycle {since}, after {} instructions",
            after.instructions
        );
        let parts: Vec<_> = [standstill]
            .into_iter()
            .chain(advancing)
            .chain(self.unfinished())
            .collect();
        Ok(parts.join("; "))
    }
}
