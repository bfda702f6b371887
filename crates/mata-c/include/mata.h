// The C interface of mata, a finite-automata library. The page c.md of the manual shows its use.
//
// - A function that can fail returns a MataStatus. After a failure mata_last_error() says why, no
//   result has been written, and every automaton is as it was.
// - Results go through the pointers that come last. The caller owns them, and frees them with the
//   function of their type. A pointer that is described as optional may be null; no other may.
// - States and symbols are uint32_t. An alphabet is an array of ranges: first, last, first, last...
//   An epsilon is a symbol that reads nothing.
// - A null MataBudget is the default one.
// - Any number of threads may read one object. One that is edited belongs to one thread.
//
// cbindgen writes this file from the crate mata-c.

#ifndef MATA_H
#define MATA_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// A flag of `mata_reduce`: work on the reversed automaton.
#define MATA_REDUCE_BACKWARD 1

// A flag of `mata_reduce`: build the canonical residual automaton. Its states are all new, so no
// old state is renamed to one.
#define MATA_REDUCE_RESIDUAL 2

// The symbol that reads nothing.
#define MATA_EPSILON 4294967295

// Marks a place in a list that has no state or number.
#define MATA_NONE 4294967295

// A flag of `mata_regex`: the pattern and the words are bytes, not Unicode.
#define MATA_REGEX_BYTES 1

// A flag of `mata_regex`: accept the words that have a match anywhere.
#define MATA_REGEX_SEARCH 2

// A flag of `mata_regex`: ignore case.
#define MATA_REGEX_IGNORE_CASE 4

// A flag of `mata_regex`: `&` is intersection, and `~` is complement.
#define MATA_REGEX_BOOLEAN 8

// The label that stands for any one letter, for `mata_transducer_from_levels`.
#define MATA_ANY 4294967294

// How a call ended. Later releases may add kinds of failure.
typedef enum MataStatus {
    // It succeeded.
    MATA_OK = 0,
    // An argument is null, out of range or unfit for the operation.
    MATA_INVALID_ARGUMENT = 1,
    // A file, a regex or a script is malformed.
    MATA_SYNTAX_ERROR = 2,
    // A file could not be read or written.
    MATA_IO_ERROR = 3,
    // The budget ran out, or the result would be too large.
    MATA_LIMIT_REACHED = 4,
    // The budget was cancelled.
    MATA_CANCELLED = 5,
    // The library has a fault. An automaton that the call edited may have any transitions.
    MATA_INTERNAL_ERROR = 6,
} MataStatus;

// What `check-sat` says.
typedef enum MataAnswer {
    // It gave up or reached a limit, or there was no `check-sat`.
    MATA_UNKNOWN = 0,
    // The assertions have a model.
    MATA_SAT = 1,
    // They have none.
    MATA_UNSAT = 2,
} MataAnswer;

// Automata that were read together, so that a symbol means the same in all of them.
typedef struct MataAutomata MataAutomata;

// Limits on time, states, memory and threads, for the calls that it is passed to. By default a
// call has one thread, and a quarter of the memory that the process may use.
typedef struct MataBudget MataBudget;

// A nondeterministic finite automaton. Its states are 0, 1, 2 and so on, and are below 2^31.
//
// Copies share one automaton until one of them is edited. That is why a function that edits takes
// a `MataNfa **`: if the automaton is shared, it points the caller's pointer to a private copy.
typedef struct MataNfa MataNfa;

// A search for the noodles of a word equation, which `mata_noodlify` explains. Each call of
// `mata_noodles_next` finds one more.
typedef struct MataNoodles MataNoodles;

// A solver for SMT-LIB's strings and linear integer arithmetic. It keeps its assertions from one
// call to the next.
typedef struct MataSolver MataSolver;

// A finite transducer: it accepts tuples of words, one on each tape. With two tapes, 0 is the input
// and 1 the output. It never changes.
//
// One of more than 31 tapes can only be composed, reduced and converted.
typedef struct MataTransducer MataTransducer;

// Numbers that are borrowed. `data` may be null if `len` is 0.
typedef struct MataSpan {
    const uint32_t *data;
    size_t len;
} MataSpan;

// Numbers that the caller owns. Free them with `mata_list_free`.
typedef struct MataList {
    uint32_t *data;
    size_t len;
} MataList;

// Lists that the caller owns. Free them all at once with `mata_lists_free`.
typedef struct MataLists {
    MataList *data;
    size_t len;
} MataLists;

