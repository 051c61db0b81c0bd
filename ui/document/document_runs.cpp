// The document's list of runs.

#include "core/goal/objective.h"
#include "core/job/stress_job.h"
#include "core/scenario/same_problem.h"
#include "ui/document/document.h"

namespace radiowing::ui {
namespace {

/// Auto-Plan makes a run after every edit, each of which may hold maps of its own.
constexpr int kMostAutomaticRuns = 12;

bool mayBeDropped(const KeptRun& run) {
    return run.is_automatic && run.name.empty() && !run.is_saved;
}

}  // namespace

class Document::RunDeletion : public QUndoCommand {
public:
    RunDeletion(Document& document, KeptRun run)
        : QUndoCommand(Document::tr("delete run %1").arg(run.number)),
          document_(document),
          run_(std::move(run)) {}

    void redo() override {
        if (const KeptRun* latest = document_.findRun(run_.number)) run_ = *latest;
        was_shown_ = document_.shown_run_ == run_.number;
        if (was_shown_) document_.showResultOf(0);
        std::erase_if(document_.runs_, [this](const KeptRun& run) { return run.number == run_.number; });
        document_.noteRunsChanged();
    }
    void undo() override {
        document_.putRun(run_);
        if (was_shown_) document_.showResultOf(run_.number);
    }

private:
    Document& document_;
    KeptRun run_;
    bool was_shown_ = false;
};

KeptRun* Document::findRun(int number) {
    const auto found = std::ranges::find(runs_, number, &KeptRun::number);
    return found != runs_.end() ? &*found : nullptr;
}

const KeptRun* Document::shownRun() const {
    const auto found = std::ranges::find(runs_, shown_run_, &KeptRun::number);
    return found != runs_.end() ? &*found : nullptr;
}

KeptRun Document::keptRunOf(StoredRun stored, std::shared_ptr<const MapSet> map_set) const {
    KeptRun run{std::move(stored), std::move(map_set)};
    if (run.result.problem->objective != minRateObjective())
        run.job = ledgerOf(*run.result.problem, run.result.plan).delivery;
    return run;
}

KeptRun Document::newRun(Result result, const RunOrigin& origin) {
    ++last_run_number_;
    KeptRun run = keptRunOf({.number = last_run_number_,
                             .result = std::move(result),
                             .name = origin.name,
                             .was_stopped = origin.was_stopped,
                             .recording = origin.recording},
                            maps_.mapSet());
    run.is_automatic = origin.is_automatic;
    return run;
}

void Document::putRun(const KeptRun& run) {
    const auto place = std::ranges::lower_bound(runs_, run.number, {}, &KeptRun::number);
    if (place == runs_.end() || place->number != run.number) {
        runs_.insert(place, run);
    } else if (place->result.plan != run.result.plan) {
        // A name is no part of the undo history.
        std::string name = std::move(place->name);
        *place = run;
        place->name = std::move(name);
    } else {
        return;
    }
    noteRunsChanged();
}

void Document::noteRunsChanged() {
    ++runs_revision_;
    emit runsChanged();
}

void Document::addResult(Result result, const RunOrigin& origin) {
    putRun(newRun(std::move(result), origin));
    showResultOf(last_run_number_);
    if (std::ranges::count_if(runs_, mayBeDropped) <= kMostAutomaticRuns) return;
    runs_.erase(std::ranges::find_if(runs_, mayBeDropped));
    noteRunsChanged();
}

void Document::keepResult(Result result, const RunOrigin& origin, std::shared_ptr<const MapSet> map_set) {
    KeptRun run = newRun(std::move(result), origin);
    run.map_set = std::move(map_set);
    putRun(run);
    assessOtherRuns();
}

void Document::addResultWithScenario(const QString& description, Result result, const RunOrigin& origin) {
    const Scenario scenario = withPlannerSettingsOf(*scenario_, result.problem->scenario);
    push(description, {scenario == *scenario_ ? scenario_ : std::make_shared<const Scenario>(scenario),
                       maps_.mapSet(), newRun(std::move(result), origin)});
}

void Document::showRun(int number) {
    const KeptRun& run = *findRun(number);
    const Scenario& theirs = run.result.problem->scenario;
    push(tr("show run %1").arg(number),
         {theirs == *scenario_ ? scenario_ : std::make_shared<const Scenario>(theirs), run.map_set, run});
    emit runRecalled();
}

void Document::renameRun(int number, const QString& name) {
    KeptRun* run = findRun(number);
    if (run == nullptr || run->name == name.simplified().toStdString()) return;
    run->name = name.simplified().toStdString();
    run->is_saved = false;
    noteRunsChanged();
}

void Document::deleteRun(int number) {
    if (const KeptRun* run = findRun(number)) undo_stack_.push(new RunDeletion(*this, *run));
}

bool Document::hasUnsavedRuns() const {
    if (!project_path_.isEmpty()) return runs_revision_ != saved_runs_revision_;
    return !std::ranges::all_of(runs_, &KeptRun::is_saved);
}

void Document::assessOtherRuns() {
    const auto lacking = std::ranges::find_if(
        runs_, [this](const KeptRun& run) { return !run.outlook && run.number != shown_run_; });
    if (lacking == runs_.end() || assessing_others_.isRunning() || assessing_.isRunning()) return;
    assessing_others_.start([this, number = lacking->number, result = lacking->result](
                                const std::stop_token& stop, const Job::Post&) {
        // Without a report the work was cancelled, and this is never called.
        return [this, number, result, stressed = runStressJob(result, {.stop = stop})] {
            KeptRun* run = findRun(number);
            if (run != nullptr && run->result.problem == result.problem && run->result.plan == result.plan)
                run->outlook = std::make_shared<const StressReport>(stressed->report);
            emit outlookChanged();
            assessOtherRuns();
        };
    });
}

}  // namespace radiowing::ui
