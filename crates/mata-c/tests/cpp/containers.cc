// The containers, the alphabets, and the two forms of a Delta.
#include "testing.hh"

#include <thread>

using mata::nfa::StatePost, mata::nfa::SymbolPost;

TEST(sets_agree_with_a_standard_set) {
    mata::utils::SparseSet<State> sparse;
    StateSet sorted;
    std::set<State> expected;
    for (int round = 0; round < 3000; ++round) {
        const State state = below(24);
        const unsigned kind = below(40);
        if (kind < 20) {
            sparse.insert(state);
            CHECK(sorted.insert(state).second == expected.insert(state).second);
        } else if (kind < 36) {
            sparse.erase(state);
            CHECK(sorted.erase(state) == expected.erase(state));
        } else if (kind < 38) {
            const auto is_kept = [&](State it) { return it < state; };
            sparse.filter(is_kept);
            sorted.filter(is_kept);
            std::erase_if(expected, std::not_fn(is_kept));
            sparse.truncate();
        } else {
            const auto copy = sparse;
            sparse.complement(24);
            CHECK(are_disjoint(sparse, copy) && sparse.size() + copy.size() == 24);
            sparse = kind == 38 ? copy : mata::utils::SparseSet<State>(expected);
        }
        CHECK(sparse.consistent() && StateSet(sparse) == sorted && std::ranges::equal(sorted, expected));
        CHECK(sparse[state] == expected.contains(state));
    }
}

TEST(a_sparse_set_can_grow_within_its_domain_during_a_loop) {
    for (const State count : {State{8}, State{20}}) {
        mata::utils::SparseSet<State> states(2 * count);
        for (State state = 0; state < count; ++state) states.insert(state);
        for (const State state : states) states.insert(state + count);
        CHECK(states.size() == 2 * count);
    }
}

/// Edits both alike, in one of the ways that a client has. Some of those go through `held` posts.
static void edit(Nfa& nfa, Naive& naive, std::map<State, StatePost*>& held) {
    const State source = below(6);
    const Symbol symbol = below(8) == 0 ? EPSILON : 'a' + below(2);
    const Transition it(source, symbol, below(6));
    switch (below(8)) {
    case 0:
        nfa.delta.add(it);
        naive.transitions.insert(it);
        break;
    case 1:
        if (naive.transitions.erase(it) == 1) nfa.delta.remove(it);
        break;
    case 2:
        held[source] = &nfa.delta.mutable_state_post(source);
        break;
    case 3:
        if (!held.contains(source)) break;
        held[source]->insert(SymbolPost(symbol)).first->insert(it.target);
        naive.transitions.insert(it);
        break;
    case 4:
        if (!held.contains(source)) break;
        held[source]->erase(SymbolPost(symbol));
        std::erase_if(naive.transitions,
                      [&](const Transition& old) { return old.source == source && old.symbol == symbol; });
        break;
    case 5:
        if (nfa.delta[source].empty()) break;
        for (const State target : nfa.delta[source].back()) naive.transitions.emplace(source, symbol, target);
        nfa.delta.add(source, symbol, nfa.delta[source].back().targets);
        break;
    case 6:
        nfa.initial = {source};
        naive.initial = {source};
        break;
    default:
        if (naive.finals.insert(source).second) {
            nfa.final.insert(source);
        } else {
            naive.finals.erase(source);
            nfa.final.erase(source);
        }
    }
}

TEST(edits_between_operations_agree_with_a_naive_automaton) {
    const auto words = short_words(3);
    for (int seed = 0; seed < 60; ++seed) {
        Nfa nfa = seed % 2 == 0 ? Nfa() : intersection(random_nfa(9), random_nfa(9));
        Naive naive{Nfa(nfa)};
        std::map<State, StatePost*> held;
        for (int round = 0; round < 60; ++round) {
            const std::optional<Nfa> copy = below(3) == 0 ? std::optional(nfa) : std::nullopt;
            const Naive before = naive;
            edit(nfa, naive, held);
            CHECK(!copy || Naive(*copy) == before);
            const Word& letters = words[below(words.size())];
            const unsigned kind = below(12);
            if (kind == 0) CHECK(Naive(nfa) == naive);
            if (kind == 1) CHECK(nfa.delta.num_of_transitions() == naive.transitions.size());
            if (kind == 2) CHECK(nfa.is_in_lang(letters, true) == naive.accepts(letters));
            if (kind == 3) CHECK(Naive(minimize(nfa)).accepts(letters) == naive.accepts(letters));
            if (kind == 6) CHECK(nfa.read_word({'a'}) == StateSet(naive.step(naive.initial, 'a')));
            if (kind == 4) CHECK(Naive(revert(revert(nfa))) == naive);
            if (kind == 5 && below(4) == 0) {
                held.clear();
                CHECK(Naive(Nfa(nfa.trim())).accepts(letters) == naive.accepts(letters));
                naive = Naive(Nfa(nfa));
            }
        }
        CHECK(Naive(nfa) == naive);
    }
}

