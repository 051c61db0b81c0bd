#pragma once

#include <QTextBrowser>

#include "ui/document/plan_runner.h"

namespace radiowing::ui {

/// What the plan achieves, how it stands up to errors, and what the last import did.
class SummaryPanel : public QTextBrowser {
    Q_OBJECT
public:
    SummaryPanel(const Document& document, const PlanRunner& runner);

private:
    void refresh();
    QString describeOutcome() const;
    QString describeOutlook() const;
    QString describeLogs(const LoggedFlight& flight) const;
    QString describeVehicles() const;
    QString describeFlights() const;
    QString describeMishaps() const;
    QString describeMargins() const;
    QString describeMaking() const;
    QString describeStress(const StressReport& stress) const;

    const Document& document_;
    const PlanRunner& runner_;
    QString shown_;
};

}  // namespace radiowing::ui
