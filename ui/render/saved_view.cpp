#include "ui/render/saved_view.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

#include "core/scenario/limits.h"

namespace radiowing::ui {
namespace {

/// Calls visit(key, field, lowest, highest) for each plain field, so that writing and reading agree.
template <class Visit>
void forEachViewField(Display& display, Camera& camera, int ugv_count, Visit visit) {
    constexpr double kFar = limits::kCoordinateM;
    visit("ugv", display.ugv, -1, ugv_count - 1);
    visit("quantity", display.quantity, 0, 2);
    visit("colour_map", display.colours, 0, 2);
    visit("opacity", display.opacity, 0, 1);
    visit("contours", display.contours, 0, 1);
    visit("follows_ground", display.follows_ground, 0, 1);
    visit("layer", display.layer, 0, 1e6);
    visit("upright_share", display.upright_share, 0, 1);
    visit("isosurface", display.isosurface, 0, 1);
    visit("iso_share", display.iso_share, 0, 1);
    visit("see_through", display.see_through, 0, 1);
    visit("shows_gains", display.shows_gains, 0, 1);
    visit("follows_link", display.follows_link, 0, 1);
    visit("follows_height", display.follows_height, 0, 1);
    visit("fades", display.fades, 0, 1);
    for (const LayerSwitch& layer : layerSwitches()) visit(layer.key, display.*layer.field, 0, 1);
    visit("focus_x_m", camera.focus.x, -kFar, kFar);
    visit("focus_y_m", camera.focus.y, -kFar, kFar);
    visit("focus_z_m", camera.focus.z, -kFar, kFar);
    visit("azimuth_rad", camera.azimuth_rad, -1e6, 1e6);
    visit("elevation_rad", camera.elevation_rad, 0, kPi / 2);
    visit("range_m", camera.range_m, 0.1, kFar);
    visit("is_flat", camera.flat, 0, 1);
}

template <class Field>
void readViewField(const QJsonValue& value, Field& field, double lowest, double highest) {
    if (!value.isDouble() || value.toDouble() < lowest || value.toDouble() > highest) return;
    if constexpr (std::is_same_v<Field, double>) {
        field = value.toDouble();
    } else {
        field = static_cast<Field>(value.toInt());
    }
}

void readOptionalParts(const QJsonObject& view, Display& display) {
    display.extreme.reset();
    display.upright_axis.reset();
    display.colour_range.reset();
    if (view.contains("extreme")) readViewField(view["extreme"], display.extreme.emplace(), 0, 1);
    if (view.contains("upright_axis"))
        readViewField(view["upright_axis"], display.upright_axis.emplace(), 0, 1);
    const std::pair range(view["colour_range"][0].toDouble(), view["colour_range"][1].toDouble());
    constexpr double kLeastSpan = 1e-3;
    constexpr double kFarthestEnd = 1e6;
    if (range.second - range.first >= kLeastSpan && range.first >= -kFarthestEnd &&
        range.second <= kFarthestEnd)
        display.colour_range = range;
}

}  // namespace

std::string savedViewOf(const Studio& studio) {
    Display display = studio.state.display();
    Camera camera = studio.view->camera();
    QJsonArray compared;
    for (const int run : studio.state.comparedRuns()) compared << run;
    QJsonObject view{
        {"slot", studio.state.time()}, {"compared_runs", compared}, {"is_framed", studio.view->isFramed()}};
    forEachViewField(display, camera, 0, [&](const char* key, auto field, double, double) {
        view[key] = static_cast<double>(field);
    });
    if (display.extreme) view["extreme"] = static_cast<int>(*display.extreme);
    if (display.upright_axis) view["upright_axis"] = *display.upright_axis;
    if (display.colour_range)
        view["colour_range"] = QJsonArray{display.colour_range->first, display.colour_range->second};
    if (const std::optional<PlanStart>& start = studio.document.planStart())
        view[start->is_utc ? "start_utc_s" : "start_log_s"] = start->seconds;
    return QJsonDocument(view).toJson(QJsonDocument::Compact).toStdString();
}

void restoreView(Studio& studio, const std::string& json) {
    const QJsonObject view = QJsonDocument::fromJson(QByteArray::fromStdString(json)).object();
    if (view.isEmpty()) return;
    Display display = studio.state.display();
    // A view that does not say otherwise shows the UGV and the altitude that it names.
    display.follows_link = false;
    display.follows_height = false;
    Camera camera = studio.view->camera();
    forEachViewField(display, camera, countOf(studio.document.scenario().ugvs),
                     [&](const char* key, auto& field, double lowest, double highest) {
                         readViewField(view[key], field, lowest, highest);
                     });
    readOptionalParts(view, display);
    studio.state.setDisplay(display);
    studio.state.setTime(view["slot"].toDouble());
    for (const QJsonValueRef run : view["compared_runs"].toArray()) studio.state.compare(run.toInt(), true);
    studio.view->restoreCamera(camera, view["is_framed"].toBool(true));

    constexpr double kLatestStartS = 1e11;
    const bool is_utc = view.contains("start_utc_s");
    if (const QJsonValue start = view[is_utc ? "start_utc_s" : "start_log_s"];
        start.isDouble() && std::abs(start.toDouble()) < kLatestStartS)
        studio.document.setPlanStart(PlanStart{.seconds = start.toDouble(), .is_utc = is_utc});
}

}  // namespace radiowing::ui
