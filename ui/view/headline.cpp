#include "ui/view/headline.h"
#include "core/scenario/tuning.h"
#include "ui/support/plain_words.h"
#include "ui/support/text.h"

namespace radiowing::ui {

Headline planHeadline(const Document& document) {
    if (!document.result()) return {};
    if (!document.hasCurrentResult()) return {.text = QObject::tr("The grey plan is out of date")};
    const RateUnit unit = document.result()->problem->rateUnit();
    QString text = QObject::tr("Min rate %1").arg(toQt(unit.text(document.evaluation().min_rate_bps_hz, 2)));
    if (const JobReport* job = document.jobReport()) text = toQt(job->headline).simplified();
    if (!document.evaluation().feasible())
        return {.text = text, .alarm = QObject::tr("The plan breaks rules")};
    if (const std::optional<double> gap = document.result()->gapPercent();
        gap && document.jobReport() == nullptr && !document.result()->hasDoubtfulGap())
        text += QObject::tr(", within %1% of the best possible").arg(*gap, 0, 'f', 1);
    const StressReport* outlook = document.outlook().get();
    if (outlook == nullptr) return {.text = text};
    const QString expect = QObject::tr("\nExpect %1 in flight, and %2 on a bad day");
    text += outlook->job ? expect.arg(toQt(percentText(outlook->job->whole.expected_share)),
                                      toQt(percentText(outlook->job->whole.delivered_share.p5)))
                         : expect.arg(toQt(unit.number(outlook->expected_min_rate_bps_hz, 2)),
                                      toQt(unit.number(outlook->min_rate_bps_hz.p5, 2)));
    const QString collisions =
        QObject::tr("%1% of flights collide").arg(100 * outlook->collision_share, 0, 'f', 0);
    if (outlook->collision_share >= StressReport::kWorryingCollisionShare)
        return {.text = text, .alarm = collisions};
    return {.text = text + "; " + collisions};
}

Headline searchHeadline(const Frame& frame, const QString& title) {
    QString text = QObject::tr("%1, iteration %2: best so far %3")
                       .arg(describePhase(frame.phase, frame.round))
                       .arg(frame.iteration + 1)
                       .arg(toQt(frame.gauge.text(frame.gauge.of(frame.point), 2)));
    if (std::isfinite(frame.point.upper_bound_bps_hz))
        text += QObject::tr(", bound %1").arg(toQt(frame.gauge.number(frame.gauge.boundOf(frame.point), 2)));
    return {.text = title + '\n' + text};
}

QString nextStepFor(const Scenario& scenario) {
    if (!scenario.ugvs.empty() && !scenario.uavs.empty()) return {};
    if (!scenario.ugvs.empty())
        return plannedAutopilot(scenario.autopilot)
                   ? QObject::tr("Next, add a drone (UAV): press P, and click where it takes off.")
                   : QObject::tr("Next, add a UAV: press A, and click its start and its end.");
    QString step =
        QObject::tr("Next, add a ground robot (UGV): press G, click along its route, and press Enter.");
    if (scenario.buildings.empty())
        step += QObject::tr("\nFor buildings, press B and drag, or drop a map file here.");
    return step;
}

}  // namespace radiowing::ui
