//! The single operations that `keyloom bench` measures, as programs.

use std::fmt;

use keyloom_ckks::{KeyId, Level, Params, Permutes};
use keyloom_input::Diagnostic;

use crate::program::Program;
use crate::steps::{Shape, Step};

/// One operation on the inputs `x` and, if it takes two, `y`. Its output is `z`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Benchmark {
    /// `x + y`.
    Add,
    /// Both polynomials of `x`, from coefficients to NTT form.
    Ntt,
    /// From the secret of a rotation by 1 back to the usual one.
    KeySwitch,
    /// `x * y`, relinearised and not rescaled.
    Mult,
    /// A rescale of `x`, which has a prime's worth of extra scale.
    Rescale,
    /// A rotation of `x` by 1.
    Rotate,
    /// A bootstrap of every slot of `x`, real and imaginary parts.
    Bootstrap,
}

impl Benchmark {
    /// Every benchmark.
    pub const ALL: [Self; 7] = [
        Self::Add,
        Self::Ntt,
        Self::KeySwitch,
        Self::Mult,
        Self::Rescale,
        Self::Rotate,
        Self::Bootstrap,
    ];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Add => "add",
            Self::Ntt => "ntt",
            Self::KeySwitch => "keyswitch",
            Self::Mult => "mult",
            Self::Rescale => "rescale",
            Self::Rotate => "rotate",
            Self::Bootstrap => "bootstrap",
        }
    }

    /// The level of its inputs unless one is chosen: the top, or the lowest that a bootstrap takes.
    #[doc(hidden)]
    pub fn usual_level(self, params: &Params) -> Level {
        let layout = params.bootstrap().filter(|_| self == Self::Bootstrap);
        layout.map_or(params.top_level(), |layout| layout.input_level())
    }

    /// Its program, on inputs at `level`. Their scale is the parameters' own if the result leaves room.
    pub fn program(self, params: &Params, level: Level) -> Result<Program, Diagnostic> {
        params.check_level(level)?;
        let room = params.modulus_bits(level);
        let fitting = |bits: f64| params.scale_at(level).min(bits.floor().exp2());
        let scale = match self {
            Self::Mult => fitting((room - 1.0) / 2.0),
            Self::Rescale => {
                let last = params.wide_q()[level.0] as f64;
                fitting(room - last.log2() - 1.0) * last
            }
            _ => fitting(room - 1.0),
        };
        let (mut program, shape) = (Program::new(params), Shape { level, scale });
        program.take_operands_as_they_are();
        let x = program.input_of("x", shape)?;
        let z = match self {
            Self::Add | Self::Mult => {
                let y = program.input_of("y", shape)?;
                if self == Self::Add {
                    program.add(x, y)
                } else {
                    program.mul(x, y)
                }
            }
            Self::Ntt => program.transform_input(x),
            Self::KeySwitch if params.rules().permutes != Permutes::First => {
                Err(Diagnostic::new(format!(
                    "{} has no key from a rotated secret, as it switches before it permutes",
                    params.rules().library
                ))
                .help("measure `rotate`"))
            }
            Self::KeySwitch => {
                let key = KeyId::Galois(params.rotation_element(1));
                program.require(key)?;
                program.push(Step::KeySwitch(program.id(x)?, key), shape)
            }
            Self::Rescale => program.rescale(x),
            Self::Rotate => program.rotate(x, 1),
            Self::Bootstrap => program.bootstrap(x, params.slots()),
        }?;
        program.output("z", z)?;
        Ok(program)
    }
}

impl fmt::Display for Benchmark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
