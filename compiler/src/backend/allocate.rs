//! Gives every limb its rows, and adds the loads, stores and spills.
//!
//! When room runs out, the limb whose next use is furthest away leaves. Some room is kept free at
//! the cost of limbs that HBM already holds, so that loads can run ahead of their readers.

use keyloom_machine::isa::{Addend, Compute, FactorSource, Load, Store, table_log_rows};
use keyloom_machine::lane::Width;

use super::hazards::{Hazards, Task};
use super::pool::Pool;
use crate::ir::{Home, Place};
use crate::passes::{Action, Conversion, Limb, Node, Origin, Pass, Plan};
use crate::target::{SPILL_BUFFER, Target};

#[derive(Clone, Copy, PartialEq)]
enum Memory {
    Data,
    Stream,
    /// The end of the stream banks, in smaller slots, for factors whose rows are repeated.
    Short,
    Table,
}

struct State {
    width: Width,
    log_rows: u8,
    /// In slots.
    size: u32,
    memory: Memory,
    row: Option<u32>,
    /// Its rows lie outside the pool, and outlast the sequence.
    pinned: bool,
    in_hbm: Option<Place>,
    /// The actions that still read it, the last first.
    uses: Vec<usize>,
}

struct Allocator<'a> {
    target: &'a Target,
    states: Vec<State>,
    pools: [Pool; 4],
    hazards: Hazards,
    now: usize,
    spill_rows: u32,
}

/// The plan's tasks in an order that works, and the rows that it spills.
pub(super) fn allocate(target: &Target, plan: &Plan, room: u32) -> (Vec<Task>, u32) {
    let table_rows = 1 << table_log_rows(target.limb_rows().ilog2() as u8);
    let tables = target.hardware.table_rows() as u32 / table_rows;
    let has_pairs = plan.nodes.iter().any(|node| target.slots(node.width) > 1);
    let (limb_rows, mut states) = (target.limb_rows(), initial_states(target, plan));
    let (set_apart, short_rows) = set_short_factors_apart(target, &mut states);
    let (whole, short) = (
        target.stream_limbs() - set_apart,
        set_apart * limb_rows / short_rows,
    );
    let pool = |first_row, slots, slot_rows| Pool::new(first_row, slots, slot_rows, has_pairs);
    let mut allocator = Allocator {
        target,
        states,
        pools: [
            pool(0, room & !1, limb_rows),
            pool(0, whole, limb_rows),
            pool(whole * limb_rows, short, short_rows),
            pool(0, tables, table_rows),
        ],
        hazards: Hazards::new(limb_rows),
        now: 0,
        spill_rows: 0,
    };
    for (now, &action) in plan.actions.iter().enumerate() {
        allocator.now = now;
        match action {
            Action::Compute(limb, pass) => allocator.compute(limb, pass),
            Action::Deliver(limb, home) => allocator.deliver(limb, home),
            Action::Convert(index) => allocator.convert(&plan.conversions[index]),
        }
    }
    (allocator.hazards.tasks, allocator.spill_rows)
}

/// Moves the short factors to slots of their own, so that they don't crowd out the keys that load ahead.
/// Returns how many whole slots of the stream banks that takes, and the rows of a short slot.
fn set_short_factors_apart(target: &Target, states: &mut [State]) -> (u32, u32) {
    let (slots, most_rows) = (target.stream_limbs() / 8, target.limb_rows() / 4);
    let is_short = |state: &State| {
        slots > 0 && state.memory == Memory::Stream && 1 << state.log_rows <= most_rows
    };
    let mut longest = None;
    for state in states.iter_mut().filter(|state| is_short(state)) {
        state.memory = Memory::Short;
        longest = longest.max(Some(1 << state.log_rows));
    }
    longest.map_or((0, 1), |rows| (slots, rows))
}

