//! What pandas, NumPy and R write around and among the values.

use keyloom_tables::{DecimalMark, EmptyRows, Header, NumberOptions, Table};

use crate::doubts::{column, read};
use crate::parse;
use crate::shapes::{fixture, reals, table};

type Settle = fn(&mut NumberOptions);
const HEADER: Settle = |options| options.header = Some(Header::Line(1));
const INDEX: Settle = |options| options.index = Some(true);
const ONE_A_LINE: Settle = |options| options.separator = Some('\n');
const ZERO: Settle = |options| options.empty_rows = Some(EmptyRows::Zero);

/// Checks that the file draws a warning with this help, and gives `right` once that is followed.
fn assert_settled(bytes: &[u8], sheet: &str, (help, settle): (&str, Settle), right: &[f64]) {
    let mut options = NumberOptions::default();
    options.sheet = Some(sheet.to_owned());
    let case = format!("{sheet} {:.80}", bytes.escape_ascii().to_string());
    let read = |options: &NumberOptions| {
        let numbers = Table::from_bytes("x", bytes, options).and_then(|table| table.numbers());
        let numbers = numbers.unwrap_or_else(|refusal| panic!("{case}: {refusal}"));
        let warnings = numbers.warnings.iter().map(ToString::to_string);
        let doubts: String = warnings
            .filter(|text| !text.contains("row by row"))
            .collect();
        (reals(&numbers.values), doubts)
    };
    let (_, doubts) = read(&options);
    assert!(doubts.contains(help), "{case}: {doubts}");
    settle(&mut options);
    assert_eq!(read(&options), (right.to_vec(), String::new()), "{case}");
}

#[test]
fn a_numbered_header_draws_a_warning() {
    let header = ("--header 1", HEADER);
    assert_settled(
        &fixture("pandas.xlsx"),
        "unnamed",
        header,
        &[1.5, 1234.5, 5.0],
    );
    for (text, right) in [
        ("0\n7\n3", &[7.0, 3.0][..]),
        ("3\n1.5\n5.0", &[1.5, 5.0]),
        ("4,2\n1.5,2.0\n0.5,3.5", &[1.5, 2.0, 0.5, 3.5]),
        ("5;7\n1;0\n0;1", &[1.0, 0.0, 0.0, 1.0]),
        ("False,True\nTrue,False", &[1.0, 0.0]),
    ] {
        assert_settled(text.as_bytes(), "", header, right);
    }
    let refusal = parse(",3\n0,1.5\n1,2.5", &column("")).unwrap_err();
    assert!(refusal.to_string().ends_with("--header 1"), "{refusal}");
}

#[test]
fn an_index_among_the_values_draws_a_warning() {
    let (index, right) = (("--index yes", INDEX), [1.5, 1234.5, 5.0]);
    assert_settled(&fixture("pandas.xlsx"), "index", index, &right);
    for text in [
        "0,1.5\n1,1234.5\n2,5.0\n",
        "0;1,5\n1;1234,5\n2;5",
        "7\t1.5\n2\t1234.5\n40\t5.0",
        "\"x\"\n\"1\" 1.5\n\"2\" 1234.5\n\"3\" 5",
        "Unnamed: 0,x\n0,1.5\n1,1234.5\n2,5.0",
        ",,x\n0,0,1.5\n0,1,1234.5\n1,0,5.0",
    ] {
        assert_settled(text.as_bytes(), "", index, &right);
    }
    let titled = b",Prices\n1.5,2\n3.5,4";
    let values: Settle = |options| options.index = Some(false);
    assert_settled(titled, "", ("--index no", values), &[1.5, 2.0, 3.5, 4.0]);
    let matrix = table("0,1.5,2\n1,3,4\n2,5,6", "")
        .unwrap()
        .matrix()
        .unwrap();
    assert!(matrix.warnings[0].message().contains("index"));
}

#[test]
fn a_separator_that_may_group_thousands_draws_a_warning() {
    let one_a_line = ("--separator none", ONE_A_LINE);
    for text in [
        "1,234.50\n2,500.00",
        "amount\n1,234.50\n2,500.00\n# due",
        "1 234.50\n2 500.00",
        "1.234,50\n2.500,00",
    ] {
        assert_settled(text.as_bytes(), "", one_a_line, &[1234.5, 2500.0]);
    }
    assert_settled(b"1,234,567\n-2,000,000", "", one_a_line, &[1234567.0, -2e6]);
    let commas: Settle = |options| options.separator = Some(',');
    assert_settled(
        b"3,234.5\n7,500.5",
        "",
        ("--separator comma", commas),
        &[3.0, 234.5, 7.0, 500.5],
    );
    for text in [
        "1,234.50, 2,500.00",
        "[1,5, 2,5]",
        "12,34,567.50",
        "1,234.5 # due",
    ] {
        assert!(read(text, &column("")).1.contains("may be one"), "{text}");
    }
    let decimal_comma = crate::options(None, Some(DecimalMark::Comma));
    assert_eq!(
        read("1.234,50\n2.500,00", &decimal_comma),
        (vec![1234.5, 2500.0], String::new())
    );
}

