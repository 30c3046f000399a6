//! XRT's C interface, loaded at run time so that Keyloom builds and runs without it.

use std::env;
use std::ffi::{CString, c_char, c_int, c_uint, c_void};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use keyloom_sim::DeviceError;
use libloading::os::unix::{Library, RTLD_GLOBAL, RTLD_NOW};

type Raw = *mut c_void;
type Close = unsafe extern "C" fn(Raw) -> c_int;

const SET_UP: &str = "install XRT and run `source /opt/xilinx/xrt/setup.sh`";
const TO_CARD: c_int = 0;
const FROM_CARD: c_int = 1;

macro_rules! interface {
    ($($name:ident: $signature:ty;)*) => {
        #[expect(non_snake_case, reason = "these are XRT's names")]
        #[derive(Clone, Copy)]
        struct Api {
            $($name: $signature,)*
        }

        impl Api {
            fn bind(library: &Library) -> Result<Self, libloading::Error> {
                // SAFETY: the signatures are those of XRT's headers.
                unsafe { Ok(Self { $($name: *library.get(stringify!($name).as_bytes())?,)* }) }
            }
        }
    };
}

interface! {
    xrtDeviceOpen: unsafe extern "C" fn(c_uint) -> Raw;
    xrtDeviceLoadXclbin: unsafe extern "C" fn(Raw, *const u8) -> c_int;
    xrtDeviceGetXclbinUUID: unsafe extern "C" fn(Raw, *mut u8) -> c_int;
    xrtDeviceClose: Close;
    xrtPLKernelOpenExclusive: unsafe extern "C" fn(Raw, *const u8, *const c_char) -> Raw;
    xrtKernelArgGroupId: unsafe extern "C" fn(Raw, c_int) -> c_int;
    xrtKernelReadRegister: unsafe extern "C" fn(Raw, u32, *mut u32) -> c_int;
    xrtKernelClose: Close;
    xrtBOAlloc: unsafe extern "C" fn(Raw, usize, u64, u32) -> Raw;
    xrtBOWrite: unsafe extern "C" fn(Raw, *const u8, usize, usize) -> c_int;
    xrtBORead: unsafe extern "C" fn(Raw, *mut u8, usize, usize) -> c_int;
    xrtBOSync: unsafe extern "C" fn(Raw, c_int, usize, usize) -> c_int;
    xrtBOFree: Close;
    xrtRunOpen: unsafe extern "C" fn(Raw) -> Raw;
    xrtRunSetArg: unsafe extern "C" fn(Raw, c_int, ...) -> c_int;
    xrtRunStart: unsafe extern "C" fn(Raw) -> c_int;
    xrtRunWaitFor: unsafe extern "C" fn(Raw, c_uint) -> c_int;
    xrtRunClose: Close;
}

impl Api {
    /// XRT aborts the process if it can't load its driver library, so that is tried here first.
    fn load() -> Result<Self, DeviceError> {
        let root = env::var_os("XILINX_XRT").filter(|root| !root.is_empty());
        let root = PathBuf::from(
            root.ok_or_else(|| DeviceError::Tool(format!("XILINX_XRT is not set; {SET_UP}")))?,
        );
        let driver = driver_name()?;
        let api = Self::bind(open_library(&root, "xrt_coreutil")?).map_err(|error| {
            DeviceError::Tool(format!(
                "this XRT is too old ({error}); install 2.13 or later"
            ))
        })?;
        open_library(&root, driver)?;
        Ok(api)
    }
}

fn driver_name() -> Result<&'static str, DeviceError> {
    let Some(mode) = env::var_os("XCL_EMULATION_MODE") else {
        return Ok("xrt_core");
    };
    match mode.to_str() {
        Some("hw_emu") => Ok("xrt_hwemu"),
        Some("noop") => Ok("xrt_noop"),
        _ => Err(DeviceError::Tool(format!(
            "an RTL kernel can't run with XCL_EMULATION_MODE={mode:?}; unset it, or set it to hw_emu"
        ))),
    }
}

