#pragma once

#include "core/solve/search/term.h"

namespace radiowing::search {

/// The penalty for the energy that the UAVs need beyond their batteries.
class BatteryTerm : public Term {
public:
    BatteryTerm(const Problem& problem, const Paths& paths);

    double proposePath(const PathEdit& edit);
    void commitPath(const PathEdit& edit) { energy_wh_[edit.uav] += proposed_rise_wh_; }
    double cost(const Draft& draft) const;

private:
    double costOf(double energy_wh) const;

    const Scenario& scenario_;
    double aimed_wh_;
    double hovered_slot_wh_;
    std::vector<double> energy_wh_;
    double proposed_rise_wh_ = 0;
};

}  // namespace radiowing::search
