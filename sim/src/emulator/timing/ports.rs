//! Mirrors `keyloom_gather_scatter` and its crossings, against the HBM model that the RTL runs on.
//!
//! All ports get the same bursts, and only the first also fetches. So two stand for them all.

use std::collections::VecDeque;

use keyloom_machine::Hardware;
use keyloom_machine::timing::{
    BURST_REPORT_GAP, BURST_ROWS, BURST_TO_HUB, FETCH_BEAT_TO_HUB, PIECE_TO_WRITE_BEAT,
    REQUEST_TO_ADDRESS,
};

use super::parts::Timed;
use crate::hbm::{Handshakes, PortTiming};

struct Port {
    timing: PortTiming,
    read_addresses: Timed<u32>,
    /// Whether each open read fetches instructions.
    fetches: VecDeque<bool>,
    write_addresses: Timed<u32>,
    write_beats: Timed<()>,
    /// The loads and the stores that have ended here.
    ended: [u64; 2],
}

/// Reports a burst when every port has ended it.
#[derive(Default)]
struct Join {
    reported: u64,
    next_report: u64,
    reports: Timed<()>,
}

pub(in crate::emulator) struct Ports {
    ports: Vec<Port>,
    joins: [Join; 2],
    fetch_beats: Timed<()>,
    row_bytes: u64,
    beat_bytes: u64,
    pub read_bytes: u64,
    pub write_bytes: u64,
}

impl Ports {
    pub fn new(hardware: &Hardware) -> Self {
        let port = |_| Port {
            timing: PortTiming::new(hardware.port_bits()),
            read_addresses: Timed::default(),
            fetches: VecDeque::new(),
            write_addresses: Timed::default(),
            write_beats: Timed::default(),
            ended: [0; 2],
        };
        Self {
            ports: (0..hardware.ports().min(2)).map(port).collect(),
            joins: Default::default(),
            fetch_beats: Timed::default(),
            row_bytes: hardware.row_bytes(),
            beat_bytes: hardware.port_bits() as u64 / 8,
            read_bytes: 0,
            write_bytes: 0,
        }
    }

    pub fn add_latency(&mut self, cycles: u64) {
        self.ports
            .iter_mut()
            .for_each(|port| port.timing.latency += cycles);
    }

    pub fn fetch(&mut self, now: u64) {
        self.ports[0]
            .read_addresses
            .push(now + u64::from(REQUEST_TO_ADDRESS), 2 * BURST_ROWS);
        self.ports[0].fetches.push_back(true);
        self.read_bytes += u64::from(2 * BURST_ROWS) * self.beat_bytes;
    }

    pub fn read(&mut self, now: u64, rows: u32) {
        for port in &mut self.ports {
            port.read_addresses
                .push(now + u64::from(REQUEST_TO_ADDRESS), 2 * rows);
            port.fetches.push_back(false);
        }
        self.read_bytes += u64::from(rows) * self.row_bytes;
    }

    pub fn write(&mut self, now: u64, rows: u32) {
        for port in &mut self.ports {
            port.write_addresses
                .push(now + u64::from(REQUEST_TO_ADDRESS), 2 * rows);
        }
        self.write_bytes += u64::from(rows) * self.row_bytes;
    }

    pub fn write_beat(&mut self, now: u64) {
        for port in &mut self.ports {
            port.write_beats
                .push(now + u64::from(PIECE_TO_WRITE_BEAT), ());
        }
    }

    pub fn fetch_beat(&mut self, now: u64) -> bool {
        self.fetch_beats.take(now).is_some()
    }

    pub fn burst_loaded(&mut self, now: u64) -> bool {
        self.joins[0].reports.take(now).is_some()
    }

    pub fn burst_stored(&mut self, now: u64) -> bool {
        self.joins[1].reports.take(now).is_some()
    }

    pub fn step(&mut self, now: u64) {
        let mut ended = [u64::MAX; 2];
        for port in &mut self.ports {
            let offer = port.timing.offer();
            port.timing.step(Handshakes {
                ar: offer
                    .ar_ready
                    .then(|| port.read_addresses.take(now))
                    .flatten(),
                r: offer.r_valid,
                aw: offer
                    .aw_ready
                    .then(|| port.write_addresses.take(now))
                    .flatten(),
                w: offer.w_ready && port.write_beats.take(now).is_some(),
                b: offer.b_valid,
            });
            if offer.r_valid && port.fetches[0] {
                self.fetch_beats
                    .push(now + u64::from(FETCH_BEAT_TO_HUB), ());
            }
            port.ended[0] += u64::from(offer.r_last && port.fetches.pop_front() == Some(false));
            port.ended[1] += u64::from(offer.b_valid);
            ended = [0, 1].map(|kind| ended[kind].min(port.ended[kind]));
        }
        for (join, ended) in self.joins.iter_mut().zip(ended) {
            if ended > join.reported {
                let due = join.next_report.max(now + u64::from(BURST_TO_HUB));
                join.reports.push(due, ());
                (join.reported, join.next_report) = (ended, due + u64::from(BURST_REPORT_GAP));
            }
        }
    }
}
