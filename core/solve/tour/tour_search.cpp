#include "core/solve/tour/tour_search.h"

#include "core/goal/data_objective.h"
#include "core/plan/alternatives.h"
#include "core/plan/evaluation.h"
#include "core/plan/simulate.h"
#include "core/solve/schedule/link_budget.h"
#include "core/solve/stops/stop_planner.h"
#include "core/solve/tour/simple_tours.h"
#include "core/solve/tour/tour_annealer.h"

namespace radiowing::tour {
namespace {

/// The moves of all chains together, at an effort of 1. A move takes a time in proportion to the waypoints,
/// so a large job gets fewer than it could use.
constexpr double kTourMovesForEachDecision = 150'000;
constexpr double kMostMovesTimesWaypoints = 9e6;
constexpr double kMostDecisions = 100;
/// Chains are added, two at a time, while each has this many moves for each decision.
constexpr double kMovesOfChainForEachDecision = 15'000;
constexpr int kMostTourChains = 8;
/// Shares of the moves: for each simple alternative, and for each tuning after the atlas is corrected.
constexpr double kAlternativeShare = 0.015;
constexpr double kRetuningShare = 0.02;
constexpr int kMostRetunings = 5;
/// The share of the run that is done after the atlas, the alternatives, the chains and the retuning.
constexpr std::array kTourStepsDone{0.1, 0.2, 0.8, 0.95};

std::vector<int> slackSlots(const Problem& rules, const stops::Traffic* traffic) {
    std::vector<int> slack(rules.slotCount());
    if (traffic == nullptr) return slack;
    const double slot_s = rules.scenario.slot_s;
    for (int t = 0; t < countOf(slack); ++t)
        slack[t] = static_cast<int>(std::ceil(traffic->slackS(static_cast<int>(t * slot_s)) / slot_s));
    return slack;
}

double moveCount(const Workshop& workshop) {
    // A UGV that moves or has a deadline is weighed in every slot, which makes a move about twice as slow.
    const double pace = workshop.atlas.pressingUgvs().empty() ? 1 : 0.5;
    const Problem& rules = workshop.rules;
    return rules.scenario.joint.effort * std::min(decisionCount(workshop), kMostDecisions) *
           std::min(kTourMovesForEachDecision,
                    pace * kMostMovesTimesWaypoints / (rules.uavCount() * rules.slotCount()));
}

class TourSearch {
public:
    TourSearch(Run& run, const Problem& rules, Atlas atlas, const stops::Traffic* traffic)
        : run_(run),
          problem_(run.problem()),
          goal_(problem_.scenario.objective),
          atlas_(std::move(atlas)),
          legs_(rules),
          roadmap_(legs_),
          workshop_{.rules = rules,
                    .atlas = atlas_,
                    .roadmap = roadmap_,
                    .slack_slots = slackSlots(rules, traffic),
                    .trust = std::vector<double>(rules.ugvCount(), 1)},
          random_(run.options().seed),
          moves_(moveCount(workshop_)) {}

    void search(const Plan& flight) {
        run_.enter(Phase::Search, 0);
        run_.workUntil(kTourStepsDone[1]);
        offerFixedPaths(flight);
        const std::optional<FleetTours> direct = directTours(workshop_, flight);
        if (!direct) {
            run_.notice(
                "no tour was found that takes each UAV to its end in time, so only the links were planned; a "
                "tour stops at every bend, so give it more ⟦slots⟧");
            return;
        }
        std::vector<FleetTours> starts = tryAlternatives(*direct);
        tryAnotherChannel();
        if (run_.stopped()) return;

        run_.workUntil(kTourStepsDone[2]);
        const int pairs =
            static_cast<int>(moves_ / (2 * kMovesOfChainForEachDecision * decisionCount(workshop_)));
        const int chain_count = std::clamp(2 * pairs, 2, kMostTourChains);
        // The best start gets every other chain.
        std::vector<FleetTours> chains(chain_count, starts.front());
        for (int i = 1; i < chain_count; i += 2) chains[i] = starts[(i + 1) / 2 % starts.size()];
        const std::optional<FleetTours> best = annealTours(
            workshop_, std::move(chains),
            {.freedom = Freedom::Full, .moves = moves_ / chain_count, .heat = heatFor(moves_ / chain_count)},
            random_.split(), std::bind_front(&TourSearch::show, this));
        if (best) {
            run_.enter(Phase::Refine, 0);
            run_.workUntil(kTourStepsDone[3]);
            settle(*best, Freedom::Full, kMostRetunings, kRetuningShare);
        } else if (!run_.stopped()) {
            run_.notice(
                "no tours were found that keep the rules, so only the links were planned; give the UAVs more "
                "room, or try more ⟦joint.effort⟧");
        }
        keepUpWithAlternatives();
        run_.report({.leader = run_.hasPlan() ? &run_.best().paths : &flight.paths, .recorded = true});
    }

private:
    /// A plan that the evaluator has accepted.
    struct Judged {
        Plan plan;
        JobFigures figures;
    };

