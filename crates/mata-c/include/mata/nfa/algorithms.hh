// libmata's names for particular methods. Here each question has one method, which picks its own way.
#pragma once

#include "mata/nfa/nfa.hh"
#include "mata/simlib/util/binary_relation.hh"

namespace mata::nfa::algorithms {

inline Nfa minimize_brzozowski(const Nfa& nfa) { return minimize(nfa); }
inline Nfa minimize_hopcroft(const Nfa& nfa) { return minimize(nfa, {{"algorithm", "hopcroft"}}); }

inline Nfa complement_classical(const Nfa& nfa, const utils::OrdVector<Symbol>& symbols) {
    return complement(nfa, symbols);
}
inline Nfa complement_brzozowski(const Nfa& nfa, const utils::OrdVector<Symbol>& symbols) {
    return complement(nfa, symbols, {{"algorithm", "brzozowski"}});
}

inline bool is_included_antichains(const Nfa& smaller, const Nfa& bigger, const Alphabet* alphabet = nullptr,
                                   Run* counterexample = nullptr) {
    return is_included(smaller, bigger, counterexample, alphabet);
}
inline bool is_included_naive(const Nfa& smaller, const Nfa& bigger, const Alphabet* alphabet = nullptr,
                              Run* counterexample = nullptr) {
    return is_included(smaller, bigger, counterexample, alphabet);
}

inline bool is_universal_antichains(const Nfa& nfa, const Alphabet& alphabet, Run* counterexample) {
    return nfa.is_universal(alphabet, counterexample);
}
inline bool is_universal_naive(const Nfa& nfa, const Alphabet& alphabet, Run* counterexample) {
    return nfa.is_universal(alphabet, counterexample);
}

inline Nfa reduce_simulation(const Nfa& nfa, StateRenaming& renaming) { return reduce(nfa, &renaming); }
inline Nfa reduce_residual(const Nfa& nfa, StateRenaming& renaming, const std::string& type,
                           const std::string& direction) {
    return reduce(nfa, &renaming, {{"algorithm", "residual"}, {"type", type}, {"direction", direction}});
}
inline Nfa reduce_residual_with(const Nfa& nfa) { return reduce(nfa, nullptr, {{"algorithm", "residual"}}); }
inline Nfa reduce_residual_after(const Nfa& nfa) { return reduce_residual_with(nfa); }

/// The simulation: `get(p, q)` says whether `q` simulates `p`.
inline Simlib::Util::BinaryRelation compute_relation(const Nfa& nfa, const ParameterMap& options = {}) {
    detail::choice(options, "relation", {"simulation"});
    const bool is_backward = detail::choice(options, "direction", {"forward", "backward"}) == "backward";
    detail::Lists simulators;
    detail::check(mata_simulation(nfa.handle(), is_backward, detail::budget(), simulators.address()));
    Simlib::Util::BinaryRelation relation(simulators.size());
    for (size_t state = 0; state < simulators.size(); ++state) {
        for (const uint32_t simulator : detail::items(simulators[state])) relation.set(state, simulator, true);
    }
    return relation;
}

} // namespace mata::nfa::algorithms
