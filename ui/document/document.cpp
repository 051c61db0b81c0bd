#include "ui/document/document.h"

#include "core/io/files.h"
#include "core/io/scenario_json.h"
#include "core/io/site_import.h"
#include "core/job/stress_job.h"
#include "core/plan/simulate.h"
#include "core/scenario/route.h"
#include "core/scenario/same_problem.h"
#include "ui/support/text.h"

namespace radiowing::ui {
namespace {

constexpr int kMostUndoSteps = 500;

/// Gives the problems of one file their sets of imported maps. Those with the same maps get the same set.
class ImportedMapSets {
public:
    explicit ImportedMapSets(QString path) : path_(std::move(path)) {}

    /// Null if its maps were traced.
    std::shared_ptr<const MapSet> of(const std::shared_ptr<const Problem>& problem) {
        if (!problem || problem->map.source == kTracedSource) return nullptr;
        for (const std::shared_ptr<const MapSet>& known : sets_) {
            if (known->origin->map.fields == problem->map.fields) return known;
        }
        MapSet set = mapSetOf(problem, problem->map.source);
        if (!path_.isEmpty()) set.path = std::filesystem::absolute(toPath(path_));
        return sets_.emplace_back(std::make_shared<const MapSet>(std::move(set)));
    }

private:
    QString path_;
    std::vector<std::shared_ptr<const MapSet>> sets_;
};

/// Whether a stress test would fly a plan alike under both.
bool haveSameErrors(const Scenario& one, const Scenario& other) {
    return one.errors == other.errors && one.radio.link_policy == other.radio.link_policy;
}

}  // namespace

/// Every edit is the same command: one state for another.
class Document::Change : public QUndoCommand {
public:
    Change(Document& document, const QString& description, State before, State after)
        : QUndoCommand(description),
          document_(document),
          before_(std::move(before)),
          after_(std::move(after)) {}

