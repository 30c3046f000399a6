//! Cuts the IR's whole steps into the passes that a lane can do, and accounts for its radix.
//!
//! A Montgomery core divides each product by its radix. Scalars are multiplied by the radix here, and
//! keys, plaintexts and twiddle factors when they are stored. A product of two ciphertexts' limbs has
//! no such factor, so it takes a further pass.

use std::collections::HashMap;

use keyloom_machine::isa::Pairing;
use keyloom_machine::lane::Width;

use super::{Factor, Graph, Limb, Origin, Pass, ScalarSum, Start, Term};
use crate::ir::{self, Home, Ir, Place, Step, Sum};
use crate::model::{MOST_WORTH, is_worth};
use crate::target::{Modulus, TWIDDLE_BUFFER, Target, Twiddles};

const ZERO: Start = Start::Scalar(0);

struct Cutter<'a> {
    target: &'a Target,
    ir: &'a Ir,
    graph: Graph,
    /// The limb that holds each step's result.
    limbs: Vec<Limb>,
    factors: HashMap<Place, Limb>,
    /// How many sums of scalar terms there are over each list of limbs.
    alike: HashMap<Vec<ir::Limb>, usize>,
}

/// The passes that compute an IR.
pub(crate) fn cut(target: &Target, ir: &Ir) -> Graph {
    let mut cutter = Cutter {
        target,
        ir,
        graph: Graph::default(),
        limbs: Vec::with_capacity(ir.steps.len()),
        factors: HashMap::new(),
        alike: HashMap::new(),
    };
    for sources in ir.steps.iter().filter_map(|(_, step)| scalar_sources(step)) {
        *cutter.alike.entry(sources).or_default() += 1;
    }
    for (index, (width, step)) in ir.steps.iter().enumerate() {
        let limb = match ir.scaling(ir::Limb(index)) {
            Some((_, source, 1)) => cutter.limbs[source.0],
            _ => cutter.step(*width, step),
        };
        cutter.limbs.push(limb);
    }
    let (mut graph, limbs) = (cutter.graph, cutter.limbs);
    graph.settled = ir.settled.iter().map(|limb| limbs[limb.0]).collect();
    let results = ir.results.iter();
    graph.results = results.map(|&(limb, home)| (limbs[limb.0], home)).collect();
    graph.fuse_terms(target);
    graph
}

/// The limbs of a sum modulo a prime, from its start on, if all its factors are scalars.
fn scalar_sources(step: &Step) -> Option<Vec<ir::Limb>> {
    let Step::Sum {
        modulus,
        start,
        terms,
    } = step
    else {
        return None;
    };
    let start = match *start {
        Sum::Scalar(_) => None,
        Sum::Limb(limb) => Some(Some(limb)),
    };
    let source = |&(limb, factor)| matches!(factor, ir::Factor::Scalar(_)).then_some(limb);
    let sources = start.into_iter().chain(terms.iter().map(source));
    sources
        .collect::<Option<_>>()
        .filter(|_| !modulus.is_plain())
}

