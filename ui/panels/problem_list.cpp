#include "ui/panels/problem_list.h"

#include <QResizeEvent>

#include "ui/support/plain_words.h"

namespace radiowing::ui {

ProblemList::ProblemList(const Document& document, ViewState& state) : document_(document) {
    setObjectName("problems");
    setFrameShape(QFrame::NoFrame);
    setWordWrap(true);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setVerticalScrollMode(ScrollPerPixel);
    setResizeMode(QListView::Adjust);
    setSpacing(2);
    connect(&document.maps(), &MapSupply::changed, this, &ProblemList::refresh);
    connect(this, &QListWidget::clicked, &state,
            [this, &state](const QModelIndex& row) { state.select(shown_[row.row()].object); });
    hide();
}

void ProblemList::refresh() {
    shown_ = document_.findings();
    // A new scene has no vehicles yet. That is not listed as a problem, since the view tells how to add them.
    std::erase_if(shown_, [](const Finding& finding) { return finding.is_lack_of_vehicles; });
    clear();
    for (const Finding& finding : shown_) {
        auto* item = new QListWidgetItem(withCapital(plainWords(finding.message)), this);
        item->setForeground(QColor(finding.blocks_planning ? kErrorColour : kWarningColour));
    }
    setVisible(count() > 0);
    fitHeight();
}

void ProblemList::fitHeight() {
    constexpr int kMostLines = 6;
    doItemsLayout();
    const int needed = count() == 0 ? 0
                                    : visualItemRect(item(count() - 1)).bottom() -
                                          visualItemRect(item(0)).top() + 3 * spacing();
    setFixedHeight(std::min(needed, kMostLines * fontMetrics().height() + 4 * spacing()));
}

void ProblemList::resizeEvent(QResizeEvent* event) {
    QListWidget::resizeEvent(event);
    if (event->size().width() != event->oldSize().width()) fitHeight();
}

}  // namespace radiowing::ui
