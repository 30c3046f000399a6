//! A loaded model, reached through the C interface in `shim.cpp`.

use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::Arc;

use keyloom_input::Diagnostic;

use crate::DeviceError;

#[repr(C)]
struct RawPin {
    name: *const c_char,
    data: *mut u8,
    bytes: usize,
    bits: usize,
}

struct Shim {
    create: unsafe extern "C" fn(c_int, *const c_char) -> *mut c_void,
    pin: unsafe extern "C" fn(*mut c_void, usize) -> *const RawPin,
    evaluate: unsafe extern "C" fn(*mut c_void),
    failed_assertion: unsafe extern "C" fn(*mut c_void) -> *const c_char,
    destroy: unsafe extern "C" fn(*mut c_void),
    _loaded: libloading::Library,
}

/// What registers and memories hold before reset.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PowerUp {
    /// Zeros, as in a freshly configured FPGA.
    #[default]
    Zero,
    /// Random bits from this seed, as after another user's run.
    Random(u64),
}

/// A compiled module, from which any number of instances can be made.
#[derive(Clone)]
pub struct Library {
    shim: Arc<Shim>,
    tracing: bool,
}

impl Library {
    pub(super) fn open(path: &Path, tracing: bool) -> Result<Self, DeviceError> {
        // SAFETY: the file was built from shim.cpp, whose functions have these signatures.
        let load = || unsafe {
            let loaded = libloading::Library::new(path)?;
            Ok(Shim {
                create: *loaded.get(b"keyloom_create")?,
                pin: *loaded.get(b"keyloom_pin")?,
                evaluate: *loaded.get(b"keyloom_evaluate")?,
                failed_assertion: *loaded.get(b"keyloom_failed_assertion")?,
                destroy: *loaded.get(b"keyloom_destroy")?,
                _loaded: loaded,
            })
        };
        let shim = load().map_err(|error: libloading::Error| {
            DeviceError::Tool(format!(
                "cannot load a cached model: {error}; delete that file to build it again"
            ))
        })?;
        Ok(Self {
            shim: Arc::new(shim),
            tracing,
        })
    }

    /// Makes an instance. With random contents its inputs are random too, until they are set.
    pub fn instantiate(&self, power_up: PowerUp) -> Model {
        self.create(power_up, None)
    }

    /// Makes an instance that records an FST waveform, which is complete once it is dropped.
    pub fn instantiate_traced(
        &self,
        power_up: PowerUp,
        waveform: &Path,
    ) -> Result<Model, DeviceError> {
        if !self.tracing {
            return Err(Diagnostic::new("this model was built without tracing").into());
        }
        keyloom_input::check_writable(waveform)?;
        let path = CString::new(waveform.as_os_str().as_bytes())
            .map_err(|_| Diagnostic::new("a waveform's name can't hold a NUL"))?;
        Ok(self.create(power_up, Some(&path)))
    }

    fn create(&self, power_up: PowerUp, waveform: Option<&CStr>) -> Model {
        let seed = match power_up {
            PowerUp::Zero => 0,
            PowerUp::Random(seed) => fastrand::Rng::with_seed(seed).i32(1..),
        };
        // SAFETY: the shim returns a live instance, whose pins and their names live as long as it.
        unsafe {
            let instance =
                (self.shim.create)(seed, waveform.map_or(std::ptr::null(), CStr::as_ptr));
            let raw_pins = (0..).map_while(|index| (self.shim.pin)(instance, index).as_ref());
            let slot = |raw: &RawPin| {
                let stride = match raw.bits {
                    0..=64 => raw.bits.div_ceil(8).next_power_of_two(),
                    _ => raw.bits.div_ceil(32) * 4,
                };
                let name = CStr::from_ptr(raw.name).to_string_lossy().into_owned();
                Slot {
                    name,
                    data: raw.data,
                    bits: raw.bits,
                    stride,
                    elements: raw.bytes / stride,
                }
            };
            Model {
                shim: Arc::clone(&self.shim),
                instance,
                slots: raw_pins.map(slot).collect(),
            }
        }
    }
}

/// Where a pin's elements lie in the instance: little-endian, `stride` bytes each.
struct Slot {
    name: String,
    data: *mut u8,
    bits: usize,
    stride: usize,
    elements: usize,
}

/// A pin of a [`Model`], or one element of a pin that is an unpacked array.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pin {
    slot: usize,
    element: usize,
}

impl Pin {
    /// An element of an unpacked array. The last of several dimensions varies fastest.
    #[must_use]
    pub fn at(self, element: usize) -> Self {
        Self { element, ..self }
    }
}

