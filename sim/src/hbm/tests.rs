//! The HBM model against its specification.

use super::timing::MAX_BURSTS;
use super::{Handshakes, PortTiming, Storage};
use crate::verilator::PowerUp;

/// GB/s read and written at 300 MHz by a master that always has another burst of that many beats.
fn throughput(port_bits: usize, reads: Option<u32>, writes: Option<u32>) -> (f64, f64) {
    const CYCLES: u32 = 300_000;
    let mut port = PortTiming::new(port_bits);
    let (mut read_beats, mut written_beats) = (0, 0);
    for _ in 0..CYCLES {
        let offer = port.offer();
        read_beats += u32::from(offer.r_valid);
        written_beats += writes.filter(|_| offer.b_valid).unwrap_or(0);
        port.step(Handshakes {
            ar: reads.filter(|_| offer.ar_ready),
            r: offer.r_valid,
            aw: writes.filter(|_| offer.aw_ready),
            w: writes.is_some() && offer.w_ready,
            b: offer.b_valid,
        });
    }
    let rate = |beats: u32| f64::from(beats) * port_bits as f64 / 8.0 * 0.3 / f64::from(CYCLES);
    (rate(read_beats), rate(written_beats))
}

#[test]
fn bandwidth_is_shared_fairly_and_short_bursts_cost_512_bytes() {
    for (bits, reads, writes, expected) in [
        (512, Some(8), None, (13.1, 0.0)),
        (512, None, Some(16), (0.0, 13.1)),
        (256, Some(16), None, (9.6, 0.0)),
        (256, None, Some(16), (0.0, 9.6)),
        (256, Some(16), Some(16), (6.55, 6.55)),
        (256, Some(8), None, (6.55, 0.0)),
        (256, None, Some(2), (0.0, 13.1 / 8.0)),
    ] {
        let found = throughput(bits, reads, writes);
        for (found, expected) in [(found.0, expected.0), (found.1, expected.1)] {
            assert!(
                found <= expected && found >= 0.995 * expected,
                "{bits} {reads:?} {writes:?}: {found}"
            );
        }
    }
}

fn wait(port: &mut PortTiming, cycles: u64) {
    (0..cycles).for_each(|_| port.step(Handshakes::default()));
}

#[test]
fn an_idle_port_answers_after_80_cycles() {
    let mut port = PortTiming::new(256);
    port.step(Handshakes {
        ar: Some(2),
        ..Handshakes::default()
    });
    wait(&mut port, 78);
    assert!(!port.offer().r_valid);
    wait(&mut port, 1);
    for last in [false, true] {
        assert_eq!((port.offer().r_valid, port.offer().r_last), (true, last));
        port.step(Handshakes {
            r: true,
            ..Handshakes::default()
        });
    }
    assert!(!port.offer().r_valid);

    port.step(Handshakes {
        aw: Some(1),
        ..Handshakes::default()
    });
    wait(&mut port, 500);
    port.step(Handshakes {
        w: true,
        ..Handshakes::default()
    });
    wait(&mut port, 78);
    assert!(!port.offer().b_valid);
    wait(&mut port, 1);
    assert!(port.offer().b_valid);
}

#[test]
fn a_full_port_takes_no_more() {
    let mut port = PortTiming::new(256);
    for _ in 0..MAX_BURSTS {
        assert!(port.offer().ar_ready && port.offer().aw_ready);
        port.step(Handshakes {
            ar: Some(16),
            aw: Some(1),
            w: true,
            ..Handshakes::default()
        });
    }
    assert!(!port.offer().ar_ready && !port.offer().aw_ready);
}

#[test]
fn storage_keeps_what_was_written_anywhere_and_nothing_beside_it() {
    let mut storage = Storage::new(PowerUp::Zero);
    let data: Vec<u8> = (0..200_000).map(|index| (index % 251) as u8 + 1).collect();
    for address in [1, (768 << 20) - 7, (16 << 30) - 200_001] {
        storage.write(address, &data);
        let mut found = vec![9; data.len() + 2];
        storage.read(address - 1, &mut found);
        assert_eq!(found, [&[0], &data[..], &[0]].concat());
    }
}
