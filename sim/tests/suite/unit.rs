//! The compute units against plain integers, with the control changing in every cycle.

use fastrand::Rng;
use keyloom_generator::Hardware;
use keyloom_generator::arith;
use keyloom_generator::dsl::Pipeline;
use keyloom_input::Source;
use keyloom_machine::lane::{Lane, Width};
use keyloom_machine::reduction::{MU, Reduction};
use keyloom_sim::verilator::{Build, PowerUp};

use crate::vectors::{Vector, corner_biased, odd_modulus};

const LANES: usize = 2;
const LOW: u64 = 0xffff_ffff;

/// What the lanes have in common in one cycle.
#[derive(Clone, Copy, Debug)]
struct Control {
    lane: Lane,
    reduction: Reduction,
    addend: u64,
    factor: u64,
    use_addend: bool,
    factor_source: usize,
    inverse: bool,
    swap_in: bool,
    swap_out: bool,
    second_factor: u64,
    second_source: usize,
    chain: u8,
}

fn swap([x, y]: [u64; 2]) -> [u64; 2] {
    [y << 32 | x & LOW, y & !LOW | x >> 32]
}

fn twice(half: u64) -> u64 {
    (half & LOW) * (LOW + 2)
}

fn random_reduction(rng: &mut Rng, lane: Lane) -> Reduction {
    let (sizes, digit) = (lane.primes.sizes(), lane.primes.digit_bits());
    let bits = rng.u32(*sizes.start()..=sizes.end() + 2).min(*sizes.end());
    let prime = odd_modulus(rng, bits) >> digit << digit | 1;
    match rng.u8(..8) {
        0 => Reduction::Plain,
        1 | 2 if lane.auxiliary.width == Width::Wide => {
            Reduction::Wide((1 << 62) - ((1 + corner_biased(rng, 511)) << 17) + 1)
        }
        _ if lane.splits_words() => Reduction::Narrow(prime as u32),
        _ => Reduction::Wide(prime),
    }
}

/// At least `count` cycles, in groups of four where the chaining needs that.
fn random_controls(rng: &mut Rng, lane: Lane, count: usize) -> Vec<Control> {
    let mut controls = Vec::new();
    while controls.len() < count {
        let (reduction, inverse) = (random_reduction(rng, lane), rng.bool());
        let is_narrow = matches!(reduction, Reduction::Narrow(_));
        let (inverse, can_chain) = (
            inverse && (is_narrow || !is_lean(lane)),
            lane.cores() > 1 && is_narrow,
        );
        let chains: &[u8] = match rng.u8(..4) {
            1 if (can_chain || is_lean(lane)) && !inverse => &[1],
            2 if can_chain => &[2],
            3 if can_chain => &[3, 3, 4, 4],
            _ => &[0],
        };
        let (q, wide) = (modulus(lane, reduction), is_wide(lane, reduction));
        for &chain in chains {
            let [addend, factor] = [(); 2].map(|()| {
                let high = if wide {
                    0
                } else {
                    rng.u64(..q.min(1 << 30) as u64) << 32
                };
                high | corner_biased(rng, q)
            });
            let (second_factor, second_source) = match chain {
                0 if is_lean(lane) => (
                    twice((reduction.encode(&lane).unwrap() >> MU.start) as u64),
                    3,
                ),
                _ if is_lean(lane) => (
                    corner_biased(rng, q) << 32 | corner_biased(rng, q),
                    rng.usize(..4),
                ),
                _ => (corner_biased(rng, q) & LOW, rng.usize(..4)),
            };
            controls.push(Control {
                lane,
                reduction,
                addend,
                factor,
                use_addend: rng.bool(),
                factor_source: if wide {
                    [0, 3, 4][rng.usize(..3)]
                } else {
                    rng.usize(..5)
                },
                inverse,
                swap_in: rng.bool() && lane.splits_words(),
                swap_out: rng.bool() && lane.splits_words(),
                second_factor,
                second_source,
                chain,
            });
        }
    }
    controls
}

impl Control {
    /// Legal `[a, b, c, e, d]`.
    fn operands(&self, rng: &mut Rng) -> [u64; 5] {
        let (q, wide) = (
            modulus(self.lane, self.reduction),
            is_wide(self.lane, self.reduction),
        );
        let any = if wide { 1 << 62 } else { 1 << 32 };
        let [a, b, c, e, d] = [q, if self.inverse { q } else { any }, q, any, q].map(|bound| {
            let high = if wide { 0 } else { corner_biased(rng, bound) };
            high << 32 | corner_biased(rng, bound)
        });
        let [a, b] = if self.swap_in { swap([a, b]) } else { [a, b] };
        [a, b, c, e, d]
    }