/// One instance of a module.
///
/// Values are cut to their pin's width. Naming an element that a pin lacks is a panic.
pub struct Model {
    shim: Arc<Shim>,
    instance: *mut c_void,
    slots: Vec<Slot>,
}

// SAFETY: an instance has its own Verilator context, and is only changed through `&mut self`.
unsafe impl Send for Model {}

impl Model {
    /// Finds a pin by its name in the module.
    pub fn pin(&self, name: &str) -> Result<Pin, DeviceError> {
        let slot = self
            .slots
            .iter()
            .position(|slot| slot.name == name)
            .ok_or_else(|| {
                Diagnostic::new(format!("the module has no pin `{name}`"))
                    .suggest(name, self.slots.iter().map(|slot| &slot.name))
            })?;
        Ok(Pin { slot, element: 0 })
    }

    /// The width of a pin, or of each of its elements.
    pub fn bits(&self, pin: Pin) -> usize {
        self.slots[pin.slot].bits
    }

    /// A pin's value in little-endian order, padded with zeros.
    #[inline]
    pub fn bytes(&self, pin: Pin) -> &[u8] {
        let (data, length) = self.place(pin);
        // SAFETY: `place` stays inside the pin, which only `&mut self` methods change.
        unsafe { std::slice::from_raw_parts(data, length) }
    }

    /// Drives a pin of any width from little-endian bytes.
    pub fn set_bytes(&mut self, pin: Pin, value: &[u8]) {
        let (bits, (data, length)) = (self.bits(pin), self.place(pin));
        // SAFETY: `place` stays inside the pin, and `&mut self` excludes every other access.
        let target = unsafe { std::slice::from_raw_parts_mut(data, length) };
        let used = value.len().min(bits.div_ceil(8));
        target[..used].copy_from_slice(&value[..used]);
        target[used..].fill(0);
        if let Some(partial) = target.get_mut(bits / 8) {
            *partial &= (1 << (bits % 8)) - 1;
        }
    }

    /// The low 64 bits of a pin.
    #[inline]
    pub fn get(&self, pin: Pin) -> u64 {
        match *self.bytes(pin) {
            [byte] => byte.into(),
            _ => self.get_u128(pin) as u64,
        }
    }

    /// The low 128 bits of a pin.
    pub fn get_u128(&self, pin: Pin) -> u128 {
        let (bytes, mut value) = (self.bytes(pin), [0; 16]);
        let used = bytes.len().min(16);
        value[..used].copy_from_slice(&bytes[..used]);
        u128::from_le_bytes(value)
    }

    /// Drives a pin. Outputs follow at the next [`Model::settle`] or [`Model::tick`].
    #[inline]
    pub fn set(&mut self, pin: Pin, value: u64) {
        match self.place(pin) {
            // SAFETY: as in `set_bytes`.
            (data, 1) => unsafe { data.write(value as u8 & u8::MAX >> (8 - self.bits(pin))) },
            _ => self.set_bytes(pin, &value.to_le_bytes()),
        }
    }

    /// Drives a pin of up to 128 bits.
    pub fn set_u128(&mut self, pin: Pin, value: u128) {
        self.set_bytes(pin, &value.to_le_bytes());
    }

    /// Lets the logic respond to its inputs.
    pub fn settle(&mut self) {
        // SAFETY: the instance lives until `drop`.
        unsafe { (self.shim.evaluate)(self.instance) }
    }

    /// The file and line of the first assertion that has failed since the last call, if one has.
    pub fn take_failed_assertion(&mut self) -> Option<String> {
        // SAFETY: the instance lives until `drop`, and its text until it is evaluated again.
        unsafe {
            let place = (self.shim.failed_assertion)(self.instance);
            (!place.is_null()).then(|| CStr::from_ptr(place).to_string_lossy().into_owned())
        }
    }

    /// One clock cycle. Afterwards the outputs show the state after the rising edge.
    pub fn tick(&mut self, clock: Pin) {
        for level in [0, 1] {
            self.set(clock, level);
            self.settle();
        }
    }

    #[inline]
    fn place(&self, pin: Pin) -> (*mut u8, usize) {
        let slot = &self.slots[pin.slot];
        assert!(
            pin.element < slot.elements,
            "`{}` has no element {}",
            slot.name,
            pin.element
        );
        (
            slot.data.wrapping_add(pin.element * slot.stride),
            slot.stride,
        )
    }
}

impl Drop for Model {
    fn drop(&mut self) {
        // SAFETY: the instance came from `create`, and is not used again.
        unsafe { (self.shim.destroy)(self.instance) }
    }
}
