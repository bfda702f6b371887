//! The deadline for what a budget cannot stop: linear operations, and input that does not come.

use std::sync::Mutex;
use std::thread;
use std::time::Duration;

use mata::{Limit, LimitError};

use crate::failure::Failure;

/// Time for the operation to stop by itself, which gives a better message.
const GRACE: Duration = Duration::from_millis(250);

static IS_ARMED: Mutex<bool> = Mutex::new(true);

/// Ends the process soon after `timeout`, unless it has begun to write its result by then.
pub(crate) fn start(timeout: Duration) {
    let watch = move || {
        thread::sleep(timeout.saturating_add(GRACE));
        // The lock is held to the end, so no writing can begin.
        if let Ok(is_armed) = IS_ARMED.lock()
            && *is_armed
        {
            let status =
                Failure::from(LimitError::new("the command", Limit::Time(timeout))).report();
            std::process::exit(status as i32);
        }
    };
    // Without the thread, the budget still holds.
    let _ = thread::Builder::new().spawn(watch);
}

/// A result is not cut off once it is being written.
pub(crate) fn disarm() {
    if let Ok(mut is_armed) = IS_ARMED.lock() {
        *is_armed = false;
    }
}
