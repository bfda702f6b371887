//! The limits that every command takes.

use std::num::NonZero;
use std::time::Duration;

use clap::Args;
use mata::Budget;

/// The default memory limit is one part in so many of what is available. It holds for each
/// operation by itself, so the rest is for its inputs and for vectors that are growing.
const MEMORY_DIVISOR: usize = 3;
/// The default on systems that do not say what they have.
const FALLBACK_MEMORY: usize = 2 << 30;

#[derive(Debug, Args)]
#[command(next_help_heading = "Limits")]
pub(crate) struct LimitArgs {
    /// Stop after this many seconds
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub(crate) timeout: Option<Duration>,
    /// Stop when an operation builds or visits more than N states
    #[arg(long, global = true, value_name = "N")]
    max_states: Option<usize>,
    /// Stop when an operation needs more memory than SIZE, such as 500M or 2G [default: a third of the available memory]
    #[arg(long, global = true, value_name = "SIZE", value_parser = bytes)]
    max_memory: Option<usize>,
    /// Use up to N threads on large inputs [default: one for each core]
    #[arg(long, global = true, value_name = "N")]
    threads: Option<NonZero<usize>>,
}

impl LimitArgs {
    pub(crate) fn untimed_budget(&self) -> Budget {
        let default = || mata::available_memory().map_or(FALLBACK_MEMORY, |it| it / MEMORY_DIVISOR);
        let budget = Budget::new().with_max_memory(self.max_memory.unwrap_or_else(default));
        let budget = self
            .threads
            .into_iter()
            .fold(budget.with_all_cores(), Budget::with_threads);
        self.max_states
            .into_iter()
            .fold(budget, Budget::with_max_states)
    }
}

pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse().ok();
    let time = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or("expected a number of seconds, such as 10 or 0.5")
}

/// Units are powers of 1024, however they are spelt.
fn bytes(text: &str) -> Result<usize, &'static str> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let shift = match &*text[number.len()..].to_ascii_lowercase() {
        "" | "b" => Some(0),
        "k" | "kb" | "kib" => Some(10),
        "m" | "mb" | "mib" => Some(20),
        "g" | "gb" | "gib" => Some(30),
        "t" | "tb" | "tib" => Some(40),
        _ => None,
    };
    let number = number
        .trim()
        .parse::<f64>()
        .ok()
        .filter(|&number| number >= 0.0);
    let size = number
        .zip(shift)
        .map(|(number, shift)| (number * 2_f64.powi(shift)) as usize);
    size.ok_or("expected a size such as 500M or 2G")
}

#[cfg(test)]
mod tests {
    #[test]
    fn sizes_take_binary_units() {
        let sizes =
            ["12", "500M", "1.5GiB", "2 kb", "-1", "M", "5x"].map(|text| super::bytes(text).ok());
        assert_eq!(
            sizes,
            [
                Some(12),
                Some(500 << 20),
                Some(3 << 29),
                Some(2048),
                None,
                None,
                None
            ]
        );
    }
}
