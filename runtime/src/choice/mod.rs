//! Chooses parameters for a program.
//!
//! For each ring degree and word, `search` finds the shortest chain that the program needs. The model
//! then ranks the ways to cut it into digits, and the emulator's timing decides among the best of them.

mod candidate;
mod search;

use keyloom_ckks::{Level, Method, Params};
use keyloom_compiler::model::Model;
use keyloom_compiler::{Benchmark, Program, Strategy};
use keyloom_input::{Diagnostic, Source};
use keyloom_machine::Hardware;

use self::candidate::{Candidate, WORDS};
use self::search::Search;
use crate::{cost, names};

/// Of each chain, so many of the model's favourites are compiled and timed.
const FINALISTS: usize = 2;

type Builder<'a> = &'a mut dyn FnMut(&Params) -> Result<Program, Diagnostic>;

/// A parameter set for a program, and what the program then costs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Choice {
    /// The set, as the text of a parameter file.
    pub text: String,
    /// The program under that set.
    pub program: Program,
    /// The hardware that runs it fastest.
    pub hardware: Hardware,
    /// Its cycles there, by the emulator's timing.
    pub cycles: u64,
}

/// The 128-bit secure set with the fewest cycles on any of this hardware, of those that it tries, under
/// which no output can overflow and each has `bits` bits after the point.
///
/// `build` makes the program under each set that is tried. Sets that bootstrap are the last resort.
pub fn choose_params(
    mut build: impl FnMut(&Params) -> Result<Program, Diagnostic>,
    bits: f64,
    hardware: &[Hardware],
) -> Result<Choice, Diagnostic> {
    if !(0.0..=50.0).contains(&bits) {
        return Err(Diagnostic::new(format!(
            "{bits} is not a precision from 0 to 50 bits"
        )));
    }
    let mut chooser = Chooser {
        search: Search {
            build: &mut build,
            bits,
            best_bits: None,
            objection: None,
            levels: 0,
        },
        hardware,
    };
    let mut best: Option<(Candidate, Choice)> = None;
    for log_n in 10..=16 {
        // Twice the ring may pay for itself by longer digits, but four times can't.
        if best
            .as_ref()
            .is_some_and(|(candidate, _)| log_n > candidate.log_n + 1)
        {
            break;
        }
        for word in WORDS {
            let finalists = chooser
                .search
                .shortest(log_n, word)
                .map(|chain| chooser.finalists(chain));
            best = best
                .into_iter()
                .chain(finalists.into_iter().flatten())
                .min_by_key(|(_, choice)| choice.cycles);
        }
    }
    let choice = match best {
        Some((candidate, choice)) => chooser.widen(candidate, choice),
        None => chooser.bootstrapping().ok_or_else(|| chooser.refusal())?,
    };
    let params = Params::parse(&Source::new("chosen", &choice.text))?;
    Ok(Choice {
        program: build(&params)?,
        ..choice
    })
}

struct Chooser<'a> {
    search: Search<'a>,
    hardware: &'a [Hardware],
}

