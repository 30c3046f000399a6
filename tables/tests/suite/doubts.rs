//! Files that are easy to misread. Each gives its right values, a warning or a refusal.

use keyloom_tables::{EmptyRows, Header, NumberOptions};

use super::{options, parse};

pub fn column(name: &str) -> NumberOptions {
    options(Some(name.to_owned()).filter(|name| !name.is_empty()), None)
}

/// The values, and the text of all the warnings.
pub fn read(text: &str, options: &NumberOptions) -> (Vec<f64>, String) {
    let numbers = parse(text, options).unwrap_or_else(|error| panic!("{text:?}: {error}"));
    let values = numbers.values.iter().map(|value| value.re);
    (
        values.collect(),
        numbers
            .warnings
            .iter()
            .map(|warning| format!("{warning}\n"))
            .collect(),
    )
}

#[test]
fn a_text_cell_may_hold_anything_that_csv_allows() {
    for cell in [
        "a;b",
        "a|b",
        "a\tb",
        "a;5",
        "Room #2",
        "Room # 2",
        "7up",
        "5\" nail",
        "\"a,b\"",
        "\"a\nb\"",
        "\"a\n\n# b;c\n7,8\"",
        "\"say \"\"hi\"\", #1\"",
        "\"“a”, b\"",
    ] {
        for text in [
            format!("name,price\nAl,1.5\n{cell},2.5\nCy,3.5"),
            format!("name,price\n{cell},1.5\n{cell},2.5\n{cell},3.5"),
            format!("price,name\n1.5,{cell}\n2.5,Bo\n3.5,{cell}"),
            format!("id,name,price\n1,{cell},1.5\n2,{cell},2.5\n3,{cell},3.5\n"),
        ] {
            assert_eq!(
                read(&text, &column("price")),
                (vec![1.5, 2.5, 3.5], String::new()),
                "{text:?}"
            );
        }
    }
}

#[test]
fn these_are_read_with_no_doubt() {
    for (text, name, values) in [
        ("#,price\n1,2\n2,3", "price", &[2.0, 3.0][..]),
        ("# a,b\n1.5,2\n3,4", "b", &[2.0, 4.0]),
        ("Order #,price\n7,2.5", "price", &[2.5]),
        ("a,b # first, second\n1.5,2 # x, y\n3,4", "b", &[2.0, 4.0]),
        ("name;price\nAl, Jr;1,5\nBo|x;2,5", "price", &[1.5, 2.5]),
        ("name;price\n\"a\nb;7\";1,5\nBo;2,5", "price", &[1.5, 2.5]),
        ("Weights, final\nAl;1,5\nBo;2,5", "2", &[1.5, 2.5]),
        ("\"a\nb\",c\n1,2\n3,4", "c", &[2.0, 4.0]),
        ("name,price\n\"Al,1.5\",2\nBo,3", "price", &[2.0, 3.0]),
        ("region,2023,2024\nnorth,5,6", "2024", &[6.0]),
        ("2023,2024\n5.5,6", "2024", &[6.0]),
        ("0,1,2\n0.5,0.6,0.7", "0", &[0.5]),
        ("unit price\n1.5\n2", "unit_price", &[1.5, 2.0]),
        ("Prices\nprice\n1.5", "price", &[1.5]),
        ("value\n-----\n1.5\n2", "value", &[1.5, 2.0]),
        ("| a | b |\n|----|----|\n| 1 | 2 |", "b", &[2.0]),
        ("[\"1,5\", \"2,5\"]", "", &[1.5, 2.5]),
        (
            "#####\n# made by hand\n#####\nv\n1\n#2\n\n# a \"quote\n3",
            "",
            &[1.0, 3.0],
        ),
        ("1\n\n2\n\n3\n", "", &[1.0, 2.0, 3.0]),
        ("%\n1\n2", "", &[1.0, 2.0]),
        ("x,age\n-----\n18,11\n1,7", "age", &[11.0, 7.0]),
        ("x\n1,5\n#2,5\n3,5", "x", &[1.5, 3.5]),
        ("Report\n\"\"\nvalue\n1\n2", "", &[1.0, 2.0]),
        ("sep=;\n1 234,5\n12,5", "", &[1234.5, 12.5]),
    ] {
        assert_eq!(
            read(text, &column(name)),
            (values.to_vec(), String::new()),
            "{text:?}"
        );
    }
}

#[test]
fn a_stand_in_for_a_value_is_refused_at_its_line() {
    for mark in [
        "#SPILL!",
        "#NV",
        "#####",
        "#¡VALOR!",
        "#Н/Д",
        "?",
        "-",
        "<5",
        ">= 100",
        "n.a.",
    ] {
        for (text, name, line) in [
            (format!("v\n1.5\n{mark}\n2.5"), "", 3),
            (format!("age\n{mark}\n41\n52"), "", 2),
            (format!("age\n41\n52\n{mark}"), "age", 4),
            (format!("name,age\nAl,{mark}\nBo,41"), "2", 2),
            (format!("age,name\n41,Al\n{mark},Bo\n52,Cy"), "age", 3),
        ] {
            let refusal = parse(&text, &column(name)).expect_err(&text);
            assert_eq!(refusal.line(), Some(line), "{text:?}: {refusal}");
        }
    }
    let refusal = parse("name,age\nAl,unknown\nBo,41", &column("age")).unwrap_err();
    assert_eq!(refusal.line(), Some(2));
}

