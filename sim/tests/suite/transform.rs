//! An NTT written from docs/instructions.md alone: nothing here uses the compiler or the encoder.

use keyloom_generator::Hardware;
use keyloom_input::Source;
use keyloom_machine::registers::MethodTable;
use keyloom_sim::{Device, Emulator, PowerUp, RtlDevice};

const MANUAL: &str = include_str!("../../../docs/instructions.md");
const LOG_N: u32 = 10;
const N: usize = 1 << LOG_N;
const GALOIS: usize = 1365;

/// The cells of the first table in a text.
fn table(text: &str) -> impl Iterator<Item = Vec<&str>> {
    let lines = text.lines().skip_while(|line| !line.starts_with('|'));
    let rows = lines.take_while(|line| line.starts_with('|')).skip(2);
    rows.map(|row| row.split('|').skip(1).map(str::trim).collect())
}

/// Every wait is 0, and so is each field that is not given.
fn encode(name: &str, given: &[(&str, u128)]) -> [u8; 32] {
    let (_, section) = MANUAL.split_once(&format!("## {name} (opcode ")).unwrap();
    let section = section.split("\n## ").next().unwrap();
    let opcode = section.split(')').next().unwrap().parse().unwrap();
    let width = |text: &str| -> usize {
        text.split('×')
            .map(|n| n.trim().parse().unwrap_or(0))
            .product()
    };
    let mut fields = vec![(table(MANUAL).map(|row| width(row[0])).sum(), opcode)];
    for row in table(section) {
        let value = given
            .iter()
            .find(|(name, _)| *name == row[0].trim_matches('`'));
        fields.push((width(row[1]), value.map_or(0, |&(_, value)| value)));
    }
    let bits_of = |(width, value): (usize, u128)| (0..width).map(move |bit| value >> bit & 1);
    let mut bytes = [0; 32];
    for (place, bit) in fields.into_iter().flat_map(bits_of).enumerate() {
        bytes[place / 8] |= (bit as u8) << (place % 8);
    }
    bytes
}

/// A kind of lane, and a prime that it takes.
#[derive(Clone, Copy, Debug)]
struct Kind {
    keys: &'static str,
    q: u128,
    wide: bool,
    radix_bits: u32,
    two_stages: bool,
}

const NARROW: Kind = Kind {
    keys: "",
    q: (1 << 32) - (1 << 20) + 1,
    wide: false,
    radix_bits: 0,
    two_stages: false,
};
const TWO_CORES: Kind = Kind {
    keys: "cores = 2",
    radix_bits: 34,
    two_stages: true,
    ..NARROW
};
const WIDE: Kind = Kind {
    keys: "word = 'wide'",
    q: (1 << 61) - (1 << 21) + 1,
    wide: true,
    radix_bits: 62,
    two_stages: false,
};

impl Kind {
    fn power(self, base: u128, exponent: u128) -> u128 {
        let step = |x: u128, bit: u32| {
            x * x % self.q * if exponent >> bit & 1 == 1 { base } else { 1 } % self.q
        };
        (0..64).rev().fold(1, step)
    }

    fn root(self) -> u128 {
        let mut roots = (2..).map(|x| self.power(x, self.q / (2 * N as u128)));
        roots
            .find(|&root| self.power(root, N as u128) == self.q - 1)
            .unwrap()
    }

    fn modulus_word(self) -> u128 {
        match self.wide {
            true => (1 << 62) - self.q,
            false => ((1 << 33) - self.q) | ((1 << 65) / self.q) << 33 | 12 << 67,
        }
    }

    /// The rows of a limb, from its values in the order of slot and then lane.
    fn rows(self, lanes: usize, values: &[u128]) -> Vec<u64> {
        if self.wide {
            return values.iter().map(|&value| value as u64).collect();
        }
        let words = values.chunks(2 * lanes).flat_map(|two_slots| {
            (0..lanes).map(|lane| (two_slots[lane] | two_slots[lanes + lane] << 32) as u64)
        });
        words.collect()
    }
}

fn reverse(number: usize) -> usize {
    number.reverse_bits() >> (usize::BITS - LOG_N)
}

/// The butterflies that share a table, with the manual's `f` and `r`.
struct Phase {
    f: u32,
    r: u32,
    /// The position of the value in each slot and lane.
    positions: Vec<usize>,
}

fn phases(l: u32) -> Vec<Phase> {
    let s = LOG_N - l;
    let (slot_bits, low) = (s.min(l), |number: usize, bits: u32| number % (1 << bits));
    let (mut f, mut r, mut positions) = (s, l, Vec::from_iter(0..N));
    let mut phases = Vec::new();
    loop {
        let before = positions.clone();
        phases.push(Phase { f, r, positions });
        if r == 0 {
            return phases;
        }
        f = (r - 1) % s + 1;
        r -= f;
        positions = vec![0; N];
        for (place, position) in before.into_iter().enumerate() {
            let (slot, lane) = (place >> l, low(place, l));
            let (x, y) = (low(slot, slot_bits) >> (slot_bits - f), low(lane >> r, f));
            let slot = slot >> slot_bits << slot_bits | low(slot, slot_bits - f) << f | y;
            positions[slot << l | (lane ^ (x ^ y) << r)] = position;
        }
    }
}

fn twiddles(kind: Kind, l: u32, phase: &Phase, root: u128) -> Vec<u128> {
    let mut table = vec![0; N];
    for b in 0..phase.f {
        for (place, p) in phase.positions.iter().enumerate() {
            let entry = ((N + place) >> l) >> (b + 1);
            let factor = kind.power(root, reverse((N + p) >> (phase.r + b + 1)) as u128);
            table[(entry << l) + place % (1 << l)] = (factor << kind.radix_bits) % kind.q;
        }
    }
    table
}

