#pragma once

#include "core/solve/joint/context.h"

namespace radiowing::bound {

/// UAVs whose links are judged together, with all of the interference between them.
struct Team {
    int first_uav;
    int size;
};
inline constexpr int kLargestTeam = 4;
/// A longer front ends in a made-up cell that is as good as all the rest. It limits the memory on noisy maps.
inline constexpr int kLongestFront = 16'384;

/// A link with a lower rate than this is not looked at: the scenario's minimum, or a small rate if that is
/// higher.
double leastCountedRateBpsHz(const Problem& problem);
/// The SINR that gives that rate, as a ratio.
double leastCountedSinr(const Problem& problem);

/// The cells from which a team could best hear one UGV in one slot: a Pareto front. A cell is left out for a
/// UAV if that UAV can reach another where the noise and every other UGV are weaker against the signal.
/// Whoever else sends, and at whatever powers, the best cell is then one of these. Some beaten cells may
/// remain.
struct CellFront {
    /// [UGV, cell]: the power received from that UGV over that from the front's own, both at full power. In
    /// the row of its own UGV stands the noise over the signal.
    Table<float> ratios;
    /// For each cell, a bit for each member of the team that may use it.
    std::vector<std::uint8_t> members;
};

/// One for each UGV.
std::vector<CellFront> cellFronts(const joint::Context& context, Team team, int slot);

/// The ideal point of the front for each member: a made-up cell with the lowest of each ratio. No real cell
/// is better, and it is far quicker to search.
CellFront idealPoints(const CellFront& front, int team_size);

/// A value for each link of a set; those beyond the set's size are 0.
using LinkValues = std::array<float, kLargestTeam>;

/// UGVs that send in the same slot, each to a member of one team.
struct LinkSet {
    std::array<int, kLargestTeam> ugvs{};
    int size = 0;
};

/// The front of each link of a set against the set's other UGVs alone, which is far shorter than that against
/// all.
struct SetFronts {
    struct Cell {
        /// As in CellFront, for the UGVs of the set: the link's own place has the noise.
        LinkValues ratios;
        unsigned members;
    };
    LinkSet set;
    std::array<std::vector<Cell>, kLargestTeam> cells{};
};

SetFronts setFronts(std::span<const CellFront> fronts, const LinkSet& set);

}  // namespace radiowing::bound