// A text in UTF-8 that the caller owns. A zero byte follows its `len` bytes. Free it with
// `mata_text_free`.
typedef struct MataText {
    char *data;
    size_t len;
} MataText;

// Bytes that are borrowed, and need not end in a zero. `data` may be null if `len` is 0.
typedef struct MataBytes {
    const char *data;
    size_t len;
} MataBytes;

// A file to read, in any format that the library knows.
typedef struct MataSource {
    // Its path. With `has_text` it is only a name for messages, and is optional.
    const char *path;
    // Whether `text` is what the file holds.
    bool has_text;
    MataBytes text;
} MataSource;

// The states of an automaton. The spans last until it is edited or freed.
typedef struct MataView {
    size_t num_states;
    MataSpan initial;
    MataSpan finals;
    // The symbols from this one up read nothing.
    uint32_t first_epsilon;
} MataView;

// A run of neighbouring symbols that leave one state for the same targets: each symbol from
// `first` to `last` leads to all of `targets`. The targets ascend, and last until the automaton is
// edited or freed.
typedef struct MataRun {
    uint32_t first;
    uint32_t last;
    MataSpan targets;
} MataRun;

// A piece of a noodle: the words that can stand between two neighbouring boundaries. Its pointers
// are borrowed, and last as long as the `MataNoodles`. Equal pointers mean equal pieces.
typedef struct MataPiece {
    // The position on the left side of the variable that it lies within.
    size_t left;
    // The same on the right side.
    size_t right;
    // Its words on the left side: a reduced automaton that accepts something.
    const MataNfa *left_nfa;
    // Its words on the right side. Without a transducer they are the same.
    const MataNfa *right_nfa;
    // Which left words go with which right words. It is null if the equation has no transducer.
    const MataTransducer *transducer;
} MataPiece;

// The pieces of a noodle, from the start of the word to its end. They last until the next noodle.
typedef struct MataNoodle {
    const MataPiece *pieces;
    size_t len;
} MataNoodle;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Whether some transition is an epsilon.
MataStatus mata_has_epsilon(const MataNfa *nfa, bool *out);

// Whether there is at most one initial state, no epsilon, and no choice of targets.
MataStatus mata_is_deterministic(const MataNfa *nfa, bool *out);

// Whether there is an initial state, and each reachable state reads all of `alphabet`.
MataStatus mata_is_complete(const MataNfa *nfa, MataSpan alphabet, bool *out);

// Whether no state lies on a cycle.
MataStatus mata_is_acyclic(const MataNfa *nfa, bool *out);

// Whether no state lies on two different simple cycles.
MataStatus mata_is_flat(const MataNfa *nfa, bool *out);

// For each state the length of the shortest word that leads to it, or `MATA_NONE` if none does.
MataStatus mata_distances_from_initial(const MataNfa *nfa, MataList *out);

// For each state the length of the shortest word that it accepts, or `MATA_NONE` if there is none.
MataStatus mata_distances_to_final(const MataNfa *nfa, MataList *out);

// The states of each strongly connected component. No transition leads to an earlier one.
MataStatus mata_components(const MataNfa *nfa, MataLists *out);

// For each state, the states that simulate it: those that can match its every step, and so accept
// all of its words. With `backward`, the same in the reversed automaton.
MataStatus mata_simulation(const MataNfa *nfa, bool backward, const MataBudget *budget, MataLists *out);

// The states that `word` leads to from `states`, with any epsilons before, within and after it.
MataStatus mata_states_after(const MataNfa *nfa, MataSpan states, MataSpan word, const MataBudget *budget,
                             MataList *out);

// The states of an accepting path for `word`, which must have one. The optional `symbols` gets the
// symbol of each step, epsilons included.
MataStatus mata_accepting_run(const MataNfa *nfa, MataSpan word, const MataBudget *budget, MataList *out,
                              MataList *symbols);

// Frees a list. One that is all zeros is ignored.
void mata_list_free(MataList list);

// Frees lists. A value that is all zeros is ignored.
void mata_lists_free(MataLists lists);

// Frees a text. One that is all zeros is ignored.
void mata_text_free(MataText text);

// Why the last call that failed on this thread did so, in UTF-8. The text lasts until the next
// failure on this thread.
const char *mata_last_error(void);

// Makes a budget with the default limits.
MataStatus mata_budget_new(MataBudget **out);

// Frees a budget. Null is ignored.
void mata_budget_free(MataBudget *budget);

// Sets a deadline, `seconds` from now, for all calls that use this budget.
MataStatus mata_budget_set_timeout(MataBudget *budget, double seconds);

