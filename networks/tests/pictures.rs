//! Pictures of digits, as people draw, scan and photograph them.

use std::path::{Path, PathBuf};

use keyloom_networks::datasets::Images;
use keyloom_networks::workloads::{Lola, Network, predict};

/// Digits as the corners of their strokes, in a square of side 10. The 5's bar stands apart.
#[rustfmt::skip]
const DIGITS: [(usize, &[&[[f64; 2]]]); 6] = [
    (0, &[&[[5., 0.], [2., 2.], [2., 8.], [5., 10.], [8., 8.], [8., 2.], [5., 0.]]]),
    (1, &[&[[5., 0.], [5., 10.]]]),
    (2, &[&[[2., 2.], [5., 0.], [8., 2.], [7., 5.], [2., 10.], [9., 10.]]]),
    (3, &[&[[2., 1.], [6., 0.], [8., 2.], [4., 5.], [8., 7.], [6., 10.], [2., 9.]]]),
    (5, &[&[[3., 1.], [2.5, 4.5], [6., 4.5], [7.5, 7.], [6., 10.], [2., 9.5]], &[[4.5, 0.], [9., 0.]]]),
    (7, &[&[[1., 0.], [9., 0.], [4., 10.]]]),
];
const WIDTH: usize = 160;
const HEIGHT: usize = 120;

/// Grey pixels, row by row.
#[derive(Clone)]
struct Page {
    width: usize,
    pixels: Vec<u8>,
}

impl Page {
    fn from_fn(width: usize, height: usize, grey: impl Fn(usize, usize) -> u8) -> Self {
        let pixels = (0..width * height)
            .map(|at| grey(at % width, at / width))
            .collect();
        Self { width, pixels }
    }

