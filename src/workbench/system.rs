//! Asks the operating system to favour the screen over background work. Only Linux is asked.

/// Lets the thread that draws run first whenever it has a key to answer.
pub fn lower_thread_priority() {
    // On Linux, and not elsewhere, this is about the calling thread alone.
    #[cfg(target_os = "linux")]
    {
        _ = rustix::process::nice(5);
    }
}

/// Gives freed memory back to the system. glibc otherwise keeps the high-water mark of every
/// thread, which with CommandTalk open is about twice what is in use (`benches/speed`).
#[allow(unsafe_code)]
pub fn release_free_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it takes no pointer, is thread-safe, and touches only memory that has been freed.
    unsafe {
        libc::malloc_trim(0);
    }
}
