//! A program that is compiled for one hardware configuration.

mod arena;
mod dump;
mod profile;
mod spare;

use keyloom_ckks::{KeyId, Level, Method};
use keyloom_input::Diagnostic;
use keyloom_machine::Hardware;
use keyloom_machine::registers::MethodTable;

pub use self::profile::Work;
pub use self::spare::Spare;
use crate::key_form::Form;
use crate::link::{Linked, StoredKey, Variants, key_bytes, link};
use crate::model::Model;
use crate::program::Program;
use crate::steps::Step;
use crate::target::Target;

/// How key switches are done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// By the method that the model finds faster at each level.
    #[default]
    Adaptive,
    /// Always by one method.
    Only(Method),
    /// Adaptively, but with both sequences and both key forms everywhere, so that any table works.
    AnyTable,
}

/// One form of one key, as it lies in HBM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct KeyForm {
    /// The key.
    pub key: KeyId,
    /// The method that reads this form.
    pub method: Method,
    /// The highest level that it serves.
    pub level: Level,
    /// How many primes of P it has: fewer than all only if the parameters set `trim_p`.
    pub special_primes: usize,
    /// Its size.
    pub bytes: u64,
}

/// A program compiled for one hardware configuration.
#[derive(Clone, Debug)]
pub struct Executable {
    program: Program,
    target: Target,
    table: MethodTable,
    linked: Linked,
}

impl Program {
    /// Compiles the program. This needs no keys.
    pub fn compile(
        &self,
        hardware: &Hardware,
        strategy: Strategy,
    ) -> Result<Executable, Diagnostic> {
        let (target, variants) = self.plan(hardware, strategy)?;
        Ok(Executable {
            linked: link(&target, &self.steps, variants)?,
            program: self.clone(),
            target,
            table: variants.table,
        })
    }

    /// Refuses a program whose keys alone would overfill HBM, without the time that compiling takes.
    #[doc(hidden)]
    pub fn check_keys_fit(
        &self,
        hardware: &Hardware,
        strategy: Strategy,
    ) -> Result<(), Diagnostic> {
        let (target, variants) = self.plan(hardware, strategy)?;
        let (needed, there) = (
            key_bytes(&target, &self.steps, variants),
            hardware.hbm_bytes(),
        );
        if needed <= there {
            return Ok(());
        }
        Err(Diagnostic::new(format!(
            "the program does not fit in HBM: its {} keys take {} MiB, and `{}` reaches {} MiB",
            self.keys().len(),
            needed >> 20,
            hardware.name(),
            there >> 20
        ))
        .help("use fewer distinct rotations, a smaller dnum, or HKS, whose keys are smaller"))
    }

    fn plan(
        &self,
        hardware: &Hardware,
        strategy: Strategy,
    ) -> Result<(Target, Variants), Diagnostic> {
        let model = Model::new(hardware, self.params())?;
        let table = match strategy {
            Strategy::Only(Method::Hks) => MethodTable::HKS,
            Strategy::Only(Method::Klss) => MethodTable::KLSS,
            Strategy::Adaptive | Strategy::AnyTable => model.table(),
        };
        let all = strategy == Strategy::AnyTable;
        Ok((model.into_target(), Variants { table, all }))
    }
}

impl Executable {
    /// The program that it was compiled from.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The hardware that it was compiled for.
    pub fn hardware(&self) -> &Hardware {
        &self.target.hardware
    }

    /// The table that the scheduler is given.
    pub fn table(&self) -> MethodTable {
        self.table
    }

    /// The instructions, as the kernel fetches them.
    #[doc(hidden)]
    pub fn image(&self) -> Vec<u8> {
        self.linked
            .instructions
            .iter()
            .flat_map(|instruction| instruction.encode())
            .collect()
    }

    /// The number of instructions in the image.
    pub fn instructions(&self) -> usize {
        self.linked.instructions.len()
    }

    /// The number of instructions that a run executes.
    #[doc(hidden)]
    pub fn instructions_executed(&self) -> u64 {
        self.linked.executed
    }

    /// The rows of HBM that its keys, constants and ciphertexts take.
    #[doc(hidden)]
    pub fn arena_rows(&self) -> usize {
        self.linked.arena_rows as usize
    }

    /// The same in bytes.
    pub fn arena_bytes(&self) -> u64 {
        self.bytes(self.linked.arena_rows)
    }

    /// The key forms that it reads.
    pub fn key_forms(&self) -> Vec<KeyForm> {
        let form = |(form, stored): (&Form, &StoredKey)| KeyForm {
            key: form.key,
            method: form.method,
            level: stored.level,
            special_primes: form.special_primes,
            bytes: self.bytes(stored.region.rows.into()),
        };
        self.linked.keys.iter().map(form).collect()
    }

    /// The bytes that each run moves to the card, and from it: those of the inputs and the outputs.
    pub fn transfer_bytes(&self) -> [u64; 2] {
        [&self.program.steps.inputs, &self.program.steps.outputs].map(|ciphertexts| {
            let limbs = ciphertexts
                .values()
                .map(|&id| 2 * self.program.steps.level(id).limbs());
            self.bytes(limbs.sum::<usize>() as u64 * u64::from(self.target.limb_rows()))
        })
    }

    /// The bytes that a run must write to HBM for its outputs. Anything more is spilled.
    #[doc(hidden)]
    pub fn result_bytes(&self) -> u64 {
        let ciphertexts = self.linked.ciphertexts.keys();
        let computed = ciphertexts.filter(|id| self.program.steps.nodes[id.0].step != Step::Input);
        let limbs: usize = computed
            .map(|&id| 2 * self.program.steps.level(id).limbs())
            .sum();
        self.bytes(limbs as u64 * u64::from(self.target.limb_rows()))
    }

    fn bytes(&self, rows: u64) -> u64 {
        rows * self.target.hardware.row_bytes()
    }
}
