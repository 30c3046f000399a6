//! The RTL, the emulator and the golden model on random cases. `make sweep` widens the sample with
//! the lists `SWEEP_SIZES`, `SWEEP_LOG_N` and `SWEEP_SEEDS`. A size of `8x2` is 8 units of 2 cores,
//! and `16w` is 16 wide units. A last `c` adds the converter.

mod case;
mod job;
mod trace;
mod widths;

use std::sync::Mutex;
use std::{env, thread};

use keyloom::{
    Conditions, Counters, DeviceError, Emulator, Hardware, PowerUp, RtlDevice, RunReport, Source,
};

use self::job::Job;

/// The RTL's counters. The emulator must predict them all, or with stalls those that are not times.
fn compare([rtl, emulator]: [RunReport; 2], stalled: bool) -> Result<Counters, String> {
    let work = |RunReport {
                    counters,
                    hbm_write_bytes,
                    ..
                }| {
        (
            counters.instructions,
            counters.hks_switches,
            counters.klss_switches,
            hbm_write_bytes,
        )
    };
    if rtl == emulator || stalled && work(rtl) == work(emulator) {
        return Ok(rtl.counters);
    }
    Err(format!(
        "the RTL reports {rtl:?}\nand the emulator {emulator:?}"
    ))
}

fn list<T: std::str::FromStr>(variable: &str, sample: &str) -> Vec<T> {
    let list = env::var(variable).unwrap_or(sample.to_owned());
    list.split_whitespace()
        .map(|word| word.parse().ok().expect(variable))
        .collect()
}

/// The default hardware if it runs that degree. At 2^16, the scratchpad is the smallest allowed.
fn hardware(size: &str, log_n: u32) -> Hardware {
    let (size, converter) = size
        .strip_suffix('c')
        .map_or((size, ""), |size| (size, "converter = true\n"));
    let (units, lane) = match size.strip_suffix('w') {
        Some(units) => (units, "word = 'wide'".to_owned()),
        None => {
            let (units, cores) = size.split_once('x').unwrap_or((size, "1"));
            (units, format!("cores = {cores}"))
        }
    };
    let mut text = format!("units = {units}\n{lane}\n{converter}");
    if log_n == 16 {
        let limb = (1 << 16) / units.parse::<usize>().unwrap();
        text += &format!(
            "max_log_n = 16\ndata_rows = {}\nstream_rows = {}",
            8 * limb,
            4 * limb
        );
    }
    Hardware::parse(&Source::new("sweep", text)).unwrap()
}

/// Resets the kernel while the engines are at work.
fn interrupt(job: &Job, rtl: &mut RtlDevice, seed: u64) -> Result<(), String> {
    let cycles = keyloom::cost(&job.executable).unwrap().cycles.min(20_000);
    let mut conditions = Conditions::default();
    conditions.cycle_limit =
        Some(fastrand::Rng::with_seed(seed ^ cycles).u64(cycles / 4..cycles / 2));
    rtl.set_conditions(conditions);
    match job.run(rtl) {
        Err(DeviceError::Stuck(why)) if why.contains("limit") => Ok(()),
        other => Err(format!("the run was not cut short: {:?}", other.err())),
    }
}

/// Odd seeds stall every channel. One seed in four first has a reset in mid-run, and another first
/// runs a smaller case to its end.
fn check(job: &Job, hardware: &Hardware, seed: u64) -> Result<Counters, String> {
    let mut rtl = RtlDevice::open(hardware, PowerUp::Random(seed), None).unwrap();
    match seed % 4 {
        2 => interrupt(job, &mut rtl, seed)?,
        3 => _ = Job::new(hardware, 10, seed + 4).check(&mut rtl, &mut Emulator::new(hardware))?,
        _ => {}
    }
    let mut conditions = Conditions::default();
    conditions.stalls = (seed % 2 == 1).then_some(seed);
    rtl.set_conditions(conditions);
    let reports = job.check(&mut rtl, &mut Emulator::new(hardware))?;
    compare(reports, conditions.stalls.is_some())
}

/// It runs in a thread with the case's name, so that a panic names the case too.
fn passes(size: &str, log_n: u32, seed: u64) -> bool {
    let name = format!("SWEEP_SIZES={size} SWEEP_LOG_N={log_n} SWEEP_SEEDS={seed}");
    thread::scope(|scope| {
        let named = thread::Builder::new().name(name.clone());
        let case = named.spawn_scoped(scope, || report(&name, size, log_n, seed));
        case.unwrap().join().unwrap_or(false)
    })
}

fn report(name: &str, size: &str, log_n: u32, seed: u64) -> bool {
    let hardware = hardware(size, log_n);
    let job = Job::new(&hardware, log_n, seed);
    let outcome = check(&job, &hardware, seed);
    match &outcome {
        Ok(counters) => println!(
            "{name}: {} cycles, {} HKS and {} KLSS switches",
            counters.cycles, counters.hks_switches, counters.klss_switches
        ),
        Err(why) => println!("{name}: FAILED: {why}\n{}", job.case.description),
    }
    outcome.is_ok()
}

#[test]
fn the_rtl_the_emulator_and_the_golden_model_agree() {
    let mut cases = Vec::new();
    for size in list::<String>("SWEEP_SIZES", "16 4 8x2 16w 16x2c 8wc") {
        for log_n in list("SWEEP_LOG_N", "10 11") {
            let seeds = list("SWEEP_SEEDS", "1 2 3 4").into_iter();
            cases.extend(seeds.map(|seed| (size.clone(), log_n, seed)));
        }
    }
    let (queue, failures) = (Mutex::new(cases.iter()), Mutex::new(Vec::new()));
    let next = || queue.lock().unwrap().next();
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().unwrap().get() {
            scope.spawn(|| {
                for case @ (size, log_n, seed) in std::iter::from_fn(next) {
                    if !passes(size, *log_n, *seed) {
                        failures.lock().unwrap().push(case);
                    }
                }
            });
        }
    });
    let failures = failures.into_inner().unwrap();
    assert!(failures.is_empty(), "{failures:?}");
    println!("All {} cases agree.", cases.len());
}
