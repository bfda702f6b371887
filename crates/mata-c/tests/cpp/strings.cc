// Lengths, noodles and transducers.
#include "testing.hh"

#include <mata/nft/strings.hh>

namespace nft = mata::nft;
namespace seg_nfa = mata::strings::seg_nfa;
using nft::Nft;
using Tuple = std::vector<Word>;

static std::shared_ptr<Nfa> shared(Nfa nfa) { return std::make_shared<Nfa>(std::move(nfa)); }

TEST(lengths_have_no_upper_ends) {
    using Pairs = std::set<std::pair<int, int>>;
    CHECK(mata::strings::get_word_lengths(regex("a{2,4}")) == Pairs{{2, 0}, {3, 0}, {4, 0}});
    CHECK(mata::strings::get_word_lengths(regex("a|aa(aaa)*")) == Pairs{{1, 0}, {2, 3}});
    CHECK(mata::strings::get_shortest_words(regex("[ab]c+")) == std::set{word("ac"), word("bc")});
    CHECK(mata::strings::get_accepted_symbols(regex("a|bc|d?")) == std::set<Symbol>{'a', 'd'});
}

/// The concatenation of the pieces that lie within one variable of a side.
static Nfa narrowed(const seg_nfa::NoodleWithEpsilonsCounter& noodle, size_t side, unsigned variable) {
    Nfa words = regex("");
    for (const auto& [piece, place] : noodle) {
        if (place[side] == variable) words.concatenate(*piece);
    }
    return words;
}

TEST(noodles_have_exactly_the_solutions) {
    for (int seed = 0; seed < 30; ++seed) {
        const std::vector left{shared(random_nfa(3)), shared(random_nfa(3))};
        const std::vector right{shared(random_nfa(3)), shared(random_nfa(3))};
        const Nfa whole = concatenate(*right[0], *right[1]);
        const auto noodles = seg_nfa::noodlify_for_equation(left, right, seed % 3 == 0);
        const auto plain = seg_nfa::noodlify_for_equation({*left[0], *left[1]}, whole, seed % 2 == 0);
        for (const Word& x : short_words(2)) {
            for (const Word& y : short_words(2)) {
                Word both = x;
                both.insert(both.end(), y.begin(), y.end());
                const bool solves = left[0]->is_in_lang(x) && left[1]->is_in_lang(y) && whole.is_in_lang(both);
                CHECK(solves == std::ranges::any_of(noodles, [&](const auto& it) {
                          return narrowed(it, 0, 0).is_in_lang(x) && narrowed(it, 0, 1).is_in_lang(y);
                      }));
                CHECK(solves == std::ranges::any_of(plain, [&](const auto& it) {
                          return it[0]->is_in_lang(x) && it[1]->is_in_lang(y);
                      }));
            }
        }
    }
}

TEST(a_piece_of_one_word_is_a_chain_and_the_empty_word_is_left_out) {
    const auto noodles =
        seg_nfa::noodlify_for_equation({shared(regex("a*|[ab]*")), shared(regex(".*"))}, {shared(regex("ab"))});
    CHECK(noodles.size() == 3 && noodles[0].size() == 1 && noodles[0][0].second == std::vector<unsigned>{1, 0});
    for (const auto& noodle : noodles) {
        for (const auto& [piece, place] : noodle)
            CHECK(piece->num_of_states() == piece->delta.num_of_transitions() + 1);
    }
    seg_nfa::Segmentation cut(concatenate(regex("a+"), regex("b"), true), {EPSILON});
    CHECK(cut.get_epsilon_depths().at(0).size() == 1 && are_equivalent(cut.get_segments().at(1), regex("b")));
}

/// Whether a path reads `tuple`, as a client that walks the levels finds out. Each step must be to the next level.
static bool walks(const Nft& nft, const Tuple& tuple) {
    std::set<std::pair<State, std::vector<size_t>>> seen;
    std::vector<std::pair<State, std::vector<size_t>>> pending;
    for (const State state : nft.initial) pending.emplace_back(state, tuple.size());
    while (!pending.empty()) {
        const auto [state, read] = pending.back();
        pending.pop_back();
        if (!seen.emplace(state, read).second) continue;
        if (nft.final[state] && std::ranges::equal(read, tuple, {}, {}, &Word::size)) return true;
        const nft::Level tape = nft.levels[state];
        for (const auto& [symbol, target] : nft.delta[state].moves()) {
            CHECK(nft.levels[target] == (tape + 1) % nft.num_of_levels);
            if (symbol != EPSILON && (read[tape] == tuple[tape].size() || tuple[tape][read[tape]] != symbol)) continue;
            pending.emplace_back(target, read).second[tape] += symbol == EPSILON ? 0 : 1;
        }
    }
    return false;
}

