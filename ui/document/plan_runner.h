#pragma once

#include "core/job/plan_job.h"
#include "core/solve/run/recording.h"
#include "core/solve/run/run_gate.h"
#include "ui/document/document.h"

#include <list>

namespace radiowing::ui {

/// Runs a planner on the document's problem in the background. An edit that changes the problem stops the
/// run, unless it is paused. A paused run that is edited or branched from is set aside: it goes on unseen,
/// and joins the document's runs when it ends.
///
/// Threads: the GUI thread owns every member. The worker has a copy of the options, and shares the immutable
/// problem, and the Recording, the InterimResult and the RunGate, which have locks. Each run gets new ones,
/// so a cancelled run that is still ending cannot write into the next one's.
class PlanRunner : public QObject {
    Q_OBJECT

public:
    explicit PlanRunner(Document& document);

    /// A run that the user did not ask for is not animated, and its failure needs no dialog.
    enum class Cause { User, Edit };

    /// Waits for the maps if they are not traced yet.
    void start(const std::string& algorithm, std::uint64_t seed, Cause cause = Cause::User);
    /// The same, held at its first iteration.
    void startHeld(const std::string& algorithm, std::uint64_t seed);
    /// Goes on from a frame of the recording, with its planner and seed, and the scenario as it is now.
    void startBranch(Branch branch, std::vector<Pin> pins);
    /// Seeks the smallest fleet that is expected to deliver this share, and then gives it to the scenario.
    void startSizing(double wanted_share, std::uint64_t seed);
    /// Plans the rest of the document's result from this situation. The scenario then gets its delays and
    /// zones.
    void startWhatIf(const Situation& situation, std::uint64_t seed);
    /// The number of UAVs that is being tried, or 0 if this is no search for a fleet.
    int sizedFleet() const { return wanted_share_ && job_->isRunning() ? sized_fleet_ : 0; }
    const std::string& algorithm() const { return options_.algorithm; }
    Cause cause() const { return cause_; }
    /// Takes effect at once: the best feasible plan so far, or the best fleet's, becomes the document's
    /// result.
    void stop();
    bool isRunning() const { return waiting_for_maps_ || job_->isRunning(); }
    /// Whether stop() has anything to end, which includes the runs that are set aside.
    bool hasUnfinishedRuns() const { return isRunning() || isWorking(); }
    /// Whether any planner is at work: one that is held is not, and one that is set aside is.
    bool isWorking() const;

    /// Whether the user has stopped at a frame of the recording. A run in progress is held meanwhile.
    void setPaused(bool is_paused);
    bool isPaused() const { return is_paused_; }
    void step(RunGate::Step step);
    /// They apply to the runs that the user asks for.
    void setBreakpoints(const Breakpoints& breakpoints);
    std::optional<RunGate::Reason> heldFor() const {
        return job_->isRunning() ? gate_->heldFor() : std::nullopt;
    }

    /// The best plan of the run in progress; nothing until it has a feasible one.
    std::optional<Result> bestSoFar() const;

    /// The recording of the run in progress, or else of the one shown; null if there is none for this
    /// scenario.
    const std::shared_ptr<Recording>& recording() const { return recording_; }
    /// Names that recording's run, its planner and its seed.
    QString title() const;

signals:
    void runningChanged();
    void recordingChanged();
    void held();
    void stopped();
    /// An edit has stopped a run that the user asked for, and its best plan is kept.
    void interrupted();
    void failed(const radiowing::Message& message);

private:
    /// Returns false, and says why, if the scenario cannot be planned.
    bool prepare(const std::string& algorithm, std::uint64_t seed, Cause cause);
    void launchIfReady();
    void launchPlanning();
    void launchSizing(double wanted_share);
    void adoptWhatIf(const Result& result, bool was_stopped);
    void adoptFleet(const Result& result, bool was_stopped);
    RunOrigin origin(bool was_stopped) const;
    void followShownRun();
    /// Returns whether there was a plan to keep.
    bool keepBestSoFar();
    void abandon();
    void setAside();
    void finishPlanning(const Job* job, const PlanJobOutcome& outcome);
    /// Brings back the plan that was hidden for a run which has come to nothing.
    void showHiddenRun();
    void renewJob();
    void followScenario();

    struct AsideRun {
        std::unique_ptr<Job> job;
        std::shared_ptr<InterimResult> interim;
        RunOrigin origin;
        std::shared_ptr<const MapSet> map_set;
    };
    void keepAside(const AsideRun& run, const Result& result);

    Document& document_;
    std::shared_ptr<InterimResult> interim_;
    PlanOptions options_;
    Cause cause_ = Cause::User;
    std::optional<double> wanted_share_;
    int sized_fleet_ = 0;
    std::optional<Result> best_fleet_;
    bool waiting_for_maps_ = false;
    std::shared_ptr<Recording> recording_;
    std::shared_ptr<RunGate> gate_ = std::make_shared<RunGate>();
    Breakpoints breakpoints_;
    bool is_paused_ = false;
    bool starts_held_ = false;
    bool is_what_if_ = false;
    /// The run that was shown when this one began, or 0.
    int hidden_run_ = 0;
    std::unique_ptr<Job> job_;
    std::list<AsideRun> aside_;
};

}  // namespace radiowing::ui
