// Alphabets, which give symbols their names.
#pragma once

#include <charconv>
#include <span>
#include <stdexcept>

#include "mata/utils/ord-vector.hh"

namespace mata {

using Symbol = unsigned;
using Word = std::vector<Symbol>;
using WordName = std::vector<std::string>;

namespace detail {

/// The symbol that a name spells in decimal digits.
inline Symbol number_of(const std::string& name) {
    Symbol symbol = 0;
    const char* const end = name.data() + name.size();
    const auto [stop, error] = std::from_chars(name.data(), end, symbol);
    if (error != std::errc{} || stop != end)
        throw std::runtime_error("the symbol `" + name + "` is not a number below 2^32");
    return symbol;
}

[[noreturn]] inline void unknown_symbol(const std::string& name) {
    throw std::runtime_error("the alphabet has no symbol `" + name + "`");
}

} // namespace detail

class Alphabet {
  public:
    Alphabet() = default;
    Alphabet(const Alphabet&) = default;
    Alphabet& operator=(const Alphabet&) = default;
    virtual ~Alphabet() = default;

    /// The symbol of a name. An alphabet may add a name that it lacks.
    virtual Symbol translate_symb(const std::string& name) = 0;
    Symbol operator[](const std::string& name) { return translate_symb(name); }
    /// The symbols of names, all of which the alphabet must have.
    virtual Word translate_word(const WordName& /*names*/) const { unsupported("translate words"); }
    virtual std::string reverse_translate_symbol(Symbol symbol) const = 0;
    virtual utils::OrdVector<Symbol> get_alphabet_symbols() const { unsupported("list its symbols"); }
    /// Its symbols other than these.
    virtual utils::OrdVector<Symbol> get_complement(const utils::OrdVector<Symbol>& symbols) const {
        return get_alphabet_symbols().difference(symbols);
    }
    virtual bool empty() const = 0;
    virtual void clear() { unsupported("be cleared"); }

    /// Whether the two are one object. All of type IntAlphabet count as one.
    virtual bool is_equal(const Alphabet& other) const { return address() == other.address(); }
    virtual bool is_equal(const Alphabet* other) const { return other != nullptr && is_equal(*other); }
    bool operator==(const Alphabet&) const = delete;

    friend std::ostream& operator<<(std::ostream& output, const Alphabet& alphabet) {
        return output << alphabet.get_alphabet_symbols();
    }

  protected:
    virtual const void* address() const { return this; }

  private:
    [[noreturn]] static void unsupported(const std::string& what) {
        throw std::runtime_error("this kind of alphabet cannot " + what);
    }
};

/// Every number is a symbol, and its own name.
class IntAlphabet : public Alphabet {
  public:
    Symbol translate_symb(const std::string& name) override { return detail::number_of(name); }
    Word translate_word(const WordName& names) const override {
        Word word;
        for (const std::string& name : names) word.push_back(detail::number_of(name));
        return word;
    }
    std::string reverse_translate_symbol(Symbol symbol) const override { return std::to_string(symbol); }
    bool empty() const override { return false; }

  protected:
    const void* address() const override {
        static const char shared = 0;
        return &shared;
    }
};

/// Some numbers are symbols, and each is its own name.
class EnumAlphabet : public Alphabet {
  public:
    EnumAlphabet() = default;
    explicit EnumAlphabet(const EnumAlphabet* other) : EnumAlphabet(*other) {}
    EnumAlphabet(std::initializer_list<Symbol> symbols) : EnumAlphabet(symbols.begin(), symbols.end()) {}
    EnumAlphabet(std::initializer_list<std::string> names) : EnumAlphabet(names.begin(), names.end()) {}
    template <class Iterator> EnumAlphabet(Iterator first, Iterator last) {
        for (; first != last; ++first) add_new_symbol(*first);
    }