/// The `pairing` and `log_stride` of the passes for bits `f - 1` down to 0.
fn passes(kind: Kind, f: u32) -> Vec<(u128, u128)> {
    let (mut passes, mut left) = (Vec::new(), u128::from(f));
    while left > 0 {
        let b = left - 1;
        let (pairing, log_stride) = match b {
            _ if kind.wide => (0, b),
            0 => (2, 0),
            1 | 3.. if kind.two_stages => (3, b - 1),
            _ => (1, b - 1),
        };
        passes.push((pairing, log_stride));
        left -= if pairing == 3 { 2 } else { 1 };
    }
    passes
}

/// Stores the NTT of a polynomial, its automorphism, and the inverse of the first.
fn check(device: &mut dyn Device, kind: Kind) {
    let lanes = device.hardware().units();
    let (l, q, root) = (lanes.ilog2(), kind.q, kind.root());
    let (slot_bits, phases) = (l.min(LOG_N - l), phases(l));
    let log_rows = u128::from(LOG_N - l - u32::from(!kind.wide));
    let on_limb =
        |name, fields: &[(&str, u128)]| encode(name, &[&[("log_rows", log_rows)], fields].concat());
    let permute = |fields: &[(&str, u128)]| {
        let shape = [("wide", kind.wide.into()), ("slot_bits", slot_bits.into())];
        on_limb("Permute", &[&shape, fields].concat())
    };

    let mut random = fastrand::Rng::with_seed(1);
    let coefficients: Vec<_> = (0..N).map(|_| random.u128(..q)).collect();
    let mut arena = vec![coefficients.clone(), vec![0; N], vec![0; N], vec![0; N]];
    let mut transform = |inverse: u128, root| {
        let mut program = Vec::new();
        let mut order: Vec<_> = phases.iter().enumerate().collect();
        if inverse == 1 {
            order.reverse();
        }
        for (index, phase) in order {
            let offset = (arena.len() as u128) << log_rows;
            arena.push(twiddles(kind, l, phase, root));
            program.push(on_limb("Load", &[("offset", offset), ("stream", 1)]));
            let exchange = permute(&[
                ("field_bits", phase.f.into()),
                ("field_shift", phase.r.into()),
                ("inverse", inverse),
                ("galois", 1),
            ]);
            let butterfly = |(pairing, stride)| {
                on_limb(
                    "Butterfly",
                    &[
                        ("pairing", pairing),
                        ("log_stride", stride),
                        ("inverse", inverse),
                    ],
                )
            };
            let mut steps = Vec::from_iter((index > 0).then_some(exchange));
            steps.extend(passes(kind, phase.f).into_iter().map(butterfly));
            if inverse == 1 {
                steps.reverse();
            }
            program.extend(steps);
        }
        program
    };
    let (forward, backward) = (transform(0, root), transform(1, kind.power(root, q - 2)));
    let store = |row, limb: u128| on_limb("Store", &[("row", row), ("offset", limb << log_rows)]);
    let (rows, spare) = (arena.len() << log_rows, 1 << log_rows);
    let program = [
        vec![
            encode("SetBuffer", &[("rows", rows as u128)]),
            encode("SetModulus", &[("reduction", kind.modulus_word())]),
            on_limb("Load", &[]),
        ],
        forward,
        vec![
            store(0, 1),
            permute(&[("target", spare), ("galois", GALOIS as u128)]),
            store(spare, 2),
        ],
        backward,
        vec![store(0, 3), encode("Halt", &[])],
    ]
    .concat();

    device.allocate(rows, program.len()).unwrap();
    device
        .write_rows(0, &kind.rows(lanes, &arena.concat()))
        .unwrap();
    device.write_program(&program.concat()).unwrap();
    device.run(MethodTable::HKS, &mut |_| {}).unwrap();

    let values_of = |galois: usize| -> Vec<u128> {
        let value = |place: usize| {
            let (slot, lane) = (place >> l, place % lanes);
            let p = (slot >> slot_bits << l | lane) << slot_bits | (slot % (1 << slot_bits));
            let x = kind.power(root, (galois * (2 * reverse(p) + 1)) as u128);
            coefficients.iter().rfold(0, |sum, c| (sum * x + c) % q)
        };
        (0..N).map(value).collect()
    };
    let scaled = coefficients.iter().map(|c| c * N as u128 % q).collect();
    for (limb, expected) in [(1, values_of(1)), (2, values_of(GALOIS)), (3, scaled)] {
        let expected = kind.rows(lanes, &expected);
        let mut found = vec![0; expected.len()];
        device.read_rows(limb << log_rows, &mut found).unwrap();
        assert!(
            found == expected,
            "limb {limb} on {lanes} lanes of {kind:?}"
        );
    }
}

#[test]
fn the_manuals_rules_give_the_ntt_its_inverse_and_an_automorphism() {
    for kind in [NARROW, TWO_CORES, WIDE] {
        for lanes in [4, 32, 64, 128, 256] {
            let text = format!("units = {lanes}\n{}", kind.keys);
            let hardware = Hardware::parse(&Source::new("lanes.toml", text)).unwrap();
            check(&mut Emulator::new(&hardware), kind);
        }
    }
    let small = Hardware::load("small").unwrap();
    check(
        &mut RtlDevice::open(&small, PowerUp::Random(1), None).unwrap(),
        NARROW,
    );
}