    /// A chain with few moves must not undo more of its start than it can mend.
    double heatFor(double moves) const {
        constexpr double kHeatOfDoubling = 0.14;
        constexpr double kLeastHeat = 0.3;
        return std::clamp(
            1 + kHeatOfDoubling * std::log2(moves / decisionCount(workshop_) / kMovesOfChainForEachDecision),
            kLeastHeat, 1.0);
    }

    Plan planOf(TourEditor& editor) const {
        return legs_.autopilot() != nullptr ? stops::flown(problem_, *legs_.autopilot(), editor.plan())
                                            : editor.plan();
    }

    bool show(double done, std::span<TourEditor* const> chains) {
        // Judging a plan traces it, which takes about as long as a step.
        constexpr double kOfferedEvery = 0.1;
        TourEditor& best = *chains.front();
        if (best.isFlyable() && (done >= next_offer_ || run_.stopped())) {
            run_.offer(planOf(best));
            next_offer_ = done + kOfferedEvery;
        }
        std::vector<Particle> particles;
        for (const TourEditor* chain : chains)
            particles.push_back(
                {.paths = chain->paths(), .fitness = {.rate_sum = -chain->cost(), .total = -chain->cost()}});
        run_.report(
            {.iteration = iteration_, .leader = &best.paths(), .particles = particles, .recorded = true});
        ++iteration_;
        return run_.advance(done);
    }

    /// Corrects the atlas along the plan's links, and drops those that are too weak.
    void hear(const Problem& problem, Plan& plan) {
        const HeardLosses heard = run_.lossesAlong(plan.paths, sendersAround(problem, plan.schedule, 1));
        atlas_.learn(plan.paths, heard);
        LinkBudget(problem, plan, heard).dropWeakLinks(plan.schedule);
    }

    /// The best links that a dispatcher finds along paths that are no tours.
    Plan withLinks(const Problem& problem, Plan plan) {
        const FleetTours fleet{.tours = {},
                               .priorities = std::vector<double>(problem.ugvCount(), 1),
                               .channels = problem.channelsOf(plan)};
        plan.power_w = problem.powersAt(1);
        for (int round = 0; round < 2; ++round) {
            Dispatcher dispatcher(problem, atlas_);
            dispatcher.dispatch(plan.paths, fleet, 0);
            plan.schedule = dispatcher.schedule();
            hear(problem, plan);
        }
        return plan;
    }

    void offerFixedPaths(const Plan& flight) {
        run_.offer(withLinks(problem_, flight));
        run_.report({.leader = &flight.paths, .recorded = true});
        Plan masts = problem_.idlePlan(flight.paths, 0);
        for (int m = 0; m < problem_.uavCount(); ++m)
            std::ranges::fill(masts.paths.row(m), flight.paths(m, 0));
        run_.noteAlternative(
            alternativeOf(Alternative::Kind::Mast, ledgerOf(problem_, withLinks(problem_, masts))));
    }

    /// Offers tours to the run. While they deliver less than the atlas promised, it corrects that, and tunes
    /// them again. Returns the best of those plans.
    std::optional<Judged> settle(FleetTours fleet, Freedom freedom, int retunings, double share_of_moves) {
        std::optional<Judged> best;
        for (int round = 0;; ++round) {
            TourEditor editor(workshop_, fleet, random_.split());
            Plan plan = planOf(editor);
            hear(problem_, plan);
            run_.offer(plan);
            const Evaluation evaluation = evaluate(problem_, plan);
            if (evaluation.feasible() &&
                (!best || isBetterJob(goal_, evaluation.delivery.value(), best->figures)))
                best = {.plan = plan, .figures = evaluation.delivery.value()};
            const bool is_as_promised = correctTrust(
                editor, ledgerOf(problem_, plan, Fades::WithinMargin).delivery.value(), round > 0);
            const bool lags = freedom == Freedom::Full && goal_ != ObjectiveKind::Delay &&
                              !editor.isComplete() && best_simple_ && best_simple_->figures.is_complete;
            if ((is_as_promised && !lags) || round == retunings || run_.stopped()) break;
            // Places that are free to move seek out the atlas's next errors, so the last rounds hold them.
            constexpr double kRetuningHeat = 0.2;
            const Freedom allowed = 2 * round < retunings - 1 ? freedom : std::min(freedom, Freedom::Times);
            fleet = annealTours(workshop_, {fleet, fleet},
                                {.freedom = allowed, .moves = share_of_moves * moves_, .heat = kRetuningHeat},
                                random_.split(),
                                [&](double, std::span<TourEditor* const>) { return run_.stopped(); })
                        .value_or(fleet);
        }
        std::ranges::fill(workshop_.trust, 1);
        return best;
    }

