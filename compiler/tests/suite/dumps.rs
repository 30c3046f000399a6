//! The IR and the instructions of a small key switch, as text.

use keyloom_ckks::{Level, Method, Params};
use keyloom_compiler::{Benchmark, Executable, Strategy};
use keyloom_input::Source;
use keyloom_machine::Hardware;

fn compile(hardware: &str, benchmark: Benchmark, method: Method) -> Executable {
    let params = "log_n = 10\nq_bits = [32, 32]\np_bits = [32]\ninsecure = true\nklss.gamma = 3";
    let params = Params::parse(&Source::new("params", params)).unwrap();
    let hardware = Hardware::parse(&Source::new("hardware", hardware)).unwrap();
    let program = benchmark.program(&params, Level(1)).unwrap();
    program.compile(&hardware, Strategy::Only(method)).unwrap()
}

fn ir(hardware: &str, method: Method) -> String {
    let mut text = String::new();
    let executable = compile(hardware, Benchmark::Mult, method);
    executable.write_ir(&mut text).unwrap();
    text
}

#[test]
fn the_ir_reads_as_the_algorithm_does() {
    insta::assert_snapshot!(ir("units = 32", Method::Hks));
}

#[test]
fn the_ir_knows_nothing_of_how_many_terms_a_pass_takes() {
    assert_eq!(
        ir("units = 32", Method::Klss),
        ir("units = 32\ncores = 2", Method::Klss)
    );
}

#[test]
fn instructions_show_their_fields_and_waits() {
    let mut text = String::new();
    let executable = compile("units = 32\ncores = 2", Benchmark::Rescale, Method::Hks);
    executable.write_instructions(&mut text).unwrap();
    insta::assert_snapshot!(text);
}
