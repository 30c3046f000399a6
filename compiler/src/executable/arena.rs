//! The rows that the host puts in HBM for a program, and those that it reads back.

use std::collections::BTreeMap;

use keyloom_ckks::{Ciphertext, Context, HybridKey, KlssKey, Method, Poly, modular};
use keyloom_input::Diagnostic;
use keyloom_machine::lane::Width;

use super::Executable;
use crate::geometry::Form;
use crate::integers::product;
use crate::link::{Region, StoredKey};
use crate::steps::{Encoding, Id, Keys};
use crate::target::{KeyLayout, Modulus, Target};

/// Takes whole rows, and the first row of the arena that they belong at.
type Sink<'a, E> = &'a mut dyn FnMut(usize, &[u64]) -> Result<(), E>;

/// Fills whole rows from the arena, from this first row.
type Reader<'a, E> = &'a mut dyn FnMut(usize, &mut [u64]) -> Result<(), E>;

#[doc(hidden)]
impl Executable {
    /// Hands over the twiddle factors, the plaintexts and the keys, which no run changes.
    pub fn write_constants<E: From<Diagnostic>>(
        &self,
        keys: &dyn Keys,
        sink: Sink<E>,
    ) -> Result<(), E> {
        let (target, geometry) = (&self.target, &self.target.geometry);
        let (region, tables) = &self.linked.twiddles;
        for &table in tables {
            let roots =
                modular::root_powers(table.modulus.value, target.params.log_n(), table.inverse);
            let radix = target.radix(table.modulus);
            let roots: Vec<u64> = roots
                .iter()
                .map(|&root| table.modulus.mul(root, radix))
                .collect();
            for phase in 0..geometry.phases.len() {
                let mut words = geometry.twiddles(phase, table.modulus.width, &roots);
                if target.has_common_twiddles(phase) {
                    words = geometry.pack_common(&words);
                }
                sink(row(*region, target.twiddle_row(table, phase)), &words)?;
            }
        }
        for (&index, &region) in &self.linked.plaintexts {
            self.write_plaintexts(&self.program.steps.plaintexts[index], region, sink)?;
        }
        // The model may have chosen another γ than the program's own context has.
        let context = Context::new(target.params.clone());
        let mut levels = BTreeMap::new();
        for (form, stored) in &self.linked.keys {
            let highest = levels.entry(form.key).or_insert(stored.level);
            *highest = stored.level.max(*highest);
        }
        for (id, level) in levels {
            let whole = self.program.steps.fetch_key(keys, id, level)?;
            let forms = self.linked.keys.iter().filter(|(form, _)| form.key == id);
            for (form, &stored) in forms {
                let (key, special) = (
                    form.derive(&context, &whole, stored.level),
                    form.special_primes,
                );
                let layout = form.layout(target, stored.level);
                let target = target.with_last_of_p(special);
                match form.method {
                    Method::Hks => self.write_hybrid_key(&target, &key, (stored, layout), sink)?,
                    Method::Klss => {
                        let context = context.with_last_of_p(special);
                        let t: Vec<u64> = target.t().iter().map(|prime| prime.value).collect();
                        let key = match target.auxiliary_width() {
                            Width::Narrow => KlssKey::derive_narrow(&t, &context, &key),
                            Width::Wide => KlssKey::derive(&context, &key),
                        };
                        self.write_klss_key(&target, &key, (stored, layout), sink)?
                    }
                }
            }
        }
        Ok(())
    }

    /// Hands over the inputs of one run.
    pub fn write_inputs<E: From<Diagnostic>>(
        &self,
        inputs: &BTreeMap<String, Ciphertext>,
        sink: Sink<E>,
    ) -> Result<(), E> {
        self.program.steps.check_inputs(inputs)?;
        for (name, id) in &self.program.steps.inputs {
            let region = self.linked.ciphertexts[id];
            let transformed = self.program.steps.coefficient_inputs.contains(id);
            for (half, poly) in inputs[name].polys().iter().enumerate() {
                let coefficients =
                    transformed.then(|| self.program.steps.context.coefficients(poly));
                for index in 0..poly.limb_count() {
                    let words = match &coefficients {
                        Some(limbs) => self.pack(Form::Coefficients, &limbs[index]),
                        None => self.pack(Form::Ntt, &poly.wide_limb(index)),
                    };
                    sink(self.limb_row(region, half, index), &words)?;
                }
            }
        }
        Ok(())
    }

