//! Running out of memory as an error. An allocation that fails would abort the process.

use std::fmt::Display;
use std::io::{self, Read};

use crate::Diagnostic;

/// Asks the system for the `bytes` that `what` is about to take, and hands them back.
pub fn check_memory(what: impl Display, bytes: usize) -> Result<(), Diagnostic> {
    let mut probe = Vec::<u8>::new();
    let granted = probe.try_reserve_exact(bytes);
    // An allocation that nothing reads may be optimised away.
    std::hint::black_box(&probe);
    granted.map_err(|_| out_of_memory(what, bytes))
}

/// The failure of `what` to get these `bytes`. The machine is at fault, so the exit status is 1.
pub fn out_of_memory(what: impl Display, bytes: usize) -> Diagnostic {
    let mebibytes = bytes.div_ceil(1 << 20);
    Diagnostic::new(format!(
        "out of memory: {what} needs {mebibytes} MiB, which the system refuses"
    ))
    .caused_by(&io::ErrorKind::OutOfMemory.into())
}

/// Reads a stream to its end, or gives `None` if it holds more than `limit` bytes.
///
/// `expected` is its size, or 0 if that is unknown. `failure` words the stream's own errors.
pub fn read_at_most(
    stream: impl Read,
    limit: u64,
    expected: u64,
    failure: impl Fn(io::Error) -> Diagnostic,
) -> Result<Option<Vec<u8>>, Diagnostic> {
    if expected > limit {
        return Ok(None);
    }
    let (mut stream, mut bytes) = (stream.take(limit.saturating_add(1)), Vec::new());
    let mut step = (expected as usize).saturating_add(1 << 12);
    loop {
        let wanted = bytes.len().saturating_add(step);
        (bytes.try_reserve_exact(step)).map_err(|_| out_of_memory("reading the file", wanted))?;
        let mut piece = stream.by_ref().take(step as u64);
        if piece.read_to_end(&mut bytes).map_err(&failure)? < step {
            return Ok((bytes.len() as u64 <= limit).then_some(bytes));
        }
        step = bytes.len();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shortage_has_its_size_and_is_no_refusal() {
        let failure = check_memory("this", 1 << 60).unwrap_err();
        assert!(failure.message().contains("needs 1099511627776 MiB") && !failure.is_refusal());
    }

    #[test]
    fn a_stream_is_read_whole_whatever_size_was_expected() {
        let bytes: Vec<u8> = (0..20_000_u32).map(|index| index as u8).collect();
        for expected in [0, 100, 20_000] {
            let read = |limit| read_at_most(&bytes[..], limit, expected, |_| unreachable!());
            assert_eq!(
                (read(20_000), read(19_999)),
                (Ok(Some(bytes.clone())), Ok(None))
            );
        }
    }
}