impl Cutter<'_> {
    fn suits_converter(&self, step: &Step) -> bool {
        let suits = |sources: Vec<_>| {
            is_worth(MOST_WORTH, self.target, sources.len(), self.alike[&sources])
        };
        scalar_sources(step).is_some_and(suits)
    }

    fn step(&mut self, width: Width, step: &Step) -> Limb {
        match *step {
            Step::Given(home) => self.graph.add(width, Origin::Given(home)),
            Step::Stored(place) => self.graph.add(width, Origin::Given(Home::Hbm(place))),
            Step::Sum {
                modulus,
                start,
                ref terms,
            } => self.sum(modulus, start, terms, self.suits_converter(step)),
            Step::Transform {
                modulus,
                inverse,
                source,
            } => self.transform(Twiddles { modulus, inverse }, self.limbs[source.0]),
            Step::Automorphism { source, element } => {
                let source = self.limbs[source.0];
                self.pass(width, Pass::Automorphism { source, element })
            }
            Step::Repack { source, direction } => {
                let source = self.limbs[source.0];
                self.pass(width, Pass::Repack { source, direction })
            }
        }
    }

    fn sum(
        &mut self,
        modulus: Modulus,
        start: Sum,
        terms: &[(ir::Limb, ir::Factor)],
        keeps_whole: bool,
    ) -> Limb {
        let (radix, ir) = (self.target.radix(modulus), self.ir);
        let has_radix =
            |limb: ir::Limb| radix != 1 && matches!(ir.steps[limb.0].1, Step::Stored(_));
        let (mut sum, last_term) = match start {
            Sum::Scalar(scalar) => (Start::Scalar(scalar), None),
            Sum::Limb(limb) if has_radix(limb) => (ZERO, Some((limb, ir::Factor::Scalar(1)))),
            Sum::Limb(limb) => (Start::Limb(self.limbs[limb.0]), None),
        };
        let scalar = |limb, scalar| {
            if has_radix(limb) {
                scalar
            } else {
                modulus.mul(scalar, radix)
            }
        };
        if keeps_whole {
            let term = |(limb, factor): (ir::Limb, _)| match factor {
                ir::Factor::Scalar(factor) => (self.limbs[limb.0], scalar(limb, factor)),
                ir::Factor::Stored(_)
                | ir::Factor::Repeated { .. }
                | ir::Factor::Limb(_)
                | ir::Factor::OverRadix(_) => {
                    unreachable!("the converter takes only scalars")
                }
            };
            let terms = terms.iter().copied().chain(last_term).map(term).collect();
            self.graph.sums.push(ScalarSum {
                modulus,
                start: sum,
                terms,
            });
            return self
                .graph
                .add(modulus.width, Origin::Summed(self.graph.sums.len() - 1));
        }
        // The products that come out divided by the radix.
        let mut divided = ZERO;
        for (limb, factor) in terms.iter().copied().chain(last_term) {
            let source = self.limbs[limb.0];
            let term = |factor| Term { source, factor };
            let (sum, term) = match factor {
                ir::Factor::Scalar(factor) => {
                    (&mut sum, term(Factor::Scalar(scalar(limb, factor))))
                }
                ir::Factor::Stored(place) => (&mut sum, term(self.stream(modulus, place, 0))),
                ir::Factor::Repeated { place, log_repeat } => {
                    (&mut sum, term(self.stream(modulus, place, log_repeat)))
                }
                // A square that begins a sum needs no second copy in the stream banks.
                ir::Factor::OverRadix(other) if other == limb && sum.limb().is_none() => {
                    (&mut sum, term(Factor::Data(source)))
                }
                ir::Factor::OverRadix(other) => {
                    (&mut sum, self.product(modulus, source, self.limbs[other.0]))
                }
                ir::Factor::Limb(other) => (
                    if radix == 1 { &mut sum } else { &mut divided },
                    self.product(modulus, source, self.limbs[other.0]),
                ),
            };
            *sum = Start::Limb(self.add_term(modulus, *sum, term));
        }
        match divided {
            Start::Limb(limb) => self.add_multiple(modulus, sum, limb, radix),
            Start::Scalar(_) => sum.limb().expect("every sum has a term"),
        }
    }

    /// A factor that rests in HBM goes through the stream banks, which leaves an operand for the sum.
    fn product(&mut self, modulus: Modulus, first: Limb, second: Limb) -> Term {
        let origin = |limb: Limb| self.graph.nodes[limb.0].origin;
        let (source, factor) = match (origin(first), origin(second)) {
            (_, Origin::Given(Home::Hbm(place))) => (first, self.stream(modulus, place, 0)),
            (Origin::Given(Home::Hbm(place)), _) => (second, self.stream(modulus, place, 0)),
            _ => (first, Factor::Data(second)),
        };
        Term { source, factor }
    }

    fn add_term(&mut self, modulus: Modulus, start: Start, first: Term) -> Limb {
        // One operand holds either the running sum or a factor, so having both takes two passes.
        if start.limb().is_some() && first.factor.data().is_some() {
            let product = self.add_term(modulus, ZERO, first);
            return self.add_multiple(modulus, start, product, 1);
        }
        let pass = Pass::Sum {
            modulus,
            start,
            first,
            second: None,
        };
        self.pass(modulus.width, pass)
    }

    /// `start + source * scalar`, with no division left over.
    fn add_multiple(&mut self, modulus: Modulus, start: Start, source: Limb, scalar: u64) -> Limb {
        let factor = Factor::Scalar(modulus.mul(scalar, self.target.radix(modulus)));
        self.add_term(modulus, start, Term { source, factor })
    }

    fn transform(&mut self, table: Twiddles, mut limb: Limb) -> Limb {
        self.graph.twiddles.insert(table);
        let Twiddles { modulus, inverse } = table;
        let phases = self.target.geometry.phases.len();
        let in_order = |count: usize, backward: bool| {
            (0..count).map(move |index| if backward { count - 1 - index } else { index })
        };
        for phase in in_order(phases, inverse) {
            if !inverse {
                limb = self.exchange(phase, false, limb);
            }
            let stages = self.stages(modulus.width, phase);
            let place = Place {
                buffer: TWIDDLE_BUFFER,
                offset: self.target.twiddle_row(table, phase),
            };
            let common = self.target.has_common_twiddles(phase);
            let origin = match common {
                true => Origin::Common(place),
                false => Origin::Streamed {
                    place,
                    log_repeat: 0,
                },
            };
            let twiddles = self.factor(modulus, place, origin);
            for (pairing, log_stride) in in_order(stages.len(), !inverse).map(|at| stages[at]) {
                let stage = Pass::Stage {
                    modulus,
                    source: limb,
                    twiddles,
                    common,
                    pairing,
                    log_stride,
                    inverse,
                };
                limb = self.pass(modulus.width, stage);
            }
            if inverse {
                limb = self.exchange(phase, true, limb);
            }
        }
        limb
    }

    /// The pairing and the stride of each pass over a phase's stages, from the lowest.
    fn stages(&self, width: Width, phase: usize) -> Vec<(Pairing, u32)> {
        let stages = self.target.geometry.phases[phase].stages;
        let together = self.target.arithmetic(width).stages;
        let pass = |slot_bit| match (width, together.min(stages - slot_bit), slot_bit) {
            (Width::Wide, ..) => (Pairing::WideRows, slot_bit),
            (Width::Narrow, 2.., _) => (Pairing::TwoStages, slot_bit),
            (Width::Narrow, _, 0) => (Pairing::WithinWords, 0),
            (Width::Narrow, ..) => (Pairing::NarrowRows, slot_bit - 1),
        };
        (0..stages).step_by(together as usize).map(pass).collect()
    }

    /// The first phase has the order of the coefficients, and needs none.
    fn exchange(&mut self, phase: usize, inverse: bool, source: Limb) -> Limb {
        if phase == 0 {
            return source;
        }
        let exchange = Pass::Exchange {
            source,
            phase,
            inverse,
        };
        self.pass(self.graph.nodes[source.0].width, exchange)
    }

    fn stream(&mut self, modulus: Modulus, place: Place, log_repeat: u32) -> Factor {
        Factor::Stream(
            self.factor(modulus, place, Origin::Streamed { place, log_repeat }),
            log_repeat,
        )
    }

    /// All users of a place share one limb, so that it is loaded once while there is room.
    fn factor(&mut self, modulus: Modulus, place: Place, origin: Origin) -> Limb {
        let known = self.factors.entry(place);
        *known.or_insert_with(|| self.graph.add(modulus.width, origin))
    }

    fn pass(&mut self, width: Width, pass: Pass) -> Limb {
        self.graph.add(width, Origin::Computed(pass))
    }
}