// Limits the states that each call builds.
MataStatus mata_budget_set_max_states(MataBudget *budget, size_t states);

// Limits the bytes that each call holds.
MataStatus mata_budget_set_max_memory(MataBudget *budget, size_t bytes);

// Sets the number of threads, at least 1, that large constructions may use. Their results stay the
// same.
MataStatus mata_budget_set_threads(MataBudget *budget, size_t threads);

// Ends the calls that use this budget, now and later. Any thread may call it at any time.
MataStatus mata_budget_cancel(const MataBudget *budget);

// The automaton of one word: a chain in which state `i` has read `i` symbols.
MataStatus mata_single_word(MataSpan word, MataNfa **out);

// The automaton of every word over `alphabet`, with one state.
MataStatus mata_all_words(MataSpan alphabet, MataNfa **out);

// A random automaton in the model of Tabakov and Vardi. Each symbol has
// `transition_density * num_states` transitions, and `final_density` is the share of the states
// that are final.
MataStatus mata_random_nfa(size_t num_states, uint32_t num_symbols, double transition_density, double final_density,
                           uint64_t seed, const MataBudget *budget, MataNfa **out);

// The words of either automaton. The states of `right` follow those of `left`.
MataStatus mata_union(const MataNfa *left, const MataNfa *right, const MataBudget *budget, MataNfa **out);

// Like `mata_union`, into `*nfa`.
MataStatus mata_union_in_place(MataNfa **nfa, const MataNfa *other, const MataBudget *budget);

// The words of `left` followed by those of `right`, whose states follow those of `left`.
MataStatus mata_concat(const MataNfa *left, const MataNfa *right, const MataBudget *budget, MataNfa **out);

// Like `mata_concat`, into `*nfa`.
MataStatus mata_concat_in_place(MataNfa **nfa, const MataNfa *other, const MataBudget *budget);

// Like `mata_concat`, but the two are joined by transitions under the symbol `epsilon`. In the
// result, that symbol and all above it read nothing.
MataStatus mata_concat_with_epsilon(const MataNfa *left, const MataNfa *right, uint32_t epsilon,
                                    const MataBudget *budget, MataNfa **out);

// The words of both automata, trimmed. It is faster than `mata_product` and `mata_nfa_trim`.
MataStatus mata_intersect(const MataNfa *left, const MataNfa *right, const MataBudget *budget, MataNfa **out);

// The intersection, with a state for each reachable pair of states. One side takes an epsilon
// while the other waits. The optional `pairs` gets two numbers for each state: its left and its
// right state.
MataStatus mata_product(const MataNfa *left, const MataNfa *right, const MataBudget *budget, MataNfa **out,
                        MataList *pairs);

// The words of `left` that `right` lacks.
MataStatus mata_difference(const MataNfa *left, const MataNfa *right, const MataBudget *budget, MataNfa **out);

// The words over `alphabet` that `nfa` lacks.
MataStatus mata_complement(const MataNfa *nfa, MataSpan alphabet, const MataBudget *budget, MataNfa **out);

// From `min` to `max` words of `nfa` in a row. A `max` of `SIZE_MAX` is no bound.
MataStatus mata_repeat(const MataNfa *nfa, size_t min, size_t max, const MataBudget *budget, MataNfa **out);

// The words backwards, on the same states.
MataStatus mata_reverse(const MataNfa *nfa, const MataBudget *budget, MataNfa **out);

// The same states and words, without epsilons.
MataStatus mata_remove_epsilon(const MataNfa *nfa, const MataBudget *budget, MataNfa **out);

// Replaces symbols, all at once. `renaming` holds pairs of an old symbol and a new one.
MataStatus mata_rename_symbols(const MataNfa *nfa, MataSpan renaming, const MataBudget *budget, MataNfa **out);

// Renames each state `q` to `names[q]`. States that get the same number are merged.
MataStatus mata_rename_states(const MataNfa *nfa, MataSpan names, const MataBudget *budget, MataNfa **out);

// The code points whose UTF-8 bytes `nfa` accepts.
MataStatus mata_decode_utf8(const MataNfa *nfa, const MataBudget *budget, MataNfa **out);

// The UTF-8 bytes of the code points that `nfa` accepts.
MataStatus mata_encode_utf8(const MataNfa *nfa, const MataBudget *budget, MataNfa **out);

// A deterministic automaton of the same words, in which transitions may be missing. The optional
// `subsets` gets, for each of its states, the states of `nfa` that it stands for.
MataStatus mata_determinize(const MataNfa *nfa, const MataBudget *budget, MataNfa **out, MataLists *subsets);

