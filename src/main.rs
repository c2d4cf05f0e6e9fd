//! The `portwright` command.

fn main() -> std::process::ExitCode {
    portwright::cli::main()
}