#[test]
fn a_doubt_draws_a_warning_that_an_option_settles() {
    type Settle = fn(&mut NumberOptions);
    let header: Settle = |options| options.header = Some(Header::Line(1));
    let no_header: Settle = |options| options.header = Some(Header::None);
    let comments: Settle = |options| options.comments = Some(true);
    let zero: Settle = |options| options.empty_rows = Some(EmptyRows::Zero);
    let no_totals: Settle = |options| options.keep_totals = Some(false);
    let pencil = "name,price\nAl,1.5\n#2 pencil,2.5\nCy,3.5";
    let check =
        |text: &str, name, (guessed, help): (&[f64], &str), (settle, settled): (Settle, &[f64])| {
            let mut options = column(name);
            let (values, warnings) = read(text, &options);
            assert!(
                values == guessed && warnings.contains(help),
                "{text:?}: {values:?} {warnings}"
            );
            settle(&mut options);
            assert_eq!(
                read(text, &options),
                (settled.to_vec(), String::new()),
                "{text:?}"
            );
        };
    check(
        pencil,
        "price",
        (&[1.5, 2.5, 3.5], "--comments"),
        (comments, &[1.5, 3.5]),
    );
    check(
        "name,x\nAl,1\n#Bo,2",
        "x",
        (&[1., 2.], "--comments"),
        (comments, &[1.]),
    );
    check(
        "id,x\n1,2\n# 3,4\n5,6",
        "x",
        (&[2., 6.], "--comments"),
        (|o| o.comments = Some(false), &[2., 4., 6.]),
    );
    check(
        "id,x\n#1001,2\n#1002,4",
        "x",
        (&[2., 4.], "1 more"),
        (|o| o.comments = Some(false), &[2., 4.]),
    );
    check(
        "v\n1\n#ERR\n2",
        "",
        (&[1., 2.], "--comments"),
        (comments, &[1., 2.]),
    );
    check(
        "a,b\n1,2\n,\n3,4",
        "a",
        (&[1., 3.], "x.csv:3"),
        (zero, &[1., 0., 3.]),
    );
    check(
        "a\tb\n1\t2\n\t\n3\t4",
        "a",
        (&[1., 3.], "x.csv:3"),
        (zero, &[1., 0., 3.]),
    );
    check(
        "a\n1\n\n3\n4",
        "",
        (&[1., 3., 4.], "--empty-rows"),
        (zero, &[1., 0., 3., 4.]),
    );
    check(
        "0,1,2\n0.5,0.6,0.7",
        "",
        (&[0., 1., 2., 0.5, 0.6, 0.7], "--header 1"),
        (header, &[0.5, 0.6, 0.7]),
    );
    check(
        "0\n0.5\n0.6",
        "",
        (&[0., 0.5, 0.6], "--header 1"),
        (no_header, &[0., 0.5, 0.6]),
    );
    check(
        "region,2023,2024\nnorth,5,6",
        "2",
        (&[5.], "--header none"),
        (no_header, &[2023., 5.]),
    );
    check(
        "Al,2000\nBo,1500",
        "2",
        (&[2000., 1500.], "--header 1"),
        (header, &[1500.]),
    );
    check(
        "age\nunknown\n41",
        "",
        (&[41.], "--header 2"),
        (|o| o.header = Some(Header::Line(2)), &[41.]),
    );
    check(
        "name,x\nAl,1\nBo,3\nTotal,4",
        "x",
        (&[1., 3., 4.], "--totals skip"),
        (no_totals, &[1., 3.]),
    );
    check(
        "name,x\nAl,1\nBo,3\n,4",
        "x",
        (&[1., 3., 4.], "--totals skip"),
        (no_totals, &[1., 3.]),
    );
}

#[test]
fn a_value_that_may_be_in_the_wrong_slot_draws_a_warning() {
    for (text, name, warning) in [
        ("name,price\nAl,1,234\nBo,2", "price", "the row has 3 cells"),
        ("a b c\n1 2 3\n4 6", "b", "the row has 2 cells"),
        ("x,x\n1,2", "x", "more than one column"),
        ("1 234,5\n12,5", "", "`1 234,5` is read as several numbers"),
        ("12.5\n1,234.5", "", "`1,234.5` is read as several numbers"),
        ("\"\"\n1\n2", "", "an empty row"),
        ("a,b\n-,-\n1,2", "b", "may stand for a missing value"),
        ("a,b\n\"1,5\",1.234\n2,3", "b", "the other decimal mark"),
    ] {
        let (_, warnings) = read(text, &column(name));
        assert!(warnings.contains(warning), "{text:?}: {warnings}");
    }
}

#[test]
fn a_row_of_units_is_skipped_as_its_refusal_advises() {
    let (text, mut options) = ("item,mass\n,kg\nInk,2", column("mass"));
    let refusal = parse(text, &options).unwrap_err();
    assert!(
        refusal.to_string().ends_with("pass --header 2"),
        "{refusal}"
    );
    options.header = Some(Header::Line(2));
    assert_eq!(read(text, &options), (vec![2.0], String::new()));
}