// The minimal deterministic automaton. It has no sink: a transition that leads to no accepted word
// is missing.
MataStatus mata_minimize(const MataNfa *nfa, const MataBudget *budget, MataNfa **out);

// A trimmed automaton of the same words. With no flags it is made smaller by forward simulation.
// The optional `renaming` gets what became of each old state, or `MATA_NONE`.
MataStatus mata_reduce(const MataNfa *nfa, uint32_t flags, const MataBudget *budget, MataNfa **out, MataList *renaming);

// Gives every state a transition under each symbol of `alphabet`. If any was missing, they lead to
// a new state that accepts nothing.
MataStatus mata_complete(MataNfa **nfa, MataSpan alphabet, const MataBudget *budget);

// Adds a state that nothing enters, and makes it the only initial one.
MataStatus mata_unify_initial(MataNfa **nfa);

// Adds a state that nothing leaves, and makes it the only final one.
MataStatus mata_unify_finals(MataNfa **nfa);

// Reads the automata of `count` files. Bit vectors and characters that no transition tells apart
// become one symbol, called a minterm. Minterms are numbered from 0.
MataStatus mata_read(const MataSource *sources, size_t count, const MataBudget *budget, MataAutomata **out);

// Frees what `mata_read` gave. Null is ignored.
void mata_automata_free(MataAutomata *automata);

// The number of automata. The optional `warnings` gets a line for each doubtful thing in the files.
MataStatus mata_automata_count(const MataAutomata *automata, size_t *out, MataText *warnings);

// One of the automata.
MataStatus mata_automata_nfa(const MataAutomata *automata, size_t index, MataNfa **out);

// One of the automata with code points for symbols. Its letters must be characters.
MataStatus mata_automata_code_points(const MataAutomata *automata, size_t index, const MataBudget *budget,
                                     MataNfa **out);

// The alphabet of one of the automata.
MataStatus mata_automata_alphabet(const MataAutomata *automata, size_t index, MataList *out);

// What a symbol stands for: a name, a class of characters, or a formula over bits.
MataStatus mata_automata_symbol_name(const MataAutomata *automata, size_t index, uint32_t symbol,
                                     const MataBudget *budget, MataText *out);

// The name that a state has in its file.
MataStatus mata_automata_state_name(const MataAutomata *automata, size_t index, uint32_t state, MataText *out);

// The automaton as the text of a file. The optional `format` is "mata", which is the default, or
// another that `mata convert --to` takes. If `symbols` is empty, symbols are written as numbers.
// Otherwise it must list every symbol in use, and `symbols[i]` is written as `names[i]`.
MataStatus mata_write(const MataNfa *nfa, const char *format, MataSpan symbols, const MataBytes *names,
                      const MataBudget *budget, MataText *out);

// Makes an automaton with no states.
MataStatus mata_nfa_new(MataNfa **out);

// A copy in constant time, which is freed like any automaton. Null gives null.
MataNfa *mata_nfa_copy(const MataNfa *nfa);

// Frees an automaton. Null is ignored.
void mata_nfa_free(MataNfa *nfa);

// Adds states until there are `num_states`, or removes the highest with their transitions.
MataStatus mata_nfa_resize(MataNfa **nfa, size_t num_states);

// Replaces the initial and the final states. Mentioning a state adds it, with all below it.
MataStatus mata_nfa_set_ends(MataNfa **nfa, MataSpan initial, MataSpan finals);

// Adds a transition for each symbol from `first` to `last`. Mentioning a state adds it, with all
// below it.
MataStatus mata_nfa_add(MataNfa **nfa, uint32_t source, uint32_t first, uint32_t last, uint32_t target);

// Removes a transition, which must be there.
MataStatus mata_nfa_remove(MataNfa **nfa, uint32_t source, uint32_t symbol, uint32_t target);

// Removes the transitions that leave `state`.
MataStatus mata_nfa_clear_post(MataNfa **nfa, uint32_t state);

// Makes every symbol from `symbol` up an epsilon. At first only `MATA_EPSILON` is one.
MataStatus mata_nfa_set_first_epsilon(MataNfa **nfa, uint32_t symbol);

// Removes the states that lie on no accepting path. The others keep their order. The optional
// `renaming` gets the new number of each old state, or `MATA_NONE`.
MataStatus mata_nfa_trim(MataNfa **nfa, MataList *renaming);

