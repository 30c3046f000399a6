//! From a program to one instruction image.
//!
//! The program is cut into blocks of at most one key switch. Each distinct block becomes a sequence
//! that names its data through buffer registers, so a repeated block costs a few instructions.

mod arena;
mod blocks;
mod calls;
mod entry;
mod homes;

use std::collections::{BTreeMap, BTreeSet, HashMap};

use keyloom_ckks::{Level, Method};
use keyloom_input::Diagnostic;
use keyloom_machine::isa::{ABSENT, Control, Instruction};
use keyloom_machine::registers::MethodTable;

use self::arena::Arena;
pub(crate) use self::arena::Region;
use self::blocks::Cut;
pub(crate) use self::calls::{Call, Data};
use self::entry::Entry;
use self::homes::Homes;
use crate::block::Block;
use crate::key_form::Form;
use crate::steps::{Id, Steps};
use crate::target::{Target, Twiddles};
use crate::{backend, model, passes, sequences};

/// The fetch unit reads whole bursts of this many instructions.
const FETCHED_TOGETHER: usize = 16;
/// Past this many instructions of sequences, the room that they take matters more than their speed.
const MOST_IN_LONG_BLOCKS: usize = 1 << 20;
/// These fill a pseudo-channel.
const MOST_INSTRUCTIONS: usize = 1 << 23;

/// Which key-switching sequences an image has.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Variants {
    pub table: MethodTable,
    /// Also those that the table does not choose.
    pub all: bool,
}

impl Variants {
    fn at(self, level: Level) -> Vec<Method> {
        match (self.all, self.table.uses_klss(level.0)) {
            (true, _) => vec![Method::Hks, Method::Klss],
            (false, false) => vec![Method::Hks],
            (false, true) => vec![Method::Klss],
        }
    }
}

/// One form of a key, cut to the highest level at which it is used.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StoredKey {
    pub level: Level,
    pub region: Region,
}

/// A block's instructions under one method.
#[derive(Clone, Debug)]
pub(crate) struct Sequence {
    pub block: Block,
    pub method: Method,
    pub address: u32,
}

/// An image, and where it expects everything in HBM.
#[derive(Clone, Debug)]
pub(crate) struct Linked {
    pub instructions: Vec<Instruction>,
    /// In the order of their addresses.
    pub sequences: Vec<Sequence>,
    /// In the order in which a run makes them.
    pub calls: Vec<Call>,
    /// The slots of the data banks that they may use.
    pub room: u32,
    /// How many instructions a run executes.
    pub executed: u64,
    pub arena_rows: u64,
    pub ciphertexts: BTreeMap<Id, Region>,
    pub plaintexts: BTreeMap<usize, Region>,
    pub keys: BTreeMap<Form, StoredKey>,
    pub twiddles: (Region, BTreeSet<Twiddles>),
}

/// The sequences that follow the entry code. Until that is complete, addresses count from 1.
#[derive(Default)]
struct Library {
    instructions: Vec<Instruction>,
    sequences: HashMap<(Block, Method), (u32, u64)>,
    twiddles: BTreeSet<Twiddles>,
    spill_rows: u32,
}

impl Library {
    /// The address and length of a block's sequence.
    fn sequence(
        &mut self,
        target: &Target,
        block: &Block,
        method: Method,
        room: u32,
    ) -> (u32, u64) {
        *self
            .sequences
            .entry((block.clone(), method))
            .or_insert_with(|| {
                let graph = passes::cut(target, &sequences::lower(target, block, method, room));
                let body = backend::compile(target, &graph, room);
                self.twiddles.extend(graph.twiddles);
                self.spill_rows = self.spill_rows.max(body.spill_rows);
                let (address, length) = (self.instructions.len() + 1, body.instructions.len() + 1);
                self.instructions.extend(body.instructions);
                self.instructions.push(Control::Return {}.into());
                (address as u32, length as u64)
            })
    }
}

pub(crate) fn link(
    target: &Target,
    program: &Steps,
    variants: Variants,
) -> Result<Linked, Diagnostic> {
    let attempt = |cut, most| link_blocks(target, program, variants, cut, most);
    let linked =
        attempt(Cut::Long, MOST_IN_LONG_BLOCKS).or_else(|| attempt(Cut::Short, MOST_INSTRUCTIONS));
    linked.ok_or_else(|| {
        let mebibytes = key_bytes(target, program, variants) >> 20;
        Diagnostic::new(format!(
            "the program does not fit in HBM: its keys take {mebibytes} MiB, and it needs more than {MOST_INSTRUCTIONS} instructions"
        ))
        .help("use fewer distinct rotations, or split it and pass the outputs of one part to the next")
    })
}

