#include "core/plan/rules.h"

namespace radiowing {

bool isFlyable(const Problem& problem, const Paths& paths, int uav) {
    bool flyable = true;
    forEachFlightMargin(problem, paths, uav, 0,
                        [&](const Margin& margin) { flyable = flyable && !margin.broken(); });
    return flyable;
}

bool isFlyable(const Problem& problem, const Paths& paths) {
    for (int m = 0; m < paths.rows(); ++m) {
        if (!isFlyable(problem, paths, m)) return false;
    }
    return true;
}

}  // namespace radiowing
