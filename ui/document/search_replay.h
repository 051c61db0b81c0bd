#pragma once

#include <QElapsedTimer>
#include <QTimer>

#include "ui/document/plan_runner.h"

namespace radiowing::ui {

/// Walks through a run's recording at a pace the eye can follow; the planner never waits for it.
class SearchReplay : public QObject {
    Q_OBJECT

public:
    explicit SearchReplay(PlanRunner& runner);

    /// The frame to draw; null when the final plan is to be shown instead.
    const std::shared_ptr<const Frame>& frame() const { return frame_; }
    /// The few frames before it that hold the same particles, the latest first.
    std::vector<std::shared_ptr<const Frame>> earlierFrames() const;
    int position() const { return static_cast<int>(position_); }
    int length() const;
    bool isPlaying() const { return playing_; }

    void setPlaying(bool playing);
    /// Pauses there; `length` shows the final plan.
    void seek(int iteration);

signals:
    void changed();
    /// The animation ran to its end by itself.
    void ended();

private:
    void restart();
    void tick();
    void show();

    PlanRunner& runner_;
    QTimer timer_;
    QElapsedTimer since_tick_;
    double position_ = 0;
    bool playing_ = false;
    /// Shows the plan, however the recording grows.
    bool at_end_ = false;
    std::shared_ptr<const Frame> frame_;
};

}  // namespace radiowing::ui