/// XRT starts threads, so its libraries stay loaded until the process ends.
fn open_library(root: &Path, name: &str) -> Result<&'static Library, DeviceError> {
    // Red Hat's packages use lib64.
    let [lib, lib64] = ["lib", "lib64"].map(|folder| root.join(format!("{folder}/lib{name}.so.2")));
    let path = if !lib.exists() && lib64.exists() {
        lib64
    } else {
        lib
    };
    // SAFETY: loading runs XRT's initialisers, which is what the user asked for.
    match unsafe { Library::open(Some(&path), RTLD_NOW | RTLD_GLOBAL) } {
        Ok(library) => Ok(Box::leak(Box::new(library))),
        Err(error) => Err(DeviceError::Tool(format!(
            "XILINX_XRT names no working XRT ({error}); {SET_UP}"
        ))),
    }
}

/// One of XRT's objects. It keeps the one that it was made from open.
struct Handle {
    api: Api,
    raw: Raw,
    close: Close,
    parent: Option<Rc<Handle>>,
}

impl Handle {
    fn child(self: &Rc<Self>, raw: Raw, close: Close) -> Option<Self> {
        (!raw.is_null()).then(|| Self {
            api: self.api,
            raw,
            close,
            parent: Some(Rc::clone(self)),
        })
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        // SAFETY: the handle is live, and `close` is the function for its kind.
        unsafe { (self.close)(self.raw) };
        self.parent.take();
    }
}

fn failure(action: &str) -> DeviceError {
    DeviceError::Tool(format!("XRT could not {action}"))
}

fn check(code: c_int, action: &str) -> Result<(), DeviceError> {
    if code == 0 {
        Ok(())
    } else {
        Err(failure(action))
    }
}

/// An open card.
pub struct Card(Rc<Handle>);

impl Card {
    pub fn open(index: u32) -> Result<Self, DeviceError> {
        let api = Api::load()?;
        // SAFETY: any index is allowed.
        let raw = unsafe { (api.xrtDeviceOpen)(index) };
        if raw.is_null() {
            return Err(DeviceError::Tool(format!(
                "XRT found no card with index {index}; `xbutil examine` lists the cards"
            )));
        }
        Ok(Self(Rc::new(Handle {
            api,
            raw,
            close: api.xrtDeviceClose,
            parent: None,
        })))
    }

    /// Configures the card, and opens one kernel for this process alone.
    pub fn load(&self, xclbin: &super::Xclbin, name: &str) -> Result<Kernel, DeviceError> {
        let Handle { api, raw, .. } = *self.0;
        let c_name = CString::new(name).expect("a kernel's name is an identifier");
        let mut uuid = [0; 16];
        // SAFETY: an `Xclbin` holds every section that its header lists, and a UUID has 16 bytes.
        let kernel = unsafe {
            check(
                (api.xrtDeviceLoadXclbin)(raw, xclbin.bytes().as_ptr()),
                "load the xclbin; it must be built for the card's shell, and the card must be free",
            )?;
            check(
                (api.xrtDeviceGetXclbinUUID)(raw, uuid.as_mut_ptr()),
                "identify the loaded xclbin",
            )?;
            (api.xrtPLKernelOpenExclusive)(raw, uuid.as_ptr(), c_name.as_ptr())
        };
        let kernel = self.0.child(kernel, api.xrtKernelClose).ok_or_else(|| {
            failure(&format!(
                "open {name}; the xclbin lacks it, or another process is using it"
            ))
        })?;
        Ok(Kernel {
            card: Rc::clone(&self.0),
            handle: Rc::new(kernel),
        })
    }
}

/// A kernel that no other process can use.
pub struct Kernel {
    card: Rc<Handle>,
    handle: Rc<Handle>,
}

/// The value of a kernel's argument.
pub enum Value<'a> {
    Word(u32),
    Pair(u64),
    Buffer(&'a Buffer),
}

impl Kernel {
    pub fn read_register(&self, offset: u32) -> Result<u32, DeviceError> {
        let Handle { api, raw, .. } = *self.handle;
        let mut value = 0;
        // SAFETY: XRT checks the offset.
        let code = unsafe { (api.xrtKernelReadRegister)(raw, offset, &raw mut value) };
        check(code, "read the kernel's registers").map(|()| value)
    }

