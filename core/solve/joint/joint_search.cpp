#include "core/solve/joint/joint_search.h"

#include <numeric>

#include "core/base/parallel.h"
#include "core/plan/simulate.h"
#include "core/solve/joint/itineraries.h"
#include "core/solve/run/branch.h"
#include "core/solve/run/previous_plan.h"
#include "core/solve/search/annealer.h"
#include "core/solve/search/short_waits.h"
#include "core/solve/search/unrest.h"

namespace radiowing {
namespace {

/// The children of one generation are made in parallel. Their number is fixed, so that a seed gives the
/// same plan on any number of threads.
constexpr int kOffspring = 4;
/// The number of drafts that survive a generation. More keep more variety, but the best gets fewer children.
constexpr int kPopulation = 3;
/// The number of generations at effort 1, for a fleet with kUsualPairs pairs of a UAV and a UGV. It scales
/// with the square root of the pairs, by a factor within the limits below. The time grows in proportion.
constexpr double kGenerations = 16;
constexpr double kUsualPairs = 2 * 4;
constexpr double kLeastFleetFactor = 0.5;
constexpr double kMostFleetFactor = 1.4;
/// The share of the generations that draw random itineraries. They explore, and the later ones exploit.
constexpr double kFreshShare = 0.25;
/// A child whose score is this share below the best after kTrial is annealed no further. A lower value saves
/// time, but drops more children that would have caught up.
constexpr double kHopelessShare = 0.025;

/// Evolution ends when this share of its generations in a row have each raised the score by less than
/// kGainShare. Less patience saves time, but misses late gains.
constexpr double kPatienceShare = 0.5;
constexpr double kGainShare = 2e-4;
/// The search's progress, from 0 to 1, when evolution ends, and when kRefine ends.
constexpr double kEvolvedShare = 0.7;
constexpr double kRefinedShare = 0.85;

/// A factor on the effort when the search can start from the plan from before an edit.
constexpr double kReplanningShare = 0.5;

// The cooling schedules, in the order of their use. From kTrial on, each is longer and colder than the one
// before, and fewer drafts get it. Cooling says what each number trades.

/// Finds links for the first flight, so that the run has a plan at once.
constexpr search::Cooling kFirstLinks{.moves_per_waypoint = 100,
                                      .first_temperature = 0.05,
                                      .last_temperature = 0.002,
                                      .first_softness = 1,
                                      .last_softness = 0.1,
                                      .moves_paths = false};
/// Fits a child's links to its new paths, before the paths may move.
constexpr search::Cooling kFitLinks{.moves_per_waypoint = 100,
                                    .first_temperature = 0.02,
                                    .last_temperature = 0.01,
                                    .first_softness = 2,
                                    .last_softness = 2,
                                    .moves_paths = false};
/// Shows whether a child is promising.
constexpr search::Cooling kTrial{.moves_per_waypoint = 250,
                                 .first_temperature = 0.02,
                                 .last_temperature = 0.005,
                                 .first_softness = 2,
                                 .last_softness = 0.5};
/// Finishes a promising child.
constexpr search::Cooling kSettle{.moves_per_waypoint = 750,
                                  .first_temperature = 0.012,
                                  .last_temperature = 0.003,
                                  .first_softness = 1,
                                  .last_softness = 0.3};
/// Improves each survivor of the last generation.
constexpr search::Cooling kRefine{.moves_per_waypoint = 2000,
                                  .first_temperature = 0.012,
                                  .last_temperature = 0.002,
                                  .first_softness = 0.6,
                                  .last_softness = 0.3};
/// Improves the best draft, in kPolishRuns independent runs.
constexpr search::Cooling kPolish{.moves_per_waypoint = 5000,
                                  .first_temperature = 0.006,
                                  .last_temperature = 0.0005,
                                  .first_softness = 0.3,
                                  .last_softness = 0.05};
constexpr int kPolishRuns = 2;

/// Calming makes this many moves for each waypoint. It makes fewer if it may give up no rate.
constexpr double kCalmingMoves = 2000;
constexpr double kTieBreakingMoves = 500;

/// A draft, with where it came from.
struct Member : search::Draft {
    Provenance provenance{};
};

Member childOf(const Member& parent, Origin origin, search::Draft draft) {
    return {std::move(draft), {.origin = origin, .parent = parent.provenance.number}};
}

class JointSearch {
public:
    JointSearch(Run& run, const search::Context& context)
        : run_(run),
          context_(context),
          problem_(context.problem),
          random_(run.options().seed),
          rerouters_(kOffspring, search::Rerouter(context)) {}

