//! OpenFHE's context, which every one of its files has in full.

use std::rc::Rc;

use keyloom_ckks::{Conventions, OpenFheContext, Params, Technique};
use keyloom_input::Diagnostic;

use super::archive::{Archive, NEW, Object, SAME_CLASS, astray, unsupported};
use super::syntax::{Ahead, ITEM};
use crate::reader::corrupt;

/// More than any set that Keyloom takes, so that such a set is refused by name.
pub(super) const MOST_PRIMES: usize = 256;

const HYBRID: u32 = 2;
const SPARSE_SECRETS: [u32; 2] = [2, 3];
const NO_SECURITY_LEVEL: u32 = 6;

/// The schemes whose contexts have the same members, so that a file of keys can be read past them.
const SCHEMES: [Scheme; 3] = [
    Scheme {
        name: "CKKS",
        classes: ["CKKS parameters", "CKKS scheme"],
    },
    Scheme {
        name: "BFV",
        classes: ["BFV parameters", "BFV scheme"],
    },
    Scheme {
        name: "BGV",
        classes: ["BGV parameters", "BGV scheme"],
    },
];

struct Scheme {
    name: &'static str,
    /// Its two classes, each of which has a version of its own.
    classes: [&'static str; 2],
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Prime {
    pub value: u64,
    pub root: u64,
    /// Its number among the file's objects.
    pub id: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Context {
    scheme: &'static str,
    pub n: u32,
    pub q: Rc<[Prime]>,
    scale_bits: u64,
    batch_size: u32,
    secret: u32,
    security: u32,
    switching: u32,
    technique: u32,
    dnum: u32,
    p_bits: u32,
    /// Whether it was made for complex numbers. By default, and before 1.3, it is for real ones.
    is_complex: bool,
    /// The latest release that can have written it.
    pub release: Conventions,
}

impl Context {
    /// Refuses what Keyloom doesn't run, by name.
    pub fn arithmetic(&self) -> Result<OpenFheContext, Diagnostic> {
        let again = |setting: &str| format!("make the context and the keys again with {setting}");
        if self.scheme != "CKKS" {
            return Err(Diagnostic::new(format!(
                "the file is for {}, and Keyloom runs only CKKS",
                self.scheme
            ))
            .help("make the context again from CCParamsCKKSRNS"));
        }
        // BV switches keys with no P. Keyloom can't, but runs the programs that switch none.
        let (dnum, p_bits) = match self.switching {
            HYBRID => (self.dnum as usize, self.p_bits),
            _ => (1, 0),
        };
        let technique = match self.technique {
            0 => Technique::FixedManual,
            1 => Technique::FixedAuto,
            2 => Technique::FlexibleAuto,
            3 => Technique::FlexibleAutoExt,
            other => {
                let is_composite = matches!(other, 4 | 5) && self.release != Conventions::OpenFhe12;
                let what = if is_composite {
                    "composite scaling"
                } else {
                    "no rescaling"
                };
                return Err(Diagnostic::new(format!(
                    "the context has {what}, which Keyloom doesn't run"
                ))
                .help(again(
                    "FIXEDMANUAL, FIXEDAUTO, FLEXIBLEAUTO or FLEXIBLEAUTOEXT",
                )));
            }
        };
        Ok(OpenFheContext {
            n: self.n.into(),
            q: self
                .q
                .iter()
                .map(|prime| (prime.value, prime.root))
                .collect(),
            dnum,
            p_bits,
            technique,
            scale_bits: self.scale_bits.try_into().unwrap_or(u32::MAX),
            slots: if self.batch_size == 0 {
                self.n / 2
            } else {
                self.batch_size
            } as usize,
            is_sparse: SPARSE_SECRETS.contains(&self.secret),
            is_complex: self.is_complex,
            claims_security: self.security != NO_SECURITY_LEVEL,
        })
    }

    /// Refuses a file whose context isn't that of the parameters.
    pub fn check(&self, params: &Params) -> Result<(), Diagnostic> {
        let (own, name) = (self.arithmetic()?, params.name());
        let Some(scaling) = params.scaling() else {
            return Err(Diagnostic::new(format!(
                "the file is OpenFHE's, and was made with other parameters than `{name}`"
            ))
            .help("serialize OpenFHE's CryptoContext, and pass that file as --params"));
        };
        let (top, alpha) = (params.top_level(), own.q.len().div_ceil(own.dnum.max(1)));
        let is_alike = [
            ("ring dimensions", own.n == params.n() as u64),
            ("scaling techniques", own.technique == scaling.technique()),
            ("primes", own.primes() == params.wide_q()),
            (
                "key switching techniques",
                (own.p_bits == 0) == params.wide_p().is_empty(),
            ),
            ("digits", alpha == params.digits(top)[0].len()),
            (
                "scales",
                !scaling.is_fixed() || f64::from(own.scale_bits).exp2() == scaling.unit(top),
            ),
        ];
        match is_alike.iter().find(|(_, is_alike)| !is_alike) {
            None => Ok(()),
            Some((what, _)) => Err(Diagnostic::new(format!(
                "the file was made with other parameters than `{name}`: the {what} differ"
            ))
            .help("pass the CryptoContext that made it")),
        }
    }
}

impl Archive {
    /// A pointer to a context.
    pub fn context(&mut self, name: &str) -> Result<Rc<Context>, Diagnostic> {
        let mut body = |archive: &mut Self| archive.context_members().map(Object::Context);
        match self.shared(name, "context", &mut body)? {
            Object::Context(context) => Ok(context),
            _ => Err(astray()),
        }
    }

    pub fn context_members(&mut self) -> Result<Rc<Context>, Diagnostic> {
        self.enter("cc")?;
        let class = self.class_name()?.ok_or_else(astray)?;
        let is_named =
            |scheme: &&Scheme| class == format!("lbcrypto::CryptoParameters{}RNS", scheme.name);
        let scheme = SCHEMES
            .iter()
            .find(is_named)
            .ok_or_else(|| unsupported(&class))?;
        let parameters = self.wrapper(&mut |archive| {
            archive.class("data", scheme.classes[0], &mut |archive| {
                archive.class("value0", "RNS parameters", &mut |archive| {
                    archive.rns_parameters(scheme.name)
                })
            })
        })?;
        self.leave()?;
        let Object::Context(mut context) = parameters else {
            return Err(astray());
        };
        let mut is_early = false;
        self.named(
            "kt",
            &format!("lbcrypto::Scheme{}RNS", scheme.name),
            &mut |archive| {
                archive.class("data", scheme.classes[1], &mut |archive| {
                    archive.class("value0", "RNS scheme", &mut |archive| {
                        archive.class("value0", "scheme", &mut |archive| {
                            archive.scheme(&mut is_early)
                        })
                    })
                })
            },
        )?;
        if is_early && context.release == Conventions::OpenFhe16 {
            Rc::make_mut(&mut context).release = Conventions::OpenFhe15;
        }
        self.u32("si").map(|_| context)
    }

    fn rns_parameters(&mut self, scheme: &'static str) -> Result<Object, Diagnostic> {
        self.enter("value0")?;
        self.version("RLWE parameters")?;
        let (basis, encoding) = self.class("value0", "parameters", &mut |archive| {
            Ok((archive.basis("elp")?, archive.encoding()?))
        })?;
        let ((n, q), Object::Encoding(scale_bits, batch_size)) = (basis, encoding) else {
            return Err(astray());
        };
        self.float("dp", 4)?;
        self.float("am", 4)?;
        self.unsigned("ns", 8)?;
        self.u32("rw")?;
        // Where release 1.2's parameters have ended and a class is named, later ones have a small field.
        let is_short = match self.has_short_contexts {
            Some(is_short) => is_short,
            None => self.is_next("md", |ahead| ahead.word(88) & NEW != 0)?,
        };
        self.has_short_contexts = Some(is_short);
        if !is_short {
            self.float("nest", 8)?;
            self.skip(&["muld", "addc", "kswc", "phops"])?;
        }
        self.u32("md")?;
        let secret = self.u32("mo")?;
        self.skip(&["pmo", "mmo", "exm", "dnm"])?;
        let security = self.u32("slv")?;
        for name in ["fdp", "ss", "aq"] {
            self.float(name, 8)?;
        }
        self.u32("tp")?;
        self.leave()?;
        let (switching, technique) = (self.u32("ks")?, self.u32("rs")?);
        self.skip(&["encs", "muls"])?;
        let (dnum, p_bits) = (self.u32("dnum")?, self.u32("ab")?);
        self.skip(&["eb", "ccl"])?;
        let is_complex = !is_short && {
            self.skip(&["cd", "rws"])?;
            self.u32("cdt")? != 0
        };
        Ok(Object::Context(Rc::new(Context {
            scheme,
            n,
            q,
            scale_bits,
            batch_size,
            secret,
            security,
            switching,
            technique,
            dnum,
            p_bits,
            is_complex,
            release: if is_short {
                Conventions::OpenFhe12
            } else {
                Conventions::OpenFhe16
            },
        })))
    }

    fn encoding(&mut self) -> Result<Object, Diagnostic> {
        self.shared("enp", "encoding", &mut |archive| {
            let scale_bits = archive.unsigned("m", 8)?;
            for name in ["ru", "bm", "bru"] {
                archive.integer(name)?;
            }
            archive.u32("g")?;
            Ok(Object::Encoding(scale_bits, archive.u32("bs")?))
        })
    }

    /// Nothing in it matters, but that its bootstrapping entries may show a release before 1.5.
    fn scheme(&mut self, is_early: &mut bool) -> Result<Object, Diagnostic> {
        const MOST_ENTRIES: usize = 64;
        self.named("fhe", "lbcrypto::FHECKKSRNS", &mut |archive| {
            archive.object("data", &mut |archive| {
                archive.object("value0", &mut |archive| {
                    archive.object("value0", &mut |_| Ok(()))
                })?;
                archive.items("paramMap", MOST_ENTRIES, &mut |archive| {
                    archive.object(ITEM, &mut |archive| archive.bootstrap_entry(is_early))
                })?;
                archive.u32("corFactor").map(|_| Object::Other)
            })
        })?;
        if let Some(class) = self.object("schswitch", &mut Self::class_name)? {
            return Err(unsupported(&class));
        }
        self.u32("enabled").map(|_| Object::Other)
    }

    fn bootstrap_entry(&mut self, is_early: &mut bool) -> Result<(), Diagnostic> {
        self.u32("key")?;
        self.enter_pointer("value")?;
        self.wrapper(&mut |archive| {
            archive.object("data", &mut |archive| {
                archive.skip(&["dim1_Enc", "dim1_Dec", "slots", "lEnc", "lDec"])?;
                // With no flag, the next entry's pointer or the context's last field lies on a word.
                let has_flag = |ahead: &Ahead| {
                    let (pointer, last) = (ahead.word(4), ahead.word(12));
                    pointer != SAME_CLASS && pointer & NEW == 0 && last != 1
                };
                match archive.is_next("BTSlotsEncoding", has_flag)? {
                    true => archive.flag("BTSlotsEncoding")?,
                    false => *is_early = true,
                }
                Ok(Object::Other)
            })
        })?;
        self.leave()
    }

    /// The ring degree and the primes of a polynomial.
    pub fn basis(&mut self, name: &str) -> Result<(u32, Rc<[Prime]>), Diagnostic> {
        let basis = self.shared(name, "basis", &mut |archive| {
            let n = archive.class("value0", "ring of a basis", &mut |archive| {
                archive.u32("co")?;
                let n = archive.u32("rd")?;
                for name in ["cm", "ru", "bm", "br"] {
                    archive.class(name, "big integer", &mut |archive| {
                        archive
                            .words("v", MOST_PRIMES)
                            .and_then(|_| archive.u32("m"))
                    })?;
                }
                Ok(n)
            })?;
            let primes = archive.items("p", MOST_PRIMES, &mut |archive| archive.prime(ITEM))?;
            Ok(Object::Basis(n, primes.into()))
        })?;
        match basis {
            Object::Basis(_, primes) if primes.is_empty() => Err(corrupt("a ring has no primes")),
            Object::Basis(n, primes) => Ok((n, primes)),
            _ => Err(astray()),
        }
    }

    pub fn prime(&mut self, name: &str) -> Result<Prime, Diagnostic> {
        let prime = self.shared(name, "prime", &mut |archive| {
            let id = archive.object_count();
            archive.class("value0", "ring of a prime", &mut |archive| {
                archive.skip(&["co", "rd"])?;
                let (value, root) = (archive.integer("cm")?, archive.integer("ru")?);
                archive.integer("bm")?;
                archive.integer("br")?;
                Ok(Object::Prime(Prime { value, root, id }))
            })
        })?;
        match prime {
            Object::Prime(prime) => Ok(prime),
            _ => Err(astray()),
        }
    }
}
