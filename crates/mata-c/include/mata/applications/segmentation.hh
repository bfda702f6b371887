// Automata that are a chain of segments, joined by separators.
#pragma once

#include "mata/nft/nft.hh"

namespace mata::applications::strings {

using nfa::Nfa, nfa::ParameterMap, nfa::State, nfa::StateSet, nfa::SymbolPost, nfa::Transition, nft::Nft;

namespace seg_nfa {

using SegNfa = Nfa;
/// How often each separator was passed.
using VisitedEpsilonsCounterMap = std::map<Symbol, unsigned>;
/// The same numbers, from the highest separator down.
using VisitedEpsilonsCounterVector = std::vector<unsigned>;
using VisitedEpsMap = std::map<State, VisitedEpsilonsCounterMap>;

inline VisitedEpsilonsCounterVector process_eps_map(const VisitedEpsilonsCounterMap& counts) {
    VisitedEpsilonsCounterVector numbers;
    for (auto it = counts.rbegin(); it != counts.rend(); ++it) numbers.push_back(it->second);
    return numbers;
}

/// All paths to a state must pass each separator equally often.
class Segmentation {
  public:
    using EpsilonDepth = size_t;
    using EpsilonDepthTransitions = std::unordered_map<EpsilonDepth, std::vector<Transition>>;
    using EpsilonDepthTransitionMap =
        std::unordered_map<EpsilonDepth, std::unordered_map<State, std::vector<Transition>>>;

    explicit Segmentation(SegNfa nfa, const std::set<Symbol>& separators) : nfa_(std::move(nfa)) {
        for (const Symbol separator : separators) {
            const auto depths =
                detail::collect(mata_segment_depths, nfa_.handle(), detail::span({separator, separator}));
            for (State state = 0; state < depths.size(); ++state) {
                if (depths[state] != MATA_NONE) counts_[state][separator] = depths[state];
            }
        }
        for (const auto& [source, counts] : counts_) {
            EpsilonDepth depth = 0;
            for (const auto& [separator, count] : counts) depth += count;
            for (const Symbol separator : separators) {
                for (const State target : nfa_.post(StateSet{source}, separator)) {
                    by_depth_[depth].emplace_back(source, separator, target);
                    by_source_[depth][source].emplace_back(source, separator, target);
                }
            }
        }
    }

    /// The separators that leave the segment at each depth.
    const EpsilonDepthTransitions& get_epsilon_depths() const { return by_depth_; }
    const EpsilonDepthTransitionMap& get_epsilon_depth_trans_map() const { return by_source_; }
    const VisitedEpsMap& get_visited_eps() const { return counts_; }

    /// The segments, each with all states of the automaton.
    const std::vector<Nfa>& get_untrimmed_segments() {
        if (!untrimmed_.empty()) return untrimmed_;
        untrimmed_.assign(by_depth_.size() + 1, nfa_);
        for (const auto& [depth, separators] : by_depth_) {
            untrimmed_[depth].final.clear();
            untrimmed_[depth + 1].initial.clear();
            for (const Transition& separator : separators) {
                untrimmed_[depth].delta.remove(separator);
                untrimmed_[depth].final.insert(separator.source);
                untrimmed_[depth + 1].initial.insert(separator.target);
            }
        }
        return untrimmed_;
    }

    const std::vector<Nfa>& get_segments() {
        if (!trimmed_.empty()) return trimmed_;
        for (const Nfa& segment : get_untrimmed_segments()) trimmed_.push_back(nfa::trim(segment));
        return trimmed_;
    }

  private:
    Nfa nfa_;
    VisitedEpsMap counts_;
    EpsilonDepthTransitions by_depth_;
    EpsilonDepthTransitionMap by_source_;
    std::vector<Nfa> untrimmed_, trimmed_;
};

/// Gives `pieces` the reduced part of each segment from each of its initial states to each final one.
/// At the two ends of the chain, `all` stands for all of those states together.
inline void segs_one_initial_final(const std::vector<Nfa>& segments, bool include_empty, const State& all,
                                   std::map<std::pair<State, State>, std::shared_ptr<Nfa>>& pieces) {
    for (const Nfa& segment : segments) {
        const StateSet starts = &segment == &segments.front() ? StateSet{all} : StateSet(segment.initial);
        const StateSet ends = &segment == &segments.back() ? StateSet{all} : StateSet(segment.final);
        for (const State start : starts) {
            for (const State end : ends) {
                Nfa piece = segment;
                if (start != all) piece.initial = {start};
                if (end != all) piece.final = {end};
                piece = nfa::reduce(piece);
                if (include_empty || piece.num_of_states() > 0)
                    pieces[{start, end}] = std::make_shared<Nfa>(std::move(piece));
            }
        }
    }
}

} // namespace seg_nfa
} // namespace mata::applications::strings
