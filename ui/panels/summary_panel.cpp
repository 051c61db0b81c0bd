#include "ui/panels/summary_panel.h"

#include "ui/support/pictures.h"
#include "ui/support/text.h"

namespace radiowing::ui {
namespace {

/// Names come from files, and must not be read as markup.
QString plain(std::string_view text) {
    return toQt(text).toHtmlEscaped();
}

QString notice(const QString& html, bool is_error) {
    return QString("<p style='color:%1'>%2</p>").arg(is_error ? "#c5221f" : "#a86400", html);
}

QString row(const QString& name, double value, const QString& rest) {
    return QString("<tr><td>%1&nbsp;&nbsp;</td><td align=right>%2</td><td>&nbsp;%3</td></tr>")
        .arg(name, QString::number(value, 'f', 2), rest);
}

}  // namespace

SummaryPanel::SummaryPanel(const Document& document) : document_(document) {
    setObjectName("summary");
    setFrameShape(QFrame::NoFrame);
    this->document()->setDocumentMargin(8);
    connect(&document, &Document::scenarioChanged, this, &SummaryPanel::refresh);
    connect(&document, &Document::resultChanged, this, &SummaryPanel::refresh);
    connect(&document, &Document::opened, this, [this](const QStringList& import_report) {
        import_report_ = import_report;
        refresh();
    });
}

void SummaryPanel::refresh() {
    QString html;
    for (const Finding& finding : document_.findings())
        html += notice(plain(finding.message), finding.blocks_planning);
    if (document_.result()) return setHtml(html + describePlan());
    html += "<p>" + tr("Press <b>Optimise</b> to plan the flights.") + "</p><p>" +
            plain(document_.scenario().description) + "</p>";
    for (const QString& line : import_report_) html += "<p>" + line.toHtmlEscaped() + "</p>";
    setHtml(html);
}

QString SummaryPanel::describePlan() const {
    const Result& result = *document_.result();
    const Evaluation& evaluation = document_.evaluation();
    const Scenario& scenario = result.problem->scenario;
    QString html = document_.hasCurrentResult()
                       ? QString()
                       : notice(tr("This plan is out of date: the scenario has changed."), false);
    html += "<p><big><b>" + tr("Min rate %1 bps/Hz").arg(evaluation.min_rate_bps_hz, 0, 'f', 3) +
            "</b></big><br>";
    if (const std::optional<double> gap = result.gapPercent()) {
        html += tr("Within %1% of the best possible, which is at most %2 bps/Hz")
                    .arg(*gap, 0, 'f', 1)
                    .arg(*result.upper_bound_bps_hz, 0, 'f', 3) +
                "<br>";
    }
    html +=
        tr("%1, seed %2, %3 s; mean power %4 W")
            .arg(plain(result.algorithm), QString::number(result.seed),
                 QString::number(result.seconds, 'f', 1), QString::number(evaluation.mean_power_w, 'g', 2)) +
        "</p>";
    for (const std::string& name : unservedUgvs(scenario, evaluation))
        html += notice(tr("%1 is never served.").arg(plain(name)), true);
    for (const Margin& margin : evaluation.tightest) {
        if (margin.broken()) html += notice(plain(describeViolation(scenario, margin)), true);
    }

    html += "<table>";
    for (int n = 0; n < countOf(scenario.ugvs); ++n) {
        const QString name = QString("<span style='color:%1'>●</span> %2")
                                 .arg(ugvColour(n).name(), plain(scenario.ugvs[n].name));
        html += row(name, evaluation.ugv_rate_bps_hz[n],
                    n == evaluation.worst_ugv ? tr("bps/Hz, the lowest") : tr("bps/Hz"));
    }
    html += "</table><p><b>" + tr("Tightest margins") + "</b></p><table>";
    for (const Margin& margin : evaluation.tightest) {
        if (margin.rule == Rule::Endpoints || margin.rule == Rule::Matching) continue;
        html += row(plain(infoOf(margin.rule).key).replace('_', ' '),
                    margin.broken() ? margin.value : std::max(0.0, margin.value),
                    plain(infoOf(margin.rule).unit));
    }
    return html + "</table>";
}

}  // namespace radiowing::ui
