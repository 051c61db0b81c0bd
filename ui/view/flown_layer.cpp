#include "ui/view/flown_layer.h"

#include <QCoreApplication>

#include "core/geometry/polyline.h"

namespace radiowing::ui {
namespace {

/// No vehicle and no heat map has this red. On any ground, either the red or the white can be seen.
constexpr QRgb kFlownLineColour = 0xe8112d;
constexpr Qt::GlobalColor kFlownBallColour = Qt::white;
constexpr QRgb kCarryingOnColour = 0xff2bd6;

}  // namespace

void addFlownTracks(Mesh& mesh, const LoggedFlight& flight, double size_m) {
    for (int m = 0; m < countOf(flight.tracks); ++m) {
        if (flight.is_logged[m] == 0) continue;
        // A log has many rows for each metre that can be seen.
        std::vector<Vec3> points;
        for (const Vec3 point : flight.tracks[m].position) {
            if (points.empty() || distance(point, points.back()) > size_m / 2) points.push_back(point);
        }
        // The beads show where the thin line runs inside the plan's tube.
        mesh.addTubes(points, size_m * 0.1, kFlownLineColour);
        for (std::size_t i = 0; i < points.size(); i += 3)
            mesh.addBall(points[i], size_m * 0.35, kFlownBallColour);
    }
}

void addFlownPositions(Mesh& mesh, const LoggedFlight& flight, const Result& result, double slot,
                       double size_m) {
    const Scenario& scenario = result.problem->scenario;
    const auto add = [&](Vec3 position, std::span<const Vec3> planned, double radius_m) {
        mesh.addBall(position, radius_m, kFlownBallColour);
        mesh.addLine(position, pointAtIndex(planned, slot), kFlownLineColour);
    };
    for (int m = 0; m < countOf(flight.tracks); ++m) {
        if (flight.is_logged[m] != 0)
            add(flight.tracks[m].at(slot * scenario.slot_s), result.plan.paths.row(m), size_m);
    }
    for (int n = 0; n < countOf(flight.ugv_tracks); ++n) {
        if (const std::optional<FlightTrack>& track = flight.ugv_tracks[n])
            add(scenario.terrain.above(track->at(slot * scenario.slot_s).xy(),
                                       scenario.radio.ugv_antenna_height_m),
                result.problem->ugv_positions.row(n), size_m * 0.7);
    }
}

void addCarryingOn(Mesh& mesh, const Problem& problem, double size_m) {
    const Paths& paths = problem.resumed->carrying_on.paths;
    for (int m = 0; m < paths.rows(); ++m) {
        if (!problem.mayServe(m, problem.firstSlot())) continue;
        mesh.addTubes(paths.row(m).subspan(problem.firstSlot()), size_m * 0.14, kCarryingOnColour);
    }
    for (int m = 0; m < paths.rows(); ++m)
        mesh.addDiamond(paths(m, problem.firstSlot()), size_m * 0.9, kCarryingOnColour);
}

void addCarryingOnPositions(Mesh& mesh, const Problem& problem, const Paths& planned, double slot,
                            double size_m) {
    const Paths& paths = problem.resumed->carrying_on.paths;
    for (int m = 0; m < paths.rows(); ++m) {
        const Vec3 position = pointAtIndex(paths.row(m), slot);
        // A ball in the UAV's own place would hide it.
        if (problem.mayServe(m, static_cast<int>(slot)) &&
            distance(position, pointAtIndex(planned.row(m), slot)) > size_m)
            mesh.addBall(position, size_m * 0.8, kCarryingOnColour);
    }
}

QString carryingOnNote(const Problem& problem) {
    return QCoreApplication::translate("Overlay",
                                       "Magenta: the old plan, if it carried on from the diamonds at %1 s")
        .arg(problem.firstSlot() * problem.scenario.slot_s);
}

QString flownNote() {
    return QCoreApplication::translate(
        "Overlay", "White beads: the logged flight. The large balls are where the vehicles really were");
}

}  // namespace radiowing::ui
