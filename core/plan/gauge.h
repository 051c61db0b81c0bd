#pragma once

#include "core/plan/result.h"

namespace radiowing {

/// The one figure by which the user follows a scenario's objective: the min rate in the radio's unit, the
/// delivered percentage, the mean wait, the finish or the energy.
class Gauge {
public:
    /// The min rate in bps/Hz.
    Gauge() = default;
    explicit Gauge(const Scenario& scenario);

    /// These are NaN where there is no figure. A finish and an energy count only when all data arrives.
    double of(const Ledger& ledger) const;
    double of(const JobFigures& figures) const;
    double of(const HistoryPoint& point) const;
    double boundOf(const HistoryPoint& point) const { return rate_unit_.of(point.upper_bound_bps_hz); }

    /// Such as "Delivered (%)".
    std::string label() const;
    /// A rate is as precise as `decimals` would be in bps/Hz.
    std::string number(double figure, int decimals) const;
    /// The number with its unit, or a few words if it is NaN.
    std::string text(double figure, int decimals) const;

private:
    ObjectiveKind objective_ = ObjectiveKind::MinRate;
    RateUnit rate_unit_;
};

/// Such as "99.9%". It is rounded down, so that only all the data reads as 100%.
std::string percentText(double share);

}  // namespace radiowing