impl Chooser<'_> {
    fn finalists(&mut self, chain: Candidate) -> Vec<(Candidate, Choice)> {
        let limbs = chain.primes + 1;
        let mut counts: Vec<usize> = (1..=limbs).map(|length| limbs.div_ceil(length)).collect();
        counts.dedup();
        let ranked = counts.into_iter().filter_map(|digits| {
            let candidate = Candidate { digits, ..chain };
            let params = candidate.secure_params()?;
            Some((self.fastest(&params)?.0, candidate, params))
        });
        let mut ranked: Vec<_> = ranked.collect();
        ranked.sort_by_key(|&(cycles, ..)| cycles);
        let timed = ranked.into_iter().filter_map(|(_, candidate, params)| {
            Some((candidate, self.time(&params, candidate.text())?))
        });
        timed.take(FINALISTS).collect()
    }

    /// Larger primes cost no cycles, so the modulus that security leaves over goes to precision.
    fn widen(&mut self, candidate: Candidate, choice: Choice) -> Choice {
        let most = candidate.word.most;
        let wider = (1..=most - candidate.prime_bits)
            .rev()
            .map(|more| Candidate {
                prime_bits: candidate.prime_bits + more,
                first_bits: most.min(candidate.first_bits + more * candidate.primes_in_scale),
                ..candidate
            });
        let wider = wider.filter(|wider| wider.p_bits().len() == candidate.p_bits().len());
        let mut timed = wider.filter_map(|wider| self.time(&wider.secure_params()?, wider.text()));
        timed
            .next()
            .filter(|wider| wider.cycles <= choice.cycles)
            .unwrap_or(choice)
    }

    fn bootstrapping(&mut self) -> Option<Choice> {
        let objection = self.search.objection.take();
        let presets = Params::presets().filter_map(|name| Params::load(name).ok());
        let presets =
            presets.filter(|params| params.bootstrap().is_some() && !params.is_insecure());
        let timed = presets.filter_map(|params| {
            self.time(&params, Params::preset_text(params.name())?.to_owned())
        });
        let best = timed.min_by_key(|choice| choice.cycles);
        self.search.objection = self.search.objection.take().or(objection);
        best
    }

    /// The hardware on which the model finds products cheapest, over the levels, and that figure.
    fn fastest(&self, params: &Params) -> Option<(u64, &Hardware)> {
        let cycles = |hardware| {
            let (model, top) = (Model::new(hardware, params).ok()?, params.top_level().0);
            let at = |level| {
                let estimates = [Method::Hks, Method::Klss]
                    .map(|method| model.estimate(Benchmark::Mult, method, Level(level)));
                estimates
                    .into_iter()
                    .flatten()
                    .map(|estimate| estimate.cycles)
                    .min()
            };
            Some((
                [top, top * 2 / 3, top / 3]
                    .map(at)
                    .into_iter()
                    .sum::<Option<u64>>()?,
                hardware,
            ))
        };
        self.hardware
            .iter()
            .filter_map(cycles)
            .min_by_key(|&(cycles, _)| cycles)
    }

    /// None unless the program has all that it needs under these parameters, and fits in HBM.
    fn time(&mut self, params: &Params, text: String) -> Option<Choice> {
        let hardware = self.fastest(params)?.1.clone();
        let program = self.search.accept(params)?;
        let executable = program.compile(&hardware, Strategy::Adaptive);
        let report = executable.and_then(|executable| {
            cost(&executable).map_err(|error| Diagnostic::new(error.to_string()))
        });
        let cycles = report
            .map_err(|objection| self.search.objection = Some(objection))
            .ok()?
            .cycles;
        Some(Choice {
            text,
            program,
            hardware,
            cycles,
        })
    }

    fn refusal(&mut self) -> Diagnostic {
        let bits = self.search.bits;
        match (self.search.best_bits.take(), self.search.objection.take()) {
            (Some((best, weakest)), _) if best < bits => {
                let (kept, fewer) = match best >= 0.0 {
                    true => (format!("{best:.1}"), "ask for fewer, "),
                    false => ("none".to_owned(), ""),
                };
                let cause = weakest.map(|operation| format!("; {operation} loses the most")).unwrap_or_default();
                Diagnostic::new(format!("no secure set that was tried keeps {bits} bits: the best keeps {kept}{cause}"))
                    .help(format!("{fewer}narrow the ranges, or give the approximated functions a higher `degree=`"))
            }
            (_, Some(objection)) if objection.help_text().is_some_and(|help| help.contains("`keyloom params --for PROGRAM`")) => {
                objection.help("no secure set has more: make the program shallower or its vectors shorter, or narrow its ranges")
            }
            (_, Some(objection)) => objection,
            (_, None) => Diagnostic::new("this hardware takes no secure set that the program fits on"),
        }
    }
}

/// The ring is chosen as small as it can be, and only the lengths say how small that is.
pub fn unknown_length(program: &Program) -> Option<Diagnostic> {
    let is_vector = |name: &str| !program.tensor_inputs().contains_key(name);
    let (name, _) = names::inputs(program)
        .into_iter()
        .find(|(name, declared)| declared.length.is_none() && is_vector(name))?;
    let slots = program.params().slots();
    let warning = Diagnostic::new(format!(
        "`{name}` has no declared length, and this set holds {slots} values"
    ));
    Some(warning.help("if there may be more, declare how many, as in `input x length 5000`"))
}
