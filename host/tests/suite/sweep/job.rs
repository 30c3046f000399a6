//! One case on the devices.

use std::collections::BTreeMap;

use fastrand::Rng;
use keyloom::ckks::Ciphertext;
use keyloom::{Device, DeviceError, Executable, Hardware, MethodTable, RunReport, Strategy};

use super::case::{Case, Ring};

/// A case, compiled.
pub struct Job {
    pub case: Case,
    pub executable: Executable,
    pub table: MethodTable,
}

impl Job {
    /// Every fourth seed drives KLSS to its bound. The others choose a method at random for each level.
    pub fn new(hardware: &Hardware, log_n: u32, seed: u64) -> Self {
        let mut random =
            Rng::with_seed(seed << 16 | (hardware.units() as u64) << 5 | u64::from(log_n));
        let lanes = hardware.lane().primes;
        let ring = Ring {
            log_n,
            step: 1 << lanes.digit_bits().max(log_n + 1),
            least_bits: lanes.least_bits,
            most_bits: lanes.width.bits().min(61),
        };
        let (case, table) = match seed % 4 {
            0 => (Case::at_klss_bound(ring, &mut random), MethodTable::KLSS),
            _ => (
                Case::random(ring, &mut random),
                MethodTable(random.u128(..)),
            ),
        };
        let executable = case.program.compile(hardware, Strategy::AnyTable);
        let executable = executable.unwrap_or_else(|why| panic!("{why}\n{}", case.description));
        Self {
            case,
            executable,
            table,
        }
    }

    /// Fills an allocated arena, and runs an image on it.
    pub fn start(&self, device: &mut dyn Device, image: &[u8]) -> Result<RunReport, DeviceError> {
        let mut write = |row: usize, words: &[u64]| device.write_rows(row, words);
        self.executable
            .write_constants(&self.case.keys, &mut write)?;
        self.executable
            .write_inputs(&self.case.inputs, &mut write)?;
        device.write_program(image)?;
        device.run(self.table, &mut |_| {})
    }

    pub fn run(
        &self,
        device: &mut dyn Device,
    ) -> Result<(BTreeMap<String, Ciphertext>, RunReport), DeviceError> {
        device.allocate(self.executable.arena_rows(), self.executable.instructions())?;
        let report = self.start(device, &self.executable.image())?;
        let outputs = self
            .executable
            .read_outputs(&mut |row, words| device.read_rows(row, words))?;
        Ok((outputs, report))
    }

    /// The two devices' reports, or what is wrong.
    pub fn check(
        &self,
        rtl: &mut dyn Device,
        emulator: &mut dyn Device,
    ) -> Result<[RunReport; 2], String> {
        let expected = self
            .case
            .program
            .evaluate(&self.case.keys, &self.case.inputs)
            .unwrap();
        let (emulated, emulator_report) = self
            .run(emulator)
            .map_err(|error| format!("emulator: {error}"))?;
        let (simulated, rtl_report) = self.run(rtl).map_err(|error| format!("RTL: {error}"))?;
        if simulated != emulated {
            let place = super::trace::first_difference(self, [rtl, emulator])
                .unwrap_or_else(|error| error.to_string());
            let wrong = if emulated == expected {
                "RTL"
            } else {
                "emulator"
            };
            return Err(format!(
                "the RTL and the emulator disagree, and the {wrong} is wrong; {place}"
            ));
        }
        if emulated != expected {
            return Err(
                "both devices differ from the golden model, so look in the compiler".to_owned(),
            );
        }
        Ok([rtl_report, emulator_report])
    }
}
