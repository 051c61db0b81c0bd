#pragma once

#include <functional>
#include <optional>

#include "core/base/table.h"
#include "core/solve/nlp/function.h"

namespace radiowing::nlp {

/// Maximise an affine objective subject to bounds and constraints. It is convex when every
/// inequality is concave and every equality affine; the callers see to that.
struct Program {
    struct Constraint {
        Function function;
        /// function = 0 rather than function >= 0.
        bool equality;
    };

    Affine addVariable(double start_value, double low, double high) {
        start.push_back(start_value);
        lower.push_back(low);
        upper.push_back(high);
        return Affine::variable(countOf(start) - 1);
    }

    /// A constant constraint is dropped: no solver could change it.
    void requireNonNegative(Function function) {
        if (!function.isConstant()) constraints.push_back({std::move(function), false});
    }
    void requireZero(const Affine& affine) { constraints.push_back({affine, true}); }

    std::vector<double> start;
    std::vector<double> lower;
    std::vector<double> upper;
    std::vector<Constraint> constraints;
    Affine objective;
};

/// Asked between iterations; true abandons the solve.
using ShouldStop = std::function<bool()>;

/// The maximiser, by Ipopt; nothing if it fails or is stopped. Solves take turns across threads.
std::optional<std::vector<double>> solve(const Program& program, const ShouldStop& should_stop);

}  // namespace radiowing::nlp
