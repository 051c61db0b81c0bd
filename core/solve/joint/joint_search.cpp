#include "core/solve/joint/joint_search.h"

#include <numeric>

#include "core/base/parallel.h"
#include "core/plan/rates.h"
#include "core/solve/flight/path_repair.h"
#include "core/solve/joint/annealer.h"
#include "core/solve/joint/itineraries.h"
#include "core/solve/joint/unrest.h"
#include "core/solve/sca/max_min.h"
#include "core/solve/sca/power_control.h"

namespace radiowing::joint {
namespace {

/// Drafts are made this many at a time, whatever the number of threads, so that the plan is the same on any.
constexpr int kLitter = 4;
constexpr int kKept = 3;
/// For two UAVs and four UGVs.
constexpr double kGenerations = 16;
/// The share of generations that start from scratch.
constexpr double kFreshShare = 0.25;
/// A draft this far behind the best after its first annealing is given up.
constexpr double kHopelessShare = 0.025;

/// Evolution ends when this share of its generations in a row have each gained less than kGainShare.
constexpr double kPatienceShare = 0.5;
constexpr double kGainShare = 2e-4;
/// Of the search's time: what has passed when evolution ends, and when the best drafts are refined.
constexpr double kEvolvedShare = 0.7;
constexpr double kRefinedShare = 0.85;

/// Of the usual effort, when there is a plan from before an edit to start from.
constexpr double kReplanningShare = 0.5;

constexpr Cooling kFirstLinks{100, 0.05, 0.002, 1, 0.1, false};
constexpr Cooling kFitLinks{100, 0.02, 0.01, 2, 2, false};
constexpr Cooling kTrial{250, 0.02, 0.005, 2, 0.5};
constexpr Cooling kSettle{750, 0.012, 0.003, 1, 0.3};
constexpr Cooling kRefine{2000, 0.012, 0.002, 0.6, 0.3};
constexpr Cooling kPolish{5000, 0.006, 0.0005, 0.3, 0.05};

/// For each waypoint, with rate to give up and without.
constexpr double kCalmingMoves = 2000;
constexpr double kTieBreakingMoves = 500;

/// An evolutionary search over itineraries: dynamic programming finds the paths for each, and
/// annealing fits paths, links and powers to each other.
class JointSearch {
public:
    JointSearch(Run& run, const Context& context)
        : run_(run),
          context_(context),
          problem_(context.problem),
          random_(run.options().seed),
          rerouters_(kLitter, Rerouter(context)) {}

    std::vector<Draft> run(const Paths& first_flight) && {
        run_.enter(Stage::Search, 0);
        // Not to be stopped: this is the plan that a run keeps however short it is.
        const Draft first = anneal(context_, draftOf(problem_, problem_.idlePlan(first_flight, 0)),
                                   kFirstLinks, random_.split(), [](double) { return false; });
        keep({first});
        if (context_.served_ugvs.empty()) return kept_;
        const std::optional<Draft> previous = previousDraft();
        if (previous) {
            run_.offer(planOf(problem_, *previous));
            keep({cool(*previous, kSettle, random_)});
        }
        const double effort = problem_.scenario.joint.effort * (previous ? kReplanningShare : 1);
        evolve(first, effort);

        run_.enter(Stage::Polish, 0);
        breed(kLitter, [&](int child, Random& random) {
            return cool(kept_[child % countOf(kept_)], kRefine.scaled(effort), random);
        });
        run_.advance(kRefinedShare);
        breed(2, [&](int, Random& random) { return cool(kept_.front(), kPolish.scaled(effort), random); });
        // Where calm has a price, the drafts count and not the run's plan.
        if (run_.hasPlan() && context_.calm_price == 0)
            sca::ascend(sca::PowerControl(problem_), run_.best(), problem_.scenario.sca, context_.should_stop,
                        [&](int, const Plan& plan) { run_.offer(plan); });
        run_.advance(1);
        report({});
        return kept_;
    }

private:
    void evolve(const Draft& first, double effort) {
        const double size = std::clamp(std::sqrt(problem_.uavCount() * problem_.ugvCount() / 8.0), 0.5, 1.4);
        const int generations = static_cast<int>(std::ceil(kGenerations * size * effort));
        const int patience = static_cast<int>(std::ceil(generations * kPatienceShare));
        int last_gain = static_cast<int>(generations * kFreshShare);
        for (int generation = 0; generation < generations && generation <= last_gain + patience;
             ++generation) {
            const double score_before = kept_.front().score;
            breed(kLitter, [&](int child, Random& random) {
                Draft draft = generation < generations * kFreshShare ? fresh(first, child, random)
                                                                     : varied(child, random);
                draft = cool(cool(std::move(draft), kFitLinks, random), kTrial, random);
                return draft.score < score_before - std::abs(score_before) * kHopelessShare
                           ? draft
                           : cool(std::move(draft), kSettle, random);
            });
            if (kept_.front().score > score_before + std::abs(score_before) * kGainShare)
                last_gain = std::max(last_gain, generation);
            run_.advance(kEvolvedShare * (generation + 1) / generations);
        }
    }

    Draft cool(Draft draft, const Cooling& cooling, Random& random) const {
        return anneal(context_, std::move(draft), cooling.scaled(context_.annealing_share), random.split(),
                      [&](double) { return context_.should_stop(); });
    }