    std::vector<search::Draft> run(const Paths& first_flight) && {
        run_.enter(Phase::Search, 0);
        // This annealing ignores a request to stop, so that even the shortest run has a plan.
        selectSurvivors(
            {childOf({}, Origin::FirstFlight,
                     search::anneal(context_, search::draftOf(problem_, problem_.idlePlan(first_flight, 0)),
                                    kFirstLinks, random_.split(), [](double) { return false; }))});
        const Member first = population_.front();
        if (context_.served_ugvs.empty()) return {population_.begin(), population_.end()};

        const std::optional<search::Draft> previous = previousDraft();
        if (!previous) notePreviousPlanUnfit(run_);
        if (previous) {
            run_.offer(search::planOf(problem_, *previous));
            selectSurvivors({childOf({}, Origin::EarlierPlan, annealed(*previous, kSettle, random_))});
        }
        const double effort = problem_.scenario.joint.effort * (previous ? kReplanningShare : 1);
        evolve(first, effort);

        run_.enter(Phase::Polish, 0);
        breed(kOffspring, [&](int child, Random& random) {
            const Member& parent = population_[child % countOf(population_)];
            return childOf(parent, Origin::Refined, annealed(parent, kRefine.scaled(effort), random));
        });
        run_.advance(kRefinedShare);
        breed(kPolishRuns, [&](int, Random& random) {
            return childOf(population_.front(), Origin::Polished,
                           annealed(population_.front(), kPolish.scaled(effort), random));
        });
        run_.advance(1);
        report({});
        return {population_.begin(), population_.end()};
    }

private:
    void evolve(const Member& first, double effort) {
        const double fleet_factor =
            std::clamp(std::sqrt(problem_.uavCount() * problem_.ugvCount() / kUsualPairs), kLeastFleetFactor,
                       kMostFleetFactor);
        const int generations = static_cast<int>(std::ceil(kGenerations * fleet_factor * effort));
        const int patience = static_cast<int>(std::ceil(generations * kPatienceShare));
        // The generation of the last gain. Patience is not used up while itineraries are drawn at random.
        int last_gain = static_cast<int>(generations * kFreshShare);
        for (int generation = 0; generation < generations && generation <= last_gain + patience;
             ++generation) {
            const double score_before = population_.front().score;
            breed(kOffspring, [&](int child, Random& random) {
                Member member = generation < generations * kFreshShare
                                    ? childOf(first, Origin::NewItinerary, randomChild(first, child, random))
                                    : mutatedChild(child, random);
                search::Draft& draft = member;
                draft = annealed(search::withShortWaits(context_, std::move(draft)), kFitLinks, random);
                draft = annealed(std::move(draft), kTrial, random);
                if (draft.score >= score_before - std::abs(score_before) * kHopelessShare)
                    draft = annealed(std::move(draft), kSettle, random);
                return member;
            });
            if (population_.front().score > score_before + std::abs(score_before) * kGainShare)
                last_gain = std::max(last_gain, generation);
            run_.advance(kEvolvedShare * (generation + 1) / generations);
        }
    }

    search::Draft annealed(search::Draft draft, const search::Cooling& cooling, Random& random) const {
        return search::anneal(context_, std::move(draft), cooling.scaled(context_.annealing_share),
                              random.split(), [&](double) { return context_.should_stop(); });
    }

