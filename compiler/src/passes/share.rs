//! Shares the sums of scalar terms between the converter and the compute array.
//!
//! It follows the graph's order with a clock for each engine. When a sum is needed, the converter is
//! given it, with the next few over the same sources, if it could have begun them early enough. If it
//! would be late, it leaves an incomplete last step to the compute array, or else that one whole sum.
//! So the converter stays just ahead, and the compute array does only what the converter has no time for.

use std::collections::{HashMap, VecDeque};

use keyloom_machine::lane::Converter;

use super::{Action, Conversion, Factor, Graph, Limb, Node, Origin, Pass, ScalarSum, Start, Term};
use crate::model::{Costs, MOST_WORTH, is_worth};
use crate::target::Target;

/// A conversion begins at most this many times its length before it is needed.
const LEAD: u64 = 4;
/// Slots for the compute array's own work.
const WORKING_SLOTS: usize = 12;

/// How the work is shared. None suits every sequence, so the back end tries a few.
#[derive(Clone, Copy)]
pub(crate) struct Policy {
    /// The passes by which a conversion may be late, because the scheduler can put other work first.
    lateness: u64,
    /// The same for one that includes an incomplete last step.
    whole_lateness: u64,
    /// Room for results, in halves of a conversion's, beyond one for each running stream.
    spare_halves: usize,
    /// The results that a conversion may have even when room is short.
    least_group: usize,
    /// Whether streams are kept from running out together, when all would need the converter at once.
    staggers: bool,
    /// At most [`MOST_WORTH`].
    worth: usize,
}

impl Policy {
    const USUAL: Self = Self {
        lateness: 56,
        whole_lateness: 40,
        spare_halves: 4,
        least_group: 5,
        staggers: true,
        worth: 2,
    };
    /// Each was the best of a random search on the emulator, for some operation and preset.
    const ALL: [Self; 5] = [
        Self::USUAL,
        Self {
            lateness: 100,
            least_group: 4,
            staggers: false,
            ..Self::USUAL
        },
        Self {
            lateness: 28,
            spare_halves: 1,
            ..Self::USUAL
        },
        Self {
            lateness: 100,
            whole_lateness: 0,
            least_group: 3,
            ..Self::USUAL
        },
        Self {
            lateness: 28,
            least_group: 3,
            staggers: false,
            worth: MOST_WORTH,
            ..Self::USUAL
        },
    ];

    /// Those to try on a graph. Short sums gain too little from the converter for the timing to matter.
    pub fn for_graph(graph: &Graph) -> &'static [Self] {
        match (graph.has_long_sums(), graph.sums.is_empty()) {
            (true, _) => &Self::ALL,
            (false, false) => &Self::ALL[3..],
            (false, true) => &Self::ALL[..1],
        }
    }
}

impl Graph {
    /// Whether the converter may take sums of more than two terms.
    pub fn has_long_sums(&self) -> bool {
        self.sums.iter().any(|sum| sum.terms.len() > 2)
    }
}

/// What to do, in an order that works. It has more limbs than the graph.
pub(crate) struct Plan {
    pub nodes: Vec<Node>,
    pub actions: Vec<Action>,
    pub conversions: Vec<Conversion>,
}

/// The sums over one list of sources that no engine has been given yet, in the order in which they are needed.
type Streams = HashMap<Vec<Limb>, VecDeque<Limb>>;

struct Sharer<'a> {
    target: &'a Target,
    graph: &'a Graph,
    room: usize,
    policy: Policy,
    plan: Plan,
    streams: Streams,
    /// The streams that have begun and not ended, each with the converter's results that it has yet to use.
    running: HashMap<Vec<Limb>, usize>,
    /// The converter's result for each sum that it was given, and how many of the sources that covers.
    converted: HashMap<Limb, (Limb, usize)>,
    /// When each limb is there.
    ready: HashMap<Limb, u64>,
    now: u64,
    converter_free: u64,
    /// When each of the converter's results so far was used, and so freed its slot.
    used: Vec<u64>,
    timed: Vec<(u64, Action)>,
}

