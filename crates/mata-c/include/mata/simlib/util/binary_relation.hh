// The type in which libmata returns a simulation.
#pragma once

#include <cstddef>
#include <vector>

namespace Simlib::Util {

/// A square matrix of truth values.
class BinaryRelation {
  public:
    explicit BinaryRelation(size_t size = 0, bool value = false) : size_(size), cells_(size * size, value) {}

    size_t size() const { return size_; }
    bool get(size_t row, size_t column) const { return cells_.at(row * size_ + column); }
    void set(size_t row, size_t column, bool value) { cells_.at(row * size_ + column) = value; }
    /// Whether it holds both ways.
    bool sym(size_t first, size_t second) const { return get(first, second) && get(second, first); }

    void restrict_to_symmetric() {
        for (size_t row = 0; row < size_; ++row) {
            for (size_t column = 0; column < size_; ++column) set(row, column, sym(row, column));
        }
    }

    /// Gives each element the least one that it is related to both ways.
    void get_quotient_projection(std::vector<size_t>& least) const {
        least.assign(size_, 0);
        for (size_t element = 0; element < size_; ++element) {
            while (least[element] < element && !sym(element, least[element])) ++least[element];
        }
    }

  private:
    size_t size_;
    std::vector<bool> cells_;
};

} // namespace Simlib::Util
