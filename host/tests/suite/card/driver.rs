//! What XRT and its driver do with a card, done to the RTL in Verilator. Misuse is a panic.
//!
//! It knows the kernel only through [`Linked`], so the generated description is tested too.

use std::collections::BTreeMap;
use std::ops::Range;

use keyloom_generator::{Design, Hardware};
use keyloom_sim::Registers;
use keyloom_sim::kernel::Kernel;
use keyloom_sim::verilator::{Build, PowerUp};

use super::linked::{CHANNEL_BYTES, Linked};

/// How far the simulation gets in one wait.
const WAIT_CYCLES: u64 = 1000;

/// How far it gets in one transfer.
const TRANSFER_CYCLES: u64 = 300;

pub struct Call {
    pub name: String,
    pub numbers: [u64; 4],
}

enum Object {
    Device { is_busy: bool },
    Kernel,
    Buffer { place: Range<u64>, copy: Vec<u8> },
    Run { values: BTreeMap<usize, u64> },
}

pub struct Driver {
    pub linked: Linked,
    pub calls: Vec<Call>,
    /// Calls of this function fail.
    pub failing: Option<&'static str>,
    /// The kernel's clock stands still during waits.
    pub frozen: bool,
    /// So many cards come before this one, and other processes have their kernels.
    pub busy_cards: u64,
    /// The bytes that went to the card, and those that came from it, while the kernel was running.
    pub overlapped_bytes: [usize; 2],
    kernel: Kernel,
    objects: BTreeMap<u64, Object>,
    running: bool,
}

impl Driver {
    pub fn new(hardware: &Hardware) -> Self {
        let (design, power_up) = (Design::generate(hardware), PowerUp::Random(1));
        let library = Build::new(Design::TOP, design.sources()).compile().unwrap();
        Self {
            linked: Linked::of(hardware),
            calls: Vec::new(),
            failing: None,
            frozen: false,
            busy_cards: 0,
            overlapped_bytes: [0; 2],
            kernel: Kernel::new(hardware, library.instantiate(power_up), power_up).unwrap(),
            objects: BTreeMap::new(),
            running: false,
        }
    }

    /// The handles that have not been closed.
    pub fn open_handles(&self) -> usize {
        self.objects.len()
    }

    /// A call's result, and the bytes that it fetches.
    pub fn call(&mut self, call: Call, sent: &[u8]) -> (i64, Vec<u8>) {
        let (name, numbers @ [handle, first, second, third]) = (call.name.clone(), call.numbers);
        self.calls.push(call);
        assert!(
            name == "xrtDeviceOpen" || self.objects.contains_key(&handle),
            "{name}{numbers:?}"
        );
        if self.failing == Some(&name) {
            let gives_handle = name.contains("Open") || name.contains("Alloc");
            return (if gives_handle { 0 } else { -1 }, Vec::new());
        }
        let part = || second as usize..(second + first) as usize;
        let result = match name.as_str() {
            "xrtDeviceOpen" if handle > self.busy_cards => 0,
            "xrtDeviceOpen" => self.create(Object::Device {
                is_busy: handle < self.busy_cards,
            }),
            "xrtDeviceLoadXclbin" => (sent != self.linked.xclbin()).into(),
            "xrtDeviceGetXclbinUUID" => return (0, (1..=16).collect()),
            "xrtPLKernelOpenExclusive"
                if matches!(self.objects[&handle], Object::Device { is_busy: true }) =>
            {
                0
            }
            "xrtPLKernelOpenExclusive" => {
                assert_eq!(
                    (sent, first, second),
                    (self.linked.kernel.as_bytes(), 1, 16)
                );
                self.create(Object::Kernel)
            }
            "xrtKernelArgGroupId" => self.linked.arguments[first as usize].master.unwrap() as i64,
            "xrtKernelReadRegister" => {
                assert_ne!(
                    first, 0,
                    "reading the control register takes done from the driver"
                );
                return (
                    0,
                    self.kernel
                        .read_register(first as u32)
                        .unwrap()
                        .to_ne_bytes()
                        .into(),
                );
            }
            "xrtBOAlloc" => self.allocate(first, third as usize),
            "xrtBOWrite" => {
                self.buffer(handle).1[part()].copy_from_slice(sent);
                0
            }
            "xrtBORead" => return (0, self.buffer(handle).1[part()].to_vec()),
            "xrtBOSync" => self.synchronise(handle, part(), third == 1),
            "xrtRunOpen" => self.create(Object::Run {
                values: BTreeMap::new(),
            }),
            "width" => self.linked.arguments[first as usize].bytes.into(),
            "xrtRunSetArg" => {
                self.values(handle).insert(first as usize, second);
                0
            }
            "xrtRunStart" => self.start(handle),
            "xrtRunWaitFor" => {
                assert_ne!(first, 0, "XRT takes 0 to mean for ever");
                self.wait().into()
            }
            _ => self.close(&name, handle),
        };
        (result, Vec::new())
    }

