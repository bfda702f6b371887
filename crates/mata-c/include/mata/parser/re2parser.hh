// Automata from regexes in the syntax of RE2.
#pragma once

#include "mata/nfa/nfa.hh"

/// How to read the bytes of a pattern. Either way, the symbols of the automaton are bytes.
enum class Encoding { Utf8 = 0, Latin1 = 32, UTF8 = Utf8 };

namespace mata::parser {

/// The automaton of the words that `pattern` matches whole. It is trimmed, and never has an epsilon.
inline nfa::Nfa create_nfa(const std::string& pattern, bool /*use_epsilon*/ = false, Symbol /*epsilon*/ = 306,
                           bool use_reduce = true, Encoding encoding = Encoding::Latin1) {
    const uint32_t flags = encoding == Encoding::Latin1 ? MATA_REGEX_BYTES : 0;
    nfa::Nfa result = detail::build(mata_regex, detail::bytes(pattern), nullptr, flags, detail::budget());
    if (encoding != Encoding::Latin1) result = detail::build(mata_encode_utf8, result.handle(), detail::budget());
    return use_reduce ? nfa::reduce(result) : std::move(result.trim());
}

inline void create_nfa(nfa::Nfa* result, const std::string& pattern, bool use_epsilon = false, Symbol epsilon = 306,
                       bool use_reduce = true, Encoding encoding = Encoding::Latin1) {
    *result = create_nfa(pattern, use_epsilon, epsilon, use_reduce, encoding);
}

} // namespace mata::parser
