#pragma once

#include <QUndoStack>
#include <deque>

#include "core/io/flights/logged_flight.h"
#include "core/io/maps/map_set.h"
#include "core/plan/evaluation.h"
#include "core/plan/job_report.h"
#include "core/plan/result.h"
#include "core/plan/safety.h"
#include "core/plan/stress.h"
#include "core/scenario/set_up.h"
#include "core/scenario/validation.h"
#include "ui/document/map_supply.h"
#include "ui/document/opened_file.h"

namespace radiowing::ui {

inline const char* const kBundledCampus = ":/scenes/campus.json";

/// How a plan came about.
struct RunOrigin {
    std::shared_ptr<Recording> recording{};
    bool was_stopped = false;
    /// Whether Auto-Plan made it.
    bool is_automatic = false;
    std::string name{};
};

/// A plan that was made, opened or edited.
struct KeptRun : StoredRun {
    std::shared_ptr<const MapSet> map_set{};
    /// For the objectives about data.
    std::optional<JobFigures> job{};
    bool is_automatic = false;
    /// Whether a project or a result file holds it.
    bool is_saved = false;
};

/// The open scenario with its undo history, its radio maps and its plans.
///
/// Threads: the GUI thread owns the document. Each stress test runs on a worker with its own copy of the
/// result, and shares only the immutable problem.
class Document : public QObject {
    Q_OBJECT
public:
    explicit Document(QObject* parent = nullptr);

    void open(OpenedFile file);
    /// Reads the file on this thread. Throws InputError and changes nothing then.
    void open(const QString& path) { open(readFile(path)); }
    /// A scenario that is in no file. If it is `worth_saving`, leaving it asks first. A real aircraft's
    /// mission follows its routes, as a blank one does.
    void start(Scenario scenario, Report report, bool worth_saving);
    /// An empty scene, whose mission follows its routes until its length is set by hand.
    void startBlank(SetUp set_up);
    /// Unsaved work from before a crash.
    void recover(Project project);
    void saveScenario(const QString& path);
    /// The result has been written to this file.
    void noteSaved(const Result& result, const QString& path);

    /// All that a project file holds but the view, at one moment.
    struct Snapshot {
        Project project;
        std::shared_ptr<const Scenario> scenario;
        int runs_revision;
    };
    /// Throws InputError while imported maps are not fitted to the scenario, since they would be lost.
    Snapshot snapshot() const;
    void noteProjectSaved(const Snapshot& written, const QString& path);
    /// Where the project can be saved without asking; may be empty.
    const QString& projectPath() const { return project_path_; }

    const Scenario& scenario() const { return *scenario_; }
    /// Where the scenario can be saved without asking; may be empty.
    const QString& scenarioPath() const { return scenario_path_; }
    /// The file that names the work: its project, or else the one last opened or saved; may be empty.
    const QString& filePath() const { return file_path_; }
    /// About the mission, and about how the maps fit it.
    std::vector<Finding> findings() const;
    /// The notices of the last import.
    const Report& report() const { return report_; }
    void setReport(Report report);

    /// An undoable edit. Throws InputError, and changes nothing, if the scenario would be malformed.
    void edit(const QString& description, const std::function<void(Scenario&)>& change);
    void fitSlots();
    /// An undoable change to the current plan, which may break rules.
    void editPlan(const QString& description, Plan plan);
    QUndoStack& undoStack() { return undo_stack_; }

    MapSupply& maps() { return maps_; }
    const MapSupply& maps() const { return maps_; }
    /// The scenario with its maps; null until they are there.
    const std::shared_ptr<const Problem>& problem() const { return maps_.problem(); }
    /// Undoably takes the maps from a set; null goes back to the tracer.
    void useMapSet(std::shared_ptr<const MapSet> set);

    /// The latest plan. An edit that changes the problem leaves it out of date. Any other edit, such as a new
    /// name, is copied into the result's own scenario.
    const std::optional<Result>& result() const { return result_; }
    const Evaluation& evaluation() const { return evaluation_; }
    /// Null unless the result's UGVs have data.
    const JobReport* jobReport() const { return job_report_ ? &*job_report_ : nullptr; }
    bool hasCurrentResult() const { return result_is_current_; }
    /// A new plan for the scenario as it is.
    void addResult(Result result, const RunOrigin& origin = {});
    /// A new plan that is only listed. `map_set` is what its maps came from.
    void keepResult(Result result, const RunOrigin& origin, std::shared_ptr<const MapSet> map_set);
    /// Shows that run, or none if there is no such run, without its scenario and outside the undo history.
    void showResultOf(int run_number);
    /// A new plan whose scenario takes the place of the document's. Undo brings back both.
    void addResultWithScenario(const QString& description, Result result, const RunOrigin& origin);
    /// In the order of their numbers. Only old runs of Auto-Plan are dropped unasked, and none that has a
    /// name.
    const std::deque<KeptRun>& runs() const { return runs_; }
    /// Undoably brings back that run and the scenario that it was made for.
    void showRun(int number);
    /// The run that result() is of; null without a result.
    const KeptRun* shownRun() const;
    void renameRun(int number, const QString& name);
    /// It can be undone.
    void deleteRun(int number);