    Symbol translate_symb(const std::string& name) override { return symbol_of(name); }
    Word translate_word(const WordName& names) const override {
        Word word;
        for (const std::string& name : names) word.push_back(symbol_of(name));
        return word;
    }
    std::string reverse_translate_symbol(Symbol symbol) const override {
        if (!symbols_.contains(symbol)) detail::unknown_symbol(std::to_string(symbol));
        return std::to_string(symbol);
    }
    utils::OrdVector<Symbol> get_alphabet_symbols() const override { return symbols_; }
    size_t get_number_of_symbols() const { return symbols_.size(); }
    bool empty() const override { return symbols_.empty(); }

    void add_new_symbol(const std::string& name) { add_new_symbol(detail::number_of(name)); }
    void add_new_symbol(Symbol symbol) {
        symbols_.insert(symbol);
        update_next_symbol_value(symbol);
    }
    void add_symbols_from(const utils::OrdVector<Symbol>& symbols) {
        symbols_.insert(symbols);
        if (!empty()) update_next_symbol_value(symbols_.max());
    }
    void add_symbols_from(const EnumAlphabet& other) { add_symbols_from(other.symbols_); }

    /// A symbol above all that were added.
    Symbol get_next_value() const { return next_; }
    void update_next_symbol_value(Symbol used) { next_ = std::max(next_, used + 1); }

    size_t erase(Symbol symbol) { return symbols_.erase(symbol); }
    void erase(utils::OrdVector<Symbol>::const_iterator place) { erase(*place); }
    void erase(utils::OrdVector<Symbol>::const_iterator first, utils::OrdVector<Symbol>::const_iterator last) {
        symbols_ = symbols_.difference(utils::OrdVector<Symbol>(first, last));
    }
    void clear() override { *this = EnumAlphabet(); }

  private:
    Symbol symbol_of(const std::string& name) const {
        const Symbol symbol = detail::number_of(name);
        if (!symbols_.contains(symbol)) detail::unknown_symbol(name);
        return symbol;
    }

    utils::OrdVector<Symbol> symbols_;
    Symbol next_ = 0;
};

/// Any names, which get their symbols as they come.
class OnTheFlyAlphabet : public Alphabet {
  public:
    using StringToSymbolMap = std::unordered_map<std::string, Symbol>;
    using InsertionResult = std::pair<StringToSymbolMap::const_iterator, bool>;

    explicit OnTheFlyAlphabet(Symbol first_symbol = 0) : next_(first_symbol) {}
    explicit OnTheFlyAlphabet(const OnTheFlyAlphabet* other) : OnTheFlyAlphabet(*other) {}
    explicit OnTheFlyAlphabet(const StringToSymbolMap& symbols) { add_symbols_from(symbols); }
    explicit OnTheFlyAlphabet(const std::vector<std::string>& names, Symbol first_symbol = 0) : next_(first_symbol) {
        add_symbols_from(names);
    }
    template <class Iterator> OnTheFlyAlphabet(Iterator first, Iterator last) {
        for (; first != last; ++first) add_new_symbol(*first);
    }
    OnTheFlyAlphabet(std::initializer_list<std::pair<std::string, Symbol>> symbols) {
        for (const auto& [name, symbol] : symbols) add_new_symbol(name, symbol);
    }

    Symbol translate_symb(const std::string& name) override { return try_add_new_symbol(name, next_).first->second; }
    Word translate_word(const WordName& names) const override {
        Word word;
        for (const std::string& name : names) {
            const auto known = symbols_.find(name);
            if (known == symbols_.end()) detail::unknown_symbol(name);
            word.push_back(known->second);
        }
        return word;
    }
    std::string reverse_translate_symbol(Symbol symbol) const override {
        const auto known = find(symbol);
        if (known == symbols_.end()) detail::unknown_symbol(std::to_string(symbol));
        return known->first;
    }
    utils::OrdVector<Symbol> get_alphabet_symbols() const override { return sorted_; }
    const StringToSymbolMap& get_symbol_map() const { return symbols_; }
    size_t get_number_of_symbols() const { return symbols_.size(); }
    bool empty() const override { return symbols_.empty(); }

