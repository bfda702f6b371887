// Tests of the C interface. scripts/test-c runs them under the sanitizers, which also find leaks.
#include <mata.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void check(bool holds, const char* what, int line) {
    if (holds) return;
    fprintf(stderr, "interface.c:%d: %s does not hold. The last error is: %s\n", line, what, mata_last_error());
    exit(1);
}

#define CHECK(condition) check(condition, #condition, __LINE__)
#define OK(call) CHECK((call) == MATA_OK)
#define FAILS(call, status, words) CHECK((call) == (status) && strstr(mata_last_error(), words) != NULL)
#define SPAN(...) ((MataSpan){(const uint32_t[]){__VA_ARGS__}, sizeof((uint32_t[]){__VA_ARGS__}) / sizeof(uint32_t)})

static const MataSpan NOTHING = {NULL, 0};

static MataBytes bytes(const char* text) { return (MataBytes){text, strlen(text)}; }

static MataNfa* regex(const char* pattern) {
    MataNfa* nfa = NULL;
    OK(mata_regex(bytes(pattern), NULL, 0, NULL, &nfa));
    return nfa;
}

static bool has_language(const MataNfa* nfa, const char* pattern) {
    MataNfa* expected = regex(pattern);
    bool answer = false;
    OK(mata_is_equivalent(nfa, expected, NULL, &answer, NULL));
    mata_nfa_free(expected);
    return answer;
}

/// Frees the automaton that a call has just made.
static bool made(MataStatus status, MataNfa** nfa, const char* pattern) {
    const bool answer = status == MATA_OK && has_language(*nfa, pattern);
    mata_nfa_free(*nfa);
    *nfa = NULL;
    return answer;
}

/// Frees the list.
static bool is_list(MataList list, MataSpan expected) {
    const bool answer =
        list.len == expected.len && (list.len == 0 || !memcmp(list.data, expected.data, sizeof(uint32_t) * list.len));
    mata_list_free(list);
    return answer;
}

static uint32_t below(uint32_t bound) {
    static uint64_t state = 1;
    state = state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(state >> 33U) % bound;
}

enum { STATES = 5, SYMBOLS = 4 };

/// An automaton as a table: the targets of each state and symbol, one bit each.
typedef struct {
    unsigned targets[STATES][SYMBOLS];
} Table;

static void compare(const MataNfa* nfa, const Table* table) {
    Table read = {0};
    for (uint32_t state = 0; state < STATES; ++state) {
        size_t count = 0;
        OK(mata_nfa_num_runs(nfa, state, &count));
        for (size_t index = 0; index < count; ++index) {
            MataRun run;
            OK(mata_nfa_run(nfa, state, index, &run));
            for (uint32_t symbol = run.first; symbol <= run.last; ++symbol) {
                for (size_t at = 0; at < run.targets.len; ++at)
                    read.targets[state][symbol] |= 1U << run.targets.data[at];
            }
        }
    }
    CHECK(memcmp(&read, table, sizeof read) == 0);

    uint32_t word[6];
    unsigned reached = 1;
    const size_t length = below(7);
    for (size_t at = 0; at < length; ++at) {
        unsigned next = 0;
        word[at] = below(SYMBOLS);
        for (unsigned state = 0; state < STATES; ++state)
            next |= (reached >> state & 1U) * table->targets[state][word[at]];
        reached = next;
    }
    MataNfa* minimal = NULL;
    bool accepts = false;
    OK(mata_minimize(nfa, NULL, &minimal));
    OK(mata_accepts(minimal, (MataSpan){word, length}, NULL, &accepts));
    CHECK(accepts == (reached >> (STATES - 1U) & 1U));
    mata_nfa_free(minimal);
}

static void edits_agree_with_a_table_and_leave_copies_alone(void) {
    MataNfa* nfa = NULL;
    Table table = {0};
    OK(mata_nfa_new(&nfa));
    OK(mata_nfa_set_ends(&nfa, SPAN(0), SPAN(STATES - 1)));
    for (int round = 0; round < 2000; ++round) {
        MataNfa* copy = below(2) ? mata_nfa_copy(nfa) : NULL;
        const Table before = table;
        const uint32_t source = below(STATES), first = below(SYMBOLS), target = below(STATES), kind = below(8);
        if (kind < 3) {
            const uint32_t last = first + below(SYMBOLS - first);
            OK(mata_nfa_add(&nfa, source, first, last, target));
            for (uint32_t symbol = first; symbol <= last; ++symbol) table.targets[source][symbol] |= 1U << target;
        } else if (kind < 7) {
            const bool is_there = table.targets[source][first] >> target & 1U;
            CHECK(mata_nfa_remove(&nfa, source, first, target) == (is_there ? MATA_OK : MATA_INVALID_ARGUMENT));
            table.targets[source][first] &= ~(1U << target);
        } else {
            OK(mata_nfa_clear_post(&nfa, source));
            memset(table.targets[source], 0, sizeof table.targets[source]);
        }
        compare(nfa, &table);
        if (copy) compare(copy, &before);
        mata_nfa_free(copy);
    }
    mata_nfa_free(nfa);
}