// The number of states, and which are initial and final.
MataStatus mata_nfa_view(const MataNfa *nfa, MataView *out);

// The number of runs that leave `state`.
MataStatus mata_nfa_num_runs(const MataNfa *nfa, uint32_t state, size_t *out);

// One of the runs that leave `state`. Their symbols ascend with `index`.
MataStatus mata_nfa_run(const MataNfa *nfa, uint32_t state, size_t index, MataRun *out);

// The targets of `state` under `symbol`. They ascend, and last until the automaton is edited or freed.
MataStatus mata_nfa_targets(const MataNfa *nfa, uint32_t state, uint32_t symbol, MataSpan *out);

// The number of transitions. It takes linear time.
MataStatus mata_nfa_num_transitions(const MataNfa *nfa, uint64_t *out);

// The alphabet of the symbols that some transition reads, epsilons aside.
MataStatus mata_nfa_used_symbols(const MataNfa *nfa, MataList *out);

// Starts a search for the noodles of the word equation x1...xn = y1...ym, whose variables have the
// languages in `left` and `right`. Both sides spell one word, and the boundaries between their
// variables cut it into pieces. A noodle is one order of those boundaries, with a language for
// each piece. Any choice of a word for each piece is a solution, and each solution comes from some
// noodle.
//
// With the optional `transducer`, the left side is its input and the right side its output. The
// budget holds for the whole search.
MataStatus mata_noodlify(const MataNfa *const *left, size_t left_count, const MataNfa *const *right,
                         size_t right_count, const MataTransducer *transducer, const MataBudget *budget,
                         MataNoodles **out);

// For each state, how many symbols of the alphabet `separators` a path to it reads, or `MATA_NONE`
// if it is unreachable. It is an error if two paths to one state read different numbers of them.
MataStatus mata_segment_depths(const MataNfa *nfa, MataSpan separators, MataList *out);

// Like `mata_noodlify`, for an automaton in which transitions under `separators` mark the
// boundaries. There is a noodle for each choice of such transitions that an accepting path can
// take.
MataStatus mata_noodlify_segments(const MataNfa *nfa, MataSpan separators, const MataBudget *budget, MataNoodles **out);

// The next noodle. After the last, the result has no pieces.
MataStatus mata_noodles_next(MataNoodles *noodles, MataNoodle *out);

// Frees a search. Null is ignored.
void mata_noodles_free(MataNoodles *noodles);

// Whether no word is accepted. The optional `word` gets a shortest one, or else an empty list.
MataStatus mata_is_empty(const MataNfa *nfa, bool *out, MataList *word);

// Whether `right` has every word of `left`. The optional `word` gets one that it lacks, or else an
// empty list.
MataStatus mata_is_subset(const MataNfa *left, const MataNfa *right, const MataBudget *budget, bool *out,
                          MataList *word);

// Whether both have the same words. The optional `word` gets a word of just one, or else an empty
// list.
MataStatus mata_is_equivalent(const MataNfa *left, const MataNfa *right, const MataBudget *budget, bool *out,
                              MataList *word);

// Whether every word over `alphabet` is accepted. The optional `word` gets one that is not, or else
// an empty list.
MataStatus mata_is_universal(const MataNfa *nfa, MataSpan alphabet, const MataBudget *budget, bool *out,
                             MataList *word);

// Whether `word` is accepted.
MataStatus mata_accepts(const MataNfa *nfa, MataSpan word, const MataBudget *budget, bool *out);

// Whether some prefix of `word` is accepted.
MataStatus mata_accepts_prefix(const MataNfa *nfa, MataSpan word, const MataBudget *budget, bool *out);

// Whether finitely many words are accepted.
MataStatus mata_is_finite(const MataNfa *nfa, bool *out);

// Whether the empty word is accepted, and no other.
MataStatus mata_is_only_empty_word(const MataNfa *nfa, bool *out);

// The automaton of the words that `pattern` matches whole. Its symbols are code points, or bytes.
// The optional `dialect` is "re2", which is the default, "pcre", "python", "js", "js-legacy",
// "glob" or "path-glob".
MataStatus mata_regex(MataBytes pattern, const char *dialect, uint32_t flags, const MataBudget *budget, MataNfa **out);

// Makes a solver with no assertions.
MataStatus mata_solver_new(MataSolver **out);

// Frees a solver. Null is ignored.
void mata_solver_free(MataSolver *solver);

