//! Where ciphertexts rest between blocks: on chip while there is room, and otherwise in HBM.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use keyloom_ckks::Method;

use super::StoredKey;
use super::arena::{Arena, Region};
use super::blocks::FIRST_FREE_BUFFER;
use crate::block::{Block, BlockEntry, Key, Storage};
use crate::key_form::Form;
use crate::steps::{Id, Step, Steps};
use crate::target::Target;

/// Enough slots to overlap the work of a block that switches no key.
const LEAST_ROOM: u32 = 48;

type StoredKeys = BTreeMap<Form, StoredKey>;

#[derive(Clone)]
enum Rest {
    Hbm(Region),
    Chip(Vec<u32>),
}

pub(super) struct Homes<'a> {
    target: &'a Target,
    program: &'a Steps,
    arena: Arena,
    /// The data slots below this are the sequences' own.
    room: u32,
    free_slots: BTreeSet<u32>,
    /// The last block that reads each value.
    last_reader: HashMap<Id, usize>,
    /// The inputs and outputs, which the host reaches.
    ports: BTreeMap<Id, Region>,
    intermediates: HashMap<Id, Rest>,
    plaintexts: BTreeMap<usize, Region>,
    keys: StoredKeys,
}

impl<'a> Homes<'a> {
    pub fn new(
        target: &'a Target,
        program: &'a Steps,
        groups: &[Vec<Id>],
        room_wanted: Option<u32>,
        mut arena: Arena,
        keys: StoredKeys,
    ) -> Self {
        let mut last_reader = HashMap::new();
        for (index, group) in groups.iter().enumerate() {
            let operands = group
                .iter()
                .flat_map(|id| program.nodes[id.0].step.operands());
            last_reader.extend(operands.map(|operand| (operand, index)));
        }
        let mut ports = BTreeMap::new();
        for &id in program.inputs.values().chain(program.outputs.values()) {
            let rows = 2 * program.level(id).limbs() as u32 * target.limb_rows();
            ports.entry(id).or_insert_with(|| arena.take(rows));
        }
        let room = match groups.len() {
            1 => target.data_limbs(),
            _ => room_wanted
                .unwrap_or(0)
                .max(LEAST_ROOM)
                .min(target.data_limbs()),
        };
        Self {
            target,
            program,
            arena,
            room,
            free_slots: (room..target.data_limbs()).collect(),
            last_reader,
            ports,
            intermediates: HashMap::new(),
            plaintexts: BTreeMap::new(),
            keys,
        }
    }

    pub fn room(&self) -> u32 {
        self.room
    }

    /// The block of these steps, and what its buffer registers must name.
    pub fn block(
        &mut self,
        index: usize,
        group: &[Id],
        methods: &[Method],
    ) -> (Block, Vec<Region>) {
        let (program, mut block, mut buffers) = (self.program, Block::default(), Vec::new());
        let mut entries: BTreeMap<Id, Id> = BTreeMap::new();
        for &id in group {
            let mut step = program.nodes[id.0].step.clone();
            for operand in step.operands() {
                entries.entry(operand).or_insert_with(|| {
                    block
                        .entries
                        .push(self.entry(operand, Step::Input, &mut buffers));
                    Id(block.entries.len() - 1)
                });
            }
            for name in step
                .keys()
                .into_iter()
                .flat_map(|key| methods.iter().map(move |&method| (key, method)))
            {
                let form = Form::of(program, id, name.0, name.1);
                let stored = self.keys[&form];
                let key = Key {
                    buffer: bind(&mut buffers, stored.region),
                    layout: form.layout(self.target, stored.level),
                    change: form.change,
                };
                block.keys.insert(name, key);
                block.special_primes = Some(form.special_primes);
            }
            if let Step::Matrix { plaintexts, .. } = step {
                block.special_primes = Some(program.special_primes(id));
                block.log_repeat = program.plaintexts[plaintexts].log_repeat(self.target);
            }
            step.rename(
                |operand| *operand = entries[operand],
                |plaintext| *plaintext = bind(&mut buffers, self.plaintext(*plaintext)).into(),
            );
            if self.last_reader.get(&id) > Some(&index) && !self.ports.contains_key(&id) {
                self.house(id);
            }
            entries.insert(id, Id(block.entries.len()));
            block.entries.push(self.entry(id, step, &mut buffers));
        }
        // Operands give up their homes only after the block's results have theirs, so that none is overwritten.
        for id in entries
            .keys()
            .filter(|id| self.last_reader.get(id) == Some(&index))
        {
            match self.intermediates.remove(id) {
                Some(Rest::Hbm(region)) => self.arena.give_back(region),
                Some(Rest::Chip(slots)) => self.free_slots.extend(slots),
                None => {}
            }
        }
        (block, buffers)
    }

    /// The arena, and the regions of the inputs and outputs, the plaintexts and the keys.
    pub fn finish(
        self,
    ) -> (
        Arena,
        BTreeMap<Id, Region>,
        BTreeMap<usize, Region>,
        StoredKeys,
    ) {
        (self.arena, self.ports, self.plaintexts, self.keys)
    }

    fn entry(&self, id: Id, step: Step, buffers: &mut Vec<Region>) -> BlockEntry {
        let port = self.ports.get(&id).map(|&region| Rest::Hbm(region));
        let storage =
            port.or_else(|| self.intermediates.get(&id).cloned())
                .map(|rest| match rest {
                    Rest::Hbm(region) => Storage::Buffer(bind(buffers, region)),
                    Rest::Chip(slots) => Storage::Chip(slots),
                });
        BlockEntry {
            step,
            level: self.program.level(id),
            storage,
        }
    }

    fn house(&mut self, id: Id) {
        let limbs = 2 * self.program.level(id).limbs();
        let rest = if limbs <= self.free_slots.len() {
            Rest::Chip(
                (0..limbs)
                    .filter_map(|_| self.free_slots.pop_first())
                    .collect(),
            )
        } else {
            Rest::Hbm(self.arena.borrow(limbs as u32 * self.target.limb_rows()))
        };
        self.intermediates.insert(id, rest);
    }

    fn plaintext(&mut self, index: usize) -> Region {
        let encoding = &self.program.plaintexts[index];
        let rows =
            encoding.limbs() as u32 * (self.target.limb_rows() >> encoding.log_repeat(self.target));
        *self
            .plaintexts
            .entry(index)
            .or_insert_with(|| self.arena.take(rows))
    }
}

/// The buffer register that names `region` in this block.
fn bind(buffers: &mut Vec<Region>, region: Region) -> u8 {
    let known = buffers.iter().position(|&bound| bound == region);
    let position = known.unwrap_or_else(|| {
        buffers.push(region);
        buffers.len() - 1
    });
    FIRST_FREE_BUFFER + position as u8
}
