//! Room, precision, and the warnings and refusals that follow from them.

use keyloom_ckks::Params;

use crate::golden::{assert_gives, params, parse, precision, real, run};

/// What a user is told of a program.
fn verdict(params: &Params, text: &str) -> String {
    let told = match parse(params, text).and_then(|program| program.check()) {
        Ok(warnings) => warnings
            .iter()
            .map(|warning| format!("warning: {warning}\n"))
            .collect(),
        Err(refusal) => format!("error: {refusal}\n"),
    };
    format!("{text}\n{told}")
}

#[test]
fn what_would_be_wrong_is_refused_or_warned_of_at_its_line() {
    let (set_1, short) = (
        params("set-1"),
        params("q_bits = [32, 28, 28]; p_bits = [32]"),
    );
    let dot = "y = mul x x; y = rescale y; y = mul y 1; y = rescale y; r = rotate y 1; y = add y r; output y";
    let programs = [
        (
            &set_1,
            "input x; y = square x; y = rescale y; y = rescale y; output y",
        ),
        (
            &set_1,
            "input y scale 2^30; repeat 4; y = mul y 1; y = rescale y; end; output y",
        ),
        (
            &set_1,
            "input x level 1; y = square x; y = rescale y; output y",
        ),
        (&set_1, "input x level 1 range 0 0.9; y = x^2; output y"),
        (&set_1, "input x level 1 range 0.8 0.9; y = x^2; output y"),
        (&short, "input x; y = x^3; output y"),
        (&short, &format!("input x length 512 range 3 4; {dot}")),
        (
            &short,
            "input x length 512 range 0.2 0.3; y = dot(x, x) * 0.9; output y",
        ),
        (&set_1, "input x; y = mul x 1e-9; output y"),
        (&set_1, "input x; y = mul x 1e-10; output y"),
        (&set_1, "input x; y = sub x x; y = add y 5; output y"),
        (
            &set_1,
            "input x; y = mul x 0; y = rescale y; y = add y 5; output y",
        ),
        (
            &set_1,
            "input x; a = rotate x 1; b = rotate x 1; y = 2*a - b - a + 1; output y",
        ),
        (
            &params("set-2"),
            "input y; repeat 15; y = square y; y = rescale y; end; output y",
        ),
        (
            &params("set-2"),
            "input y; repeat 15; y = mul y 1.01; y = rescale y; end; output y",
        ),
        (&set_1, "input x; y = sum(x + 1); output y"),
        (&set_1, "input x range -1 1; y = relu(x); output y"),
        (&set_1, "input x range -1 1; y = x * 1e-7; output y"),
        (&set_1, "input x level 1; y = x * 1e-9; output y"),
        (
            &params("toy-boot"),
            "input x range -9 9; y = bootstrap x; output y",
        ),
        (
            &params("toy-boot"),
            "input y; repeat 6; y = y^2 - 0.5; end; output y",
        ),
    ];
    let verdicts = programs.map(|(params, text)| verdict(params, text));
    insta::assert_snapshot!(verdicts.join("\n"));
}

#[test]
fn formulas_that_make_no_sense_are_refused_at_their_line() {
    let deep = format!("y = {}x{}", "(".repeat(65), ")".repeat(65));
    let lines = [
        "y = 2x",
        "y = x * (x + 1",
        "y = x * 0,5",
        "y = x +",
        "y = sigmod(x)",
        "y = sigmoid x",
        "y = x % 2",
        "y = x / x",
        "y = x / 0",
        "y = x^0.5",
        "y = x^x",
        "y = x + [1, 2]",
        "y = [[1, 2], [3, 4]] @ x",
        "y = [[1, 2], [3, 4]] * x",
        "y = [[1, 2], [3]]",
        "y = [x, x]",
        "y = 1 + 2",
        "y = rotate(x, 0.5)",
        "y = mean(open)",
        "y = tanh(open)",
        "y = sqrt(x)",
        "y = exp(x * 1i)",
        "y = exp(x, degree=2000)",
        "y = sigmoid(100 * x)",
        "y = x^64",
        "input p range 1 2; y = inverse(p, degree=63)",
        "y = x range 2 3",
        "y = x range 1 0",
        "input z length 513; y = z",
        "input z lenght 3",
        "repeat 2; y = x",
        "end",
        "repeat 100001",
        "repeat 2000; repeat 2000; end; end",
        &deep,
    ];
    let toy = params("toy");
    let verdicts = lines.map(|lines| {
        let verdict = verdict(
            &toy,
            &format!("input x length 3 range -1 1; input open; {lines}; output y"),
        );
        format!("{lines}\n{}", verdict.split_once('\n').unwrap().1)
    });
    insta::assert_snapshot!(verdicts.join("\n"));
}

