fn main() -> std::process::ExitCode {
    gramlab::run_command_line()
}
