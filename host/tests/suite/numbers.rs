//! Files of numbers on the command line. The `keyloom-tables` crate tests how they are read.

use std::fs;
use std::io::Read;

use flate2::read::GzEncoder;

use crate::folder::Folder;
use crate::shortage::limited;
use crate::tools::in_repository;

#[test]
fn the_command_line_has_every_option() {
    let folder = Folder::new();
    folder.run("keygen --params toy --out keys");
    folder.write("t.csv", "Run 7\nitem,2024\n#1,1\n,\nInk,3\nTotal,4");
    let encrypt = "encrypt t.csv --params toy --key keys/public.key --out x.ct --column 2";
    folder.run(&format!(
        "{encrypt} --header 2 --comments no --empty-rows zero --totals skip --index no --separator comma"
    ));
    let decrypted = folder.run("decrypt x.ct --params toy --key keys/secret.key --count 4");
    let values = decrypted["values"].as_array().unwrap().iter();
    assert!(
        values
            .map(|value| value.as_f64().unwrap().round())
            .eq([1.0, 0.0, 3.0, 0.0]),
        "{decrypted}"
    );
    folder.assert_refused(
        &format!("{encrypt} --header 9"),
        &["no row begins on line 9"],
    );
    folder.assert_refused(&format!("{encrypt} --header 0"), &["`none`"]);
}

#[test]
fn an_order_is_read_as_other_numbers_are() {
    let folder = Folder::new();
    let command = "generate --block permutation --order order --lanes 2 --out block --force";
    let generate = |bytes: &[u8], options: &str| {
        folder.write("order", bytes);
        folder.run(&format!("{command} {options}"));
        folder.read("block/keyloom_permutation_pkg.sv")
    };
    let mut gzipped = Vec::new();
    let mut encoder = GzEncoder::new(&b"2 0 3 1"[..], flate2::Compression::fast());
    encoder.read_to_end(&mut gzipped).unwrap();
    let expected = generate(b"2 0 3 1", "");
    assert_ne!(generate(b"1 0 3 2", ""), expected);
    for bytes in [
        &b"2,0\n3,1"[..],
        b"sep=;\n2;0;3;1",
        b"Order of the words\n2,0\n3,1",
        b"2,0\n0,0\n3,0\n1,0",
        b"0,1,2,3\n2,0,3,1",
        &fs::read(in_repository("tables/tests/fixtures/integers.npy")).unwrap(),
        &gzipped,
    ] {
        assert_eq!(generate(bytes, ""), expected, "{}", bytes.escape_ascii());
    }
    assert_eq!(
        generate(b"to,from\n0,2\n1,0\n2,3\n3,1", "--column from"),
        expected
    );
    for (text, cause) in [
        ("title\n2\n0\n2\n1", "already listed on line 2"),
        ("0,1\n1,2", "already listed on line 1"),
    ] {
        folder.write("order", text);
        folder.assert_refused(command, &[cause]);
    }
    folder.assert_refused(
        "generate --hw small --column a --out x",
        &["only to --order"],
    );
}

#[test]
fn a_key_in_place_of_numbers_is_named() {
    let folder = Folder::new();
    folder.run("keygen --params toy --out keys");
    folder.assert_refused(
        "encrypt keys/secret.key --params toy --key keys/public.key --out x.ct",
        &["expected numbers, but the file holds a secret key"],
    );
}

#[test]
fn a_table_larger_than_memory_is_an_error_with_its_size() {
    let folder = Folder::new();
    folder.run("keygen --params toy --out keys");
    let header = "{'descr': '|u1', 'fortran_order': False, 'shape': (4000000,)}";
    let start = [
        b"\x93NUMPY\x01\x00",
        &[header.len() as u8, 0][..],
        header.as_bytes(),
    ];
    folder.write("array", [start.concat(), vec![1; 4_000_000]].concat());
    folder.write("text", "1,2,3,4\n".repeat(1_000_000));
    for file in ["array", "text"] {
        let words = format!("encrypt {file} --params toy --key keys/public.key --out x.ct");
        let (status, error) = limited(&folder, "-v 200000", &words);
        assert!(
            status == 1 && error.contains("out of memory") && error.contains(" MiB"),
            "{file}: {status}, {error}"
        );
    }
}
