#pragma once

#include <QTimer>
#include <QWidget>

#include "ui/document/search_replay.h"

class QLabel;
class QLayout;
class QSlider;
class QToolButton;

namespace radiowing::ui {

class FigureView;
class PlayButton;

/// The charts of a search, and the controls that pause it, step it, break it and branch from it.
class SearchPanel : public QWidget {
    Q_OBJECT

public:
    SearchPanel(const Document& document, PlanRunner& runner, SearchReplay& replay);

private:
    QLayout* makeTransport();
    QLayout* makeBreakpoints();
    void showReplay();
    void showCharts();
    QString describeState() const;

    const Document& document_;
    PlanRunner& runner_;
    SearchReplay& replay_;
    FigureView* chart_;
    /// Each of these is shown only when it has something to show.
    FigureView* fitness_;
    FigureView* spread_;
    FigureView* shares_;
    FigureView* descent_;
    PlayButton* play_;
    QSlider* slider_;
    QLabel* state_;
    QToolButton* branch_;
    QList<QToolButton*> steps_;
    /// Redrawing the charts costs as much as a frame of the view, so it is done less often.
    QTimer chart_timer_;
    /// What they were last drawn for.
    std::weak_ptr<const Frame> charted_frame_;
};

}  // namespace radiowing::ui
