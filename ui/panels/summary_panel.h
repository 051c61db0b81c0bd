#pragma once

#include <QTextBrowser>

#include "ui/document/document.h"

namespace radiowing::ui {

/// What is wrong with the scenario, and what the plan achieves.
class SummaryPanel : public QTextBrowser {
    Q_OBJECT

public:
    explicit SummaryPanel(const Document& document);

private:
    void refresh();
    QString describePlan() const;

    const Document& document_;
    QStringList import_report_;
};

}  // namespace radiowing::ui
