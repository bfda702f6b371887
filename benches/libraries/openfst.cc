// OpenFst's side of compare_libraries.py, on unweighted acceptors. Its label 0 is epsilon.

#include <chrono>
#include <iostream>

#include <fst/fstlib.h>

using Fst = fst::StdVectorFst;
using Arc = fst::StdArc;

struct Instruction {
    std::string call, operation;
    size_t result, left, right;
};

int read_number() {
    int number;
    std::cin >> number;
    return number;
}

Fst sorted(Fst automaton) {
    fst::ArcSort(&automaton, fst::ILabelCompare<Arc>());
    return automaton;
}

Fst read_automaton() {
    const int states = read_number(), initial = read_number(), finals = read_number(), moves = read_number();
    Fst automaton;
    for (int state = 0; state <= states; ++state) automaton.AddState();
    automaton.SetStart(states);
    for (int at = 0; at < initial; ++at) automaton.AddArc(states, Arc(0, 0, 0, read_number()));
    for (int at = 0; at < finals; ++at) automaton.SetFinal(read_number(), 0);
    for (int at = 0; at < moves; ++at) {
        const int source = read_number(), label = read_number() + 1;
        automaton.AddArc(source, Arc(label, label, 0, read_number()));
    }
    fst::RmEpsilon(&automaton, false);
    return sorted(automaton);
}

Fst difference(const Fst& left, const Fst& right) {
    Fst dfa, result;
    fst::Determinize(right, &dfa);
    if (dfa.Start() == fst::kNoStateId) return left;
    fst::Difference(left, sorted(std::move(dfa)), &result);
    return result;
}

bool is_empty(Fst automaton) {
    fst::Connect(&automaton);
    return automaton.NumStates() == 0;
}

// Copies share their storage until one is changed.
bool run(const std::vector<Instruction>& program, std::vector<Fst> values, const Fst& everything) {
    values.resize(program.back().result + 1);
    for (const Instruction& it : program) {
        const Fst &left = values[it.left], &right = values[it.right];
        Fst& result = values[it.result];
        if (it.call == "drop") {
            result = Fst();
        } else if (it.call == "trim") {
            // The operations have connected their results.
        } else if (it.operation == "intersection") {
            fst::Intersect(left, right.Properties(fst::kILabelSorted, false) ? right : sorted(right), &result);
        } else if (it.operation == "union" || it.operation == "concatenation") {
            result = left;
            it.operation == "union" ? fst::Union(&result, right) : fst::Concat(&result, right);
            fst::RmEpsilon(&result);
        } else if (it.operation == "complement") {
            result = difference(everything, left);
        } else {
            return is_empty(it.operation == "inclusion" ? difference(left, right) : left);
        }
    }
    throw std::runtime_error("the program has no query");
}

int main() {
    std::ios::sync_with_stdio(false);
    std::vector<Fst> inputs(read_number());
    Fst everything;
    everything.SetStart(everything.AddState());
    everything.SetFinal(0, 0);
    for (int label = 1, count = read_number(); label <= count; ++label) everything.AddArc(0, Arc(label, label, 0, 0));
    for (Fst& input : inputs) input = read_automaton();
    std::vector<Instruction> program;
    for (Instruction it; std::cin >> it.call >> it.operation >> it.result >> it.left >> it.right;) program.push_back(it);
    std::cout << std::endl;

    // The rules of harness.py: the best of five if the first run is short.
    double best = 1e300;
    bool answer = false;
    for (int runs = 0; runs == 0 || (runs < 5 && best < 20); ++runs) {
        const auto start = std::chrono::steady_clock::now();
        answer = run(program, inputs, everything);
        best = std::min(best, std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
    }
    std::cout << std::boolalpha << std::fixed << "answer=" << answer << " ops_ms=" << best << std::endl;
}
