//! `keyloom infer`, on files as users have them.

use std::io::Write;

use flate2::write::GzEncoder;
use keyloom::datasets::Images;
use png::ColorType;
use serde_json::json;

use crate::folder::Folder;
use crate::tensors::{Tensors, random_resnet, safetensors};

const LOLA: &str = "infer lola --hw u280 --on emulator";
const RESNET: &str = "infer resnet20 --hw u280 --on emulator";

/// Digits as the corners of one stroke, in a square of side 10.
const STROKES: [(usize, &[[f64; 2]]); 5] = [
    (
        0,
        &[
            [5., 0.],
            [2., 2.],
            [2., 8.],
            [5., 10.],
            [8., 8.],
            [8., 2.],
            [5., 0.],
        ],
    ),
    (1, &[[5.5, 0.], [4.5, 10.]]),
    (
        2,
        &[[2., 2.], [5., 0.], [8., 2.], [7., 5.], [2., 10.], [9., 10.]],
    ),
    (
        3,
        &[
            [2., 1.],
            [6., 0.],
            [8., 2.],
            [4., 5.],
            [8., 7.],
            [6., 10.],
            [2., 9.],
        ],
    ),
    (7, &[[1., 0.], [9., 0.], [4., 10.]]),
];

/// Which pixels of a square page a pen of that radius covers. The digit is small, and off centre.
fn draw(stroke: &[[f64; 2]], side: usize, radius: f64) -> Vec<bool> {
    let place = |[x, y]: [f64; 2]| {
        [
            (x + 1.0) * side as f64 / 20.0,
            (y + 7.0) * side as f64 / 20.0,
        ]
    };
    let is_inked = |index: usize| {
        let (x, y) = ((index % side) as f64, (index / side) as f64);
        stroke.windows(2).any(|ends| {
            let ([x0, y0], [x1, y1]) = (place(ends[0]), place(ends[1]));
            let (dx, dy) = (x1 - x0, y1 - y0);
            let along = (((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
            (x - x0 - along * dx).hypot(y - y0 - along * dy) <= radius
        })
    };
    (0..side * side).map(is_inked).collect()
}

fn png(width: usize, colours: ColorType, samples: &[u8]) -> Vec<u8> {
    let (mut bytes, height) = (Vec::new(), samples.len() / colours.samples() / width);
    let mut encoder = png::Encoder::new(&mut bytes, width as u32, height as u32);
    encoder.set_color(colours);
    encoder
        .write_header()
        .unwrap()
        .write_image_data(samples)
        .unwrap();
    bytes
}

fn page(inked: &[bool], colours: ColorType, [paper, ink]: [&[u8]; 2]) -> Vec<u8> {
    let samples = inked
        .iter()
        .flat_map(|&inked| if inked { ink } else { paper });
    png(
        inked.len().isqrt(),
        colours,
        &samples.copied().collect::<Vec<_>>(),
    )
}

fn idx(sizes: &[u32], elements: &[u8]) -> Vec<u8> {
    let header = [0, 0, 8, sizes.len() as u8].into_iter();
    let header = header.chain(sizes.iter().flat_map(|size| size.to_be_bytes()));
    header.chain(elements.iter().copied()).collect()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// `digits` and `labels`, in IDX, from the strokes.
fn folder_of_digits() -> Folder {
    let (folder, mut pixels) = (Folder::new(), Vec::new());
    for (_, stroke) in STROKES {
        folder.write(
            "digit",
            page(
                &draw(stroke, 100, 3.0),
                ColorType::Grayscale,
                [&[0], &[255]],
            ),
        );
        pixels.extend(
            Images::digits(&folder.path("digit"))
                .unwrap()
                .iter()
                .next()
                .unwrap()
                .0,
        );
    }
    folder.write("digits", idx(&[5, 28, 28], &pixels));
    folder.write("labels", idx(&[5], &STROKES.map(|(digit, _)| digit as u8)));
    folder
}

#[test]
fn encrypted_digits_are_classified_as_in_the_clear() {
    let folder = folder_of_digits();
    folder.write("digits.gz", gzip(&folder.read("digits")));
    let options = "--images digits.gz --labels labels --first 3 --check --seed 1";
    let report = folder.run(&format!("{LOLA} {options}"));
    assert_eq!(report["images"].as_array().unwrap().len(), 2);
    for (place, (index, digit)) in [(3, 3), (4, 7)].into_iter().enumerate() {
        let image = &report["images"][place];
        let found = [
            "index",
            "predicted",
            "plain_predicted",
            "label",
            "bit_exact",
            "cycles",
        ];
        let expected = json!([index, digit, digit, digit, true, report["cycles"]]);
        assert_eq!(json!(found.map(|field| &image[field])), expected);
        assert_eq!(image["logits"].as_array().unwrap().len(), 10);
    }
    assert!(report["logit_error"].as_f64().unwrap() < 0.01);
    assert_eq!(
        json!([report["agreeing"], report["correct"]]),
        json!([2, 2])
    );

    let dry = folder.run(&format!("{LOLA} --images digits --labels labels --dry-run"));
    assert_eq!(dry["cycles"], report["cycles"]);
    assert_eq!(
        json!([dry["plain_correct"], dry["agreeing"]]),
        json!([5, null])
    );
}

#[test]
fn drawings_are_read_in_any_size_and_colours() {
    use keyloom::workloads::{Lola, Network, predict};

    let (folder, network) = (Folder::new(), Lola::trained());
    let styles: [(usize, f64, ColorType, [&[u8]; 2]); 5] = [
        (400, 0.8, ColorType::Grayscale, [&[255], &[0]]),
        (200, 6.0, ColorType::Rgb, [&[250, 240, 210], &[20, 40, 200]]),
        (120, 2.0, ColorType::Rgba, [&[0, 0, 0, 0], &[0, 0, 0, 255]]),
        (
            120,
            2.0,
            ColorType::GrayscaleAlpha,
            [&[255, 0], &[255, 255]],
        ),
        (28, 0.8, ColorType::Grayscale, [&[0], &[90]]),
    ];
    for (side, radius, colours, paints) in styles {
        for (digit, stroke) in STROKES {
            folder.write("drawn", page(&draw(stroke, side, radius), colours, paints));
            let images = Images::digits(&folder.path("drawn")).unwrap();
            let logits = network.plain(images.iter().next().unwrap().0).unwrap();
            assert_eq!(predict(&logits), digit, "{side} pixels, {colours:?}");
        }
    }
}

#[test]
fn photos_come_from_cifar_records_and_from_pictures() {
    let folder = Folder::new();
    let planes: Vec<u8> = (0..3072).map(|index| (index * 7 % 251) as u8).collect();
    folder.write("batch", [&[4][..], &[0; 3072], &[9], &planes].concat());
    let records = Images::photos(&folder.path("batch")).unwrap();
    assert_eq!(records.iter().nth(1), Some((&planes[..], Some(9))));

    // Twice the size, between margins that are cut off.
    let sample = |index: usize| {
        let (colour, column, row) = (index % 3, index / 3 % 80, index / 240);
        let is_inside = (8..72).contains(&column);
        if is_inside {
            planes[1024 * colour + row / 2 * 32 + (column - 8) / 2]
        } else {
            255
        }
    };
    let samples: Vec<u8> = (0..3 * 80 * 64).map(sample).collect();
    folder.write("photo", png(80, ColorType::Rgb, &samples));
    let photo = Images::photos(&folder.path("photo")).unwrap();
    assert_eq!(photo.iter().collect::<Vec<_>>(), [(&planes[..], None)]);
}

#[test]
fn bad_images_and_options_are_refused() {
    let folder = folder_of_digits();
    let (digits, drawn) = (folder.read("digits"), folder.read("digit"));
    for (name, bytes) in [
        ("empty", Vec::new()),
        ("cut", digits[..1000].to_vec()),
        ("cut.gz", gzip(&digits)[..100].to_vec()),
        ("cut.png", drawn[..drawn.len() / 2].to_vec()),
        ("blank", png(9, ColorType::Grayscale, &[200; 81])),
        ("jpeg", vec![0xff, 0xd8, 0xff, 0xe0]),
        ("gif", b"GIF89a".to_vec()),
        ("cifar", vec![1; 3073]),
        ("huge", idx(&[u32::MAX; 3], &[0])),
        ("none", idx(&[0, 28, 28], &[])),
        ("small", idx(&[1, 8, 8], &[0; 64])),
        ("few", idx(&[2], &[0, 1])),
        ("letters", idx(&[5], &[0, 1, 26, 3, 4])),
    ] {
        folder.write(name, bytes);
    }
    for (options, phrase) in [
        ("absent", "can't read the file"),
        ("empty", "an empty file"),
        ("cut", "promises 3920 bytes, and 984 follow"),
        ("cut.gz", "gzip data is damaged"),
        ("cut.png", "PNG is damaged"),
        ("blank", "blank"),
        ("jpeg", "JPEG is damaged"),
        ("gif", "save it as a PNG or a JPEG"),
        ("cifar", "they are for `resnet20`"),
        ("huge", "promises"),
        ("none", "no images"),
        ("small", "are 8 x 8"),
        ("labels", "holds labels, not images"),
        ("digits --labels digits", "holds images, not labels"),
        ("digits --labels few", "2 labels for 5 images"),
        ("digits --labels letters", "image 2 has the label 26"),
        ("digits --first 5", "no image 5: the last is 4"),
        ("digits --first 2 --count 4", "no image 5"),
        ("digits --count 0", "--count"),
        ("digits --range 9", "no ReLUs"),
        ("digits --params toy", "needs 1024 slots and 7 primes"),
    ] {
        folder.assert_refused(&format!("{LOLA} --images {options}"), &[phrase]);
    }
}

#[test]
fn bad_weights_are_refused() {
    let folder = folder_of_digits();
    let write = |name, change: &dyn Fn(&mut Tensors)| {
        let mut tensors = random_resnet();
        change(&mut tensors);
        folder.write(name, safetensors(&tensors));
    };
    let set = |tensors: &mut Tensors, name: &str, numbers: &[f32]| {
        tensors.insert(name.to_owned(), (vec![numbers.len()], numbers.to_vec()));
    };
    write("good", &|_| {});
    write("missing", &|all| _ = all.remove("layer2.0.bn1.bias"));
    write("extra", &|all| {
        set(all, "layer2.0.shortcut.0.weight", &[1.0])
    });
    write("misshapen", &|all| set(all, "linear.bias", &[1.0; 5]));
    write("nan", &|all| set(all, "bn1.bias", &[f32::NAN; 4]));
    write("negative", &|all| set(all, "bn1.running_var", &[-1.0; 4]));
    folder.write("cut", &folder.read("good")[..5000]);
    folder.write("checkpoint", b"PK\x03\x04archive/data.pkl");
    folder.write("cifar", [1; 3073]);
    for (options, phrase) in [
        ("cifar", "no weights built in"),
        ("cifar --weights missing", "no tensor `layer2.0.bn1.bias`"),
        (
            "cifar --weights extra",
            "no place for the tensor `layer2.0.shortcut",
        ),
        (
            "cifar --weights misshapen",
            "shape [5], and the network needs [6]",
        ),
        ("cifar --weights nan", "not finite"),
        ("cifar --weights negative", "negative variance"),
        ("cifar --weights cut", "not a whole safetensors file"),
        ("cifar --weights checkpoint", "PyTorch checkpoint"),
        ("cifar --weights good --range nan", "from 1 to 1000"),
        ("cifar --weights good --range 1", "cifar, image 0"),
        ("cifar --weights good", "exactly 8192 slots"),
        ("digits --weights good", "MNIST's files are for `lola`"),
    ] {
        folder.assert_refused(&format!("{RESNET} --images {options}"), &[phrase]);
    }
    folder.assert_refused(
        &format!("{LOLA} --images digits --weights good"),
        &["no tensor `conv.weight`"],
    );
}
