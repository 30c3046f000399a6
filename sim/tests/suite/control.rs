//! The control registers against the rules of ap_ctrl_hs.

use keyloom_machine::registers::{self, *};
use keyloom_sim::Registers;
use keyloom_sim::kernel::{Conditions, Kernel};

use crate::probe;

const READY: u32 = 1 << 3;
const AUTO_RESTART: u32 = 1 << 7;

/// A kernel whose runs last that long and move no data.
fn kernel_lasting(cycles: u32) -> Kernel {
    let mut kernel = probe::kernel(cycles.into());
    write(&mut kernel, ARENA_ROWS, 0);
    write(&mut kernel, PROGRAM_LENGTH, cycles);
    kernel
}

fn read(kernel: &mut Kernel, register: Register) -> u32 {
    kernel.read_register(register.offset).unwrap()
}

fn write(kernel: &mut Kernel, register: Register, value: u32) {
    kernel.write_register(register.offset, value).unwrap();
}

#[test]
fn reset_leaves_it_idle_whatever_it_held() {
    for seed in 0..20 {
        let mut kernel = probe::kernel(seed);
        assert_eq!(read(&mut kernel, CONTROL), IDLE, "seed {seed}");
        for register in [GLOBAL_INTERRUPT, INTERRUPT_ENABLE, INTERRUPT_STATUS] {
            assert_eq!(read(&mut kernel, register), 0, "seed {seed}");
        }
        assert!(!kernel.interrupt());
    }
}

#[test]
fn start_stays_set_until_done_and_a_read_clears_done() {
    let mut kernel = kernel_lasting(200);
    write(&mut kernel, CONTROL, DONE | IDLE | READY);
    assert_eq!(
        read(&mut kernel, CONTROL),
        IDLE,
        "only a 1 in bit 0 starts it"
    );
    for _ in 0..2 {
        write(&mut kernel, CONTROL, START);
        assert_eq!(read(&mut kernel, CONTROL), START);
        write(&mut kernel, CONTROL, 0);
        write(&mut kernel, CONTROL, START);
        assert_eq!(read(&mut kernel, CONTROL), START);
        kernel.advance(600).unwrap();
        assert_eq!(
            kernel.read_counters().unwrap().cycles,
            200,
            "one start pulse for one run"
        );
        assert_eq!(read(&mut kernel, CONTROL), DONE | IDLE | READY);
        assert_eq!(read(&mut kernel, CONTROL), IDLE);
    }
}

#[test]
fn polling_sees_done_exactly_once_in_whichever_cycle_it_comes() {
    for cycles in 1..40 {
        let mut kernel = kernel_lasting(cycles);
        write(&mut kernel, CONTROL, START);
        let seen = (0..8).filter(|_| read(&mut kernel, CONTROL) & DONE != 0);
        assert_eq!(seen.count(), 1, "a run of {cycles} cycles");
    }
}

#[test]
fn auto_restart_runs_until_it_is_cleared() {
    let mut kernel = kernel_lasting(50);
    write(&mut kernel, CONTROL, START | AUTO_RESTART);
    for _ in 0..3 {
        kernel.advance(60).unwrap();
        assert_eq!(
            read(&mut kernel, CONTROL),
            START | DONE | READY | AUTO_RESTART
        );
    }
    write(&mut kernel, CONTROL, 0);
    kernel.advance(60).unwrap();
    assert_eq!(read(&mut kernel, CONTROL), DONE | IDLE | READY);
}

#[test]
fn the_interrupt_needs_both_enables_and_its_status_toggles() {
    for (global, enabled) in [(0, 0), (1, 0), (0, 1), (1, 1), (1, 2), (1, 3)] {
        let mut kernel = kernel_lasting(5);
        write(&mut kernel, GLOBAL_INTERRUPT, global);
        write(&mut kernel, INTERRUPT_ENABLE, enabled);
        write(&mut kernel, CONTROL, START);
        kernel.advance(20).unwrap();
        for (toggle, pending) in [(0, enabled), (enabled, 0), (1, 1)] {
            write(&mut kernel, INTERRUPT_STATUS, toggle);
            assert_eq!(read(&mut kernel, INTERRUPT_STATUS), pending);
            assert_eq!(kernel.interrupt(), global == 1 && pending != 0);
        }
    }
}

#[test]
fn the_drivers_sweep_of_every_offset_sets_the_arguments_and_nothing_else() {
    let hardware = probe::hardware();
    let word = |offset: u32| offset.wrapping_mul(0x9e37_79b9) | 1;
    let pair = |offset: u32| u64::from(word(offset + 4)) << 32 | u64::from(word(offset));
    for seed in 0..4 {
        let mut kernel = probe::kernel(seed);
        let mut conditions = Conditions::default();
        conditions.stalls = Some(seed);
        kernel.set_conditions(conditions);
        for offset in (0x10..1 << ADDRESS_BITS).step_by(4) {
            kernel.write_register(offset, word(offset)).unwrap();
        }
        assert_eq!(read(&mut kernel, CONTROL), IDLE);
        assert_eq!(read(&mut kernel, GLOBAL_INTERRUPT), 0);
        assert_eq!(kernel.read_pair(IDENTITY.offset), Ok(hardware.identity()));
        assert_eq!(kernel.read_register(0x1f0), Ok(0), "a gap");
        for argument in registers::arguments(&hardware) {
            assert_eq!(
                kernel.read_register(argument.offset),
                Ok(word(argument.offset))
            );
            let shown_by = match argument.role {
                Role::Methods(level) => 2 + level as usize / 64,
                Role::Program => 4,
                Role::ProgramLength => 5,
                Role::ArenaRows => continue,
                Role::Arena(port) => 48 + port,
            };
            let at_core = kernel.read_pair(counter_offset(shown_by));
            assert_eq!(at_core, Ok(pair(argument.offset)), "{}", argument.name);
        }
    }
}

#[test]
fn a_write_changes_only_the_bytes_that_it_strobes() {
    let mut kernel = kernel_lasting(0x1122_3344);
    kernel
        .write_bytes(PROGRAM_LENGTH.offset, 0xaabb_ccdd, 0b0110)
        .unwrap();
    assert_eq!(read(&mut kernel, PROGRAM_LENGTH), 0x11bb_cc44);
    kernel.write_bytes(CONTROL.offset, START, 0b1110).unwrap();
    assert_eq!(read(&mut kernel, CONTROL), IDLE);
}

#[test]
fn each_counter_is_read_from_its_own_index() {
    let permute = probe::kernel(0).read_counters().unwrap().engines[Engine::Permute as usize];
    assert_eq!((permute.busy, permute.waiting_for), (16, [17, 18, 19, 20]));
    assert_eq!((permute.bank_conflict, permute.memory_wait), (21, 22));
}