/// Plans a graph that may use `room` slots of the data banks.
pub(crate) fn share(target: &Target, graph: &Graph, room: u32, policy: Policy) -> Plan {
    let order = graph.order();
    let mut sharer = Sharer {
        target,
        graph,
        room: room as usize,
        policy,
        plan: Plan {
            nodes: graph.nodes.clone(),
            actions: Vec::new(),
            conversions: Vec::new(),
        },
        streams: Streams::new(),
        running: HashMap::new(),
        converted: HashMap::new(),
        ready: HashMap::new(),
        now: 0,
        converter_free: 0,
        used: Vec::new(),
        timed: Vec::new(),
    };
    for &(limb, _) in order.iter().filter(|(_, home)| home.is_none()) {
        if let Some(sum) = sharer.sum(limb) {
            sharer
                .streams
                .entry(sum.sources().collect())
                .or_default()
                .push_back(limb);
        }
    }
    for (limb, home) in order {
        match (home, graph.nodes[limb.0].origin) {
            (Some(home), _) => sharer.timed.push((sharer.now, Action::Deliver(limb, home))),
            (None, Origin::Computed(pass)) => sharer.compute(limb, pass),
            (None, Origin::Summed(index)) => sharer.finish_sum(limb, &graph.sums[index]),
            (None, Origin::Given(_) | Origin::Streamed { .. } | Origin::Common(_)) => {}
        }
    }
    // The sort is stable, and no conversion starts after the time at which it was found to be needed.
    sharer.timed.sort_by_key(|&(time, _)| time);
    Plan {
        actions: sharer.timed.into_iter().map(|(_, action)| action).collect(),
        ..sharer.plan
    }
}