    fn product(&self, x: u128, w: u128) -> u128 {
        let q = modulus(self.lane, self.reduction);
        let halved = |y: u128, _| (y + (y & 1) * q) >> 1;
        match self.reduction {
            Reduction::Plain => (x * w) >> self.lane.plain_shift,
            Reduction::Narrow(_) => (0..self.lane.primes.radix_bits()).fold(x * w % q, halved),
            Reduction::Wide(_) => (0..self.lane.auxiliary.radix_bits()).fold(x * w % q, halved),
        }
    }

    fn butterfly(&self, [u, v]: [u64; 2], w: u64) -> [u64; 2] {
        let q = modulus(self.lane, self.reduction);
        let field = |shift: u32, mask: u64| {
            let [u, v, w] = [u, v, w].map(|word| u128::from(word >> shift & mask));
            let results = if self.inverse {
                [u + v, q - self.product((v + q - u) % q, w)]
            } else {
                let product = self.product(v, w);
                [u + product, u + q - product]
            };
            results.map(|value| ((value % q) as u64) << shift)
        };
        if is_wide(self.lane, self.reduction) {
            return field(0, u64::MAX);
        }
        let [low, high] = [0, 32].map(|shift| field(shift, LOW));
        [high[0] | low[0], high[1] | low[1]]
    }

    /// The word that a scalar factor stands for.
    fn scalar(&self, value: u64) -> u64 {
        if is_wide(self.lane, self.reduction) || is_lean(self.lane) {
            value
        } else {
            twice(value)
        }
    }

    fn first_stage(&self, [a, b, c, ..]: [u64; 5]) -> [u64; 2] {
        let [a, b] = if self.swap_in { swap([a, b]) } else { [a, b] };
        let u = match self.use_addend {
            true if is_wide(self.lane, self.reduction) => self.addend,
            true => twice(self.addend),
            false => a,
        };
        let factors = [c, twice(c), twice(c >> 32), self.scalar(self.factor), a];
        self.butterfly([u, b], factors[self.factor_source])
    }

    fn input(&self, port: &str, [a, b, c, e, d]: [u64; 5]) -> u128 {
        u128::from(match port {
            "reduction" => return self.reduction.encode(&self.lane).unwrap(),
            "a" => a,
            "b" => b,
            "c" => c,
            "d" => d,
            "e" => e,
            "addend" => self.addend,
            "factor" => self.factor,
            "use_addend" => self.use_addend.into(),
            "factor_source" => self.factor_source as u64,
            "inverse" => self.inverse.into(),
            "swap_in" => self.swap_in.into(),
            "swap_out" => self.swap_out.into(),
            "second_factor" => self.second_factor,
            "second_source" => self.second_source as u64,
            "chain" => self.chain.into(),
            _ => panic!("{port}"),
        })
    }
}

/// Whether it has only narrow residues.
fn is_lean(lane: Lane) -> bool {
    lane.splits_words() && !lane.mixes_widths()
}

fn is_wide(lane: Lane, reduction: Reduction) -> bool {
    matches!(reduction, Reduction::Wide(_)) || lane.primes.width == Width::Wide
}

fn modulus(lane: Lane, reduction: Reduction) -> u128 {
    match reduction {
        Reduction::Narrow(q) => q.into(),
        Reduction::Wide(t) => t.into(),
        Reduction::Plain => 1 << lane.primes.width.bits(),
    }
}

