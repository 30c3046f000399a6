//! The harness as a device, around the probe core.

use keyloom_generator::{Board, Hardware};
use keyloom_machine::registers::{INSTRUCTION_BYTES, MethodTable, Status};
use keyloom_sim::Conditions;
use keyloom_sim::PowerUp;
use keyloom_sim::{Allocation, Device, DeviceError, RtlDevice, RunReport};

use crate::probe::{self, conditions_with};

const ROWS: usize = 300;

/// Runs a copy of fresh random rows, and checks it if the run succeeds.
fn copy(
    device: &mut RtlDevice,
    seed: u64,
    conditions: Conditions,
) -> Result<RunReport, DeviceError> {
    let mut random = fastrand::Rng::with_seed(seed);
    let words: Vec<_> = (0..ROWS * 16).map(|_| random.u64(..)).collect();
    device.allocate(2 * ROWS, 0)?;
    device.write_rows(0, &words)?;
    device.set_conditions(conditions);
    let report = device.run(MethodTable::HKS, &mut |_| {})?;
    let mut copied = vec![0; words.len()];
    device.read_rows(ROWS, &mut copied)?;
    assert_eq!(copied, words, "seed {seed}");
    Ok(report)
}

#[test]
fn cycles_and_bytes_are_counted_at_the_pins() {
    let report = copy(&mut probe::device(1), 1, Conditions::default()).unwrap();
    let bytes = Some(ROWS as u64 * 16 * 8);
    assert_eq!(
        (report.hbm_read_bytes, report.hbm_write_bytes),
        (bytes, bytes)
    );
    assert_eq!(
        report.cycles,
        RunReport::from_counters(report.counters).cycles
    );
    // Each port serves two short bursts a row, at the price of 512 bytes each.
    let least = 2 * ROWS as u64 * 512 * 3 / 131;
    assert!(
        (least..least + 200).contains(&report.cycles),
        "{}",
        report.cycles
    );
}

#[test]
fn stalls_cost_cycles_change_no_data_and_repeat_with_their_seed() {
    let mut device = probe::device(2);
    let mut cycles = |stalls| {
        copy(&mut device, 2, conditions_with(|c| c.stalls = stalls))
            .unwrap()
            .cycles
    };
    let (smooth, first, second) = (cycles(None), cycles(Some(1)), cycles(Some(2)));
    assert!(smooth < first && smooth < second && first != second);
    assert_eq!(cycles(Some(1)), first);
}

#[test]
fn a_fault_or_a_reset_in_mid_run_is_followed_by_a_correct_run() {
    let fault = DeviceError::Fault {
        status: Status::AxiError,
        pc: 7,
    };
    let cut_short = DeviceError::Stuck("it reached the limit of 500 cycles".into());
    let mut device = probe::device(3);
    for (conditions, error) in [
        (conditions_with(|c| c.failing_read = Some(9)), &fault),
        (conditions_with(|c| c.failing_write = Some(599)), &fault),
        (conditions_with(|c| c.cycle_limit = Some(500)), &cut_short),
    ] {
        assert_eq!(copy(&mut device, 3, conditions).as_ref(), Err(error));
        copy(&mut device, 4, Conditions::default()).unwrap();
    }
}

#[test]
fn the_watchdog_says_where_a_run_is_stuck() {
    let mut device = probe::device(4);
    device.allocate(2, 0).unwrap();
    let mut reports = 0;
    let stuck = device
        .run(MethodTable::KLSS, &mut |_| reports += 1)
        .unwrap_err()
        .to_string();
    assert!(stuck.contains("load: waiting for HBM"), "{stuck}");
    assert!(stuck.contains("m_axi_hbm00 has 1 open reads"), "{stuck}");
    assert!(reports > 10);
}

#[test]
fn a_failed_assertion_ends_the_run_and_names_its_line() {
    let mut sources = probe::sources();
    let mut files = sources.iter_mut();
    let (_, control) = files.find(|file| file.0 == "keyloom_control.sv").unwrap();
    *control = control.replace("start_q && !running_q;", "start_q;");
    let mut lines = control.lines();
    let line = 1 + lines.position(|l| l.contains("starts_once")).unwrap();
    let mut device =
        RtlDevice::from_sources(&probe::hardware(), &sources, PowerUp::Random(1), None).unwrap();
    let failure = copy(&mut device, 1, Conditions::default())
        .unwrap_err()
        .to_string();
    let expected = format!("an assertion in the RTL failed: keyloom_control.sv:{line} in cycle");
    assert!(failure.starts_with(&expected), "{failure}");
}

#[test]
fn a_design_of_another_configuration_is_refused() {
    let other = keyloom_input::Source::new("other.toml", "units = 16\nmax_log_n = 12");
    let other = Hardware::parse(&other).unwrap();
    let opened = RtlDevice::from_sources(&other, &probe::sources(), PowerUp::Zero, None);
    assert!(matches!(opened, Err(DeviceError::Refused(why)) if why.message().contains("identity")));
}

#[test]
fn requests_beyond_the_buffers_are_refused_and_lose_nothing() {
    let mut device = probe::device(5);
    device.allocate(2, 1).unwrap();
    device.write_rows(1, &[9; 16]).unwrap();
    for refused in [
        device.allocate(usize::MAX, usize::MAX),
        device.write_rows(1, &[0; 32]),
        device.write_rows(usize::MAX, &[0; 16]),
        device.write_rows(1, &[0; 15]),
        device.read_rows(2, &mut [0; 16]),
        device.write_program(&[0; 2 * INSTRUCTION_BYTES]),
        device.write_program(&[0; 1]),
    ] {
        assert!(
            matches!(refused, Err(DeviceError::Refused(_))),
            "{refused:?}"
        );
    }
    let mut row = [0; 16];
    device.read_rows(1, &mut row).unwrap();
    assert_eq!(row, [9; 16]);
}

#[test]
fn the_program_shares_port_zeros_channel_with_its_stripe() {
    let u280 = Hardware::load("u280").unwrap();
    let rows = ((256 << 20) - 4096) / 64;
    assert!(Allocation::new(&u280, rows, 128).is_ok());
    assert!(Allocation::new(&u280, rows, 129).is_err());
    let refusal = Allocation::new(&u280, 5 << 20, 1).unwrap_err().to_string();
    assert!(
        refusal.contains("10240.0 MiB") && refusal.contains("8192 MiB"),
        "{refusal}"
    );
}

#[test]
fn a_u55c_holds_twice_the_rows_and_the_kernel_reaches_the_last_of_them() {
    let board = Board::load("u55c").unwrap();
    let u280 = board.place(&Hardware::load("u280").unwrap()).unwrap();
    let rows = ((512 << 20) - 4096) / 64;
    assert!(Allocation::new(&u280, rows, 128).is_ok());
    assert!(Allocation::new(&u280, rows + 1, 128).is_err());

    // The buffers lie at the top of each port's channels, where a U280 has no memory for that port.
    let hardware = board.place(&probe::hardware()).unwrap();
    let device = RtlDevice::from_sources(&hardware, &probe::sources(), PowerUp::Zero, None);
    copy(&mut device.unwrap(), 6, Conditions::default()).unwrap();
}

#[test]
fn a_stripe_has_the_low_halves_of_its_lanes_and_then_the_high_ones() {
    let row: Vec<_> = (0..16).map(|lane| (100 + lane) << 32 | lane).collect();
    let expected: Vec<_> = (8..16).chain(108..116).flat_map(u32::to_le_bytes).collect();
    assert_eq!(
        Allocation::empty(&probe::hardware()).stripe(1, &row),
        expected
    );
}