/// Its output is never longer than its input.
static Nft random_nft() {
    Nft nft(3, {0}, {below(3), below(3)});
    for (int count = 0; count < 7; ++count) {
        const State source = below(3);
        const Word pair{'a' + below(2), below(3) == 0 ? EPSILON : 'a' + below(2)};
        nft.add_transition(source, pair, below(3));
    }
    return nft;
}

TEST(transducers_agree_with_walking_their_levels) {
    const auto words = short_words(2);
    for (int seed = 0; seed < 25; ++seed) {
        const Nft first = random_nft();
        const Nft second = random_nft();
        const Nft chain = nft::reduce(nft::remove_epsilon(compose(first, second)).trim());
        const Nft kept = compose(first, second, 1, 0, false);
        const Nft inverse = invert_levels(first);
        const Nft lengths = nft::reduce(first.get_one_letter_aut({0}));
        const Nft either = union_nondet(first, chain);
        for (const Word& x : words) {
            const Nfa outputs = first.apply(x).to_nfa_move();
            for (const Word& z : words) {
                bool is_joined = false;
                bool has_length = false;
                for (const Word& y : words) {
                    const bool is_between = walks(first, {x, y}) && walks(second, {y, z});
                    CHECK(walks(kept, {x, y, z}) == is_between);
                    is_joined |= is_between;
                    has_length |= y.size() == z.size() && walks(first, {x, y});
                }
                const bool is_pair = walks(first, {x, z});
                CHECK(walks(chain, {x, z}) == is_joined && walks(either, {x, z}) == (is_joined || is_pair));
                CHECK(walks(inverse, {z, x}) == is_pair && outputs.is_in_lang(z) == is_pair &&
                      first.is_in_lang_by_levels({x, z}) == is_pair);
                CHECK(walks(lengths, {x, Word(z.size(), 'x')}) == has_length);
            }
        }
    }
}

TEST(an_edit_of_any_member_reaches_the_next_operation) {
    const mata::EnumAlphabet ab{'a', 'b'};
    const Nft original = nft::strings::replace_reluctant_literal(word("a"), word("bb"), &ab);
    const State start = *original.initial.begin();
    Nft added = original, lent = original, emptied = original, widened = original;
    added.add_transition(start, word("cd"), start);
    lent.delta.mutable_state_post(start).erase(mata::nfa::SymbolPost('a'));
    emptied.final.clear();
    widened.num_of_levels = 3;
    CHECK(added.is_in_lang_by_levels({word("ca"), word("dbb")}) &&
          !original.is_in_lang_by_levels({word("ca"), word("dbb")}));
    CHECK(lent.apply(word("a")).is_lang_empty() && !original.apply(word("a")).is_lang_empty());
    CHECK(emptied.trim().num_of_states() == 0 && widened.levels.num_of_levels == 3 && original.num_of_levels == 2);
    CHECK(widened.contains_jump_transitions() && !original.contains_jump_transitions());
    CHECK(throws("length-preserving", [&] { are_equivalent(original, original); }));
}

TEST(there_can_be_a_tape_for_each_of_many_variables) {
    constexpr nft::Level TAPES = 40;
    Nft swap(1, {0}, {0});
    swap.add_transition(0, word("ab"), 0);
    swap.add_transition(0, word("ba"), 0);
    swap.add_transition(0, {'c', EPSILON}, 0);
    Nft chain(regex("ca*b"));
    for (nft::Level tape = 0; tape + 1 < TAPES; ++tape) chain = compose(chain, swap, tape, 0, false).trim();
    Tuple tuple{word("caab")};
    while (tuple.size() < TAPES) tuple.push_back(word(tuple.size() % 2 == 0 ? "aab" : "bba"));
    CHECK(chain.num_of_levels == TAPES && walks(nft::reduce(chain), tuple));
    CHECK(walks(chain.apply(word("aab"), 2, false), tuple) && chain.apply(word("bba"), 2).is_lang_empty());
    tuple.back() = word("aab");
    CHECK(!walks(chain, tuple));
}

TEST(noodles_of_a_transducer_split_both_sides) {
    const mata::EnumAlphabet ab{'a', 'b'};
    const auto doubling = std::make_shared<Nft>(nft::strings::replace_reluctant_regex("a", word("aa"), &ab));
    const auto noodles = seg_nfa::noodlify_for_transducer(doubling, {shared(regex("[ab]*")), shared(regex("b.*"))},
                                                          {shared(regex("aabaa"))});
    CHECK(noodles.size() == 1 && noodles[0].size() == 2);
    const auto& last = noodles[0][1];
    CHECK(last.input_index == 1 && are_equivalent(*last.input_aut, regex("ba")) &&
          are_equivalent(*last.output_aut, regex("baa")));
    CHECK(walks(*last.transducer, {word("ba"), word("baa")}));
    CHECK(mata::strings::get_words_of_lengths(*doubling, {1, 2}) == Tuple{word("a"), word("aa")});
}
