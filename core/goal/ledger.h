#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "core/goal/backlog.h"

namespace radiowing {

/// What became of one UGV's data. A UGV without data has a share of 1, and no wait.
struct UgvDelivery {
    Backlog backlog;
    double delivered_share = 1;
    double missed_mbit = 0;
    double mean_wait_s = 0;
};

/// The figures by which the objectives about data value a plan. docs/jobs.md defines them.
struct JobFigures {
    double delivered_share = 0;
    double mean_wait_s = 0;
    /// When the last data has been sent, and the last UAV has stopped moving.
    double end_s = 0;
    /// The energy of all UAVs, each until its last move or its last data. It can land then.
    double energy_wh = 0;
    bool is_complete = false;

    /// Nothing if any data is missed.
    std::optional<double> finishS() const { return is_complete ? std::optional(end_s) : std::nullopt; }
};

struct Delivery : JobFigures {
    std::vector<UgvDelivery> ugvs;
    /// [UAV, slot]: the data that each link carried, which may be less than it could.
    Table<double> sent_mbit;
};

/// What a flight delivered and what it cost. simulate() writes it, and an Objective scores it.
struct Ledger {
    /// [UAV, slot]: the mean rate of each link. It is 0 where the UAV is idle, and in slots that were not
    /// simulated.
    Table<double> link_rate_bps_hz;
    /// [UAV, slot]: the share of the slot in which the link carried nothing.
    Table<double> outage_share;
    /// Averaged over all slots.
    std::vector<double> ugv_rate_bps_hz;
    /// Each UAV's propulsion energy, from slot 0 on.
    std::vector<double> energy_wh;
    /// Nothing if no UGV has data.
    std::optional<Delivery> delivery{};
    /// [UAV, slot]: whom it served, or -1. Nothing if that was as the plan's schedule says.
    std::optional<Table<int>> chosen_links{};

    /// The rate of the worst-served UGV. Every result states it, whatever its objective.
    double minRateBpsHz() const { return std::ranges::min(ugv_rate_bps_hz); }
};

}  // namespace radiowing
