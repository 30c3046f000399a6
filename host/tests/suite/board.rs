//! `--on board`, against a double of XRT that drives the RTL, and against Debian's XRT with no card.

use std::path::Path;
use std::process::Command;
use std::time::Duration;
use std::{env, fs};

use keyloom::{BoardDevice, Device, DeviceError};
use keyloom_generator::Hardware;
use keyloom_machine::isa::{Control, Instruction, Load, Operation, Store};
use keyloom_machine::registers::{MethodTable, Status};
use serde_json::Value;

use crate::card::{Double, Driver, Linked, compile_library};
use crate::command::{json, keyloom};
use crate::tools::{install, succeed};

fn small() -> Hardware {
    Hardware::load("small").unwrap()
}

fn bench(operation: &str, xclbin: &Path) -> Command {
    let mut command = keyloom("bench --params toy --seed 1 --on board --hw");
    command
        .args(["small", "--xclbin"])
        .arg(xclbin)
        .args(operation.split(' '));
    command
}

/// The status and the message of a command that failed.
fn failure((status, printed): (i32, Value)) -> (i32, String) {
    (
        status,
        printed["error"]["message"].as_str().unwrap().to_owned(),
    )
}

fn count(driver: &Driver, function: &str) -> usize {
    driver
        .calls
        .iter()
        .filter(|call| call.name == function)
        .count()
}

#[test]
fn the_board_path_computes_a_checked_multiplication() {
    let mut double = Double::new(Driver::new(&small()));
    for method in ["hks", "klss"] {
        let operation = format!("mult --method {method}");
        let (status, on_board) = double.serve(&mut bench(&operation, &double.xclbin()), json);
        assert_eq!(
            (status, &on_board["bit_exact"], &on_board["method"]),
            (0, &true.into(), &method.into())
        );
        let (_, on_rtl) = json(
            keyloom("bench --params toy --seed 1 --on rtl --hw small").args(operation.split(' ')),
        );
        for field in ["output_sha256", "cycles"] {
            assert_eq!(on_board[field], on_rtl[field]);
        }
        for time in ["kernel_seconds", "transfer_seconds"] {
            assert!(on_board[time].as_f64() > Some(0.0), "{on_board}");
        }
        assert_eq!(double.driver.open_handles(), 0);
    }
}

#[test]
fn without_hw_the_kernel_decides() {
    let mut double = Double::new(Driver::new(&small()));
    let work = tempfile::tempdir().unwrap();
    fs::create_dir_all(work.path().join("build/small")).unwrap();
    fs::copy(
        double.xclbin(),
        work.path().join("build/small/keyloom.xclbin"),
    )
    .unwrap();
    let [mut named, mut built] = [(); 2].map(|()| keyloom("bench add --params toy --on board"));
    named.arg("--xclbin").arg(double.xclbin());
    built.current_dir(&work);
    for mut command in [named, built] {
        let (status, printed) = double.serve(&mut command, json);
        assert_eq!((status, &printed["hardware"]), (0, &"small".into()));
        assert_eq!(double.driver.open_handles(), 0);
    }
}

#[test]
fn whichever_call_fails_the_user_gets_a_sentence_and_nothing_stays_open() {
    let mut double = Double::new(Driver::new(&small()));
    for (function, cause) in [
        ("xrtDeviceOpen", "no card with index 0"),
        ("xrtDeviceLoadXclbin", "load the xclbin"),
        ("xrtDeviceGetXclbinUUID", "identify"),
        ("xrtPLKernelOpenExclusive", "another process"),
        ("xrtKernelReadRegister", "registers"),
        ("xrtKernelArgGroupId", "memory of argument 0"),
        ("xrtBOAlloc", "allocate"),
        ("xrtBOWrite", "fill a buffer"),
        ("xrtBOSync", "copy to the card"),
        ("xrtBORead", "read a buffer"),
        ("xrtRunOpen", "prepare a run"),
        ("xrtRunSetArg", "set argument 0"),
        ("xrtRunStart", "start the kernel"),
        ("xrtRunWaitFor", "aborted"),
    ] {
        double.driver.failing = Some(function);
        let (status, message) = failure(double.serve(&mut bench("add", &double.xclbin()), json));
        assert!(
            status == 1 && message.contains(cause) && !message.contains('\n'),
            "{function}: {message}"
        );
        // A run that may still be going keeps its buffers.
        assert_eq!(
            double.driver.open_handles() > 0,
            function == "xrtRunWaitFor",
            "{function}"
        );
    }
}

