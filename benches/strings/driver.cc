// libmata's side of the benchmark of transducers and noodles. It is used as driver.rs is.
//
// Doubt goes to libmata. Its images keep their epsilons. Its noodles are made with and without
// a reduction, and get the shorter time and the smaller number.

#include <algorithm>
#include <chrono>
#include <iostream>
#include <iterator>
#include <numeric>
#include <sstream>

#include <mata/applications/strings.hh>
#include <mata/nfa/algorithms.hh>

namespace strings = mata::applications::strings;
using mata::Symbol;
using mata::Word;
using mata::nfa::Nfa;
using mata::nft::Nft;
using Side = std::vector<std::shared_ptr<Nfa>>;

struct Job {
    mata::EnumAlphabet alphabet;
    Word word;
    std::vector<std::pair<Word, Word>> rules;
    std::vector<Nft> transducers;
    Side left, right;

    // The rules and then the transducers.
    std::vector<Nft> machines() const {
        std::vector<Nft> all;
        for (const auto& [pattern, replacement] : rules) {
            all.push_back(
                pattern.size() == 1
                    ? strings::replace::replace_reluctant_single_symbol(pattern[0], replacement, &alphabet)
                    : strings::replace::replace_reluctant_literal(pattern, replacement, &alphabet));
        }
        all.insert(all.end(), transducers.begin(), transducers.end());
        return all;
    }
};

struct Outcome {
    double seconds;
    size_t size, check;
};

Job read_job() {
    Job job;
    Nfa* last = nullptr;
    for (std::string line; std::getline(std::cin, line);) {
        std::istringstream fields(line);
        std::string keyword;
        fields >> keyword;
        // The epsilon, -1, becomes the highest symbol.
        const Word numbers(std::istream_iterator<long>(fields), {});
        if (keyword == "alphabet") {
            job.alphabet = mata::EnumAlphabet(numbers.begin(), numbers.end());
        } else if (keyword == "word") {
            job.word = numbers;
        } else if (keyword == "rule") {
            const auto middle = numbers.begin() + 1 + numbers[0];
            job.rules.emplace_back(Word(numbers.begin() + 1, middle), Word(middle, numbers.end()));
        } else if (keyword == "transducer") {
            last = &job.transducers.emplace_back(Nft::with_levels(2, numbers[0]));
        } else if (keyword == "left" || keyword == "right") {
            Side& side = keyword == "left" ? job.left : job.right;
            last = side.emplace_back(std::make_shared<Nfa>(numbers[0])).get();
        } else if (keyword == "edge" && numbers.size() == 4) {
            job.transducers.back().add_transition(numbers[0], {numbers[1], numbers[2]}, numbers[3]);
        } else if (keyword == "edge") {
            last->delta.add(numbers[0], numbers[1], numbers[2]);
        } else {
            for (const Symbol state : numbers) {
                (keyword == "initial" ? last->initial : last->final).insert(state);
            }
        }
    }
    return job;
}

// As in benches/harness.py: a quick run is repeated, and the best time counts.
template <class Operation> auto best(const Operation& operation) {
    const auto timed = [&] {
        const auto start = std::chrono::steady_clock::now();
        auto result = operation();
        const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
        return std::pair(time.count(), std::move(result));
    };
    auto first = timed();
    for (int left = first.first < 0.020 ? 4 : 0; left > 0; --left) {
        first.first = std::min(first.first, timed().first);
    }
    return first;
}

Nft composed(const std::vector<Nft>& machines) {
    if (machines.size() == 1) { return machines[0]; }
    Nft all = mata::nft::compose(machines[0], machines[1]);
    for (size_t next = 2; next < machines.size(); ++next) { all = mata::nft::compose(all, machines[next]); }
    return all;
}

Nft squares(Nft machine) {
    for (int round = 0; round < 2; ++round) { machine = mata::nft::reduce(mata::nft::compose(machine, machine)); }
    return mata::nft::compose(machine, machine);
}

Nfa without_epsilons(const Nft& image) {
    Nfa language = mata::nfa::remove_epsilon(image.to_nfa_copy());
    return language.trim();
}

size_t minimal_states(const Nft& image) {
    Nfa dfa = mata::nfa::determinize(without_epsilons(image));
    return dfa.trim().is_lang_empty() ? 0 : mata::nfa::algorithms::minimize_hopcroft(dfa).num_of_states();
}

// Each run gets its own automata, since libmata edits them.
Side copied(const Side& side) {
    Side copy;
    for (const auto& nfa : side) { copy.push_back(std::make_shared<Nfa>(*nfa)); }
    return copy;
}

template <class Option, class Noodlify>
Outcome best_noodles(const Job& job, std::initializer_list<Option> options, const Noodlify& noodlify) {
    Outcome outcome{1e9, SIZE_MAX, 0};
    for (const Option& option : options) {
        std::vector<std::pair<Side, Side>> copies;
        while (copies.size() < 5) { copies.emplace_back(copied(job.left), copied(job.right)); }
        auto next = copies.begin();
        const auto [seconds, noodles] = best([&] {
            const auto& [left, right] = *next++;
            return noodlify(left, right, option);
        });
        outcome = {std::min(outcome.seconds, seconds), std::min(outcome.size, noodles.size()), !noodles.empty()};
    }
    return outcome;
}

Outcome run(const std::string& operation, const Job& job) {
    const std::vector<Nft> machines = job.machines();
    if (operation == "chain" || operation == "compose" || operation == "squares") {
        const auto [seconds, result] = best([&] {
            return operation == "chain"     ? composed(job.machines())
                   : operation == "compose" ? composed(machines)
                                            : squares(machines[0]);
        });
        return {seconds, result.num_of_states(), minimal_states(result.apply(*job.left[0]))};
    }
    if (operation == "noodles") {
        const auto noodlify = [](const Side& left, const Side& right, const char* reduce) {
            return strings::seg_nfa::noodlify_for_equation(left, right, false, {{"reduce", reduce}});
        };
        return best_noodles(job, {"false", "forward"}, noodlify);
    }
    const auto machine = std::make_shared<Nft>(composed(machines));
    if (operation == "through") {
        return best_noodles(job, {false, true}, [&](const Side& left, const Side& right, bool reduces) {
            return strings::seg_nfa::noodlify_for_transducer(machine, left, right, reduces);
        });
    }
    if (operation == "apply") {
        const auto [seconds, image] = best([&] { return machine->apply(job.word); });
        const Word output = without_epsilons(image).get_word().value();
        return {seconds, output.size(), std::accumulate(output.begin(), output.end(), size_t{0})};
    }
    const mata::nft::Level tape = operation == "preimage";
    const auto [seconds, image] = best([&] { return machine->apply(*job.left[0], tape); });
    return {seconds, image.num_of_states(), minimal_states(image)};
}

int main(int count, char** arguments) {
    if (count != 2) {
        std::cerr << "name an operation\n";
        return 2;
    }
    const Outcome outcome = run(arguments[1], read_job());
    std::cout << outcome.seconds << ' ' << outcome.size << ' ' << outcome.check << '\n';
}
