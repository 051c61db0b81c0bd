#pragma once

#include <QWidget>

#include "ui/view/canvas.h"
#include "ui/view/sketch.h"

namespace radiowing::ui {

struct PictureOptions {
    static constexpr int kMostPixelsASide = 20'000;

    /// Empty takes the view's own.
    QSize size{};
    bool white = false;
    /// Labels, colour bar, compass and scale. The data's credit is always shown.
    bool legend = true;
};

/// The 3D view: a canvas, the overlay on it, and a camera that follows the mouse.
class SceneView : public QWidget {
    Q_OBJECT
public:
    explicit SceneView(QWidget* parent = nullptr);

    Canvas& canvas() { return canvas_; }
    const Camera& camera() const { return camera_; }
    /// For changing; it is repainted soon after.
    Overlay& editOverlay();
    const Overlay& overlay() const { return overlay_; }
    void setSketch(Sketch sketch);

    /// What the camera takes in, and the ground that it moves over.
    void setSite(const Box& bounds, const Terrain& terrain);
    /// All four take in the whole site.
    void frameSite();
    void lookFromFront();
    void lookFromBack();
    /// A map: no perspective, and dragging pans.
    void lookDown();

    /// Throws InputError for an impossible size.
    QImage picture(const PictureOptions& options = {});

signals:
    void cameraMoved();

protected:
    void paintEvent(QPaintEvent* event) override;
    void showEvent(QShowEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void changeEvent(QEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

private:
    void lookFrom(double azimuth_rad, double elevation_rad, bool flat);
    double frontRad() const;
    double obliqueRad() const;
    void showCamera();
    std::optional<Vec3> groundUnder(QPointF pixel) const;
    /// On terrain the camera turns about the ground in the middle of the view.
    void focusOnGround();

    Canvas canvas_;
    Overlay overlay_;
    Sketch sketch_;
    Camera camera_;
    Box bounds_{{}, {100, 100, 10}};
    Terrain terrain_;
    /// Until the user moves the camera, it keeps the site in view as the window is resized.
    bool framed_ = true;
    QPointF last_mouse_;
};

}  // namespace radiowing::ui
