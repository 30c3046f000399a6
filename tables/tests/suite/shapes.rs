//! Tables, matrices and orders, from text, NumPy's arrays and workbooks.

use std::fs;
use std::io::Write;
use std::path::Path;

use flate2::write::GzEncoder;
use keyloom_input::Diagnostic;
use keyloom_tables::{NumberOptions, Table};
use num_complex::Complex64;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::seeded;

const MATRIX: [[f64; 3]; 2] = [[1.5, -2.0, 3.0], [4.0, 0.25, 6.0]];

pub fn fixture(name: &str) -> Vec<u8> {
    fs::read(
        Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("tests/fixtures")
            .join(name),
    )
    .unwrap()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn table(bytes: impl AsRef<[u8]>, sheet: &str) -> Result<Table, Diagnostic> {
    let mut options = NumberOptions::default();
    options.sheet = Some(sheet.to_owned()).filter(|sheet| !sheet.is_empty());
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, bytes).unwrap();
    Table::read(file.path(), &options)
}

pub fn reals(values: &[Complex64]) -> Vec<f64> {
    values.iter().map(|value| value.re).collect()
}

fn npy(header: &str, data: &[u8]) -> Vec<u8> {
    let length = (header.len() as u16).to_le_bytes();
    [b"\x93NUMPY\x01\x00", &length[..], header.as_bytes(), data].concat()
}

#[test]
fn every_form_of_a_matrix_gives_its_rows() {
    let texts = [
        "1.5,-2,3\n4,0.25,6",
        "a;b;c\n1,5;-2;3\n4;0,25;6",
        ",0,1,2\n0,1.5,-2,3\n1,4,0.25,6",
        "[[ 1.5  -2.\n   3.  ]\n [ 4.    0.25\n   6.  ]]",
        "[[1.5, -2, 3], [4, 0.25, 6]]",
        "[\n  [\n    1.5,\n    -2,\n    3\n  ],\n  [\n    4,\n    0.25,\n    6\n  ]\n]",
    ];
    let files = [
        fixture("rows.npy"),
        fixture("fortran.npy"),
        fixture("half.npy"),
        fixture("one.npz"),
        fixture("two.npz"),
        fixture("matrix.zip"),
        fixture("book.xlsx"),
    ];
    for bytes in texts.map(Vec::from).into_iter().chain(files) {
        for bytes in [gzip(&bytes), bytes] {
            let read = table(&bytes, "matrix").unwrap().matrix().unwrap();
            let rows: Vec<_> = read.rows.iter().map(|row| reals(row)).collect();
            assert_eq!(
                (rows, read.warnings),
                (MATRIX.map(Vec::from).to_vec(), vec![]),
                "{}",
                bytes.escape_ascii()
            );
        }
    }
}

#[test]
fn a_matrix_has_no_short_row() {
    for (text, line) in [
        ("1.5,2\n3", 2),
        ("1 2\n3 4 5\n6 7 8", 1),
        ("[[1, 2],\n[3]]", 2),
    ] {
        assert_eq!(
            table(text, "").unwrap().matrix().unwrap_err().line(),
            Some(line),
            "{text:?}"
        );
    }
    let pairs = table("1,2\n3,4", "").unwrap().matrix().unwrap();
    assert_eq!(
        (reals(&pairs.rows[1]), pairs.warnings.len()),
        (vec![3.0, 4.0], 1)
    );
}

#[test]
fn a_table_gives_its_columns_with_their_names_and_lines() {
    let people = table("name,Age,mass\nAda,36,61.5\n# checked\nBo,41,80", "").unwrap();
    assert_eq!(people.names(), ["name", "Age", "mass"]);
    let all = people.all_columns().unwrap();
    assert_eq!(all.names, ["Age", "mass"]);
    assert!(
        all.warnings[0]
            .message()
            .contains("`name` is a column of text")
    );
    let chosen = people.columns(&["mass", "age"]).unwrap();
    assert_eq!(
        (&chosen.columns[0], &chosen.warnings[..]),
        (&all.columns[1], &[][..])
    );
    assert_eq!(
        (reals(&chosen.columns[1].values), chosen.columns[1].lines()),
        (vec![36.0, 41.0], &[2, 4][..])
    );
    assert!(
        people
            .columns(&["age", "mas"])
            .unwrap_err()
            .to_string()
            .contains("did you mean `mass`")
    );
    let unnamed = table(fixture("rows.npy"), "")
        .unwrap()
        .all_columns()
        .unwrap();
    assert_eq!(unnamed.names, ["1", "2", "3"]);
}