static void constructions(void) {
    MataNfa *a = regex("ab*"), *b = regex("a|bb"), *out = NULL;
    CHECK(made(mata_union(a, b, NULL, &out), &out, "ab*|bb"));
    CHECK(made(mata_concat(a, b, NULL, &out), &out, "ab*(a|bb)"));
    CHECK(made(mata_concat_with_epsilon(a, b, 1000, NULL, &out), &out, "ab*(a|bb)"));
    CHECK(made(mata_intersect(a, b, NULL, &out), &out, "a"));
    CHECK(made(mata_product(a, b, NULL, &out, NULL), &out, "a"));
    CHECK(made(mata_difference(a, b, NULL, &out), &out, "ab+"));
    CHECK(made(mata_complement(a, SPAN('a', 'b'), NULL, &out), &out, "|b[ab]*|ab*a[ab]*"));
    CHECK(made(mata_repeat(b, 1, 2, NULL, &out), &out, "(a|bb){1,2}"));
    CHECK(made(mata_repeat(b, 0, SIZE_MAX, NULL, &out), &out, "(a|bb)*"));
    CHECK(made(mata_reverse(a, NULL, &out), &out, "b*a"));
    CHECK(made(mata_rename_symbols(a, SPAN('a', 'b', 'b', 'c'), NULL, &out), &out, "bc*"));
    CHECK(made(mata_determinize(b, NULL, &out, NULL), &out, "a|bb"));
    CHECK(made(mata_reduce(b, MATA_REDUCE_RESIDUAL | MATA_REDUCE_BACKWARD, NULL, &out, NULL), &out, "a|bb"));
    CHECK(made(mata_single_word(SPAN('x', 0xE9), &out), &out, "x\xC3\xA9"));
    CHECK(made(mata_all_words(SPAN('a', 'c', 'x', 'x'), &out), &out, "[a-cx]*"));
    CHECK(made(mata_regex(bytes("[ab]+&~(a+)"), "pcre", MATA_REGEX_BOOLEAN, NULL, &out), &out, "a*b[ab]*"));

    // An automaton may be its own operand, and its own view may be an argument.
    MataView view;
    OK(mata_concat_in_place(&b, b, NULL));
    OK(mata_union_in_place(&b, b, NULL));
    OK(mata_nfa_view(b, &view));
    OK(mata_nfa_set_ends(&b, view.initial, view.finals));
    CHECK(has_language(b, "(a|bb){2}"));

    bool answer = true;
    MataList list;
    OK(mata_is_subset(a, b, NULL, &answer, &list));
    CHECK(!answer && is_list(list, SPAN('a')));
    OK(mata_is_universal(a, SPAN('a', 'b'), NULL, &answer, &list));
    CHECK(!answer && is_list(list, NOTHING));
    OK(mata_lengths(a, NULL, &list));
    CHECK(is_list(list, SPAN(1, 1, MATA_NONE)));
    OK(mata_lengths(b, NULL, &list));
    CHECK(is_list(list, SPAN(2, 1, 4)));
    MataLists words;
    OK(mata_words(a, 3, NULL, &words));
    CHECK(words.len == 3 && words.data[2].len == 3 && words.data[2].data[2] == 'b');
    mata_lists_free(words);
    mata_nfa_free(a);
    mata_nfa_free(b);
}

