//! The console's window on Windows, which a double click opens and the program's end closes at once.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, Ordering};

use super::harmless::complain;

static MAY_CLOSE: AtomicBool = AtomicBool::new(false);

/// Whether the terminal takes escape sequences. A Windows console must be asked to, which this does.
pub fn obeys_escapes() -> bool {
    #[cfg(windows)]
    return crossterm::ansi_support::supports_ansi();
    #[cfg(not(windows))]
    true
}

/// Whether the program was started by a double click or a shortcut, and not by a shell or another program.
pub(super) fn is_own() -> bool {
    #[cfg(windows)]
    let is_alone = crate::windows::is_alone_in_console();
    #[cfg(not(windows))]
    let is_alone = false;
    is_alone && io::stdin().is_terminal() && io::stdout().is_terminal()
}

/// Keeps such a window open until its last words have been read. To be called as the process ends.
pub fn keep_open() {
    keep_open_until(|| drop(io::stdin().read_line(&mut String::new())));
}

pub(super) fn keep_open_until(enter_is_pressed: impl FnOnce()) {
    if is_own() && !MAY_CLOSE.swap(true, Ordering::Relaxed) {
        complain("Press Enter to close this window.");
        enter_is_pressed();
    }
}

/// For a player who has asked to leave.
pub(super) fn let_close() {
    MAY_CLOSE.store(true, Ordering::Relaxed);
}
