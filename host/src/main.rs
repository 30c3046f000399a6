//! The `keyloom` command.

fn main() -> std::process::ExitCode {
    keyloom::cli::main(std::env::args_os().collect()).into()
}