    void redo() override { document_.adopt(after_); }
    void undo() override { document_.adopt(before_); }

private:
    Document& document_;
    State before_;
    State after_;
};

Document::Document(QObject* parent) : QObject(parent) {
    undo_stack_.setUndoLimit(kMostUndoSteps);
}

void Document::open(OpenedFile file) {
    using Kind = OpenedFile::Kind;
    if (file.kind == Kind::Import)
        return start(std::move(file.contents.scenario), std::move(file.report), true);
    replaceAll(std::move(file.contents), {}, file.path);
    for (KeptRun& run : runs_) run.is_saved = true;
    file_path_ = file.path;
    if (file.kind == Kind::Scenario) scenario_path_ = file.path;
    if (file.kind == Kind::Project) project_path_ = file.path;
    emit saved();
}

void Document::start(Scenario scenario, Report report, bool worth_saving) {
    keepImportNotices(scenario, report);
    replaceAll({.scenario = std::move(scenario)}, std::move(report), {});
    if (worth_saving) saved_scenario_.reset();
    follows_routes_ = plannedAutopilot(scenario_->autopilot).has_value();
    emit saved();
}

void Document::startBlank(SetUp set_up) {
    Scenario blank;
    blank.name = tr("Untitled").toStdString();
    blank.area = {.x_min = 0, .x_max = 300, .y_min = 0, .y_max = 200};
    applySetUp(blank, set_up);
    start(std::move(blank), {}, false);
    follows_routes_ = true;
}

void Document::recover(Project project) {
    replaceAll(std::move(project), {}, {});
    saved_scenario_.reset();
    emit saved();
}

void Document::replaceAll(Project project, Report report, const QString& path) {
    emit aboutToClose();
    undo_stack_.clear();
    assessing_others_.cancel();
    follows_routes_ = false;
    plan_start_.reset();
    scenario_path_.clear();
    project_path_.clear();
    file_path_.clear();
    report_ = std::move(report);
    runs_.clear();
    showResultOf(0);

    ImportedMapSets sets(path);
    const std::shared_ptr<const MapSet> map_set = sets.of(project.mapped);
    std::shared_ptr<const Problem> mapped = project.mapped;
    for (StoredRun& run : project.runs) {
        const std::shared_ptr<const Problem> problem = run.result.problem;
        runs_.push_back(keptRunOf(std::move(run), sets.of(problem)));
        if (!mapped && runs_.back().number == project.run_in_view && !runs_.back().map_set) mapped = problem;
    }
    last_run_number_ = runs_.empty() ? 0 : runs_.back().number;
    maps_.restart(mapped, map_set);
    saved_scenario_ = std::make_shared<const Scenario>(std::move(project.scenario));
    adopt({saved_scenario_, map_set});
    showResultOf(project.run_in_view);
    noteRunsChanged();
    saved_runs_revision_ = runs_revision_;
    assessOtherRuns();
    emit opened();
}

void Document::saveScenario(const QString& path) {
    radiowing::saveScenario(*scenario_, toPath(path));
    scenario_path_ = path;
    // An open project still lacks the edits.
    if (project_path_.isEmpty()) {
        file_path_ = path;
        saved_scenario_ = scenario_;
    }
    emit saved();
}

void Document::noteSaved(const Result& result, const QString& path) {
    // A run may have ended while the file was written.
    for (KeptRun& run : runs_)
        run.is_saved =
            run.is_saved || (run.result.plan == result.plan && run.result.problem == result.problem);
    // A result holds its scenario too. It stands for both, unless the scenario has a file of its own.
    if (scenario_path_.isEmpty() && project_path_.isEmpty()) {
        file_path_ = path;
        if (result.problem->scenario == *scenario_) saved_scenario_ = scenario_;
    }
    emit saved();
}

Document::Snapshot Document::snapshot() const {
    Project project{.scenario = *scenario_, .runs = {runs_.begin(), runs_.end()}, .run_in_view = shown_run_};
    if (maps_.mapSet()) {
        // With the plan's own maps, it is still current when the project is opened.
        project.mapped = result_is_current_ ? result_->problem : maps_.problem();
        if (!project.mapped)
            throw InputError(tr("The imported radio maps are not fitted to the scenario, so a project would "
                                "lose them. Wait for "
                                "them, or choose File > Import > Go Back to the Tracer.")
                                 .toStdString());
    }
    return {.project = std::move(project), .scenario = scenario_, .runs_revision = runs_revision_};
}

void Document::noteProjectSaved(const Snapshot& written, const QString& path) {
    for (const StoredRun& stored : written.project.runs) {
        if (KeptRun* run = findRun(stored.number)) run->is_saved = true;
    }
    project_path_ = path;
    file_path_ = path;
    saved_scenario_ = written.scenario;
    saved_runs_revision_ = written.runs_revision;
    emit saved();
}

std::vector<Finding> Document::findings() const {
    std::vector<Finding> all = findings_;
    if (!maps_.failure().empty()) all.push_back({.blocks_planning = true, .message = maps_.failure()});
    for (const Notice& warning : maps_.warnings())
        all.push_back({.blocks_planning = false, .message = warning.message});
    return all;
}

void Document::setReport(Report report) {
    report_ = std::move(report);
    emit resultChanged();
}

void Document::edit(const QString& description, const std::function<void(Scenario&)>& change) {
    Scenario after = *scenario_;
    change(after);
    if (after == *scenario_) return;
    requireWellFormed(after);
    if (after.slot_count != scenario_->slot_count) follows_routes_ = false;
    if (follows_routes_) {
        fitSlotsToRoutes(after);
        if (plannedAutopilot(after.autopilot))
            setPlanDuration(after, std::max(planDurationS(after), kShortestRealJobS));
    }
    if (after == *scenario_) return;
    push(description, {std::make_shared<const Scenario>(std::move(after)), maps_.mapSet()});
}

void Document::fitSlots() {
    edit(tr("fit the mission to its routes"), fitSlotsToRoutes);
}

void Document::editPlan(const QString& description, Plan plan) {
    if (plan == result_->plan) return;
    constexpr std::string_view kEdited = ", edited";
    Result edited = *result_;
    edited.plan = std::move(plan);
    // The autopilot's missions do not pass through a waypoint that was moved without them.
    if (edited.plan.missions == result_->plan.missions) edited.plan.missions.clear();
    edited.dense_min_rate_bps_hz.reset();
    edited.min_rate_bps_hz = evaluate(*edited.problem, edited.plan).min_rate_bps_hz;
    // The first edit makes a run of its own, which later ones change.
    const bool is_first_edit = !edited.algorithm.ends_with(kEdited);
    if (is_first_edit) edited.algorithm += kEdited;
    if (is_first_edit) ++last_run_number_;
    push(description,
         {scenario_, maps_.mapSet(),
          keptRunOf({.number = is_first_edit ? last_run_number_ : shown_run_, .result = std::move(edited)},
                    result_map_set_)});
}

void Document::useMapSet(std::shared_ptr<const MapSet> set) {
    if (set != maps_.mapSet()) push(tr("change the radio maps' source"), {scenario_, std::move(set)});
}

void Document::push(const QString& description, State after) {
    State before{scenario_, maps_.mapSet()};
    if (after.result && result_) before.result = *shownRun();
    undo_stack_.push(new Change(*this, description, std::move(before), std::move(after)));
}

void Document::adopt(const State& state) {
    if (state.map_set != maps_.mapSet() || !posesSameProblem(*scenario_, *state.scenario))
        emit aboutToChangeProblem(*state.scenario);
    if (state.result) {
        putRun(*state.result);
        showResultOf(state.result->number);
    }
    if (state.scenario == scenario_ && state.map_set == maps_.mapSet()) return;
    scenario_ = state.scenario;
    findings_ = inspectScenario(*scenario_);
    if (!state.map_set) {
        for (const Notice& notice : tracingNotices(*scenario_))
            findings_.push_back({.blocks_planning = false, .message = notice.message});
    }
    maps_.follow(scenario_, state.map_set,
                 result_ && result_map_set_ == state.map_set ? result_->problem : nullptr);
    const bool is_carried = judgeResult();
    emit scenarioChanged();
    if (is_carried) emit resultChanged();
    maps_.request();
}

void Document::showResultOf(int run_number) {
    shown_run_ = findRun(run_number) != nullptr ? run_number : 0;
    const KeptRun* run = shownRun();
    result_ = run != nullptr ? std::optional(run->result) : std::nullopt;
    result_map_set_ = run != nullptr ? run->map_set : nullptr;
    evaluation_ = result_ ? evaluate(*result_->problem, result_->plan) : Evaluation();
    flight_logs_.clear();
    logged_flight_.reset();
    stressing_.cancel();
    stress_.reset();
    if (!judgeResult()) reportOnJob();
    assessResult();
    emit resultChanged();
}

void Document::reportOnJob() {
    job_report_.reset();
    if (result_ && evaluation_.delivery) job_report_ = reportJob(*result_, *evaluation_.delivery);
}

void Document::showFlight(std::vector<std::filesystem::path> paths, std::optional<LoggedFlight> flight) {
    logged_flight_ = std::move(flight);
    flight_logs_ = std::move(paths);
    emit resultChanged();
}

void Document::assessResult() {
    assessing_.cancel();
    outlook_.reset();
    safety_.reset();
    if (!result_) return;
    assessing_.start([this, result = *result_](const std::stop_token& stop, const Job::Post&) {
        const std::optional<Safety> safety = result.missionAutopilot()
                                                 ? std::optional(assessSafety(*result.problem, result.plan))
                                                 : std::nullopt;
        // Without a report the work was cancelled, and this is never called.
        return [this, safety, stressed = runStressJob(result, {.stop = stop})] {
            safety_ = safety;
            outlook_ = std::make_shared<const StressReport>(stressed->report);
            findRun(shown_run_)->outlook = outlook_;
            emit outlookChanged();
            assessOtherRuns();
        };
    });
}

bool Document::judgeResult() {
    const std::shared_ptr<const Problem> planned = result_ ? result_->problem : nullptr;
    result_is_current_ =
        planned && result_map_set_ == maps_.mapSet() && posesSameProblem(planned->scenario, *scenario_);
    const bool has_new_errors = planned && !haveSameErrors(planned->scenario, *scenario_);
    if (!result_is_current_ || has_new_errors) {
        stressing_.cancel();
        stress_.reset();
    }
    if (!result_is_current_) return false;
    // Labels, exports and the saved result then have the new names, and the new place on Earth.
    Scenario carried = withPlannerSettingsOf(planned->scenario, *scenario_);
    if (carried == planned->scenario) return false;
    result_->problem = planned->with(std::move(carried), planned->map);
    KeptRun& run = *findRun(shown_run_);
    run.result = *result_;
    if (has_new_errors) {
        run.outlook.reset();
        assessResult();
    }
    reportOnJob();
    return true;
}

void Document::startStressTest() {
    // The errors may have been edited since the plan was made, to try it under them.
    Scenario scenario = result_->problem->scenario;
    scenario.errors = scenario_->errors;
    scenario.radio.link_policy = scenario_->radio.link_policy;
    stressing_.start([this, scenario, result = *result_](const std::stop_token& stop,
                                                         const Job::Post&) mutable {
        result.problem = result.problem->with(scenario, result.problem->map);
        return [this, stressed = runStressJob(result, {.policies = StressedPolicies::Both, .stop = stop})] {
            stress_ = stressed->report;
            emit resultChanged();
        };
    });
}

}  // namespace radiowing::ui
