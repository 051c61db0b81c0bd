#pragma once

#include <QWidget>

#include "ui/view/gl_canvas.h"
#include "ui/view/overlay.h"

namespace radiowing::ui {

/// The 3D view: a canvas, the overlay on it, and a camera that follows the mouse.
class SceneView : public QWidget {
    Q_OBJECT

public:
    explicit SceneView(QWidget* parent = nullptr);

    GlCanvas& canvas() { return *canvas_; }
    const Camera& camera() const { return camera_; }
    /// For changing; it is repainted soon after.
    Overlay& editOverlay();

    void setBounds(const Box& bounds) { bounds_ = bounds; }
    /// Both take in the whole site.
    void lookObliquely();
    void lookDown();

    /// The view with its overlay, as on screen.
    QImage picture();

protected:
    void resizeEvent(QResizeEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

private:
    class OverlayWidget;
    void lookFrom(double azimuth_rad, double elevation_rad);
    void cameraMoved();

    GlCanvas* canvas_;
    QWidget* overlay_widget_;
    Overlay overlay_;
    Camera camera_;
    Box bounds_{{}, {100, 100, 10}};
    /// Until the user moves the camera, it keeps the site in view as the window is resized.
    bool framed_ = true;
    QPointF last_mouse_;
};

}  // namespace radiowing::ui
