//! A program's inputs and outputs as users name them. To a [`Program`], each ciphertext of a tensor is one of its own.

use std::collections::{BTreeMap, HashMap};

use keyloom_compiler::{Declaration, Layout, Program, Tensor};

/// Each input, in the order of [`Program::inputs`]. A tensor has the declaration of its first ciphertext.
pub fn inputs(program: &Program) -> Vec<(&str, Declaration)> {
    fold(program.declared_inputs(), program.tensor_inputs())
}

/// The same in the order in which they were added, which is that of a table's columns.
pub fn inputs_as_declared(program: &Program) -> Vec<(&str, Declaration)> {
    fold(program.inputs_as_declared(), program.tensor_inputs())
}

/// Each output's name.
pub fn outputs(program: &Program) -> Vec<&str> {
    let outputs = fold(program.outputs(), program.tensor_outputs());
    outputs.into_iter().map(|(name, _)| name).collect()
}

/// The program's names for the ciphertexts of an input or an output, which has a layout if it is a tensor.
pub(crate) fn ciphertexts(name: &str, layout: Option<&Layout>) -> Vec<String> {
    match layout {
        Some(layout) => (0..layout.ciphertexts())
            .map(|index| Layout::ciphertext_name(name, index))
            .collect(),
        None => vec![name.to_owned()],
    }
}

/// A shape as NumPy writes it.
pub fn shape(shape: &[usize]) -> String {
    match shape {
        [length] => format!("({length},)"),
        _ => format!("({})", joined(shape, ", ")),
    }
}

/// A tensor's shape, and how many ciphertexts hold it.
pub fn tensor(lengths: &[usize], ciphertexts: usize) -> String {
    let plural = if ciphertexts == 1 { "" } else { "s" };
    format!(
        "shape {} in {ciphertexts} ciphertext{plural}",
        shape(lengths)
    )
}

/// A shape as the text format declares it.
pub(crate) fn shape_clause(shape: &[usize]) -> String {
    format!("shape {}", joined(shape, " ")).trim_end().into()
}

/// The value of the tensor `name` that has this row-major index, as NumPy writes it.
pub(crate) fn element(name: &str, shape: &[usize], mut index: usize) -> String {
    let mut indices = vec![0; shape.len()];
    for (along, length) in indices.iter_mut().zip(shape).rev() {
        (*along, index) = (index % length, index / length);
    }
    match shape {
        [] => name.to_owned(),
        _ => format!("{name}[{}]", joined(&indices, ", ")),
    }
}

fn joined(numbers: &[usize], separator: &str) -> String {
    Vec::from_iter(numbers.iter().map(usize::to_string)).join(separator)
}

/// Keeps only the first ciphertext of each tensor, under the tensor's name.
fn fold<'a, T>(
    all: impl IntoIterator<Item = (&'a str, T)>,
    tensors: &'a BTreeMap<String, Tensor>,
) -> Vec<(&'a str, T)> {
    let mut renamed: HashMap<String, Option<&str>> = HashMap::new();
    for (name, tensor) in tensors {
        let parts = ciphertexts(name, Some(&tensor.layout)).into_iter();
        renamed.extend(
            parts
                .zip(0..)
                .map(|(part, index)| (part, (index == 0).then_some(&**name))),
        );
    }
    let rename = |(name, item)| Some((renamed.get(name).copied().unwrap_or(Some(name))?, item));
    all.into_iter().filter_map(rename).collect()
}