static void bad_arguments_are_errors(void) {
    MataNfa *a = regex("ab"), *none = NULL, *out = NULL;
    bool answer = false;
    MataRun run;
    MataList list;
    const MataStatus bad = MATA_INVALID_ARGUMENT;
    FAILS(mata_union(a, NULL, NULL, &out), bad, "`right` is null");
    FAILS(mata_union(a, a, NULL, NULL), bad, "`out` is null");
    FAILS(mata_nfa_add(NULL, 0, 0, 0, 0), bad, "`nfa` is null");
    FAILS(mata_nfa_trim(&none, NULL), bad, "`*nfa` is null");
    FAILS(mata_union_in_place(&a, NULL, NULL), bad, "`other` is null");
    FAILS(mata_nfa_add(&a, 0, 5, 4, 0), bad, "reversed");
    FAILS(mata_nfa_add(&a, 0, 0, 0, 1U << 31U), bad, "2^31");
    FAILS(mata_nfa_set_ends(&a, SPAN(MATA_NONE), NOTHING), bad, "2^31");
    FAILS(mata_nfa_resize(&a, SIZE_MAX), bad, "2^31");
    FAILS(mata_nfa_run(a, 9, 0, &run), bad, "no state 9");
    FAILS(mata_nfa_run(a, 0, 1, &run), bad, "no run 1");
    FAILS(mata_accepts(a, ((MataSpan){NULL, 2}), NULL, &answer), bad, "`word` is null");
    FAILS(mata_accepts(a, ((MataSpan){SPAN(1).data, SIZE_MAX}), NULL, &answer), bad, "length");
    FAILS(mata_complement(a, SPAN(1, 2, 3), NULL, &out), bad, "odd length");
    FAILS(mata_complement(a, SPAN(2, 1), NULL, &out), bad, "reversed");
    FAILS(mata_repeat(a, 2, 1, NULL, &out), bad, "`min`");
    FAILS(mata_reduce(a, 64, NULL, &out, NULL), bad, "unknown flag");
    FAILS(mata_rename_states(a, SPAN(0), NULL, &out), bad, "1 names for 3 states");
    FAILS(mata_states_after(a, SPAN(7), NOTHING, NULL, &list), bad, "no state 7");
    FAILS(mata_accepting_run(a, SPAN('b'), NULL, &list, NULL), bad, "not accepted");
    FAILS(mata_random_nfa(4, 2, 1, 7, 0, NULL, &out), bad, "`final_density`");
    FAILS(mata_regex(bytes("a"), "perl6", 0, NULL, &out), bad, "pcre");
    FAILS(mata_regex(bytes("\xFF"), NULL, 0, NULL, &out), bad, "utf-8");
    FAILS(mata_regex(bytes("a("), NULL, 0, NULL, &out), MATA_SYNTAX_ERROR, "(");
    FAILS(mata_budget_cancel(NULL), bad, "`budget` is null");
    CHECK(out == NULL && has_language(a, "ab") && mata_nfa_copy(NULL) == NULL);
    mata_nfa_free(a);
    mata_nfa_free(NULL);
    mata_list_free((MataList){0});
    mata_text_free((MataText){0});
}

static void* cancel(void* budget) { return mata_budget_cancel(budget) == MATA_OK ? budget : NULL; }

static void budgets_end_what_blows_up(void) {
    MataNfa *hard = regex("[ab]*a[ab]{40}"), *out = NULL;
    MataBudget* budgets[4];
    for (size_t at = 0; at < 4; ++at) OK(mata_budget_new(&budgets[at]));
    OK(mata_budget_set_max_states(budgets[0], 1000));
    OK(mata_budget_set_max_memory(budgets[1], 1U << 20U));
    OK(mata_budget_set_timeout(budgets[2], 0));
    FAILS(mata_budget_set_timeout(budgets[2], -1), MATA_INVALID_ARGUMENT, "timeout");
    FAILS(mata_budget_set_threads(budgets[2], 0), MATA_INVALID_ARGUMENT, "threads");
    for (size_t at = 0; at < 3; ++at) CHECK(mata_determinize(hard, budgets[at], &out, NULL) == MATA_LIMIT_REACHED);

    pthread_t canceller;
    CHECK(pthread_create(&canceller, NULL, cancel, budgets[3]) == 0);
    FAILS(mata_determinize(hard, budgets[3], &out, NULL), MATA_CANCELLED, "cancel");
    CHECK(pthread_join(canceller, NULL) == 0 && out == NULL);
    for (size_t at = 0; at < 4; ++at) mata_budget_free(budgets[at]);
    mata_nfa_free(hard);
}

static void files(void) {
    const MataSource sources[] = {
        {"first", true, bytes("@NFA-explicit\n%Initial start\n%Final end\nstart \"go on\" end\n")},
        {NULL, true, bytes("@NFA-explicit\n%Initial p\n%Final p\np again p\np \"go on\" p\n")},
    };
    MataAutomata* automata = NULL;
    MataNfa *first = NULL, *second = NULL;
    MataText text;
    size_t count = 0;
    bool answer = false;
    OK(mata_read(sources, 2, NULL, &automata));
    OK(mata_automata_count(automata, &count, &text));
    CHECK(count == 2 && text.len == 0);
    mata_text_free(text);
    OK(mata_automata_nfa(automata, 0, &first));
    OK(mata_automata_nfa(automata, 1, &second));
    OK(mata_is_subset(first, second, NULL, &answer, NULL));
    CHECK(answer);
    OK(mata_automata_symbol_name(automata, 0, 1, NULL, &text));
    CHECK(strcmp(text.data, "go on") == 0);
    mata_text_free(text);
    FAILS(mata_automata_nfa(automata, 2, &first), MATA_INVALID_ARGUMENT, "no automaton 2");
    FAILS(mata_automata_symbol_name(automata, 0, 9, NULL, &text), MATA_INVALID_ARGUMENT, "no symbol 9");
    FAILS(mata_automata_state_name(automata, 0, 9, &text), MATA_INVALID_ARGUMENT, "no state 9");
    mata_automata_free(automata);

    const MataBytes names[] = {bytes("two words")};
    OK(mata_write(first, NULL, SPAN(1), names, NULL, &text));
    CHECK(strstr(text.data, " \"two words\" ") != NULL);
    mata_text_free(text);
    FAILS(mata_write(second, NULL, SPAN(1), names, NULL, &text), MATA_INVALID_ARGUMENT, "symbol 0 has no name");
    const MataSource missing = {"no/such.mata", false, {NULL, 0}}, broken = {"f", true, bytes("@NFA-explicit\np a\n")};
    FAILS(mata_read(&missing, 1, NULL, &automata), MATA_IO_ERROR, "no/such.mata");
    FAILS(mata_read(&broken, 1, NULL, &automata), MATA_SYNTAX_ERROR, "f:2");
    mata_nfa_free(first);
    mata_nfa_free(second);
}

