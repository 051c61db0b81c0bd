#pragma once

#include <QUndoStack>
#include <deque>

#include "core/io/flights/logged_flight.h"
#include "core/io/maps/map_set.h"
#include "core/plan/evaluation.h"
#include "core/plan/job_report.h"
#include "core/plan/result.h"
#include "core/plan/stress.h"
#include "core/scenario/validation.h"
#include "ui/document/map_supply.h"
#include "ui/document/opened_file.h"

namespace radiowing::ui {

inline const char* const kBundledCampus = ":/scenes/campus.json";

/// A plan that was made or opened, kept for comparing.
struct KeptRun {
    /// Counts from 1 since the file was opened.
    int number;
    Result result;
    std::shared_ptr<const MapSet> map_set;
    /// See Document::outlook(). It stays null if the run was replaced before its stress test ended.
    std::shared_ptr<const StressReport> outlook{};
    /// For the objectives about data.
    std::optional<JobFigures> job{};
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
    /// A scenario that is in no file. If it is `worth_saving`, leaving it asks first.
    void start(Scenario scenario, Report report, bool worth_saving);
    /// An empty scene, whose mission follows its routes until its length is set by hand.
    void startBlank();
    /// Unsaved work from before a crash: the plans, oldest first, each with the file that it was read from.
    void recover(Scenario scenario, std::vector<std::pair<Result, QString>> plans);
    void saveScenario(const QString& path);
    /// The result has been written to this file.
    void noteSaved(const Result& result, const QString& path);

    const Scenario& scenario() const { return *scenario_; }
    /// Where the scenario can be saved without asking; may be empty.
    const QString& scenarioPath() const { return scenario_path_; }
    /// That file, or else the result file that was last opened or saved; may be empty.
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
    void addResult(Result result);
    /// A new plan whose scenario takes the place of the document's. Undo brings back both.
    void addResultWithScenario(const QString& description, Result result);
    const std::deque<KeptRun>& runs() const { return runs_; }
    /// Undoably brings back that run and the scenario that it was made for.
    void showRun(int number);

    /// What to expect of the plan under its own scenario's errors. It is worked out in the background for
    /// every plan, and is null until then.
    const std::shared_ptr<const StressReport>& outlook() const { return outlook_; }
    /// The test that the user asks for, under the errors in the form; nothing until it has ended.
    const std::optional<StressReport>& stress() const { return stress_; }
    void startStressTest();
    bool isStressing() const { return stressing_.isRunning() || assessing_.isRunning(); }

    /// Sets the flight of these logs beside the plan, until the plan is replaced. Without one, the logs are
    /// closed.
    void showFlight(std::vector<std::filesystem::path> paths, std::optional<LoggedFlight> flight);
    const std::vector<std::filesystem::path>& flightLogs() const { return flight_logs_; }
    const std::optional<LoggedFlight>& loggedFlight() const { return logged_flight_; }

    /// When the plan's first slot is, for exports and for logs. It is not saved.
    const std::optional<PlanStart>& planStart() const { return plan_start_; }
    void setPlanStart(std::optional<PlanStart> start) { plan_start_ = start; }

    bool hasUnsavedScenario() const { return saved_scenario_ != scenario_; }
    bool hasUnsavedResult() const { return result_ && !result_saved_; }

signals:
    /// An edit is about to change the problem. A plan that is added now still counts as one of the old
    /// problem.
    void aboutToChangeProblem();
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
    void saved();

private:
    class Change;
    /// What undo can bring back. An edit of the scenario alone leaves `result` empty.
    struct State {
        std::shared_ptr<const Scenario> scenario;
        std::shared_ptr<const MapSet> map_set;
        std::optional<KeptRun> result{};
    };
    void push(const QString& description, State after);
    void adopt(const State& state);
    void replaceAll(Scenario scenario, const std::shared_ptr<const Problem>& problem,
                    std::optional<Result> result, Report report, const QString& path);
    void setResult(std::optional<Result> result, std::shared_ptr<const MapSet> map_set);
    void keepRun(Result result, std::shared_ptr<const MapSet> map_set);
    /// Decides whether the result is still current, and if so copies the latest edits into its scenario.
    /// Returns whether there were any to copy.
    bool judgeResult();
    void reportOnJob();
    /// Starts the stress test that gives outlook().
    void assessResult();

    std::shared_ptr<const Scenario> scenario_ = std::make_shared<const Scenario>();
    std::shared_ptr<const Scenario> saved_scenario_ = scenario_;
    QString scenario_path_;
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
    bool result_saved_ = true;
    std::deque<KeptRun> runs_;
    std::shared_ptr<const StressReport> outlook_;
    std::optional<StressReport> stress_;
    std::vector<std::filesystem::path> flight_logs_;
    std::optional<LoggedFlight> logged_flight_;
    std::optional<PlanStart> plan_start_;

    QUndoStack undo_stack_;
    Job assessing_;
    Job stressing_;
};

}  // namespace radiowing::ui
