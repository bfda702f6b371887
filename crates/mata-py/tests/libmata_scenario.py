"""One script for both libraries: prints, as JSON, what it observes of the package it is given.

    python libmata_scenario.py libmata
    python libmata_scenario.py mata.libmata

State numbers are observed only where both libraries promise the same ones.
"""

import importlib
import inspect
import itertools
import json
import random
import sys
import tempfile
from pathlib import Path

NAMES = ("alphabets", "nfa.nfa", "nfa.strings", "parser", "plotting", "utils")
MODULES = {name: importlib.import_module(f"{sys.argv[1]}.{name}") for name in NAMES}
alphabets, nfa, strings, parser, plotting, utils = MODULES.values()
WORDS = [list(word) for n in range(5) for word in itertools.product((0, 1), repeat=n)]
EPSILON = nfa.epsilon()


def build(triples, initial, finals):
    automaton = nfa.Nfa(1 + max(max(p, q) for p, _, q in triples))
    for triple in triples:
        automaton.add_transition(*triple)
    automaton.make_initial_states(initial)
    automaton.make_final_states(finals)
    return automaton


def random_nfa(seed, symbols=(0, 1)):
    rng = random.Random(seed)
    states = range(rng.randint(2, 5))
    triples = [(p, rng.choice(symbols), rng.choice(states)) for p in states for _ in range(2)]
    return build(triples, {0, rng.choice(states)}, set(rng.choices(states, k=2)))


def language(automaton):
    return "".join("01"[automaton.is_in_lang(word, True)] for word in WORDS)


def structure(automaton):
    marked = sorted(automaton.initial_states), sorted(automaton.final_states)
    return automaton.num_of_states(), *marked, str(automaton.get_trans_as_sequence())


def signatures():
    def parameters(function):
        listed = inspect.signature(function).parameters.values()
        return [str(it.replace(annotation=it.empty)) for it in listed if it.name != "self"]

    for module_name, module in MODULES.items():
        for name, item in vars(module).items():
            is_own = "libmata" in (getattr(item, "__module__", None) or "")
            if name.startswith("_") or not is_own or not callable(item):
                continue
            if not inspect.isclass(item):
                yield f"{module_name}.{name}", parameters(item)
                continue
            for member in (member for member in vars(item) if not member.startswith("_")):
                if callable(method := getattr(item, member)):
                    yield f"{module_name}.{name}.{member}", parameters(method)


def queries(a, bits):
    run = nfa.Run()
    yield "structure", [structure(a), str(a), a.get_num_of_transitions(), a.get_symbols()]
    yield "states", [a.get_useful_states(), a.get_reachable_states(), a.get_terminating_states()]
    yield "posts", [str(a.get_transitions_from_state(0)), a.post_map_of(0, bits)]
    yield "steps", [str(a.get_transitions_to_state(1)), str(a.get_trans_from_state_as_sequence(1))]
    yield "reading", [a.post_of([0, 1], 1), a.read_word([0, 1]), nfa.accepts_epsilon(a)]
    yield "prefixes", [a.is_in_lang(word, match_prefix=True) for word in WORDS]
    yield "shape", [a.is_deterministic(), a.is_complete(bits), a.is_universal(bits)]
    yield "empty", [a.is_lang_empty(run), a.is_lang_empty() or a.is_in_lang(run.word)]
    yield "path", a.get_word_for_path([0, 1, 1])
    yield "shortest", sorted(strings.get_shortest_words(a.deepcopy().trim()))
    yield "simulation", nfa.compute_relation(a).to_matrix()


def constructions(a, b, bits):
    completed = a.deepcopy()
    completed.make_complete(a.num_of_states(), bits)
    yield "complete", structure(completed)
    yield "trim", [structure(a.deepcopy().trim()), a.deepcopy().trim_with_state_map()[1]]
    yield "exact", [structure(it) for it in (nfa.revert(a), a.get_one_letter_aut())]
    yield "subsets", sorted(nfa.determinize_with_subset_map(a)[1])
    yield "pairs", sorted(nfa.intersection_with_product_map(a, b)[1])
    yield "minimal", nfa.minimize(a).num_of_states()
    residual = {"algorithm": "residual", "type": "after", "direction": "forward"}
    results = {
        "union": nfa.union(a, b),
        "union in place": a.deepcopy().union(b),
        "intersection": nfa.intersection(a, b),
        "concatenate": nfa.concatenate(a, b),
        "concatenate by epsilon": nfa.concatenate(a, b, True),
        "concatenate in place": a.deepcopy().concatenate(b),
        "complement": nfa.complement(a, bits),
        "hopcroft": nfa.minimize(nfa.determinize(a).trim(), {"algorithm": "hopcroft"}),
        "reduce": nfa.reduce(a),
        "residual": nfa.reduce(a, residual),
        "unify": a.deepcopy().unify_initial(),
    }
    yield from ((name, language(result)) for name, result in results.items())
    holds, run = nfa.is_included_with_cex(a, b)
    yield "counterexample", holds or (a.is_in_lang(run.word) and not b.is_in_lang(run.word))
    yield "inclusion", [holds, nfa.is_included(a, b), nfa.equivalence_check(a, b)]
    noodles = strings.noodlify_for_equation([a, b], nfa.union(a, b))
    joined = [language(nfa.concatenate(*noodle)) for noodle in noodles]
    yield "noodles", [i for i in range(len(WORDS)) if any(words[i] == "1" for words in joined)]


def epsilons(a):
    yield "removed", [language(nfa.remove_epsilon(a)), language(nfa.remove_epsilon(a, 1))]
    yield "as a symbol", [a.is_in_lang(word) for word in [*WORDS, [EPSILON], [0, EPSILON]]]
    yield "read", [a.read_word([0]), a.read_word([0], True), str(a.epsilon_symbol_posts(0))]


