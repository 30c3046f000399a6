//! Files of numbers, as people save them.

mod doubts;
mod frames;
mod shapes;

use keyloom_input::{Diagnostic, Source};
use keyloom_tables::{DecimalMark, NumberOptions, Numbers, Table};
use num_complex::Complex64;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// The seed is fixed unless PROPTEST_RNG_SEED is set, as `make fuzz` does.
fn seeded() -> ProptestConfig {
    let mut config = ProptestConfig {
        failure_persistence: None,
        ..ProptestConfig::default()
    };
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(1);
    }
    config
}

fn parse(text: &str, options: &NumberOptions) -> Result<Numbers, Diagnostic> {
    Numbers::parse(&Source::new("x.csv", text), options)
}

fn options(column: Option<String>, decimal: Option<DecimalMark>) -> NumberOptions {
    let mut options = NumberOptions::default();
    (options.column, options.decimal) = (column, decimal);
    options
}

fn reals(text: &str, options: &NumberOptions) -> Vec<f64> {
    let numbers = parse(text, options).unwrap_or_else(|error| panic!("{text:?}: {error}"));
    numbers.values.iter().map(|value| value.re).collect()
}

#[test]
fn every_spelling_gives_the_same_values() {
    for text in [
        "1.5\n-2\n1234.25\n0.001",
        "\u{FEFF}1.5\r\n\r\n-2\r\n1234.25\r\n1E-3\r\n\r\n",
        "1.5, -2, 1234.25, .001,",
        "+1.5\t-2\n1234.25\t1e-3\n",
        "  1.5   -2 1234.25\n 0.001 # the last\n",
        "# from numpy\n[[ 1.5 -2. ]\n [1234.25 1.e-03]]",
        "[1.5, -2,\n 1234.25, 0.001]",
        "[\n\t1.5,\n\t-2,\n\t1234.25,\n\t0.001\n]",
        "value\n1,5\n\u{2212}2\n1234,25\n0,001",
        "a;b\n1,5;-2\n1.234,25;0,001\n;\n",
        "1,5;-2;1\u{A0}234,25;1,0E-03",
        "1,5 -2 1234,25 0,001",
        "1,5\t-2\t1234,25\t0,001",
        "1.5;-2;1'234.25;0.001",
        "SEP=;\n1,5\n-2\n1234,25\n0,001",
        "\"1,5\",\"-2\",\"1234,25\",\"0,001\"",
        "a,b\n1.5,-2\n\"1,234.25\",0.001",
        "Weights; final, rounded\n\nfirst,second,\n1.5,-2,\n1234.25,0.001,",
        "Run 7\nvalue\n1.5\n-2\n1234.25\n0.001",
        ",0\n0,1.5\n1,-2\n2,1234.25\n3,0.001",
        "\"\",\"x\"\n\"1\",1.5\n\"2\",-2\n\"3\",1234.25\n\"4\",0.001",
        "name,x\nAda,1.5\nBo,-2\n\"Cy, Jr\",1234.25\nDi,0.001",
        "a,b,c\n1.5,-2,1234.25\n0.001,,",
    ] {
        assert_eq!(
            reals(text, &NumberOptions::default()),
            [1.5, -2.0, 1234.25, 0.001],
            "{text:?}"
        );
    }
}

#[test]
fn complex_values_are_read_as_decrypt_and_python_write_them() {
    let numbers = parse("1.5-2i\n(0.25+1e-3j)\n3j", &NumberOptions::default()).unwrap();
    assert_eq!(
        numbers.values,
        [(1.5, -2.0), (0.25, 0.001), (0.0, 3.0)].map(|(re, im)| Complex64::new(re, im))
    );
}

#[test]
fn options_settle_what_is_ambiguous() {
    let decimal = |mark| options(None, Some(mark));
    let column = |name: &str| options(Some(name.into()), None);
    assert_eq!(
        reals("1,5\n2,25", &decimal(DecimalMark::Comma)),
        [1.5, 2.25]
    );
    assert_eq!(
        reals("1,5\n2,25", &decimal(DecimalMark::Point)),
        [1.0, 5.0, 2.0, 25.0]
    );
    assert_eq!(
        reals("a,b\n1,5\n2,25", &NumberOptions::default()),
        [1.0, 5.0, 2.0, 25.0]
    );
    assert_eq!(
        reals("1.234;5", &decimal(DecimalMark::Comma)),
        [1234.0, 5.0]
    );
    assert_eq!(reals("1.234;5", &decimal(DecimalMark::Point)), [1.234, 5.0]);

    let table = "id,Price,date\n1,2.5,2026-01-02\n2,3.5,";
    assert_eq!(reals(table, &column("price")), [2.5, 3.5]);
    assert_eq!(reals(table, &column("1")), [1.0, 2.0]);
    assert_eq!(
        parse(table, &column("prize")).unwrap_err().help_text(),
        Some("did you mean `Price`? give a name from the header row, or a position from 1")
    );
    assert_eq!(parse(table, &column("4")).unwrap_err().line(), Some(2));
}

