#pragma once

#include "core/radio/radio_map.h"
#include "ui/view/mesh.h"

namespace radiowing::ui {

/// The losses that the colours span; the least is the brightest.
struct LossScale {
    double least_db;
    double most_db;

    /// One scale for the whole map, in round figures, so that slots and UGVs can be compared.
    static LossScale of(const RadioMap& map);
    QColor colourOf(double loss_db) const;
};

/// One horizontal layer of one field, clear inside buildings.
Sheet heatMapSheet(const RadioMap& map, int ugv, int slot, int layer, const LossScale& scale);

}  // namespace radiowing::ui
