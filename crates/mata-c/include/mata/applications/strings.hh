// What a string solver needs: words and lengths, noodles, and transducers that replace.
#pragma once

#include "mata/applications/noodles.hh"
#include "mata/applications/replace.hh"

namespace mata::applications::strings {

/// All accepted words of the least length.
inline std::set<Word> get_shortest_words(const Nfa& nfa) {
    return detail::word_set(mata_shortest_words, nfa.handle(), detail::budget());
}

/// The shortest words that states accept.
class ShortestWordsMap {
  public:
    explicit ShortestWordsMap(Nfa nfa) : nfa_(std::move(nfa)) {}

    std::set<Word> get_shortest_words_from(const StateSet& states) const {
        const utils::SparseSet<State> start(states);
        return get_shortest_words(detail::with_ends(nfa_, start));
    }
    std::set<Word> get_shortest_words_from(State state) const { return get_shortest_words_from(StateSet{state}); }

  private:
    Nfa nfa_;
};

/// An accepted tuple whose words have these lengths, if there is one.
inline std::optional<std::vector<Word>> get_words_of_lengths(const Nft& nft, const std::vector<unsigned>& lengths) {
    detail::Lists lists;
    detail::check(mata_transducer_tuple_of_lengths(nft.detail_transducer().get(), detail::span(lengths),
                                                   detail::budget(), lists.address()));
    std::vector<Word> words;
    for (const MataList& word : lists) words.emplace_back(word.data, word.data + word.len);
    return words.empty() ? std::nullopt : std::optional(words);
}

/// The symbols that are accepted as words by themselves.
inline std::set<Symbol> get_accepted_symbols(const Nfa& nfa) {
    const auto symbols = detail::from_ranges(detail::collect(mata_one_symbol_words, nfa.handle()));
    return {symbols.begin(), symbols.end()};
}

/// The lengths of the accepted words. A pair (u, v) stands for u + k * v, for every k from 0 up.
inline std::set<std::pair<int, int>> get_word_lengths(const Nfa& nfa) {
    const auto numbers = detail::collect(mata_lengths, detail::language(nfa), detail::budget());
    std::set<std::pair<int, int>> pairs;
    for (size_t at = 0; at < numbers.size(); at += 3) {
        const auto [first, step, last] = std::tuple(numbers[at], numbers[at + 1], numbers[at + 2]);
        if (last == MATA_NONE) pairs.emplace(first, step);
        // A pair has no upper end, so a progression that has one is listed.
        for (uint32_t length = first; last != MATA_NONE && length <= last; length += step) pairs.emplace(length, 0);
    }
    return pairs;
}

/// Whether the empty word is accepted, and no other.
inline bool is_lang_eps(const Nfa& nfa) { return detail::is_only_empty_word(detail::language(nfa)); }

} // namespace mata::applications::strings
