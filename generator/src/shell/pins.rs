//! The pins of the kernel's AXI interfaces, and the core's ports that they lead to.

use keyloom_machine::registers;

use crate::Hardware;

/// Where a pin of an AXI master leads.
#[derive(Clone, Copy)]
pub(super) enum Link {
    /// To this port of the core, whose suffix gives the direction.
    Core(&'static str),
    /// An output with a fixed value.
    Constant(u64),
    /// An input that carries nothing, since every ID is 0.
    Ignored,
}

pub(super) struct Pin {
    pub signal: String,
    pub bits: usize,
    pub link: Link,
}

impl Pin {
    fn new(signal: &str, bits: usize, link: Link) -> Self {
        Self {
            signal: signal.to_owned(),
            bits,
            link,
        }
    }

    pub fn core_port(&self) -> Option<&'static str> {
        match self.link {
            Link::Core(port) => Some(port),
            _ => None,
        }
    }

    /// The name of the wire that meets the core's port.
    pub fn wire(&self) -> &'static str {
        self.core_port()
            .map_or("", |port| &port[..port.len() - "_o".len()])
    }

    pub fn is_output(&self) -> bool {
        match self.link {
            Link::Core(port) => port.ends_with("_o"),
            Link::Constant(_) => true,
            Link::Ignored => false,
        }
    }

    pub fn direction(&self) -> &'static str {
        if self.is_output() { "output" } else { "input " }
    }

    pub fn range(&self) -> String {
        let range = if self.bits == 1 {
            String::new()
        } else {
            format!("[{}:0]", self.bits - 1)
        };
        format!("{range:>7}")
    }
}

pub(super) fn master_pins(hardware: &Hardware) -> Vec<Pin> {
    use Link::{Constant, Core, Ignored};
    let (bits, bytes) = (hardware.port_bits(), hardware.port_bits() / 8);
    let mut pins = vec![
        Pin::new("ARVALID", 1, Core("ar_valid_o")),
        Pin::new("ARREADY", 1, Core("ar_ready_i")),
        Pin::new("ARADDR", 64, Core("ar_addr_o")),
        Pin::new("ARLEN", 8, Core("ar_len_o")),
        Pin::new("RVALID", 1, Core("r_valid_i")),
        Pin::new("RREADY", 1, Core("r_ready_o")),
        Pin::new("RDATA", bits, Core("r_data_i")),
        Pin::new("RLAST", 1, Core("r_last_i")),
        Pin::new("RRESP", 2, Core("r_resp_i")),
        Pin::new("AWVALID", 1, Core("aw_valid_o")),
        Pin::new("AWREADY", 1, Core("aw_ready_i")),
        Pin::new("AWADDR", 64, Core("aw_addr_o")),
        Pin::new("AWLEN", 8, Core("aw_len_o")),
        Pin::new("WVALID", 1, Core("w_valid_o")),
        Pin::new("WREADY", 1, Core("w_ready_i")),
        Pin::new("WDATA", bits, Core("w_data_o")),
        Pin::new("WLAST", 1, Core("w_last_o")),
        Pin::new("BVALID", 1, Core("b_valid_i")),
        Pin::new("BREADY", 1, Core("b_ready_o")),
        Pin::new("BRESP", 2, Core("b_resp_i")),
        Pin::new("RID", 1, Ignored),
        Pin::new("BID", 1, Ignored),
        Pin::new("WSTRB", bytes, Constant((1 << bytes) - 1)),
    ];
    // Full-width incrementing bursts, which the interconnect may buffer and reshape.
    let fixed = [
        ("ID", 1, 0),
        ("SIZE", 3, u64::from(bytes.ilog2())),
        ("BURST", 2, 1),
        ("LOCK", 1, 0),
        ("CACHE", 4, 3),
        ("PROT", 3, 0),
        ("QOS", 4, 0),
        ("REGION", 4, 0),
    ];
    for channel in ["AR", "AW"] {
        pins.extend(fixed.map(|(name, bits, value)| {
            Pin::new(&format!("{channel}{name}"), bits, Constant(value))
        }));
    }
    pins
}

pub(super) fn control_pins() -> Vec<Pin> {
    let address = registers::ADDRESS_BITS as usize;
    let pins = [
        ("AWVALID", 1, "aw_valid_i"),
        ("AWREADY", 1, "aw_ready_o"),
        ("AWADDR", address, "aw_addr_i"),
        ("WVALID", 1, "w_valid_i"),
        ("WREADY", 1, "w_ready_o"),
        ("WDATA", 32, "w_data_i"),
        ("WSTRB", 4, "w_strb_i"),
        ("BVALID", 1, "b_valid_o"),
        ("BREADY", 1, "b_ready_i"),
        ("BRESP", 2, "b_resp_o"),
        ("ARVALID", 1, "ar_valid_i"),
        ("ARREADY", 1, "ar_ready_o"),
        ("ARADDR", address, "ar_addr_i"),
        ("RVALID", 1, "r_valid_o"),
        ("RREADY", 1, "r_ready_i"),
        ("RDATA", 32, "r_data_o"),
        ("RRESP", 2, "r_resp_o"),
    ];
    pins.map(|(signal, bits, port)| Pin::new(signal, bits, Link::Core(port)))
        .into()
}
