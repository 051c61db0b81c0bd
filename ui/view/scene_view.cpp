#include "ui/view/scene_view.h"

#include <QMouseEvent>
#include <QPainter>
#include <utility>

#include "ui/view/relief.h"
#include "ui/view/surroundings.h"

namespace radiowing::ui {
namespace {

/// The camera's azimuth when it looks north.
constexpr double kFromSouthRad = -kPi / 2;
/// Clear of the headline along the top, and of the legend along the bottom.
constexpr QMarginsF kFramingMargins(14, 40, 14, 40);

}  // namespace

SceneView::SceneView(QWidget* parent) : QWidget(parent) {
    const auto takeColours = [this] { canvas_.setBackground(distantLandColour(), skyColour()); };
    takeColours();
    whenThemeChanges(*this, takeColours);
    connect(&canvas_, &Canvas::pictureChanged, this, qOverload<>(&QWidget::update));
    setAttribute(Qt::WA_OpaquePaintEvent);
    setMinimumSize(400, 260);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    setFocusPolicy(Qt::ClickFocus);
    setMouseTracking(true);
}

Overlay& SceneView::editOverlay() {
    update();
    return overlay_;
}

void SceneView::setSketch(Sketch sketch) {
    sketch_ = std::move(sketch);
    update();
}

void SceneView::setSite(const Box& bounds, const Terrain& terrain, std::vector<Vec3> outline) {
    bounds_ = bounds;
    terrain_ = terrain;
    outline_ = std::move(outline);
}

std::vector<Vec3> SceneView::pointsToFrame() const {
    std::vector<Vec3> points = outline_;
    // A route may run far out of the area, where there is nothing to see.
    const auto add = [&](Vec3 point) {
        if (bounds_.clamp(point).xy() == point.xy()) points.push_back(point);
    };
    for (const std::vector<Vec3>& line : overlay_.labels.lines) std::ranges::for_each(line, add);
    for (const Label& vehicle : overlay_.labels.vehicles) add(vehicle.position);
    return points;
}

void SceneView::keepFlightsInView() {
    if (framed_ && !QRectF(rect()).contains(camera_.boxAround(pointsToFrame()))) showCamera();
}

ObjectId SceneView::labelAt(QPointF pixel) const {
    const OverlayPainter overlay = overlayOnScreen();
    for (const PlacedLabel& label : overlay.labels()) {
        if (label.box.contains(pixel)) return label.object;
    }
    return {};
}

std::optional<Vec3> SceneView::groundUnder(QPointF pixel) const {
    return meetGround(
        camera_.rayThrough(pixel), terrain_,
        {.x_min = bounds_.low.x, .x_max = bounds_.high.x, .y_min = bounds_.low.y, .y_max = bounds_.high.y});
}

void SceneView::focusOnGround() {
    constexpr double kOnGroundM = 0.01;
    if (camera_.flat || followed_ != ObjectId() || std::abs(terrain_.heightOf(camera_.focus)) < kOnGroundM)
        return;
    if (const std::optional<Vec3> ground = groundUnder(QRectF({}, camera_.viewport).center()))
        camera_.refocus(*ground);
}

bool SceneView::isSeenFromUphill(double azimuth_rad) const {
    const Vec2 aside = heading(azimuth_rad) * (0.4 * std::min(bounds_.size().x, bounds_.size().y));
    const Vec2 centre = bounds_.centre().xy();
    return terrain_.levelAt(centre + aside) - terrain_.levelAt(centre - aside) > 0.1 * norm(aside);
}

void SceneView::frameIn(Camera& camera) const {
    // A steeper view makes the site taller on the screen, so it must shrink to fit. This takes the steepest
    // elevation at which the site still fills the width. Terrain gets lower ones, which show relief better.
    constexpr double kLeastShareOfWidth = 0.95;
    constexpr int kStepDeg = 3;
    const bool shows_relief = terrain_.hasNodes() && !isSeenFromUphill(camera.azimuth_rad);
    const int lowest_deg = shows_relief ? 32 : 50;
    const int highest_deg = shows_relief ? 44 : 59;
    for (int degrees = highest_deg; degrees >= lowest_deg; degrees -= kStepDeg) {
        if (!camera.flat) camera.elevation_rad = toRadians(degrees);
        camera.frame(framed_points_, kFramingMargins);
        const double room = camera.viewport.width() - kFramingMargins.left() - kFramingMargins.right();
        if (camera.flat || camera.boxAround(outline_).width() > kLeastShareOfWidth * room) return;
    }
}

void SceneView::frameSite() {
    if (camera_.flat) {
        lookDown();
    } else {
        lookFromFront();
    }
}

void SceneView::lookFromFront() {
    lookFrom(kFromSouthRad, false);
}

void SceneView::lookFromBack() {
    lookFrom(kFromSouthRad + kPi, false);
}

void SceneView::lookDown() {
    lookFrom(kFromSouthRad, true);
}

void SceneView::zoomTo(std::span<const Vec3> points, double room_m) {
    if (points.empty()) return;
    std::vector<Vec3> around;
    for (const Vec3 point : points) {
        for (const Vec3 side : {camera_.right(), camera_.up()})
            around.insert(around.end(), {point + side * room_m, point - side * room_m});
    }
    camera_.frame(around, kFramingMargins);
    framed_ = false;
    followed_ = {};
    showCamera();
}

void SceneView::follow(ObjectId vehicle) {
    const ObjectId before = std::exchange(followed_, vehicle);
    if (vehicle == ObjectId()) return showCamera();
    if (before == ObjectId()) {
        // Near enough to see what it passes, and low enough to see its height.
        constexpr double kShareOfDiagonal = 0.45;
        camera_.range_m = std::min(camera_.range_m, kShareOfDiagonal * norm(bounds_.size().xy()));
        if (!camera_.flat) camera_.elevation_rad = std::min(camera_.elevation_rad, toRadians(24));
    }
    framed_ = false;
    keepUpWithVehicle();
}

void SceneView::keepUpWithVehicle() {
    const auto vehicle = std::ranges::find(overlay_.labels.vehicles, followed_, &Label::object);
    if (vehicle == overlay_.labels.vehicles.end()) return;
    camera_.focus = vehicle->position;
    if (terrain_.hasNodes()) camera_.riseAbove(terrain_);
    showCamera();
}

void SceneView::restoreCamera(Camera camera, bool is_framed) {
    camera.viewport = camera_.viewport;
    camera_ = camera;
    framed_ = is_framed;
    showCamera();
}

void SceneView::lookFrom(double azimuth_rad, bool flat) {
    camera_.azimuth_rad = azimuth_rad;
    camera_.elevation_rad = kPi / 2;
    camera_.flat = flat;
    followed_ = {};
    framed_ = true;
    showCamera();
}

QImage SceneView::picture(const PictureOptions& options) {
    const QSize pixels = options.size.isValid() ? options.size : size() * devicePixelRatioF();
    // Text and lines keep their share of the picture, whatever its size.
    const double scale = std::sqrt(1.0 * pixels.width() * pixels.height() / (width() * height()));
    Camera camera = camera_;
    camera.viewport = QSizeF(pixels) / scale;
    if (framed_) frameIn(camera);

    Shot shot = canvas_.latest();
    shot.camera = camera;
    shot.pixels = pixels;
    shot.fine = true;
    if (options.white) {
        shot.background = Qt::white;
        shot.hidden.insert(Layer::Surroundings);
    }
    QImage image = canvas_.draw(shot);
    QPainter painter(&image);
    painter.scale(scale, scale);
    const OverlayPainter overlay(overlay_, camera, font(), picture_placer_);
    if (options.legend) {
        overlay.paint(painter);
    } else {
        overlay.paintCredit(painter);
    }
    painter.end();
    return image;
}

void SceneView::showCamera() {
    if (framed_) {
        framed_points_ = pointsToFrame();
        frameIn(camera_);
    }
    canvas_.setCamera(camera_, devicePixelRatioF());
    emit cameraMoved();
}

void SceneView::paintEvent(QPaintEvent*) {
    QPainter painter(this);
    // The overlay goes by the picture's camera, which may be a frame behind.
    const Camera& camera = canvas_.pictured().camera;
    if (camera.viewport != size() || canvas_.picture().isNull())
        painter.fillRect(rect(), distantLandColour());
    if (canvas_.picture().isNull()) return;
    painter.drawImage(QRectF({}, camera.viewport), canvas_.picture());
    const OverlayPainter overlay(overlay_, camera, font(), placer_);
    overlay.paint(painter);
    overlay.paintForEditing(painter);
    sketch_.paint(painter, camera);
    if (canvas_.picture().size() != (camera.viewport * devicePixelRatioF()).toSize())
        canvas_.setCamera(camera_, devicePixelRatioF());
}

void SceneView::showEvent(QShowEvent*) {
    canvas_.setLive(!testAttribute(Qt::WA_DontShowOnScreen));
}

void SceneView::resizeEvent(QResizeEvent*) {
    camera_.viewport = size();
    showCamera();
}

void SceneView::mousePressEvent(QMouseEvent* event) {
    last_mouse_ = event->position();
}

void SceneView::mouseMoveEvent(QMouseEvent* event) {
    if (event->buttons() == Qt::NoButton) return;
    const QPointF drag = event->position() - last_mouse_;
    last_mouse_ = event->position();
    focusOnGround();
    if (event->buttons() == Qt::LeftButton && !event->modifiers().testFlag(Qt::ShiftModifier) &&
        !camera_.flat) {
        camera_.orbit(drag);
    } else {
        followed_ = {};
        camera_.pan(drag);
        if (!camera_.flat) camera_.focus = terrain_.above(camera_.focus.xy(), 0);
    }
    if (terrain_.hasNodes()) camera_.riseAbove(terrain_);
    framed_ = false;
    showCamera();
}

void SceneView::wheelEvent(QWheelEvent* event) {
    constexpr double kFactorPerNotch = 0.85;
    focusOnGround();
    const Vec3 target = camera_.flat ? camera_.focus : groundUnder(event->position()).value_or(camera_.focus);
    camera_.zoom(std::pow(kFactorPerNotch, event->angleDelta().y() / 120.0), event->position(), target.z);
    keepUpWithVehicle();
    if (terrain_.hasNodes()) camera_.riseAbove(terrain_);
    framed_ = false;
    showCamera();
}

}  // namespace radiowing::ui
