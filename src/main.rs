//! The `portwright` command.

/// Compiling rules and reading graphs make many small allocations, which this serves faster than the system does.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    portwright::cli::main()
}
