//! Several runs in one session, with transfers beside the kernel.

use std::collections::BTreeMap;
use std::env;
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use keyloom::ckks::{Ciphertext, Params};
use keyloom::{
    BoardDevice, Client, Device, DeviceError, Emulator, Executable, Hardware, Program, RtlDevice,
    Session, Slots, Strategy,
};

use crate::card::{Double, Driver};
use crate::tools::succeed;

const RUNS: usize = 4;

type Ciphertexts = BTreeMap<String, Ciphertext>;

struct Batch {
    executable: Executable,
    client: Client,
    inputs: Vec<Ciphertexts>,
}

fn small() -> Hardware {
    Hardware::load("small").unwrap()
}

impl Batch {
    /// Inputs are read and outputs are written at both ends of a run, and one input is an output.
    fn new(hardware: &Hardware, rotations: usize) -> Self {
        let mut program = Program::new(&Params::load("toy").unwrap());
        let [x, y] = ["x", "y"].map(|name| program.input(name).unwrap());
        let early = program.add(x, y).unwrap();
        let turned = (0..rotations).fold(early, |value, _| program.rotate(value, 1).unwrap());
        let late = program.mul(turned, x).unwrap();
        for (name, value) in [("early", early), ("late", late), ("same", y)] {
            program.output(name, value).unwrap();
        }
        let mut client = Client::new(&program, Some(1)).unwrap();
        let slots = |run: usize| -> Slots {
            let values = |first| vec![first, run as f64 / 8.0];
            [("x".into(), values(0.5)), ("y".into(), values(-0.25))].into()
        };
        let inputs = (0..RUNS).map(|run| client.encrypt(&slots(run)).unwrap());
        Self {
            inputs: inputs.collect(),
            executable: program.compile(hardware, Strategy::Adaptive).unwrap(),
            client,
        }
    }

    fn load<'a>(&'a self, device: &'a mut dyn Device) -> Session<'a> {
        Session::load_for_batches(device, &self.executable, &self.client).unwrap()
    }

    fn golden(&self, run: usize) -> Ciphertexts {
        let program = self.executable.program();
        program.evaluate(&self.client, &self.inputs[run]).unwrap()
    }

    /// Runs it all, with a refused input after each good one. Gives how many outcomes came last.
    fn check(&self, session: &mut Session) -> usize {
        let mut outcomes = Vec::new();
        for inputs in &self.inputs {
            outcomes.extend(session.submit(inputs, &mut |_| {}).unwrap());
            let refused = session.submit(&Ciphertexts::new(), &mut |_| {});
            assert!(matches!(refused, Err(DeviceError::Refused(_))));
        }
        let early = outcomes.len();
        outcomes.extend(session.collect(&mut |_| {}).unwrap());
        assert_eq!(outcomes.len(), RUNS);
        for (run, outcome) in outcomes.iter().enumerate() {
            assert!(outcome.outputs == self.golden(run), "run {run}");
        }
        RUNS - early
    }
}

#[test]
fn a_batch_gives_the_golden_bits_and_a_single_run_may_cut_it_short() {
    let batch = Batch::new(&small(), 1);
    let mut device = Emulator::new(&small());
    let mut session = batch.load(&mut device);
    assert_eq!(batch.check(&mut session), 1);
    for run in 1..=2 {
        session.submit(&batch.inputs[0], &mut |_| {}).unwrap();
        let outcome = session.run(&batch.inputs[run], &mut |_| {}).unwrap();
        assert!(outcome.outputs == batch.golden(run));
        assert!(session.collect(&mut |_| {}).unwrap().is_none());
    }
}

#[test]
fn a_batch_still_runs_where_hbm_has_no_room_to_spare() {
    let program = Batch::new(&small(), 1).executable.program().clone();
    let fits = |bytes: &u64| {
        let hardware = small().with_channel_bytes(*bytes);
        keyloom::compile_to_fit(&program, &hardware, Strategy::Adaptive).is_ok()
    };
    let least = (1..).map(|pages| pages * 4096).find(fits).unwrap();
    let hardware = small().with_channel_bytes(least);
    let batch = Batch::new(&hardware, 1);
    assert_eq!(
        batch.check(&mut batch.load(&mut Emulator::new(&hardware))),
        0
    );
}

/// XRT is chosen by the environment, so the device is used in a second process that runs this test.
#[test]
fn on_a_card_all_but_the_first_input_and_the_last_result_move_during_runs() {
    let batch = Batch::new(&small(), 1);
    if let Some(xclbin) = env::var_os("KEYLOOM_DOUBLE_XCLBIN") {
        let mut device = BoardDevice::open(&small(), 0, xclbin.as_ref(), Duration::MAX).unwrap();
        let mut session = batch.load(&mut device);
        assert_eq!(batch.check(&mut session), 1);
        // The double fails the test if the device closes during this run.
        session.submit(&batch.inputs[0], &mut |_| {}).unwrap();
        return;
    }
    let mut double = Double::new(Driver::new(&small()));
    let mut command = Command::new(env::current_exe().unwrap());
    command.env("KEYLOOM_DOUBLE_XCLBIN", double.xclbin()).args([
        "--exact",
        "batches::on_a_card_all_but_the_first_input_and_the_last_result_move_during_runs",
    ]);
    double.serve(&mut command, succeed);
    let each_run = batch.executable.transfer_bytes();
    assert_eq!(
        double.driver.overlapped_bytes,
        each_run.map(|bytes| (RUNS - 1) * bytes as usize)
    );
    assert_eq!(double.driver.open_handles(), 0);
}

#[test]
fn a_run_stops_when_it_is_asked_to_and_the_next_is_right() {
    let rtl: Box<dyn Device> = Box::new(RtlDevice::new(&small()).unwrap());
    // The emulator reports less often, and so needs a longer program.
    for (mut device, rotations) in [(rtl, 1), (Box::new(Emulator::new(&small())), 60)] {
        let (batch, stop) = (
            Batch::new(&small(), rotations),
            Arc::new(AtomicBool::new(false)),
        );
        device.stop_on(stop.clone());
        let mut session = batch.load(&mut *device);
        let stopped = session.run(&batch.inputs[0], &mut |_| {
            stop.store(true, Ordering::Relaxed)
        });
        assert_eq!(stopped.err(), Some(DeviceError::Stopped));
        stop.store(false, Ordering::Relaxed);
        let outcome = session.run(&batch.inputs[1], &mut |_| {}).unwrap();
        assert!(outcome.outputs == batch.golden(1));
    }
}
