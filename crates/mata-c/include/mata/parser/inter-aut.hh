// An automaton of a file, before it has the numbers of an alphabet.
#pragma once

#include <iostream>

#include "mata/detail/handles.hh"
#include "mata/parser/parser.hh"

namespace mata {

class IntermediateAut {
  public:
    IntermediateAut() : IntermediateAut(parser::ParsedSection()) {}
    explicit IntermediateAut(parser::ParsedSection section)
        : section_(std::make_shared<const parser::ParsedSection>(std::move(section))) {}

    static std::vector<IntermediateAut> parse_from_mf(parser::Parsed sections) {
        std::vector<IntermediateAut> automata;
        for (parser::ParsedSection& section : sections) automata.emplace_back(std::move(section));
        return automata;
    }

    bool is_nfa() const { return section_->type.starts_with("NFA"); }
    bool is_afa() const { return section_->type.starts_with("AFA"); }
    bool is_nft() const { return section_->type.starts_with("NFT"); }
    bool is_bitvector() const { return section_->type.ends_with("-bits") && !detail_is_read(); }

    // The rest is for the other headers, and not a part of the API.

    const std::string& detail_type() const { return section_->type; }
    bool detail_is_read() const { return automata_ != nullptr; }
    const MataAutomata* detail_automata() const { return automata_.get(); }
    size_t detail_index() const { return index_; }

    /// Reads the automata together, so that they get the same minterms.
    static std::vector<IntermediateAut> detail_read(std::vector<IntermediateAut> all) {
        std::vector<MataSource> sources;
        sources.reserve(all.size());
        for (const IntermediateAut& it : all) sources.push_back({nullptr, true, detail::bytes(it.section_->text)});
        const std::shared_ptr<MataAutomata> automata(
            detail::get<MataAutomata*>(mata_read, sources.data(), sources.size(), detail::budget()),
            mata_automata_free);
        size_t count = 0;
        detail::Text warnings;
        detail::check(mata_automata_count(automata.get(), &count, warnings.address()));
        // libmata's interface has no place for them, and they say where a file may be misread.
        if (warnings.size() > 0) std::cerr << warnings.begin();
        if (count != all.size()) throw std::runtime_error("a section does not hold exactly one automaton");
        for (size_t index = 0; index < count; ++index) {
            all[index].automata_ = automata;
            all[index].index_ = index;
        }
        return all;
    }

  private:
    std::shared_ptr<const parser::ParsedSection> section_;
    std::shared_ptr<const MataAutomata> automata_;
    size_t index_ = 0;
};

} // namespace mata
