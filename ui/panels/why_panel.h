#pragma once

#include <QWidget>

#include "core/plan/moment_report.h"
#include "ui/document/search_replay.h"
#include "ui/document/view_state.h"

class QCheckBox;
class QTextBrowser;

namespace radiowing::ui {

/// Says why the selected UAV is where it is at the timeline's moment, and has the view draw its link's rays.
/// A worker thread works that out, on its own copy of the plan.
class WhyPanel : public QWidget {
    Q_OBJECT

public:
    WhyPanel(const Document& document, ViewState& state, const SearchReplay& replay);

    /// Whether there is a UAV to explain.
    bool hasSubject() const;

private:
    void explain();
    void forget();
    void showReport(const MomentReport& report, int slot, const std::optional<Probe>& rays);

    const Document& document_;
    ViewState& state_;
    const SearchReplay& replay_;
    QTextBrowser* text_;
    QCheckBox* maps_gains_;
    /// The UAV and the slot that are explained, or are being.
    std::optional<std::pair<int, int>> explained_;
    Job explaining_;
};

}  // namespace radiowing::ui