    /// What to expect of the plan under its own scenario's errors. It is worked out in the background for
    /// every plan, and is null until then.
    const std::shared_ptr<const StressReport>& outlook() const { return outlook_; }
    /// What happens to a mission when things go wrong. It comes with the outlook.
    const std::optional<Safety>& safety() const { return safety_; }
    /// The test that the user asks for, under the errors in the form; nothing until it has ended.
    const std::optional<StressReport>& stress() const { return stress_; }
    void startStressTest();
    bool isStressing() const {
        return stressing_.isRunning() || assessing_.isRunning() || assessing_others_.isRunning();
    }

    /// Sets the flight of these logs beside the plan, until the plan is replaced. Without one, the logs are
    /// closed.
    void showFlight(std::vector<std::filesystem::path> paths, std::optional<LoggedFlight> flight);
    const std::vector<std::filesystem::path>& flightLogs() const { return flight_logs_; }
    const std::optional<LoggedFlight>& loggedFlight() const { return logged_flight_; }

    /// When the plan's first slot is, for exports and for logs. Only a project saves it.
    const std::optional<PlanStart>& planStart() const { return plan_start_; }
    void setPlanStart(std::optional<PlanStart> start) { plan_start_ = start; }

    bool hasUnsavedScenario() const { return saved_scenario_ != scenario_; }
    bool hasUnsavedRuns() const;

signals:
    /// An edit is about to change the problem. A plan that is added now still counts as one of the old
    /// problem.
    void aboutToChangeProblem(const radiowing::Scenario& next);
    /// Another file is about to take the place of everything.
    void aboutToClose();
    /// Another file was opened. scenarioChanged has been sent before this.
    void opened();
    /// The scenario has changed, or the source of its maps.
    void scenarioChanged();
    /// The result has changed, or its stress test, its logged flight, or the import's report.
    void resultChanged();
    /// The outlook is ready. This can come at any time, so a listener must not interrupt what the user is
    /// doing.
    void outlookChanged();
    /// A run was added, changed, named or deleted.
    void runsChanged();
    /// The user has asked for a run, which may be the one that was shown already.
    void runRecalled();
    void saved();

private:
    class Change;
    class RunDeletion;
    /// What undo can bring back. An edit of the scenario alone leaves `result` empty.
    struct State {
        std::shared_ptr<const Scenario> scenario;
        std::shared_ptr<const MapSet> map_set;
        std::optional<KeptRun> result{};
    };
    void push(const QString& description, State after);
    void adopt(const State& state);
    void replaceAll(Project project, Report report, const QString& path);
    KeptRun* findRun(int number);
    KeptRun keptRunOf(StoredRun stored, std::shared_ptr<const MapSet> map_set) const;
    KeptRun newRun(Result result, const RunOrigin& origin);
    /// Adds it, or gives its plan to the run of that number.
    void putRun(const KeptRun& run);
    void noteRunsChanged();
    /// Stresses the runs that were replaced before they had an outlook, one by one.
    void assessOtherRuns();
    /// Decides whether the result is still current, and if so copies the latest edits into its scenario.
    /// Returns whether there were any to copy.
    bool judgeResult();
    void reportOnJob();
    /// Starts the stress test that gives outlook().
    void assessResult();

    std::shared_ptr<const Scenario> scenario_ = std::make_shared<const Scenario>();
    std::shared_ptr<const Scenario> saved_scenario_ = scenario_;
    QString scenario_path_;
    QString project_path_;
    QString file_path_;
    bool follows_routes_ = false;
    std::vector<Finding> findings_;
    Report report_;
    MapSupply maps_;

    std::optional<Result> result_;
    std::shared_ptr<const MapSet> result_map_set_;
    Evaluation evaluation_;
    std::optional<JobReport> job_report_;
    bool result_is_current_ = false;
    std::deque<KeptRun> runs_;
    int shown_run_ = 0;
    int last_run_number_ = 0;
    /// Counts the changes to the runs, and how many of them the project file has.
    int runs_revision_ = 0;
    int saved_runs_revision_ = 0;
    std::shared_ptr<const StressReport> outlook_;
    std::optional<Safety> safety_;
    std::optional<StressReport> stress_;
    std::vector<std::filesystem::path> flight_logs_;
    std::optional<LoggedFlight> logged_flight_;
    std::optional<PlanStart> plan_start_;

    QUndoStack undo_stack_;
    Job assessing_;
    Job assessing_others_;
    Job stressing_;
};

}  // namespace radiowing::ui
