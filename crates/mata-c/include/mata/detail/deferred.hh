// A product whose useless states are built only if someone looks.
//
// libmata's product has every reachable pair, and most clients trim it at once. The library builds a
// trimmed product far faster. So that is built first, and its states keep their numbers in the whole
// product. The useless initial states follow them, and then the other useless ones. No useless state
// is final. So the initial and final states are known without the rest.
#pragma once

#include "mata/detail/handles.hh"

namespace mata::detail {

struct DeferredProduct {
    NfaHandle left;
    NfaHandle right;
    NfaHandle useful;
    /// The initial states, useless ones included.
    size_t num_initial;

    /// One of the initial states, given the view of the useful part.
    static size_t initial_state(const MataView& useful, size_t index) {
        return index < useful.initial.len ? useful.initial.data[index] : useful.num_states + index - useful.initial.len;
    }

    NfaHandle whole() const {
        NfaHandle product;
        check(mata_product(left.get(), right.get(), budget(), product.address(), nullptr));
        auto names = collect(mata_nfa_trim, NfaHandle(product).address());
        auto next = static_cast<uint32_t>(view(useful.get()).num_states);
        const auto name = [&](uint32_t& it) { it = it == MATA_NONE ? next++ : it; };
        for (const uint32_t state : items(view(product.get()).initial)) name(names[state]);
        for (uint32_t& it : names) name(it);
        return make(mata_rename_states, product.get(), span(names), budget());
    }
};

} // namespace mata::detail