TEST(a_post_stays_valid_while_the_automaton_grows) {
    Nfa nfa = regex("a");
    const State start = *nfa.initial.begin();
    const StatePost& post = nfa.delta[start];
    for (State state = 2; state < 3000; ++state) nfa.delta.add(start, 'b', state);
    CHECK(!nfa.is_lang_empty() && post.size() == 2 && post.num_of_moves() == 2999);
}

TEST(the_states_are_those_that_the_members_name) {
    Nfa nfa(2, {7}, {1});
    CHECK(nfa.num_of_states() == 8 && nfa.is_lang_empty() && nfa.delta.num_of_states() == 2);
    nfa.initial = {0};
    CHECK(nfa.num_of_states() == 2 && union_nondet(nfa, nfa).num_of_states() == 4);
    CHECK(throws("2^31", [&] { nfa.delta.add(State{1} << 32U, 'a', 0); }) && nfa.delta.empty());
    CHECK(throws("no transition", [&] { nfa.delta.remove(0, 'a', 1); }));
}

TEST(threads_can_read_one_automaton) {
    for (int round = 0; round < 20; ++round) {
        const Nfa shared = intersection(random_nfa(12), random_nfa(12));
        const Naive expected{Nfa(shared)};
        const auto read = [&] { CHECK(are_equivalent(shared, reduce(shared)) && Naive(shared) == expected); };
        std::thread other(read);
        read();
        other.join();
    }
}

TEST(posts_can_be_walked_together) {
    const StatePost first{SymbolPost(1, 10), SymbolPost(3, 11)};
    const StatePost second{SymbolPost(2, 12), SymbolPost(3, 13)};
    mata::nfa::SynchronizedExistentialSymbolPostIterator any;
    mata::utils::SynchronizedUniversalIterator<StatePost::const_iterator> all;
    for (const StatePost* post : {&first, &second}) {
        mata::utils::push_back(any, *post);
        mata::utils::push_back(all, *post);
    }
    CHECK(all.advance() && all.get_current()[0]->symbol == 3 && !all.advance());
    CHECK(any.synchronize_with(3) && any.unify_targets() == StateSet{11, 13} && !any.advance());
}

TEST(alphabets_translate_names) {
    mata::OnTheFlyAlphabet names;
    CHECK(names["x"] == 0 && names["y"] == 1 && names["x"] == 0 && names.reverse_translate_symbol(1) == "y");
    CHECK(throws("`z`", [&] { names.translate_word({"x", "z"}); }) &&
          throws("already", [&] { names.add_new_symbol("x"); }));
    CHECK(names.erase("x") == 1 && names.get_alphabet_symbols().to_vector() == Word{1});
    mata::EnumAlphabet some{5, 2};
    CHECK(some["5"] == 5 && throws("`4`", [&] { some["4"]; }) && some.get_complement({2}).to_vector() == Word{5});
    mata::IntAlphabet numbers;
    for (const char* bad : {"-1", "4294967296", "1x", ""}) CHECK(throws("not a number", [&] { numbers[bad]; }));

    const Word text{'a', 0xE9, 0x20AC, 0x1F600};
    CHECK(mata::encode_word_utf8(text) == Word{'a', 0xC3, 0xA9, 0xE2, 0x82, 0xAC, 0xF0, 0x9F, 0x98, 0x80});
    CHECK(mata::decode_word_utf8(mata::encode_word_utf8(text)) == text);
    for (const Word& bad : {Word{0x80}, Word{0xE2, 0x82}, Word{0xC0, 0x80}, Word{0xC3, 'a'}, Word{300}}) {
        CHECK(throws("not UTF-8", [&] { mata::decode_word_utf8(bad); }));
    }
}

TEST(standard_containers_have_texts_and_hashes) {
    CHECK(std::to_string(std::map<int, std::vector<std::pair<int, char>>>{{1, {{2, 'x'}}}}) == "{1 -> [<2, x>]}");
    CHECK(std::unordered_set<std::pair<int, Word>>{{1, {2}}, {1, {2}}, {2, {1}}}.size() == 2);
}