// Runs the commands of `script`, and gives the answer to its last `check-sat`. The optional `output`
// gets all responses, such as models. The first command that fails ends the call, and those before
// it stay in effect.
MataStatus mata_solver_run(MataSolver *solver, MataBytes script, const MataBudget *budget, MataAnswer *out,
                           MataText *output);

// A copy in constant time, which is freed like any transducer. Null gives null.
MataTransducer *mata_transducer_copy(const MataTransducer *transducer);

// Frees a transducer. Null is ignored.
void mata_transducer_free(MataTransducer *transducer);

// The number of tapes.
MataStatus mata_transducer_num_tapes(const MataTransducer *transducer, size_t *out);

// Makes a transducer of an automaton whose state `q` has the level `levels[q]`. A transition from
// level `i` reads tape `i`, and leads to a higher level or to level 0. If it skips levels it is a
// jump, and reads the same letter on their tapes too. Initial and final states have level 0. With
// more than 31 tapes, jumps are not allowed.
MataStatus mata_transducer_from_levels(const MataNfa *nfa, MataSpan levels, size_t num_tapes, const MataBudget *budget,
                                       MataTransducer **out);

// The reverse of `mata_transducer_from_levels`: a trimmed automaton without jumps. The optional
// `levels` gets the level of each of its states.
MataStatus mata_transducer_to_levels(const MataTransducer *transducer, const MataBudget *budget, MataNfa **out,
                                     MataList *levels);

// The transducer that has the same word of `nfa` on each tape.
MataStatus mata_transducer_identity(const MataNfa *nfa, size_t num_tapes, const MataBudget *budget,
                                    MataTransducer **out);

// SMT-LIB's `str.replace_re`, or with `all` its `str.replace_re_all`, on the words over `alphabet`.
MataStatus mata_transducer_replace(const MataNfa *pattern, MataSpan replacement, MataSpan alphabet, bool all,
                                   const MataBudget *budget, MataTransducer **out);

// Joins each tuple of `left` with each tuple of `right` whose word on `right_tape` is the same as
// its own on `left_tape`. The result has these tapes in order: those of `left` and then of `right`
// before the shared tape, the shared tape if `keeps_shared`, and those of `left` and then of
// `right` after it. To compose two functions, pass 1, 0 and false.
MataStatus mata_transducer_compose(const MataTransducer *left, size_t left_tape, const MataTransducer *right,
                                   size_t right_tape, bool keeps_shared, const MataBudget *budget,
                                   MataTransducer **out);

// The transducer whose tape `i` is the tape `tapes[i]` of this one.
MataStatus mata_transducer_project(const MataTransducer *transducer, MataSpan tapes, const MataBudget *budget,
                                   MataTransducer **out);

// A transducer of the same tuples, made smaller.
MataStatus mata_transducer_reduce(const MataTransducer *transducer, const MataBudget *budget, MataTransducer **out);

// The outputs of a transducer of two tapes for the inputs in `nfa`. With `backward`, the inputs for
// those outputs.
MataStatus mata_transducer_image(const MataTransducer *transducer, const MataNfa *nfa, bool backward,
                                 const MataBudget *budget, MataNfa **out);

// Whether the tuple of `count` words, one for each tape, is accepted.
MataStatus mata_transducer_accepts(const MataTransducer *transducer, const MataSpan *words, size_t count,
                                   const MataBudget *budget, bool *out);

// Whether `right` has every tuple of `left`. This is undecidable in general, so it is an error
// unless, in both transducers, all words of a tuple have the same length.
MataStatus mata_transducer_is_subset(const MataTransducer *left, const MataTransducer *right, const MataBudget *budget,
                                     bool *out);

// An accepted tuple whose words have these `lengths`. If there is none, the result has no words.
MataStatus mata_transducer_tuple_of_lengths(const MataTransducer *transducer, MataSpan lengths,
                                            const MataBudget *budget, MataLists *out);

// The accepted words of up to `max_length` symbols, the shortest first.
MataStatus mata_words(const MataNfa *nfa, size_t max_length, const MataBudget *budget, MataLists *out);

// All accepted words of the least length.
MataStatus mata_shortest_words(const MataNfa *nfa, const MataBudget *budget, MataLists *out);

// The alphabet of the symbols that are accepted as words by themselves.
MataStatus mata_one_symbol_words(const MataNfa *nfa, MataList *out);

// The lengths of the accepted words, as arithmetic progressions. Each is three numbers: its first
// member, its step, and its last member or `MATA_NONE`.
MataStatus mata_lengths(const MataNfa *nfa, const MataBudget *budget, MataList *out);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* MATA_H */
