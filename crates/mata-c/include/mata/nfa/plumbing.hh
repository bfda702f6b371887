// Constructions that write their result through a pointer.
#pragma once

#include "mata/nfa/algorithms.hh"
#include "mata/nfa/builder.hh"

// libmata's header does this, and its clients rely on it.
using namespace mata::nfa::builder;

namespace mata::nfa::plumbing {

inline void get_elements(StateSet* states, const BoolVector& is_member) { is_member.get_elements(*states); }

inline void complement(Nfa* result, const Nfa& nfa, const Alphabet& alphabet, const ParameterMap& options = {}) {
    *result = nfa::complement(nfa, alphabet, options);
}
inline void minimize(Nfa* result, const Nfa& nfa, const ParameterMap& options = {}) {
    *result = nfa::minimize(nfa, options);
}
inline void determinize(Nfa* result, const Nfa& nfa, std::unordered_map<StateSet, State>* states = nullptr) {
    *result = nfa::determinize(nfa, states);
}
inline void reduce(Nfa* result, const Nfa& nfa, StateRenaming* renaming = nullptr, const ParameterMap& options = {}) {
    *result = nfa::reduce(nfa, renaming, options);
}
inline void reduce_residual_with(Nfa* result, const Nfa& nfa) { *result = algorithms::reduce_residual_with(nfa); }
inline void reduce_residual_after(Nfa* result, const Nfa& nfa) { *result = algorithms::reduce_residual_after(nfa); }
inline void revert(Nfa* result, const Nfa& nfa) { *result = nfa::revert(nfa); }
inline void remove_epsilon(Nfa* result, const Nfa& nfa, Symbol epsilon = EPSILON) {
    *result = nfa::remove_epsilon(nfa, epsilon);
}
inline void union_nondet(Nfa* result, const Nfa& left, const Nfa& right) { *result = nfa::union_nondet(left, right); }
inline void intersection(Nfa* result, const Nfa& left, const Nfa& right, Symbol first_epsilon = EPSILON,
                         ProductMap* states = nullptr) {
    *result = nfa::intersection(left, right, first_epsilon, states);
}
inline void concatenate(Nfa* result, const Nfa& left, const Nfa& right, bool use_epsilon = false,
                        StateRenaming* left_renaming = nullptr, StateRenaming* right_renaming = nullptr) {
    *result = nfa::concatenate(left, right, use_epsilon, left_renaming, right_renaming);
}
template <class Parsed>
void construct(Nfa* result, const Parsed& parsed, Alphabet* alphabet = nullptr, NameStateMap* states = nullptr) {
    *result = builder::construct(parsed, alphabet, states);
}

} // namespace mata::nfa::plumbing
