#include "ui/tools/flight_drags.h"

#include "core/solve/stops/stop_editing.h"
#include "ui/support/text.h"
#include "ui/view/scene_presenter.h"

namespace radiowing::ui {
namespace {

Plan withWaypointMoved(Plan plan, const Handle& handle, Vec3 to) {
    plan.paths(handle.object.index, handle.part) = to;
    return plan;
}

BranchDraft withLeaderMoved(const Workbench& bench, const Handle& handle, Vec3 to) {
    BranchDraft draft = bench.replay.draft();
    draft.move(bench.document.scenario(), handle.object.index, handle.part, to);
    return draft;
}

}  // namespace

void sketchFlightDrag(Sketch& sketch, const Workbench& bench, const Handle& handle, Vec3 to) {
    const int uav = handle.object.index;
    const auto drawPath = [&](const Paths& paths) {
        sketch.lines = {{paths.row(uav).begin(), paths.row(uav).end()}};
    };
    if (handle.changesLeader()) return drawPath(withLeaderMoved(bench, handle, to).leader());
    const Result& result = *bench.document.result();
    const Problem& problem = *result.problem;
    if (handle.changesStop()) {
        // Flying the mission anew and tracing it is too slow for each move of the mouse.
        sketch.lines = {stops::placesAfterMove(problem, result.plan, uav, handle.part, to)};
        return;
    }
    const Plan plan = withWaypointMoved(result.plan, handle, to);
    const Evaluation evaluation = evaluate(problem, plan);
    drawPath(plan.paths);
    for (const Margin& violation : evaluation.violations)
        sketch.flags.push_back(flagOf(problem, plan.paths, violation));
    const QString whole =
        evaluation.delivery
            ? QObject::tr("%1 of the data").arg(toQt(percentText(evaluation.delivery->delivered_share)))
            : QObject::tr("min rate %1").arg(toQt(problem.rateUnit().text(evaluation.min_rate_bps_hz, 3)));
    sketch.caption +=
        QObject::tr("\nThis link %1, %2")
            .arg(toQt(problem.rateUnit().number(evaluation.link_rate_bps_hz(uav, handle.part), 2)), whole);
}

void dropOnFlight(const Workbench& bench, const Handle& handle, Vec3 to) {
    if (handle.changesLeader()) return bench.replay.setDraft(withLeaderMoved(bench, handle, to));
    const Result& result = *bench.document.result();
    const QString name = nameOf(bench.document.scenario(), handle.object);
    if (handle.changesStop()) {
        bench.document.editPlan(
            QObject::tr("move a stop of %1").arg(name),
            stops::withStopMoved(*result.problem, result.plan, handle.object.index, handle.part, to));
    } else {
        bench.document.editPlan(QObject::tr("move a waypoint of %1").arg(name),
                                withWaypointMoved(result.plan, handle, to));
    }
}

double slotOf(const Workbench& bench, const Handle& handle) {
    if (!handle.changesStop()) return handle.part;
    const Stop& stop = bench.document.result()->plan.missions[handle.object.index][handle.part];
    return std::ceil(stop.arrive_s / bench.document.scenario().slot_s);
}

}  // namespace radiowing::ui