def segments():
    triples = [(0, 0, 1), (1, 5, 2), (1, 5, 3), (2, 0, 4), (3, 1, 6), (4, 5, 5), (6, 5, 5)]
    chain = build(triples, [0], [5])
    cut = strings.Segmentation(chain, {5})
    yield "depths", {depth: str(steps) for depth, steps in cut.get_epsilon_depths().items()}
    yield "segments", list(map(language, cut.get_segments()))
    for include_empty in (False, True):
        noodles = strings.noodlify(chain, 5, include_empty)
        yield f"noodles {include_empty}", sorted(list(map(language, it)) for it in noodles)


def tangled(seed):
    """Segments of an automaton in which a state may lie at several depths."""
    automaton = random_nfa(seed, (0, 1, 5))
    cut = strings.Segmentation(automaton, {5})
    yield "depths", {d: sorted(map(str, steps)) for d, steps in cut.get_epsilon_depths().items()}
    yield "segments", [[language(it), it.get_symbols()] for it in cut.get_segments()]


def pictures(seed):
    automaton = random_nfa(seed, (0, 1, 2, 10, 32, 200, EPSILON))
    for symbol in (*range(seed % 5), 11):
        automaton.add_transition(0, symbol, 1)
    automaton.add_new_state()
    for options in itertools.product((False, True), (False, True), (-1, 0, 4)):
        yield f"dot {options}", automaton.to_dot_str("utf-8", *options)


def numbers():
    alphabet = alphabets.OnTheFlyAlphabet.from_symbol_map({"a": 1})
    for value in (1.0, -1, 2**64, None):
        a = build([(0, 1, 1)], [0], [1])
        for name, call in {
            "add_transition": lambda x, a=a: [a.add_transition(x, x, x), structure(a)],
            "has_transition": lambda x, a=a: a.has_transition(0, x, x),
            "is_state": a.is_state,
            "add_state": a.add_state,
            "has_final_state": a.has_final_state,
            "make_initial_states": lambda x, a=a: [a.make_initial_states([x]), structure(a)],
            "is_in_lang": lambda x, a=a: a.is_in_lang([x]),
            "post_of": lambda x, a=a: a.post_of({x}, x),
            "path": lambda x, a=a: a.get_word_for_path([0, x]),
            "remove_epsilon": lambda x, a=a: language(nfa.remove_epsilon(a, x)),
            "Nfa": lambda x: nfa.Nfa(x).num_of_states(),
            "Transition": lambda x: str(nfa.Transition(0, x, x)) if x else None,
            "reverse_translate_symbol": lambda x: x and alphabet.reverse_translate_symbol(x),
            "relation": lambda x: utils.BinaryRelation(2).get(x, 0),
        }.items():
            try:
                outcome = call(value)
            except OverflowError:
                outcome = "OverflowError"
            except TypeError:
                outcome = "TypeError"
            yield f"{name} of {value}", outcome
    yield "absent", [a.has_initial_state(2**40), a.has_transition(2**40, 0, 0), a.is_state(2**40)]


def parsing():
    for pattern in ("((a+b)*a)*", "aab*", "[^a]b?", "é|a{2,3}"):
        automaton = parser.from_regex(pattern)
        texts = ("", "a", "aa", "aab", "aba", "cb", "é")
        yield pattern, [automaton.is_in_lang(list(text.encode())) for text in texts]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "a.mata")
        path.write_text("@NFA-explicit\n%Alphabet-auto\n%Initial p\n%Final r\np 20 q\nq 10 r\n")
        for alphabet in (alphabets.OnTheFlyAlphabet(3), alphabets.IntAlphabet()):
            automaton = parser.from_mata(str(path), alphabet)
            [word] = strings.get_shortest_words(automaton)
            yield type(alphabet).__name__, list(map(alphabet.reverse_translate_symbol, word))


def values():
    alphabet = alphabets.OnTheFlyAlphabet.from_symbol_map({"a": 97, "b": 3})
    alphabet.add_symbols_for_names(["c"])
    yield "alphabet", [nfa.encode_word(alphabet, "cab"), alphabet.get_alphabet_symbols()]
    yield "divisible", structure(nfa.divisible_by(3))
    yield "table", nfa.divisible_by(2).to_dataframe().to_dict("list")
    yield "graph", sorted(random_nfa(1).to_networkx_graph().edges(data="symbol"))
    yield "styles", [plotting.Style.filled("a", "b"), plotting.Style.dashed("c")]
    yield "command", str(nfa.run_safely_external_command("echo ab | tr a b"))
    relation = nfa.compute_relation(build([(0, 0, 2), (1, 0, 2), (3, 0, 2), (3, 1, 2)], [0], [2]))
    relation.split(0)
    yield "indexes", [relation.build_indexes(), relation.transpose().to_matrix()]
    relation.restrict_to_symmetric()
    yield "classes", [relation.build_equivalence_classes(), relation.get_quotient_projection()]


def observations():
    bits = alphabets.OnTheFlyAlphabet.from_symbol_map({"0": 0, "1": 1})
    for seed in range(40):
        a, b, silent = random_nfa(seed), random_nfa(-seed - 100), random_nfa(seed, (0, 1, EPSILON))
        for name, value in (*queries(a, bits), *constructions(a, b, bits), *epsilons(silent)):
            yield f"{name} {seed}", value
        yield from ((f"{name} {seed}", value) for name, value in (*tangled(seed), *pictures(seed)))
    yield from (*segments(), *numbers(), *parsing(), *values())


report = {"signatures": dict(signatures()), "behaviour": dict(observations())}
print(json.dumps(report, default=sorted))
