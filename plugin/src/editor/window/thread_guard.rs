//! Makes sure that a window's thread has ended before the host goes on.
//!
//! On X11, baseview 0.4.2 gives each window a thread, and on closing does not always wait for it.
//! A host that then unloads the plugin, or quits, would pull the code from under that thread.

use std::cell::Cell;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, ThreadId};
use std::time::Duration;

/// A host is not held for longer than this by a graphics driver that hangs.
const PATIENCE: Duration = Duration::from_secs(10);

thread_local! {
    /// It is dropped as the thread ends, after all that the window owned.
    static ALIVE: Cell<Option<Sender<()>>> = const { Cell::new(None) };
}

/// Waits, when it is dropped, for the thread that took its [`Token`].
pub struct ThreadGuard(Receiver<()>);

pub struct Token {
    alive: Sender<()>,
    host: ThreadId,
}

impl ThreadGuard {
    pub fn new() -> (Self, Token) {
        let (alive, watch) = mpsc::channel();
        (
            Self(watch),
            Token {
                alive,
                host: thread::current().id(),
            },
        )
    }
}

impl Token {
    /// Ties it to the present thread, unless that is the host's own, as on Windows and macOS.
    pub fn tie(self) {
        if thread::current().id() != self.host {
            ALIVE.set(Some(self.alive));
        }
    }
}

impl Drop for ThreadGuard {
    fn drop(&mut self) {
        let _ = self.0.recv_timeout(PATIENCE);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::mpsc::TryRecvError;

    #[test]
    fn it_waits_for_all_that_the_thread_does() {
        let (guard, token) = ThreadGuard::new();
        let (done, watch) = mpsc::channel();
        thread::spawn(move || {
            token.tie();
            thread::sleep(Duration::from_millis(100));
            done.send(()).unwrap();
        });
        drop(guard);
        assert_eq!(watch.try_recv(), Ok(()));
    }

    #[test]
    fn it_has_nothing_to_wait_for_on_the_hosts_own_thread() {
        let (guard, token) = ThreadGuard::new();
        token.tie();
        assert_eq!(guard.0.try_recv(), Err(TryRecvError::Disconnected));
    }
}
