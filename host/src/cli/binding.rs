//! The values of `--input` and `--output`.

use std::collections::BTreeMap;
use std::path::PathBuf;

use keyloom::Diagnostic;

/// `NAME=FILE`.
#[derive(Clone, Debug)]
pub struct Binding {
    pub name: String,
    pub path: PathBuf,
}

pub fn binding(text: &str) -> Result<Binding, &'static str> {
    let parts = text
        .split_once('=')
        .filter(|(name, path)| !name.is_empty() && !path.is_empty());
    let (name, path) = parts.ok_or("expected NAME=FILE, such as x=x.ct")?;
    Ok(Binding {
        name: name.to_owned(),
        path: path.into(),
    })
}

/// Refuses a binding that is given twice, or whose name is not one of the program's.
pub fn check_bindings<'a>(
    kind: &str,
    bindings: &[Binding],
    names: impl Iterator<Item = &'a str>,
) -> Result<(), Diagnostic> {
    let mut bound: BTreeMap<&str, bool> = names.map(|name| (name, false)).collect();
    for Binding { name, .. } in bindings {
        let Some(is_bound) = bound.get_mut(name.as_str()) else {
            let names: Vec<&str> = bound.into_keys().collect();
            return Err(keyloom::unknown_name(kind, name, &names));
        };
        if std::mem::replace(is_bound, true) {
            return Err(Diagnostic::new(format!("--{kind} {name} is given twice")));
        }
    }
    Ok(())
}