/// The size of the keys that the image would read, which is known before anything is compiled.
pub(crate) fn key_bytes(target: &Target, program: &Steps, variants: Variants) -> u64 {
    let mut arena = Arena::default();
    store_keys(target, program, variants, &mut arena);
    arena.rows() * target.hardware.row_bytes()
}

/// Gives up when the sequences have more than `most` instructions.
fn link_blocks(
    target: &Target,
    program: &Steps,
    variants: Variants,
    cut: Cut,
    most: usize,
) -> Option<Linked> {
    let groups = blocks::cut(program, cut);
    let mut arena = Arena::default();
    let keys = store_keys(target, program, variants, &mut arena);
    let footprints = keys.iter().map(|(form, key)| {
        model::room_wanted(
            &target.with_last_of_p(form.special_primes),
            form.method,
            key.level,
        )
    });
    let mut homes = Homes::new(target, program, &groups, footprints.max(), arena, keys);

    let (mut library, mut entry) = (Library::default(), Entry::new(program));
    let mut calls = Vec::new();
    for (index, group) in groups.iter().enumerate() {
        let switch = group
            .iter()
            .position(|id| !program.nodes[id.0].step.keys().is_empty());
        let level = switch.map(|position| program.switch_level(group[position]));
        let methods = level.map_or(vec![Method::Hks], |level| variants.at(level));
        let (block, buffers) = homes.block(index, group, &methods);
        let chosen = level.is_some_and(|level| variants.table.uses_klss(level.0));
        let mut addresses = [ABSENT; 2];
        for method in methods {
            let (address, length) = library.sequence(target, &block, method, homes.room());
            addresses[method as usize] = address;
            if chosen == (method == Method::Klss) {
                calls.push(Call {
                    stage: calls::stage(program, group[switch.unwrap_or(0)]),
                    address,
                    length: length as usize,
                    buffers: calls::buffers(&block, buffers.len()),
                });
            }
        }
        if library.instructions.len() > most {
            return None;
        }
        entry.call(group, switch, &buffers, addresses);
    }

    let room = homes.room();
    let (mut arena, ciphertexts, plaintexts, keys) = homes.finish();
    let last_table = library.twiddles.last().map(|&table| Twiddles {
        inverse: true,
        ..table
    });
    let twiddle_rows = last_table.map_or(0, |table| {
        target.twiddle_row(table, target.geometry.phases.len())
    });
    let [twiddles, spill] = [twiddle_rows, library.spill_rows].map(|rows| arena.take(rows));
    let mut instructions = entry.finish(target, &library.instructions, twiddles, spill);
    let executed = calls.iter().map(|call| call.length).sum::<usize>() + instructions.len();
    let before_library = instructions.len() as u32 - 1;
    calls
        .iter_mut()
        .for_each(|call| call.address += before_library);
    let sequence = |((block, method), (address, _))| Sequence {
        block,
        method,
        address: before_library + address,
    };
    let mut sequences: Vec<_> = library.sequences.into_iter().map(sequence).collect();
    sequences.sort_by_key(|sequence| sequence.address);
    instructions.append(&mut library.instructions);
    instructions.resize(
        instructions.len().next_multiple_of(FETCHED_TOGETHER),
        Control::Halt {}.into(),
    );
    Some(Linked {
        instructions,
        sequences,
        calls,
        room,
        executed: executed as u64,
        arena_rows: arena.rows(),
        ciphertexts,
        plaintexts,
        keys,
        twiddles: (twiddles, library.twiddles),
    })
}

/// Only the forms that some sequence reads.
fn store_keys(
    target: &Target,
    program: &Steps,
    variants: Variants,
    arena: &mut Arena,
) -> BTreeMap<Form, StoredKey> {
    let mut levels = BTreeMap::new();
    for id in program.needed_steps() {
        let level = program.key_level(id);
        for key in program.nodes[id.0].step.keys() {
            for method in variants.at(program.switch_level(id)) {
                let highest = levels
                    .entry(Form::of(program, id, key, method))
                    .or_insert(level);
                *highest = level.max(*highest);
            }
        }
    }
    let store = |(form, level): (Form, Level)| {
        let region = arena.take(form.layout(target, level).rows());
        (form, StoredKey { level, region })
    };
    levels.into_iter().map(store).collect()
}
