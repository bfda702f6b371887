// The constructions, the questions and the files, against a naive automaton.
#include "testing.hh"

#include <mata/nfa/algorithms.hh>
#include <mata/parser/mintermization.hh>

namespace nfa = mata::nfa;

static void has_words(const Nfa& result, const std::function<bool(const Word&)>& expected) {
    const Naive naive(result);
    for (const Word& letters : short_words(4)) CHECK(naive.accepts(letters) == expected(letters));
}

TEST(constructions_have_the_right_words) {
    const mata::EnumAlphabet ab{'a', 'b'};
    for (int seed = 0; seed < 40; ++seed) {
        const Nfa a = random_nfa(1 + below(10), seed % 2 == 0);
        const Nfa b = random_nfa(1 + below(10), seed % 3 == 0);
        const Naive left(a), right(b);
        const auto same = [&](const Word& it) { return left.accepts(it); };
        const auto other = std::not_fn(same);
        const auto either = [&](const Word& it) { return left.accepts(it) || right.accepts(it); };
        const auto in_a_row = [&](const Word& it) {
            for (auto cut = it.begin();; ++cut) {
                if (left.accepts({it.begin(), cut}) && right.accepts({cut, it.end()})) return true;
                if (cut == it.end()) return false;
            }
        };
        for (const Nfa& it :
             {determinize(a), minimize(a), reduce(a), trim(a), remove_epsilon(a),
              nfa::algorithms::reduce_residual_with(a), Nfa(Nfa(a).unify_initial(true).unify_final(true))}) {
            has_words(it, same);
        }
        has_words(complement(a, ab), other);
        has_words(complement(a, ab, {{"algorithm", "brzozowski"}}), other);
        has_words(determinize(a).complement_deterministic({'a', 'b'}, determinize(a).num_of_states() + below(3)),
                  other);
        has_words(union_nondet(a, b), either);
        has_words(Nfa(a).unite_nondet_with(b), either);
        has_words(union_det_complete(complement(complement(a, ab), ab), complement(complement(b, ab), ab)), either);
        has_words(concatenate(a, b, seed % 4 == 0), in_a_row);
        has_words(Nfa(a).concatenate(b), in_a_row);
        has_words(intersection(a, b), [&](const Word& it) { return left.accepts(it) && right.accepts(it); });
        const auto only_left = [&](const Word& it) { return left.accepts(it) && !right.accepts(it); };
        has_words(lang_difference(a, b), only_left);
        has_words(lang_difference(a, b, [](auto&&...) { return true; }), only_left);

        nfa::Run run;
        CHECK(is_included(a, b, &run) ? std::ranges::none_of(short_words(4), only_left) : only_left(run.word));
        CHECK(a.is_universal(ab, &run) ? std::ranges::all_of(short_words(4), same) : other(run.word));
        if (!a.is_lang_empty(&run))
            CHECK(run.path.size() == run.word.size() + 1 && a.is_in_lang(run) && a.get_word(std::nullopt) == run.word);
        const auto words = a.get_words(4);
        for (const Word& it : short_words(4)) CHECK(words.contains(it) == same(it));
    }
}

TEST(a_product_has_its_useless_states_whenever_one_looks) {
    for (int seed = 0; seed < 60; ++seed) {
        const Nfa a = random_nfa(12, seed % 2 == 0);
        const Nfa b = random_nfa(12);
        nfa::ProductMap pairs;
        const Nfa whole = intersection(a, b, EPSILON, &pairs);
        const Nfa looked = intersection(a, b);
        const StateSet initial(looked.initial);
        CHECK(looked.num_of_states() == pairs.size() &&
              looked.delta.num_of_transitions() == whole.delta.num_of_transitions());
        CHECK(looked.get_reachable_states().size() == pairs.size() && StateSet(looked.initial) == initial);
        CHECK(trim(looked).is_identical(trim(whole)) && intersection(a, b).trim().is_identical(trim(whole)));
        CHECK(intersection(a, b).trim().num_of_states() == trim(whole).num_of_states());

        // Making its useless initial states final must bring them back.
        Nfa changed = intersection(a, b);
        changed.final.insert(changed.initial);
        CHECK(changed.is_in_lang({}, true) && changed.trim().initial.size() == whole.initial.size());
    }
}

