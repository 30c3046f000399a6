//! Mirrors `keyloom_fetch`.

use keyloom_machine::Hardware;
use keyloom_machine::registers::INSTRUCTION_BYTES;
use keyloom_machine::timing::{BURST_ROWS, FETCH_BURSTS};

use super::parts::{FIFO_LATENCY, Timed};
use super::ports::Ports;

#[derive(Debug, Default)]
pub(super) struct Fetch {
    length: u32,
    beats_each: u32,
    beats: u32,
    burst: u32,
    pub is_requesting: bool,
    requested: u32,
    to_skip: u32,
    next: u64,
    arrived: Timed<()>,
}

impl Fetch {
    pub fn new(hardware: &Hardware, length: u32) -> Self {
        let beats_each = (8 * INSTRUCTION_BYTES / hardware.port_bits()) as u32;
        Self {
            length,
            beats_each,
            burst: 2 * BURST_ROWS / beats_each,
            ..Self::default()
        }
    }

    pub fn has_instruction(&self, now: u64) -> bool {
        self.to_skip == 0 && self.arrived.peek(now).is_some()
    }

    pub fn is_idle(&self) -> bool {
        self.requested == 0 && !self.is_requesting
    }

    pub fn step(
        &mut self,
        now: u64,
        running: bool,
        jump: Option<u32>,
        take: bool,
        ports: &mut Ports,
    ) {
        let has_room = self.requested <= (FETCH_BURSTS - 1) * self.burst;
        let request = running
            && jump.is_none()
            && !self.is_requesting
            && self.next < self.length.into()
            && has_room;
        if std::mem::replace(&mut self.is_requesting, request) {
            ports.fetch(now);
            self.requested += self.burst;
            self.next += u64::from(self.burst);
        }
        if let Some(target) = jump {
            self.to_skip = self.requested + target % self.burst;
            self.next = (target - target % self.burst).into();
        } else if (take || !running || self.to_skip > 0) && self.arrived.take(now).is_some() {
            self.requested -= 1;
            self.to_skip = self.to_skip.saturating_sub(1);
        }
        if ports.fetch_beat(now) {
            self.beats = (self.beats + 1) % self.beats_each;
            if self.beats == 0 {
                self.arrived.push(now + 1 + FIFO_LATENCY, ());
            }
        }
    }
}