#[test]
fn what_is_right_is_neither_refused_nor_warned_of() {
    let programs = [
        "input x; t = square x; t = rescale t; t = rescale t; y = neg x; output y",
        "input x range 0 1e6; y = square x; y = rescale y; y = rescale y; output y",
        "input x level 1 range -0.7 0.7; y = square x; y = rescale y; output y",
        "input x level 1 range -1 1; t = x^2; y = t - x * x + x range -0.4 0.4; output y",
        "input x; input z; y = sub x z; output y",
        "input y range -1 1; repeat 4; y = 1.5*y - 0.5*y^3; end; y = y range -0.2 0.2; output y",
    ];
    for text in programs {
        assert_eq!(verdict(&params("set-1"), text), format!("{text}\n"));
    }
}

#[test]
fn room_is_where_values_begin_to_wrap() {
    let program = parse(
        &params("toy"),
        "input x level 1; y = mul x 4; y = rescale y; output y",
    )
    .unwrap();
    let room = program.forecast("y").unwrap().room;
    let bits = |value: f64| {
        precision(
            &run(&program, &real(&[("x", &[value / 4.0; 512])]))["y"],
            &[value],
        )
    };
    assert!(
        bits(0.99 * room) > 15.0 && bits(1.01 * room) < 1.0,
        "{room}"
    );
}

#[test]
fn the_precision_of_operations_is_predicted_to_within_two_bits_either_way() {
    let sum = (0..9).map(|bit| format!("r = rotate y {}; y = add y r; ", 1 << bit));
    let programs = [
        ("toy", "y = neg y; ".to_owned(), -1.0),
        (
            "toy",
            "repeat 3; y = square y; y = rescale y; end; ".to_owned(),
            1.0,
        ),
        (
            "toy-wide",
            "y = rotate y 1; y = mul y 0.3; y = rescale y; ".to_owned(),
            0.3,
        ),
        (
            "q_bits = [32, 32, 32]; p_bits = [28]",
            "y = conjugate y; ".to_owned(),
            1.0,
        ),
        ("toy", sum.clone().collect(), 512.0),
        ("toy", sum.clone().chain(sum).collect(), 512.0 * 512.0),
        ("toy-boot", "y = bootstrap y; ".to_owned(), 1.0),
    ];
    for (set, lines, expected) in programs {
        let program = parse(&params(set), &format!("input y; {lines}output y")).unwrap();
        let bits = precision(
            &run(&program, &real(&[("y", &[1.0; 512])]))["y"],
            &[expected; 512],
        );
        let predicted = program.forecast("y").unwrap().precision_bits;
        // All the slots of a total have the same error, so their worst is no worse than any.
        let margin = if expected >= 512.0 { 5.0 } else { 2.0 };
        assert!(
            (-2.0..margin).contains(&(bits - predicted)),
            "{lines}: {bits} for {predicted}"
        );
    }
}

#[test]
fn the_help_on_unequal_scales_works_when_it_is_followed() {
    let cube = "input x; input z; s = square x; s = rescale s; c = mul s x; c = rescale c";
    let refusal = parse(&params("toy"), &format!("{cube}; y = add c z; output y")).unwrap_err();
    assert!(refusal.help_text().unwrap().contains("`z = a + b`"));
    let program = parse(&params("toy"), &format!("{cube}; y = c + z; output y")).unwrap();
    assert_eq!(
        assert_gives(&program, &[("x", &[0.5]), ("z", &[0.25])], &[0.375]),
        2
    );
}

/// A total has the same noise in every slot, so a sum over its copies multiplies that by their number.
#[test]
fn noise_that_slots_share_is_not_taken_to_average_out() {
    let text = "input x length 512 range -1 1; y = sum(x + sum(x)); output y";
    let program = parse(&params("toy-wide"), text).unwrap();
    assert_gives(&program, &[("x", &[0.5; 512])], &[513.0 * 256.0]);
}
