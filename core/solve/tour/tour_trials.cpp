#include "core/solve/tour/tour_trials.h"

#include "core/plan/evaluation.h"
#include "core/plan/open_ground.h"
#include "core/plan/simulate.h"
#include "core/solve/schedule/link_budget.h"
#include "core/solve/schedule/schedulers.h"
#include "core/solve/search/exact_links.h"
#include "core/solve/stops/stop_planner.h"

namespace radiowing::tour {
namespace {

/// The moves of all chains together, at an effort of 1. A move takes a time in proportion to the waypoints,
/// so a large job gets fewer than it could use.
constexpr double kTourMovesForEachDecision = 150'000;
constexpr double kMostMovesTimesWaypoints = 9e6;
constexpr double kMostDecisions = 100;
/// The share of its usual moves with which a plan's links are evened out for the min rate.
constexpr double kBalancingEffort = 0.3;

std::vector<int> slackSlots(const Problem& rules, const stops::Traffic* traffic) {
    std::vector<int> slack(rules.slotCount());
    if (traffic == nullptr) return slack;
    const double slot_s = rules.scenario.slot_s;
    for (int t = 0; t < countOf(slack); ++t)
        slack[t] = static_cast<int>(std::ceil(traffic->slackS(static_cast<int>(t * slot_s)) / slot_s));
    return slack;
}

bool hasOpenEnds(const Problem& rules, const Paths& paths) {
    for (int m = 0; m < paths.rows(); ++m) {
        for (const int t : {0, paths.columns() - 1}) {
            if (!rules.isFixed(m, t) && !isNearOpenGround(rules, paths(m, t))) return false;
        }
    }
    return true;
}

double moveCount(const Workshop& workshop) {
    // A UGV that moves or has a deadline is weighed in every slot, which makes a move about twice as slow.
    // Late drives make it slower again.
    const double pace =
        (workshop.atlas.pressingUgvs().empty() ? 1 : 0.5) / (workshop.late_drives.empty() ? 1 : 2);
    const Problem& rules = workshop.rules;
    return rules.scenario.joint.effort * std::min(decisionCount(workshop), kMostDecisions) *
           std::min(kTourMovesForEachDecision,
                    pace * kMostMovesTimesWaypoints / (rules.uavCount() * rules.slotCount()));
}

}  // namespace

TourTrials::TourTrials(Run& run, const TourGround& ground, Atlas atlas)
    : run_(run),
      problem_(run.problem()),
      atlas_(std::move(atlas)),
      legs_(ground.rules, ground.onset),
      roadmap_(legs_),
      workshop_{
          .rules = ground.rules,
          .atlas = atlas_,
          .roadmap = roadmap_,
          .slack_slots = slackSlots(ground.rules, ground.traffic),
          .has_territories = ground.traffic != nullptr && ground.traffic->hasTerritories(),
          .transits_m = transitsToAllowM(problem_, ground.direct.paths),
          .needs_open_ground = ground.traffic != nullptr && hasOpenEnds(ground.rules, ground.direct.paths),
          .trust = std::vector<double>(ground.rules.ugvCount(), 1)},
      random_(run.options().seed) {
    workshop_.sources = sourcesFor(workshop_);
    workshop_.late_drives = lateDrivesFor(problem_);
    moves_ = moveCount(workshop_);
}

double TourTrials::heatFor(double moves) const {
    constexpr double kHeatOfDoubling = 0.14;
    constexpr double kLeastHeat = 0.3;
    return std::clamp(
        1 + kHeatOfDoubling * std::log2(moves / decisionCount(workshop_) / kMovesOfChainForEachDecision),
        kLeastHeat, 1.0);
}

std::optional<FleetTours> TourTrials::anneal(std::vector<FleetTours> starts, const TourCooling& cooling,
                                             const ChainWatcher& watch) {
    const ChainWatcher until_stopped = [&](double, std::span<TourEditor* const>) { return run_.stopped(); };
    return annealTours(workshop_, std::move(starts), cooling, random_.split(), watch ? watch : until_stopped);
}

Plan TourTrials::planOf(TourEditor& editor) const {
    if (legs_.autopilot() == nullptr) return editor.plan();
    Plan plan = stops::flown(problem_, *legs_.autopilot(), editor.plan());
    if (const Onset* onset = legs_.onset()) {
        // The missions hover from slot 0 on at the places where the UAVs come to rest.
        for (int m = 0; m < problem_.uavCount(); ++m)
            std::ranges::copy(onset->paths.row(m).first(onset->uavs[m].rest_slot + 1),
                              plan.paths.row(m).begin());
    }
    return plan;
}

/// Corrects the atlas along the plan's links, and drops those that are too weak. For the min rate it also
/// evens them out, and chooses their powers.
void TourTrials::hear(const Problem& problem, Plan& plan) {
    const HeardLosses heard = run_.lossesAlong(
        plan.paths, workshop_.isForRate() ? everySender(problem) : sendersAround(problem, plan.schedule, 1));
    atlas_.learn(plan.paths, heard);
    LinkBudget(problem, plan, heard).dropWeakLinks(plan.schedule);
    if (!workshop_.isForRate()) return;
    if (problem.scenario.radio.max_wait_s) plan = servedByNeed(problem, std::move(plan), heard);
    plan = search::withBalancedLinks(run_, problem, plan, heard,
                                     kBalancingEffort * problem.scenario.joint.effort,
                                     [&](double) { return run_.stopped(); });
    LinkBudget(problem, plan, heard).dropWeakLinks(plan.schedule);
}

Plan TourTrials::withLinks(const Problem& problem, Plan plan) {
    FleetTours fleet{.tours = {},
                     .priorities = std::vector<double>(problem.ugvCount(), 1),
                     .channels = problem.channelsOf(plan)};
    plan.power_w = problem.powersAt(1);
    // A job's links are chosen again, from the corrected atlas.
    for (int rounds = workshop_.isForRate() ? 1 : 2; rounds > 0; --rounds) {
        Dispatcher dispatcher(problem, workshop_);
        if (workshop_.isForRate()) fleet.quota_share = dispatcher.bestQuotaShare(plan.paths, fleet);
        dispatcher.dispatch(plan.paths, fleet, 0);
        plan.schedule = dispatcher.schedule();
        hear(problem, plan);
    }
    return plan;
}

std::optional<Judged> TourTrials::settle(FleetTours fleet, const Retuning& retuning) {
    std::optional<Judged> best;
    for (int round = 0;; ++round) {
        TourEditor editor(workshop_, fleet, random_.split());
        Plan plan = planOf(editor);
        hear(problem_, plan);
        if (!workshop_.isForRate()) run_.offer(plan);
        const Evaluation evaluation = evaluate(problem_, plan);
        if (evaluation.feasible() && (!best || problem_.objective->prefers(evaluation, best->ledger)))
            best = {.plan = plan, .ledger = evaluation};
        const bool is_done =
            isAsPromised(editor, plan, round > 0) && (!retuning.must_complete || editor.isComplete());
        if (is_done || round == retuning.most_rounds || run_.stopped()) break;
        // Places that are free to move seek out the atlas's next errors, so the last rounds hold them.
        constexpr double kRetuningHeat = 0.2;
        const Freedom allowed = 2 * round < retuning.most_rounds - 1 ? retuning.freedom : Freedom::Times;
        fleet = anneal({fleet, fleet},
                       {.freedom = allowed, .moves = retuning.share_of_moves * moves_, .heat = kRetuningHeat})
                    .value_or(fleet);
    }
    std::ranges::fill(workshop_.trust, 1);
    return best;
}

bool TourTrials::isAsPromised(const TourEditor& editor, const Plan& plan, bool lowers_trust) {
    const Ledger ledger = ledgerOf(problem_, plan, Fades::WithinMargin);
    if (!workshop_.isForRate()) return correctTrust(editor, ledger.delivery.value(), lowers_trust);
    constexpr double kCloseEnough = 0.95;
    return ledger.minRateBpsHz() >= kCloseEnough * editor.promisedBpsHz();
}

/// Returns whether each UGV delivers what the editor expects. With `lowers`, a UGV that was to deliver
/// all and falls short is trusted that much less.
bool TourTrials::correctTrust(const TourEditor& editor, const Delivery& delivery, bool lowers) {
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

}  // namespace radiowing::tour