    /// The plan from before an edit, mended to fit the scenario as it is now.
    std::optional<Draft> previousDraft() const {
        const std::shared_ptr<const Plan>& previous = run_.options().previous;
        if (!previous || previous->paths.rows() != problem_.uavCount() ||
            previous->paths.columns() != problem_.slotCount())
            return std::nullopt;
        Plan plan = *previous;
        for (int& ugv : plan.schedule.flat())
            ugv = std::ranges::count(context_.served_ugvs, ugv) > 0 ? ugv : kIdle;
        problem_.confine(plan.paths);
        constexpr int kSweeps = 1000;
        return repairPaths(problem_, plan.paths, problem_.uavCount(), kSweeps)
                   ? std::optional(draftOf(problem_, plan))
                   : std::nullopt;
    }

    Draft rerouted(const Draft& parent, const Itinerary& itinerary, std::span<const int> uavs, int child,
                   Random& random) {
        Draft draft = parent;
        // A UGV that has enough for now must still count, or its slots would be planned for nobody.
        for (double& weight : draft.weights) weight = (weight + 1.0 / problem_.ugvCount()) / 2;
        return !context_.lattices.empty() && rerouters_[child].reroute(draft, itinerary, uavs, random)
                   ? draft
                   : parent;
    }

    Draft fresh(Draft first, int child, Random& random) {
        std::vector<int> uavs(problem_.uavCount());
        std::iota(uavs.begin(), uavs.end(), 0);
        std::rotate(uavs.begin(), uavs.begin() + random.below(countOf(uavs)), uavs.end());
        std::ranges::fill(first.weights, 1.0 / problem_.ugvCount());
        return rerouted(first, randomItinerary(context_, first.paths, random), uavs, child, random);
    }

    Draft varied(int child, Random& random) {
        const Draft& parent = kept_[static_cast<int>(countOf(kept_) * square(random.uniform()))];
        Itinerary itinerary = itineraryOf(context_, parent);
        const std::vector<int> uavs = vary(context_, itinerary, random);
        return rerouted(parent, itinerary, uavs, child, random);
    }

    void breed(int size, const std::function<Draft(int, Random&)>& make) {
        if (run_.stopped() || run_.isBoundMet()) return;
        const std::uint64_t seed = random_.bits();
        std::vector<Draft> litter(size);
        parallelFor(size, [&](int child) {
            Random random = Random(seed + child).split();
            litter[child] = make(child, random);
        });
        keep(litter);
    }

    void keep(const std::vector<Draft>& litter) {
        for (const Draft& draft : litter) run_.offer(planOf(problem_, draft));
        kept_.insert(kept_.end(), litter.begin(), litter.end());
        std::ranges::stable_sort(kept_, std::greater(), &Draft::score);
        kept_.resize(std::min(countOf(kept_), kKept));
        report(litter);
    }

    void report(const std::vector<Draft>& litter) {
        std::vector<Particle> particles(litter.size());
        std::ranges::transform(litter, particles.begin(), [](const Draft& draft) {
            return Particle{draft.paths, {.rate_sum = draft.score, .total = draft.score}};
        });
        run_.report(
            {.iteration = iteration_++,
             .leader = run_.hasPlan() && context_.calm_price == 0 ? &run_.best().paths : &kept_.front().paths,
             .particles = particles,
             .recorded = true});
    }

    Run& run_;
    const Context& context_;
    const Problem& problem_;
    Random random_;
    std::vector<Rerouter> rerouters_;
    /// The best drafts so far, best first.
    std::vector<Draft> kept_;
    int iteration_ = 0;
};

}  // namespace

std::vector<Draft> runJointSearch(Run& run, const Context& context, const Paths& first_flight) {
    std::vector<Draft> drafts = JointSearch(run, context).run(first_flight);

    // A UGV that seemed within reach but was never served has had all of the search's attention.
    const auto isUnserved = [&](int ugv) { return run.bestRates()[ugv] <= 0; };
    if (run.stopped() || !run.hasPlan() || std::ranges::none_of(context.served_ugvs, isUnserved))
        return drafts;
    Context without_them = context;
    std::erase_if(without_them.served_ugvs, isUnserved);
    return JointSearch(run, without_them).run(first_flight);
}

void runCalmJointSearch(Run& run, const Context& context, const Paths& first_flight) {
    const Problem& problem = context.problem;
    runJointSearch(run, context, first_flight);
    if (run.stopped() || !run.hasPlan()) return;

    run.enter(Stage::Calm, 0);
    Context served(problem, context.should_stop, context.rates);
    // Power control leaves a link as little as 1e-4 above the minimum rate.
    constexpr double kHeadroomBpsHz = 4e-5;
    served.rates.allowRatesFrom(std::min(
        served.rates.minRate(), static_cast<float>(problem.scenario.radio.min_rate_bps_hz + kHeadroomBpsHz)));
    served.link_bits = context.link_bits;
    served.served_ugvs = context.served_ugvs;
    std::erase_if(served.served_ugvs, [&](int ugv) { return run.bestRates()[ugv] <= 0; });
    const double share = calmShare(problem.scenario);
    const Calming calming{
        .moves_per_waypoint = (share > 0 ? kCalmingMoves : kTieBreakingMoves) * problem.scenario.joint.effort,
        .share = share};
    const Plan calm =
        planOf(problem, calmDown(served, draftOf(problem, run.best()), calming,
                                 Random(run.options().seed).split(), [&](double) { return run.stopped(); }));
    // The search's rates are in single precision.
    constexpr double kRounding = 1e-6;
    const std::vector<double> rates = ugvRates(problem, calm.schedule, linkRates(problem, calm));
    const bool keeps_rate =
        sca::minServedRate(rates) >= sca::minServedRate(run.bestRates()) * (1 - share - kRounding);
    const bool is_taken = keeps_rate && run.insist(calm);
    if (!is_taken && share > 0)
        run.notice("the plan could not be calmed within joint.calm_percent, and is as the search found it");
    run.report({.leader = &run.best().paths, .recorded = true});
}

}  // namespace radiowing::joint