    /// A buffer in the pseudo-channels that this argument's port is linked to.
    pub fn allocate(&self, argument: usize, bytes: usize) -> Result<Buffer, DeviceError> {
        let Handle { api, raw, .. } = *self.handle;
        // SAFETY: XRT checks the index.
        let bank = unsafe { (api.xrtKernelArgGroupId)(raw, argument as c_int) };
        let bank = u32::try_from(bank)
            .map_err(|_| failure(&format!("find the memory of argument {argument}")))?;
        // SAFETY: XRT checks the size and the bank.
        let buffer = unsafe { (api.xrtBOAlloc)(self.card.raw, bytes, 0, bank) };
        let handle = self
            .card
            .child(buffer, api.xrtBOFree)
            .ok_or_else(|| failure(&format!("allocate {bytes} bytes in memory bank {bank}")))?;
        Ok(Buffer { handle, bytes })
    }

    /// Starts a run. Each value must be of the kind and the width that the kernel declares, as it
    /// is once the kernel's identity has been checked.
    pub fn start(&self, values: &[Value]) -> Result<Run, DeviceError> {
        let Handle { api, raw, .. } = *self.handle;
        // SAFETY: the kernel is open.
        let run = unsafe { (api.xrtRunOpen)(raw) };
        let run = self.handle.child(run, api.xrtRunClose);
        let run = run.ok_or_else(|| failure("prepare a run"))?;
        for (index, value) in (0..).zip(values) {
            // SAFETY: XRT reads one value of the declared width, and looks handles up in a table.
            let code = unsafe {
                match *value {
                    Value::Word(word) => (api.xrtRunSetArg)(run.raw, index, word),
                    Value::Pair(pair) => (api.xrtRunSetArg)(run.raw, index, pair),
                    Value::Buffer(buffer) => (api.xrtRunSetArg)(run.raw, index, buffer.handle.raw),
                }
            };
            check(code, &format!("set argument {index} of the kernel"))?;
        }
        // SAFETY: the run is open.
        check(unsafe { (api.xrtRunStart)(run.raw) }, "start the kernel")?;
        Ok(Run(run))
    }
}

/// Memory on the card, with a copy on the host through which transfers pass.
pub struct Buffer {
    handle: Handle,
    bytes: usize,
}

impl Buffer {
    pub fn write(&mut self, offset: usize, bytes: &[u8]) -> Result<(), DeviceError> {
        let Handle { api, raw, .. } = self.handle;
        if self.is_nothing(offset..offset + bytes.len()) {
            return Ok(());
        }
        // SAFETY: both the slice and the buffer hold that many bytes.
        unsafe {
            check(
                (api.xrtBOWrite)(raw, bytes.as_ptr(), bytes.len(), offset),
                "fill a buffer",
            )?;
            check(
                (api.xrtBOSync)(raw, TO_CARD, bytes.len(), offset),
                "copy to the card",
            )
        }
    }

    pub fn read(&mut self, offset: usize, bytes: &mut [u8]) -> Result<(), DeviceError> {
        let Handle { api, raw, .. } = self.handle;
        if self.is_nothing(offset..offset + bytes.len()) {
            return Ok(());
        }
        // SAFETY: both the slice and the buffer hold that many bytes.
        unsafe {
            check(
                (api.xrtBOSync)(raw, FROM_CARD, bytes.len(), offset),
                "copy from the card",
            )?;
            check(
                (api.xrtBORead)(raw, bytes.as_mut_ptr(), bytes.len(), offset),
                "read a buffer",
            )
        }
    }

    /// Whether a transfer is empty, which XRT's driver refuses.
    fn is_nothing(&self, place: Range<usize>) -> bool {
        assert!(place.end <= self.bytes, "a transfer overruns its buffer");
        place.is_empty()
    }
}

/// A started run.
pub struct Run(Handle);

impl Run {
    /// Waits for up to that long, which must not be zero, and says whether the run is complete.
    pub fn wait(&self, milliseconds: u32) -> Result<bool, DeviceError> {
        // SAFETY: the run is open.
        let reason = match unsafe { (self.0.api.xrtRunWaitFor)(self.0.raw, milliseconds) } {
            4 => return Ok(true),
            1..=3 | 7 | 8 => return Ok(false),
            6 => "it was aborted".to_owned(),
            9 => "the card does not respond".to_owned(),
            state => format!("its state is {state}"),
        };
        Err(failure(&format!("finish the run: {reason}")))
    }
}
