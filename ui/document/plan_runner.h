#pragma once

#include "core/job/plan_job.h"
#include "core/solve/run/recording.h"
#include "ui/document/document.h"

namespace radiowing::ui {

/// Runs a planner on the document's problem in the background. An edit that changes the problem stops the
/// run.
///
/// Threads: the GUI thread owns every member. The worker has a copy of the options, and shares the immutable
/// problem, and the Recording and the InterimResult, which have locks. Each run gets new ones, so a cancelled
/// run that is still ending cannot write into the next one's.
class PlanRunner : public QObject {
    Q_OBJECT

public:
    explicit PlanRunner(Document& document);

    /// A run that the user did not ask for is not animated, and its failure needs no dialog.
    enum class Cause { User, Edit };

    /// Waits for the maps if they are not traced yet.
    void start(const std::string& algorithm, std::uint64_t seed, Cause cause = Cause::User);
    /// Seeks the smallest fleet that is expected to deliver this share, and then gives it to the scenario.
    void startSizing(double wanted_share, std::uint64_t seed);
    /// Plans the rest of the document's result from this situation. The scenario then gets its delays and
    /// zones.
    void startWhatIf(const Situation& situation, std::uint64_t seed);
    /// The number of UAVs that is being tried, or 0 if this is no search for a fleet.
    int sizedFleet() const { return wanted_share_ && job_.isRunning() ? sized_fleet_ : 0; }
    const std::string& algorithm() const { return options_.algorithm; }
    Cause cause() const { return cause_; }
    /// Takes effect at once: the best feasible plan so far, or the best fleet's, becomes the document's
    /// result.
    void stop();
    bool isRunning() const { return waiting_for_maps_ || job_.isRunning(); }

    /// The best plan of the run in progress; nothing until it has a feasible one.
    std::optional<Result> bestSoFar() const;

    /// The recording of the run in progress, or else of the one shown; null if there is none for this
    /// scenario.
    const std::shared_ptr<Recording>& recording() const { return recording_; }

signals:
    void runningChanged();
    void recordingChanged();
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

    Document& document_;
    std::shared_ptr<InterimResult> interim_;
    PlanOptions options_;
    Cause cause_ = Cause::User;
    std::optional<double> wanted_share_;
    int sized_fleet_ = 0;
    std::optional<Result> best_fleet_;
    bool waiting_for_maps_ = false;
    std::shared_ptr<Recording> recording_;
    Job job_;
};

}  // namespace radiowing::ui