    /// Gathers the outputs, through a function that reads whole rows of the arena.
    pub fn read_outputs<E>(&self, read: Reader<E>) -> Result<BTreeMap<String, Ciphertext>, E> {
        let (target, width) = (&self.target, self.target.width());
        let mut words = vec![0; target.params.n() / width.per_word() as usize];
        let mut poly = |id: Id, half| {
            let limbs = (0..self.program.steps.level(id).limbs()).map(|index| {
                read(
                    self.limb_row(self.linked.ciphertexts[&id], half, index),
                    &mut words,
                )?;
                Ok(target.geometry.unpack(width, &words))
            });
            let limbs = limbs.collect::<Result<_, E>>()?;
            Ok(Poly::from_wide_limbs(&target.params, limbs))
        };
        let output = |(name, &id): (&String, &Id)| {
            let scale = self.program.steps.nodes[id.0].shape.scale;
            Ok((
                name.clone(),
                Ciphertext::new([poly(id, 0)?, poly(id, 1)?], scale),
            ))
        };
        self.program.steps.outputs.iter().map(output).collect()
    }

    /// Of each run of equal rows, only the first is stored.
    fn write_plaintexts<E: From<Diagnostic>>(
        &self,
        encoding: &Encoding,
        region: Region,
        sink: Sink<E>,
    ) -> Result<(), E> {
        let diagonals = encoding.diagonals.as_ref();
        let special = diagonals.map_or(0, |diagonals| diagonals.special_primes);
        let (target, context) = (
            self.target.with_last_of_p(special),
            self.program.steps.context.with_last_of_p(special),
        );
        let (lanes, log_repeat) = (target.hardware.units(), encoding.log_repeat(&target));
        for (number, poly) in encoding.polys(&context).enumerate() {
            let (poly, mut words) = (poly?, Vec::new());
            for (index, &prime) in target.pq(encoding.level).iter().enumerate() {
                let limb = self.pack_factor(prime, &poly.wide_limb(index), 1);
                words.extend(
                    limb.chunks(lanes << log_repeat)
                        .flat_map(|run| &run[..lanes]),
                );
            }
            sink(row(region, (number * words.len() / lanes) as u32), &words)?;
        }
        Ok(())
    }

    fn write_hybrid_key<E>(
        &self,
        target: &Target,
        key: &HybridKey,
        (stored, layout): (StoredKey, KeyLayout),
        sink: Sink<E>,
    ) -> Result<(), E> {
        let p = target.p();
        for (index, &prime) in target.pq(stored.level).iter().enumerate() {
            let factor = if index < p.len() {
                1
            } else {
                prime.inverse(&product(p))
            };
            let limbs = (0..2 * layout.digits).flat_map(|part| {
                self.pack_factor(
                    prime,
                    &key.digits()[part / 2][part % 2].wide_limb(index),
                    factor,
                )
            });
            sink(
                row(stored.region, layout.row(index, 0, 0)),
                &limbs.collect::<Vec<_>>(),
            )?;
        }
        Ok(())
    }

    fn write_klss_key<E>(
        &self,
        target: &Target,
        key: &KlssKey,
        (stored, layout): (StoredKey, KeyLayout),
        sink: Sink<E>,
    ) -> Result<(), E> {
        let t = target.t();
        for group in 0..layout.groups {
            let (chunk, index) = (group / t.len(), group % t.len());
            let factor = t[index].inverse(&(product(t) / t[index].value * target.params.n()));
            let limbs = (0..2 * layout.digits).flat_map(|part| {
                self.pack_factor(
                    t[index],
                    &key.limb(chunk, part / 2, part % 2, index),
                    factor,
                )
            });
            sink(
                row(stored.region, layout.row(group, 0, 0)),
                &limbs.collect::<Vec<_>>(),
            )?;
        }
        Ok(())
    }

    /// A limb times `scale`, as the cores take their factors.
    fn pack_factor(&self, prime: Modulus, limb: &[u64], scale: u64) -> Vec<u64> {
        let scale = prime.multiplier(prime.mul(scale, self.target.radix(prime)));
        let geometry = &self.target.geometry;
        geometry.pack(Form::Ntt, prime.width, |position| scale(limb[position]))
    }

    fn pack(&self, form: Form, limb: &[u64]) -> Vec<u64> {
        let (geometry, width) = (&self.target.geometry, self.target.width());
        geometry.pack(form, width, |position| limb[position])
    }

    fn limb_row(&self, region: Region, half: usize, index: usize) -> usize {
        row(
            region,
            Target::ciphertext_limb(half, index) as u32 * self.target.limb_rows(),
        )
    }
}

fn row(region: Region, offset: u32) -> usize {
    region.first_row as usize + offset as usize
}
