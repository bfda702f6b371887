// The methods that change an Nfa in place.
#pragma once

#include "mata/nfa/constructions.hh"

namespace mata::nfa {

inline Nfa& Nfa::edit(auto function, auto... arguments) {
    handle();
    const MataView view =
        delta.detail_relation().edit_packed([&](MataNfa** packed) { return function(packed, arguments...); });
    // Most edits leave a set as it is, or add to its end. Then only the new members are copied.
    const auto follow = [&](States& states, std::span<const uint32_t> packed) {
        const bool is_prefix = states.size() <= packed.size() && states.domain_size() <= view.num_states &&
                               detail::is_same_states(packed.first(states.size()), states);
        if (!is_prefix) {
            states.clear();
            states.truncate();
        }
        states.detail_insert_new(packed.subspan(states.size()));
    };
    follow(initial, detail::items(view.initial));
    follow(final, detail::items(view.finals));
    return *this;
}

inline Nfa& Nfa::replace_by(Nfa other) {
    delta = std::move(other.delta);
    initial = std::move(other.initial);
    final = std::move(other.final);
    return *this;
}

inline void Nfa::clear() { replace_by({}); }

inline State Nfa::add_state() { return add_state(num_of_states()); }

inline State Nfa::add_state(State state) {
    delta.resize_for_states(state);
    return state;
}

inline State Nfa::insert_word(State source, const Word& word, State target) {
    if (word.empty()) throw std::invalid_argument("the word to insert is empty");
    delta.resize_for_states(source, target);
    for (const Symbol symbol : std::span(word).first(word.size() - 1)) {
        const State next = add_state();
        delta.add(std::exchange(source, next), symbol, next);
    }
    delta.add(source, word.back(), target);
    return target;
}

inline State Nfa::insert_word(State source, const Word& word) {
    add_state(source);
    return insert_word(source, word, num_of_states());
}

inline Nfa& Nfa::unify_initial(bool force_new_state) {
    return force_new_state || initial.size() > 1 ? edit(mata_unify_initial) : *this;
}

inline Nfa& Nfa::unify_final(bool force_new_state) {
    return force_new_state || final.size() > 1 ? edit(mata_unify_finals) : *this;
}

inline Nfa& Nfa::swap_final_nonfinal() {
    final.complement(num_of_states());
    return *this;
}

inline Nfa& Nfa::trim(StateRenaming* renaming) {
    if (const MataNfa* const useful = delta.detail_relation().useful_part(initial, final); useful && !renaming) {
        // The final states are the same, and so are the first of the initial ones.
        const MataView view = detail::view(useful);
        while (initial.size() > view.initial.len) initial.erase(*(initial.end() - 1));
        initial.truncate();
        final.truncate();
        delta.detail_relation() = detail::Relation(view.num_states, detail::NfaHandle(useful));
        return *this;
    }
    detail::List names;
    edit(mata_nfa_trim, renaming ? names.address() : nullptr);
    if (renaming) detail::copy_renaming(names, *renaming);
    return *this;
}

inline void Nfa::remove_epsilon(Symbol epsilon) { replace_by(nfa::remove_epsilon(*this, epsilon)); }

inline Nfa& Nfa::concatenate(const Nfa& other) { return edit(mata_concat_in_place, other.handle(), detail::budget()); }

inline Nfa& Nfa::unite_nondet_with(const Nfa& other) {
    return this == &other ? *this : edit(mata_union_in_place, other.handle(), detail::budget());
}

inline bool Nfa::make_complete(const utils::OrdVector<Symbol>& symbols, std::optional<State> sink) {
    const State added = num_of_states();
    const auto ranges = detail::to_ranges(symbols);
    Nfa completed = detail::with_ends(*this, {});
    completed.edit(mata_complete, detail::span(ranges), detail::budget());
    if (completed.num_of_states() == added) return false;
    if (!sink || *sink == added) {
        replace_by(std::move(completed));
        return true;
    }
    // The library adds a sink of its own. What leads there is added here with the given one.
    const MataNfa* const packed = completed.handle();
    for (uint32_t state = 0; state <= added; ++state) {
        if (state == added && *sink < added) break;
        detail::for_each_run(packed, state, [&](const MataRun& run) {
            if (*run.targets.data == added)
                delta.detail_relation().add(state == added ? *sink : state, run.first, run.last, *sink);
        });
    }
    return true;
}

inline bool Nfa::make_complete(const Alphabet* symbols, std::optional<State> sink) {
    return make_complete(get_symbols_to_work_with(*this, symbols), sink);
}

inline Nfa& Nfa::complement_deterministic(const utils::OrdVector<Symbol>& symbols, std::optional<State> sink) {
    if (initial.empty()) {
        sink = add_state(sink.value_or(num_of_states()));
        initial.insert(*sink);
    }
    make_complete(symbols, sink);
    return swap_final_nonfinal();
}

/// A trimmed copy. It may start and end in other states.
inline Nfa trim(const Nfa& nfa, StateRenaming* renaming = nullptr, Nfa::OtherStates initial = {},
                Nfa::OtherStates finals = {}) {
    Nfa copy = initial || finals ? detail::with_ends(nfa, initial, finals) : nfa;
    copy.trim(renaming);
    return copy;
}

} // namespace mata::nfa
