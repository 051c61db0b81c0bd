#include "ui/view/survey_layer.h"

#include <QCoreApplication>
#include <set>

namespace radiowing::ui {
namespace {

/// The error at which the colours are at their fullest.
constexpr double kFullErrorDb = 15;

/// From blue through white to red, which the colour-blind can also tell apart.
QColor errorColour(double error_db) {
    const QColor full(error_db > 0 ? 0xd7301f : 0x2166ac);
    const auto share = static_cast<float>(std::min(std::abs(error_db) / kFullErrorDb, 1.0));
    return QColor::fromRgbF(std::lerp(1.0F, full.redF(), share), std::lerp(1.0F, full.greenF(), share),
                            std::lerp(1.0F, full.blueF(), share));
}

std::set<std::array<double, 3>> distinctEnds(const Calibration& calibration, Vec3 SurveyedLink::*end) {
    std::set<std::array<double, 3>> ends;
    for (const SurveyedLink& link : calibration.links)
        ends.insert({(link.*end).x, (link.*end).y, (link.*end).z});
    return ends;
}

}  // namespace

Mesh surveyMesh(const Calibration& calibration, const Terrain& terrain, double size_m) {
    const auto transmitters = distinctEnds(calibration, &SurveyedLink::transmitter);
    const auto receivers = distinctEnds(calibration, &SurveyedLink::receiver);
    const bool receiver_moved = receivers.size() >= transmitters.size();
    Mesh mesh;
    for (const SurveyedLink& link : calibration.links)
        mesh.addDiamond(receiver_moved ? link.receiver : link.transmitter, size_m * 0.6,
                        errorColour(link.measured_db - link.after_db));
    // If both ends moved, masts would only hide the diamonds.
    constexpr std::size_t kMostMasts = 32;
    const auto& fixed_ends = receiver_moved ? transmitters : receivers;
    if (fixed_ends.size() > kMostMasts) return mesh;
    for (const auto& [x, y, z] : fixed_ends) {
        mesh.addTube(terrain.above({x, y}, 0), {x, y, z}, size_m * 0.2, size_m * 0.2, Qt::black);
        mesh.addBall({x, y, z}, size_m * 0.7, Qt::black);
    }
    return mesh;
}

QString surveyNote() {
    return QCoreApplication::translate(
               "Overlay", "Measured points: red lost more than predicted, blue less, by up to %1 dB")
        .arg(kFullErrorDb);
}

}  // namespace radiowing::ui
