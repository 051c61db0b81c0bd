#include "core/solve/open_field.h"

#include "core/plan/rules.h"
#include "core/solve/sca/flight_constraints.h"
#include "core/solve/sca/max_min.h"
#include "core/solve/sca/warm_start.h"
#include "core/solve/search/exact_links.h"
#include "core/solve/search/unrest.h"

namespace radiowing {
namespace {

/// How far a share may move in the first and in the last step. The model is the more exact, the less it
/// moves.
constexpr double kFirstShareStep = 0.5;
constexpr double kLastShareStep = 0.1;
constexpr int kSharedSteps = 20;
constexpr ScaSettings kPathSteps{.tolerance = 1e-4, .max_iterations = 6};

/// Moves the paths and the shares of the slots together. Each link keeps the interferers of the first
/// schedule.
class SharedSlots {
public:
    SharedSlots(Run& run, Plan plan)
        : run_(run),
          problem_(run.problem()),
          plan_(std::move(plan)),
          shares_(problem_.uavCount() * problem_.slotCount(), problem_.ugvCount()) {
        forEachLink(plan_.schedule, [&](int m, int n, int t) { sharesOf(m, t)[n] = 1; });
        for (int n = 0; n < problem_.ugvCount(); ++n)
            std::ranges::replace(plan_.power_w.row(n), 0.0, problem_.maxPowerW(n));
    }

    /// Returns false if no step was found.
    bool step(double most_change) {
        const HeardLosses heard = run_.lossesAlong(plan_.paths, everySender(problem_));
        const sca::WarmStart model(problem_, plan_, heard);
        nlp::Program program;
        const Table<nlp::Affine3> waypoints =
            sca::addFlight(problem_, plan_.paths, {true, true, true}, program);
        Table<nlp::Affine> shares(shares_.rows(), shares_.columns());
        sca::MaxMinBuilder max_min(problem_, program);
        for (int row = 0; row < shares.rows(); ++row) {
            const int m = row / problem_.slotCount();
            const int t = row % problem_.slotCount();
            nlp::Affine spare(1);
            for (int n = 0; n < problem_.ugvCount(); ++n) {
                if (const int server = uavServing(plan_.schedule, n, t); server != kIdle && server != m)
                    continue;
                const double now = shares_(row, n);
                shares(row, n) = program.addVariable(now, std::max(now - most_change, 0.0),
                                                     std::min(now + most_change, 1.0));
                spare += shares(row, n) * -1;
                const nlp::Function link =
                    sca::lineOfSightRateBound(waypoints(m, t), model.emittersHeardBy(m, n, t), program.start);
                nlp::Function rate((shares(row, n) - now) * link.at(program.start));
                if (now > 0) rate.add(link, now);
                max_min.addRate(n, rate);
            }
            program.requireNonNegative(spare);
        }
        max_min.finish();
        // The solver's tolerance is for each variable, and a link is a small part of a mean rate.
        program.objective = program.objective * problem_.slotCount();

        const std::optional<std::vector<double>> solution = nlp::solve(program, run_.shouldStop());
        if (!solution) return false;
        Paths paths = plan_.paths;
        std::ranges::transform(waypoints.flat(), paths.flat().begin(),
                               [&](const nlp::Affine3& point) { return point.at(*solution); });
        if (!isFlyable(problem_, paths)) return false;
        plan_.paths = std::move(paths);
        // An interior-point solver never quite reaches 0.
        constexpr double kNoShare = 0.01;
        std::ranges::transform(shares.flat(), shares_.flat().begin(), [&](const nlp::Affine& share) {
            return share.at(*solution) < kNoShare ? 0 : share.at(*solution);
        });
        return true;
    }

    /// Each slot goes to the UGV with the largest share of it.
    Plan rounded() {
        Plan plan = plan_;
        std::ranges::fill(plan.schedule.flat(), kIdle);
        for (int m = 0; m < problem_.uavCount(); ++m) {
            for (int t = 0; t < problem_.slotCount(); ++t) {
                const std::span<const double> shares = sharesOf(m, t);
                const auto n = static_cast<int>(std::ranges::max_element(shares) - shares.begin());
                if (shares[n] > 0 && uavServing(plan.schedule, n, t) == kIdle) plan.schedule(m, t) = n;
            }
        }
        return plan;
    }

private:
    std::span<double> sharesOf(int uav, int slot) { return shares_.row(uav * problem_.slotCount() + slot); }

    Run& run_;
    const Problem& problem_;
    Plan plan_;
    /// [UAV × slots + slot, UGV].
    Table<double> shares_;
};

/// Whole slots leave the UGVs' rates unequal, and the paths can make up for that.
void offerWithBestPaths(Run& run, const Plan& plan) {
    const HeardLosses heard = run.lossesAlong(plan.paths, sendersAround(run.problem(), plan.schedule, 0));
    Plan moved = plan;
    moved.paths = sca::ascend(sca::WarmStart(run.problem(), plan, heard), plan.paths, kPathSteps,
                              run.shouldStop(), [](int, const Paths&) {});
    run.offer(std::move(moved));
    run.report({.leader = &run.best().paths, .recorded = true});
}

}  // namespace

bool isOpenField(const Problem& problem) {
    // A step has a variable for each link that could be made.
    constexpr int kMostLinks = 5000;
    const Scenario& scenario = problem.scenario;
    return problem.uses_exact_positions && problem.hasPapersLinks() && scenario.buildings.empty() &&
           scenario.vegetation.empty() && !scenario.terrain.hasNodes() && search::calmShare(scenario) == 0 &&
           !plannedAutopilot(scenario.autopilot) &&
           problem.uavCount() * problem.ugvCount() * problem.slotCount() <= kMostLinks;
}

void ascendInOpenField(Run& run) {
    if (!run.hasPlan() || run.stopped() || run.isBoundMet()) return;
    const Problem& problem = run.problem();
    run.enter(Phase::Polish, 0);
    offerWithBestPaths(run, run.best());

    SharedSlots shared(run, run.best());
    for (int step = 0; step < kSharedSteps; ++step) {
        if (run.advance(1) ||
            !shared.step(geometricMix(kFirstShareStep, kLastShareStep, step / (kSharedSteps - 1.0))))
            break;
    }
    if (run.stopped()) return;
    const Plan plan = shared.rounded();
    offerWithBestPaths(run, plan);
    offerWithBestPaths(
        run, search::withBalancedLinks(run, problem, plan, run.lossesAlong(plan.paths, everySender(problem)),
                                       1, [&](double) { return run.stopped(); }));
}

}  // namespace radiowing