#[test]
fn a_workbook_gives_what_its_cells_store() {
    let book = fixture("book.xlsx");
    let sales = table(&book, "").unwrap();
    let prices = sales.columns(&["price"]).unwrap();
    assert_eq!(reals(&prices.columns[0].values), [1.234, 2.5]);
    assert!(prices.warnings[0].message().contains("`Sales` is read"));
    assert_eq!(
        table(&book, "2")
            .unwrap()
            .columns(&["price"])
            .unwrap()
            .warnings,
        []
    );
    for (name, row, cause) in [
        ("day", 4, "a date"),
        ("net", 4, "a formula"),
        ("stock", 5, "#N/A"),
    ] {
        let refusal = sales.columns(&[name]).unwrap_err();
        assert!(
            refusal.line() == Some(row) && refusal.message().contains(cause),
            "{refusal}"
        );
    }
    let elsewhere = sales.columns(&["cost"]).unwrap_err();
    assert!(elsewhere.to_string().contains("pass --sheet"));
    let far = table(&book, "Far").unwrap().numbers().unwrap_err();
    assert!(far.message().contains("is missing"), "{far}");
    let absent = table(&book, "Costs").unwrap_err();
    assert!(absent.to_string().contains("Empty, Sales, Matrix, Far"));
}

#[test]
fn arrays_of_other_types_are_read_or_refused_by_name() {
    let values = |name| table(fixture(name), "").unwrap().numbers().unwrap().values;
    assert_eq!(reals(&values("integers.npy")), [2.0, 0.0, 3.0, 1.0]);
    assert_eq!(
        values("complex.npy"),
        [Complex64::new(1.0, 2.0), Complex64::new(0.0, -0.5)]
    );

    let array = |kind, shape, data: &[u8]| {
        npy(
            &format!("{{'descr': '{kind}', 'fortran_order': False, 'shape': {shape}}}"),
            data,
        )
    };
    let rows = fixture("rows.npy");
    for (bytes, cause) in [
        (fixture("records.npy"), "records"),
        (array("|O", "(1,)", &[0; 8]), "type `|O`"),
        (
            array("<f8", "(1,)", &f64::NAN.to_le_bytes()),
            "not a finite number",
        ),
        (array("<f8", "(0, 3)", &[]), "no numbers"),
        (array("<f8", "(1000000,)", &[0; 8]), "only 1 of its 1000000"),
        (
            array("<f8", "(4294967296, 4294967296)", &[]),
            "over 16777216 cells",
        ),
        (
            b"\x93NUMPY\x02\x00\xff\xff\xff\xff{".to_vec(),
            "ends within its header",
        ),
        (gzip(&rows)[..40].to_vec(), "gzip data is damaged"),
        (
            gzip(&vec![b' '; 1 << 20]).repeat(513),
            "unpacked, the file is larger",
        ),
        (
            fixture("book.xlsx")[..3000].to_vec(),
            "workbook or archive can't be read",
        ),
        (b"\xd0\xcf\x11\xe0\0\0".to_vec(), ".xls"),
    ] {
        let refusal = table(bytes, "")
            .and_then(|table| table.numbers())
            .unwrap_err();
        assert!(
            refusal.message().contains(cause) && refusal.file().is_some(),
            "{cause}: {refusal}"
        );
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_damaged_array_or_workbook_gives_finite_values_or_a_refusal(
        name in select(&["rows.npy", "fortran.npy", "complex.npy", "two.npz", "book.xlsx"][..]),
        changes in prop::collection::vec((any::<Index>(), select(&b"0189(),' \0\x01\xff"[..])), 1..4),
    ) {
        let mut bytes = fixture(name);
        for (place, byte) in changes {
            *place.get_mut(&mut bytes) = byte;
        }
        match Table::from_bytes("x", &bytes, &NumberOptions::default()).and_then(|table| table.matrix()) {
            Ok(matrix) => prop_assert!(matrix.rows.concat().iter().all(|value| value.is_finite())),
            Err(error) => prop_assert_eq!(error.file(), Some("x")),
        }
    }
}
