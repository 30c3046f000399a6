//! The AXI masters on ports of very different speeds, with loads, fetches and stores all under way.

use std::collections::{BTreeMap, VecDeque};

use fastrand::Rng;
use keyloom_generator::Hardware;
use keyloom_machine::timing::{FETCH_BURSTS, LOAD_BURSTS, STORE_BURSTS};

use super::Bench;

const PORTS: usize = 4;
const BEAT: u64 = 32;
const PROGRAM: u64 = 0x7_0000_0000;
const BUSY_CYCLES: u32 = 20_000;

/// Low enough that adding a row carries into the upper word.
fn base(port: usize) -> u64 {
    ((port as u64 + 1) << 32) - 0x1000
}

/// What memory holds at an address, and what is to be stored there.
fn beat_at(address: u64) -> [u8; BEAT as usize] {
    let mut bytes = [0; BEAT as usize];
    Rng::with_seed(address).fill(&mut bytes);
    bytes
}

/// All ports' beats at that offset into their stripes.
fn across_ports(offset: u64) -> Vec<u8> {
    (0..PORTS)
        .flat_map(|port| beat_at(base(port) + offset))
        .collect()
}

/// One port's memory. Its queues hold each beat's address, and whether it ends its burst.
#[derive(Default)]
struct Memory {
    reads: VecDeque<(u64, bool)>,
    writes: VecDeque<(u64, bool)>,
    data: VecDeque<(Vec<u8>, bool)>,
    loads_served: usize,
    unanswered: usize,
    answered: usize,
}

impl Memory {
    /// Drives the port for one cycle. Each channel moves in `share` of the cycles.
    fn step(&mut self, bench: &mut Bench, port: usize, share: f64, random: &mut Rng) {
        for (channel, queue) in [("ar", &mut self.reads), ("aw", &mut self.writes)] {
            let is_ready = random.f64() < share;
            bench.set_at(&format!("{channel}_ready_i"), port, is_ready);
            let [valid, first, last] = ["valid", "addr", "len"]
                .map(|pin| bench.get_at(&format!("{channel}_{pin}_o"), port));
            if is_ready && valid == 1 {
                queue.extend((0..=last).map(|beat| (first + BEAT * beat, beat == last)));
            }
        }
        let [r, w, b] = [(); 3].map(|()| random.f64() < share);
        let read = r.then(|| self.reads.pop_front()).flatten();
        bench.set_at("r_valid_i", port, read.is_some());
        if let Some((address, is_last)) = read {
            assert_eq!(bench.get_at("r_ready_o", port), 1);
            bench.set_bytes("r_data_i", port, &beat_at(address));
            bench.set_at("r_last_i", port, is_last);
            self.loads_served += usize::from(is_last && address < PROGRAM);
        }
        let answers = b && self.unanswered > 0;
        bench.set_at("b_valid_i", port, answers);
        self.unanswered -= usize::from(answers);
        self.answered += usize::from(answers);
        bench.set_at("w_ready_i", port, w);
        if w && bench.get_at("w_valid_o", port) == 1 {
            self.data.push_back((
                bench.bytes("w_data_o", port).to_vec(),
                bench.get_at("w_last_o", port) == 1,
            ));
        }
        while !self.writes.is_empty()
            && let Some(beat) = self.data.pop_front()
        {
            let (address, is_last) = self.writes.pop_front().unwrap();
            assert_eq!(
                beat,
                (beat_at(address).to_vec(), is_last),
                "the write at {address:#x}"
            );
            self.unanswered += usize::from(is_last);
        }
    }
}

/// Asks for a burst of 2, 4 or 8 rows, and returns each beat's offset and whether it is the last.
fn request(
    bench: &mut Bench,
    kind: &str,
    random: &mut Rng,
) -> impl Iterator<Item = (u64, bool)> + use<> {
    let rows = 2 << random.u64(..3);
    let first = random.u64(..1 << 22) / rows * rows;
    bench.set(&format!("{kind}_i"), true);
    bench.set(&format!("{kind}_row_i"), first);
    bench.set(&format!("{kind}_last_index_i"), rows - 1);
    (0..2 * rows).map(move |beat| ((2 * first + beat) * BEAT, beat + 1 == 2 * rows))
}

