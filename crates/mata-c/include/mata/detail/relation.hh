// The two forms of a transition relation, and what keeps them alike.
//
// The *packed* form is an automaton of the C interface. Algorithms take and return it, and copies
// share it. A *row* is the StatePost of one state. It is unpacked when it is first read, and stays at
// its address from then on, so references to it are real.
//
// Adding or removing a transition changes both forms. Only a row that was *lent* for editing can
// differ from the packed form, at any later time. So those are compared before each algorithm.
//
// A product starts with neither form, as deferred.hh says.
//
// Reading makes forms, and several threads may read at once. That is what the lock is for.
#pragma once

#include <atomic>
#include <mutex>
#include <thread>

#include "mata/detail/deferred.hh"
#include "mata/nfa/posts.hh"

namespace mata::detail {

/// A lock of one byte, for holders that seldom meet.
class SpinLock {
  public:
    void lock() {
        while (is_held_.exchange(true, std::memory_order_acquire)) std::this_thread::yield();
    }
    void unlock() { is_held_.store(false, std::memory_order_release); }

  private:
    std::atomic<bool> is_held_ = false;
};

void for_each_run(const MataNfa* nfa, uint32_t state, auto&& visit) {
    const auto count = get<size_t>(mata_nfa_num_runs, nfa, state);
    for (size_t index = 0; index < count; ++index) visit(get<MataRun>(mata_nfa_run, nfa, state, index));
}

/// Whether a sparse set has these states, in this order.
bool is_same_states(std::span<const uint32_t> packed, const auto& states) {
    if (packed.size() != states.size()) return false;
    // Without an early exit, the compiler compares many at a time.
    nfa::State difference = 0;
    const nfa::State* const members = states.begin();
    for (size_t at = 0; at < packed.size(); ++at) difference |= members[at] ^ packed[at];
    return difference == 0;
}

class Relation {
    using State = nfa::State;
    using StatePost = nfa::StatePost;

  public:
    Relation() = default;
    explicit Relation(size_t size, NfaHandle packed = {}) : size_(size), packed_(std::move(packed)) {}
    explicit Relation(DeferredProduct product)
        : product_(std::make_unique<DeferredProduct>(std::move(product))), is_deferred_(true) {}
    Relation(const Relation& other) {
        const std::scoped_lock held(other.lock_);
        if (other.is_deferred()) {
            *this = Relation(*other.product_);
            return;
        }
        size_ = other.pack_lent_rows();
        packed_ = other.packed_;
    }
    Relation(Relation&& other) noexcept { *this = std::move(other); }
    Relation& operator=(const Relation& other) {
        if (this != &other) *this = Relation(other);
        return *this;
    }
    Relation& operator=(Relation&& other) noexcept {
        if (this == &other) return *this;
        size_ = std::exchange(other.size_, 0);
        packed_ = std::move(other.packed_);
        rows_ = std::move(other.rows_);
        product_ = std::move(other.product_);
        for (const auto flag : {&Relation::is_unpacked_, &Relation::is_deferred_}) {
            (this->*flag).store((other.*flag).load(std::memory_order_relaxed), std::memory_order_relaxed);
            (other.*flag).store(false, std::memory_order_relaxed);
        }
        return *this;
    }
    ~Relation() = default;

    size_t size() const {
        settle();
        return size_;
    }

    bool is_deferred() const { return is_deferred_.load(std::memory_order_acquire); }

    bool has_lent_rows() const {
        const std::scoped_lock held(lock_);
        return rows_ && !rows_->lent.empty();
    }

    /// The useful part of a deferred product, if these are still its initial and final states, or null.
    const MataNfa* useful_part(const auto& initial, const auto& finals) const {
        if (!is_deferred() || initial.size() != product_->num_initial) return nullptr;
        const MataView useful = view(product_->useful.get());
        bool is_same = is_same_states(items(useful.finals), finals);
        for (size_t at = 0; at < initial.size(); ++at)
            is_same = is_same && initial.begin()[at] == DeferredProduct::initial_state(useful, at);
        return is_same ? product_->useful.get() : nullptr;
    }

    void grow(size_t size) {
        if (size <= this->size()) return;
        narrow(size - 1);
        if (packed_.get() && view(packed_.get()).num_states < size) check(mata_nfa_resize(packed_.address(), size));
        grow_rows(size);
    }

    const StatePost& row(State state) const {
        assert(state < size_);
        if (is_unpacked_.load(std::memory_order_acquire)) return rows_->all[state].post;
        const std::scoped_lock held(lock_);
        return unpacked(state).post;
    }

    StatePost& lend(State state) {
        grow(size_t{narrow(state)} + 1);
        Row& row = unpacked(state);
        if (row.form != Form::Lent) rows_->lent.push_back(state);
        row.form = Form::Lent;
        return row.post;
    }

    /// Adds a transition for each symbol from `first` to `last`.
    void add(State source, Symbol first, Symbol last, State target) {
        settle();
        check(mata_nfa_add(packed_address(), narrow(source), first, last, narrow(target)));
        grow_rows(std::max(source, target) + 1);
        StatePost* const post = existing_row(source);
        for (uint64_t symbol = first; post && symbol <= last; ++symbol) {
            post->insert(nfa::SymbolPost(static_cast<Symbol>(symbol))).first->insert(target);
        }
    }

    /// Removes a transition that is there.
    void remove(State source, Symbol symbol, State target) {
        settle();
        pack_lent_rows();
        check(mata_nfa_remove(packed_address(), narrow(source), symbol, narrow(target)));
        StatePost* const post = existing_row(source);
        if (!post) return;
        // A lent row may be out of order.
        for (nfa::SymbolPost& it : *post) {
            if (it.symbol == symbol) it.targets.erase_if([&](State state) { return state == target; });
        }
        post->erase_if([&](const nfa::SymbolPost& it) { return it.symbol == symbol && it.empty(); });
    }