    /// Adds a name unless the alphabet has it.
    InsertionResult try_add_new_symbol(const std::string& name, Symbol symbol) {
        const InsertionResult result = symbols_.try_emplace(name, symbol);
        if (result.second) {
            sorted_.insert(symbol);
            update_next_symbol_value(symbol);
        }
        return result;
    }
    /// Adds a name, which must be new.
    InsertionResult add_new_symbol(const std::string& name, Symbol symbol) {
        const InsertionResult result = try_add_new_symbol(name, symbol);
        if (!result.second) throw std::runtime_error("the alphabet has the symbol `" + name + "` already");
        return result;
    }
    InsertionResult add_new_symbol(const std::string& name) { return add_new_symbol(name, next_); }
    void add_symbols_from(const std::vector<std::string>& names) {
        for (const std::string& name : names) add_new_symbol(name);
    }
    void add_symbols_from(const StringToSymbolMap& symbols) {
        for (const auto& [name, symbol] : symbols) try_add_new_symbol(name, symbol);
    }

    /// The symbol that the next new name gets.
    Symbol get_next_value() const { return next_; }
    void update_next_symbol_value(Symbol used) { next_ = std::max(next_, used + 1); }

    size_t erase(Symbol symbol) { return erase_found(find(symbol)); }
    size_t erase(const std::string& name) { return erase_found(symbols_.find(name)); }
    void erase(StringToSymbolMap::const_iterator place) { erase(place, std::next(place)); }
    void erase(StringToSymbolMap::const_iterator first, StringToSymbolMap::const_iterator last) {
        symbols_.erase(first, last);
        // Another name may have the same symbol.
        Word left;
        for (const auto& [name, symbol] : symbols_) left.push_back(symbol);
        sorted_ = utils::OrdVector<Symbol>(left);
    }
    void clear() override { *this = OnTheFlyAlphabet(); }

  private:
    StringToSymbolMap::const_iterator find(Symbol symbol) const {
        return std::ranges::find(symbols_, symbol, &StringToSymbolMap::value_type::second);
    }
    size_t erase_found(StringToSymbolMap::const_iterator place) {
        if (place == symbols_.end()) return 0;
        const Symbol symbol = place->second;
        erase(place);
        if (symbol + 1 == next_ && !sorted_.contains(symbol)) next_ = symbol;
        return 1;
    }

    StringToSymbolMap symbols_;
    utils::OrdVector<Symbol> sorted_;
    Symbol next_ = 0;
};

/// The UTF-8 bytes of code points.
inline Word encode_word_utf8(const Word& word) {
    Word bytes;
    for (const Symbol code : word) {
        if (code > 0x10FFFF) throw std::invalid_argument(std::to_string(code) + " is not a code point");
        unsigned more = unsigned{code >= 0x80} + unsigned{code >= 0x800} + unsigned{code >= 0x10000};
        bytes.push_back(more == 0 ? code : (0xFF80U >> more & 0xFFU) | code >> 6 * more);
        while (more-- > 0) bytes.push_back(0x80U | (code >> 6 * more & 0x3FU));
    }
    return bytes;
}

/// The code points of UTF-8 bytes.
inline Word decode_word_utf8(const Word& bytes) {
    Word word;
    for (size_t at = 0; at < bytes.size();) {
        const size_t start = at;
        const Symbol lead = bytes[at++];
        unsigned more = unsigned{lead >= 0xC0} + unsigned{lead >= 0xE0} + unsigned{lead >= 0xF0};
        Symbol code = more == 0 ? lead : lead & 0x3FU >> more;
        for (; more > 0 && at < bytes.size(); --more) code = code << 6U | (bytes[at++] & 0x3FU);
        // Whatever is not the encoding of its result is malformed.
        if (code > 0x10FFFF ||
            !std::ranges::equal(encode_word_utf8({code}), std::span(bytes).subspan(start, at - start))) {
            throw std::invalid_argument("the bytes from position " + std::to_string(start) + " are not UTF-8");
        }
        word.push_back(code);
    }
    return word;
}

} // namespace mata
