// From a Mission to a MissionPlan: by one of our planners, or from the caller's arrays.

#include "app/library/arrays.h"
#include "app/library/contents.h"
#include "core/base/error.h"
#include "core/job/size_job.h"
#include "core/scenario/validation.h"

namespace radiowing {

MissionPlan Mission::plan(const PlanRequest& request) const {
    return planAfter(nullptr, request);
}

MissionPlan Mission::planFrom(const MissionPlan& previous, const PlanRequest& request) const {
    return planAfter(&previous, request);
}

Mission Mission::pinnedTo(const std::vector<PinnedWaypoint>& pins) const {
    Contents contents = *contents_;
    contents.pins.clear();
    for (const PinnedWaypoint& pin : pins)
        contents.pins.push_back({.uav = pin.uav, .slot = pin.slot, .position = {pin.x_m, pin.y_m, pin.z_m}});
    Mission pinned = *this;
    pinned.contents_ = std::make_shared<const Contents>(std::move(contents));
    return pinned;
}

MissionPlan Mission::planAfter(const MissionPlan* previous, const PlanRequest& request) const {
    Mission mission = *this;
    const auto maps = [&](const Scenario&) {
        if (!request.radio_map.empty()) mission.useRadioMap(request.radio_map);
        return mission.contents_->mapped(request.threads);
    };

    std::stop_source stop;
    const std::stop_callback pass_on_cancel(contents_->stop, [&] { stop.request_stop(); });
    const auto report = [&](const Progress& progress) {
        // Before the first plan, a tick gives the caller nothing to stop at and keep.
        if (progress.is_tick && !progress.best) return;
        if (request.on_progress && !request.on_progress(progress.point.min_rate_bps_hz)) stop.request_stop();
    };
    PlanJob job{.scenario = *contents_->scenario,
                .maps = maps,
                .options = {.algorithm = request.algorithm,
                            .seed = request.seed,
                            .threads = request.threads,
                            .time_limit_s = request.time_limit_s,
                            .stop = stop.get_token(),
                            .on_progress = report,
                            .pins = contents_->pins}};
    if (previous != nullptr)
        startFrom(previous->contents_->result(), previous->contents_->evaluation(), job.scenario,
                  job.options);
    PlanJobOutcome outcome = runPlanJob(job);
    if (!outcome.result && !contents_->stop.stop_requested()) throw NoFeasiblePlan(outcome.failure.text());
    const MissionPlan::Contents planned{
        .plan = library::ratedPlanOf(std::move(outcome), mission.contents_->maps)};
    return MissionPlan(std::make_shared<const MissionPlan::Contents>(planned));
}

MissionPlan Mission::sizeFleet(const SizeRequest& request) const {
    PlanJobOutcome outcome =
        runSizeJob({.scenario = *contents_->scenario,
                    .maps = [&](const Scenario&) { return contents_->mapped(request.threads); },
                    .options = {.seed = request.seed,
                                .threads = request.threads,
                                .time_limit_s = request.time_limit_s,
                                .stop = contents_->stop},
                    .wanted_share = request.share,
                    .most_uavs = request.most_uavs});
    if (!outcome.result && !contents_->stop.stop_requested()) throw NoFeasiblePlan(outcome.failure.text());
    const MissionPlan::Contents sized{.plan = library::ratedPlanOf(std::move(outcome), contents_->maps)};
    return MissionPlan(std::make_shared<const MissionPlan::Contents>(sized));
}

MissionPlan Mission::judge(const PlanArrays& arrays, const JudgeRequest& request) const {
    return judgeOnChannels(arrays, {}, request);
}

MissionPlan Mission::judgeOnChannels(const PlanArrays& arrays, const DenseArray<int>& channels,
                                     const JudgeRequest& request) const {
    const Scenario& scenario = *contents_->scenario;
    requireWellFormed(scenario);
    if (request.name.empty()) throw InputError("a judged plan needs a name, which stands for its algorithm");
    const auto maps = [&](const Scenario&) { return contents_->mapped(request.threads); };
    PlanJobOutcome outcome = runJudgeJob(scenario, maps, library::planFrom(arrays, channels, scenario),
                                         {.name = request.name,
                                          .with_bound = request.with_bound,
                                          .threads = request.threads,
                                          .stop = contents_->stop});
    const MissionPlan::Contents judged{.plan = library::ratedPlanOf(std::move(outcome), contents_->maps)};
    return MissionPlan(std::make_shared<const MissionPlan::Contents>(judged));
}

}  // namespace radiowing