    /// The targets of a state under a symbol. It unpacks nothing.
    nfa::StateSet targets(State state, Symbol symbol) const {
        if (state >= size()) return {};
        const std::scoped_lock held(lock_);
        if (const StatePost* const post = existing_row(state)) return post->get_successors(symbol);
        return nfa::StateSet(items(get<MataSpan>(mata_nfa_targets, *packed_address(), narrow(state), symbol)));
    }

    /// Calls `read` with the packed form, whose initial and final states may be any.
    auto read_packed(auto&& read) const {
        settle();
        const std::scoped_lock held(lock_);
        pack_lent_rows();
        return read(static_cast<const MataNfa*>(*packed_address()));
    }

    /// The packed form with these initial and final states. It lasts until the next change.
    const MataNfa* packed(const auto& initial, const auto& finals) const {
        settle();
        const std::scoped_lock held(lock_);
        const size_t size = std::max({pack_lent_rows(), initial.domain_size(), finals.domain_size()});
        const MataView known = view(*packed_address());
        if (!is_same_states(items(known.initial), initial) || !is_same_states(items(known.finals), finals)) {
            check(mata_nfa_set_ends(packed_.address(), span(narrow_all(initial)), span(narrow_all(finals))));
        }
        if (known.num_states != size) check(mata_nfa_resize(packed_.address(), size));
        return packed_.get();
    }

    /// Lets a function of the C interface edit the packed form, and gives the view of the result.
    /// That ends all references to rows.
    MataView edit_packed(auto&& edit) {
        assert(!is_deferred());
        check(edit(packed_address()));
        product_.reset();
        const MataView result = view(packed_.get());
        size_ = result.num_states;
        rows_.reset();
        is_unpacked_.store(false, std::memory_order_relaxed);
        return result;
    }

  private:
    enum class Form : uint8_t { Packed, Unpacked, Lent };

    struct Row {
        StatePost post;
        Form form = Form::Packed;
    };

    struct Rows {
        /// Unlike a vector, it never moves a row when it grows.
        std::deque<Row> all;
        size_t num_packed = 0;
        std::vector<State> lent;
    };

    /// Builds a deferred product. Its useful part stays, since another thread may be reading that.
    void settle() const {
        if (!is_deferred()) return;
        const std::scoped_lock held(lock_);
        if (!is_deferred()) return;
        packed_ = product_->whole();
        size_ = view(packed_.get()).num_states;
        product_->left = product_->right = {};
        is_deferred_.store(false, std::memory_order_release);
    }

    MataNfa** packed_address() const {
        if (!packed_.get()) {
            NfaHandle made = make(mata_nfa_new);
            check(mata_nfa_resize(made.address(), size_));
            packed_ = std::move(made);
        }
        return packed_.address();
    }

    void grow_rows(size_t size) {
        if (size <= size_) return;
        if (rows_) rows_->all.resize(size, Row{{}, Form::Unpacked});
        size_ = size;
    }

    StatePost* existing_row(State state) const {
        return rows_ && state < size_ && rows_->all[state].form != Form::Packed ? &rows_->all[state].post : nullptr;
    }

    Row& unpacked(State state) const {
        if (!rows_) rows_ = std::make_unique<Rows>(Rows{std::deque<Row>(size_), size_, {}});
        Row& row = rows_->all[state];
        if (row.form != Form::Packed) return row;
        StatePost post;
        for_each_run(*packed_address(), narrow(state), [&](const MataRun& run) {
            const nfa::StateSet targets(items(run.targets));
            for (uint64_t symbol = run.first; symbol <= run.last; ++symbol) {
                post.emplace_back(static_cast<Symbol>(symbol), targets);
            }
        });
        row = {std::move(post), Form::Unpacked};
        if (--rows_->num_packed == 0) is_unpacked_.store(true, std::memory_order_release);
        return row;
    }

    /// Brings the packed form up to date. Returns the number of states, with all that lent rows name.
    size_t pack_lent_rows() const {
        size_t size = size_;
        if (!rows_) return size;
        for (const State state : rows_->lent) {
            const StatePost& post = rows_->all[state].post;
            const bool is_stale = !is_packed_as(state, post);
            if (is_stale) check(mata_nfa_clear_post(packed_address(), narrow(state)));
            for (const auto& [symbol, target] : post.moves()) {
                if (is_stale) check(mata_nfa_add(packed_address(), narrow(state), symbol, symbol, narrow(target)));
                size = std::max(size, target + 1);
            }
        }
        return size;
    }

    bool is_packed_as(State state, const StatePost& post) const {
        auto move = post.moves().begin();
        bool is_equal = true;
        for_each_run(*packed_address(), narrow(state), [&](const MataRun& run) {
            for (uint64_t symbol = run.first; is_equal && symbol <= run.last; ++symbol) {
                for (const uint32_t target : items(run.targets)) {
                    is_equal = is_equal && move != StatePost::Moves::end() &&
                               *move == nfa::Move{static_cast<Symbol>(symbol), target};
                    if (is_equal) ++move;
                }
            }
        });
        return is_equal && move == StatePost::Moves::end();
    }

    mutable size_t size_ = 0;
    /// Null stands for no transitions. Any other has at least `size_` states.
    mutable NfaHandle packed_;
    mutable std::unique_ptr<Rows> rows_;
    std::unique_ptr<DeferredProduct> product_;
    /// Whether `product_` is all there is so far.
    mutable std::atomic<bool> is_deferred_ = false;
    /// Whether every row is there, so that reading one needs no lock.
    mutable std::atomic<bool> is_unpacked_ = false;
    mutable SpinLock lock_;
};

} // namespace mata::detail