    fn create(&mut self, object: Object) -> i64 {
        // Beyond 32 bits, as a pointer is.
        let handle = (1 << 40) + self.calls.len() as u64;
        self.objects.insert(handle, object);
        handle as i64
    }

    fn close(&mut self, name: &str, handle: u64) -> i64 {
        assert!(!self.running, "{name} during a run");
        match (name, self.objects.remove(&handle).unwrap()) {
            ("xrtDeviceClose", Object::Device { .. }) => assert!(self.objects.is_empty()),
            ("xrtKernelClose", Object::Kernel)
            | ("xrtBOFree", Object::Buffer { .. })
            | ("xrtRunClose", Object::Run { .. }) => {}
            _ => panic!("{name} of another kind of handle"),
        }
        0
    }

    /// Takes the lowest free pages of a bank.
    fn allocate(&mut self, bytes: u64, bank: usize) -> i64 {
        assert_ne!(bytes, 0);
        let channels = &self.linked.masters[bank].channels;
        let mut start = channels.start * CHANNEL_BYTES;
        while let Some(end) = self.objects.values().find_map(|object| match object {
            Object::Buffer { place, .. } if place.start < start + bytes && start < place.end => {
                Some(place.end)
            }
            _ => None,
        }) {
            start = end.next_multiple_of(4096);
        }
        assert!(start + bytes <= channels.end * CHANNEL_BYTES);
        self.create(Object::Buffer {
            place: start..start + bytes,
            copy: vec![0; bytes as usize],
        })
    }

    fn buffer(&mut self, handle: u64) -> (Range<u64>, &mut Vec<u8>) {
        match self.objects.get_mut(&handle) {
            Some(Object::Buffer { place, copy }) => (place.clone(), copy),
            _ => panic!("{handle:#x} is not a buffer"),
        }
    }

    fn values(&mut self, handle: u64) -> &mut BTreeMap<usize, u64> {
        match self.objects.get_mut(&handle) {
            Some(Object::Run { values }) => values,
            _ => panic!("{handle:#x} is not a run"),
        }
    }

    fn synchronise(&mut self, handle: u64, part: Range<usize>, to_card: bool) -> i64 {
        assert!(!part.is_empty());
        if self.running {
            // The kernel goes on, so a transfer that touches its rows spoils a result.
            self.kernel.advance(TRANSFER_CYCLES).unwrap();
            self.overlapped_bytes[usize::from(!to_card)] += part.len();
        }
        let (place, copy) = self.buffer(handle);
        let (address, mut bytes) = (place.start + part.start as u64, copy[part.clone()].to_vec());
        if to_card {
            self.kernel.storage().write(address, &bytes);
        } else {
            self.kernel.storage().read(address, &mut bytes);
            self.buffer(handle).1[part].copy_from_slice(&bytes);
        }
        0
    }

    /// Enables the interrupt, writes the argument block word by word with its gaps, and starts.
    fn start(&mut self, run: u64) -> i64 {
        assert!(!self.running, "a start during a run");
        let mut block = BTreeMap::new();
        let mut buffers = vec![Vec::new(); self.linked.masters.len()];
        for index in 0..self.linked.arguments.len() {
            let mut value = self.values(run)[&index];
            if let Some(master) = self.linked.arguments[index].master {
                let place = self.buffer(value).0;
                value = place.start;
                buffers[master].push(place);
            }
            let argument = &self.linked.arguments[index];
            for word in 0..argument.bytes / 4 {
                block.insert(argument.offset + 4 * word, (value >> (32 * word)) as u32);
            }
        }
        for (master, buffers) in buffers.into_iter().enumerate() {
            self.kernel.set_buffers(master, buffers).unwrap();
        }
        let offsets = (0x10..=*block.keys().last().unwrap()).step_by(4);
        let words = offsets.map(|offset| (offset, block.get(&offset).copied().unwrap_or(0)));
        for (offset, word) in [(0x08, 1), (0x04, 1)]
            .into_iter()
            .chain(words)
            .chain([(0x00, 1)])
        {
            self.kernel.write_register(offset, word).unwrap();
        }
        self.running = true;
        0
    }

    fn wait(&mut self) -> bool {
        if self.frozen {
            return false;
        }
        self.kernel.advance(WAIT_CYCLES).unwrap();
        if self.kernel.interrupt() {
            let pending = self.kernel.read_register(0x0c).unwrap();
            self.kernel.write_register(0x0c, pending).unwrap();
            assert_eq!(
                self.kernel.read_register(0x00).unwrap() & 0b111,
                0b110,
                "done and idle"
            );
            self.running = false;
        }
        !self.running
    }
}
