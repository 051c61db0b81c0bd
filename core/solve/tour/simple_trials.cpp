#include "core/solve/tour/simple_trials.h"

#include "core/plan/alternatives.h"
#include "core/plan/simulate.h"
#include "core/solve/tour/simple_tours.h"

namespace radiowing::tour {
namespace {

/// The share of a whole search's moves that each alternative gets. For the min rate they come on top of
/// another search, and so get fewer.
constexpr double kAlternativeShare = 0.03;
constexpr double kRateAlternativeShare = 0.01;

/// A run that is stopped may have cut the tuning short, and then says nothing of it.
void note(Run& run, Alternative::Kind kind, const Ledger& ledger) {
    if (!run.stopped()) run.noteAlternative(alternativeOf(kind, ledger));
}

void tryMasts(TourTrials& trials, const Plan& direct) {
    const Problem& problem = trials.run().problem();
    Plan masts = problem.idlePlan(direct.paths, 0);
    for (int m = 0; m < problem.uavCount(); ++m)
        std::ranges::fill(masts.paths.row(m), problem.scenario.uavs[m].pad
                                                  ? trials.workshop().roadmap.legs().gate(m)
                                                  : direct.paths(m, 0));
    note(trials.run(), Alternative::Kind::Mast, ledgerOf(problem, trials.withLinks(problem, masts)));
}

/// What a plan would deliver on the same paths, if the UAVs had one more channel to take in turn.
void tryAnotherChannel(TourTrials& trials, Plan plan) {
    const Problem& problem = trials.run().problem();
    if (!problem.linksInterfere() || problem.uavCount() == 1 || trials.run().stopped()) return;
    Problem wider = problem;
    ++wider.scenario.radio.channels;
    plan.channels.clear();
    note(trials.run(), Alternative::Kind::AnotherChannel,
         ledgerOf(wider, trials.withLinks(wider, std::move(plan))));
}

int retuningRounds(const Workshop& workshop) {
    // For the min rate, each round traces every UGV in every slot.
    constexpr int kMostRetracedSources = 5000;
    if (!workshop.isForRate()) return 2;
    return workshop.rules.ugvCount() * workshop.rules.slotCount() <= kMostRetracedSources ? 2 : 0;
}

struct Tuned {
    FleetTours tours;
    std::optional<Judged> judged{};
};

Tuned tune(TourTrials& trials, Alternative::Kind kind, Freedom freedom,
           const std::vector<FleetTours>& starts) {
    Run& run = trials.run();
    if (run.stopped()) return {.tours = starts.front()};
    const bool is_for_rate = trials.workshop().isForRate();
    const double share = is_for_rate ? kRateAlternativeShare : kAlternativeShare;
    const double moves = share * trials.moves() / countOf(starts);
    const auto anneal = [&](double count) {
        return trials.anneal(starts, {.freedom = freedom,
                                      .moves = count,
                                      .heat = freedom == Freedom::Visits ? trials.heatFor(count) : 1});
    };
    std::optional<FleetTours> tours = anneal(moves);
    // Long tours may need more moves to get out of each other's way.
    constexpr double kSecondTryFactor = 4;
    if (!tours && !run.stopped()) tours = anneal(kSecondTryFactor * moves);
    if (!tours) return {.tours = starts.front()};
    Tuned tuned{.tours = *tours,
                .judged = trials.settle(*tours, {.freedom = freedom,
                                                 .most_rounds = retuningRounds(trials.workshop()),
                                                 .share_of_moves = share / 8})};
    if (!tuned.judged) return tuned;
    note(run, kind, tuned.judged->ledger);
    run.report({.leader = &tuned.judged->plan.paths, .recorded = !is_for_rate, .is_tick = is_for_rate});
    return tuned;
}

}  // namespace

std::optional<SimpleOutcome> tryAlternatives(TourTrials& trials, const Plan& direct) {
    const Workshop& workshop = trials.workshop();
    tryMasts(trials, direct);
    const std::optional<FleetTours> straight = directTours(workshop, direct);
    if (!straight) return std::nullopt;

    std::vector<FleetTours> parked;
    std::vector<FleetTours> following;
    for (const double band_share : {1.0, 0.5, 0.1}) {
        parked.push_back(parkedTours(workshop, *straight, band_share));
        following.push_back(followingTours(workshop, *straight, band_share));
    }
    parked.push_back(*straight);
    std::array tried{tune(trials, Alternative::Kind::Parking, Freedom::Parking, parked),
                     tune(trials, Alternative::Kind::Following, Freedom::Times, following),
                     tune(trials, Alternative::Kind::Touring, Freedom::Visits,
                          std::vector(2, roundTours(workshop, *straight)))};
    std::ranges::stable_sort(tried, [&](const Tuned& one, const Tuned& other) {
        return one.judged &&
               (!other.judged || workshop.rules.objective->prefers(one.judged->ledger, other.judged->ledger));
    });

    SimpleOutcome outcome{.starts = {}, .best = tried.front().judged};
    for (Tuned& tuned : tried) outcome.starts.push_back(std::move(tuned.tours));
    if (outcome.best) tryAnotherChannel(trials, outcome.best->plan);
    return outcome;
}

}  // namespace radiowing::tour