#[test]
fn any_card_is_the_first_free_one() {
    let mut double = Double::new(Driver::new(&small()));
    double.driver.busy_cards = 2;
    let mut on = |card: &str| {
        let mut command = bench(&format!("add --card {card}"), &double.xclbin());
        double.serve(&mut command, json)
    };
    assert!(failure(on("1")).1.contains("another process"));
    assert_eq!(on("any").1["bit_exact"], true);

    double.driver.failing = Some("xrtPLKernelOpenExclusive");
    let mut command = bench("add --card any", &double.xclbin());
    let (_, message) = failure(double.serve(&mut command, json));
    assert!(message.contains("no card is free"), "{message}");
    assert_eq!(double.driver.open_handles(), 0);
}

#[test]
fn a_run_that_never_ends_is_given_up() {
    let mut double = Double::new(Driver::new(&small()));
    double.driver.frozen = true;
    let (status, message) =
        failure(double.serve(&mut bench("add --timeout 0.01", &double.xclbin()), json));
    assert!(
        status == 1 && message.contains("time-out of 10ms"),
        "{message}"
    );
}

#[test]
fn a_kernel_of_other_hardware_is_refused_before_any_transfer() {
    let mut double = Double::new(Driver::new(&small()));
    let mut command = keyloom("bench add --params toy --on board --hw u280 --xclbin");
    let (status, message) = failure(double.serve(command.arg(double.xclbin()), json));
    assert!(status == 2 && message.contains("identity"), "{message}");
    assert_eq!(count(&double.driver, "xrtBOAlloc"), 0);
}

/// XRT is chosen by the environment, so the device is used in a second process that runs this test.
#[test]
fn rows_and_program_stay_on_the_card_between_runs() {
    if let Some(xclbin) = env::var_os("KEYLOOM_DOUBLE_XCLBIN") {
        return use_one_device_for_several_runs(xclbin.as_ref());
    }
    let mut double = Double::new(Driver::new(&small()));
    let mut command = Command::new(env::current_exe().unwrap());
    command.args([
        "--exact",
        "board::rows_and_program_stay_on_the_card_between_runs",
        "--nocapture",
    ]);
    double.serve(
        command.env("KEYLOOM_DOUBLE_XCLBIN", double.xclbin()),
        succeed,
    );
    assert_eq!(count(&double.driver, "xrtRunStart"), 4);
    let mut calls = double
        .driver
        .calls
        .iter()
        .skip_while(|call| call.name != "xrtRunStart");
    let sent = calls
        .by_ref()
        .filter(|call| call.name == "xrtBOWrite")
        .map(|call| call.numbers[1]);
    assert_eq!(
        sent.collect::<Vec<_>>(),
        [32],
        "after the first run, only the last program is sent"
    );
}

fn use_one_device_for_several_runs(xclbin: &Path) {
    let mut device = BoardDevice::open(&small(), 0, xclbin, Duration::MAX).unwrap();
    // Each run moves the arena's rows up by eight.
    let shift = [
        Operation::Control(Control::SetBuffer {
            index: 0,
            first_row: 0,
            rows: 32,
        }),
        Operation::Control(Control::SetBuffer {
            index: 1,
            first_row: 8,
            rows: 32,
        }),
        Operation::Load(Load {
            log_rows: 5,
            row: 0,
            buffer: 0,
            offset: 0,
            stream: false,
            common: false,
        }),
        Operation::Store(Store {
            log_rows: 5,
            row: 0,
            buffer: 1,
            offset: 0,
        }),
        Operation::Control(Control::Halt {}),
    ];
    let words: Vec<u64> = (0..8 * 16).map(|word| word * 0x1_0000_0003).collect();
    device.allocate(40, shift.len()).unwrap();
    device.write_rows(0, &words).unwrap();
    device.write_rows(40, &[]).unwrap();
    device
        .write_program(
            &shift
                .map(|operation| {
                    Instruction {
                        operation,
                        waits: [0; _],
                    }
                    .encode()
                })
                .concat(),
        )
        .unwrap();
    for run in 1..=3 {
        device.run(MethodTable::HKS, &mut |_| {}).unwrap();
        let mut moved = vec![0; words.len()];
        device.read_rows(8 * run, &mut moved).unwrap();
        assert_eq!(moved, words);
        let too_large = device.allocate(1 << 30, 1).unwrap_err().to_string();
        assert!(too_large.contains("does not fit in HBM"), "{too_large}");
    }
    device.write_program(&[0; 32]).unwrap();
    let fault = DeviceError::Fault {
        status: Status::IllegalInstruction,
        pc: 0,
    };
    assert_eq!(device.run(MethodTable::HKS, &mut |_| {}), Err(fault));
}

