//! Ctrl-C and the other signals that end a command, which must leave no file half written.

use std::{fs, io, thread};

use keyloom_input::Batch;
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

const STACK_BYTES: usize = 128 << 10;

/// From now on, such a signal removes the unfinished files before it ends the process.
pub fn clean_up_on_signals() -> io::Result<()> {
    let ignored = ignored_signals().unwrap_or(0);
    let is_heard = |signal: &i32| ignored >> (signal - 1) & 1 == 0;
    let mut signals = Signals::new([0; 0])?;
    let handle = signals.handle();
    // The thread comes first, since a signal that is caught and never read would end nothing.
    thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(move || {
            for signal in &mut signals {
                Batch::abandon_all(|| emulate_default_handler(signal)).ok();
            }
        })?;
    let mut heard = [SIGINT, SIGTERM, SIGHUP].into_iter().filter(is_heard);
    heard.try_for_each(|signal| handle.add_signal(signal))
}

/// A bit for each signal that `nohup`, or a shell's `&`, has told the process to ignore.
fn ignored_signals() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let mask = status
        .lines()
        .find_map(|line| line.strip_prefix("SigIgn:"))?;
    u64::from_str_radix(mask.trim(), 16).ok()
}
