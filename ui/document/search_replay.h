#pragma once

#include <QElapsedTimer>
#include <QTimer>

#include "ui/document/branch_draft.h"
#include "ui/document/plan_runner.h"

namespace radiowing::ui {

/// Walks through a run's recording at a pace the eye can follow. While it plays, the planner does not wait
/// for it. Whenever it is paused, the planner is held too, which may be some iterations ahead.
class SearchReplay : public QObject {
    Q_OBJECT

public:
    explicit SearchReplay(PlanRunner& runner);

    /// The frame to draw; null when the final plan is to be shown instead.
    const std::shared_ptr<const Frame>& frame() const { return frame_; }
    /// The few frames before it that hold the same particles, the latest first.
    std::vector<std::shared_ptr<const Frame>> earlierFrames() const;
    /// The recorded frames up to the one shown.
    std::vector<std::shared_ptr<const Frame>> framesSoFar() const;
    /// Nothing for a particle, or if the parent's frame was not kept.
    std::optional<Particle> parentOf(const Particle& draft) const;
    /// Whether a search is shown, or is about to be.
    bool isSearching() const { return frame_ || (!at_end_ && runner_.recording() && runner_.isRunning()); }
    /// See PlanRunner::title(). A script may put other words in its place.
    QString title() const { return title_.isEmpty() ? runner_.title() : title_; }
    void setTitle(const QString& title) { title_ = title; }

    /// It is of the frame shown, and is forgotten with it.
    const BranchDraft& draft() const { return draft_; }
    void setDraft(BranchDraft draft);
    /// Throws InputError if the run's planner cannot hold a waypoint in this problem.
    void togglePin(const Problem& problem, int uav, int slot);
    bool isPaused() const { return frame_ && !playing_; }
    void branch();

    int position() const { return static_cast<int>(position_); }
    int length() const;
    bool isPlaying() const { return playing_; }

    void setPlaying(bool playing);
    /// Pauses there; `length` shows the final plan.
    void seek(int iteration);
    /// On through the recording, and at its end with the planner itself.
    void step(RunGate::Step step);

signals:
    void changed();
    void draftChanged();
    /// The animation ran to its end by itself.
    void ended();

private:
    void restart();
    void tick();
    void show();
    void followHold();

    PlanRunner& runner_;
    QTimer timer_;
    QElapsedTimer since_tick_;
    double position_ = 0;
    /// That of `frame_`.
    int shown_position_ = -1;
    bool playing_ = false;
    /// Shows the plan, however the recording grows.
    bool at_end_ = false;
    /// The planner is making a step, which is to be shown.
    bool is_stepping_ = false;
    std::shared_ptr<const Frame> frame_;
    BranchDraft draft_;
    QString title_;
};

}  // namespace radiowing::ui