impl<'a> Sharer<'a> {
    fn sum(&self, limb: Limb) -> Option<&'a ScalarSum> {
        let Origin::Summed(index) = self.graph.nodes[limb.0].origin else {
            return None;
        };
        Some(&self.graph.sums[index])
    }

    fn compute(&mut self, limb: Limb, pass: Pass) {
        self.timed.push((self.now, Action::Compute(limb, pass)));
        let rows = u64::from(self.target.geometry.rows(self.plan.nodes[limb.0].width));
        self.now += match pass {
            Pass::Sum { .. } | Pass::Repack { .. } => rows,
            Pass::Stage { .. } => rows / 2,
            Pass::Exchange { .. } | Pass::Automorphism { .. } => 0,
        };
        self.ready.insert(limb, self.now);
    }

    /// Gives the compute array whatever part of a sum the converter doesn't take.
    fn finish_sum(&mut self, limb: Limb, sum: &ScalarSum) {
        let sources: Vec<Limb> = sum.sources().collect();
        if !self.converted.contains_key(&limb) {
            self.offer(sources.clone());
        }
        self.running
            .entry(sources)
            .and_modify(|left| *left = left.saturating_sub(1));
        let (mut start, terms) = match self.converted.get(&limb) {
            Some(&(part, sources)) => {
                self.used.push(self.now);
                (Start::Limb(part), sum.split(sources).1)
            }
            None => (sum.start, &sum.terms[..]),
        };
        let term = |&(source, scalar): &(Limb, u64)| Term {
            source,
            factor: Factor::Scalar(scalar),
        };
        let mut passes = terms
            .chunks(self.target.terms_a_pass(sum.modulus.width))
            .peekable();
        while let Some(terms) = passes.next() {
            let pass = Pass::Sum {
                modulus: sum.modulus,
                start,
                first: term(&terms[0]),
                second: terms.get(1).map(term),
            };
            let result = if passes.peek().is_some() {
                self.partial(limb)
            } else {
                limb
            };
            self.compute(result, pass);
            start = Start::Limb(result);
        }
    }

    /// Offers the converter the first sums of a stream, one of which is needed now.
    fn offer(&mut self, sources: Vec<Limb>) {
        self.running.insert(sources.clone(), 0);
        let taken = self.choose(&sources);
        self.running
            .insert(sources.clone(), taken.map_or(0, |offer| offer.outputs));
        let stream = self
            .streams
            .get_mut(&sources)
            .expect("every sum is in a stream");
        let limbs: Vec<Limb> = stream
            .drain(..taken.map_or(1, |offer| offer.outputs))
            .collect();
        if stream.is_empty() {
            self.running.remove(&sources);
        }
        let Some(Offer {
            start,
            end,
            sources: count,
            ..
        }) = taken
        else {
            return;
        };
        let mut outputs = Vec::new();
        for limb in limbs {
            let part = if count < sources.len() {
                self.partial(limb)
            } else {
                limb
            };
            outputs.push((
                part,
                self.sum(limb).expect("a stream holds sums").split(count).0,
            ));
            self.converted.insert(limb, (part, count));
            self.ready.insert(part, end);
        }
        self.converter_free = end;
        self.timed.push((
            start.min(self.now),
            Action::Convert(self.plan.conversions.len()),
        ));
        self.plan.conversions.push(Conversion { outputs });
    }

    /// The largest conversion that would be done in time.
    fn choose(&self, sources: &[Limb]) -> Option<Offer> {
        let converter = self.target.hardware.lane().converter?;
        let rows = u64::from(self.target.limb_rows());
        let costs = Costs::of(&self.target.hardware);
        let whole = sources.len().min(converter.most_terms()).min(self.room / 2);
        let whole_steps = whole - whole % converter.terms_a_step() as usize;
        let (slots, most) = self.allowance(whole);
        let waiting = self.streams[sources].len();
        let group = waiting.div_ceil(waiting.div_ceil(most));

        let ready = sources.iter().filter_map(|source| self.ready.get(source));
        let ready = ready.fold(0, |time, &ready| ready.max(time));
        // Smaller groups take longer over each sum, so they are no help to a converter that is behind.
        let least = if ready >= self.converter_free {
            1
        } else {
            group.div_ceil(2)
        };
        let offer = |sources: usize, outputs: usize, lateness: u64| {
            let cost = costs.conversion(rows, sources, outputs);
            let has_slots = match (self.converted.len() + outputs).checked_sub(slots + 1) {
                Some(freed) => self.used.get(freed).copied().unwrap_or(self.now),
                None => 0,
            };
            let unhurried = self.now.saturating_sub(LEAD * cost.busy);
            let start = ready.max(has_slots).max(unhurried).max(self.converter_free);
            let is_in_time = start + cost.busy + cost.latency <= self.now + lateness * rows;
            (is_in_time && is_worth(self.policy.worth, self.target, sources, outputs)).then_some(
                Offer {
                    start,
                    end: start + cost.busy,
                    sources,
                    outputs,
                },
            )
        };
        let Policy {
            lateness,
            whole_lateness,
            staggers,
            ..
        } = self.policy;
        let runs_out_alone = |&outputs: &usize| {
            !staggers
                || outputs == waiting
                || self.running.values().all(|&left| left + 1 != outputs)
        };
        let sizes = (least..=group).rev();
        sizes
            .clone()
            .filter(runs_out_alone)
            .chain(sizes)
            .find_map(|outputs| match whole_steps {
                0 => offer(whole, outputs, lateness),
                _ => offer(whole, outputs, whole_lateness)
                    .or_else(|| offer(whole_steps, outputs, lateness)),
            })
    }

    /// The slots for results that wait to be used, and the most results of one conversion.
    /// Each running stream holds half a group on average, and one and a half more are being made.
    fn allowance(&self, sources: usize) -> (usize, usize) {
        let held: usize = self.running.keys().map(Vec::len).sum();
        let spare = self.room.saturating_sub(held + WORKING_SLOTS);
        let halves = self.running.len() + 3;
        let most = (2 * spare / halves)
            .clamp(self.policy.least_group, Converter::MOST_OUTPUTS)
            .min((self.room - sources) / 2);
        (
            most * (self.running.len() + self.policy.spare_halves) / 2,
            most,
        )
    }

    /// A new limb, for a part of the sum that `limb` is.
    fn partial(&mut self, limb: Limb) -> Limb {
        self.plan.nodes.push(self.plan.nodes[limb.0]);
        Limb(self.plan.nodes.len() - 1)
    }
}

/// A conversion that the converter could do, and when.
#[derive(Clone, Copy)]
struct Offer {
    start: u64,
    end: u64,
    sources: usize,
    outputs: usize,
}
