#include "ui/panels/why_panel.h"

#include <QCheckBox>
#include <QScrollBar>
#include <QTextBrowser>
#include <QVBoxLayout>

#include "ui/panels/inspection_html.h"
#include "ui/panels/report_html.h"

namespace radiowing::ui {
namespace {

/// The rays that matter to the link, to the point where the plan is judged.
Probe raysOfLink(const Problem& problem, const Moment& moment) {
    const Grid& grid = problem.map.grid;
    const Vec3 point =
        problem.uses_exact_positions ? moment.position : grid.centre(grid.cellAt(moment.position));
    Probe rays = tracedProbe(
        problem.scenario, {.ugv = moment.link->served.ugv, .slot = moment.slot, .point = point, .trace = {}});
    constexpr double kWeakerDb = 30;
    const double weakest_db = rays.trace.paths.empty() ? 0 : rays.trace.paths.front().loss_db + kWeakerDb;
    std::erase_if(rays.trace.paths, [&](const RayPath& ray) { return ray.loss_db > weakest_db; });
    return rays;
}

QString sectionOfLines(const QString& title, const std::vector<MomentReport::Line>& lines) {
    QString rows;
    for (const auto& [label, value] : lines)
        rows += QString("<tr><td>%1</td><td align=right style='white-space:nowrap'>&nbsp;&nbsp;%2</td></tr>")
                    .arg(escaped(label), escaped(value));
    return lines.empty() ? QString() : html::heading(title) + html::table(rows);
}

}  // namespace

WhyPanel::WhyPanel(const Document& document, ViewState& state, const SearchReplay& replay)
    : document_(document),
      state_(state),
      replay_(replay),
      text_(new QTextBrowser),
      maps_gains_(new QCheckBox(tr("Map the gain if it were elsewhere"))) {
    text_->setObjectName("why");
    text_->setFrameShape(QFrame::NoFrame);
    text_->document()->setDocumentMargin(8);
    maps_gains_->setObjectName("mapGains");
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(0, 0, 0, 2);
    layout->addWidget(text_, 1);
    layout->addWidget(maps_gains_);

    connect(maps_gains_, &QCheckBox::clicked, this, [this](bool is_on) {
        state_.change([is_on](Display& display) {
            display.shows_gains = is_on;
            display.level_slice = true;
            display.ugv = std::max(display.ugv, 0);
        });
    });
    connect(&state, &ViewState::sliceChanged, this, [this] {
        maps_gains_->setChecked(state_.display().shows_gains);
        explain();
    });
    connect(&state, &ViewState::inspectionChanged, this, &WhyPanel::explain);
    connect(&replay, &SearchReplay::changed, this, &WhyPanel::explain);
    for (const auto signal : {&Document::resultChanged, &Document::scenarioChanged}) {
        connect(&document, signal, this, [this] {
            forget();
            explain();
        });
    }
    connect(&explaining_, &Job::failed, this, [this](const Message& message) {
        text_->setHtml(html::notice(html::capitalised(message), true));
    });
    forget();
}

bool WhyPanel::hasSubject() const {
    return state_.selected().kind == ObjectId::Kind::Uav && document_.hasCurrentResult() &&
           !replay_.isSearching();
}

void WhyPanel::forget() {
    explaining_.cancel();
    explained_.reset();
    state_.setLinkRays(std::nullopt);
    maps_gains_->setEnabled(false);
    text_->setHtml(
        html::paragraph(tr("Click a UAV of a finished plan, to see whom it serves at that moment and why, "
                           "its link budget, and the limits that hold it.")));
}

void WhyPanel::explain() {
    if (!hasSubject()) {
        if (explained_) forget();
        return;
    }
    const std::pair wanted(state_.selected().index, state_.slot());
    // Running work is left to finish. If each new slot cancelled it, playback would never show an answer.
    if (wanted == explained_ || explaining_.isRunning()) return;
    explained_ = wanted;
    explaining_.start([this, uav = wanted.first, slot = wanted.second, problem = document_.result()->problem,
                       plan = document_.result()->plan](const std::stop_token&, const Job::Post&) {
        const Moment moment = explainMoment(*problem, plan, uav, slot);
        const std::optional<Probe> rays =
            moment.link ? std::optional(raysOfLink(*problem, moment)) : std::nullopt;
        return [this, slot, rays,
                report = reportMoment(*problem, moment, placeGainsOf(*problem, plan, uav, slot))] {
            showReport(report, slot, rays);
            explain();
        };
    });
}

void WhyPanel::showReport(const MomentReport& report, int slot, const std::optional<Probe>& rays) {
    QStringList reasons;
    for (const std::string& sentence : report.reasons) reasons << escaped(sentence);
    QString text = html::heading(tr("At %1").arg(momentText(document_.scenario(), slot))) +
                   html::paragraph(reasons.join(' ')) + sectionOfLines(tr("Link budget"), report.budget) +
                   sectionOfLines(tr("Limits that bind"), report.binding);
    if (report.binding.empty() && !report.slack.empty()) text += html::heading(tr("No limit binds"));
    if (!report.elsewhere.empty())
        text += html::heading(tr("Elsewhere")) + html::paragraph(escaped(report.elsewhere));
    if (rays) text += html::rays(document_, *rays);
    text += sectionOfLines(tr("Other limits"), report.slack);

    const int scrolled = text_->verticalScrollBar()->value();
    text_->setHtml(text);
    text_->verticalScrollBar()->setValue(scrolled);
    maps_gains_->setEnabled(true);
    state_.setLinkRays(rays);
}

}  // namespace radiowing::ui
