// Noodles: the ways in which the boundaries between variables can fall in an equation.
#pragma once

#include "mata/applications/segmentation.hh"

namespace mata::applications::strings::seg_nfa {

using Noodle = std::vector<std::shared_ptr<SegNfa>>;
/// A piece, and the positions of the variables on the two sides that it lies within.
using SegmentWithEpsilonsCounter = std::pair<std::shared_ptr<Nfa>, VisitedEpsilonsCounterVector>;
using NoodleWithEpsilonsCounter = std::vector<SegmentWithEpsilonsCounter>;

struct TransducerNoodleElement {
    std::shared_ptr<Nft> transducer;
    std::shared_ptr<Nfa> input_aut;
    unsigned input_index;
    std::shared_ptr<Nfa> output_aut;
    unsigned output_index;

    TransducerNoodleElement(std::shared_ptr<Nft> pairs, std::shared_ptr<Nfa> inputs, unsigned input_variable,
                            std::shared_ptr<Nfa> outputs, unsigned output_variable)
        : transducer(std::move(pairs)), input_aut(std::move(inputs)), input_index(input_variable),
          output_aut(std::move(outputs)), output_index(output_variable) {}
};
using TransducerNoodle = std::vector<TransducerNoodleElement>;

} // namespace mata::applications::strings::seg_nfa

namespace mata::detail {

namespace seg_nfa = applications::strings::seg_nfa;

inline bool is_only_empty_word(const MataNfa* nfa) { return get<bool>(mata_is_only_empty_word, nfa); }

/// Runs a search of the C interface to its end. Each distinct piece is converted once, and shared.
/// libmata leaves the pieces of the empty word out of some kinds of noodle.
template <class Noodle> std::vector<Noodle> list_noodles(MataNoodles* started, bool drops_empty_words, auto convert) {
    const Owned<MataNoodles, mata_noodles_free> search(started);
    std::unordered_map<const MataNfa*, std::optional<typename Noodle::value_type>> converted;
    std::vector<Noodle> noodles;
    for (MataNoodle found{}; (found = get<MataNoodle>(mata_noodles_next, search.get())).len > 0;) {
        Noodle& noodle = noodles.emplace_back();
        for (const MataPiece& piece : std::span(found.pieces, found.len)) {
            const auto [entry, is_new] = converted.try_emplace(piece.left_nfa);
            if (is_new && !(drops_empty_words && found.len > 1 && is_only_empty_word(piece.left_nfa) &&
                            is_only_empty_word(piece.right_nfa))) {
                entry->second = convert(piece);
            }
            if (const auto& kept = entry->second) noodle.push_back(*kept);
        }
    }
    return noodles;
}

inline std::shared_ptr<nfa::Nfa> shared_nfa(const MataNfa* nfa) {
    return std::make_shared<nfa::Nfa>(nfa::Nfa::from_handle(nfa));
}

inline std::vector<seg_nfa::Noodle> plain_noodles(MataNoodles* started) {
    return list_noodles<seg_nfa::Noodle>(started, false,
                                         [](const MataPiece& piece) { return shared_nfa(piece.left_nfa); });
}

/// The sides are pointers or references to automata.
MataNoodles* start_search(const auto& left, const auto& right, const MataTransducer* transducer = nullptr) {
    const auto handles = [](const auto& side) {
        std::vector<const MataNfa*> all;
        all.reserve(side.size());
        for (const auto& nfa : side) all.push_back(language(referent(nfa)));
        return all;
    };
    return get<MataNoodles*>(mata_noodlify, handles(left).data(), left.size(), handles(right).data(), right.size(),
                             transducer, budget());
}

/// The trimmed product of two sides. Their boundaries are the highest symbol and the one below it.
nfa::Nfa segment_automaton(const auto& left, const auto& right) {
    const auto joined = [](const auto& side, Symbol boundary) {
        std::optional<nfa::Nfa> all;
        for (const auto& it : side) {
            const nfa::Nfa next = nfa::remove_epsilon(referent(it));
            all = all ? nfa::algorithms::concatenate_eps(*all, next, boundary, true) : next;
        }
        return all.value_or(nfa::Nfa());
    };
    return nfa::trim(nfa::intersection(joined(left, nfa::EPSILON), joined(right, nfa::EPSILON - 1), nfa::EPSILON - 1));
}

/// A noodle for each choice of one separator at each depth. The library's own search skips the
/// choices that no word takes, and does not say which separators a noodle has passed.
inline std::vector<seg_nfa::NoodleWithEpsilonsCounter>
all_choices(const nfa::Nfa& nfa, const std::set<Symbol>& separators, bool include_empty) {
    seg_nfa::Segmentation cut(nfa, separators);
    const nfa::State all = nfa.num_of_states();
    std::map<std::pair<nfa::State, nfa::State>, std::shared_ptr<nfa::Nfa>> pieces;
    seg_nfa::segs_one_initial_final(cut.get_untrimmed_segments(), include_empty, all, pieces);

    // Each noodle so far, with the state at which it goes on.
    std::vector<std::pair<seg_nfa::NoodleWithEpsilonsCounter, nfa::State>> started{{{}, all}};
    for (size_t depth = 0; depth <= cut.get_epsilon_depths().size(); ++depth) {
        const bool is_last = depth == cut.get_epsilon_depths().size();
        const auto exits = is_last ? std::vector{nfa::Transition(all, 0, all)} : cut.get_epsilon_depths().at(depth);
        for (const auto& [noodle, start] : std::exchange(started, {})) {
            const auto counts = start == all ? std::vector<unsigned>(separators.size())
                                             : seg_nfa::process_eps_map(cut.get_visited_eps().at(start));
            for (const nfa::Transition& exit : exits) {
                const auto piece = pieces.find({start, exit.source});
                if (piece != pieces.end())
                    started.emplace_back(noodle, exit.target).first.emplace_back(piece->second, counts);
            }
        }
    }
    std::vector<seg_nfa::NoodleWithEpsilonsCounter> noodles;
    noodles.reserve(started.size());
    for (auto& it : started) noodles.push_back(std::move(it.first));
    return noodles;
}

/// The library always reduces, where that pays.
inline void check_noodle_options(const nfa::ParameterMap& options) {
    choice(options, "reduce", {"false", "forward", "backward", "bidirectional"});
}

} // namespace mata::detail

