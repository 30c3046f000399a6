//! The table of docs/bootstrapping.md: `cargo bench -p keyloom --bench bootstrap [-- PARAMS]`.
//!
//! Precision comes from the golden model, whose bits are every device's, and cycles from the emulator.

use std::collections::BTreeMap;

use keyloom::ckks::{Complex64, Params};
use keyloom::{Client, Diagnostic, Hardware, Program, Strategy, Value};

type Circuit<'a> = &'a dyn Fn(&mut Program, Value) -> Result<Value, Diagnostic>;

fn presets(params: &Params) -> &'static [&'static str] {
    match params.is_narrow() {
        true => &["u280", "u280-fast"],
        false => &["u280-wide"],
    }
}

/// Prints a row for a circuit that gives its input back.
fn measure(
    params: &Params,
    title: &str,
    values: &[Complex64],
    circuit: Circuit,
) -> anyhow::Result<()> {
    let mut program = Program::new(params);
    let x = program.input("x")?;
    let y = circuit(&mut program, x)?;
    program.output("y", y)?;

    let mut client = Client::new(&program, Some(1))?;
    let (values, ones) = (
        values.repeat(params.slots() / values.len()),
        vec![Complex64::ONE; params.slots()],
    );
    let inputs = client.encrypt(&BTreeMap::from([
        ("x".into(), values.clone()),
        ("ones".into(), ones),
    ]))?;
    let slots = client.decrypt_complex(&program.evaluate(&client, &inputs)?["y"]);
    let worst = slots
        .iter()
        .zip(values)
        .map(|(slot, value)| (slot - value).norm())
        .fold(0.0, f64::max);

    print!("| {title} | {:.1} |", -worst.log2());
    for name in presets(params) {
        let executable = program.compile(&Hardware::load(name)?, Strategy::Adaptive)?;
        print!(" {:.1}M |", keyloom::cost(&executable)?.cycles as f64 / 1e6);
    }
    println!();
    Ok(())
}

fn main() -> anyhow::Result<()> {
    let name = std::env::args().skip(1).find(|word| !word.starts_with('-'));
    let params = Params::load(name.as_deref().unwrap_or("boot-fast"))?;
    let (slots, mut random) = (params.slots(), fastrand::Rng::with_seed(1));
    let mut part = || 2.0 * random.f64() - 1.0;
    let complex: Vec<Complex64> = (0..slots).map(|_| Complex64::new(part(), part())).collect();
    let real: Vec<Complex64> = complex.iter().map(|value| value.re.into()).collect();
    let whole: Circuit = &|program, x| program.bootstrap(x, slots);
    let again: Circuit = &|program, x| {
        let (mut y, ones) = (program.bootstrap(x, slots)?, program.input("ones")?);
        while params
            .bootstrap()
            .is_some_and(|layout| y.level() > layout.input_level())
        {
            y = program.mul_rescale(y, ones)?;
        }
        program.bootstrap(y, slots)
    };

    let (names, rule) = (
        presets(&params).join("` | `"),
        " --- |".repeat(2 + presets(&params).len()),
    );
    println!("| `{}` | bits | `{names}` |\n|{rule}", params.name());
    measure(&params, "all slots, complex", &complex, whole)?;
    measure(
        &params,
        "all slots, each 1 + i",
        &[Complex64::new(1.0, 1.0)],
        whole,
    )?;
    measure(&params, "all slots, `real`", &real, &|program, x| {
        program.bootstrap_real(x, slots)
    })?;
    measure(
        &params,
        "an eighth of the slots, complex",
        &complex[..slots / 8],
        &|program, x| program.bootstrap(x, slots / 8),
    )?;
    measure(
        &params,
        "a bootstrap, a product at every level, and another",
        &complex,
        again,
    )
}
