//! Tests of the model against plain big-integer arithmetic, on rings too small to pass the checks.

mod departures;
mod integers;
mod operations;
mod scheme;
mod shapes;

use keyloom_input::Source;

use self::integers::{Integers, lift};
use crate::params::Spec;
use crate::{Ciphertext, Context, Conventions, Level, Params, Randomness, SecretKey};

struct Bench {
    params: Params,
    context: Context,
    secret: SecretKey,
    randomness: Randomness,
}

impl Bench {
    /// The parameters need not be sound.
    fn new(toml: &str, conventions: Conventions) -> Self {
        let spec: Spec = Source::new("test", toml).parse_toml().unwrap();
        let params = Params::unchecked(Spec {
            conventions,
            ..spec
        });
        let (context, randomness) = (Context::new(params.clone()), Randomness::from_seed(7));
        Self {
            secret: context.secret_key(&randomness),
            params,
            context,
            randomness,
        }
    }

    fn q(&self, level: Level) -> &[u64] {
        &self.params.wide_q()[..level.limbs()]
    }

    /// A fresh encryption of zero, whose two halves are as good as uniform.
    fn ciphertext(&mut self, level: Level) -> Ciphertext {
        let public = self.context.public_key(&self.secret, &self.randomness);
        let zero = self.context.encode(&[], level, 1.0).unwrap();
        self.context.encrypt(&public, &zero, &mut self.randomness)
    }

    fn lift(&self, ciphertext: &Ciphertext) -> [Integers; 2] {
        ciphertext
            .polys()
            .each_ref()
            .map(|poly| lift(poly, self.q(ciphertext.level())))
    }

    /// The bits of noise in the coefficients of an encryption of zero.
    fn noise_bits(&self, ciphertext: &Ciphertext) -> u64 {
        let [c0, c1] = self.lift(ciphertext);
        let secret = lift(self.secret.poly(), &self.params.wide_key_primes()[..1]);
        let sum = integers::add(&c0, &integers::mul(&c1, &secret));
        integers::bits(&integers::reduce(&sum, self.q(ciphertext.level())))
    }
}
