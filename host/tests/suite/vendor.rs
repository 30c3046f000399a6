//! The Vivado and Vitis scripts, run under tclsh against stand-ins that record the vendor's commands.

use std::collections::{BTreeMap, BTreeSet};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use keyloom_generator::Hardware;

use crate::card::Linked;
use crate::command::{json, keyloom};
use crate::tools::{in_repository, install, succeed};

const KERNEL: &str = "level0_i/ulp/keyloom/inst/";

/// A folder with a generated design, its scripts, and the stand-ins.
struct Desk {
    folder: tempfile::TempDir,
    linked: Linked,
    hierarchy: String,
}

impl Desk {
    fn new(hardware: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        fs::write(path("hw.toml"), hardware).unwrap();
        succeed(keyloom("generate --hw hw.toml --out rtl").current_dir(&folder));
        succeed(keyloom("constraints --hw hw.toml --out scripts").current_dir(&folder));

        let stand_ins = in_repository("host/tests/suite/stand_ins");
        let mut slang = Command::new("python3");
        slang.arg(stand_ins.join("hierarchy.py")).arg(path("rtl"));
        let hierarchy = succeed(slang.env("PYTHONPATH", install("slang")));
        fs::write(path("hierarchy"), &hierarchy).unwrap();
        fs::copy(stand_ins.join("vendor.tcl"), path("vendor.tcl")).unwrap();
        fs::create_dir(path("bin")).unwrap();
        for program in ["vivado", "v++", "emconfigutil"] {
            let launcher = path("bin").join(program);
            let text = format!("#!/bin/sh\nexec tclsh \"$DESK/vendor.tcl\" {program} \"$@\"\n");
            fs::write(&launcher, text).unwrap();
            fs::set_permissions(launcher, fs::Permissions::from_mode(0o755)).unwrap();
        }
        let linked = Linked::of(&Hardware::load(path("hw.toml").to_str().unwrap()).unwrap());
        fs::write(path("linked.xclbin"), linked.xclbin()).unwrap();
        Self {
            folder,
            linked,
            hierarchy,
        }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().canonicalize().unwrap().join(name)
    }

    fn build(&self, step: &str) -> Command {
        fs::write(self.path("calls"), "").unwrap();
        let ours = [self.path("bin"), install("tclsh").with_file_name("bin")];
        let system = env::var_os("PATH").unwrap();
        let mut command = Command::new("bash");
        command
            .args(["scripts/build.sh", step, "rtl", "out"])
            .current_dir(&self.folder)
            .env(
                "PATH",
                env::join_paths(ours.into_iter().chain(env::split_paths(&system))).unwrap(),
            )
            .env("KEYLOOM", env!("CARGO_BIN_EXE_keyloom"))
            .env("DESK", self.path(""))
            .env("SLACK", "0.4")
            .env("PRIMITIVES", "")
            .env_remove("MARGIN_NS")
            .env_remove("PLATFORM");
        command
    }

    /// The arguments of each recorded call of a command.
    fn calls(&self, command: &str) -> Vec<Vec<String>> {
        let calls = fs::read_to_string(self.path("calls")).unwrap();
        let calls = calls
            .lines()
            .map(|line| line.split('\t').map(str::to_owned));
        calls
            .filter_map(|mut words| (words.next()? == command).then(|| words.collect()))
            .collect()
    }

    fn option(&self, command: &str, name: &str) -> String {
        let words = self.calls(command).remove(0);
        words[words.iter().position(|word| word == name).unwrap() + 1].clone()
    }

    /// The value that each object was given for a property.
    fn property(&self, name: &str) -> BTreeMap<String, String> {
        let calls = self.calls("set_property").into_iter();
        calls
            .filter(|words| words[0] == name)
            .map(|words| (words[2].clone(), words[1].clone()))
            .collect()
    }

    /// The elaborated design's things of one kind, and their values.
    fn design(&self, kind: &str) -> BTreeMap<&str, &str> {
        let lines = self
            .hierarchy
            .lines()
            .filter_map(|line| line.strip_prefix(kind));
        lines
            .filter_map(|line| line.trim().split_once(' '))
            .collect()
    }

