//! The container that Vitis links a kernel into.

use std::path::Path;

use keyloom_input::{Diagnostic, read_bytes};

const LARGEST_FILE: u64 = 2 << 30;

// Offsets and sizes are those of XRT's xclbin.h.
const MAGIC: &[u8] = b"xclbin2\0";
const LENGTH: usize = 304;
const PLATFORM: std::ops::Range<usize> = 352..416;
const SECTION_COUNT: usize = 448;
const SECTIONS: usize = 456;
const SECTION_BYTES: usize = 40;
const CLOCK_SECTION: usize = 11;
const CLOCK_BYTES: usize = 136;
/// The kind of clock that drives `ap_clk`.
const DATA_CLOCK: u8 = 1;
/// Where a clock's name begins, and how that of the HBM's does.
const CLOCK_NAME: usize = 8;
const HBM_CLOCK: &[u8] = b"hbm_aclk";

/// An xclbin that holds all that its header lists. XRT takes that on trust.
pub struct Xclbin {
    bytes: Vec<u8>,
}

impl Xclbin {
    /// Reads a file, and refuses one of another kind or one that was cut short.
    pub fn read(path: &Path) -> Result<Self, Diagnostic> {
        let xclbin = Self {
            bytes: read_bytes(path, LARGEST_FILE)?,
        };
        let problem = if !xclbin.bytes.starts_with(MAGIC) {
            "this is not an xclbin"
        } else if xclbin.sections().is_none() {
            "this xclbin is cut short or damaged"
        } else {
            return Ok(xclbin);
        };
        Err(Diagnostic::new(problem)
            .in_file(path.display())
            .help("`make xclbin` builds one"))
    }

    /// The platform that it was linked against.
    pub fn platform(&self) -> String {
        let name = self.bytes[PLATFORM].iter().take_while(|&&byte| byte != 0);
        name.flat_map(|byte| byte.escape_ascii())
            .map(char::from)
            .collect()
    }

    /// The frequency of `ap_clk`, after any lowering by the linker.
    pub fn clock_mhz(&self) -> Option<u32> {
        self.frequency(|clock| clock[2] == DATA_CLOCK)
    }

    /// The frequency of the HBM's own clock, which the linker lowers in the same way.
    pub fn hbm_clock_mhz(&self) -> Option<u32> {
        self.frequency(|clock| clock[CLOCK_NAME..].starts_with(HBM_CLOCK))
    }

    fn frequency(&self, is_wanted: impl Fn(&[u8]) -> bool) -> Option<u32> {
        let sections = self.sections()?;
        let (_, clocks) = sections.iter().find(|(kind, _)| *kind == CLOCK_SECTION)?;
        let mut clocks = clocks.get(2..)?.chunks_exact(CLOCK_BYTES);
        let clock = clocks.find(|clock| is_wanted(clock))?;
        Some(u16::from_le_bytes([clock[0], clock[1]]).into())
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Each section's kind and contents.
    fn sections(&self) -> Option<Vec<(usize, &[u8])>> {
        let whole = self.bytes.get(..number::<8>(&self.bytes, LENGTH)?)?;
        let table_bytes = number::<4>(whole, SECTION_COUNT)? * SECTION_BYTES;
        let table = whole.get(SECTIONS..)?.get(..table_bytes)?;
        let section = |entry: &[u8]| {
            let (offset, size) = (number::<8>(entry, 24)?, number::<8>(entry, 32)?);
            Some((number::<4>(entry, 0)?, whole.get(offset..)?.get(..size)?))
        };
        table.chunks_exact(SECTION_BYTES).map(section).collect()
    }
}

fn number<const BYTES: usize>(bytes: &[u8], offset: usize) -> Option<usize> {
    let mut word = [0; 8];
    word[..BYTES].copy_from_slice(bytes.get(offset..offset + BYTES)?);
    u64::from_le_bytes(word).try_into().ok()
}