#[test]
fn a_value_that_is_missing_at_either_end_is_noticed() {
    let (book, zero) = (fixture("pandas.xlsx"), ("--empty-rows zero", ZERO));
    assert_settled(&book, "first", zero, &[0.0, 1.5, 5.0]);
    assert_settled(&book, "last", zero, &[1.5, 5.0, 0.0]);
    assert_settled(b"v\n1.5\n5\n\n", "", zero, &[1.5, 5.0, 0.0]);
    assert_settled(b"a,b\n1.5,5\n,\n", "", zero, &[1.5, 5.0, 0.0, 0.0]);
    assert_settled(b",\n1.5,5\n", "", zero, &[0.0, 0.0, 1.5, 5.0]);
    for (text, line) in [("v\n1.5\n5.0\n\"\"\n", 4), ("1.5\n\"\"", 2)] {
        assert_eq!(parse(text, &column("")).unwrap_err().line(), Some(line));
    }
    assert!(read("1.5,2\n3.5,\n", &column("")).1.contains("ends early"));
}

#[test]
fn plain_lists_and_matrices_draw_none_of_those_warnings() {
    for text in [
        "1\n2\n3\n\n\n",
        "0.0\n1.5\n2.5",
        "1\n0.5\n0.25",
        "100,200,300",
        "100, 200\n300, 400",
        "1,2,3\n4,5,6\n7,8,9",
        "1 0 0\n0 1 0\n0 0 1",
        "[[1,200.5],\n[2,300.5],\n[3,400.5]]",
        "1.5,2.5,\n3.5,\n",
        ",0\n0,100\n1,200",
    ] {
        assert_eq!(read(text, &column("")).1, "", "{text:?}");
    }
}

#[test]
fn signs_and_symbols_count_in_a_name() {
    let find = |header: &str, name: &str| {
        let numbers = parse(&format!("{header}\n1.5;2.5"), &column(name)).ok()?;
        Some((numbers.values[0].re, numbers.warnings.len()))
    };
    for (header, name, found) in [
        ("t+1;x", "t-1", None),
        ("t1;x", "t-1", None),
        ("a+b;x", "a-b", None),
        ("ab;x", "a-b", None),
        ("x>5;y", "x<5", None),
        ("cost $;y", "cost €", None),
        ("w_1_11;x", "w_11_1", None),
        ("pm2.5;x", "pm25", None),
        ("t+1;t-1", "t1", None),
        ("T + 1;T \u{2212} 1", "t-1", Some((2.5, 0))),
        ("-x;X", "x", Some((2.5, 0))),
        ("Growth %;Growth", "growth", Some((2.5, 0))),
        ("x;Sepal.Length (cm)", "sepal_length_cm", Some((2.5, 0))),
        ("x;unit-price", "unit_price", Some((2.5, 0))),
        ("x;Price ($)", "price", Some((2.5, 1))),
        ("Unit Price;unit-price", "unit_price", Some((1.5, 1))),
    ] {
        assert_eq!(find(header, name), found, "{name} in {header}");
    }
}

#[test]
fn below_a_header_a_line_that_fills_its_columns_is_a_row() {
    for text in [
        "tag,size\n#a1,3\n#b2,4\nc,5",
        "tag\tsize\nc\t3\n#ff0000\t4\n# a remark\n#b\t5",
        "tag size\n#a1 3\n#b2 4\nc 5",
        ",size\n#a1,3\n#b2,4\nc,5",
    ] {
        assert_eq!(read(text, &column("size")).0, [3.0, 4.0, 5.0], "{text:?}");
    }
    let refusal = parse("tag,size\n#a1,\nc,5", &column("size")).unwrap_err();
    assert_eq!(refusal.line(), Some(2));
}

#[test]
fn truth_values_are_ones_and_zeros() {
    let dummies = table(fixture("pandas.xlsx"), "dummies")
        .unwrap()
        .matrix()
        .unwrap();
    assert_eq!(
        reals(&dummies.rows.concat()),
        [1.0, 0.0, 0.0, 1.0, 1.0, 0.0]
    );
    for (text, name) in [
        (",x,y\n0,True,False\n1,False,True\n2,True,False", "x"),
        ("name,ok\nAl,TRUE\nBo,FALSE\nCy,TRUE", "ok"),
        ("Preis;ok\n1,5;WAHR\n2,5;FALSCH\n3;WAHR", "ok"),
        ("True\nFalse\nTrue", ""),
        ("[true, false, true]", ""),
        ("true,predicted\n1,0\n0,0\n1,1", "true"),
        ("true,predicted\nTrue,False\nFalse,False\nTrue,True", "true"),
    ] {
        assert_eq!(
            read(text, &column(name)),
            (vec![1.0, 0.0, 1.0], String::new()),
            "{text:?}"
        );
    }
    let answers = table("n,answer\n5,maybe\n2,false\n9,never", "").unwrap();
    assert_eq!(answers.all_columns().unwrap().names, ["n"]);
    assert_eq!(
        parse("ok\nTrue\nNA\nFalse", &column(""))
            .unwrap_err()
            .line(),
        Some(3)
    );
}

#[test]
fn an_archive_of_several_arrays_needs_a_choice() {
    let refusal = table(fixture("two.npz"), "").unwrap_err();
    assert_eq!(
        refusal.help_text(),
        Some("pass --sheet with one of: bias, matrix")
    );
    let bias = table(fixture("two.npz"), "bias")
        .unwrap()
        .numbers()
        .unwrap();
    assert_eq!(reals(&bias.values), [7.0, 8.0]);
}

#[test]
fn a_frame_of_over_a_million_cells_is_read() {
    let names: String = (0..130).map(|column| format!(",c{column}")).collect();
    let row = |row: usize| format!("\n{row}{}", format!(",{row}.012345678901").repeat(130));
    let text = names + &(0..8192).map(row).collect::<String>();
    assert!(text.len() > 16 << 20);
    let last = table(text, "").unwrap().columns(&["c129"]).unwrap();
    let values = reals(&last.columns[0].values);
    assert_eq!((values.len(), values[8191]), (8192, 8191.012345678901));
}