    fn assert_read_every_source(&self, command: &str) {
        let list = fs::read_to_string(self.path("rtl/files.f")).unwrap();
        let expected: Vec<_> = list
            .lines()
            .map(|name| self.path("rtl").join(name))
            .collect();
        let read: Vec<_> = self.calls(command)[0][1..]
            .iter()
            .map(PathBuf::from)
            .collect();
        assert_eq!(read, expected);
        assert!(read.iter().all(|path| path.is_file()));
    }
}

/// The complaint of a command that must fail.
fn complaint(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn synthesis_reads_the_design_clocks_its_pin_and_fails_on_too_little_slack() {
    let desk = Desk::new("units = 16");
    let netlist = "DSP48E2 DSP_ALU DSP48E2 LUT6 RAMB36E2 RAMB18E2 RAMB18E2 RAMB18E2 RAM64M URAM288";
    succeed(desk.build("synth").env("PRIMITIVES", netlist));
    assert_eq!(
        fs::read_to_string(desk.path("out/synth/blocks.json")).unwrap(),
        "{\"dsp\": 2, \"bram36\": 3, \"uram\": 1}\n"
    );
    desk.assert_read_every_source("read_verilog");
    assert!(
        desk.design("top")
            .contains_key(&*desk.option("synth_design", "-top"))
    );
    assert_eq!(desk.option("synth_design", "-part"), "xcu280-fsvh2892-2L-e");
    assert_eq!(
        desk.calls("create_clock")[0][2..],
        ["-period", "3.333", "ap_clk"]
    );
    assert!(desk.path("out/synth/utilization.rpt").is_file());
    assert!(desk.path("out/synth/failfast.rpt").is_file());
    assert!(succeed(desk.build("synth").env("NO_TCL_STORE", "1")).contains("tclapp::install"));

    let tight = complaint(desk.build("synth").env("SLACK", "0.25"));
    assert!(
        tight.contains("only 0.25 ns is left") && tight.contains("asks for 0.333"),
        "{tight}"
    );
    succeed(
        desk.build("synth")
            .envs([("SLACK", "0.25"), ("MARGIN_NS", "0.2")]),
    );
    assert!(complaint(desk.build("synth").env("MARGIN_NS", "x")).contains("must be a number"));

    assert!(
        complaint(desk.build("synth").env("SLACK", "-0.004"))
            .contains("misses 300 MHz by 0.004 ns")
    );
    assert!(complaint(desk.build("synth").env("SLACK", "")).contains("no path was timed"));
    succeed(keyloom("generate --hw u280 --out").arg(desk.path("rtl")));
    assert!(complaint(&mut desk.build("synth")).contains("of other hardware"));
}

#[test]
fn every_name_in_a_build_exists_in_the_design() {
    let preset = |name| fs::read_to_string(in_repository("configs/hardware").join(name)).unwrap();
    for hardware in [
        "units = 4",
        "units = 128",
        &preset("u280.toml"),
        &preset("u280-fast.toml"),
    ] {
        let desk = Desk::new(hardware);
        succeed(&mut desk.build("xclbin"));
        desk.assert_read_every_source("add_files");
        assert_eq!(
            desk.option("package_xo", "-kernel_name"),
            desk.linked.kernel
        );
        assert!(desk.design("top").contains_key(&*desk.linked.kernel));
        assert!(Path::new(&desk.option("package_xo", "-kernel_xml")).is_file());
        assert!(
            desk.path("out")
                .join(desk.calls("v++")[0].last().unwrap())
                .is_file()
        );
        assert!(desk.path("out/keyloom.xclbin").is_file());
        check_interfaces(&desk);
        check_registers(&desk);
        check_floorplan(&desk);
        check_copies(&desk);
    }
}

/// Every pin belongs to a clocked interface, and every master has channels of its own.
fn check_interfaces(desk: &Desk) {
    let pins = desk.design("port");
    let loose = ["ap_clk", "ap_rst_n", "interrupt"];
    let interfaces: BTreeSet<_> = pins
        .keys()
        .filter(|pin| !loose.contains(pin))
        .map(|pin| pin.rsplit_once('_').unwrap().0)
        .collect();
    let clocked = desk.calls("ipx::associate_bus_interfaces");
    assert!(clocked.iter().all(|words| pins.contains_key(&*words[3])));
    assert_eq!(interfaces, clocked.iter().map(|words| &*words[1]).collect());

    let masters = &desk.linked.masters;
    assert_eq!(masters.len() + 1, interfaces.len());
    let declared = desk.property("value");
    for master in masters {
        let parameters = [
            "NUM_READ_OUTSTANDING",
            "NUM_WRITE_OUTSTANDING",
            "MAX_BURST_LENGTH",
            "SUPPORTS_NARROW_BURST",
        ];
        let values = parameters.map(|name| &declared[&format!("{name}@{}", master.name)]);
        assert_eq!(values, ["32", "8", "16", "0"]);
        assert_eq!(
            pins[&*format!("{}_RDATA", master.name)],
            master.bits.to_string()
        );
    }
    let channels: Vec<_> = masters
        .iter()
        .flat_map(|master| master.channels.clone())
        .collect();
    assert!(channels.is_sorted_by(|a, b| a < b) && channels.last() < Some(&32));
}

/// The packaged registers, kernel.xml and the SystemVerilog package agree.
fn check_registers(desk: &Desk) {
    let (in_design, offsets) = (desk.design("offset"), desk.property("address_offset"));
    for (name, offset) in &offsets {
        let array = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let element: u32 = name[array.len()..].parse().unwrap_or(0);
        let first: u32 = in_design[&*array.replace('_', "").to_lowercase()]
            .parse()
            .unwrap();
        assert_eq!(*offset, format!("{:#05x}", first + 8 * element), "{name}");
    }
    let (sizes, mut followers) = (desk.property("size"), desk.property("value"));
    followers.retain(|parameter, _| parameter.starts_with("ASSOCIATED_BUSIF@"));
    assert_eq!(offsets.len(), 4 + desk.linked.arguments.len());
    for argument in &desk.linked.arguments {
        let name = &argument.name;
        assert_eq!(offsets[name], format!("{:#05x}", argument.offset));
        assert_eq!(sizes[name], (8 * argument.bytes).to_string());
        let master = argument
            .master
            .map(|index| &desk.linked.masters[index].name);
        assert_eq!(followers.get(&format!("ASSOCIATED_BUSIF@{name}")), master);
    }
    assert_eq!(
        followers.values().collect::<BTreeSet<_>>().len(),
        desk.linked.masters.len()
    );
}

/// Every register of the core is on exactly one die, and a crossing joins neighbours.
fn check_floorplan(desk: &Desk) {
    let mut dies = BTreeMap::new();
    for words in desk.calls("add_cells_to_pblock") {
        let die: u32 = words[0]
            .strip_prefix("pblock_dynamic_SLR")
            .unwrap()
            .parse()
            .unwrap();
        for cell in &words[1..] {
            assert_eq!(
                dies.insert(cell.strip_prefix(KERNEL).unwrap().to_owned(), die),
                None
            );
        }
    }
    let at_boundary = desk
        .calls("set_property")
        .into_iter()
        .filter(|words| words[0] == "USER_SLL_REG");
    let at_boundary = at_boundary
        .map(|words| words[2].clone())
        .collect::<String>();
    for (cell, kind) in desk.design("cell") {
        if matches!(kind, "register" | "keyloom_slice") && cell.starts_with("u_shell/u_co") {
            let holders = dies
                .keys()
                .filter(|placed| Path::new(cell).starts_with(placed));
            assert_eq!(holders.count(), 1, "{cell}");
        } else if kind == "keyloom_crossing" {
            let ends = ["tx_q", "rx_q"].map(|end| format!("{cell}/{end}_reg[0]"));
            let distance = dies[&ends[0]].abs_diff(dies[&ends[1]]);
            assert!(distance <= 1, "{cell}");
            assert_eq!(
                ends.map(|end| at_boundary.contains(&end)),
                [distance == 1; 2],
                "{cell}"
            );
        }
    }
}

/// Physical optimisation gets every register of `keyloom_copy`, and nothing else is unmarked.
fn check_copies(desk: &Desk) {
    let cells = desk.design("cell").into_iter();
    let copies = cells.filter(|&(_, kind)| kind == "keyloom_copy");
    let copies: BTreeSet<_> = copies
        .map(|(cell, _)| format!("{KERNEL}{cell}/copy_q_reg[0]"))
        .collect();
    let calls = desk.calls("set_property").into_iter();
    let cleared = calls
        .filter(|words| words.starts_with(&["-quiet", "DONT_TOUCH", "FALSE"].map(String::from)));
    let cleared: String = cleared.map(|words| words[3..].join(" ")).collect();
    let cleared = cleared
        .split_whitespace()
        .map(|cell| cell.trim_matches(['{', '}']).to_owned());
    assert!(!copies.is_empty());
    assert_eq!(cleared.collect::<BTreeSet<_>>(), copies);
}

#[test]
fn a_lowered_clock_or_a_lost_instance_fails_the_build() {
    let mut desk = Desk::new("units = 8");
    let settings = fs::read_to_string(desk.path("scripts/link.cfg")).unwrap();
    assert!(settings.contains("\nslr=keyloom:SLR0\n"));
    // A port of 256 bits at 300 MHz draws what a pseudo-channel gives at 330.
    for (mhz, warns) in [(450, false), (425, true), (330, true)] {
        desk.linked.hbm_clock_mhz = mhz;
        fs::write(desk.path("linked.xclbin"), desk.linked.xclbin()).unwrap();
        let output = desk.build("xclbin").output().unwrap();
        let warning = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success() && desk.path("out/keyloom.xclbin").is_file());
        assert_eq!(warning.contains("below 450 MHz"), warns, "{warning}");
    }
    desk.linked.hbm_clock_mhz = 329;
    fs::write(desk.path("linked.xclbin"), desk.linked.xclbin()).unwrap();
    assert!(
        complaint(&mut desk.build("xclbin"))
            .contains("HBM's clock is 329 MHz, and 330 MHz is required")
    );
    (desk.linked.clock_mhz, desk.linked.hbm_clock_mhz) = (287, 450);
    fs::write(desk.path("linked.xclbin"), desk.linked.xclbin()).unwrap();
    assert!(
        complaint(&mut desk.build("xclbin")).contains("clock is 287 MHz, and 300 MHz is required")
    );
    assert!(!desk.path("out/keyloom.xclbin").exists());
    let (status, shown) = json(keyloom("xclbin").arg(desk.path("out/unchecked.xclbin")));
    assert_eq!(
        (status, shown),
        (
            0,
            serde_json::json!({ "platform": "hand_made", "clock_mhz": 287, "hbm_clock_mhz": 450 })
        )
    );

    fs::write(
        desk.path("hierarchy"),
        desk.hierarchy.replace("u_hub", "u_middle"),
    )
    .unwrap();
    for step in ["synth", "xclbin"] {
        assert!(complaint(&mut desk.build(step)).contains("no cell matches"));
    }

    succeed(&mut desk.build("hw-emu"));
    assert_eq!(desk.option("v++", "--target"), "hw_emu");
    assert!(desk.path("out/emconfig.json").is_file());
}

#[test]
fn without_the_vendors_tools_each_step_says_so_in_one_line() {
    for step in ["synth", "xo", "xclbin", "hw-emu"] {
        let mut build = Command::new("/bin/bash");
        build
            .arg(in_repository("constraints/build.sh"))
            .args([step, "rtl", "out"]);
        assert_eq!(
            complaint(build.env("PATH", "/nonexistent")),
            "error: vivado was not found; install Vitis 2023.1 and source its settings64.sh\n"
        );
    }
}

#[test]
fn a_damaged_xclbin_is_refused_wherever_it_ends() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let whole = Linked::of(&Hardware::with_units(4).unwrap()).xclbin();
    let cut = (0..whole.len())
        .step_by(97)
        .map(|length| whole[..length].to_vec());
    // The file's length, the number of sections, and the first one's offset and size.
    let overwritten =
        [304, 448, 480, 488].map(|at| [&whole[..at], &[0xff; 8], &whole[at + 8..]].concat());
    for bytes in cut.chain(overwritten) {
        fs::write(&file, bytes).unwrap();
        assert!(keyloom::Xclbin::read(file.path()).is_err());
    }
}
