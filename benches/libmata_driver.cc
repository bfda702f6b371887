// libmata's side of the comparison, through its C++ API. libmata_driver.py starts it once for each job:
//
//   program FILE...          runs the instructions on standard input, which emp.py describes
//   program-min-dfa FILE...  the same, and then minimizes the first operand of the query
//   unary OPERATION FILE     determinize, minimize or reduce
//   regex                    compiles the pattern on standard input
//   program-memory FILE...   the peak memory of a program
//   determinize-memory FILE  the peak memory of a determinization
//   export FILE...           prints the automata over their minterms, for the drivers in libraries/
//
// After each step it prints a line of NAME=VALUE cells, so that the caller can limit each step's time.

#include <chrono>
#include <fstream>
#include <iostream>
#include <iterator>
#include <map>
#include <optional>
#include <sstream>

#include <mata/nfa/builder.hh>
#include <mata/nfa/nfa.hh>
#include <mata/parser/mintermization.hh>
#include <mata/parser/re2parser.hh>

namespace nfa = mata::nfa;
using nfa::Nfa;
using Clock = std::chrono::steady_clock;

// The rules of harness.py.
constexpr double REPEAT_UNDER_MS = 20;
constexpr int REPEATS = 5;

double ms_since(Clock::time_point start) {
    return std::chrono::duration<double, std::milli>(Clock::now() - start).count();
}

// The milliseconds and the result of `work`, which is freed off the clock.
template <class Work> auto timed(Work work) {
    const auto start = Clock::now();
    auto result = work();
    return std::pair(ms_since(start), std::move(result));
}

// The best of five if the first run is short.
template <class Run> auto best_of(Run run) {
    auto best = run();
    for (int more = best.first < REPEAT_UNDER_MS ? REPEATS - 1 : 0; more > 0; --more)
        best.first = std::min(best.first, run().first);
    return best;
}

struct Inputs {
    mata::OnTheFlyAlphabet alphabet;
    std::vector<Nfa> automata;

    // Parses and mintermizes the files together.
    void load(const std::vector<std::string>& paths) {
        std::vector<mata::IntermediateAut> parsed;
        for (const auto& path : paths) {
            std::ifstream file(path);
            if (!file) throw std::runtime_error("cannot read " + path);
            parsed.push_back(std::move(mata::IntermediateAut::parse_from_mf(mata::parser::parse_mf(file, true)).at(0)));
        }
        if (parsed.at(0).is_bitvector()) parsed = mata::Mintermization().mintermize(parsed);
        for (const auto& automaton : parsed) automata.push_back(nfa::builder::construct(automaton, &alphabet));
    }
};

enum class Call { Intersection, Union, Unite, Concatenation, Append, Complement, Trim, Reduce, Drop, Emptiness, Inclusion };

struct Instruction {
    Call call;
    std::string charged_to;
    size_t result, left, right;
};

using Program = std::vector<Instruction>;

// Reads instructions up to an empty line.
Program read_program() {
    const std::map<std::string, Call> calls{
        {"intersection", Call::Intersection}, {"union", Call::Union}, {"union-in-place", Call::Unite},
        {"concatenation", Call::Concatenation}, {"concatenation-in-place", Call::Append},
        {"complement", Call::Complement}, {"trim", Call::Trim}, {"reduce", Call::Reduce}, {"drop", Call::Drop},
        {"emptiness", Call::Emptiness}, {"inclusion", Call::Inclusion}};
    Program program;
    for (std::string line, call; std::getline(std::cin, line) && !line.empty();) {
        Instruction it;
        std::istringstream(line) >> call >> it.charged_to >> it.result >> it.left >> it.right;
        it.call = calls.at(call);
        program.push_back(it);
    }
    return program;
}

// One run of a program. Making it copies the inputs that the run changes, which is off the clock.
class Run {
  public:
    Run(const Program& program, const Inputs& inputs)
        : program(program), inputs(inputs), owned(program.back().result + 1) {
        for (const Instruction& it : program)
            if ((it.call == Call::Unite || it.call == Call::Append) && it.left < inputs.automata.size())
                owned[it.left] = inputs.automata[it.left];
    }