/// Random operands for one lane, and their results.
fn lane_vectors(rng: &mut Rng, unit: &Pipeline, controls: &[Control]) -> Vec<Vector> {
    let all_operands: Vec<_> = controls
        .iter()
        .map(|control| control.operands(rng))
        .collect();
    let steps = controls.iter().zip(&all_operands);
    let first: Vec<_> = steps
        .clone()
        .map(|(control, &operands)| control.first_stage(operands))
        .collect();
    let vector = |(step, (control, &operands)): (usize, (&Control, &[u64; 5]))| {
        let ([p, q], [.., e, d]) = (first[step], operands);
        let w = [
            d,
            twice(d),
            twice(d >> 32),
            control.scalar(control.second_factor),
        ][control.second_source];
        let results = match control.chain {
            0 if is_lean(control.lane) && control.reduction == Reduction::Plain => [p, 0],
            0 => [p, q],
            1 => control.butterfly([p, e], w),
            2 => control.butterfly(swap([p, q]), w),
            3 => control.butterfly([p, first[step + 2][0]], w),
            _ => control.butterfly([first[step - 2][1], q], w),
        };
        let results = if control.swap_out {
            swap(results)
        } else {
            results
        };
        // The second core's factor comes late, so the last few steps never get theirs.
        let (lag, [a, b, c, e, _]) = (control.lane.factor_lag as usize, operands);
        let given = [a, b, c, e, all_operands[step.saturating_sub(lag)][4]];
        let input = |(port, bits): (&str, u32)| control.input(port, given) % (1 << bits);
        let results = results.into_iter().filter(|_| step + lag < controls.len());
        (
            unit.inputs().map(input).collect(),
            results.map(u128::from).collect(),
        )
    };
    steps.enumerate().map(vector).collect()
}

/// A configuration with each kind of lane.
pub fn every_kind() -> [Hardware; Lane::ALL.len()] {
    [
        "",
        "cores = 2",
        "word = 'wide'",
        "cores = 2\nconverter = true",
        "word = 'wide'\nconverter = true",
    ]
    .map(|lane| Hardware::parse(&Source::new("hw", format!("units = 16\n{lane}"))).unwrap())
}

/// Consecutive cycles of one lane.
pub fn random_vectors(hardware: &Hardware, count: usize) -> Vec<Vector> {
    let mut rng = Rng::with_seed(3);
    let controls = random_controls(&mut rng, *hardware.lane(), count);
    lane_vectors(&mut rng, arith::unit(hardware), &controls)
}

#[test]
fn the_graph_evaluates_to_the_same_integers() {
    for (hardware, dsps) in every_kind().iter().zip([27, 31, 23, 20, 19]) {
        let vectors = random_vectors(hardware, 5000);
        let stream: Vec<_> = vectors.iter().map(|(inputs, _)| &inputs[..]).collect();
        let results = arith::unit(hardware).evaluate_stream(&stream);
        for ((inputs, expected), obtained) in vectors.iter().zip(results) {
            assert!(
                expected.is_empty() || &obtained == expected,
                "{inputs:x?}: {obtained:x?} {expected:x?}"
            );
        }
        assert_eq!(arith::unit(hardware).dsps(), dsps);
    }
}

#[test]
fn every_mode_of_the_rtl_matches_integers() {
    for hardware in every_kind() {
        let unit = arith::unit(&hardware);
        let sources = unit.lane_sources("keyloom_units");
        let build = Build::new("keyloom_units", &sources).parameter("Lanes", LANES);
        let mut model = build.compile().unwrap().instantiate(PowerUp::Random(1));
        let [clock, y0, y1] = ["clk_i", "y0_o", "y1_o"].map(|name| model.pin(name).unwrap());
        let port = |(name, _): (&str, u32)| {
            let is_per_lane = !unit.shares(name);
            (
                model.pin(&format!("{name}_i")).unwrap(),
                usize::from(is_per_lane),
            )
        };
        let inputs: Vec<_> = unit.inputs().map(port).collect();
        model.tick(clock);

        let mut rng = Rng::with_seed(2);
        for _ in 0..50 {
            let controls = random_controls(&mut rng, *hardware.lane(), 10_000);
            let lanes: [_; LANES] =
                std::array::from_fn(|_| lane_vectors(&mut rng, unit, &controls));
            for cycle in 0..controls.len() + unit.latency() {
                for (lane, vectors) in lanes.iter().enumerate() {
                    if let Some(step) = cycle.checked_sub(unit.latency()) {
                        let obtained = [y0, y1].map(|pin| model.get_u128(pin.at(lane)));
                        let (given, expected) = &vectors[step];
                        assert_eq!(
                            &obtained[..expected.len()],
                            expected,
                            "{:?} {given:x?}",
                            controls[step]
                        );
                    }
                    let values = vectors.get(cycle).into_iter().flat_map(|(given, _)| given);
                    for (&(pin, stride), &value) in inputs.iter().zip(values) {
                        model.set_u128(pin.at(lane * stride), value);
                    }
                }
                model.tick(clock);
            }
        }
    }
}
