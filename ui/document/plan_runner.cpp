#include "ui/document/plan_runner.h"

#include "core/base/error.h"
#include "core/job/size_job.h"
#include "core/solve/planner.h"

namespace radiowing::ui {

PlanRunner::PlanRunner(Document& document) : document_(document) {
    connect(&document.maps(), &MapSupply::changed, this, &PlanRunner::launchIfReady);
    connect(&document, &Document::aboutToClose, this, &PlanRunner::abandon);
    connect(&document, &Document::aboutToChangeProblem, this, [this] {
        const bool is_kept = keepBestSoFar();
        abandon();
        if (is_kept && cause_ == Cause::User) emit interrupted();
    });
    // Any edit cancels the tracing that a run may be waiting for.
    connect(&document, &Document::scenarioChanged, this, [this] {
        if (waiting_for_maps_) document_.maps().request(MapSupply::Purpose::Planning);
    });
    for (const auto signal : {&Document::resultChanged, &Document::scenarioChanged})
        connect(&document, signal, this, &PlanRunner::followShownRun);
    connect(&job_, &Job::failed, this, &PlanRunner::runningChanged);
    connect(&job_, &Job::failed, this, &PlanRunner::failed);
}

void PlanRunner::followShownRun() {
    if (isRunning()) return;
    const KeptRun* run = document_.hasCurrentResult() ? document_.shownRun() : nullptr;
    if ((run != nullptr ? run->recording : nullptr) == recording_) return;
    recording_ = run != nullptr ? run->recording : nullptr;
    if (run != nullptr) options_.algorithm = run->result.algorithm;
    cause_ = Cause::Edit;
    emit recordingChanged();
}

RunOrigin PlanRunner::origin(bool was_stopped) const {
    return {.recording = recording_, .was_stopped = was_stopped, .is_automatic = cause_ == Cause::Edit};
}

bool PlanRunner::prepare(const std::string& algorithm, std::uint64_t seed, Cause cause) {
    cause_ = cause;
    try {
        requirePlannable(document_.scenario());
    } catch (const InputError& error) {
        emit failed(error.message());
        return false;
    }
    keepBestSoFar();
    abandon();
    options_ = {.algorithm = algorithm, .seed = seed};
    const std::optional<Result>& last = document_.result();
    const Scenario& scenario = document_.scenario();
    // The user has not asked for this, and so is not told where it cannot be done.
    if (last && !document_.hasCurrentResult() && requireAlgorithm(algorithm) == "joint" &&
        last->problem->uavCount() == countOf(scenario.uavs) &&
        last->problem->slotCount() == scenario.slot_count)
        startFrom(*last, document_.evaluation(), scenario, options_);
    waiting_for_maps_ = true;
    return true;
}

void PlanRunner::start(const std::string& algorithm, std::uint64_t seed, Cause cause) {
    if (!prepare(algorithm, seed, cause)) return;
    wanted_share_.reset();
    document_.maps().request(MapSupply::Purpose::Planning);
}

void PlanRunner::startSizing(double wanted_share, std::uint64_t seed) {
    if (!prepare("joint", seed, Cause::User)) return;
    wanted_share_ = wanted_share;
    document_.maps().request(MapSupply::Purpose::Planning);
}

void PlanRunner::startWhatIf(const Situation& situation, std::uint64_t seed) {
    abandon();
    cause_ = Cause::User;
    wanted_share_.reset();
    options_ = {.algorithm = "joint", .seed = seed};
    recording_ = std::make_shared<Recording>(Gauge(document_.scenario()));
    interim_ = std::make_shared<InterimResult>();
    job_.start([this, flown = document_.result().value(), situation, recording = recording_,
                interim = interim_,
                options = options_](const std::stop_token& stop, const Job::Post& post) mutable {
        options.stop = stop;
        // It takes a second or two, so it moves the progress bar and is not animated.
        options.on_progress = [&](const Progress& progress) {
            recording->add({.phase = progress.phase, .is_tick = true, .share_done = progress.share_done});
            post([this] { emit runningChanged(); });
        };
        const PlanJob job{
            .scenario = flown.problem->scenario, .maps = {}, .options = options, .interim = interim.get()};
        return [this, outcome = runReplanJob(flown, situation, job)] {
            if (outcome.result) adoptWhatIf(*outcome.result, false);
            emit runningChanged();
            if (!outcome.result) emit failed(outcome.failure);
        };
    });
    emit recordingChanged();
    emit runningChanged();
}

void PlanRunner::adoptWhatIf(const Result& result, bool was_stopped) {
    document_.addResultWithScenario(tr("plan the rest anew"), result, origin(was_stopped));
}

void PlanRunner::launchIfReady() {
    if (!waiting_for_maps_) return;
    waiting_for_maps_ = document_.maps().isBusy();
    if (!waiting_for_maps_ && document_.problem() && document_.maps().failure().empty()) {
        recording_ = std::make_shared<Recording>(Gauge(document_.scenario()));
        interim_ = std::make_shared<InterimResult>();
        if (wanted_share_) {
            launchSizing(*wanted_share_);
        } else {
            launchPlanning();
        }
        emit recordingChanged();
    }
    emit runningChanged();
}

void PlanRunner::launchPlanning() {
    job_.start([this, mapped = document_.maps().mapped(), recording = recording_, interim = interim_,
                options = options_](const std::stop_token& stop, const Job::Post&) mutable {
        options.stop = stop;
        options.on_progress = [&](const Progress& progress) { recording->add(progress); };
        const PlanJob job{.scenario = mapped.problem->scenario,
                          .maps = [&](const Scenario&) { return mapped; },
                          .options = options,
                          .interim = interim.get()};
        return [this, outcome = runPlanJob(job)] {
            if (outcome.result) document_.addResult(*outcome.result, origin(false));
            emit runningChanged();
            if (!outcome.result) emit failed(outcome.failure);
        };
    });
}

void PlanRunner::launchSizing(double wanted_share) {
    sized_fleet_ = 1;
    best_fleet_.reset();
    job_.start([this, mapped = document_.maps().mapped(), recording = recording_, seed = options_.seed,
                wanted_share](const std::stop_token& stop, const Job::Post& post) {
        // The fleets are not the scenario's, so their searches move the progress bar and are not animated.
        const auto follow = [&](const Progress& progress) {
            recording->add({.phase = progress.phase, .is_tick = true, .share_done = progress.share_done});
            post([this] { emit runningChanged(); });
        };
        const SizeJob job{
            .scenario = mapped.problem->scenario,
            .maps = [&](const Scenario&) { return mapped; },
            .options = {.seed = seed, .stop = stop, .on_progress = follow},
            .wanted_share = wanted_share,
            .on_tried =
                [&](int uav_count, const PlanJobOutcome&) {
                    post([this, uav_count] { sized_fleet_ = uav_count + 1; });
                },
            .on_interim = [&](const Result& result) { post([this, result] { best_fleet_ = result; }); }};
        return [this, outcome = runSizeJob(job)] {
            if (outcome.result) adoptFleet(*outcome.result, false);
            emit runningChanged();
            if (!outcome.result) emit failed(outcome.failure);
        };
    });
}

void PlanRunner::adoptFleet(const Result& result, bool was_stopped) {
    const Scenario& sized = result.problem->scenario;
    document_.edit(tr("size the fleet"), [&](Scenario& scenario) {
        scenario.uavs = sized.uavs;
        scenario.objective = sized.objective;
        scenario.joint.robust = sized.joint.robust;
    });
    document_.addResult(result, {.was_stopped = was_stopped});
}

std::optional<Result> PlanRunner::bestSoFar() const {
    if (!job_.isRunning()) return std::nullopt;
    return wanted_share_ ? best_fleet_ : interim_->get();
}

bool PlanRunner::keepBestSoFar() {
    const std::optional<Result> best = bestSoFar();
    job_.cancel();
    if (best) document_.addResult(*best, origin(true));
    return best.has_value();
}

void PlanRunner::stop() {
    waiting_for_maps_ = false;
    document_.maps().stop();
    const std::optional<Result> best = bestSoFar();
    job_.cancel();
    if (best && wanted_share_) {
        adoptFleet(*best, true);
    } else if (best && best->problem->resumed) {
        adoptWhatIf(*best, true);
    } else if (best) {
        document_.addResult(*best, origin(true));
    }
    emit runningChanged();
    emit stopped();
}

void PlanRunner::abandon() {
    waiting_for_maps_ = false;
    job_.cancel();
    recording_.reset();
    interim_.reset();
    emit recordingChanged();
    emit runningChanged();
}

}  // namespace radiowing::ui
