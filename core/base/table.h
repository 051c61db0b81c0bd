#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace radiowing {

template <class Container>
int countOf(const Container& container) {
    return static_cast<int>(container.size());
}

/// A dense row-major array; in plans a row is a vehicle and a column is a slot.
template <class Value>
class Table {
public:
    Table() = default;
    Table(int rows, int columns, const Value& fill = {})
        : rows_(rows), columns_(columns), values_(static_cast<std::size_t>(rows) * columns, fill) {}

    int rows() const { return rows_; }
    int columns() const { return columns_; }
    bool empty() const { return values_.empty(); }

    Value& operator()(int row, int column) { return values_[offset(row) + column]; }
    const Value& operator()(int row, int column) const { return values_[offset(row) + column]; }

    std::span<Value> row(int row) { return flat().subspan(offset(row), columns_); }
    std::span<const Value> row(int row) const { return flat().subspan(offset(row), columns_); }
    std::span<Value> flat() { return values_; }
    std::span<const Value> flat() const { return values_; }

    bool operator==(const Table&) const = default;

private:
    std::size_t offset(int row) const { return static_cast<std::size_t>(row) * columns_; }

    int rows_ = 0;
    int columns_ = 0;
    std::vector<Value> values_;
};

}  // namespace radiowing
