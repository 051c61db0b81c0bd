#pragma once

#include <QWidget>

#include "ui/document/search_replay.h"

class QSlider;

namespace radiowing::ui {

class FigureView;
class PlayButton;

/// The convergence chart, a swarm's fitness, and controls to pause, step and scrub the search's animation.
class SearchPanel : public QWidget {
    Q_OBJECT
public:
    SearchPanel(const Document& document, const PlanRunner& runner, SearchReplay& replay);

private:
    void showReplay();
    void showHistory();

    const Document& document_;
    const PlanRunner& runner_;
    SearchReplay& replay_;
    FigureView* chart_;
    FigureView* fitness_;
    PlayButton* play_;
    QSlider* slider_;
    /// Redrawing the chart costs as much as a frame of the view, so it is done less often.
    QTimer chart_timer_;
};

}  // namespace radiowing::ui