#[test]
fn nothing_is_skipped_or_flattened_in_silence() {
    for (text, warning) in [
        ("a,b\n1.5,2\n3,4", "row by row"),
        ("x,note\n1.5,ok", "`note`"),
        ("x 1\n2 3", "title"),
    ] {
        let warnings = parse(text, &NumberOptions::default()).unwrap().warnings;
        assert!(warnings[0].message().contains(warning), "{warnings:?}");
    }
    assert_eq!(
        parse("x\n1\n2", &NumberOptions::default())
            .unwrap()
            .warnings,
        []
    );
}

#[test]
fn refusals_name_the_line_and_the_cause() {
    for (text, line, cause) in [
        ("", None, "no numbers"),
        ("a,b\n", None, "no numbers"),
        ("2\n1,5\n2,25", Some(2), "may separate two numbers"),
        ("1.234;5", Some(1), "between thousands"),
        ("1.5\t2\n1,234\t3", Some(2), "between thousands"),
        ("1,5;2\n3.5;4", Some(2), "decimal mark is `,`"),
        ("1.5x\n2", Some(1), "`1.5x` is not a number"),
        ("1\n\nabc\n2", Some(3), "`abc` is not a number"),
        ("NaN\n1", Some(1), "not a finite number"),
        ("1\n1e999", Some(2), "not a finite number"),
        ("x\n#N/A\n1", Some(2), "`#N/A` is not a number"),
        ("1\n(2)", Some(2), "not a number"),
        ("1\n50%", Some(2), "not a number"),
        ("x\n\"\"\n1", Some(2), "column 1 is missing"),
        ("1.5,,3\n4,5,6", Some(1), "column 2 is missing"),
        (",1.5\n2,3", Some(1), "column 1 is missing"),
        ("a,b\n1.5\n2,3", Some(2), "column 2 is missing"),
    ] {
        let error = parse(text, &NumberOptions::default()).unwrap_err();
        assert!(error.message().contains(cause), "{text:?}: {error}");
        assert_eq!(
            (error.file(), error.line()),
            (Some("x.csv"), line),
            "{text:?}"
        );
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_table_is_read_exactly_or_refused_as_ambiguous(
        values in prop::collection::vec(prop_oneof![-2000..2000i32, any::<i32>()], 1..12),
        divisor in prop::sample::select(&[1.0, 8.0, 1000.0][..]),
        width in 1..5usize,
        (separator, mark) in prop::sample::select(&[(",", "."), (", ", "."), (" ", "."), ("\t", "."), (";", "."), (";", ","), ("\t", ",")][..]),
        header: bool,
    ) {
        let values: Vec<f64> = values.into_iter().map(|value| f64::from(value) / divisor).collect();
        let cells: Vec<String> = values.iter().map(|value| value.to_string().replace('.', mark)).collect();
        let names = header.then(|| vec!["x"; width.min(cells.len())].join(separator));
        let lines: Vec<String> = names.into_iter().chain(cells.chunks(width).map(|row| row.join(separator))).collect();
        match parse(&lines.join("\r\n"), &NumberOptions::default()) {
            Ok(numbers) => prop_assert!(numbers.values.iter().map(|value| value.re).eq(values), "{lines:?}"),
            Err(error) => prop_assert!(error.message().contains("ambiguous"), "{lines:?}: {error}"),
        }
    }

    #[test]
    fn any_text_gives_finite_values_or_a_refusal(
        text in "([-+0-9.,;eij\t\n \"'#()|\\[\\]x?<\u{A0}\u{2212}é]|sep=|nan|000|###|Total|2023){0,40}",
        column in prop::option::of("[x0-3]"),
    ) {
        let options = options(column, None);
        if let Ok(table) = Table::parse(&Source::new("x.csv", &text), &options) {
            let rows = table.matrix().map_or(Vec::new(), |matrix| matrix.rows);
            prop_assert!(rows.iter().all(|row| row.len() == rows[0].len()));
            let columns = table.all_columns().map_or(Vec::new(), |all| all.columns);
            prop_assert!(columns.iter().all(|column| column.values.len() == column.lines().len()));
        }
        match parse(&text, &options) {
            Ok(numbers) => prop_assert!(!numbers.values.is_empty() && numbers.values.iter().all(|value| value.is_finite())),
            Err(error) => prop_assert_eq!(error.file(), Some("x.csv")),
        }
    }
}