    /// The plan from before an edit, mended to fit the scenario as it is now.
    std::optional<search::Draft> previousDraft() const {
        const Plan* previous = previousPlanOf(run_);
        std::optional<Plan> plan = previous != nullptr ? mended(problem_, *previous) : std::nullopt;
        if (!plan) return std::nullopt;
        for (int& ugv : plan->schedule.flat()) {
            if (std::ranges::count(context_.served_ugvs, ugv) == 0) ugv = kIdle;
        }
        return search::draftOf(problem_, *plan);
    }

    /// The parent with new paths for `uavs`, or the parent itself if none are found.
    search::Draft rerouted(const search::Draft& parent, const search::Itinerary& itinerary,
                           std::span<const int> uavs, int child, Random& random) {
        search::Draft draft = parent;
        // A well-served UGV has a weight near 0, and the new paths would ignore it. So the weights are
        // averaged with equal ones.
        for (double& weight : draft.weights) weight = (weight + 1.0 / problem_.ugvCount()) / 2;
        if (context_.lattices.empty() || !rerouters_[child].reroute(draft, itinerary, uavs, random))
            return parent;
        if (problem_.pins.empty()) return draft;
        // The search for new paths knows nothing of pins.
        const std::optional<Paths> pinned = throughPins(problem_, draft.paths);
        if (!pinned) return parent;
        draft.paths = *pinned;
        search::refresh(problem_, context_.rates, draft);
        return draft;
    }

    /// Gives the channels to the UAVs in equal numbers and in random order, by a Fisher-Yates shuffle. The
    /// paths are then sought for that assignment, and selection keeps the assignments that serve best.
    void dealChannels(search::Draft& draft, Random& random) const {
        std::vector<int> channels(problem_.uavCount());
        for (int m = 0; m < countOf(channels); ++m) {
            channels[m] = m % problem_.channelCount();
            std::swap(channels[m], channels[random.below(m + 1)]);
        }
        for (int m = 0; m < countOf(channels); ++m) search::setChannel(draft, m, channels[m]);
    }

    search::Draft randomChild(search::Draft first, int child, Random& random) {
        std::vector<int> uavs(problem_.uavCount());
        std::iota(uavs.begin(), uavs.end(), 0);
        std::rotate(uavs.begin(), uavs.begin() + random.below(countOf(uavs)), uavs.end());
        std::ranges::fill(first.weights, 1.0 / problem_.ugvCount());
        if (problem_.hasChoiceOfChannels()) dealChannels(first, random);
        return rerouted(first, randomItinerary(context_, first.paths, random), uavs, child, random);
    }

    Member mutatedChild(int child, Random& random) {
        // Rank selection: squaring the draw favours the better parents.
        const Member& parent = population_[static_cast<int>(countOf(population_) * square(random.uniform()))];
        search::Itinerary itinerary = itineraryOf(context_, parent);
        const std::vector<int> uavs = vary(context_, itinerary, random);
        return childOf(parent, Origin::VariedItinerary, rerouted(parent, itinerary, uavs, child, random));
    }

    /// Makes `size` children in parallel, each with its own random numbers, and selects the survivors.
    void breed(int size, const std::function<Member(int, Random&)>& make) {
        if (run_.stopped() || run_.isBoundMet()) return;
        const std::uint64_t seed = random_.bits();
        std::vector<Member> offspring(size);
        parallelFor(size, [&](int child) {
            Random random = Random(seed + child).split();
            offspring[child] = make(child, random);
        });
        selectSurvivors(std::move(offspring));
    }

    void selectSurvivors(std::vector<Member> offspring) {
        for (Member& member : offspring) {
            member.provenance.number = ++last_number_;
            run_.offer(search::planOf(problem_, member));
        }
        population_.insert(population_.end(), offspring.begin(), offspring.end());
        std::ranges::stable_sort(population_, std::greater(), &search::Draft::score);
        population_.resize(std::min(countOf(population_), kPopulation));
        report(offspring);
    }

