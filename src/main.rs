//! The `tyrs` program.

/// It asks for huge pages. With small ones, page faults take a quarter of a run.
#[cfg(feature = "mimalloc")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    tyrs::run_command_line()
}
