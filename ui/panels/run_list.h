#pragma once

#include <QWidget>

#include "ui/document/view_state.h"

class QToolButton;
class QTreeWidget;

namespace radiowing::ui {

class FigureView;

/// The kept runs side by side. Ticked ones are drawn in the view and charted; a double click brings one back.
class RunList : public QWidget {
    Q_OBJECT
public:
    RunList(Document& document, ViewState& state);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    /// For the current row. The table offers them too, on a right-click.
    QWidget* makeCommands(Document& document);
    void listRuns();
    void chartRuns();
    std::vector<const KeptRun*> tickedRuns() const;

    const Document& document_;
    const ViewState& state_;
    QTreeWidget* table_;
    FigureView* chart_;
    QToolButton* side_by_side_ = nullptr;
};

}  // namespace radiowing::ui
