#include "ui/panels/summary_panel.h"

#include <QScrollBar>

#include <utility>

#include "core/plan/blame_text.h"
#include "core/plan/safety.h"
#include "core/scenario/energy.h"
#include "core/scenario/route.h"
#include "ui/panels/job_html.h"
#include "ui/panels/report_html.h"
#include "ui/view/headline.h"

namespace radiowing::ui {
namespace {

using html::cell;

QString rateRow(const QString& label, double bps_hz, const RateUnit& unit) {
    return html::row(label, unit.of(bps_hz), toQt(unit.name));
}

}  // namespace

SummaryPanel::SummaryPanel(const Document& document, const PlanRunner& runner)
    : document_(document), runner_(runner) {
    setObjectName("summary");
    setFrameShape(QFrame::NoFrame);
    this->document()->setDocumentMargin(8);
    connect(&document.maps(), &MapSupply::changed, this, &SummaryPanel::refresh);
    connect(&runner, &PlanRunner::runningChanged, this, &SummaryPanel::refresh);
    connect(&document, &Document::resultChanged, this, &SummaryPanel::refresh);
    connect(&document, &Document::outlookChanged, this, &SummaryPanel::refresh);
    whenThemeChanges(*this, [this] { refresh(); });
}

void SummaryPanel::refresh() {
    QString text;
    if (document_.result()) {
        text = describeOutcome() +
               (document_.loggedFlight() ? describeLogs(*document_.loggedFlight()) : QString()) +
               (document_.stress() ? describeStress(*document_.stress()) : QString()) + describeVehicles() +
               html::alternatives(*document_.result(), document_.evaluation()) + describeFlights() +
               describeMishaps() + describeMargins() + describeMaking();
    } else if (const QString step = nextStepFor(document_.scenario()); !step.isEmpty()) {
        text = html::paragraph(step.toHtmlEscaped()) + html::paragraph(tr("F1 opens the guide."));
    } else {
        text = html::paragraph(runner_.isRunning() ? tr("Planning. <b>Stop</b> keeps the best plan so far.")
                                                   : tr("Press <b>Plan</b> (F5) to plan the flights.")) +
               html::paragraph(escaped(document_.scenario().description));
    }
    const Report& imported =
        document_.report().empty() ? document_.scenario().import_notices : document_.report();
    for (const auto& [title, report] :
         {std::pair(tr("Import"), &imported), std::pair(tr("Radio maps"), &document_.maps().report())}) {
        if (!report->empty()) text += html::heading(title);
        for (Notice line : *report) {
            // The options that would change a guess were in the import's dialog, which is gone.
            if (line.kind == NoticeKind::Guess) line.message = guessWithoutRemedy(line.message);
            text += html::paragraph(html::sentence(line));
        }
    }
    if (text == shown_) return;
    shown_ = text;
    const int scrolled = verticalScrollBar()->value();
    setHtml(text);
    verticalScrollBar()->setValue(scrolled);
}

QString SummaryPanel::describeOutcome() const {
    const Result& result = *document_.result();
    const Evaluation& evaluation = document_.evaluation();
    const Scenario& scenario = result.problem->scenario;

    QString text = document_.hasCurrentResult()
                       ? QString()
                       : html::notice(tr("This plan is out of date: the scenario has changed."), false);
    const RateUnit unit = result.problem->rateUnit();
    if (result.problem->resumed) text += html::bothFutures(result, evaluation);
    if (const JobReport* job = document_.jobReport()) text += html::jobOutcome(*job);
    const bool seeks_min_rate = result.problem->objective == minRateObjective();
    QString lines;
    if (seeks_min_rate)
        lines = "<big><b>" + tr("Min rate %1").arg(toQt(unit.text(evaluation.min_rate_bps_hz, 3))) +
                "</b></big> " + tr("as planned, for the worst-served UGV") + "<br>";
    if (const std::optional<double> gap = result.gapPercent(); gap && evaluation.feasible())
        lines +=
            (result.hasDoubtfulGap()
                 ? tr("No plan can exceed %2, so this is at most %1% from the best. It may be much nearer.")
                 : tr("Within %1% of the best possible (≤ %2)"))
                .arg(*gap, 0, 'f', 1)
                .arg(toQt(unit.number(*result.upper_bound_bps_hz, 3))) +
            "<br>";
    lines += tr("%1, seed %2, in %3 s")
                 .arg(plannerTitle(result.algorithm).toHtmlEscaped(), QString::number(result.seed),
                      QString::number(result.seconds, 'f', 1));
    text += html::paragraph(lines) + describeOutlook();
    if (result.refutesBound())
        text += html::notice(tr("The stored upper bound is below this plan's own rate, and so is wrong. "
                                "Plan again for a true one."),
                             true);
    for (const Notice& notice : result.notices)
        text += html::notice(tr("Note: %1.").arg(html::plain(notice.message)), false);
    for (const std::string& name :
         seeks_min_rate ? unservedUgvs(scenario, evaluation) : std::vector<std::string>())
        text += html::notice(tr("%1 is never served.").arg(escaped(name)), true);
    for (const Margin& margin : evaluation.tightest) {
        if (margin.broken()) text += html::notice(html::plain(describeViolation(scenario, margin)), true);
    }
    return text;
}

QString SummaryPanel::describeMaking() const {
    const Result& result = *document_.result();
    QString text = result.recipe.empty() ? QString() : html::paragraph(escaped(result.recipe));
    for (const Notice& notice : result.input_notices) {
        // Those of the present maps are listed with the maps.
        if (std::ranges::count(document_.maps().report(), notice) == 0)
            text += html::paragraph(html::sentence(notice));
    }
    return text.isEmpty() ? text : html::heading(tr("How it was planned")) + text;
}

QString SummaryPanel::describeOutlook() const {
    const std::shared_ptr<const StressReport>& outlook = document_.outlook();
    if (!outlook) return html::paragraph(tr("Working out what to expect in flight…"));
    const QString collisions = tr("%1% of flights collide.").arg(100 * outlook->collision_share, 0, 'f', 1);
    const Result& result = *document_.result();
    const QString how = result.plan.missions.empty()
                            ? tr("on a timed trajectory")
                            : tr("as a mission of up to %1 leg(s) on %2")
                                  .arg(mostLegs(result.plan.missions))
                                  .arg(toQt(titleOf(*plannedAutopilot(result.problem->scenario.autopilot))));
    const RateUnit unit = result.problem->rateUnit();
    const std::optional<JobOutlook>& job = outlook->job;
    const std::string expected =
        job ? percentText(job->whole.expected_share) : unit.text(outlook->expected_min_rate_bps_hz, 2);
    const std::string p5 =
        job ? percentText(job->whole.delivered_share.p5) : unit.number(outlook->min_rate_bps_hz.p5, 2);
    return html::paragraph(plainWords(tr("<b>Expect %2</b> in flight %1, and %3 on a bad day (1 in 20).")
                                          .arg(how, toQt(expected), toQt(p5))
                                          .toStdString())) +
           (outlook->collision_share < StressReport::kWorryingCollisionShare
                ? html::paragraph(collisions)
                : html::notice(collisions, true));
}

QString SummaryPanel::describeLogs(const LoggedFlight& flight) const {
    const Scenario& scenario = document_.result()->problem->scenario;
    const FlightReview& review = flight.review;
    QString figures =
        rateRow(tr("Min rate at the flown positions"), review.min_rate_bps_hz, rateUnitOf(scenario.radio)) +
        html::row(tr("Duration"), review.durationS(), tr("s of %1").arg(planDurationS(scenario)), 0);
    if (review.delivered_share)
        figures += html::row(tr("Data that arrives"), 100 * *review.delivered_share, "%", 1);
    if (review.obstacle)
        figures += html::row(tr("Closest to an obstacle"), review.obstacle->distance_m, tr("m"), 1);
    if (review.uav_pair)
        figures += html::row(tr("Closest to a UAV"), review.uav_pair->distance_m, tr("m"), 1);
    QString rows = "<tr><td></td>" + cell(tr("Late, s")) + cell(tr("At worst")) + cell(tr("Off, m")) +
                   cell(tr("At most")) + "</tr>";
    for (int m = 0; m < countOf(review.uavs); ++m) {
        if (flight.is_logged[m] == 0) continue;
        const UavReview& uav = review.uavs[m];
        rows += "<tr><td>" + html::dot(uavColour(m)) + escaped(scenario.uavs[m].name) + "</td>";
        for (const double value : {uav.final_late_s, uav.worst_late_s, uav.mean_off_m, uav.most_off_m})
            rows += cell(QString::number(value, 'f', 1));
        rows += "</tr>";
    }
    for (int n = 0; n < countOf(review.ugvs); ++n) {
        const std::optional<UgvReview>& ugv = review.ugvs[n];
        if (!ugv) continue;
        rows += "<tr><td>" + html::dot(ugvColour(n)) + escaped(scenario.ugvs[n].name) + "</td>";
        for (const double value : {ugv->final_late_s, ugv->worst_late_s, ugv->mean_off_m})
            rows += cell(QString::number(value, 'f', 1));
        rows += "</tr>";
    }
    QString text = html::heading(tr("As flown")) + html::table(figures) +
                   html::paragraph(html::capitalised(describeBlame(scenario, review))) + html::table(rows);
    for (const Notice& warning : flight.warnings) text += html::notice(html::plain(warning.message), false);
    for (const Notice& line : flight.report) text += html::paragraph(html::sentence(line));
    return text;
}

QString SummaryPanel::describeVehicles() const {
    const Evaluation& evaluation = document_.evaluation();
    const Scenario& scenario = document_.result()->problem->scenario;
    const bool is_real = !scenario.radio.rate_table.empty();
    const QString caveat =
        is_real ? QString()
                : html::paragraph(tr(
                      "These are the rates of an ideal radio (Shannon's limit), which no real one reaches."));
    if (evaluation.delivery) {
        const StressReport* outlook = document_.outlook().get();
        return html::jobOfEachUgv(scenario, *evaluation.delivery,
                                  outlook != nullptr && outlook->job ? &*outlook->job : nullptr) +
               caveat;
    }
    QString rows = "<tr><td>" + tr("At %1 MHz").arg(scenario.radio.bandwidth_hz / 1e6) + "</td>" +
                   (is_real ? QString() : cell(tr("bps/Hz"))) + cell(tr("Mbit/s")) + cell(tr("MB")) + "</tr>";
    for (int n = 0; n < countOf(scenario.ugvs); ++n) {
        const double rate = evaluation.ugv_rate_bps_hz[n];
        rows += "<tr><td>" + html::dot(ugvColour(n)) + escaped(scenario.ugvs[n].name) + "</td>" +
                (is_real ? QString() : cell(QString::number(rate, 'f', 2))) +
                cell(QString::number(toMbps(scenario.radio, rate), 'f', 2)) +
                cell(QString::number(toMegabytes(scenario, rate), 'f', 1)) +
                (n == evaluation.worst_ugv ? cell(tr("lowest")) : QString()) + "</tr>";
    }
    return html::heading(tr("Data")) + html::table(rows) + caveat;
}

QString SummaryPanel::describeFlights() const {
    const Evaluation& evaluation = document_.evaluation();
    const Scenario& scenario = document_.result()->problem->scenario;
    // Even an out-of-date plan is compared with the battery that the form has now.
    const FlightSettings& flight = document_.scenario().flight;
    QString rows = "<tr><td></td>" + cell(tr("Wh")) + cell(tr("Battery")) + cell(tr("m")) +
                   cell(tr("Handovers")) + "</tr>";
    QStringList channels;
    QString battery_notices;
    for (int m = 0; m < countOf(scenario.uavs); ++m) {
        const double energy_wh = evaluation.battery_use_wh[m];
        rows += "<tr><td>" + html::dot(uavColour(m)) + escaped(scenario.uavs[m].name) + "</td>" +
                cell(QString::number(energy_wh, 'f', 1)) +
                cell(QString::number(100 * energy_wh / flight.battery_wh, 'f', 0) + "%") +
                cell(QString::number(evaluation.flown_m[m], 'f', 0)) +
                cell(QString::number(evaluation.handovers[m])) + "</tr>";
        channels << tr("%1 for %2")
                        .arg(channelOf(scenario.radio, document_.result()->plan, m))
                        .arg(escaped(scenario.uavs[m].name));
        if (energy_wh > usableBatteryWh(flight) + kRuleTolerance)
            battery_notices +=
                html::notice(tr("%1 needs more energy than its battery holds above the reserve.")
                                 .arg(escaped(scenario.uavs[m].name)),
                             true);
    }
    QString sorties;
    for (const Notice& line : describeSorties(scenario, document_.result()->plan.paths))
        sorties += html::paragraph(html::sentence(line) + '.');
    // The panel is too narrow for another column.
    const QString channel_line =
        scenario.radio.channels > 1 ? html::paragraph(tr("Channel %1.").arg(channels.join(", "))) : QString();
    return html::heading(tr("Flights")) + html::table(rows) + channel_line + sorties + battery_notices;
}

QString SummaryPanel::describeMishaps() const {
    if (!document_.safety()) return {};
    QString text = html::heading(tr("When things go wrong"));
    for (const Notice& line : describeSafety(document_.result()->problem->scenario, *document_.safety())) {
        const QString words = html::capitalised(line.message);
        text += line.kind == NoticeKind::Warning ? html::notice(words, false) : html::paragraph(words);
    }
    return text;
}

QString SummaryPanel::describeMargins() const {
    QString rows;
    for (const Margin& margin : document_.evaluation().tightest) {
        if (margin.rule == Rule::Endpoints || margin.rule == Rule::Matching) continue;
        constexpr double kShownAsZero = 0.005;
        const auto [size, unit] = shownAmountOf(document_.result()->problem->scenario, margin);
        const QString amount = tr("%1 %2").arg(size, 0, 'f', 2).arg(escaped(unit));
        QString room = margin.value < kShownAsZero ? tr("at the limit") : tr("%1 to spare").arg(amount);
        if (margin.broken()) room = tr("<b>%1 too far</b>").arg(amount);
        rows += "<tr><td>" + ruleName(margin.rule) + "&nbsp;&nbsp;</td><td>" + room + "</td></tr>";
    }
    return html::heading(tr("How near it comes to each limit")) + html::table(rows);
}

QString SummaryPanel::describeStress(const StressReport& stress) const {
    const Spread& rate = stress.min_rate_bps_hz;
    const RateUnit unit = document_.result()->problem->rateUnit();
    const Problem& problem = *document_.result()->problem;
    QString rows;
    if (problem.objective == minRateObjective())
        rows = rateRow(tr("At exact waypoints"), stress.exact_min_rate_bps_hz, unit) +
               rateRow(tr("Mean min rate"), stress.expected_min_rate_bps_hz, unit) +
               rateRow(tr("Median min rate"), rate.median, unit) +
               rateRow(tr("On a bad day (1 in 20)"), rate.p5, unit) +
               rateRow(tr("On a good day (1 in 20)"), rate.p95, unit);
    rows += html::row(tr("Links that fail"), 100 * stress.outage_share, "%") +
            html::row(tr("Flights that collide"), 100 * stress.collision_share, "%") +
            html::row(tr("Closest to an obstacle"), stress.obstacle_distance_m.least, tr("m"));
    if (stress.uav_distance_m)
        rows += html::row(tr("Closest to a UAV"), stress.uav_distance_m->least, tr("m"));
    return html::heading(tr("Stress test of %1 flights").arg(stress.flights)) +
           (stress.job ? html::jobSpread(problem.scenario, *stress.job) : QString()) + html::table(rows) +
           html::linkPolicies(problem, stress) +
           html::paragraph(stress.fragile.empty()
                               ? tr("No part of the flight goes wrong often.")
                               : tr("Places where the flight often goes wrong, ringed in the view: %1")
                                     .arg(stress.fragile.size()));
}

}  // namespace radiowing::ui
