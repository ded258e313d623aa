//! All that differs between operating systems. Where one lacks a thing, its function does nothing.
#![cfg_attr(not(unix), allow(unused_variables))]

use std::{fs, io};

#[cfg(unix)]
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};

use crate::limits::Budget;

/// crossterm reads the console of Windows key by key, so there a paste has no marks around it.
pub const MARKS_PASTES: bool = !cfg!(windows);

#[cfg(unix)]
const ENDING_SIGNALS: [i32; 4] = [SIGTERM, SIGHUP, SIGINT, SIGQUIT];

/// Hands each signal that would end the program to `handle`, on a thread of its own.
/// A terminal that closes counts as `SIGHUP`.
pub fn on_ending_signal(handle: impl Fn(i32) + Clone + Send + 'static) -> io::Result<()> {
    #[cfg(target_os = "linux")]
    {
        let handle = handle.clone();
        std::thread::spawn(move || {
            if wait_for_terminal_to_close() {
                handle(SIGHUP);
            }
        });
    }
    #[cfg(unix)]
    {
        let mut signals = signal_hook::iterator::Signals::new(ENDING_SIGNALS)?;
        // Caught, it leaves a save that passes the file size limit to fail like any other.
        signals.add_signal(SIGXFSZ)?;
        std::thread::spawn(move || signals.forever().filter(|&it| it != SIGXFSZ).for_each(handle));
    }
    Ok(())
}

/// Returns whether it did. No signal tells of it under `setsid`, and crossterm would then read the
/// end of its input for ever.
#[cfg(target_os = "linux")]
fn wait_for_terminal_to_close() -> bool {
    use rustix::event::{PollFd, PollFlags, poll};
    let screen = io::stdout();
    let mut watched = [PollFd::new(&screen, PollFlags::empty())];
    rustix::io::retry_on_intr(|| poll(&mut watched, None)).is_ok()
        && watched[0].revents().contains(PollFlags::HUP)
}

/// From here on such a signal cancels `budget`, and no longer ends the program.
pub fn cancel_on_ending_signal(budget: &Budget) {
    let switch = budget.switch();
    #[cfg(unix)]
    for signal in ENDING_SIGNALS {
        _ = signal_hook::flag::register(signal, switch.clone());
    }
}

/// Only the owner's own groups can be set without privilege, so failing is normal.
pub fn copy_owner(from: &fs::Metadata, to: &fs::File) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        _ = fchown(to, Some(from.uid()), Some(from.gid()));
    }
}

/// Lets only their owner read the folders that `builder` makes.
pub fn keep_private(builder: &mut fs::DirBuilder) {
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(builder, 0o700);
}

/// Lets the thread that draws run first whenever it has a key to answer.
pub fn lower_thread_priority() {
    // On Linux, and not elsewhere, this is about the calling thread alone.
    #[cfg(target_os = "linux")]
    {
        _ = rustix::process::nice(5);
    }
}

/// Huge pages speed a short command up. In the long-lived workbench each would be kept whole for
/// the little that stays in it.
pub fn use_small_pages() {
    #[cfg(target_os = "linux")]
    {
        _ = rustix::thread::disable_transparent_huge_pages(true);
    }
}

/// Gives freed memory back to the system. The allocator otherwise waits for more work to do so,
/// and with CommandTalk open holds nearly twice what is in use (`benches/speed`).
#[allow(unsafe_code)]
pub fn release_free_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it takes no pointer, is thread-safe, and touches only memory that has been freed.
    unsafe {
        libmimalloc_sys::mi_collect(true);
    }
}
