//! Parameter sets that come from Microsoft SEAL.

use std::sync::Arc;

use keyloom_input::Diagnostic;

use super::chain::{Chain, GOOD_PRECISION};
use super::fault::Fault;
use super::klss::Klss;
use super::primes::BITS;
use super::spec::{LOG_N, MAX_PRIMES, Spec};
use super::{Checked, Params};
use crate::Conventions;

impl Params {
    /// SEAL's parameters: its ring degree and its `coeff_modulus`, whose last prime is P.
    ///
    /// The set is held to SEAL's own security limits unless `insecure` is set. Noise only draws a
    /// warning, as SEAL has no scale in its parameters; the default here is the size of Q's last prime.
    #[doc(hidden)]
    pub fn from_seal(
        name: &str,
        n: u64,
        primes: &[u64],
        insecure: bool,
    ) -> Result<Self, Diagnostic> {
        check(name, n, primes, insecure)
            .map(|checked| Self(Arc::new(checked)))
            .map_err(|error| error.in_file(name))
    }
}

fn check(name: &str, n: u64, primes: &[u64], insecure: bool) -> Result<Checked, Diagnostic> {
    let Some(log_n) = LOG_N.into_iter().find(|log_n| 1 << log_n == n) else {
        return Err(Diagnostic::new(format!("poly_modulus_degree is {n}"))
            .help("use a power of two from 1024 to 65536"));
    };
    let refuse = |cause: String| Diagnostic::new(cause).help(suggest_chain(log_n, primes.len()));
    if !(2..=MAX_PRIMES).contains(&primes.len()) {
        return Err(refuse(format!(
            "coeff_modulus must have 2 to {MAX_PRIMES} primes, and it has {}",
            primes.len()
        )));
    }
    let (q, p) = primes.split_at(primes.len() - 1);
    let spec = Spec {
        log_n,
        q: Some(q.to_vec()),
        p: Some(p.to_vec()),
        insecure,
        conventions: Conventions::Seal,
        ..Spec::default()
    };
    let explain = |fault| match fault {
        Fault::Prime {
            value, objection, ..
        } => refuse(format!("{value} in coeff_modulus {objection}")),
        other => refuse(other.describe(&spec)),
    };
    let chain = spec.chain().map_err(explain)?;
    let klss = Klss::choose(&chain, spec.klss).map_err(explain)?;

    let mut warnings = Vec::new();
    if chain.is_insecure() {
        if !insecure {
            let help = format!(
                "{}; or pass --insecure (for experiments only)",
                suggest_chain(log_n, primes.len())
            );
            return Err(explain(Fault::Insecure(chain.into())).help(help));
        }
        warnings.push(
            Diagnostic::new(format!(
                "insecure parameters, {}",
                chain.describe_insecurity()
            ))
            .in_file(name),
        );
    }
    if chain.has_small_p() && chain.precision_bits() < GOOD_PRECISION {
        let warning = Diagnostic::new(format!(
            "rotations will be imprecise: {}",
            chain.describe_noise()
        ));
        warnings.push(
            warning
                .in_file(name)
                .help("make the last prime of coeff_modulus the largest"),
        );
    }
    Ok(Checked {
        name: name.to_owned(),
        wide_q: chain.q.iter().copied().map(u64::from).collect(),
        wide_p: chain.p.iter().copied().map(u64::from).collect(),
        spec,
        chain,
        klss,
        warnings,
    })
}

/// A secure chain in SEAL's usual shape that keeps the depth if it can, and then the ring degree.
fn suggest_chain(log_n: u32, count: usize) -> String {
    const SCALE_BITS: u32 = 28;
    let shapes = (2..=count.clamp(2, MAX_PRIMES))
        .rev()
        .flat_map(|count| (log_n..=*LOG_N.end()).map(move |log_n| (count, log_n)));
    let mut chains = shapes.filter_map(|(count, log_n)| {
        let mut sizes = vec![SCALE_BITS; count];
        (sizes[0], sizes[count - 1]) = (*BITS.end(), *BITS.end());
        let (q, p) = sizes.split_at(count - 1);
        let spec = Spec {
            log_n,
            q_bits: Some(q.to_vec()),
            p_bits: Some(p.to_vec()),
            conventions: Conventions::Seal,
            ..Spec::default()
        };
        let secure = |chain: &Chain| sizes.iter().sum::<u32>() <= chain.secure_bits();
        spec.chain()
            .ok()
            .filter(secure)
            .map(|_| (log_n, sizes.clone()))
    });
    let (log_n, sizes) = chains
        .next()
        .expect("two primes are secure at the largest degree");
    format!(
        "make the parameters and keys again with CoeffModulus.Create({}, {sizes:?}) and a scale of 2^{SCALE_BITS}",
        1 << log_n
    )
}
