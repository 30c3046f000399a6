//! What the library that a parameter set comes from expects of a program.
//!
//! The bits of a single step follow `keyloom_ckks::Rules`. These are the rules above that level.

use keyloom_ckks::Params;

/// Which scales a library can go on computing with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scales {
    /// Any scale will do.
    Free,
    /// Only the scale of the inputs will do.
    OfInputs,
    /// The parameters prescribe a scale for each level, and the library's operations align their operands.
    Prescribed,
}

/// How a user gets parameters with more of something, as the help of a message.
#[derive(Debug)]
pub(crate) struct Remedies {
    pub levels: &'static str,
    pub slots: &'static str,
    pub room: &'static str,
    pub scale: &'static str,
    pub bootstrap: &'static str,
}

#[derive(Debug)]
pub(crate) struct Library {
    pub scales: Scales,
    /// Whether copies of a short vector follow its values, where other libraries put zeros.
    pub repeats_vectors: bool,
    pub remedies: Remedies,
}

const OWN: Library = Library {
    scales: Scales::Free,
    repeats_vectors: false,
    remedies: Remedies {
        levels: "`keyloom params --for PROGRAM` finds parameters with enough levels",
        slots: "`keyloom params --for PROGRAM` finds parameters with enough slots, up to 32768",
        room: "`keyloom params --for PROGRAM` finds parameters with room for it",
        scale: "ask `keyloom params --for PROGRAM --bits B` for a larger scale",
        bootstrap: "use the preset `boot`, or add a [bootstrap] table like its own",
    },
};

const SEAL: Library = Library {
    remedies: Remedies {
        bootstrap: "SEAL's keys can't bootstrap: use a longer chain of primes, or encrypt under the preset `boot` with Keyloom's own keys",
        ..OWN.remedies
    },
    ..OWN
};

const TENSEAL: Library = Library {
    scales: Scales::OfInputs,
    repeats_vectors: true,
    ..SEAL
};

const OPENFHE: Library = Library {
    scales: Scales::Prescribed,
    repeats_vectors: false,
    remedies: Remedies {
        levels: "make OpenFHE's context again, with a larger SetMultiplicativeDepth",
        slots: "make OpenFHE's context again, with a larger SetBatchSize",
        room: "make OpenFHE's context again, with a larger SetMultiplicativeDepth",
        scale: "make OpenFHE's context again, with a larger SetScalingModSize",
        bootstrap: "Keyloom can't bootstrap under OpenFHE's keys: call EvalBootstrap in OpenFHE between two runs, or make the context again with a larger SetMultiplicativeDepth",
    },
};

impl Library {
    pub fn of(params: &Params) -> &'static Self {
        match params.conventions() {
            _ if params.scaling().is_some() => &OPENFHE,
            _ if params.is_for_vectors() => &TENSEAL,
            keyloom_ckks::Conventions::Seal => &SEAL,
            _ => &OWN,
        }
    }
}
