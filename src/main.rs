//! The `tyrs` program.

fn main() -> std::process::ExitCode {
    tyrs::run_command_line()
}
