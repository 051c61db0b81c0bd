#pragma once

#include <QListWidget>

#include "ui/document/view_state.h"

namespace radiowing::ui {

/// What is wrong with the scenario or its maps; hidden while nothing is. A click selects the object at fault.
class ProblemList : public QListWidget {
    Q_OBJECT
public:
    ProblemList(const Document& document, ViewState& state);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    void refresh();
    void fitHeight();

    const Document& document_;
    std::vector<Finding> shown_;
};

}  // namespace radiowing::ui
