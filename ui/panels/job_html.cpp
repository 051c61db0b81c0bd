#include "ui/panels/job_html.h"

#include "core/plan/alternatives.h"
#include "core/plan/gauge.h"
#include "core/plan/situation.h"
#include "ui/panels/report_html.h"

namespace radiowing::ui::html {
namespace {

QString tableRow(const QString& title, const QStringList& cells) {
    QString text = "<tr><td>" + title + "</td>";
    for (const QString& content : cells) text += cell(content);
    return text + "</tr>";
}

QString ugvTitle(const Scenario& scenario, int ugv) {
    return dot(ugvColour(ugv)) + escaped(scenario.ugvs[ugv].name);
}

QString wholeSeconds(double time_s) {
    return QObject::tr("%1&nbsp;s").arg(time_s, 0, 'f', 0);
}

}  // namespace

QString jobOutcome(const JobReport& report) {
    QString text = paragraph("<big><b>" + escaped(report.headline) + "</b></big>");
    if (!report.sizing_line.empty()) text += paragraph("<b>" + escaped(report.sizing_line) + ".</b>");
    for (const std::string& line : report.miss_lines) text += notice(escaped(line) + '.', false);
    return report.bound_line.empty() ? text : text + paragraph(escaped(report.bound_line) + '.');
}

QString jobOfEachUgv(const Scenario& scenario, const Delivery& delivery, const JobOutlook* outlook) {
    QString rows =
        tableRow({}, {QObject::tr("MB"), QObject::tr("Share"), QObject::tr("Expect"), QObject::tr("Wait")});
    for (int n = 0; n < countOf(scenario.ugvs); ++n) {
        if (!scenario.ugvs[n].hasData()) continue;
        const UgvDelivery& ugv = delivery.ugvs[n];
        rows += tableRow(
            ugvTitle(scenario, n),
            {QString::number(ugv.backlog.delivered_mbit / 8, 'f', 1), toQt(percentText(ugv.delivered_share)),
             outlook != nullptr ? toQt(percentText(outlook->ugvs[n].expected_share)) : QString(),
             wholeSeconds(ugv.mean_wait_s)});
    }
    return heading(QObject::tr("Data delivered")) + table(rows) +
           paragraph(QObject::tr("The wait is a mean, in which missed data waits to the end."));
}

QString alternatives(const Result& result, const Ledger& planned) {
    if (result.alternatives.empty()) return {};
    const bool is_job = result.problem->objective != minRateObjective();
    const bool shows_energy = result.problem->scenario.objective == ObjectiveKind::Energy;
    const RateUnit unit = result.problem->rateUnit();
    const auto rowOf = [&](const QString& title, double min_rate_bps_hz,
                           const std::optional<JobFigures>& job) {
        if (!is_job || !job) return tableRow(title, {toQt(unit.number(min_rate_bps_hz, 2))});
        const QString effort =
            shows_energy ? QString::number(job->energy_wh, 'f', 1) : wholeSeconds(job->end_s);
        return tableRow(title, {toQt(percentText(job->delivered_share)), wholeSeconds(job->mean_wait_s),
                                job->is_complete ? effort : QString("–")});
    };
    QString rows = is_job ? tableRow({}, {QObject::tr("Share"), QObject::tr("Wait"),
                                          shows_energy ? QObject::tr("Wh") : QObject::tr("Finish")})
                          : tableRow({}, {toQt(unit.label("Min rate"))});
    rows += rowOf(QObject::tr("<b>This plan</b>"), planned.minRateBpsHz(), planned.delivery);
    for (const Alternative& simple : result.alternatives)
        rows += rowOf(translated(titleOf(simple.kind)), simple.min_rate_bps_hz, simple.job);
    QString text = heading(QObject::tr("What flying buys")) + table(rows);
    for (const Message& advice : adviceOf(result, planned)) text += paragraph(plain(advice) + '.');
    return text;
}

QString bothFutures(const Result& result, const Ledger& planned) {
    const Problem& problem = *result.problem;
    const auto old =
        std::ranges::find(result.alternatives, Alternative::Kind::CarryingOn, &Alternative::kind);
    const auto figure = [&](double min_rate_bps_hz, const std::optional<JobFigures>& job) {
        return toQt(job && problem.objective != minRateObjective()
                        ? percentText(job->delivered_share)
                        : problem.rateUnit().text(min_rate_bps_hz, 2));
    };
    QString text = capitalised(describeResumption(problem));
    if (old != result.alternatives.end())
        text += ' ' + QObject::tr("<b>The new plan gives %1, and carrying on %2.</b>")
                          .arg(figure(planned.minRateBpsHz(), planned.delivery),
                               figure(old->min_rate_bps_hz, old->job));
    return paragraph(text);
}

QString linkPolicies(const Problem& problem, const StressReport& stress) {
    if (stress.policies.empty()) return {};
    QString rows = tableRow(QObject::tr("Links"), {QObject::tr("Expect"), QObject::tr("Bad day")});
    const RateUnit unit = problem.rateUnit();
    for (const PolicyOutlook& outlook : stress.policies) {
        const QString title =
            outlook.policy == LinkPolicy::Need ? QObject::tr("By need") : QObject::tr("By timetable");
        const bool is_job = outlook.job && problem.objective != minRateObjective();
        rows += tableRow(outlook.policy == stress.policy ? "<b>" + title + "</b>" : title,
                         {toQt(is_job ? percentText(outlook.job->expected_share)
                                      : unit.number(outlook.expected_min_rate_bps_hz, 2)),
                          toQt(is_job ? percentText(outlook.job->delivered_share.p5)
                                      : unit.number(outlook.p5_min_rate_bps_hz, 2))});
    }
    return table(rows);
}

QString jobSpread(const Scenario& scenario, const JobOutlook& outlook) {
    const auto rowOf = [](const QString& title, const JobOutlook::Figures& figures) {
        return tableRow(title, {QString("%1–%2").arg(toQt(percentText(figures.delivered_share.p5)).chopped(1),
                                                     toQt(percentText(figures.delivered_share.p95))),
                                QString("%1–%2").arg(QString::number(figures.mean_wait_s.p5, 'f', 0),
                                                     wholeSeconds(figures.mean_wait_s.p95))});
    };
    QString rows = tableRow(QObject::tr("9 flights in 10"), {QObject::tr("Share"), QObject::tr("Wait")}) +
                   rowOf(QObject::tr("All data"), outlook.whole);
    for (int n = 0; n < countOf(scenario.ugvs); ++n) {
        if (scenario.ugvs[n].hasData()) rows += rowOf(ugvTitle(scenario, n), outlook.ugvs[n]);
    }
    return table(rows);
}

}  // namespace radiowing::ui::html
