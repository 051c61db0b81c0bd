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

constexpr std::size_t kMostKeptRuns = 12;
constexpr int kMostUndoSteps = 500;

/// Null if the maps of this result file were traced.
std::shared_ptr<const MapSet> importedMapsOf(const std::shared_ptr<const Problem>& problem,
                                             const QString& path) {
    if (!problem || problem->map.source == kTracedSource) return nullptr;
    auto map_set = std::make_shared<MapSet>(mapSetOf(problem, problem->map.source));
    map_set->path = std::filesystem::absolute(toPath(path));
    return map_set;
}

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
    if (file.kind != FileKind::Scenario && file.kind != FileKind::Result)
        return start(std::move(file.scenario), std::move(file.report), true);
    replaceAll(std::move(file.scenario), file.problem, std::move(file.result), {}, file.path);
    file_path_ = file.path;
    if (file.kind == FileKind::Scenario) scenario_path_ = file.path;
    emit saved();
}

void Document::start(Scenario scenario, Report report, bool worth_saving) {
    keepImportNotices(scenario, report);
    replaceAll(std::move(scenario), nullptr, std::nullopt, std::move(report), {});
    if (worth_saving) saved_scenario_.reset();
    emit saved();
}

void Document::startBlank() {
    Scenario blank;
    blank.name = tr("Untitled").toStdString();
    blank.area = {.x_min = 0, .x_max = 300, .y_min = 0, .y_max = 200};
    blank.flight.battery_rule = BatteryRule::Enforce;
    start(std::move(blank), {}, false);
    follows_routes_ = true;
}

void Document::recover(Scenario scenario, std::vector<std::pair<Result, QString>> plans) {
    if (plans.empty()) return start(std::move(scenario), {}, true);
    // The last plan is the one shown, so those that still fit the scenario are moved to the end.
    std::stable_partition(plans.begin(), plans.end(), [&](const auto& plan) {
        return !posesSameProblem(plan.first.problem->scenario, scenario);
    });
    const auto [shown, shown_path] = plans.back();
    plans.pop_back();
    replaceAll(std::move(scenario), shown.problem, std::nullopt, {}, shown_path);
    for (const auto& [result, path] : plans) keepRun(result, importedMapsOf(result.problem, path));
    addResult(shown);
    saved_scenario_.reset();
    emit saved();
}

void Document::replaceAll(Scenario scenario, const std::shared_ptr<const Problem>& problem,
                          std::optional<Result> result, Report report, const QString& path) {
    emit aboutToClose();
    undo_stack_.clear();
    runs_.clear();
    follows_routes_ = false;
    plan_start_.reset();
    scenario_path_.clear();
    file_path_.clear();
    report_ = std::move(report);
    setResult(std::nullopt, nullptr);
    const std::shared_ptr<const MapSet> map_set = importedMapsOf(problem, path);
    maps_.restart(problem, map_set);
    saved_scenario_ = std::make_shared<const Scenario>(std::move(scenario));
    adopt({saved_scenario_, map_set});
    if (result) addResult(std::move(*result));
    result_saved_ = true;
    emit opened();
}

void Document::saveScenario(const QString& path) {
    radiowing::saveScenario(*scenario_, toPath(path));
    scenario_path_ = path;
    file_path_ = path;
    saved_scenario_ = scenario_;
    emit saved();
}

void Document::noteSaved(const Result& result, const QString& path) {
    // A run may have ended while the file was written.
    if (!result_ || result_->plan != result.plan) return;
    result_saved_ = true;
    // A result holds its scenario too. It stands for both, unless the scenario has a file of its own.
    if (scenario_path_.isEmpty()) {
        file_path_ = path;
        if (result_->problem->scenario == *scenario_) saved_scenario_ = scenario_;
    }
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
    if (follows_routes_) fitSlotsToRoutes(after);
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
    // The autopilot missions do not pass through a waypoint that was moved by hand, so they are dropped.
    edited.plan.missions.clear();
    edited.dense_min_rate_bps_hz.reset();
    edited.min_rate_bps_hz = evaluate(*edited.problem, edited.plan).min_rate_bps_hz;
    if (!edited.algorithm.ends_with(kEdited)) edited.algorithm += kEdited;
    push(description, {scenario_, maps_.mapSet(),
                       KeptRun{.number = 0, .result = std::move(edited), .map_set = result_map_set_}});
}

void Document::useMapSet(std::shared_ptr<const MapSet> set) {
    if (set != maps_.mapSet()) push(tr("change the radio maps' source"), {scenario_, std::move(set)});
}

void Document::showRun(int number) {
    const KeptRun& run = *std::ranges::find(runs_, number, &KeptRun::number);
    const Scenario& theirs = run.result.problem->scenario;
    push(tr("show run %1").arg(number),
         {theirs == *scenario_ ? scenario_ : std::make_shared<const Scenario>(theirs), run.map_set, run});
}

void Document::push(const QString& description, State after) {
    State before{scenario_, maps_.mapSet()};
    if (after.result && result_)
        before.result = KeptRun{.number = 0, .result = *result_, .map_set = result_map_set_};
    undo_stack_.push(new Change(*this, description, std::move(before), std::move(after)));
}

void Document::adopt(const State& state) {
    if (state.map_set != maps_.mapSet() || !posesSameProblem(*scenario_, *state.scenario))
        emit aboutToChangeProblem();
    if (state.result) setResult(state.result->result, state.result->map_set);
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

void Document::keepRun(Result result, std::shared_ptr<const MapSet> map_set) {
    KeptRun run{runs_.empty() ? 1 : runs_.back().number + 1, std::move(result), std::move(map_set)};
    if (run.result.problem->objective != minRateObjective())
        run.job = ledgerOf(*run.result.problem, run.result.plan).delivery;
    runs_.push_back(std::move(run));
    if (runs_.size() > kMostKeptRuns) runs_.pop_front();
}

void Document::addResult(Result result) {
    keepRun(result, maps_.mapSet());
    setResult(std::move(result), maps_.mapSet());
}

void Document::addResultWithScenario(const QString& description, Result result) {
    const Scenario scenario = withPlannerSettingsOf(*scenario_, result.problem->scenario);
    keepRun(std::move(result), maps_.mapSet());
    push(description, {scenario == *scenario_ ? scenario_ : std::make_shared<const Scenario>(scenario),
                       maps_.mapSet(), runs_.back()});
}

void Document::setResult(std::optional<Result> result, std::shared_ptr<const MapSet> map_set) {
    result_ = std::move(result);
    result_map_set_ = std::move(map_set);
    evaluation_ = result_ ? evaluate(*result_->problem, result_->plan) : Evaluation();
    result_saved_ = false;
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
    if (!result_) return;
    assessing_.start([this, result = *result_](const std::stop_token& stop, const Job::Post&) {
        // Without a report the work was cancelled, and this is never called.
        return [this, stressed = runStressJob(result, {.stop = stop})] {
            outlook_ = std::make_shared<const StressReport>(stressed->report);
            for (KeptRun& run : runs_) {
                const Scenario& theirs = run.result.problem->scenario;
                const Scenario& shown = result_->problem->scenario;
                if (run.result.plan == result_->plan && haveSameErrors(theirs, shown) &&
                    posesSameProblem(theirs, shown))
                    run.outlook = outlook_;
            }
            emit outlookChanged();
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
    if (has_new_errors) assessResult();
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
