// Iterators that walk several sorted ranges together.
#pragma once

#include <algorithm>
#include <vector>

namespace mata::utils {

template <class Iterator> class SynchronizedIterator {
  public:
    std::vector<Iterator> positions;
    std::vector<Iterator> ends;

    explicit SynchronizedIterator(size_t capacity = 0) { reserve(capacity); }
    SynchronizedIterator(const SynchronizedIterator&) = default;
    SynchronizedIterator& operator=(const SynchronizedIterator&) = default;
    virtual ~SynchronizedIterator() = default;

    void reserve(size_t capacity) {
        positions.reserve(capacity);
        ends.reserve(capacity);
    }
    /// Adds a range.
    virtual void push_back(const Iterator& begin, const Iterator& end) {
        positions.push_back(begin);
        ends.push_back(end);
    }
    /// Forgets all ranges.
    void reset(size_t capacity = 0) {
        positions.clear();
        ends.clear();
        current_.clear();
        reserve(capacity);
    }
    /// Goes on to the next value, and says whether there is one.
    virtual bool advance() = 0;
    /// Where the ranges have that value.
    const std::vector<Iterator>& get_current() const { return current_; }

  protected:
    /// The least value that is still ahead in any range, if there is one.
    const Iterator* least() const {
        const Iterator* found = nullptr;
        for (size_t at = 0; at < positions.size(); ++at) {
            if (positions[at] != ends[at] && (!found || *positions[at] < **found)) found = &positions[at];
        }
        return found;
    }

    /// Makes that value the current one.
    bool take_least() {
        current_.clear();
        if (!least()) return false;
        const Iterator value = *least();
        for (size_t at = 0; at < positions.size(); ++at) {
            if (positions[at] != ends[at] && *positions[at] == *value) current_.push_back(positions[at]++);
        }
        return true;
    }

  private:
    std::vector<Iterator> current_;
};

/// Stops at the values that all ranges have.
template <class Iterator> class SynchronizedUniversalIterator : public SynchronizedIterator<Iterator> {
  public:
    using SynchronizedIterator<Iterator>::SynchronizedIterator;

    bool advance() override {
        while (this->take_least()) {
            if (this->get_current().size() == this->positions.size()) return true;
        }
        return false;
    }
};

/// Stops at the values that any range has.
template <class Iterator> class SynchronizedExistentialIterator : public SynchronizedIterator<Iterator> {
  public:
    using SynchronizedIterator<Iterator>::SynchronizedIterator;

    bool advance() override { return this->take_least(); }
    bool is_synchronized() const { return !this->get_current().empty(); }
    Iterator get_current_minimum() const { return this->get_current().at(0); }
};

template <class Range>
void push_back(SynchronizedIterator<typename Range::const_iterator>& iterator, const Range& range) {
    iterator.push_back(range.begin(), range.end());
}

} // namespace mata::utils
