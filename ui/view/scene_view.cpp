#include "ui/view/scene_view.h"

#include <utility>

#include <QMouseEvent>
#include <QPainter>

namespace radiowing::ui {

class SceneView::OverlayWidget : public QWidget {
public:
    explicit OverlayWidget(SceneView& view) : QWidget(&view), view_(view) {}

protected:
    void paintEvent(QPaintEvent*) override {
        QPainter painter(this);
        view_.overlay_.paint(painter, view_.camera_);
    }

private:
    const SceneView& view_;
};

SceneView::SceneView(QWidget* parent)
    : QWidget(parent), canvas_(new GlCanvas(this)), overlay_widget_(new OverlayWidget(*this)) {
    canvas_->setAttribute(Qt::WA_TransparentForMouseEvents);
    overlay_widget_->setAttribute(Qt::WA_TransparentForMouseEvents);
    setMinimumSize(400, 260);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    setFocusPolicy(Qt::ClickFocus);
    setStatusTip(tr("Drag to orbit, right-drag or Shift-drag to pan, scroll to zoom"));
}

Overlay& SceneView::editOverlay() {
    overlay_widget_->update();
    return overlay_;
}

void SceneView::lookObliquely() {
    // Across the site's long side, which suits a wide window.
    lookFrom(toRadians(bounds_.size().y > bounds_.size().x ? -20 : -70), toRadians(46));
}

void SceneView::lookDown() {
    lookFrom(-kPi / 2, kPi / 2);
}

void SceneView::lookFrom(double azimuth_rad, double elevation_rad) {
    camera_.azimuth_rad = azimuth_rad;
    camera_.elevation_rad = elevation_rad;
    framed_ = true;
    cameraMoved();
}

QImage SceneView::picture() {
    QImage image = canvas_->grabFramebuffer().convertToFormat(QImage::Format_RGB32);
    image.setDevicePixelRatio(devicePixelRatioF());
    QPainter painter(&image);
    painter.setFont(font());
    overlay_.paint(painter, camera_);
    painter.end();
    return image;
}

void SceneView::cameraMoved() {
    if (framed_) camera_.frame(bounds_);
    canvas_->setCamera(camera_);
    overlay_widget_->update();
}

void SceneView::resizeEvent(QResizeEvent*) {
    canvas_->setGeometry(rect());
    overlay_widget_->setGeometry(rect());
    camera_.viewport = size();
    cameraMoved();
}

void SceneView::mousePressEvent(QMouseEvent* event) {
    last_mouse_ = event->position();
}

void SceneView::mouseMoveEvent(QMouseEvent* event) {
    if (event->buttons() == Qt::NoButton) return;
    const QPointF drag = event->position() - std::exchange(last_mouse_, event->position());
    if (event->buttons() == Qt::LeftButton && !event->modifiers().testFlag(Qt::ShiftModifier)) {
        camera_.orbit(drag);
    } else {
        camera_.pan(drag);
    }
    framed_ = false;
    cameraMoved();
}

void SceneView::wheelEvent(QWheelEvent* event) {
    constexpr double kFactorPerNotch = 0.85;
    camera_.zoom(std::pow(kFactorPerNotch, event->angleDelta().y() / 120.0), event->position());
    framed_ = false;
    cameraMoved();
}

}  // namespace radiowing::ui