static void noodles_and_transducers(void) {
    MataNfa *any = regex("[ab]*"), *word = regex("abb"), *a = regex("a"), *out = NULL;
    MataTransducer *doubling = NULL, *twice = NULL;
    OK(mata_transducer_replace(a, SPAN('a', 'a'), SPAN('a', 'b'), true, NULL, &doubling));
    OK(mata_transducer_compose(doubling, 1, doubling, 0, false, NULL, &twice));
    CHECK(made(mata_transducer_image(twice, word, false, NULL, &out), &out, "aaaabb"));
    CHECK(made(mata_transducer_image(doubling, any, true, NULL, &out), &out, "[ab]*"));
    FAILS(mata_transducer_compose(doubling, 2, doubling, 0, false, NULL, &twice), MATA_INVALID_ARGUMENT, "no tape 2");
    FAILS(mata_transducer_from_levels(a, SPAN(0), 2, NULL, &twice), MATA_INVALID_ARGUMENT, "levels");
    FAILS(mata_transducer_identity(a, 0, NULL, &twice), MATA_INVALID_ARGUMENT, "tapes");

    const MataNfa *left[] = {any, any}, *right[] = {word};
    const char* const starts[] = {"", "a", "ab", "abb"};
    MataNoodles* noodles = NULL;
    MataNoodle noodle;
    OK(mata_noodlify(left, 2, right, 1, NULL, NULL, &noodles));
    for (size_t at = 0; at < 4; ++at) {
        OK(mata_noodles_next(noodles, &noodle));
        CHECK(noodle.len == 2 && noodle.pieces[1].left == 1 && has_language(noodle.pieces[0].left_nfa, starts[at]));
    }
    OK(mata_noodles_next(noodles, &noodle));
    CHECK(noodle.len == 0);
    mata_noodles_free(noodles);

    OK(mata_noodlify(right, 1, left, 1, doubling, NULL, &noodles));
    OK(mata_noodles_next(noodles, &noodle));
    CHECK(noodle.len == 1 && noodle.pieces[0].transducer && has_language(noodle.pieces[0].right_nfa, "aabb"));
    mata_noodles_free(noodles);
    left[1] = NULL;
    FAILS(mata_noodlify(left, 2, right, 1, NULL, NULL, &noodles), MATA_INVALID_ARGUMENT, "`left` is null");
    mata_transducer_free(doubling);
    mata_transducer_free(twice);
    mata_nfa_free(any);
    mata_nfa_free(word);
    mata_nfa_free(a);
}

static void the_solver_keeps_its_assertions(void) {
    MataSolver* solver = NULL;
    MataAnswer answer = MATA_UNKNOWN;
    MataText text;
    OK(mata_solver_new(&solver));
    OK(mata_solver_run(solver,
                       bytes("(declare-const x String) (assert (= (str.++ x x) \"abab\")) (check-sat) (get-value (x))"),
                       NULL, &answer, &text));
    CHECK(answer == MATA_SAT && strcmp(text.data, "sat\n((x \"ab\"))\n") == 0);
    mata_text_free(text);
    FAILS(mata_solver_run(solver, bytes("(assert y)"), NULL, &answer, &text), MATA_SYNTAX_ERROR, "y");
    OK(mata_solver_run(solver, bytes("(assert (= (str.len x) 3)) (check-sat)"), NULL, &answer, NULL));
    CHECK(answer == MATA_UNSAT);
    mata_solver_free(solver);
}

int main(void) {
    edits_agree_with_a_table_and_leave_copies_alone();
    constructions();
    bad_arguments_are_errors();
    budgets_end_what_blows_up();
    files();
    noodles_and_transducers();
    the_solver_keeps_its_assertions();
    puts("the tests of the C interface passed");
    return 0;
}
