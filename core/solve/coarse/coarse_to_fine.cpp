#include "core/solve/coarse/coarse_to_fine.h"

#include <set>

#include "core/plan/rules.h"
#include "core/radio/store/sharing.h"
#include "core/solve/bound/simple_bounds.h"
#include "core/solve/coarse/coarse_problem.h"
#include "core/solve/flight/first_flight.h"
#include "core/solve/flight/path_repair.h"
#include "core/solve/joint/joint_search.h"
#include "core/solve/run/previous_plan.h"
#include "core/solve/run/stand_in.h"
#include "core/solve/schedule/schedulers.h"
#include "core/solve/search/annealer.h"
#include "core/solve/search/exact_links.h"
#include "core/solve/search/short_waits.h"
#include "core/solve/search/unrest.h"

namespace radiowing {
namespace {

/// The most cells, over all UGVs and slots, that are traced for one search. Beyond that, coarse to fine is
/// faster.
constexpr double kMostReachableCells = 3e7;

/// A visit may begin or end this many coarse slots earlier or later in one pass. More leeway needs more
/// tracing.
constexpr int kVisitLeewaySteps = 2;

/// One pass for each schedule. The second is colder, and has a new corridor around the result of the first.
constexpr std::array<search::Cooling, 2> kRefinements{{
    {.moves_per_waypoint = 400,
     .first_temperature = 0.01,
     .last_temperature = 0.002,
     .first_softness = 4,
     .last_softness = 1},
    {.moves_per_waypoint = 400,
     .first_temperature = 0.003,
     .last_temperature = 0.0003,
     .first_softness = 1,
     .last_softness = 0.3},
}};
/// The moves for each waypoint in the last pass, which calms the plan.
constexpr double kCorridorCalmingMoves = 600;
/// A mission with fewer waypoints than this is cheap. It gets as many moves as one of this size, but at most
/// kMostExtraEffort times its own.
constexpr double kRefinedWaypoints = 1500;
constexpr double kMostExtraEffort = 4;
/// The coarse search gets this share of the usual annealing. Refining would find the rest of the gain anyway.
constexpr double kCoarseAnnealingShare = 0.2;
/// A coarse plan is lost if its repair fails, so the repair gets many sweeps.
constexpr int kRepairSweeps = 1000;

/// The share of a run's time that has passed after each step, as measured on the benchmarks.
constexpr double kCoarseTracedShare = 0.07;
constexpr double kCoarseSearchedShare = 0.4;
constexpr double kCalmedShare = 0.9;
/// The share of a pass's time that goes to tracing its corridor.
constexpr double kPassTracingShare = 0.3;

class CoarseToFine {
public:
    CoarseToFine(Run& run, const Problem& problem, const MapFilter& filter)
        : run_(run), problem_(problem), filter_(filter), coarsening_(problem), random_(run.options().seed) {}

    std::optional<Plan> run(const Paths& first_flight) {
        run_.enter(Phase::Search, 0);
        run_.offer(takingTurns(problem_, first_flight));
        report(first_flight);

        std::optional<Plan> plan = searchCoarsely();
        if (run_.stopped()) return std::nullopt;
        if (!plan) {
            run_.notice(
                "no plan in long steps could be made flyable, so only the most direct flight was refined; "
                "the plan may be far from the best");
            plan = takingTurns(problem_, first_flight);
            hears_everybody_ = true;
        }
        return refine(std::move(*plan));
    }

    std::optional<Plan> refine(Plan plan) {
        const double effort =
            problem_.scenario.joint.effort *
            std::clamp(kRefinedWaypoints / countOf(plan.paths.flat()), 1.0, kMostExtraEffort);
        for (const search::Cooling& cooling : kRefinements) {
            improveInCorridor(plan, Phase::Refine, [&](const search::Context& context, search::Draft draft) {
                draft = search::anneal(context, std::move(draft), cooling.scaled(effort), random_.split(),
                                       watcher());
                if (&cooling != &kRefinements.back() || !search::hasFewLinksEach(problem_)) return draft;
                return search::balanceLinks(context, std::move(draft), random_.split(), watcher());
            });
            run_.offer(plan);
            report(plan.paths);
            if (run_.stopped()) return std::nullopt;
        }
        const search::Calming calming{.moves_per_waypoint = kCorridorCalmingMoves * effort,
                                      .share = search::calmShare(problem_.scenario)};
        improveInCorridor(plan, Phase::Calm, [&](const search::Context& context, search::Draft draft) {
            return search::calmDown(context, std::move(draft), calming, random_.split(), watcher());
        });
        return plan;
    }

private:
    search::StepWatcher watcher() {
        return [this](double done) { return run_.advance(done); };
    }

    void report(const Paths& leader, std::span<const Particle> particles = {}) {
        run_.report({.iteration = iteration_, .leader = &leader, .particles = particles, .recorded = true});
        ++iteration_;
    }

    /// Converts a coarse plan to the mission's slots and repairs it. Returns nothing if the repair fails.
    std::optional<Plan> flyable(const Plan& coarse) const {
        Plan plan = coarsening_.refined(coarse);
        if (!repairPaths(problem_, plan.paths, problem_.uavCount(), kRepairSweeps)) return std::nullopt;
        return plan;
    }

    /// Shows a generation of the coarse search in the mission's own slots, and now and then keeps its best.
    void reportCoarseProgress(const Progress& progress) {
        if (progress.best && offers_.isDue()) {
            if (std::optional<Plan> plan = flyable(*progress.best)) run_.offer(std::move(*plan));
        }
        std::vector<Particle> particles(progress.particles.begin(), progress.particles.end());
        for (Particle& particle : particles) particle.paths = coarsening_.refined(particle.paths);
        report(coarsening_.refined(*progress.leader), particles);
    }

