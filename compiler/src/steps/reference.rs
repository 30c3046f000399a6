//! What a program means: its outputs by the golden model, to check a device's against.

use std::collections::{BTreeMap, HashMap};

use keyloom_ckks::{Ciphertext, Diagonal, KeyId, Level, Plaintext};
use keyloom_input::Diagnostic;

use super::{Id, Keys, Step, Steps, Weight};

impl Steps {
    /// Computes the outputs in software. Every device gives the same bits.
    pub fn evaluate(
        &self,
        keys: &dyn Keys,
        inputs: &BTreeMap<String, Ciphertext>,
    ) -> Result<BTreeMap<String, Ciphertext>, Diagnostic> {
        self.check_inputs(inputs)?;
        let given = self
            .inputs
            .iter()
            .map(|(name, &id)| (id, inputs[name].clone()));
        let mut values: HashMap<Id, Ciphertext> = given.collect();
        let steps = self.needed_steps();
        let mut last_uses = HashMap::new();
        for &id in &steps {
            last_uses.extend(
                self.nodes[id.0]
                    .step
                    .operands()
                    .into_iter()
                    .map(|operand| (operand, id)),
            );
        }
        self.outputs
            .values()
            .for_each(|id| _ = last_uses.remove(id));
        for id in steps {
            let node = &self.nodes[id.0];
            let result = self.evaluate_step(id, &values, keys)?;
            values.insert(
                id,
                Ciphertext::new(result.polys().clone(), node.shape.scale),
            );
            for operand in node.step.operands() {
                if last_uses.get(&operand) == Some(&id) {
                    values.remove(&operand);
                }
            }
        }
        let outputs = self.outputs.iter();
        Ok(outputs
            .map(|(name, id)| (name.clone(), values[id].clone()))
            .collect())
    }

    fn evaluate_step(
        &self,
        id: Id,
        values: &HashMap<Id, Ciphertext>,
        keys: &dyn Keys,
    ) -> Result<Ciphertext, Diagnostic> {
        let special = self.special_primes(id);
        let context = &self.context.with_last_of_p(special);
        let (step, level, key_level) = (&self.nodes[id.0].step, self.level(id), self.key_level(id));
        let key = |id| {
            let key = self.fetch_key(keys, id, key_level)?;
            Ok::<_, Diagnostic>(self.context.trim_key(key, key_level, special))
        };
        Ok(match *step {
            Step::Input | Step::Ntt(_) => values[&step.operands()[0]].clone(),
            Step::Combine { ref terms, offset } => {
                let mut sum: Option<Ciphertext> = None;
                for (id, weight) in terms {
                    let term = context.mul_plain(&values[id], &self.plaintext(*weight, level)?);
                    sum = Some(sum.map_or(term.clone(), |sum| context.add(&sum, &term)));
                }
                let sum = sum.expect("every sum has a term");
                match offset {
                    Some(offset) => context.add_plain(&sum, &self.plaintext(offset, level)?),
                    None => sum,
                }
            }
            Step::Mul(a, b) => context.mul(&values[&a], &values[&b], &*key(KeyId::Relinearise)?),
            Step::Rescale(a) => context.rescale_by(&values[&a], self.level(a).0 - level.0)?,
            Step::Galois(a, element) => {
                context.apply_galois(&values[&a], element, &*key(KeyId::Galois(element))?)
            }
            Step::Products { ref pairs, addend } => {
                let pairs: Vec<_> = pairs
                    .iter()
                    .map(|[a, b]| (&values[a], &values[b]))
                    .collect();
                let addend = addend.map(|addend| &values[&addend]);
                context.sum_of_products(&pairs, addend, &*key(KeyId::Relinearise)?, level)
            }
            Step::Matrix {
                operand,
                plaintexts,
                ref elements,
            } => {
                let encoding = &self.plaintexts[plaintexts];
                let diagonals =
                    encoding
                        .polys(context)
                        .zip(elements)
                        .map(|(plaintext, &[baby, giant])| {
                            plaintext.map(|plaintext| Diagonal {
                                baby,
                                giant,
                                plaintext,
                            })
                        });
                let diagonals = diagonals.collect::<Result<Vec<_>, _>>()?;
                let key = |element| key(KeyId::Galois(element));
                context.matrix_product(
                    &values[&operand],
                    (&diagonals, encoding.scale),
                    key,
                    level,
                )?
            }
            Step::RaiseAndSwitch(a, boost) => {
                let key = context.merge_digits(&*key(KeyId::FromSparse)?);
                context.raise_and_switch(&values[&a], boost, &key)
            }
            Step::Raise(a) => context.raise(&values[&a]),
            Step::KeySwitch(a, id) => context.key_switch(&values[&a], &*key(id)?),
        })
    }

    fn plaintext(&self, weight: Weight, level: Level) -> Result<Plaintext, Diagnostic> {
        match weight {
            Weight::Integer(integer) => Ok(self.context.encode_integer(&integer.into(), level)),
            Weight::Plain(index) => self.plaintexts[index].encode(&self.context),
        }
    }
}