TEST(the_ways_of_libmata_are_kept) {
    Nfa loop = regex("a*b");
    CHECK(loop.unify_initial().num_of_states() == 2 && loop.unify_initial(true).num_of_states() == 3);

    Nfa unreachable(3, {0}, {1});
    unreachable.insert_word(2, word("ab"), 2);
    unreachable.delta.add(2, 'c', 2);
    CHECK(unreachable.is_acyclic() && unreachable.is_flat());
    CHECK(!Nfa().is_deterministic() && minimize(Nfa()).is_deterministic() && determinize(Nfa()).num_of_states() == 1);

    const Nfa joined = concatenate(regex("a"), regex("b"), true);
    CHECK(!joined.is_in_lang(word("ab")) && joined.is_in_lang(word("ab"), true) &&
          joined.is_in_lang(Word{'a', EPSILON, 'b'}));
    const Nfa marked = nfa::algorithms::concatenate_eps(joined, regex("c"), 500, true);
    CHECK(remove_epsilon(marked, 500).is_in_lang(Word{'a', EPSILON, 'b', 'c'}) && marked.get_word(500) == word("abc"));
    CHECK(throws("`fastest`", [&] { minimize(loop, {{"algorithm", "fastest"}}); }));
}

TEST(callbacks_see_components_and_subsets) {
    Nfa chain(3, {0}, {2});
    for (const Transition& it : {Transition(0, 'a', 1), {1, 'a', 0}, {1, 'b', 2}, {3, 'a', 0}}) chain.delta.add(it);
    std::vector<StateSet> seen;
    Nfa::TarjanDiscoverCallback callback;
    callback.scc_discover = [&](const auto& states, const auto&) { return seen.emplace_back(states), false; };
    chain.tarjan_scc_discover(callback);
    CHECK(seen == std::vector<StateSet>{{2}, {0, 1}});

    std::unordered_map<StateSet, State> states;
    const Nfa part =
        determinize(chain, &states, [](const Nfa&, State, const StateSet& set) { return !set.contains(1); });
    CHECK(part.num_of_states() == 2 && part.delta.contains(0, 'a', 1) && states.size() == 2 && states.at({1}) == 1);
}

TEST(a_budget_holds_within_its_scope) {
    const Nfa hard = regex("[ab]*a[ab]{10}");
    mata::Budget budget;
    budget.set_max_states(100);
    {
        const mata::Budget::Scope scope(budget);
        CHECK(throws("100", [&] { determinize(hard); }));
    }
    CHECK(determinize(hard).num_of_states() == 2048);
}

static std::vector<mata::IntermediateAut> parsed(const std::string& text) {
    return mata::IntermediateAut::parse_from_mf(mata::parser::parse_mf(text));
}

TEST(files_are_written_and_read_again) {
    for (int seed = 0; seed < 20; ++seed) {
        const Nfa written = random_nfa(6, true);
        CHECK(are_equivalent(nfa::builder::parse_from_mata(written.print_to_mata()), written));
    }
    mata::OnTheFlyAlphabet names(std::vector<std::string>{"unused", "say \"no\"", "&lt;\\"});
    const Nfa named = nfa::builder::create_single_word_nfa(Word{2, 1});
    nfa::builder::NameStateMap states;
    CHECK(are_equivalent(nfa::builder::construct(parsed(named.print_to_mata(&names)).at(0), &names, &states), named) &&
          states.at("2") == 2);
    const std::string picture = named.print_to_dot(false, false, -1, &names);
    CHECK(picture.find(R"(0 -> 1 [label="&amp;lt;\\"];)") != std::string::npos &&
          picture.find(R"([label="say \"no\""];)") != std::string::npos);
    CHECK(regex("[a-ex]").print_to_dot(true, true).find("[label=\"[a-e],x\"]") != std::string::npos);
    CHECK(named.print_to_dot(false, false, 5, &names).find(R"([label="say ...", tooltip="say \"no\""];)") !=
          std::string::npos);
}

TEST(bit_vectors_are_mintermized_together) {
    const auto both = parsed("\xEF\xBB\xBF# two\r\n@NFA-bits\r\n%Initial q0\r\n%Final q1\r\nq0 a1 & a2 "
                             "q1\r\n@NFA-bits\n%Initial q0\n%Final q1\nq0 a1 q1\n");
    mata::OnTheFlyAlphabet minterms;
    CHECK(both.size() == 2 && throws("mintermized", [&] { nfa::builder::construct(both[0], &minterms); }));
    const auto explicit_both = mata::Mintermization().mintermize(both);
    const Nfa narrow = nfa::builder::construct(explicit_both[0], &minterms);
    const Nfa wide = nfa::builder::construct(explicit_both[1], &minterms);
    CHECK(is_included(narrow, wide) && !is_included(wide, narrow) && minterms.get_number_of_symbols() == 3);
    CHECK(throws(":4", [] { nfa::builder::construct(parsed("@NFA-explicit\np a p\n@NFA-explicit\np a\n").at(1)); }));
    CHECK(throws("section", [] { parsed("p a p\n"); }) && throws("(", [] { regex("a("); }));
}
