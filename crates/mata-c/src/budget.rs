//! Limits and cancellation.

use std::num::NonZero;
use std::sync::LazyLock;
use std::time::Duration;

use mata::{Budget, CancelToken};

use crate::boundary::handles::{Out, given, put};
use crate::boundary::status::{MataStatus, Outcome, call, invalid};

/// Limits on time, states, memory and threads, for the calls that it is passed to. By default a
/// call has one thread, and a quarter of the memory that the process may use.
pub struct MataBudget {
    budget: Budget,
    token: CancelToken,
}

static DEFAULT: LazyLock<Budget> = LazyLock::new(|| {
    Budget::new().with_max_memory(mata::memory_ceiling().map_or(2 << 30, |bytes| bytes / 4))
});

#[inline]
pub(crate) fn limits(budget: Option<&MataBudget>) -> &Budget {
    budget.map_or_else(|| &*DEFAULT, |it| &it.budget)
}

fn change(
    budget: Option<&mut MataBudget>,
    how: impl FnOnce(Budget) -> Outcome<Budget>,
) -> MataStatus {
    call(|| {
        let budget = &mut given(budget, "budget")?.budget;
        *budget = how(budget.clone())?;
        Ok(())
    })
}

/// Makes a budget with the default limits.
#[unsafe(no_mangle)]
pub extern "C" fn mata_budget_new(out: Out<Box<MataBudget>>) -> MataStatus {
    let token = CancelToken::new();
    let budget = DEFAULT.clone().with_cancel_token(token.clone());
    call(|| put(out, || Ok(Box::new(MataBudget { budget, token }))))
}

/// Frees a budget. Null is ignored.
#[unsafe(no_mangle)]
pub extern "C" fn mata_budget_free(budget: Option<Box<MataBudget>>) {
    drop(budget);
}

/// Sets a deadline, `seconds` from now, for all calls that use this budget.
#[unsafe(no_mangle)]
pub extern "C" fn mata_budget_set_timeout(
    budget: Option<&mut MataBudget>,
    seconds: f64,
) -> MataStatus {
    change(budget, |it| match seconds >= 0.0 {
        true => Ok(it.with_timeout(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))),
        false => Err(invalid(format_args!(
            "a timeout cannot be {seconds} seconds"
        ))),
    })
}

/// Limits the states that each call builds.
#[unsafe(no_mangle)]
pub extern "C" fn mata_budget_set_max_states(
    budget: Option<&mut MataBudget>,
    states: usize,
) -> MataStatus {
    change(budget, |it| Ok(it.with_max_states(states)))
}

/// Limits the bytes that each call holds.
#[unsafe(no_mangle)]
pub extern "C" fn mata_budget_set_max_memory(
    budget: Option<&mut MataBudget>,
    bytes: usize,
) -> MataStatus {
    change(budget, |it| Ok(it.with_max_memory(bytes)))
}

/// Sets the number of threads, at least 1, that large constructions may use. Their results stay the
/// same.
#[unsafe(no_mangle)]
pub extern "C" fn mata_budget_set_threads(
    budget: Option<&mut MataBudget>,
    threads: usize,
) -> MataStatus {
    let threads = NonZero::new(threads).ok_or_else(|| invalid("`threads` is 0"));
    change(budget, |it| Ok(it.with_threads(threads?)))
}

/// Ends the calls that use this budget, now and later. Any thread may call it at any time.
#[unsafe(no_mangle)]
pub extern "C" fn mata_budget_cancel(budget: Option<&MataBudget>) -> MataStatus {
    call(|| given(budget, "budget").map(|it| it.token.cancel()))
}
