// Errors, limits and cancellation. libmata has no such header.
#pragma once

#include <chrono>
#include <memory>
#include <stdexcept>
#include <utility>

#include "mata.h"

namespace mata {

/// A call into the library failed.
class Error : public std::runtime_error {
  public:
    Error(MataStatus status, const char* message) : std::runtime_error(message), status_(status) {}
    MataStatus status() const noexcept { return status_; }

  private:
    MataStatus status_;
};

namespace detail {

[[noreturn, gnu::cold]] inline void fail(MataStatus status) { throw Error(status, mata_last_error()); }

inline void check(MataStatus status) {
    if (status != MATA_OK) fail(status);
}

/// The budget of this thread's calls. Null is the default one.
inline const MataBudget*& budget() {
    static thread_local const MataBudget* current = nullptr;
    return current;
}

/// Owns an object of the C interface, and frees it with `Free`.
template <auto Free> struct Freeing {
    void operator()(auto* object) const { Free(object); }
};
template <class Object, auto Free> using Owned = std::unique_ptr<Object, Freeing<Free>>;

} // namespace detail

/// Limits on time, states and memory. A call that passes one throws an Error.
///
///     mata::Budget budget;
///     budget.set_timeout(std::chrono::seconds(2));
///     const mata::Budget::Scope scope(budget);
///     auto dfa = mata::nfa::determinize(nfa);
class Budget {
  public:
    Budget() {
        MataBudget* made = nullptr;
        detail::check(mata_budget_new(&made));
        budget_.reset(made);
    }

    /// Ends all calls so long from now.
    Budget& set_timeout(std::chrono::duration<double> time) { return set(mata_budget_set_timeout, time.count()); }
    Budget& set_max_states(size_t states) { return set(mata_budget_set_max_states, states); }
    Budget& set_max_memory(size_t bytes) { return set(mata_budget_set_max_memory, bytes); }
    Budget& set_threads(size_t threads) { return set(mata_budget_set_threads, threads); }

    /// Ends the calls under this budget, now and later. Any thread may call it.
    void cancel() const { detail::check(mata_budget_cancel(budget_.get())); }

    /// While it lives, the calls of this thread keep to a budget, which must outlive it.
    class Scope {
      public:
        explicit Scope(const Budget& budget) : outer_(std::exchange(detail::budget(), budget.budget_.get())) {}
        explicit Scope(const Budget&&) = delete;
        Scope(const Scope&) = delete;
        Scope& operator=(const Scope&) = delete;
        ~Scope() { detail::budget() = outer_; }

      private:
        const MataBudget* outer_;
    };

  private:
    Budget& set(auto setter, auto value) {
        detail::check(setter(budget_.get(), value));
        return *this;
    }

    detail::Owned<MataBudget, mata_budget_free> budget_;
};

} // namespace mata