    /// Black on white, half the page tall, and off centre.
    fn drawn(strokes: &[&[[f64; 2]]]) -> Self {
        let place = |[x, y]: [f64; 2]| [40.0 + 6.0 * x, 35.0 + 6.0 * y];
        Self::from_fn(WIDTH, HEIGHT, |x, y| {
            let is_inked = strokes
                .iter()
                .flat_map(|stroke| stroke.windows(2))
                .any(|ends| {
                    let ([x0, y0], [x1, y1]) = (place(ends[0]), place(ends[1]));
                    let (x, y, dx, dy) = (x as f64 - x0, y as f64 - y0, x1 - x0, y1 - y0);
                    let along = ((x * dx + y * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
                    (x - along * dx).hypot(y - along * dy) <= 2.5
                });
            if is_inked { 0 } else { 255 }
        })
    }

    fn height(&self) -> usize {
        self.pixels.len() / self.width
    }

    fn at(&self, x: usize, y: usize) -> u8 {
        self.pixels[y * self.width + x]
    }

    fn map(&self, change: impl Fn(usize, usize, u8) -> u8) -> Self {
        Self::from_fn(self.width, self.height(), |x, y| {
            change(x, y, self.at(x, y))
        })
    }

    fn inked(&self, is_black: impl Fn(usize, usize) -> bool) -> Self {
        self.map(|x, y, grey| if is_black(x, y) { 0 } else { grey })
    }

    fn mirrored(&self) -> Self {
        self.map(|x, y, _| self.at(self.width - 1 - x, y))
    }

    fn turned_left(&self) -> Self {
        Self::from_fn(self.height(), self.width, |x, y| {
            self.at(self.width - 1 - y, x)
        })
    }

    fn png(&self, orientation: u8) -> Vec<u8> {
        let (mut bytes, mut info) = (
            Vec::new(),
            png::Info::with_size(self.width as u32, self.height() as u32),
        );
        info.exif_metadata = Some(exif(orientation).into());
        let mut writer = png::Encoder::with_info(&mut bytes, info)
            .unwrap()
            .write_header()
            .unwrap();
        writer.write_image_data(&self.pixels).unwrap();
        writer.finish().unwrap();
        bytes
    }

    fn jpeg(&self, orientation: u8, is_colour: bool) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut encoder = jpeg_encoder::Encoder::new(&mut bytes, 70);
        encoder.add_exif_metadata(&exif(orientation)).unwrap();
        encoder.set_progressive(is_colour);
        let (samples, kind) = match is_colour {
            true => (
                self.pixels
                    .iter()
                    .flat_map(|&grey| [grey, grey, 200])
                    .collect(),
                jpeg_encoder::ColorType::Rgb,
            ),
            false => (self.pixels.clone(), jpeg_encoder::ColorType::Luma),
        };
        encoder
            .encode(&samples, self.width as u16, self.height() as u16, kind)
            .unwrap();
        bytes
    }
}

/// A TIFF header and one entry.
fn exif(orientation: u8) -> Vec<u8> {
    let entry = [0x12, 1, 3, 0, 1, 0, 0, 0, orientation, 0, 0, 0];
    [&b"II*\0\x08\0\0\0\x01\0"[..], &entry, &[0; 4]].concat()
}

fn read_as<T>(bytes: &[u8], read: fn(&Path) -> T) -> T {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    read(file.path())
}

fn first(images: Images) -> Vec<u8> {
    images.iter().next().unwrap().0.to_vec()
}

fn digit(bytes: &[u8]) -> Vec<u8> {
    first(read_as(bytes, Images::digits).unwrap())
}

fn class(network: &Lola, bytes: &[u8]) -> usize {
    predict(&network.plain(&digit(bytes)).unwrap())
}

/// How far a point is inside the page.
fn depth(x: usize, y: usize) -> usize {
    x.min(y).min(WIDTH - 1 - x).min(HEIGHT - 1 - y)
}

type Clutter = fn(&Page) -> Page;

const CLUTTER: [(&str, Clutter); 9] = [
    ("a speck", |page| {
        page.inked(|x, y| x / 3 == 2 && y / 3 == 2)
    }),
    ("a blot", |page| {
        page.inked(|x, y| x / 12 == 12 && y / 12 == 1)
    }),
    ("dust", |page| {
        page.inked(|x, y| x % 17 == 3 && y % 13 == 5 && !(30..110).contains(&x))
    }),
    ("a frame", |page| page.inked(|x, y| depth(x, y) == 0)),
    ("a thick frame", |page| page.inked(|x, y| depth(x, y) < 20)),
    ("a box", |page| {
        page.inked(|x, y| (12..14).contains(&depth(x, y)))
    }),
    ("two frames", |page| {
        page.inked(|x, y| matches!(depth(x, y), 0..3 | 15..17))
    }),
    ("a line along one edge", |page| page.inked(|x, _| x < 2)),
    ("a sheet askew", |page| {
        page.inked(|x, y| depth((x + y / 25).min(WIDTH - 1), y.saturating_sub(x / 30)) < 8)
    }),
];

#[test]
fn specks_and_frames_change_no_pixel() {
    for (label, strokes) in DIGITS {
        let page = Page::drawn(strokes);
        for (name, clutter) in CLUTTER {
            assert!(
                digit(&clutter(&page).png(1)) == digit(&page.png(1)),
                "{label} with {name}"
            );
        }
    }
}

#[test]
fn photographs_of_digits_are_classified() {
    let network = Lola::trained();
    for (label, strokes) in DIGITS {
        let page = Page::drawn(strokes);
        let shaded =
            page.map(|x, y, grey| (60 + usize::from(grey) * (190 - x / 3 - y / 4) / 255) as u8);
        let faint = page
            .map(|_, _, grey| 205 + grey / 6)
            .inked(|x, y| x / 3 == 2 && y / 3 == 2);
        let touching = page.inked(|x, y| depth(x, y) < 2 || y > 96);
        for (name, page) in [
            ("plain", page),
            ("shaded", shaded),
            ("faint", faint),
            ("touching", touching),
        ] {
            for bytes in [page.png(1), page.jpeg(1, false), page.jpeg(1, true)] {
                assert_eq!(class(&network, &bytes), label, "{name}");
            }
        }
    }
}

#[test]
fn a_square_digit_is_not_taken_for_a_frame() {
    // In a ring of that thickness, with a bar across it for an 8. Its corners are ink, or are lost.
    for (thickness, has_bar) in [(4, false), (4, true), (14, false), (14, true)] {
        let page = Page::from_fn(WIDTH, HEIGHT, |x, y| {
            let is_within = |inset| {
                (50 + inset..95 - inset).contains(&x) && (20 + inset..100 - inset).contains(&y)
            };
            let is_bar = has_bar && y.abs_diff(60) <= thickness / 2;
            if is_within(0) && (is_bar || !is_within(thickness)) {
                0
            } else {
                255
            }
        });
        let pixels = digit(&page.png(1));
        let (side, middle) = (pixels[8 * 28 + 9], pixels[14 * 28 + 14]);
        assert_eq!((side > 128, middle > 128), (true, has_bar), "{thickness}");
    }
}

#[test]
fn exif_says_which_way_is_up() {
    let (network, page) = (Lola::trained(), Page::drawn(DIGITS[5].1));
    let photo = |bytes: &[u8]| first(read_as(bytes, Images::photos).unwrap());
    // What a camera stores under each orientation: the picture mirrored or not, then turned left.
    let stored = [
        (1, false, 0),
        (2, true, 0),
        (3, false, 2),
        (4, true, 2),
        (5, true, 1),
        (6, false, 1),
        (7, true, 3),
        (8, false, 3),
    ];
    for (orientation, is_mirrored, turns) in stored {
        let start = if is_mirrored {
            page.mirrored()
        } else {
            page.clone()
        };
        let stored = (0..turns).fold(start, |page, _| page.turned_left());
        assert!(
            digit(&stored.png(orientation)) == digit(&page.png(1)),
            "{orientation}"
        );
        assert!(
            photo(&stored.png(orientation)) == photo(&page.png(1)),
            "{orientation}"
        );
        assert_eq!(
            class(&network, &stored.jpeg(orientation, true)),
            7,
            "{orientation}"
        );
    }
}

#[test]
fn a_damaged_picture_is_read_or_refused_and_a_cut_one_is_refused() {
    let page = Page::drawn(DIGITS[5].1);
    let mut random = fastrand::Rng::with_seed(1);
    for whole in [page.jpeg(6, false), page.jpeg(6, true), page.png(6)] {
        let refusal = read_as(&whole[..whole.len() * 3 / 4], Images::digits).unwrap_err();
        assert!(refusal.message().contains("is damaged"), "{refusal}");
        for _ in 0..100 {
            let mut bytes = whole.clone();
            bytes[random.usize(..whole.len())] ^= 1 << random.u8(..8);
            match read_as(&bytes, Images::digits) {
                Ok(images) => assert_eq!(first(images).len(), 28 * 28),
                Err(refusal) => assert!(refusal.file().is_some()),
            }
        }
    }
}

#[test]
fn any_small_picture_gives_a_digit_or_is_blank() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..300 {
        let (width, height, share) = (random.usize(1..12), random.usize(1..12), random.f32());
        let pixels = (0..width * height)
            .map(|_| if random.f32() < share { 0 } else { 255 })
            .collect();
        match read_as(&Page { width, pixels }.png(1), Images::digits) {
            Ok(images) => assert!(first(images).iter().any(|&ink| ink > 0)),
            Err(refusal) => assert!(refusal.message().contains("blank")),
        }
    }
}

