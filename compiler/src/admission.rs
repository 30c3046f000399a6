//! Which parameter sets a hardware configuration can run, and what to use instead.

use keyloom_ckks::Params;
use keyloom_input::Diagnostic;
use keyloom_machine::Hardware;

/// Refuses a set that the hardware can't run, and names the presets that can.
pub(crate) fn check(hardware: &Hardware, params: &Params) -> Result<(), Diagnostic> {
    let Some(objection) = objection(hardware, params) else {
        return Ok(());
    };
    let mut presets: Vec<Hardware> = Hardware::presets()
        .filter_map(|name| Hardware::load(name).ok())
        .filter(|preset| self::objection(preset, params).is_none())
        .collect();
    presets.sort_by_key(|preset| preset.units().abs_diff(hardware.units()));
    let names: Vec<_> = presets
        .iter()
        .map(|preset| format!("`--hw {}`", preset.name()))
        .collect();
    Err(Diagnostic::new(objection).help(format!("use {}", names.join(" or "))))
}

fn objection(hardware: &Hardware, params: &Params) -> Option<String> {
    let (set, name) = (params.name(), hardware.name());
    let (log_n, most) = (params.log_n(), hardware.max_log_n());
    if log_n > most {
        return Some(format!(
            "`{set}` has N = 2^{log_n}, and `{name}` runs up to N = 2^{most} (its max_log_n)"
        ));
    }
    let arithmetic = hardware.lane().primes;
    let mut primes = params.wide_q().iter().chain(params.wide_p());
    let prime = primes.find(|&&prime| !arithmetic.takes(prime))?;
    let (bits, sizes) = (prime.ilog2() + 1, arithmetic.sizes());
    Some(match sizes.contains(&bits) {
        true => format!(
            "the Montgomery cores of `{name}` need primes that are 1 mod 2^{}, and {prime} in `{set}` is not",
            arithmetic.digit_bits()
        ),
        false => format!(
            "`{set}` has a prime of {bits} bits, and the lanes of `{name}` take {} to {}",
            sizes.start(),
            sizes.end()
        ),
    })
}
