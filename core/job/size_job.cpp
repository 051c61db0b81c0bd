#include "core/job/size_job.h"

#include <fmt/core.h>

#include "core/base/error.h"
#include "core/scenario/fleet.h"
#include "core/scenario/limits.h"

namespace radiowing {
namespace {

void requireSizable(const SizeJob& job) {
    if (!hasData(job.scenario))
        throw InputError("a fleet is sized for data, and no UGV holds or streams any");
    if (!(job.wanted_share > 0 && job.wanted_share <= 1))
        throw InputError(
            fmt::format("the wanted share is {:g}, but must be above 0 and at most 1", job.wanted_share));
    if (job.most_uavs < 1 || job.most_uavs > limits::kUavs)
        throw InputError(
            fmt::format("the largest fleet is {}, but must be from 1 to {}", job.most_uavs, limits::kUavs));
}

/// Whether the last two sizes have closed less than a tenth of the gap that the earlier ones left, and added
/// less than a hundredth of the data.
bool hasStalled(const FleetSizing& sizing) {
    constexpr int kPatience = 2;
    if (countOf(sizing.trials) <= kPatience) return false;
    const auto bestOf = [](std::span<const FleetSizing::Trial> trials) {
        return std::ranges::max(trials, {}, &FleetSizing::Trial::expected_share).expected_share;
    };
    const double before = bestOf(std::span(sizing.trials).first(sizing.trials.size() - kPatience));
    return bestOf(sizing.trials) - before < std::min((sizing.wanted_share - before) / 10, 0.01);
}

/// Below 0 without a plan, or without its stress test.
double expectedShareOf(const PlanJobOutcome& outcome) {
    return outcome.stress && outcome.stress->job ? outcome.stress->job->whole.expected_share : -1;
}

/// A plan that just gets its data in loses some in flight, however many UAVs there are. So a fleet whose plan
/// would be enough as it stands is also tried with a robust one.
PlanJobOutcome tryFleet(const SizeJob& job, Scenario scenario, const MapSupplier& maps) {
    const auto plan = [&] {
        return runPlanJob({.scenario = scenario,
                           .maps = maps,
                           .options = job.options,
                           .with_stress = true,
                           .stress_stop = job.options.stop});
    };
    PlanJobOutcome plain = plan();
    if (scenario.joint.robust || scenario.radio.rate_table.empty() || !plain.stress ||
        expectedShareOf(plain) >= job.wanted_share ||
        plain.evaluation.delivery.value().delivered_share < job.wanted_share)
        return plain;
    scenario.joint.robust = true;
    PlanJobOutcome robust = plan();
    if (expectedShareOf(robust) <= expectedShareOf(plain)) return plain;
    noteWarning(robust.result.value().notices,
                "this plan is made with ⟦joint.robust⟧, which delivers more in flight");
    return robust;
}

Message stoppedBefore(int uav_count) {
    return fmt::format("the search was stopped before it had tried {} UAVs", uav_count);
}

Result concluded(Result best, const FleetSizing& sizing, const Report& notices) {
    best.sizing = sizing;
    noteAll(best.notices, notices);
    if (!sizing.isReached())
        noteWarning(
            best.notices,
            fmt::format(
                "no fleet that was tried is expected to deliver {:g}%, so this is the plan of the best",
                100 * sizing.wanted_share));
    return best;
}

}  // namespace

PlanJobOutcome runSizeJob(const SizeJob& job) {
    requireSizable(job);
    Report notices;
    Scenario job_scenario = job.scenario;
    if (job_scenario.objective == ObjectiveKind::MinRate) {
        job_scenario.objective = ObjectiveKind::Data;
        noteWarning(notices, "a fleet is sized by what it delivers, so the plans are for ⟦objective⟧=data");
    }
    // The maps do not depend on the UAVs or on the objective.
    std::optional<MappedScenario> mapped;
    const auto maps = [&](const Scenario& scenario) {
        if (!mapped) mapped = job.maps(scenario);
        if (mapped) mapped->problem = std::make_shared<const Problem>(scenario, mapped->problem->map);
        return mapped;
    };
    FleetSizing sizing{.wanted_share = job.wanted_share};
    PlanJobOutcome best;
    for (int count = 1; count <= job.most_uavs && !sizing.isReached() && !hasStalled(sizing); ++count) {
        PlanJobOutcome tried;
        try {
            Scenario scenario = job_scenario;
            resizeFleet(scenario, count);
            tried = tryFleet(job, std::move(scenario), maps);
        } catch (const InputError& error) {
            if (!best.result) throw;
            noteWarning(notices, fmt::format("{} UAVs were not tried: {}", count, error.message().marked()));
            break;
        }
        if (job.options.stop.stop_requested()) {
            if (!best.result)
                best.failure = "the search was stopped before any fleet had been planned and stressed";
            best.cut_short = true;
            noteWarning(notices, stoppedBefore(count));
            break;
        }
        if (job.on_tried) job.on_tried(count, tried);
        if (!tried.result) {
            noteWarning(notices, fmt::format("with {} UAV(s), {}", count, tried.failure.marked()));
            if (!best.result) best.failure = tried.failure;
            continue;
        }
        const JobOutlook::Figures outlook = tried.stress.value().job.value().whole;
        sizing.trials.push_back({.uav_count = count,
                                 .delivered_share = tried.evaluation.delivery.value().delivered_share,
                                 .expected_share = outlook.expected_share,
                                 .p5_share = outlook.delivered_share.p5});
        if (expectedShareOf(tried) > expectedShareOf(best)) best = std::move(tried);
        if (!job.on_interim) continue;
        Result interim = concluded(best.result.value(), sizing, notices);
        if (!sizing.isReached()) noteWarning(interim.notices, stoppedBefore(count + 1));
        job.on_interim(interim);
    }
    if (best.result) best.result = concluded(std::move(*best.result), sizing, notices);
    return best;
}

}  // namespace radiowing