    std::optional<Plan> searchCoarsely() {
        run_.workUntil(kCoarseTracedShare);
        const std::optional<Problem> coarse = coarsening_.problem(run_);
        if (!coarse) return std::nullopt;
        const Paths flight = findFirstFlight(*coarse, run_.shouldStop());
        if (!isFlyable(*coarse, flight)) return std::nullopt;

        run_.workUntil(kCoarseSearchedShare);
        std::vector<search::Draft> drafts;
        const auto searchCoarseProblem = [&](Run& inner) {
            search::Context context(*coarse, inner.shouldStop());
            context.calm_price = search::searchCalmPrice(problem_.scenario);
            context.annealing_share = kCoarseAnnealingShare;
            if (coarse->objective == minRateObjective())
                inner.offerBound(bound::bestCellBoundBpsHz(context), Run::BoundKind::Simple);
            drafts = runJointSearch(inner, context, flight);
        };
        searchStandIn(run_, *coarse, searchCoarseProblem,
                      [&](const Progress& progress) { reportCoarseProgress(progress); });
        for (const search::Draft& draft : drafts) {
            std::optional<Plan> plan = flyable(search::planOf(*coarse, draft));
            if (!plan) continue;
            if (run_.stopped()) run_.offer(*plan);
            return plan;
        }
        return std::nullopt;
    }

    /// One pass: traces a corridor around the plan, and lets `improve` change the plan within it.
    void improveInCorridor(
        Plan& plan, Phase phase,
        const std::function<search::Draft(const search::Context&, search::Draft)>& improve) {
        const double pass_share = (kCalmedShare - kCoarseSearchedShare) / (countOf(kRefinements) + 1);
        const double begun_share = kCoarseSearchedShare + pass_share * passes_;
        ++passes_;
        run_.enter(phase, 0);
        run_.workUntil(begun_share + pass_share * kPassTracingShare);
        const Senders senders = sendersFor(plan);
        const std::optional<Problem> cells = corridorProblem(run_, problem_, plan.paths, senders, filter_);
        if (!cells) return;

        run_.workUntil(begun_share + pass_share);
        search::Context context = corridorContext(run_, *cells);
        search::Draft draft = search::withShortWaits(context, search::draftOf(*cells, plan));
        std::erase_if(context.served_ugvs, [&](int ugv) { return given_up_.contains(ugv); });
        search::Draft improved = improve(context, draft);
        // A UGV that stays without a link has held the objective at zero, and the search has neglected the
        // others. The pass is then repeated without it.
        const std::size_t given_up_before = given_up_.size();
        for (const int ugv : context.served_ugvs) {
            if (problem_.objective->needsEveryUgv() &&
                std::ranges::count(improved.links.flat(), ugv, &search::Link::ugv) == 0)
                given_up_.insert(ugv);
        }
        if (given_up_.size() > given_up_before && !run_.stopped()) {
            std::erase_if(context.served_ugvs, [&](int ugv) { return given_up_.contains(ugv); });
            improved = improve(context, std::move(draft));
        }
        plan = search::planOf(*cells, improved);
    }

    /// The UGVs whose maps a pass needs in each slot. One that has no link yet may get it at any time.
    Senders sendersFor(const Plan& plan) const {
        if (hears_everybody_) return everySender(problem_);
        Senders senders =
            sendersAround(problem_, plan.schedule, kVisitLeewaySteps * coarsening_.longestStep());
        for (int n = 0; n < problem_.ugvCount(); ++n) {
            if (std::ranges::count(senders.row(n), 1) == 0 && !given_up_.contains(n))
                std::ranges::fill(senders.row(n), 1);
        }
        return senders;
    }

    Run& run_;
    const Problem& problem_;
    const MapFilter& filter_;
    Coarsening coarsening_;
    Random random_;
    ExponentialBackOff offers_;
    /// Whether any UGV may want a link at any time, and not only near the links that it has.
    bool hears_everybody_ = problem_.scenario.radio.max_wait_s.has_value();
    /// The UGVs for which a pass has sought a link in vain.
    std::set<int> given_up_;
    int passes_ = 0;
    int iteration_ = 0;
};

}  // namespace

bool fitsOneSearch(const Problem& problem) {
    if (problem.slotCount() > kMostShortSlots || search::latticeCells(problem) > search::kMostLatticeCells)
        return false;
    if (!problem.uses_exact_positions) return true;
    double tiles = 0;
    const TileNeeds reachable = search::reachableTiles(problem);
    for (const std::vector<int>& of_field : reachable.flat()) tiles += countOf(of_field);
    return tiles * cellsInTile(problem.map.grid) <= kMostReachableCells;
}

std::optional<Plan> planCoarseToFine(Run& run, const Problem& problem, const Paths& first_flight,
                                     const MapFilter& filter) {
    const Plan* previous = previousPlanOf(run);
    if (std::optional<Plan> start = previous != nullptr ? mended(problem, *previous) : std::nullopt) {
        std::optional<Plan> refined = refineInCorridors(run, problem, std::move(*start), filter);
        if (run.stopped() || hasRegainedPreviousValue(run)) return refined;
    } else {
        notePreviousPlanUnfit(run);
    }
    return CoarseToFine(run, problem, filter).run(first_flight);
}

std::optional<Plan> refineInCorridors(Run& run, const Problem& problem, Plan plan, const MapFilter& filter) {
    run.enter(Phase::Refine, 0);
    run.offer(plan);
    run.report({.leader = &plan.paths, .recorded = true});
    return CoarseToFine(run, problem, filter).refine(std::move(plan));
}

}  // namespace radiowing
