#include "ui/view/scene_view.h"

#include <QMouseEvent>
#include <QPainter>
#include <utility>

#include "core/base/error.h"
#include "ui/view/relief.h"

namespace radiowing::ui {
namespace {

QColor skyColour() {
    return isDarkTheme() ? 0x181b20 : 0xedf2f7;
}

}  // namespace

SceneView::SceneView(QWidget* parent) : QWidget(parent) {
    canvas_.setBackground(skyColour());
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

void SceneView::setSite(const Box& bounds, const Terrain& terrain) {
    bounds_ = bounds;
    terrain_ = terrain;
}

std::optional<Vec3> SceneView::groundUnder(QPointF pixel) const {
    return meetGround(camera_.rayThrough(pixel), terrain_,
                      {bounds_.low.x, bounds_.high.x, bounds_.low.y, bounds_.high.y});
}

void SceneView::focusOnGround() {
    constexpr double kOnGroundM = 0.01;
    if (camera_.flat || std::abs(terrain_.heightOf(camera_.focus)) < kOnGroundM) return;
    if (const std::optional<Vec3> ground = groundUnder(QRectF({}, camera_.viewport).center()))
        camera_.refocus(*ground);
}

double SceneView::frontRad() const {
    // Across the site's long side, which suits a wide window.
    const double usual_rad = toRadians(bounds_.size().y > bounds_.size().x ? -20 : -70);
    // A hillside is seen from below, since its top would hide the rest.
    const Vec2 aside = heading(usual_rad) * (0.4 * std::min(bounds_.size().x, bounds_.size().y));
    const Vec2 centre = bounds_.centre().xy();
    const double fall_m = terrain_.levelAt(centre + aside) - terrain_.levelAt(centre - aside);
    return fall_m > 0.1 * norm(aside) ? usual_rad + kPi : usual_rad;
}

double SceneView::obliqueRad() const {
    // Relief shows better from lower down.
    return toRadians(terrain_.hasNodes() ? 35 : 46);
}

void SceneView::frameSite() {
    camera_.flat ? lookDown() : lookFromFront();
}

void SceneView::lookFromFront() {
    lookFrom(frontRad(), obliqueRad(), false);
}

void SceneView::lookFromBack() {
    lookFrom(frontRad() + kPi, obliqueRad(), false);
}

void SceneView::lookDown() {
    lookFrom(-kPi / 2, kPi / 2, true);
}

void SceneView::lookFrom(double azimuth_rad, double elevation_rad, bool flat) {
    camera_.azimuth_rad = azimuth_rad;
    camera_.elevation_rad = elevation_rad;
    camera_.flat = flat;
    framed_ = true;
    showCamera();
}

QImage SceneView::picture(const PictureOptions& options) {
    const QSize pixels = options.size.isValid() ? options.size : size() * devicePixelRatioF();
    if (pixels.isEmpty() || std::max(pixels.width(), pixels.height()) > PictureOptions::kMostPixelsASide)
        throw InputError("a picture has 1 to " + std::to_string(PictureOptions::kMostPixelsASide) +
                         " pixels a side");
    // Text and lines keep their share of the picture, whatever its size.
    const double scale = std::sqrt(1.0 * pixels.width() * pixels.height() / (width() * height()));
    Camera camera = camera_;
    camera.viewport = QSizeF(pixels) / scale;
    if (framed_) camera.frame(bounds_);

    QImage image = canvas_.draw(camera, pixels, options.white ? QColor(Qt::white) : skyColour());
    QPainter painter(&image);
    painter.setFont(font());
    painter.scale(scale, scale);
    if (options.legend) {
        overlay_.paint(painter, camera);
    } else {
        overlay_.paintCredit(painter, camera);
    }
    painter.end();
    return image;
}

void SceneView::showCamera() {
    if (framed_) camera_.frame(bounds_);
    canvas_.setCamera(camera_, devicePixelRatioF());
    emit cameraMoved();
}

void SceneView::paintEvent(QPaintEvent*) {
    QPainter painter(this);
    // The overlay goes by the picture's camera, which may be a frame behind.
    const Camera& camera = canvas_.pictured().camera;
    if (camera.viewport != size() || canvas_.picture().isNull()) painter.fillRect(rect(), skyColour());
    if (canvas_.picture().isNull()) return;
    painter.drawImage(QRectF({}, camera.viewport), canvas_.picture());
    overlay_.paint(painter, camera);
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

void SceneView::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange) canvas_.setBackground(skyColour());
}

void SceneView::mousePressEvent(QMouseEvent* event) {
    last_mouse_ = event->position();
}

void SceneView::mouseMoveEvent(QMouseEvent* event) {
    if (event->buttons() == Qt::NoButton) return;
    const QPointF drag = event->position() - std::exchange(last_mouse_, event->position());
    focusOnGround();
    if (event->buttons() == Qt::LeftButton && !event->modifiers().testFlag(Qt::ShiftModifier) &&
        !camera_.flat) {
        camera_.orbit(drag);
    } else {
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
    if (terrain_.hasNodes()) camera_.riseAbove(terrain_);
    framed_ = false;
    showCamera();
}

}  // namespace radiowing::ui
