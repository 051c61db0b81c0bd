#pragma once

#include <memory>

#include "core/solve/nlp/program.h"

namespace radiowing::nlp {

/// Exact sparse derivatives of a program's constraints, by the chain rule through each term.
class Derivatives {
public:
    struct Position {
        int row;
        int column;
    };

    /// The program must outlive this.
    explicit Derivatives(const Program& program);
    ~Derivatives();

    const std::vector<Position>& jacobianPattern() const;
    /// The lower triangle.
    const std::vector<Position>& hessianPattern() const;

    /// Values in the order of the pattern.
    void jacobian(Point x, std::span<double> values) const;
    /// The Hessian of the sum of multiplier times constraint.
    void hessian(Point x, Point multipliers, std::span<double> values) const;

private:
    struct Assembly;
    const Program& program_;
    std::unique_ptr<Assembly> jacobian_;
    std::unique_ptr<Assembly> hessian_;
};

}  // namespace radiowing::nlp