/// A file of the public data sets, if they are at hand.
fn data(name: &str) -> Option<PathBuf> {
    let path = std::env::var_os("KEYLOOM_DATA").map(|folder| Path::new(&folder).join(name));
    let path = path.filter(|path| path.exists());
    if path.is_none() {
        // Straight to the stream, which the harness does not capture.
        let skipped = format!("skipped a test on {name}: KEYLOOM_DATA does not have it\n");
        std::io::Write::write_all(&mut std::io::stderr(), skipped.as_bytes()).unwrap();
    }
    path
}

#[test]
fn pictures_of_a_seven_from_other_programs_are_sevens() {
    let Some(folder) = data("pictures") else {
        return;
    };
    for name in ["speck.png", "framed.png", "exif-rot.png", "photo.jpg"] {
        assert_eq!(
            class(&Lola::trained(), &std::fs::read(folder.join(name)).unwrap()),
            7,
            "{name}"
        );
    }
}

#[test]
fn mnists_digits_are_classified_among_clutter() {
    let Some(path) = data("mnist-t10k-images-idx3-ubyte.gz") else {
        return;
    };
    let labels = path.with_file_name("mnist-t10k-labels-idx1-ubyte.gz");
    let (images, network) = (
        Images::digits(&path).unwrap().labelled(&labels).unwrap(),
        Lola::trained(),
    );
    for (name, clutter) in CLUTTER
        .into_iter()
        .chain([("nothing", Page::clone as Clutter)])
    {
        let is_right = |&(image, label): &(&[u8], Option<usize>)| {
            let page = Page::from_fn(WIDTH, HEIGHT, |x, y| {
                match (x.wrapping_sub(44) / 2, y.wrapping_sub(32) / 2) {
                    (x @ ..28, y @ ..28) => 255 - image[y * 28 + x],
                    _ => 255,
                }
            });
            Some(class(&network, &clutter(&page).png(1))) == label
        };
        let right = images.iter().take(30).filter(is_right).count();
        assert!(right >= 29, "{right} of 30 with {name}");
    }
}
