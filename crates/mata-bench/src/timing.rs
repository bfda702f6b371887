//! The timing rules of `benches/harness.py`, which the driver of each library follows.

use std::hint::black_box;
use std::time::{Duration, Instant};

use crate::Result;

/// A run shorter than this is repeated.
pub(crate) const REPEAT_UNDER: Duration = Duration::from_millis(20);
const REPEATS: usize = 5;

/// Times `work`. Its result is dropped off the clock.
pub(crate) fn timed<T>(work: impl FnOnce() -> T) -> (Duration, T) {
    let start = Instant::now();
    let result = black_box(work());
    (start.elapsed(), result)
}

/// The time and result of `run`, the best of five if the first run is short.
pub(crate) fn best_of<T, E>(
    mut run: impl FnMut() -> (Duration, Result<T, E>),
) -> Result<(Duration, T), E> {
    let (mut best, result) = run();
    let result = result?;
    if best < REPEAT_UNDER {
        for _ in 1..REPEATS {
            let (time, repeated) = run();
            repeated?;
            best = best.min(time);
        }
    }
    Ok((best, result))
}

pub(crate) fn milliseconds(time: Duration) -> String {
    format!("{:.6}", time.as_secs_f64() * 1e3)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn best(times: &[u64]) -> u128 {
        let mut times = times.iter().map(|&ms| Duration::from_millis(ms));
        let (time, ()) = best_of(|| (times.next().unwrap(), Ok::<_, ()>(()))).unwrap();
        time.as_millis()
    }

    #[test]
    fn short_runs_take_the_best_of_five_and_long_ones_run_once() {
        assert_eq!(best(&[19, 9, 30, 8, 7, 1]), 7);
        assert_eq!(best(&[20, 1]), 20);
    }
}
