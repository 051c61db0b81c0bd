#include "core/solve/tour/tour_search.h"

#include "core/solve/run/previous_plan.h"
#include "core/solve/search/unrest.h"
#include "core/solve/tour/simple_trials.h"
#include "core/solve/tour/tour_along.h"

#include <map>

namespace radiowing::tour {
namespace {

constexpr int kMostTourChains = 8;
constexpr TourTrials::Retuning kLastRetuning{
    .freedom = Freedom::Full, .most_rounds = 5, .share_of_moves = 0.02};
/// The share of a job's run that is done after the atlas, the alternatives, the chains and the retuning.
constexpr std::array kTourStepsDone{0.1, 0.2, 0.8, 0.95};

constexpr double kPolishingShare = 0.15;
constexpr double kPolishingHeat = 0.2;

/// For the min rate, tours that beat the main search are improved with this share of their moves.
constexpr double kRateSearchShare = 0.2;

/// Tours that follow an earlier plan get this share of the moves, and so little heat that they keep its
/// outline.
constexpr double kWarmShare = 0.2;
constexpr double kWarmHeat = 0.55;

/// Anneals with every freedom. Chains are added, two at a time, while each has the moves to forget its start.
std::optional<FleetTours> annealChains(TourTrials& trials, std::span<const FleetTours> starts, double moves,
                                       const ChainWatcher& watch) {
    const int pairs =
        static_cast<int>(moves / (2 * kMovesOfChainForEachDecision * decisionCount(trials.workshop())));
    const int count = std::clamp(2 * pairs, 2, kMostTourChains);
    // The best start gets every other chain.
    std::vector<FleetTours> chains(count, starts.front());
    for (int i = 1; i < count; i += 2) chains[i] = starts[(i + 1) / 2 % starts.size()];
    return trials.anneal(
        std::move(chains),
        {.freedom = Freedom::Full, .moves = moves / count, .heat = trials.heatFor(moves / count)}, watch);
}

/// Reports each step of a job's chains, and now and then offers the best.
class ChainShow {
public:
    explicit ChainShow(TourTrials& trials) : trials_(trials), run_(trials.run()) {}

    bool operator()(double done, std::span<TourEditor* const> chains) {
        // Judging a plan traces it, which takes about as long as a step.
        constexpr double kOfferedEvery = 0.1;
        TourEditor& best = *chains.front();
        if (best.isFlyable() && (done >= next_offer_ || run_.stopped())) {
            run_.offer(trials_.planOf(best));
            next_offer_ = done + kOfferedEvery;
        }
        const std::vector<Particle> particles = particlesOf(chains);
        run_.report(
            {.iteration = iteration_, .leader = &best.paths(), .particles = particles, .recorded = true});
        ++iteration_;
        return run_.advance(done);
    }

private:
    /// A chain that was not there before has taken the place of the worst, as a copy of the best.
    std::vector<Particle> particlesOf(std::span<TourEditor* const> chains) {
        std::vector<Particle> particles;
        std::map<const TourEditor*, int> numbers;
        for (const TourEditor* chain : chains) {
            const auto before = numbers_.find(chain);
            const bool is_copy = before == numbers_.end() && !numbers_.empty();
            numbers[chain] = ++last_number_;
            particles.push_back(
                {.paths = chain->paths(),
                 .fitness = {.rate_sum = -chain->cost(), .total = -chain->cost()},
                 .provenance = {.origin = is_copy ? Origin::Copied : Origin::Annealed,
                                .number = last_number_,
                                .parent = before != numbers_.end() ? before->second : best_number_,
                                .survives = true}});
        }
        numbers_ = std::move(numbers);
        best_number_ = particles.front().provenance.number;
        return particles;
    }

