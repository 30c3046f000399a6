//! When one port accepts and answers. It holds no data, so the emulator counts cycles with it too.

use std::collections::VecDeque;

/// Cycles from an idle port's accepting a read to its offering the first beat.
pub const LATENCY: u64 = 80;
/// Bursts that a port holds in each direction before it stops accepting addresses.
pub const MAX_BURSTS: usize = 32;

// 13.1 GB/s at 300 MHz is 131 bytes in 3 cycles, so time is kept in 131ths of a cycle.
const TICKS_PER_CYCLE: u64 = 131;
const TICKS_PER_BYTE: u64 = 3;
const LEAST_BURST_TICKS: u64 = 512 * TICKS_PER_BYTE;
/// Write beats that a port takes ahead of their address.
const MAX_EARLY_BEATS: u32 = 16;

/// What the port drives in one cycle. None of it depends on what the master drives in that cycle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Offer {
    /// It would accept a read address.
    pub ar_ready: bool,
    /// It has a beat of the oldest read.
    pub r_valid: bool,
    /// That beat ends its burst.
    pub r_last: bool,
    /// It would accept a write address.
    pub aw_ready: bool,
    /// It would accept a write beat.
    pub w_ready: bool,
    /// It has the response to the oldest write.
    pub b_valid: bool,
}

/// The channels on which valid and ready were both high in one cycle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Handshakes {
    /// A read address, for this many beats.
    pub ar: Option<u32>,
    /// A read beat.
    pub r: bool,
    /// A write address, for this many beats.
    pub aw: Option<u32>,
    /// A write beat.
    pub w: bool,
    /// A write response.
    pub b: bool,
}

/// The timing of one AXI port and the pseudo-channels behind it.
///
/// The channel serves one burst at a time, taking reads and writes in turn when both wait.
/// A write waits until all its beats have arrived.
#[derive(Debug)]
pub struct PortTiming {
    beat_ticks: u64,
    /// [`LATENCY`], unless a slower memory is being tried.
    pub latency: u64,
    cycle: u64,
    /// The tick at which the channel ends the burst that it is serving.
    busy_until: u64,
    served_read_last: bool,
    /// The beats of each read that waits for the channel.
    waiting_reads: VecDeque<u32>,
    /// The tick of the next beat of each served read, and its beats left.
    served_reads: VecDeque<(u64, u32)>,
    waiting_writes: VecDeque<u32>,
    /// The sum of `waiting_writes`, and how many write beats have arrived for them or ahead.
    announced_beats: u32,
    arrived_beats: u32,
    /// The tick of the last beat of each served write.
    served_writes: VecDeque<u64>,
}

impl PortTiming {
    /// An idle port of that data width.
    pub fn new(port_bits: usize) -> Self {
        Self {
            beat_ticks: port_bits as u64 / 8 * TICKS_PER_BYTE,
            latency: LATENCY,
            cycle: 0,
            busy_until: 0,
            served_read_last: false,
            waiting_reads: VecDeque::new(),
            served_reads: VecDeque::new(),
            waiting_writes: VecDeque::new(),
            announced_beats: 0,
            arrived_beats: 0,
            served_writes: VecDeque::new(),
        }
    }

    /// What the port drives in the current cycle.
    #[inline]
    pub fn offer(&self) -> Offer {
        let is_due =
            |tick: u64| tick + self.latency * TICKS_PER_CYCLE <= self.cycle * TICKS_PER_CYCLE;
        let read = self.served_reads.front().filter(|&&(tick, _)| is_due(tick));
        Offer {
            ar_ready: self.waiting_reads.len() + self.served_reads.len() < MAX_BURSTS,
            r_valid: read.is_some(),
            r_last: read.is_some_and(|&(_, beats)| beats == 1),
            aw_ready: self.waiting_writes.len() + self.served_writes.len() < MAX_BURSTS,
            w_ready: self.arrived_beats < self.announced_beats + MAX_EARLY_BEATS,
            b_valid: self.served_writes.front().is_some_and(|&tick| is_due(tick)),
        }
    }

    /// Ends the current cycle. Each handshake must be one that [`PortTiming::offer`] allowed.
    #[inline]
    pub fn step(&mut self, handshakes: Handshakes) {
        if let Some(beats) = handshakes.ar {
            self.waiting_reads.push_back(beats);
        }
        if let Some(beats) = handshakes.aw {
            self.waiting_writes.push_back(beats);
            self.announced_beats += beats;
        }
        self.arrived_beats += u32::from(handshakes.w);
        if handshakes.r
            && let Some((tick, beats)) = self.served_reads.front_mut()
        {
            *tick += self.beat_ticks;
            *beats -= 1;
            if *beats == 0 {
                self.served_reads.pop_front();
            }
        }
        if handshakes.b {
            self.served_writes.pop_front();
        }
        if self.busy_until < (self.cycle + 1) * TICKS_PER_CYCLE {
            self.serve();
        }
        self.cycle += 1;
    }

    fn write_is_whole(&self) -> bool {
        self.waiting_writes
            .front()
            .is_some_and(|&beats| beats <= self.arrived_beats)
    }

    #[inline]
    fn serve(&mut self) {
        let start = self.busy_until.max(self.cycle * TICKS_PER_CYCLE);
        let writes_turn = self.served_read_last || self.waiting_reads.is_empty();
        let write = writes_turn && self.write_is_whole();
        let queue = if write {
            &mut self.waiting_writes
        } else {
            &mut self.waiting_reads
        };
        let Some(beats) = queue.pop_front() else {
            return;
        };
        if write {
            self.announced_beats -= beats;
            self.arrived_beats -= beats;
            self.served_writes
                .push_back(start + u64::from(beats - 1) * self.beat_ticks);
        } else {
            self.served_reads.push_back((start, beats));
        }
        self.served_read_last = !write;
        self.busy_until = start + (u64::from(beats) * self.beat_ticks).max(LEAST_BURST_TICKS);
    }
}