#[test]
fn the_real_xrt_accepts_every_call_in_its_no_op_mode() {
    let folder = tempfile::tempdir().unwrap();
    let (xclbin, real) = (folder.path().join("k.xclbin"), install("xrt").join("lib"));
    let words = [
        "--no-as-needed".into(),
        real.join("libxrt_coreutil.so.2"),
        "-rpath".into(),
        real.clone(),
    ];
    let words = words.each_ref().map(|word| word.as_os_str());
    let ours = compile_library(include_str!("card/registers.c"), folder.path(), &words);
    for name in ["libxrt_noop.so.2", "libxrt_core.so.2"] {
        std::os::unix::fs::symlink(real.join(name), ours.with_file_name(name)).unwrap();
    }
    let mut linked = Linked::of(&small());
    let run = |linked: &Linked| {
        fs::write(&xclbin, linked.xclbin()).unwrap();
        json(
            bench("mult", &xclbin)
                .env("XILINX_XRT", folder.path())
                .env("XCL_EMULATION_MODE", "noop")
                .env("KEYLOOM_NOOP_IDENTITY", small().identity().to_string()),
        )
    };
    // It gets as far as comparing a result that nothing computed.
    let (status, printed) = run(&linked);
    assert_eq!(
        (status, &printed["bit_exact"]),
        (1, &false.into()),
        "{printed}"
    );
    linked.kernel = "another".to_owned();
    assert!(failure(run(&linked)).1.contains("the xclbin lacks it"));
}

/// The refusal of a program that fits on neither card tells how much HBM it was offered.
#[test]
fn a_program_may_fill_the_hbm_of_the_named_board_or_of_the_kernels() {
    let folder = crate::folder::Folder::new();
    let rotations = (1..=200).map(|step| format!("y{step} = rotate x {step}\noutput y{step}\n"));
    folder.write(
        "many",
        "input x\n".to_owned() + &rotations.collect::<String>(),
    );
    let cost = "cost many --hw u280 --params set-2 --method hks";
    folder.assert_refused(cost, &["reaches 8192 MiB"]);
    folder.assert_refused(&format!("{cost} --board u55"), &["u55c"]);

    let mut linked = Linked::of(&small());
    linked.platform = "xilinx_u55c_gen3x16_xdma_3_202210_1";
    folder.write("k.xclbin", linked.xclbin());
    folder.write("hw.toml", "units = 4\nmax_log_n = 16");
    let bench = "bench bootstrap --params boot --method klss --hw hw.toml";
    for (options, reach) in [
        ("", "reaches 2048 MiB"),
        ("--board u55c", "reaches 4096 MiB"),
        ("--on board --xclbin k.xclbin", "reaches 4096 MiB"),
        (
            "--on board --xclbin k.xclbin --board u280",
            "reaches 2048 MiB",
        ),
    ] {
        folder.assert_refused(&format!("{bench} {options}"), &[reach]);
    }
}

#[test]
fn xrt_is_found_in_lib64_too() {
    let mut double = Double::new(Driver::new(&small()));
    let root = double.xclbin().parent().unwrap().to_owned();
    fs::rename(root.join("lib"), root.join("lib64")).unwrap();
    let (status, printed) = double.serve(&mut bench("add", &double.xclbin()), json);
    assert_eq!((status, &printed["bit_exact"]), (0, &true.into()));
}

#[test]
fn a_missing_or_broken_xrt_is_a_sentence_and_not_an_abort() {
    let (real, folder) = (install("xrt"), tempfile::tempdir().unwrap());
    let half = folder.path().join("half");
    fs::create_dir_all(half.join("lib")).unwrap();
    let library = "lib/libxrt_coreutil.so.2";
    std::os::unix::fs::symlink(real.join(library), half.join(library)).unwrap();
    fs::write(half.join("lib/libxrt_core.so.2"), "not a library").unwrap();
    for (root, mode, cause) in [
        (None, None, "XILINX_XRT is not set"),
        (Some(folder.path()), None, "names no working XRT"),
        (Some(&half), None, "names no working XRT"),
        (Some(&half), Some("hw_emu"), "names no working XRT"),
        (Some(&real), Some("sw_emu"), "XCL_EMULATION_MODE"),
        (Some(&real), Some(""), "XCL_EMULATION_MODE"),
        (Some(&real), None, "no card with index 99"),
    ] {
        let mut command = bench("add --card 99", "none.xclbin".as_ref());
        command
            .env_remove("XILINX_XRT")
            .env_remove("XCL_EMULATION_MODE");
        command
            .envs(root.map(|root| ("XILINX_XRT", root)))
            .envs(mode.map(|mode| ("XCL_EMULATION_MODE", mode)));
        let (status, message) = failure(json(&mut command));
        assert!(
            status == 1 && message.contains(cause) && !message.contains('\n'),
            "{message}"
        );
    }
}
