//! A kernel as the linker would see it: nothing but the generated kernel.xml and link.cfg.

use std::ops::Range;

use keyloom_generator::{Board, Hardware};

pub const CHANNEL_BYTES: u64 = 256 << 20;

pub struct Argument {
    pub name: String,
    pub offset: u32,
    pub bytes: u32,
    /// For a pointer, the index of its master.
    pub master: Option<usize>,
}

pub struct Master {
    pub name: String,
    pub bits: usize,
    pub channels: Range<u64>,
}

pub struct Linked {
    pub kernel: String,
    pub unit: String,
    pub platform: &'static str,
    pub clock_mhz: u16,
    pub hbm_clock_mhz: u16,
    pub masters: Vec<Master>,
    pub arguments: Vec<Argument>,
    /// The `kernel` element.
    element: String,
}

fn number(text: &str) -> u64 {
    let hexadecimal = text.strip_prefix("0x");
    hexadecimal
        .map_or_else(|| text.parse(), |digits| u64::from_str_radix(digits, 16))
        .unwrap()
}

impl Linked {
    pub fn of(hardware: &Hardware) -> Self {
        let scripts = Board::load("u280").unwrap().scripts(hardware).unwrap();
        let file = |wanted| scripts.iter().find(|&(name, _)| name == wanted).unwrap().1;
        let setting = |start: &str| {
            let mut values = file("link.cfg")
                .lines()
                .filter_map(|line| line.strip_prefix(start));
            let value = values.next().expect(start);
            assert_eq!(values.next(), None, "{start}");
            value
        };
        let xml = roxmltree::Document::parse(file("kernel.xml")).unwrap();
        let elements = |tag| xml.descendants().filter(move |node| node.has_tag_name(tag));
        let kernel = elements("kernel").next().unwrap();
        let kernel_name = kernel.attribute("name").unwrap();
        let unit = setting(&format!("nk={kernel_name}:1:"));

        let masters = elements("port").filter(|port| port.attribute("mode") == Some("master"));
        let masters: Vec<_> = masters
            .map(|port| {
                let name = port.attribute("name").unwrap();
                let range = setting(&format!("sp={unit}.{name}:HBM[")).trim_end_matches(']');
                let (first, last) = range.split_once(':').unwrap_or((range, range));
                Master {
                    name: name.to_owned(),
                    bits: number(port.attribute("dataWidth").unwrap()) as usize,
                    channels: number(first)..number(last) + 1,
                }
            })
            .collect();
        let arguments = elements("arg").zip(0..).map(|(argument, index)| {
            let text = |name| argument.attribute(name).unwrap();
            let master = masters
                .iter()
                .position(|master| master.name == text("port"));
            assert_eq!(number(text("id")), index);
            assert_eq!(master.is_some(), text("addressQualifier") == "1");
            Argument {
                name: text("name").to_owned(),
                offset: number(text("offset")) as u32,
                bytes: number(text("size")) as u32,
                master,
            }
        });
        Self {
            kernel: kernel_name.to_owned(),
            unit: unit.to_owned(),
            clock_mhz: number(setting("kernel_frequency=0:")) as u16,
            platform: "hand_made",
            hbm_clock_mhz: 450,
            arguments: arguments.collect(),
            masters,
            element: file("kernel.xml")[kernel.range()].to_owned(),
        }
    }

    /// An xclbin with no bitstream, laid out as in XRT's xclbin.h. Each master has one memory bank.
    pub fn xclbin(&self) -> Vec<u8> {
        let sections = [
            (2_u32, self.metadata().into_bytes()),
            (6, self.banks()),
            (7, self.connections()),
            (8, self.units()),
            (11, self.clocks()),
        ];
        let mut file = padded("xclbin2", 456 + 40 * sections.len());
        put(&mut file, 8, &(-1_i32).to_le_bytes());
        put(&mut file, 352, self.platform.as_bytes());
        put(
            &mut file,
            416,
            b"a sixteen-byte id".first_chunk::<16>().unwrap(),
        );
        put(&mut file, 448, &(sections.len() as u32).to_le_bytes());
        for (index, (kind, contents)) in sections.into_iter().enumerate() {
            let (entry, offset) = (456 + 40 * index, file.len().next_multiple_of(8));
            put(&mut file, entry, &kind.to_le_bytes());
            put(&mut file, entry + 24, &offset.to_le_bytes());
            put(&mut file, entry + 32, &contents.len().to_le_bytes());
            file.resize(offset, 0);
            file.extend(contents);
        }
        let length = file.len();
        put(&mut file, 304, &length.to_le_bytes());
        file
    }

    fn metadata(&self) -> String {
        let instance = format!(
            r#"<instance name="{}"><addrRemap base="0x800000" range="0x10000" port="s_axi_control"/></instance></kernel>"#,
            self.unit
        );
        // The linker puts ports and arguments straight into the kernel's element.
        let lists = ["<ports>", "</ports>", "<args>", "</args>"];
        let kernel = lists
            .into_iter()
            .fold(self.element.replace("</kernel>", &instance), |text, tag| {
                text.replace(tag, "")
            });
        format!("<project><platform><device><core>{kernel}</core></device></platform></project>")
    }

    fn banks(&self) -> Vec<u8> {
        let mut section = self.masters.len().to_le_bytes().to_vec();
        for Master { channels, .. } in &self.masters {
            let (hbm, used) = (6, 1);
            section.extend([hbm, used, 0, 0, 0, 0, 0, 0]);
            section.extend(((channels.end - channels.start) * CHANNEL_BYTES / 1024).to_le_bytes());
            section.extend((channels.start * CHANNEL_BYTES).to_le_bytes());
            section.extend(padded(&format!("HBM[{}]", channels.start), 16));
        }
        section
    }

    fn connections(&self) -> Vec<u8> {
        let pointers = self.arguments.iter().enumerate();
        let pointers: Vec<_> = pointers
            .filter_map(|(index, argument)| Some([index, 0, argument.master?]))
            .collect();
        let words = [pointers.len()].into_iter().chain(pointers.concat());
        words.flat_map(|word| (word as u32).to_le_bytes()).collect()
    }

    fn units(&self) -> Vec<u8> {
        let (count, kernel_kind, base) = (1_u64, 1, 0x80_0000);
        let mut section = [count, kernel_kind, base].map(u64::to_le_bytes).concat();
        section.extend(padded(&format!("{}:{}", self.kernel, self.unit), 64));
        section
    }

    fn clocks(&self) -> Vec<u8> {
        let clocks = [
            (self.hbm_clock_mhz, 3, "hbm_aclk"),
            (500, 2, "KERNEL_CLK"),
            (self.clock_mhz, 1, "DATA_CLK"),
        ];
        let mut section = (clocks.len() as u16).to_le_bytes().to_vec();
        for (mhz, kind, name) in clocks {
            section.extend(mhz.to_le_bytes());
            section.extend([kind, 0, 0, 0, 0, 0]);
            section.extend(padded(name, 128));
        }
        section
    }
}

fn padded(text: &str, length: usize) -> Vec<u8> {
    let mut bytes = text.as_bytes().to_vec();
    bytes.resize(length, 0);
    bytes
}

fn put(file: &mut [u8], offset: usize, bytes: &[u8]) {
    file[offset..][..bytes.len()].copy_from_slice(bytes);
}
