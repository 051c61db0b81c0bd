#include "ui/panels/inspection_html.h"

#include "ui/panels/report_html.h"
#include "ui/tools/edits.h"
#include "ui/view/radio_presenter.h"
#include "ui/view/scene_presenter.h"

namespace radiowing::ui::html {
namespace {

QString fitnessTerms(const Fitness& fitness, const SwarmSettings& weights) {
    const auto term = [](const QString& name, double value, double weight) {
        return row(name, value, QString("× %1").arg(weight));
    };
    return term(QObject::tr("Summed rate Ω"), fitness.rate_sum, weights.rate_weight) +
           term(QObject::tr("Excess speed S"), fitness.speed_excess, -weights.speed_weight) +
           term(QObject::tr("Excess turn A"), fitness.turn_excess, -weights.turn_weight) +
           term(QObject::tr("Collision C"), fitness.collision_m, -weights.collision_weight) +
           row("<b>" + QObject::tr("Fitness") + "</b>", fitness.total, {});
}

QString lastMove(const Frame& frame, int index) {
    const Particle& particle = frame.particles[index];
    const Provenance& made = particle.provenance;
    const Particle& own_best = *frame.own_bests[index];
    const Paths velocity = frame.velocityOf(index);
    return row(QObject::tr("Its own best"), own_best.fitness.total,
               QObject::tr("%1 m away").arg(distanceRmsM(own_best.paths, particle.paths), 0, 'f', 1)) +
           row("<b>" + QObject::tr("Velocity") + "</b>",
               distanceRmsM(velocity, {velocity.rows(), velocity.columns()}), QObject::tr("m a waypoint")) +
           row(QObject::tr("from inertia"), made.inertia_m, QObject::tr("m")) +
           row(QObject::tr("from its own best"), made.own_pull_m, QObject::tr("m")) +
           row(QObject::tr("from the swarm's best"), made.swarm_pull_m, QObject::tr("m"));
}

/// What was done to it in this iteration, and in which recorded ones of this round.
QString operatorsOn(const SearchReplay& replay, int index) {
    const Frame& frame = *replay.frame();
    const Provenance& now = frame.particles[index].provenance;
    QStringList done;
    if (now.crossed_with >= 0) done << QObject::tr("crossed with particle %1").arg(now.crossed_with + 1);
    if (now.is_mutated) done << QObject::tr("mutated");
    if (now.repaired_m > 0) done << QObject::tr("repaired by %1 m").arg(now.repaired_m, 0, 'f', 2);
    QString text =
        done.isEmpty() ? QString() : paragraph(QObject::tr("It has just been %1.").arg(done.join(", ")));
    // The genetic search makes new individuals in each iteration.
    if (frame.own_bests.empty()) return text;

    std::array<QStringList, 3> iterations;
    for (const std::shared_ptr<const Frame>& earlier : replay.framesSoFar()) {
        if (!earlier->isInStageOf(frame) || index >= countOf(earlier->particles)) continue;
        const Provenance& then = earlier->particles[index].provenance;
        const std::array happened{then.crossed_with >= 0, then.is_mutated, then.repaired_m > 0};
        for (std::size_t kind = 0; kind < happened.size(); ++kind) {
            if (happened[kind]) iterations[kind] << QString::number(earlier->iteration + 1);
        }
    }
    constexpr qsizetype kMostListed = 8;
    const std::array names{QObject::tr("Crossed"), QObject::tr("Mutated"), QObject::tr("Repaired")};
    QStringList lines;
    for (std::size_t kind = 0; kind < names.size(); ++kind) {
        const QStringList& all = iterations[kind];
        const QString latest = all.last(std::min(all.size(), kMostListed)).join(", ");
        if (!all.isEmpty())
            lines << QObject::tr("%1 in iteration %2%3")
                         .arg(names[kind], all.size() > kMostListed ? "… " : "", latest);
    }
    return text + paragraph(lines.join("<br>"));
}

QString descentOf(const SearchReplay& replay, const Particle& draft) {
    constexpr int kMostAncestors = 8;
    QString rows;
    std::optional<Particle> member = draft;
    for (int generation = 0; member && generation <= kMostAncestors; ++generation) {
        const Provenance& made = member->provenance;
        rows += row(QObject::tr("Draft %1").arg(made.number), member->fitness.total,
                    translated(kOriginNames[static_cast<std::size_t>(made.origin)]), 3);
        member = replay.parentOf(*member);
    }
    return paragraph(
               draft.provenance.survives
                   ? QObject::tr("It is kept for the next iteration. Its score, and those of its ancestors:")
                   : QObject::tr("It is dropped. Its score, and those of its ancestors:")) +
           table(rows);
}

}  // namespace

QString rays(const Document& document, const Probe& probe) {
    const std::array kinds{QObject::tr("ground"),    QObject::tr("wall"),   QObject::tr("roof"),
                           QObject::tr("roof edge"), QObject::tr("corner"), QObject::tr("ridge")};
    QString text =
        heading(QObject::tr("From %1, %2")
                    .arg(nameOf(document.scenario(), {ObjectId::Kind::Ugv, probe.ugv}).toHtmlEscaped(),
                         momentText(document.scenario(), probe.slot)));
    text += QObject::tr("To x %1, y %2, z %3 m: ")
                .arg(toDecimetre(probe.point.x))
                .arg(toDecimetre(probe.point.y))
                .arg(toDecimetre(probe.point.z));
    if (std::isinf(probe.trace.loss_db))
        return text + (document.scenario().terrain.heightOf(probe.point) < 0
                           ? QObject::tr("under the ground")
                           : QObject::tr("inside a building"));
    text += QObject::tr("%1 dB in all").arg(probe.trace.loss_db, 0, 'f', 1);
    if (document.maps().mapSet())
        text += notice(QObject::tr("These rays are traced; the heat map is not."), false);
    QString rows;
    for (int rank = 0; rank < std::min(countOf(probe.trace.paths), kMostRaysShown); ++rank) {
        QStringList steps;
        for (const Interaction interaction : probe.trace.paths[rank].interactions)
            steps << kinds[static_cast<std::size_t>(interaction)];
        rows += row(dot(rayColour(rank)) + (steps.isEmpty() ? QObject::tr("direct") : steps.join(", ")),
                    probe.trace.paths[rank].loss_db, QObject::tr("dB"), 1);
    }
    text += table(rows);
    double ray_gain = 0;
    for (const RayPath& path : probe.trace.paths) ray_gain += gainFromLoss(path.loss_db);
    if (document.scenario().tracer.model == RadioModel::Hybrid && ray_gain > 0)
        text += paragraph(
            QObject::tr("The rays alone give %1 dB. The rest is scattering, clutter and any calibration.")
                .arg(lossFromGain(ray_gain), 0, 'f', 1));
    return text;
}

QString candidate(const Problem& problem, const SearchReplay& replay, int index) {
    constexpr int kMostRulesListed = 30;
    const Frame& frame = *replay.frame();
    const Particle& particle = frame.particles[index];
    const auto rank = 1 + std::ranges::count_if(frame.particles, [&](const Particle& other) {
                          return other.fitness.total > particle.fitness.total;
                      });
    const int number = particle.provenance.number;
    QString text = heading(
        (number > 0 ? QObject::tr("Draft %1, ranked %2 of %3") : QObject::tr("Particle %1, ranked %2 of %3"))
            .arg(number > 0 ? number : index + 1)
            .arg(rank)
            .arg(frame.particles.size()));
    if (frame.phase == Phase::Swarm) {
        text += table(fitnessTerms(particle.fitness, problem.scenario.swarm) +
                      (frame.own_bests.empty() ? QString() : lastMove(frame, index))) +
                operatorsOn(replay, index);
    } else {
        text += number > 0 ? descentOf(replay, particle)
                           : table(row(QObject::tr("Score"), particle.fitness.total, {}));
    }
    const std::vector<Margin> broken = brokenRules(problem, particle.paths);
    for (int i = 0; i < std::min(countOf(broken), kMostRulesListed); ++i)
        text += notice(plain(describeViolation(problem.scenario, broken[i])), true);
    return broken.empty() ? text + paragraph(QObject::tr("It keeps every flight rule.")) : text;
}

}  // namespace radiowing::ui::html
