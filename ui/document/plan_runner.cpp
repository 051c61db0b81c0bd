#include "ui/document/plan_runner.h"

#include <QScopedValueRollback>

#include "core/base/error.h"
#include "core/job/size_job.h"
#include "core/solve/planner.h"
#include "ui/support/plain_words.h"

namespace radiowing::ui {

PlanRunner::PlanRunner(Document& document) : document_(document) {
    connect(&document.maps(), &MapSupply::changed, this, &PlanRunner::launchIfReady);
    connect(&document, &Document::aboutToClose, this, [this] {
        for (const AsideRun& run : aside_) run.job->cancel();
        hidden_run_ = 0;
        abandon();
    });
    connect(&document, &Document::aboutToChangeProblem, this, [this](const Scenario& next) {
        if (is_paused_) setAside();
        // The edit may be meant for a branch, so the frame stays in view if it still has the scenario's
        // shape.
        const Scenario& now = document_.scenario();
        if (is_paused_ && next.uavs.size() == now.uavs.size() && next.ugvs.size() == now.ugvs.size() &&
            next.slot_count == now.slot_count)
            return;
        const bool is_kept = keepBestSoFar();
        abandon();
        showHiddenRun();
        if (is_kept && cause_ == Cause::User) emit interrupted();
    });
    connect(&document, &Document::scenarioChanged, this, &PlanRunner::followScenario);
    connect(&document, &Document::resultChanged, this, &PlanRunner::followShownRun);
    connect(&document, &Document::runRecalled, this, [this] {
        // The run that was asked for takes the place of a search.
        if (is_paused_ || cause_ == Cause::User) setAside();
        is_paused_ = false;
        followShownRun();
    });
    renewJob();
}

void PlanRunner::renewJob() {
    job_ = std::make_unique<Job>();
    connect(job_.get(), &Job::failed, this, [this](const Message& message) {
        emit runningChanged();
        emit failed(message);
        if (!isRunning()) showHiddenRun();
    });
}

void PlanRunner::followScenario() {
    // Any edit cancels the tracing that a run may be waiting for.
    if (waiting_for_maps_) document_.maps().request(MapSupply::Purpose::Planning);
    followShownRun();
}

void PlanRunner::followShownRun() {
    if (isRunning()) return;
    if (is_paused_ && !document_.hasCurrentResult()) return;
    const KeptRun* run = document_.hasCurrentResult() ? document_.shownRun() : nullptr;
    if ((run != nullptr ? run->recording : nullptr) == recording_) return;
    recording_ = run != nullptr ? run->recording : nullptr;
    is_paused_ = false;
    if (run != nullptr) options_ = {.algorithm = run->result.algorithm, .seed = run->result.seed};
    cause_ = Cause::Edit;
    emit recordingChanged();
}

RunOrigin PlanRunner::origin(bool was_stopped) const {
    return {.recording = recording_,
            .was_stopped = was_stopped,
            .is_automatic = cause_ == Cause::Edit,
            .name = options_.branch ? tr("Branch").toStdString() : ""};
}

QString PlanRunner::title() const {
    const std::deque<KeptRun>& runs = document_.runs();
    const auto run = std::ranges::find(runs, recording_, &KeptRun::recording);
    const QString planner = tr("%1 (%2), seed %3")
                                .arg(plannerTitle(options_.algorithm), toQt(options_.algorithm))
                                .arg(options_.seed);
    const std::string name = run != runs.end() ? run->name : origin(false).name;
    return name.empty() ? planner : planner + ": " + toQt(name);
}

bool PlanRunner::isWorking() const {
    return (isRunning() && !heldFor()) ||
           std::ranges::any_of(aside_, [](const AsideRun& run) { return run.job->isRunning(); });
}

void PlanRunner::setPaused(bool is_paused) {
    is_paused_ = is_paused;
    if (is_paused) {
        gate_->pause();
    } else {
        gate_->resume();
    }
}

void PlanRunner::step(RunGate::Step step) {
    gate_->step(step);
}

void PlanRunner::setBreakpoints(const Breakpoints& breakpoints) {
    breakpoints_ = breakpoints;
    if (cause_ == Cause::User) gate_->setBreakpoints(breakpoints);
}

void PlanRunner::setAside() {
    if (!job_->isRunning() || wanted_share_ || is_what_if_) return;
    gate_->setBreakpoints({});
    gate_->resume();
    gate_ = std::make_shared<RunGate>();
    aside_.remove_if([](const AsideRun& run) { return !run.job->isRunning(); });
    aside_.push_back({.job = std::move(job_),
                      .interim = interim_,
                      .origin = origin(false),
                      .map_set = document_.maps().mapSet()});
    renewJob();
    emit runningChanged();
}

void PlanRunner::keepAside(const AsideRun& run, const Result& result) {
    document_.keepResult(result, run.origin, run.map_set);
    // It is newer than the plan that was hidden, and is shown in its place unless a branch gives one.
    if (!document_.result()) hidden_run_ = document_.runs().back().number;
}

void PlanRunner::showHiddenRun() {
    if (const int run = std::exchange(hidden_run_, 0); run != 0 && !document_.result())
        document_.showResultOf(run);
}

bool PlanRunner::prepare(const std::string& algorithm, std::uint64_t seed, Cause cause) {
    try {
        requirePlannable(document_.scenario());
    } catch (const InputError& error) {
        // Listeners ask whose request failed. A search that is under way keeps its own cause.
        const QScopedValueRollback<Cause> of_this_request(cause_, cause);
        emit failed(error.message());
        return false;
    }
    keepBestSoFar();
    abandon();
    cause_ = cause;
    starts_held_ = false;
    is_what_if_ = false;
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

void PlanRunner::startHeld(const std::string& algorithm, std::uint64_t seed) {
    if (!prepare(algorithm, seed, Cause::User)) return;
    wanted_share_.reset();
    starts_held_ = true;
    document_.maps().request(MapSupply::Purpose::Planning);
}

void PlanRunner::startBranch(Branch branch, std::vector<Pin> pins) {
    const std::string algorithm = options_.algorithm;
    setAside();
    if (!prepare(algorithm, options_.seed, Cause::User)) return;
    wanted_share_.reset();
    options_.previous.reset();
    options_.branch = std::move(branch);
    options_.pins = std::move(pins);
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
    is_what_if_ = true;
    options_ = {.algorithm = "joint", .seed = seed};
    recording_ = std::make_shared<Recording>(Gauge(document_.scenario()));
    interim_ = std::make_shared<InterimResult>();
    job_->start([this, flown = document_.result().value(), situation, recording = recording_,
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
    } else if (!waiting_for_maps_) {
        showHiddenRun();
    }
    emit runningChanged();
}

void PlanRunner::launchPlanning() {
    if (cause_ == Cause::User) gate_->setBreakpoints(breakpoints_);
    if (starts_held_) gate_->step(RunGate::Step::Iteration);
    job_->start([this, own_job = job_.get(), mapped = document_.maps().mapped(), recording = recording_,
                 interim = interim_, gate = gate_,
                 options = options_](const std::stop_token& stop, const Job::Post& post) mutable {
        options.stop = stop;
        options.on_progress = [&](const Progress& progress) {
            recording->add(progress);
            gate->pass(progress, stop, [&] { post([this] { emit held(); }); });
        };
        const PlanJob job{.scenario = mapped.problem->scenario,
                          .maps = [&](const Scenario&) { return mapped; },
                          .options = options,
                          .interim = interim.get()};
        return [this, own_job, outcome = runPlanJob(job)] { finishPlanning(own_job, outcome); };
    });
    // While a search is shown, no panel may show the plan before it.
    if (cause_ != Cause::User || document_.shownRun() == nullptr) return;
    hidden_run_ = document_.shownRun()->number;
    document_.showResultOf(0);
}

void PlanRunner::finishPlanning(const Job* job, const PlanJobOutcome& outcome) {
    const auto aside =
        std::ranges::find_if(aside_, [job](const AsideRun& run) { return run.job.get() == job; });
    if (outcome.result && aside != aside_.end()) {
        keepAside(*aside, *outcome.result);
    } else if (outcome.result) {
        document_.addResult(*outcome.result, origin(false));
    }
    emit runningChanged();
    if (!outcome.result) emit failed(outcome.failure);
    if (!isRunning()) showHiddenRun();
}

void PlanRunner::launchSizing(double wanted_share) {
    sized_fleet_ = 1;
    best_fleet_.reset();
    job_->start([this, mapped = document_.maps().mapped(), recording = recording_, seed = options_.seed,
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
    if (!job_->isRunning()) return std::nullopt;
    return wanted_share_ ? best_fleet_ : interim_->get();
}

bool PlanRunner::keepBestSoFar() {
    const std::optional<Result> best = bestSoFar();
    job_->cancel();
    if (best) document_.addResult(*best, origin(true));
    return best.has_value();
}

void PlanRunner::stop() {
    waiting_for_maps_ = false;
    document_.maps().stop();
    const std::optional<Result> best = bestSoFar();
    job_->cancel();
    for (AsideRun& run : aside_) {
        const std::optional<Result> so_far = run.job->isRunning() ? run.interim->get() : std::nullopt;
        run.job->cancel();
        run.origin.was_stopped = true;
        if (so_far) keepAside(run, *so_far);
    }
    if (best && wanted_share_) {
        adoptFleet(*best, true);
    } else if (best && best->problem->resumed) {
        adoptWhatIf(*best, true);
    } else if (best) {
        document_.addResult(*best, origin(true));
    }
    showHiddenRun();
    emit runningChanged();
    emit stopped();
}

void PlanRunner::abandon() {
    waiting_for_maps_ = false;
    job_->cancel();
    is_paused_ = false;
    gate_ = std::make_shared<RunGate>();
    recording_.reset();
    interim_.reset();
    emit recordingChanged();
    emit runningChanged();
}

}  // namespace radiowing::ui