fn initial_states(target: &Target, plan: &Plan) -> Vec<State> {
    let state = |node: &Node| {
        let mut log_rows = target.geometry.log_rows(node.width) as u8;
        let (memory, row, in_hbm) = match node.origin {
            Origin::Given(Home::Chip(row)) => (Memory::Data, Some(row), None),
            Origin::Given(Home::Hbm(place)) => (Memory::Data, None, Some(place)),
            Origin::Streamed { place, log_repeat } => {
                log_rows -= log_repeat as u8;
                (Memory::Stream, None, Some(place))
            }
            Origin::Common(place) => {
                log_rows = table_log_rows(log_rows);
                (Memory::Table, None, Some(place))
            }
            Origin::Computed(_) | Origin::Summed(_) => (Memory::Data, None, None),
        };
        State {
            width: node.width,
            log_rows,
            size: target.slots(node.width),
            memory,
            row,
            pinned: row.is_some(),
            in_hbm,
            uses: Vec::new(),
        }
    };
    let mut states: Vec<State> = plan.nodes.iter().map(state).collect();
    for (time, action) in plan.actions.iter().enumerate().rev() {
        match *action {
            Action::Compute(_, pass) => pass
                .inputs()
                .for_each(|limb| states[limb.0].uses.push(time)),
            Action::Convert(index) => {
                let conversion = &plan.conversions[index];
                // The outputs count as used, so that none leaves while the next is given its rows.
                let limbs = conversion
                    .sources()
                    .chain(conversion.outputs.iter().map(|&(limb, _)| limb));
                limbs.for_each(|limb| states[limb.0].uses.push(time));
            }
            Action::Deliver(limb, home) => {
                let state = &mut states[limb.0];
                state.uses.push(time);
                // A result that stays on chip is computed in its place.
                if let (Home::Chip(row), Origin::Computed(_) | Origin::Summed(_)) =
                    (home, plan.nodes[limb.0].origin)
                {
                    (state.row, state.pinned) = (Some(row), true);
                }
            }
        }
    }
    states
}