    // Returns the answer. With `spent`, adds to that the milliseconds of each kind of operation.
    bool go(std::map<std::string, double>* spent = nullptr) {
        for (const Instruction& it : program) {
            const auto start = spent ? Clock::now() : Clock::time_point();
            execute(it);
            if (spent && it.call != Call::Drop) (*spent)[it.charged_to] += ms_since(start);
        }
        return answer;
    }

    const Nfa& operand() const { return value(program.back().left); }

  private:
    const Program& program;
    const Inputs& inputs;
    std::vector<std::optional<Nfa>> owned;
    bool answer = false;

    const Nfa& value(size_t at) const { return owned[at] ? *owned[at] : inputs.automata[at]; }

    void execute(const Instruction& it) {
        auto& result = owned[it.result];
        switch (it.call) {
            case Call::Intersection: result = nfa::intersection(value(it.left), value(it.right)); break;
            case Call::Union: result = nfa::union_nondet(value(it.left), value(it.right)); break;
            case Call::Unite: result = std::move(owned[it.left]->unite_nondet_with(value(it.right))); break;
            case Call::Concatenation: result = nfa::concatenate(value(it.left), value(it.right)); break;
            case Call::Append: result = std::move(owned[it.left]->concatenate(value(it.right))); break;
            case Call::Complement: result = nfa::complement(value(it.left), inputs.alphabet); break;
            case Call::Trim: result->trim(); break;
            case Call::Reduce: result = nfa::reduce(value(it.left)); break;
            case Call::Drop: result.reset(); break;
            case Call::Emptiness: answer = value(it.left).is_lang_empty(); break;
            case Call::Inclusion: answer = nfa::is_included(value(it.left), value(it.right)); break;
        }
    }
};

std::pair<double, bool> time_run(const Program& program, const Inputs& inputs) {
    Run run(program, inputs);
    return timed([&] { return run.go(); });
}

Nfa hopcroft(const Nfa& dfa) { return nfa::minimize(dfa, {{"algorithm", "hopcroft"}}); }

Nfa trimmed(Nfa automaton) { return std::move(automaton.trim()); }

// A second program on standard input follows the first, which spares loading the inputs again.
void run_program(const std::vector<std::string>& paths, bool counts_min_dfa) {
    const Program program = read_program(), second = read_program();
    Inputs inputs;
    const double load_ms = timed([&] { return inputs.load(paths), true; }).first;
    std::cout << "load_ms=" << load_ms << std::endl;
    {
        // Reading the clock between operations is nothing to a long run, and too much for a short one.
        std::map<std::string, double> spent;
        Run run(program, inputs);
        auto [ms, answer] = timed([&] { return run.go(&spent); });
        if (ms < REPEAT_UNDER_MS) {
            ms = best_of([&] { return time_run(program, inputs); }).first;
            spent.clear();
            Run(program, inputs).go(&spent);
        }
        for (const auto& [operation, part] : spent) std::cout << operation << "_spent=" << part << ' ';
        std::cout << "answer=" << answer << " ops_ms=" << ms << " states=" << run.operand().num_of_states() << std::endl;
        if (counts_min_dfa)
            std::cout << "min_dfa=" << hopcroft(trimmed(nfa::determinize(trimmed(run.operand())))).num_of_states();
    }
    std::cout << std::endl;
    if (second.empty()) return;
    const auto [ms, answer] = best_of([&] { return time_run(second, inputs); });
    std::cout << "reduced_answer=" << answer << " reduced_ms=" << ms << std::endl;
}

Nfa load_trimmed(const std::string& path) {
    Inputs inputs;
    inputs.load({path});
    inputs.automata[0].alphabet = nullptr;
    return trimmed(std::move(inputs.automata[0]));
}

