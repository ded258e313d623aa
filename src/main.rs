/// It takes a fifth to a third off the time of a command on a large grammar. It is written in C,
/// so it serves only where the linker that Rust needs is a C compiler too. It is chosen here, as a
/// program that uses the library may have its own.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    gramlab::run_command_line()
}
