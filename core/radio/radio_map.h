#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/base/table.h"
#include "core/geometry/grid.h"

namespace radiowing {

/// Path loss in positive dB from one transmitter to every cell; +inf inside buildings.
using LossField = std::shared_ptr<const std::vector<float>>;

inline constexpr std::string_view kTracedSource = "radiowing";

/// A loss field for each UGV and slot. Fields are immutable and shared, so copies are cheap.
struct RadioMap {
    Grid grid;
    Table<LossField> fields;
    /// kTracedSource, or what the fields were read from.
    std::string source{kTracedSource};

    int ugvCount() const { return fields.rows(); }
    int slotCount() const { return fields.columns(); }
    float lossDb(int ugv, int slot, int cell) const { return (*fields(ugv, slot))[cell]; }
    double gain(int ugv, int slot, int cell) const { return gainFromLoss(lossDb(ugv, slot, cell)); }
};

}  // namespace radiowing