#[test]
fn a_burst_is_reported_only_when_the_slowest_port_has_it_and_no_beat_is_lost() {
    let hardware = Hardware::with_units(8 * PORTS).unwrap();
    let (mut bench, mut random) = (
        Bench::new(&hardware, include_str!("gather_scatter.sv"), 1),
        Rng::with_seed(1),
    );
    let mut memories: [Memory; PORTS] = Default::default();
    bench.set("program_i", PROGRAM);
    for port in 0..PORTS {
        bench.set_at("base_i", port, base(port));
        for quiet in ["r_valid_i", "b_valid_i", "r_resp_i", "b_resp_i"] {
            bench.set_at(quiet, port, false);
        }
    }
    bench.reset(&["read_i", "write_i", "pop_i", "push_i"]);

    let (mut loads, mut fetches, mut stores) = (VecDeque::new(), VecDeque::new(), VecDeque::new());
    let bursts =
        |beats: &VecDeque<(u64, bool)>| beats.iter().filter(|(_, is_last)| *is_last).count() as u32;
    let (mut loaded, mut popped, mut written, mut stored) = (0, 0, 0, 0);
    let (mut popping, mut pieces) = (None, BTreeMap::new());
    for cycle in 0..BUSY_CYCLES + 5000 {
        for (port, memory) in memories.iter_mut().enumerate() {
            let is_slow = port == cycle as usize / 2000 % (PORTS + 1);
            memory.step(
                &mut bench,
                port,
                if is_slow { 0.2 } else { 0.95 },
                &mut random,
            );
        }
        loaded += bench.get("loaded_o") as usize;
        stored += bench.get("stored_o") as usize;
        assert!(
            memories
                .iter()
                .all(|memory| loaded <= memory.loads_served && stored <= memory.answered)
        );
        assert!(!bench.is_high("error_o"));
        if bench.is_high("fetched_o") {
            let (offset, _) = fetches.pop_front().unwrap();
            assert_eq!(bench.bytes("fetch_beat_o", 0), beat_at(PROGRAM + offset));
        }
        if let Some((offset, _)) = popping {
            assert_eq!(
                bench.bytes("load_o", 0),
                across_ports(offset),
                "cycle {cycle}"
            );
        }
        popping = (popped < loaded && random.u8(..4) > 0).then(|| loads.pop_front().unwrap());
        popped += usize::from(matches!(popping, Some((_, true))));
        bench.set("pop_i", popping.is_some());

        ["read_i", "write_i", "push_i"]
            .iter()
            .for_each(|name| bench.set(name, false));
        let is_fetch = random.u8(..30) == 0;
        let (queue, limit) = if is_fetch {
            (&mut fetches, FETCH_BURSTS)
        } else {
            (&mut loads, LOAD_BURSTS)
        };
        bench.set("read_is_fetch_i", is_fetch);
        if cycle < BUSY_CYCLES && bursts(queue) < limit {
            queue.extend(request(&mut bench, "read", &mut random));
        }
        if cycle < BUSY_CYCLES && stores.is_empty() && written < stored + STORE_BURSTS as usize {
            stores.extend(request(&mut bench, "write", &mut random));
            written += 1;
        }
        // A beat comes as the low and then the high 16 bits of every lane.
        if pieces.is_empty()
            && let Some((offset, is_last)) = stores.pop_front()
        {
            bench.set("push_i", true);
            bench.set("push_last_i", is_last);
            let words = across_ports(offset);
            for half in 0..2 {
                let piece = words.chunks(2).skip(half).step_by(2).flatten().copied();
                pieces.insert(cycle + half as u32, piece.collect::<Vec<_>>());
            }
        }
        bench.set_bytes("store_i", 0, &pieces.remove(&cycle).unwrap_or_default());
        bench.tick();
    }
    assert!(loads.is_empty() && fetches.is_empty() && stored == written);
    assert!(loaded > 300 && stored > 300, "{loaded} {stored}");
}
