//! The scratchpad and its arbiters, against an array.

use std::collections::{BTreeMap, HashMap};

use fastrand::Rng;
use keyloom_generator::Hardware;
use keyloom_machine::timing::Timing;

use super::Bench;

// In the order of their priority: two operands or results, the permute engine, then HBM's engine.
const PERMUTE: usize = 2;
const TRANSFER: usize = 3;
/// The fifth reader: the factor, from the stream banks.
const FACTOR: usize = 4;
const READ_CYCLES: u32 = 5;

/// Whether a row is in the stream banks, and its number.
type Row = (bool, u64);

/// Random wishes of the four users of the data banks. The first two never share a bank.
fn wishes(random: &mut Rng, rows: &[u64]) -> [Option<u64>; 4] {
    let mut wishes =
        [(); 4].map(|()| (random.u8(..4) > 0).then(|| rows[random.usize(..rows.len())]));
    wishes[1] = wishes[1].filter(|second| wishes[0].is_none_or(|first| first % 4 != second % 4));
    wishes
}

/// Each bank goes to the first that wants it.
fn grants(wishes: [Option<u64>; 4]) -> [bool; 4] {
    let mut taken = [false; 4];
    wishes
        .map(|wish| wish.is_some_and(|row| !std::mem::replace(&mut taken[row as usize % 4], true)))
}

#[test]
fn compute_permute_and_hbm_traffic_share_each_cycle() {
    let hardware = Hardware::load("small").unwrap();
    let (mut bench, mut random) = (
        Bench::new(&hardware, include_str!("scratchpad.sv"), 1),
        Rng::with_seed(1),
    );
    // The scratchpad has a register of its own for what the arbiters tell it.
    let lead = Timing::of(&hardware).write_lead + 1;
    // Rows that differ in one address bit, so that a lost bit makes two of them meet.
    let spread = |rows: usize| -> Vec<u64> {
        let addresses = (2..rows.ilog2()).map(|bit| 1 << bit).chain([0]);
        addresses.flat_map(|address| address..address + 4).collect()
    };
    let (data_rows, stream_rows) = (spread(hardware.data_rows()), spread(hardware.stream_rows()));

    let mut contents = HashMap::<Row, u64>::new();
    let mut booked = BTreeMap::<u32, Vec<(usize, Row)>>::new();
    let mut expected = BTreeMap::<u32, Vec<(usize, u64)>>::new();
    let (mut checked, mut full_cycles, mut last_factor) = (0, 0, 0);
    for cycle in 0..20_000 {
        let (reads, mut writes) = (
            wishes(&mut random, &data_rows),
            wishes(&mut random, &data_rows),
        );
        let [factor, streamed] = [(); 2].map(|()| stream_rows[random.usize(..stream_rows.len())]);
        let streams = random.bool();
        let mut read_grants = grants(reads);
        // The permute and the store engine share one path out of the banks.
        read_grants[TRANSFER] &= !read_grants[PERMUTE];
        let mut write_grants = grants(writes);
        if streams {
            writes[TRANSFER] = writes[TRANSFER].and(Some(streamed));
            write_grants[TRANSFER] = writes[TRANSFER].is_some();
        }
        for (name, wishes) in [
            ("read", &[&reads[..], &[Some(factor)]].concat()[..]),
            ("write", &writes),
        ] {
            for (user, wish) in wishes.iter().enumerate() {
                bench.set_at(&format!("{name}_i"), user, wish.is_some());
                bench.set_at(
                    &format!("{name}_row_i"),
                    user,
                    wish.unwrap_or(random.u64(..)),
                );
            }
        }
        bench.set("load_stream_i", streams);
        let words = [(); 4].map(|()| random.u64(..));
        (0..4).for_each(|user| bench.set_at("write_data_i", user, words[user]));
        bench.settle();

        let granted = |name| [0, 1, 2, 3].map(|user| bench.get_at(name, user) == 1);
        assert_eq!(
            (granted("read_grant_o"), granted("write_grant_o")),
            (read_grants, write_grants),
            "cycle {cycle}"
        );
        full_cycles += usize::from(read_grants[..3] == [true; 3] && write_grants == [true; 4]);
        for (user, word) in expected.remove(&cycle).unwrap_or_default() {
            assert_eq!(
                bench.get_at("read_data_o", user),
                word,
                "reader {user} in cycle {cycle}"
            );
            checked += 1;
        }

        // A read that meets a write in the RAM has no defined result.
        let landing = booked.remove(&cycle).unwrap_or_default();
        landing.iter().for_each(|(_, row)| _ = contents.remove(row));
        let data_reads = (0..4)
            .filter(|&user| read_grants[user])
            .map(|user| (user, (false, reads[user].unwrap())));
        let known = data_reads.filter_map(|(user, row)| Some((user, *contents.get(&row)?)));
        // The stream memory needs no choice of bank, and so is read a cycle later.
        let streamed_word = contents.get(&(true, std::mem::replace(&mut last_factor, factor)));
        let due = expected.entry(cycle + READ_CYCLES - 1).or_default();
        due.extend(streamed_word.map(|&word| (FACTOR, word)));
        expected.insert(cycle + READ_CYCLES, known.collect());
        contents.extend(landing.into_iter().map(|(user, row)| (row, words[user])));

        let writers = (0..4).filter(|&user| write_grants[user]);
        let bookings =
            writers.map(|user| (user, (streams && user == TRANSFER, writes[user].unwrap())));
        booked.insert(cycle + lead, bookings.collect());
        bench.tick();
    }
    assert!(
        checked > 50_000 && full_cycles > 100,
        "{checked} {full_cycles}"
    );
}
