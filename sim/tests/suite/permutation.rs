//! The streaming permutation block, at its pins.

use std::collections::BTreeMap;

use keyloom_generator::Permutation;
use keyloom_input::Source;
use keyloom_sim::verilator::{Build, PowerUp};

const BITS: u32 = 20;

#[test]
fn frames_come_out_permuted_and_on_time_at_full_rate_with_gaps_and_after_a_reset() {
    for (lanes, rows) in [2, 4, 8, 16, 32, 64, 128, 256]
        .into_iter()
        .zip([1, 33, 5, 16, 2, 7, 9, 4])
    {
        let mut random = fastrand::Rng::with_seed(rows as u64);
        let mut order: Vec<_> = (0..lanes * rows).collect();
        random.shuffle(&mut order);
        let listed = Source::new("order", format!("{order:?}"));
        let block = Permutation::parse(&listed, lanes, BITS).unwrap();
        let files = block.files();
        let design = files
            .iter()
            .filter(|(name, _)| name.ends_with(".sv") && !name.contains("_tb"));
        let sources: Vec<_> = design
            .map(|(name, text)| (name.into(), text.into()))
            .collect();
        let library = Build::new("keyloom_permutation", &sources)
            .compile()
            .unwrap();
        let mut model = library.instantiate(PowerUp::Random(1));
        let [clock, reset, valid_in, data_in, valid_out, data_out] =
            ["clk_i", "rst_i", "valid_i", "data_i", "valid_o", "data_o"]
                .map(|name| model.pin(name).unwrap());

        let (mut frame, mut due, mut checked) = (Vec::new(), BTreeMap::new(), 0);
        for cycle in 0..2000 {
            let (is_reset, is_valid) = (cycle % 333 == 0, cycle < 1000 || random.bool());
            model.set(reset, is_reset.into());
            model.set(valid_in, is_valid.into());
            for lane in 0..lanes {
                let word = random.u64(..1 << BITS);
                model.set(data_in.at(lane), word);
                frame.extend(is_valid.then_some(word));
            }
            if is_reset {
                (frame, due) = Default::default();
            } else if frame.len() == order.len() {
                let words: Vec<_> = order.iter().map(|&index| frame[index]).collect();
                due.extend((cycle + block.latency()..).zip(words.chunks(lanes).map(<[_]>::to_vec)));
                frame.clear();
            }
            model.tick(clock);
            let row = (0..lanes)
                .map(|lane| model.get(data_out.at(lane)))
                .collect();
            let seen = (model.get(valid_out) == 1).then_some(row);
            assert_eq!(
                seen,
                due.remove(&(cycle + 1)),
                "{lanes} lanes, cycle {cycle}"
            );
            checked += u32::from(seen.is_some());
        }
        assert!(checked > 1000);
    }
}
