#include "core/plan/stressed_hearing.h"

#include <numeric>

#include "core/geometry/polyline.h"

namespace radiowing {
namespace {

/// The corridor's radius, in standard deviations. A wider one takes more memory, but holds more flights.
constexpr double kCorridorSigmas = 3;
/// With very large errors the corridor would be the whole map, so it is cut off to keep within memory.
constexpr double kMostDriftSlots = 8;
constexpr double kMostLateSlots = 120;
constexpr double kMostCorridorCells = 8;

/// The tiles in a corridor around the plan. If a flight leaves it, the tiles that it needs are traced on
/// demand.
TileNeeds tilesAround(const Problem& problem, const Plan& plan, const Senders& senders,
                      const RobotDelays& robots) {
    const Scenario& scenario = problem.scenario;
    const auto slotsOf = [&](double drift_s) {
        // The loss between two waypoints is interpolated, so it needs the next slot's map too.
        const double slots = kCorridorSigmas * drift_s / scenario.slot_s + kMoments.back();
        return static_cast<int>(std::ceil(std::min(slots, kMostDriftSlots)));
    };
    const int ugv_slots = slotsOf(scenario.errors.ugv_drift_s);
    const double radius_m =
        std::min(kCorridorSigmas * scenario.errors.position_m, kMostCorridorCells * problem.map.grid.cell_m);
    const TileNeeds near_uavs =
        corridorAround(problem.map.grid, plan.paths, Senders(1, problem.slotCount(), 1), radius_m,
                       slotsOf(uavLatenessS(scenario, plan.missions)));
    const int last = problem.slotCount() - 1;
    TileNeeds needs(problem.ugvCount(), problem.slotCount());
    std::vector<int> merged;
    const auto add = [&](int ugv, int slot, const std::vector<int>& tiles) {
        merged.clear();
        std::ranges::set_union(needs(ugv, slot), tiles, std::back_inserter(merged));
        needs(ugv, slot) = merged;
    };
    for (int n = 0; n < problem.ugvCount(); ++n) {
        for (int t = problem.firstSlot(); t <= last; ++t) {
            if (senders(n, t) == 0) continue;
            // Stops have a long tail, and a tile that is traced alone is slow.
            const double late_s = robots.meanS(n, t) + 2 * kCorridorSigmas * robots.deviationS(n, t);
            const auto late_slots =
                static_cast<int>(std::ceil(std::min(late_s / scenario.slot_s, kMostLateSlots)));
            const bool moves = scenario.ugvs[n].moves();
            const int latest = moves ? std::min(t + ugv_slots, last) : 0;
            for (int slot = moves ? std::max(t - ugv_slots - late_slots, 0) : 0; slot <= latest; ++slot)
                add(n, slot, near_uavs(0, t));
        }
    }
    return needs;
}

}  // namespace

std::optional<NominalFlight> NominalFlight::of(const Problem& problem, const Plan& plan, LinkPolicy policy,
                                               const std::stop_token& stop) {
    const Senders senders =
        policy == LinkPolicy::Need ? everySender(problem) : sendersAround(problem, plan.schedule, 0);
    RobotDelays robots(problem.scenario, problem.firstSlot());
    std::optional<ExactLosses> exact = ExactLosses::of(problem, plan, stop);
    std::optional<RadioMap> map =
        problem.map.holdsEverything()
            ? problem.map
            : problem.map.holding(tilesAround(problem, plan, senders, robots), {.stop = stop});
    if (!exact || !map) return std::nullopt;
    if (problem.sharesAir() && problem.map.ugv_losses->of(problem.scenario, stop) == nullptr)
        return std::nullopt;
    return NominalFlight{.problem = problem,
                         .plan = plan,
                         .robots = std::move(robots),
                         .map = std::move(*map),
                         .exact = std::move(*exact),
                         .error_shares = mapErrorShares(problem, plan.paths, senders)};
}

StressedHearing::StressedHearing(const NominalFlight& nominal, const FlightErrors& errors)
    : nominal_(nominal), errors_(errors), transmitters_(nominal.problem.ugvCount()) {}

Vec3 StressedHearing::ugvPlace(int ugv, int slot) const {
    return nominal_.problem.ugv_positions(
        ugv, std::min(slot, static_cast<int>(std::ceil(errors_.ugvTime(ugv, slot)))));
}

double StressedHearing::ugvErrorDb(int ugv, int other, int slot) const {
    return errors_.mapErrorDb(ugvPlace(ugv, slot).xy(), ugvPlace(other, slot));
}

double StressedHearing::mapErrorByFactorsDb(int ugv, int slot, const FlightErrors::MapFactor& of_receiver) {
    auto& known = transmitters_[ugv];
    const Vec2 place = ugvPlace(ugv, slot).xy();
    if (!known || known->first != place) known.emplace(place, errors_.transmitterFactor(place));
    return std::transform_reduce(of_receiver.begin(), of_receiver.end(), known->second.begin(), 0.0F);
}

void StressedHearing::hear(int uav, int slot, std::span<const int> senders, Table<double>& loss_db) {
    const Problem& problem = nominal_.problem;
    const Paths& paths = nominal_.plan.paths;
    const Vec3 receiver = errors_.position(paths, uav, slot);
    const bool is_on_ground = problem.scenario.uavs[uav].pad &&
                              isOnGround(problem.scenario, uav, errors_.positionOnPath(paths, uav, slot));
    // A UAV that listens for whom to serve asks for one moment, and for many senders.
    std::optional<FlightErrors::MapFactor> of_receiver;
    if (loss_db.rows() == 1) of_receiver = errors_.receiverFactor(receiver);
    for (const int n : senders) {
        double error_db = kInfinity;
        if (!is_on_ground)
            error_db = nominal_.error_shares(n * problem.uavCount() + uav, slot) *
                       (of_receiver ? mapErrorByFactorsDb(n, slot, *of_receiver)
                                    : errors_.mapErrorDb(ugvPlace(n, slot).xy(), receiver));
        for (int moment = 0; moment < loss_db.rows(); ++moment) loss_db(moment, n) = error_db;
    }
    for (int moment = 0; moment < loss_db.rows(); ++moment) {
        const double time = timeOfMoment(problem, slot, moment);
        const TileCell planned_cell = problem.cellHeardAt(pointAtIndex(paths.row(uav), time));
        const TileCell cell = problem.cellHeardAt(errors_.position(paths, uav, slot, time - slot));
        for (const int n : senders) {
            const bool moves = problem.scenario.ugvs[n].moves();
            double path_db =
                mapLossAtTimeDb(nominal_.map, n, moves ? errors_.ugvTime(n, slot, time - slot) : 0, cell);
            if (cell == planned_cell && !std::isinf(path_db)) {
                // The UAV is in its planned cell, so the exactly traced loss applies. The maps give only the
                // change that comes from the UGV being early or late.
                const double drift_db = moves ? path_db - mapLossAtTimeDb(nominal_.map, n, time, cell) : 0;
                path_db =
                    nominal_.exact.lossDb(n, uav, slot, moment) + (std::isfinite(drift_db) ? drift_db : 0);
            }
            loss_db(moment, n) += path_db;
        }
    }
}

}  // namespace radiowing
