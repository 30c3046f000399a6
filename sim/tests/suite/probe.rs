//! The generated shell around a core that only copies rows and shows its arguments.

use keyloom_generator::{Design, Hardware};
use keyloom_sim::kernel::Kernel;
use keyloom_sim::verilator::{Build, PowerUp};
use keyloom_sim::{Conditions, RtlDevice};

const SHELL: [&str; 7] = [
    "keyloom_copy.sv",
    "keyloom_checking.sv",
    "keyloom_handshake_checks.sv",
    "keyloom_reg_pkg.sv",
    "keyloom_control.sv",
    "keyloom_shell.sv",
    "keyloom_top.v",
];

pub fn hardware() -> Hardware {
    Hardware::load("small").unwrap()
}

pub fn sources() -> Vec<(String, String)> {
    let mut sources = Design::generate(&hardware()).sources().to_vec();
    sources.retain(|(name, _)| SHELL.contains(&name.as_str()));
    sources.push((
        "keyloom_core.sv".into(),
        include_str!("probe_core.sv").into(),
    ));
    sources
}

pub fn kernel(seed: u64) -> Kernel {
    let library = Build::new(Design::TOP, &sources()).compile().unwrap();
    let power_up = PowerUp::Random(seed);
    Kernel::new(&hardware(), library.instantiate(power_up), power_up).unwrap()
}

pub fn device(seed: u64) -> RtlDevice {
    RtlDevice::from_sources(&hardware(), &sources(), PowerUp::Random(seed), None).unwrap()
}

/// The default conditions, with a change.
pub fn conditions_with(change: impl FnOnce(&mut Conditions)) -> Conditions {
    let mut conditions = Conditions::default();
    change(&mut conditions);
    conditions
}