    TourTrials& trials_;
    Run& run_;
    int iteration_ = 0;
    double next_offer_ = 0;
    /// Of the chains in the last step.
    std::map<const TourEditor*, int> numbers_;
    int best_number_ = 0;
    int last_number_ = 0;
};

/// The run compares plans with the fade margin, and the user sees them without. Its plan may have given up a
/// share of its value on purpose. Returns whether the simple one has taken its place.
bool keepUpWith(Run& run, const Judged& simple, double given_up_share = 0) {
    const Objective& objective = *run.problem().objective;
    const bool is_behind = !run.hasPlan() || objective.value(run.bestLedger()) <
                                                 objective.value(simple.ledger) * (1 - given_up_share);
    return is_behind && run.replaceBest(simple.plan);
}

std::optional<FleetTours> annealWarmly(TourTrials& trials, const FleetTours& start) {
    // A branch may begin early in a search, with most of the work still to do.
    const double share = trials.run().options().branch ? 1 : kWarmShare;
    return trials.anneal(std::vector(2, start),
                         {.freedom = Freedom::Full, .moves = share * trials.moves() / 2, .heat = kWarmHeat},
                         ChainShow(trials));
}

void searchJob(TourTrials& trials, const Plan& direct) {
    Run& run = trials.run();
    run.enter(Phase::Search, 0);
    run.workUntil(kTourStepsDone[1]);
    run.offer(trials.withLinks(run.problem(), direct));
    run.report({.leader = &direct.paths, .recorded = true});
    const std::optional<SimpleOutcome> simple = tryAlternatives(trials, direct);
    if (!simple)
        return run.notice(
            "no tour was found that takes each UAV to its end in time, so only the links were planned; a "
            "tour stops at every bend, so give it more ⟦slots⟧");
    if (run.stopped()) return;

    TourTrials::Retuning retuning = kLastRetuning;
    retuning.must_complete = !trials.workshop().isForRate() &&
                             run.problem().scenario.objective != ObjectiveKind::Delay && simple->best &&
                             simple->best->ledger.delivery.value().is_complete;
    // The run rates a plan by its timetable, for UGVs that keep time. Tours that are made for anything else
    // give up some of that on purpose.
    const bool is_hedged = !trials.workshop().late_drives.empty() || !trials.workshop().hasPriorities();
    bool has_hedged_plan = false;
    const auto settle = [&](const FleetTours& tours) {
        const std::optional<Judged> judged = trials.settle(tours, retuning);
        if (judged && trials.workshop().isForRate()) run.offer(judged->plan);
        if (judged && is_hedged && !run.stopped()) has_hedged_plan = run.replaceBest(judged->plan);
    };
    run.workUntil(kTourStepsDone[2]);
    const Plan* previous = previousPlanOf(run);
    const std::optional<FleetTours> along =
        previous != nullptr ? toursAlong(trials.workshop(), *previous) : std::nullopt;
    std::optional<FleetTours> best = along ? annealWarmly(trials, *along) : std::nullopt;
    if (!best && !run.stopped()) notePreviousPlanUnfit(run);
    if (!best || !hasRegainedPreviousValue(run))
        best = annealChains(trials, simple->starts, trials.moves(), ChainShow(trials));
    if (best) {
        run.enter(Phase::Refine, 0);
        run.workUntil(kTourStepsDone[3]);
        settle(*best);
    } else if (!run.stopped()) {
        run.notice(
            "no tours were found that keep the rules, so only the links were planned; give the UAVs more "
            "room, or try more ⟦joint.effort⟧");
    }
    if (simple->best && !has_hedged_plan &&
        (keepUpWith(run, *simple->best) || run.best().paths == simple->best->plan.paths) && !run.stopped()) {
        // The chains have forgotten a start that was better than all they found, so cold ones go on from it.
        const std::optional<FleetTours> polished = trials.anneal(
            std::vector(2, simple->starts.front()), {.freedom = Freedom::Full,
                                                     .moves = kPolishingShare * trials.moves() / 2,
                                                     .heat = kPolishingHeat});
        if (polished) settle(*polished);
        keepUpWith(run, *simple->best);
    }
    run.report({.leader = run.hasPlan() ? &run.best().paths : &direct.paths, .recorded = true});
}

}  // namespace

void searchTours(Run& run, const TourGround& ground) {
    run.offer(ground.direct);
    run.workUntil(kTourStepsDone[0]);
    std::optional<Atlas> atlas = Atlas::of(run);
    if (!atlas) return;
    TourTrials trials(run, ground, std::move(*atlas));
    if (trials.workshop().ugvsWithData() > 0) searchJob(trials, ground.direct);
}

bool searchResumedTours(Run& run, const TourGround& ground, const Atlas& atlas) {
    TourTrials trials(run, ground, atlas);
    if (trials.workshop().ugvsWithData() == 0) return false;
    const std::optional<FleetTours> along = toursAlong(trials.workshop(), ground.direct);
    const std::optional<FleetTours> best = along ? annealWarmly(trials, *along) : std::nullopt;
    if (!best) return false;
    run.enter(Phase::Refine, 0);
    const std::optional<Judged> judged = trials.settle(*best, kLastRetuning);
    if (judged) run.offer(judged->plan);
    return judged.has_value();
}

void compareWithTours(Run& run, const TourGround& ground, AlternativesUse use) {
    std::optional<Atlas> atlas = Atlas::of(run);
    if (!atlas) return;
    TourTrials trials(run, ground, std::move(*atlas));
    if (trials.workshop().ugvsWithData() == 0) return;
    const std::optional<SimpleOutcome> simple = tryAlternatives(trials, ground.direct);
    if (use == AlternativesUse::Shown || !simple || !simple->best ||
        !keepUpWith(run, *simple->best, search::calmShare(run.problem().scenario)))
        return;

    const auto tick = [&](double, std::span<TourEditor* const>) { return run.advance(1); };
    const std::optional<FleetTours> tours =
        annealChains(trials, simple->starts, kRateSearchShare * trials.moves(), tick);
    if (const std::optional<Judged> improved = tours ? trials.settle(*tours, kLastRetuning) : std::nullopt)
        keepUpWith(run, *improved);
    run.report({.leader = &run.best().paths, .recorded = true});
}

}  // namespace radiowing::tour
