//! When each engine did what, in the Chrome trace format that Perfetto opens.

use std::collections::VecDeque;
use std::io::{self, Write};

use keyloom_machine::Hardware;
use keyloom_machine::isa::Executor;

/// More would not open in a viewer.
const MOST_SPANS: usize = 2_000_000;

#[derive(Clone, Debug)]
struct Span {
    name: &'static str,
    start: u64,
    end: u64,
    /// The instructions in it; for a sequence, the level.
    count: u64,
}

/// The spans of one run. Like instructions that follow each other at once share a span.
#[derive(Clone, Debug, Default)]
pub struct Timeline {
    engines: &'static [Executor],
    /// One for each engine, and then the scheduler's.
    tracks: [Vec<Span>; Executor::COUNT + 1],
    unfinished: [VecDeque<(&'static str, u64)>; Executor::COUNT],
    sequence: Option<Span>,
    is_cut_short: bool,
    returns: Vec<u64>,
}

impl Timeline {
    pub(super) fn new(hardware: &Hardware) -> Self {
        Self {
            engines: Executor::of(hardware),
            ..Self::default()
        }
    }

    pub(super) fn start(&mut self, engine: usize, name: &'static str, now: u64) {
        self.unfinished[engine].push_back((name, now));
    }

    pub(super) fn finish(&mut self, engine: usize, now: u64) {
        let Some((name, start)) = self.unfinished[engine].pop_front() else {
            return;
        };
        // An engine is pipelined, so a span yields to the next one.
        let end = self.unfinished[engine]
            .front()
            .map_or(now, |&(_, next)| next);
        match self.tracks[engine].last_mut() {
            Some(last) if last.name == name && last.end == start && !self.is_cut_short => {
                (last.end, last.count) = (end, last.count + 1)
            }
            _ => self.push(
                engine,
                Span {
                    name,
                    start,
                    end,
                    count: 1,
                },
            ),
        }
    }

    pub(super) fn enter(&mut self, name: &'static str, level: u8, now: u64) {
        self.sequence = Some(Span {
            name,
            start: now,
            end: now,
            count: level.into(),
        });
    }

    pub(super) fn leave(&mut self, now: u64) {
        self.returns.push(now);
        if let Some(span) = self.sequence.take() {
            self.push(self.engines.len(), Span { end: now, ..span });
        }
    }

    fn push(&mut self, track: usize, span: Span) {
        self.is_cut_short |= self.tracks.iter().map(Vec::len).sum::<usize>() >= MOST_SPANS;
        if !self.is_cut_short {
            self.tracks[track].push(span);
        }
    }

    /// The cycle in which each sequence had dispatched its last instruction. No run is too long for these.
    #[doc(hidden)]
    pub fn returns(&self) -> &[u64] {
        &self.returns
    }

    /// Whether the run was so long that only its beginning was kept.
    pub fn is_cut_short(&self) -> bool {
        self.is_cut_short
    }

    /// Writes the trace, with times in microseconds at that clock.
    pub fn write_chrome_trace(&self, megahertz: f64, mut out: impl Write) -> io::Result<()> {
        write!(out, r#"{{"displayTimeUnit":"ns","traceEvents":["#)?;
        write!(
            out,
            r#"{{"ph":"M","pid":1,"name":"process_name","args":{{"name":"Keyloom (emulator, assumed {megahertz} MHz)"}}}}"#
        )?;
        let names = self
            .engines
            .iter()
            .map(|engine| engine.name())
            .chain(["scheduler"]);
        for ((track, name), spans) in (1..).zip(names).zip(&self.tracks) {
            let place = format!(r#""pid":1,"tid":{track}"#);
            write!(
                out,
                ",\n{{\"ph\":\"M\",{place},\"name\":\"thread_name\",\"args\":{{\"name\":\"{name}\"}}}}"
            )?;
            for &Span {
                name,
                start,
                end,
                count,
            } in spans
            {
                // Whole nanoseconds, so that rounding can't make neighbours overlap.
                let [from, to] = [start, end].map(|cycle| (cycle as f64 * 1e3 / megahertz).round());
                let detail = match name {
                    "HKS" | "KLSS" => format!(r#","level":{count}"#),
                    "Sequence" => String::new(),
                    _ => format!(r#","instructions":{count}"#),
                };
                write!(
                    out,
                    ",\n{{\"ph\":\"X\",{place},\"name\":\"{name}\",\"ts\":{:.3},\"dur\":{:.3},\"args\":{{\"cycles\":{}{detail}}}}}",
                    from / 1e3,
                    (to - from) / 1e3,
                    end - start
                )?;
            }
        }
        writeln!(out, "]}}")
    }
}