namespace mata::applications::strings::seg_nfa {

/// For each choice of one `separator` between any two segments, the automata between them.
inline std::vector<Noodle> noodlify(const SegNfa& nfa, Symbol separator, bool include_empty = false) {
    if (!include_empty) {
        return detail::plain_noodles(detail::get<MataNoodles*>(mata_noodlify_segments, nfa.handle(),
                                                               detail::span({separator, separator}), detail::budget()));
    }
    std::vector<Noodle> noodles;
    for (const auto& counted : detail::all_choices(nfa, {separator}, true)) {
        std::ranges::transform(counted, std::back_inserter(noodles.emplace_back()), &SegmentWithEpsilonsCounter::first);
    }
    return noodles;
}

/// The same with several separators. The pieces of the empty word are left out.
inline std::vector<NoodleWithEpsilonsCounter> noodlify_mult_eps(const SegNfa& nfa, const std::set<Symbol>& separators,
                                                                bool include_empty = false) {
    std::vector<NoodleWithEpsilonsCounter> noodles;
    std::set<NoodleWithEpsilonsCounter> seen;
    for (auto& noodle : detail::all_choices(nfa, separators, include_empty)) {
        if (noodle.size() > 1)
            std::erase_if(noodle, [](const auto& it) { return detail::is_only_empty_word(it.first->handle()); });
        if (seen.insert(noodle).second) noodles.push_back(std::move(noodle));
    }
    return noodles;
}

/// The ways to narrow the variables on the left so that their concatenation lies in `right`.
template <class Reference>
std::vector<Noodle> noodlify_for_equation(const std::vector<Reference>& left, const Nfa& right,
                                          bool include_empty = false, const ParameterMap& options = {}) {
    detail::check_noodle_options(options);
    if (left.empty()) return {};
    if (!include_empty) return detail::plain_noodles(detail::start_search(left, std::array{&right}));
    const Nfa product = detail::segment_automaton(left, std::array{&right});
    return product.is_lang_empty() ? std::vector<Noodle>() : noodlify(product, nfa::EPSILON, true);
}

// These two let the left side be a list in braces.
inline std::vector<Noodle> noodlify_for_equation(const std::vector<std::reference_wrapper<Nfa>>& left, const Nfa& right,
                                                 bool include_empty = false, const ParameterMap& options = {}) {
    return noodlify_for_equation<std::reference_wrapper<Nfa>>(left, right, include_empty, options);
}
inline std::vector<Noodle> noodlify_for_equation(const std::vector<Nfa*>& left, const Nfa& right,
                                                 bool include_empty = false, const ParameterMap& options = {}) {
    return noodlify_for_equation<Nfa*>(left, right, include_empty, options);
}

/// The noodles of an equation with variables on both sides. The pieces of the empty word are left out.
inline std::vector<NoodleWithEpsilonsCounter> noodlify_for_equation(const std::vector<std::shared_ptr<Nfa>>& left,
                                                                    const std::vector<std::shared_ptr<Nfa>>& right,
                                                                    bool include_empty = false,
                                                                    const ParameterMap& options = {}) {
    detail::check_noodle_options(options);
    if (left.empty() || right.empty()) return {};
    if (include_empty) {
        const Nfa product = detail::segment_automaton(left, right);
        if (product.is_lang_empty()) return {};
        return noodlify_mult_eps(product, {nfa::EPSILON - 1, nfa::EPSILON}, true);
    }
    return detail::list_noodles<NoodleWithEpsilonsCounter>(
        detail::start_search(left, right), true, [](const MataPiece& piece) {
            return SegmentWithEpsilonsCounter(detail::shared_nfa(piece.left_nfa),
                                              {static_cast<unsigned>(piece.left), static_cast<unsigned>(piece.right)});
        });
}

/// The noodles of a transducer whose input and output are rows of variables.
inline std::vector<TransducerNoodle> noodlify_for_transducer(const std::shared_ptr<Nft>& nft,
                                                             const std::vector<std::shared_ptr<Nfa>>& inputs,
                                                             const std::vector<std::shared_ptr<Nfa>>& outputs,
                                                             bool /*reduce*/ = true, bool /*use_homomorphism*/ = true) {
    if (inputs.empty() || outputs.empty()) return {};
    auto noodles = detail::list_noodles<TransducerNoodle>(
        detail::start_search(inputs, outputs, nft->detail_transducer().get()), true, [](const MataPiece& piece) {
            return TransducerNoodleElement(
                std::make_shared<Nft>(Nft::detail_adopt(detail::TransducerHandle(piece.transducer))),
                detail::shared_nfa(piece.left_nfa), static_cast<unsigned>(piece.left),
                detail::shared_nfa(piece.right_nfa), static_cast<unsigned>(piece.right));
        });
    // As in libmata, those whose cuts come early are last. A solver that pushes them on a stack takes them first.
    std::ranges::reverse(noodles);
    return noodles;
}

} // namespace mata::applications::strings::seg_nfa