    void report(const std::vector<Member>& offspring) {
        std::vector<Particle> particles(offspring.size());
        std::ranges::transform(offspring, particles.begin(), [&](const Member& member) {
            Particle particle{
                member.paths, {.rate_sum = member.score, .total = member.score}, member.provenance};
            particle.provenance.survives = std::ranges::any_of(population_, [&](const Member& survivor) {
                return survivor.provenance.number == member.provenance.number;
            });
            return particle;
        });
        run_.report({.iteration = iteration_,
                     .leader = run_.hasPlan() && context_.calm_price == 0 ? &run_.best().paths
                                                                          : &population_.front().paths,
                     .particles = particles,
                     .recorded = true});
        ++iteration_;
    }

    Run& run_;
    const search::Context& context_;
    const Problem& problem_;
    Random random_;
    std::vector<search::Rerouter> rerouters_;
    /// The best drafts so far, best first.
    std::vector<Member> population_;
    int last_number_ = 0;
    int iteration_ = 0;
};

}  // namespace

std::vector<search::Draft> runJointSearch(Run& run, const search::Context& context,
                                          const Paths& first_flight) {
    std::vector<search::Draft> drafts = JointSearch(run, context).run(first_flight);

    // A UGV may seem within reach and yet never be served. It then holds the soft minimum near zero, and the
    // search neglects the others. In that case the search is repeated without it.
    const auto isUnserved = [&](int ugv) { return run.isHeldBackBy(ugv); };
    if (run.stopped() || !run.hasPlan() || std::ranges::none_of(context.served_ugvs, isUnserved))
        return drafts;
    search::Context without_them = context;
    std::erase_if(without_them.served_ugvs, isUnserved);
    return JointSearch(run, without_them).run(first_flight);
}

void calmBestPlan(Run& run, const search::Context& context) {
    const Problem& problem = context.problem;
    if (run.stopped() || !run.hasPlan()) return;

    run.enter(Phase::Calm, 0);
    // Calming needs no lattices, and considers only the UGVs that the plan serves.
    search::Context served(problem, context.should_stop, context.rates);
    // Power control leaves a link as little as 1e-4 above the minimum rate. Calming must not drop such links.
    constexpr double kHeadroomBpsHz = 4e-5;
    served.rates.allowRatesFrom(std::min(
        served.rates.minRate(), static_cast<float>(problem.scenario.radio.min_rate_bps_hz + kHeadroomBpsHz)));
    served.typical_bps_hz = context.typical_bps_hz;
    served.served_ugvs = context.served_ugvs;
    std::erase_if(served.served_ugvs, [&](int ugv) { return run.isHeldBackBy(ugv); });
    const double share = search::calmShare(problem.scenario);
    const search::Calming calming{
        .moves_per_waypoint = (share > 0 ? kCalmingMoves : kTieBreakingMoves) * problem.scenario.joint.effort,
        .share = share};
    const Plan calm = search::planOf(
        problem, search::calmDown(served, search::draftOf(problem, run.best()), calming,
                                  Random(run.options().seed).split(), [&](double) { return run.stopped(); }));
    // The search's rates are in single precision.
    constexpr double kRounding = 1e-6;
    const Objective& objective = *problem.objective;
    const bool keeps_rate = objective.valueOfServed(ledgerOf(problem, calm, Fades::WithinMargin)) >=
                            objective.valueOfServed(run.bestWorth()) * (1 - share - kRounding);
    const bool is_taken = keeps_rate && run.replaceBest(calm);
    if (!is_taken && share > 0)
        run.notice("the plan could not be calmed within ⟦joint.calm_percent⟧, and is as the search found it");
    run.report({.leader = &run.best().paths, .recorded = true});
}

}  // namespace radiowing