// Times one operation on the trimmed automaton, or for `minimize` on its DFA.
void run_unary(const std::string& operation, const std::string& path) {
    Nfa operand = load_trimmed(path);
    std::cout << std::endl;
    if (operation == "minimize") operand = trimmed(nfa::determinize(operand));
    std::cout << std::endl;
    const bool minimizes = operation == "minimize", reduces = operation == "reduce";
    auto work = [&] { return minimizes ? hopcroft(operand) : reduces ? nfa::reduce(operand) : nfa::determinize(operand); };
    auto [ms, result] = best_of([&] { return timed(work); });
    std::cout << "ms=" << ms << std::endl;
    std::cout << "states=" << result.trim().num_of_states() << std::endl;
}

void run_regex() {
    const std::string pattern(std::istreambuf_iterator<char>(std::cin), {});
    std::cout << std::endl;
    const auto [ms, result] = best_of([&] { return timed([&] { return mata::parser::create_nfa(pattern); }); });
    std::cout << "ms=" << ms << " states=" << result.num_of_states() << std::endl;
}

// The number of automata and of symbols. Then for each: the numbers of its states, initial states, final
// states and transitions, and those.
void export_automata(const std::vector<std::string>& paths) {
    Inputs inputs;
    inputs.load(paths);
    std::map<mata::Symbol, size_t> numbers;
    for (const auto symbol : inputs.alphabet.get_alphabet_symbols()) numbers.emplace(symbol, numbers.size());
    std::cout << inputs.automata.size() << ' ' << numbers.size() << '\n';
    for (const Nfa& it : inputs.automata) {
        std::cout << it.num_of_states() << ' ' << it.initial.size() << ' ' << it.final.size() << ' '
                  << it.delta.num_of_transitions();
        for (const auto* states : {&it.initial, &it.final})
            for (const auto state : *states) std::cout << ' ' << state;
        for (const auto& move : it.delta.transitions())
            std::cout << ' ' << move.source << ' ' << numbers.at(move.symbol) << ' ' << move.target;
        std::cout << '\n';
    }
}

long resident_kib(const std::string& field) {
    std::ifstream status("/proc/self/status");
    for (std::string line; std::getline(status, line);)
        if (line.starts_with(field)) return std::stol(line.substr(field.size() + 1));
    throw std::runtime_error("the system does not report " + field);
}

// How far `work` raises the resident memory, measured as in mata-bench.
template <class Work> void print_peak(Work work) {
    // Memory that loading freed would be reused unseen, so it is filled first.
    std::vector<std::string> ballast;
    for (const long start = resident_kib("VmRSS"); resident_kib("VmRSS") < start + 1024;)
        ballast.insert(ballast.end(), 64, std::string(4000, 1));
    std::ofstream("/proc/self/clear_refs") << 5;
    const long before = resident_kib("VmRSS");
    [[maybe_unused]] const auto result = work();
    std::cout << "peak_kib=" << resident_kib("VmHWM") - before << std::endl;
}

int main(int count, char** words) try {
    std::cout << std::boolalpha << std::fixed;
    const std::string job = count > 1 ? words[1] : "";
    const std::vector<std::string> arguments(words + std::min(count, 2), words + count);
    if (job == "program" || job == "program-min-dfa") {
        run_program(arguments, job != "program");
    } else if (job == "unary") {
        run_unary(arguments.at(0), arguments.at(1));
    } else if (job == "export") {
        export_automata(arguments);
    } else if (job == "regex") {
        run_regex();
    } else if (job == "program-memory") {
        const Program program = read_program();
        Inputs inputs;
        inputs.load(arguments);
        Run run(program, inputs);
        print_peak([&] { return run.go(); });
    } else if (job == "determinize-memory") {
        const Nfa operand = load_trimmed(arguments.at(0));
        print_peak([&] { return nfa::determinize(operand); });
    } else {
        throw std::runtime_error("no job is called `" + job + "`");
    }
} catch (const std::exception& error) {
    std::cerr << "libmata: " << error.what() << '\n';
    return 1;
}
