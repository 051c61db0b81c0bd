#include "ui/panels/inspector.h"

#include <QTextBrowser>

#include "ui/panels/property_form.h"
#include "ui/panels/report_html.h"
#include "ui/view/radio_presenter.h"
#include "ui/view/scene_presenter.h"

namespace radiowing::ui {

Inspector::Inspector(Document& document, ViewState& state, const SearchReplay& replay)
    : document_(document), state_(state), replay_(replay) {
    setWidgetResizable(true);
    setFrameShape(QFrame::NoFrame);
    connect(&state, &ViewState::inspectionChanged, this, &Inspector::refresh);
    connect(&replay, &SearchReplay::changed, this, [this] {
        if (state_.particle()) refresh();
    });
}

void Inspector::replaceWith(QWidget* page) {
    if (QWidget* old = takeWidget()) {
        // It may be in the middle of an edit of its own, and must not finish one on an object that is gone.
        for (QObject* child : old->findChildren<QObject*>()) child->blockSignals(true);
        old->deleteLater();
    }
    setWidget(page);
}

void Inspector::refresh() {
    const Frame* frame = replay_.frame().get();
    const bool shows_particle = frame != nullptr && document_.problem() &&
                                state_.particle().value_or(INT_MAX) < countOf(frame->particles);
    if (!shows_particle && !state_.probe()) {
        auto* form = qobject_cast<PropertyForm*>(widget());
        if (form != nullptr && form->objects() == state_.selection()) {
            form->showValues();
        } else {
            replaceWith(new PropertyForm(document_, state_));
        }
        return;
    }
    if (qobject_cast<QTextBrowser*>(widget()) == nullptr) {
        auto* text = new QTextBrowser;
        text->setObjectName("inspection");
        text->setFrameShape(QFrame::NoFrame);
        replaceWith(text);
    }
    static_cast<QTextBrowser*>(widget())->setHtml(
        shows_particle ? describeParticle(*frame, *state_.particle()) : describeRays(*state_.probe()));
}

QString Inspector::describeRays(const Probe& probe) const {
    const std::array kinds{tr("ground"), tr("wall"), tr("roof"), tr("roof edge"), tr("corner"), tr("ridge")};
    QString text =
        html::heading(tr("From %1, %2")
                          .arg(nameOf(document_.scenario(), {ObjectId::Kind::Ugv, probe.ugv}).toHtmlEscaped(),
                               momentText(document_.scenario(), probe.slot)));
    text += tr("To x %1, y %2, z %3 m: ").arg(probe.point.x).arg(probe.point.y).arg(probe.point.z);
    if (std::isinf(probe.trace.loss_db))
        return text + (document_.scenario().terrain.heightOf(probe.point) < 0 ? tr("under the ground")
                                                                              : tr("inside a building"));
    text += tr("%1 dB in all").arg(probe.trace.loss_db, 0, 'f', 1);
    if (document_.maps().mapSet())
        text += html::notice(tr("These rays are traced; the heat map is not."), false);
    QString rows;
    for (int rank = 0; rank < std::min(countOf(probe.trace.paths), kMostRaysShown); ++rank) {
        QStringList steps;
        for (const Interaction interaction : probe.trace.paths[rank].interactions)
            steps << kinds[static_cast<std::size_t>(interaction)];
        rows += html::row(html::dot(rayColour(rank)) + (steps.isEmpty() ? tr("direct") : steps.join(", ")),
                          probe.trace.paths[rank].loss_db, tr("dB"), 1);
    }
    text += html::table(rows);
    double ray_gain = 0;
    for (const RayPath& path : probe.trace.paths) ray_gain += gainFromLoss(path.loss_db);
    if (document_.scenario().tracer.model == RadioModel::Hybrid && ray_gain > 0)
        text += html::paragraph(
            tr("The rays alone give %1 dB. The rest is scattering, clutter and any calibration.")
                .arg(lossFromGain(ray_gain), 0, 'f', 1));
    return text;
}

QString Inspector::describeParticle(const Frame& frame, int index) const {
    constexpr int kMostRulesListed = 30;
    const Fitness& fitness = frame.particles[index].fitness;
    const SwarmSettings& weights = document_.scenario().swarm;
    const auto rank = 1 + std::ranges::count_if(frame.particles, [&](const Particle& other) {
                          return other.fitness.total > fitness.total;
                      });
    QString text = html::heading(
        tr("Particle %1, ranked %2 of %3").arg(index + 1).arg(rank).arg(frame.particles.size()));
    const auto term = [](const QString& name, double value, double weight) {
        return html::row(name, value, QString("× %1").arg(weight));
    };
    text += html::table(frame.phase != Phase::Swarm
                            ? html::row(tr("Soft minimum of the summed rates"), fitness.total, {})
                            : term(tr("Summed rate Ω"), fitness.rate_sum, weights.rate_weight) +
                                  term(tr("Excess speed S"), fitness.speed_excess, -weights.speed_weight) +
                                  term(tr("Excess turn A"), fitness.turn_excess, -weights.turn_weight) +
                                  term(tr("Collision C"), fitness.collision_m, -weights.collision_weight) +
                                  html::row("<b>" + tr("Fitness") + "</b>", fitness.total, {}));
    const std::vector<Margin> broken = brokenRules(*document_.problem(), frame.particles[index].paths);
    for (int i = 0; i < std::min(countOf(broken), kMostRulesListed); ++i)
        text += html::notice(html::plain(describeViolation(document_.scenario(), broken[i])), true);
    return broken.empty() ? text + html::paragraph(tr("It keeps every flight rule.")) : text;
}

}  // namespace radiowing::ui
