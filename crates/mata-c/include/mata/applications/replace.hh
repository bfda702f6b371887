// Transducers that replace, as SMT-LIB's str.replace and its kin do.
#pragma once

#include "mata/nft/nft.hh"

namespace mata::applications::strings::replace {

using nfa::Nfa, nft::Nft;

/// libmata needs two spare symbols to build these transducers. Here they are not used.
inline constexpr Symbol BEGIN_MARKER = nft::EPSILON - 100;
inline constexpr Symbol END_MARKER = nft::EPSILON - 99;

/// Whether to replace the first match, or all.
enum class ReplaceMode { Single, All };

/// The automaton without the transitions that leave final states.
inline Nfa reluctant_nfa(Nfa nfa) {
    for (const nfa::State state : nfa.final) {
        if (!nfa.delta[state].empty()) nfa.delta.mutable_state_post(state).clear();
    }
    return nfa;
}

inline Nft create_identity(const Alphabet* alphabet, size_t tapes = 2) {
    const auto words = detail::make(mata_all_words, detail::span(detail::to_ranges(alphabet->get_alphabet_symbols())));
    return detail::build_transducer(mata_transducer_identity, words.get(), tapes);
}

/// Replaces the leftmost match of `pattern` that is the shortest there, or each such match in turn.
inline Nft replace_reluctant_regex(const Nfa& pattern, const Word& replacement, const Alphabet* alphabet,
                                   ReplaceMode mode = ReplaceMode::All, Symbol /*marker*/ = BEGIN_MARKER) {
    const auto ranges = detail::to_ranges(alphabet->get_alphabet_symbols());
    return detail::build_transducer(mata_transducer_replace, pattern.handle(), detail::span(replacement),
                                    detail::span(ranges), mode == ReplaceMode::All);
}
inline Nft replace_reluctant_regex(const std::string& pattern, const Word& replacement, const Alphabet* alphabet,
                                   ReplaceMode mode = ReplaceMode::All, Symbol /*marker*/ = BEGIN_MARKER) {
    return replace_reluctant_regex(parser::create_nfa(pattern), replacement, alphabet, mode);
}

inline Nft replace_reluctant_literal(const Word& literal, const Word& replacement, const Alphabet* alphabet,
                                     ReplaceMode mode = ReplaceMode::All, Symbol /*marker*/ = END_MARKER) {
    return replace_reluctant_regex(nfa::builder::create_single_word_nfa(literal), replacement, alphabet, mode);
}

inline Nft replace_reluctant_single_symbol(Symbol symbol, const Word& replacement, const Alphabet* alphabet,
                                           ReplaceMode mode = ReplaceMode::All) {
    return replace_reluctant_literal({symbol}, replacement, alphabet, mode);
}
inline Nft replace_reluctant_single_symbol(Symbol symbol, Symbol replacement, const Alphabet* alphabet,
                                           ReplaceMode mode = ReplaceMode::All) {
    return replace_reluctant_literal({symbol}, {replacement}, alphabet, mode);
}

// The rest are other names for those.

template <class Replacement = Word>
Nft create_identity_with_single_symbol_replace(const Alphabet* alphabet, Symbol symbol, const Replacement& replacement,
                                               ReplaceMode mode = ReplaceMode::All) {
    return replace_reluctant_single_symbol(symbol, replacement, alphabet, mode);
}

class ReluctantReplace {
  public:
    static Nft replace_regex(const Nfa& pattern, const Word& replacement, const Alphabet* alphabet, auto... options) {
        return replace_reluctant_regex(pattern, replacement, alphabet, options...);
    }
    static Nft replace_literal(const Word& literal, const Word& replacement, const Alphabet* alphabet,
                               auto... options) {
        return replace_reluctant_literal(literal, replacement, alphabet, options...);
    }
    template <class Replacement = Word>
    static Nft replace_symbol(Symbol symbol, const Replacement& replacement, const Alphabet* alphabet,
                              ReplaceMode mode = ReplaceMode::All) {
        return replace_reluctant_single_symbol(symbol, replacement, alphabet, mode);
    }
};

} // namespace mata::applications::strings::replace
