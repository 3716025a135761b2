//! Makes sure that a window on X11 paints its first picture.
//!
//! baseview 0.4.2 paces frames with the Present extension. If it asks for its first notice before
//! the window is mapped, it is not yet listening, and then waits for that notice for ever. So the
//! same notice is asked for again until the window paints. baseview ignores one that it has had.

use std::error::Error;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;
use x11rb::protocol::present::ConnectionExt;

/// Too short a delay to notice in a window that opens.
const PAUSE: Duration = Duration::from_millis(50);
/// The number of baseview's first request.
const FIRST_SERIAL: u32 = 0;

/// Asks until it is dropped.
pub struct FirstFrame(Option<(Sender<()>, JoinHandle<()>)>);

impl FirstFrame {
    pub fn new(window: u32) -> Option<Self> {
        let (alive, watch) = mpsc::channel();
        // An error means that there is no Present extension, or no window any more.
        let thread = thread::Builder::new()
            .spawn(move || drop(ask(window, &watch)))
            .ok()?;
        Some(Self(Some((alive, thread))))
    }
}

fn ask(window: u32, watch: &Receiver<()>) -> Result<(), Box<dyn Error>> {
    let (connection, _) = x11rb::connect(None)?;
    while watch.recv_timeout(PAUSE) == Err(RecvTimeoutError::Timeout) {
        connection
            .present_notify_msc(window, FIRST_SERIAL, 0, 0, 0)?
            .check()?;
    }
    Ok(())
}

impl Drop for FirstFrame {
    /// The thread must be gone before a host unloads the plugin.
    fn drop(&mut self) {
        if let Some((alive, thread)) = self.0.take() {
            drop(alive);
            let _ = thread.join();
        }
    }
}