    /// Returns whether each UGV delivers what the editor expects. With `lowers`, a UGV that was to deliver
    /// all and falls short is trusted that much less.
    bool correctTrust(const TourEditor& editor, const Delivery& delivery, bool lowers) {
        constexpr double kCloseShare = 0.002;
        bool is_as_promised = true;
        for (int n = 0; n < problem_.ugvCount(); ++n) {
            const double short_mbit = delivery.ugvs[n].missed_mbit - editor.missedMbit(n);
            if (short_mbit <= kNoMbit) continue;
            const double short_share = short_mbit / problem_.data_sources[n].madeMbit();
            if (editor.isComplete() || short_share > kCloseShare) is_as_promised = false;
            if (lowers && editor.isComplete())
                workshop_.trust[n] *= std::max(1 - 2 * short_share - 10 * kCloseShare, 0.5);
        }
        return is_as_promised;
    }

    /// Returns their tours, the best first, and at least `direct`.
    std::vector<FleetTours> tryAlternatives(const FleetTours& direct) {
        const auto atHeights = [&](auto build) {
            return std::vector{build(workshop_, direct, 1), build(workshop_, direct, 0.5),
                               build(workshop_, direct, 0.1), direct};
        };
        std::vector<std::pair<JobFigures, FleetTours>> found;
        const auto tune = [&](Alternative::Kind kind, Freedom freedom, std::vector<FleetTours> starts) {
            if (run_.stopped()) return;
            const FleetTours first = starts.front();
            const double moves = 2 * kAlternativeShare * moves_ / countOf(starts);
            const std::optional<FleetTours> tuned = annealTours(
                workshop_, std::move(starts),
                {.freedom = freedom, .moves = moves, .heat = freedom == Freedom::Visits ? heatFor(moves) : 1},
                random_.split(), [&](double, std::span<TourEditor* const>) { return run_.stopped(); });
            const std::optional<Judged> judged =
                tuned ? settle(*tuned, freedom, 2, kAlternativeShare / 4) : std::nullopt;
            found.emplace_back(judged ? judged->figures : JobFigures{.mean_wait_s = kInfinity},
                               tuned.value_or(first));
            if (!judged) return;
            run_.noteAlternative(alternativeOf(kind, ledgerOf(problem_, judged->plan)));
            if (!best_simple_ || isBetterJob(goal_, judged->figures, best_simple_->figures))
                best_simple_ = judged;
            run_.report({.leader = &judged->plan.paths, .recorded = true});
        };
        tune(Alternative::Kind::Parking, Freedom::Parking, atHeights(parkedTours));
        std::vector<FleetTours> following = atHeights(followingTours);
        following.pop_back();
        tune(Alternative::Kind::Following, Freedom::Times, std::move(following));
        tune(Alternative::Kind::Touring, Freedom::Visits, std::vector(2, roundTours(workshop_, direct)));

        std::ranges::stable_sort(found, [&](const auto& one, const auto& other) {
            return isBetterJob(goal_, one.first, other.first);
        });
        std::vector<FleetTours> starts;
        starts.reserve(found.size());
        for (auto& [figures, fleet] : found) starts.push_back(std::move(fleet));
        return starts.empty() ? std::vector{direct} : starts;
    }

    /// What the best simple plan would deliver on the same paths, if the UAVs had one more channel to take in
    /// turn.
    void tryAnotherChannel() {
        if (!best_simple_ || !problem_.linksInterfere() || problem_.uavCount() == 1) return;
        Problem wider = problem_;
        ++wider.scenario.radio.channels;
        Plan plan = best_simple_->plan;
        plan.channels.clear();
        run_.noteAlternative(
            alternativeOf(Alternative::Kind::AnotherChannel, ledgerOf(wider, withLinks(wider, plan))));
    }

    /// The run compares plans with the fade margin, and the user sees them without.
    void keepUpWithAlternatives() {
        if (!best_simple_ || !run_.hasPlan()) return;
        const Objective& objective = *problem_.objective;
        if (objective.value(ledgerOf(problem_, best_simple_->plan)) > objective.value(run_.bestLedger()))
            run_.replaceBest(best_simple_->plan);
    }

    Run& run_;
    const Problem& problem_;
    ObjectiveKind goal_;
    Atlas atlas_;
    Legs legs_;
    Roadmap roadmap_;
    Workshop workshop_;
    Random random_;
    double moves_;
    std::optional<Judged> best_simple_;
    int iteration_ = 0;
    double next_offer_ = 0;
};

}  // namespace

void searchTours(Run& run, const Problem& rules, const Plan& direct, const stops::Traffic* traffic) {
    run.offer(direct);
    run.workUntil(kTourStepsDone[0]);
    if (std::optional<Atlas> atlas = Atlas::of(run))
        TourSearch(run, rules, std::move(*atlas), traffic).search(direct);
}

}  // namespace radiowing::tour
