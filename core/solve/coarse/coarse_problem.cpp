#include "core/solve/coarse/coarse_problem.h"

#include "core/base/parallel.h"
#include "core/geometry/polyline.h"
#include "core/radio/store/map_tracer.h"
#include "core/radio/store/sharing.h"
#include "core/scenario/route.h"

namespace radiowing {
namespace {

/// A coarse leg is about a city block, and a coarse cell about a street's width. Finer ones would cost time
/// in the search for little that refining does not find anyway.
constexpr double kCoarseLegM = 60;
constexpr double kCoarseCellM = 20;
constexpr int kFewestCoarseSlots = 30;
/// A coarse slot serves a UGV wholly or not at all. With fewer than this for each, they could not share
/// fairly.
constexpr int kCoarseSlotsForEachUgv = 3;
/// To keep a limit on the wait, a mission is given shorter coarse slots, but no more of them than this.
constexpr double kMostCoarseSlotsForWaits = 2 * kMostShortSlots;
/// A limit on the cells of all maps, or of all lattices. A higher one keeps more detail, but costs time and
/// memory. Cells grow by kCellGrowth at a time until the limit is met.
constexpr double kMostCoarseCells = 3e7;
constexpr double kCellGrowth = 1.1;
/// The share of the limits of acceleration and turn that a coarse plan may use. The rest is left for repair.
constexpr double kAgilityShare = 0.5;
/// The sharpest turn of a coarse plan, if turns are limited. Rounding a sharper one leaves too tight a curve.
constexpr double kSharpestCoarseTurnDeg = 120;

int longestStepFor(const Problem& problem) {
    const double most_slots = 1.0 * problem.slotCount() / kFewestCoarseSlots;
    return std::max(static_cast<int>(std::min(std::round(kCoarseLegM / problem.limits.leg_m), most_slots)),
                    1);
}

int stepFor(const Problem& problem) {
    const int slots = problem.slotCount();
    double step = std::min(longestStepFor(problem), slots / (kCoarseSlotsForEachUgv * problem.ugvCount()));
    if (problem.scenario.radio.max_wait_s) {
        // Every UGV must be able to have its turn within one wait.
        const double turn_slots = (longestWaitSlots(problem.scenario) + 1.0) / problem.ugvCount();
        step = std::min(step, std::max(turn_slots, std::ceil(slots / kMostCoarseSlotsForWaits)));
    }
    return std::max(static_cast<int>(step), 1);
}

/// Sets the coarse plan's limits, so that it keeps the real ones when it is flown in `time_share` of the
/// time.
void slowDown(FlightSettings& flight, int step, double time_share) {
    flight.max_speed_mps *= time_share;
    if (flight.max_climb_mps) *flight.max_climb_mps *= time_share;
    if (flight.max_accel_mps2) *flight.max_accel_mps2 *= kAgilityShare;
    if (flight.max_turn_deg < 180)
        flight.max_turn_deg = std::min(flight.max_turn_deg * step * kAgilityShare, kSharpestCoarseTurnDeg);
}

Scenario coarseScenario(const Problem& fine, int step) {
    Scenario coarse = fine.scenario;
    const int legs = fine.slotCount() - 1;
    coarse.slot_count = 1 + legs / step;
    coarse.slot_s = planDurationS(fine.scenario) / (coarse.slot_count - 1);
    // The moving average takes half a step to get going, and half a step to stop.
    if (step > 1) slowDown(coarse.flight, step, (legs - step + 1.0) / legs);
    // The limit keeps the UAVs within reach of everybody. If the coarse slots are too long to meet it, it is
    // eased to one round of turns, and refining shortens the turns.
    if (std::optional<double>& wait_s = coarse.radio.max_wait_s; wait_s && step > 1)
        wait_s = std::max(*wait_s - coarse.slot_s, (fine.ugvCount() - 1) * coarse.slot_s);

    coarse.radio.maps = MapExtent::Whole;
    if (fine.slotCount() > kMostShortSlots) coarse.radio.cell_m = std::max(coarse.radio.cell_m, kCoarseCellM);
    const double vehicles = std::max(fine.uavCount(), fine.ugvCount());
    while (cellsInOneMap(coarse) * vehicles * coarse.slot_count > kMostCoarseCells)
        coarse.radio.cell_m *= kCellGrowth;
    return coarse;
}

}  // namespace

Coarsening::Coarsening(const Problem& fine)
    : fine_(fine), step_(stepFor(fine)), coarse_(coarseScenario(fine, step_)) {}

int Coarsening::longestStep() const {
    return longestStepFor(fine_);
}

RadioMap Coarsening::averagedMap() const {
    const Grid& fine_grid = fine_.map.grid;
    RadioMap map{.grid = radioGrid(coarse_),
                 .fields = Table<LossField>(fine_.ugvCount(), coarse_.slot_count),
                 .source = fine_.map.source};
    std::vector<int> coarse_cell(fine_grid.cellCount());
    for (int cell = 0; cell < countOf(coarse_cell); ++cell)
        coarse_cell[cell] = map.grid.indexAt(fine_grid.centre(fine_grid.cell(cell)));

    parallelFor(countOf(map.fields.flat()), [&](int field) {
        const int ugv = field / coarse_.slot_count;
        const int slot = field % coarse_.slot_count;
        const std::vector<float> fine_db = fine_.map.wholeField(
            ugv, static_cast<int>(std::lround(slot * coarse_.slot_s / fine_.scenario.slot_s)));
        std::vector<float> mean_db(map.grid.cellCount());
        std::vector<float> outdoor_cells(mean_db.size());
        // Cells inside buildings have an infinite loss, and are left out of the mean.
        for (int cell = 0; cell < countOf(fine_db); ++cell) {
            if (std::isinf(fine_db[cell])) continue;
            mean_db[coarse_cell[cell]] += fine_db[cell];
            ++outdoor_cells[coarse_cell[cell]];
        }
        for (int cell = 0; cell < countOf(mean_db); ++cell)
            mean_db[cell] = outdoor_cells[cell] > 0 ? mean_db[cell] / outdoor_cells[cell]
                                                    : std::numeric_limits<float>::infinity();
        map.fields(ugv, slot) = tiledField(map.grid, mean_db);
    });
    return map;
}

std::optional<Problem> Coarsening::problem(Run& run) const {
    const auto onMap = [this](RadioMap map) {
        Problem coarse(coarse_, std::move(map), fine_.objective);
        coarse.limits.concessions = fine_.limits.concessions;
        return coarse;
    };
    if (fine_.map.holdsEverything()) return onMap(averagedMap());
    const RadioMap untraced{.grid = radioGrid(coarse_),
                            .fields = Table<LossField>(fine_.ugvCount(), coarse_.slot_count),
                            .tracer = std::make_shared<MapTracer>(coarse_, fine_.map.tracer->cache())};
    std::optional<RadioMap> map = run.loadTiles(untraced, std::nullopt);
    if (!map) return std::nullopt;
    return onMap(std::move(*map));
}

double Coarsening::coarseIndexOf(double slot) const {
    const double lead_slots = (step_ - 1) / 2.0;
    const double share = (slot - lead_slots) / (fine_.slotCount() - 1 - 2 * lead_slots);
    return std::clamp(share, 0.0, 1.0) * (coarse_.slot_count - 1);
}

Paths Coarsening::refined(const Paths& coarse) const {
    Paths paths(fine_.uavCount(), fine_.slotCount());
    for (int m = 0; m < paths.rows(); ++m) {
        for (int t = 0; t < paths.columns(); ++t) {
            for (int i = 0; i < step_; ++i)
                paths(m, t) +=
                    pointAtIndex(coarse.row(m), coarseIndexOf(t + i - (step_ - 1) / 2.0)) * (1.0 / step_);
        }
    }
    fine_.confine(paths);
    return paths;
}

Plan Coarsening::refined(const Plan& coarse) const {
    Plan plan = fine_.idlePlan(refined(coarse.paths), 0);
    plan.channels = coarse.channels;
    for (int t = 0; t < fine_.slotCount(); ++t) {
        const int nearest = static_cast<int>(std::lround(coarseIndexOf(t)));
        for (int m = 0; m < fine_.uavCount(); ++m) plan.schedule(m, t) = coarse.schedule(m, nearest);
        for (int n = 0; n < fine_.ugvCount(); ++n) plan.power_w(n, t) = coarse.power_w(n, nearest);
    }
    return plan;
}

}  // namespace radiowing