impl Allocator<'_> {
    fn compute(&mut self, limb: Limb, pass: Pass) {
        pass.inputs().for_each(|input| self.fetch(input));
        let reused = pass
            .inputs()
            .find(|&input| self.can_overwrite(input, limb, pass));
        if reused.is_none() && !self.states[limb.0].pinned {
            self.place(limb);
        }
        let target = self.row(reused.unwrap_or(limb));
        let result = (self.states[limb.0].width, target);
        let operation = pass.operation(&self.target.geometry, result, |input| self.row(input));
        pass.inputs().for_each(|input| self.finish_use(input));
        if reused.is_some() {
            self.occupy(limb, target / self.target.limb_rows());
        }
        self.hazards.push(operation);
    }

    fn convert(&mut self, conversion: &Conversion) {
        conversion.sources().for_each(|source| self.fetch(source));
        let outputs = || conversion.outputs.iter().map(|&(limb, _)| limb);
        for limb in outputs() {
            if !self.states[limb.0].pinned {
                self.place(limb);
            }
        }
        let described = conversion.describe(self.target, |limb| self.row(limb));
        conversion
            .sources()
            .chain(outputs())
            .for_each(|limb| self.finish_use(limb));
        self.hazards.push_conversion(described);
    }

    fn can_overwrite(&self, input: Limb, output: Limb, pass: Pass) -> bool {
        let (input, output) = (&self.states[input.0], &self.states[output.0]);
        let dies = input.uses[0] == self.now && !input.pinned;
        dies && pass.works_in_place() && !output.pinned && input.memory == Memory::Data
    }

    fn deliver(&mut self, limb: Limb, home: Home) {
        self.fetch(limb);
        match home {
            Home::Hbm(place) => self.store(limb, place),
            Home::Chip(row) if row != self.row(limb) => self.copy(limb, row),
            Home::Chip(_) => {}
        }
        self.finish_use(limb);
    }

    fn fetch(&mut self, limb: Limb) {
        let state = &self.states[limb.0];
        let (None, Some(place)) = (state.row, state.in_hbm) else {
            return;
        };
        let memory = state.memory;
        self.place(limb);
        let load = Load {
            log_rows: self.log_rows(limb),
            row: self.row(limb),
            buffer: place.buffer,
            offset: place.offset,
            stream: matches!(memory, Memory::Stream | Memory::Short),
            common: memory == Memory::Table,
        };
        self.hazards.push(load.into());
    }

    fn store(&mut self, limb: Limb, place: Place) {
        let store = Store {
            log_rows: self.log_rows(limb),
            row: self.row(limb),
            buffer: place.buffer,
            offset: place.offset,
        };
        self.hazards.push(store.into());
        self.states[limb.0].in_hbm.get_or_insert(place);
    }

    /// Copies a limb of one slot, by adding zero to it.
    fn copy(&mut self, limb: Limb, row: u32) {
        let copy = Compute::MulAdd {
            log_rows: self.log_rows(limb),
            target: row,
            source: self.row(limb),
            modulus: self.target.plain().index,
            operand: self.row(limb),
            addend_source: Addend::Operand,
            factor_source: FactorSource::Scalar,
            addend: 0,
            factor: 0,
            log_repeat: 0,
        };
        self.hazards.push(copy.into());
    }

    fn place(&mut self, limb: Limb) {
        let State { size, memory, .. } = self.states[limb.0];
        let slots = self.pools[memory as usize].size();
        let reserve = match memory {
            Memory::Data => slots / 8,
            Memory::Stream | Memory::Short => slots / 2,
            Memory::Table => slots / 4,
        };
        // Once anything spills, more will, and it is better to do so ahead of need.
        while self.pools[memory as usize].free < reserve + size
            && self.evict(memory, self.spill_rows > 0)
        {}
        loop {
            if let Some(slot) = self.pools[memory as usize].find(size) {
                return self.occupy(limb, slot);
            }
            let made_room = memory == Memory::Data && self.pair_up() || self.evict(memory, true);
            assert!(made_room, "every memory holds the limbs of one pass");
        }
    }

    /// Frees a pair of slots by moving one lone limb beside another.
    fn pair_up(&mut self) -> bool {
        let loners: Vec<_> = self.pools[Memory::Data as usize].loners().take(2).collect();
        let [(limb, _), (_, slot)] = loners[..] else {
            return false;
        };
        self.copy(limb, slot * self.target.limb_rows());
        self.release(limb);
        self.occupy(limb, slot);
        true
    }

    fn evict(&mut self, memory: Memory, may_spill: bool) -> bool {
        let distance = |limb: &Limb| {
            let state = &self.states[limb.0];
            let distance = state.uses.last().map_or(0, |time| time - self.now);
            // Evicting a limb that HBM holds costs one load. Any other also costs a store, which
            // takes twice as long, so it must be needed three times as far away to go first.
            match state.in_hbm {
                Some(_) => 3 * distance,
                None => usize::from(may_spill) * distance,
            }
        };
        let holders = self.pools[memory as usize].holders();
        let Some(limb) = holders
            .max_by_key(distance)
            .filter(|limb| distance(limb) > 0)
        else {
            return false;
        };
        if self.states[limb.0].in_hbm.is_none() {
            let rows = 1 << self.log_rows(limb);
            let offset = self.spill_rows.next_multiple_of(rows);
            self.spill_rows = offset + rows;
            let buffer = SPILL_BUFFER;
            self.store(limb, Place { buffer, offset });
        }
        self.release(limb);
        true
    }

    fn finish_use(&mut self, limb: Limb) {
        let slot = self.slot(limb);
        let state = &mut self.states[limb.0];
        state.uses.pop();
        if !state.pinned {
            self.pools[state.memory as usize].touch(slot, state.size, self.now + 1);
            if state.uses.is_empty() {
                self.release(limb);
            }
        }
    }

    fn occupy(&mut self, limb: Limb, slot: u32) {
        let state = &mut self.states[limb.0];
        let pool = &mut self.pools[state.memory as usize];
        state.row = Some(pool.row(slot));
        pool.occupy(slot, state.size, limb);
        pool.touch(slot, state.size, self.now + 1);
    }

    fn release(&mut self, limb: Limb) {
        let slot = self.slot(limb);
        let state = &mut self.states[limb.0];
        state.row = None;
        self.pools[state.memory as usize].release(slot, state.size);
    }

    fn slot(&self, limb: Limb) -> u32 {
        self.pools[self.states[limb.0].memory as usize].slot(self.row(limb))
    }

    fn row(&self, limb: Limb) -> u32 {
        self.states[limb.0].row.expect("the limb is on chip")
    }

    fn log_rows(&self, limb: Limb) -> u8 {
        self.states[limb.0].log_rows
    }
}
