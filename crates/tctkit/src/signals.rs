//! The signals that end the program. Without a handler they still do, and replace no file.

/// Calls `handler` on a thread of its own at each signal, with whether that is Ctrl-C.
#[cfg(unix)]
pub fn handle(handler: fn(bool)) {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
    const STACK_BYTES: usize = 256 << 10;
    // `nohup` and a shell's `&` protect a job by starting it with a signal ignored.
    let heeded =
        [SIGHUP, SIGINT, SIGTERM, SIGXFSZ].into_iter().filter(|&signal| !is_ignored(signal));
    let heeded: Vec<_> = heeded.collect();
    let (ready, wait) = std::sync::mpsc::channel::<()>();
    let listen = move || {
        let Ok(mut signals) = signal_hook::iterator::Signals::new(heeded) else { return };
        drop(ready);
        // At the limit on a file's size, the write fails as on a full disk.
        for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
            handler(signal == SIGINT);
        }
    };
    // The thread catches the signals itself, so that none is caught unless someone listens.
    let _ = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(listen);
    let _ = wait.recv();
}

#[cfg(unix)]
#[allow(unsafe_code)]
fn is_ignored(signal: libc::c_int) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and with a null new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

/// Calls `handler` on a thread of its own at each signal, with whether that is Ctrl-C.
#[cfg(not(unix))]
pub fn handle(handler: fn(bool)) {
    let _ = ctrlc::set_handler(move || handler(true));
}
