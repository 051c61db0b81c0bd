#pragma once

#include <QWidget>

#include "ui/view/canvas.h"
#include "ui/view/sketch.h"

namespace radiowing::ui {

/// For a picture as the screen has it, such as a frame of a video.
struct PictureOptions {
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
    /// Gives the overlay for changing, and schedules a repaint.
    Overlay& editOverlay();
    const Overlay& overlay() const { return overlay_; }
    void setSketch(Sketch sketch);
    const Sketch& sketch() const { return sketch_; }

    /// Sets the ground that the camera moves over. `outline` is the result of siteOutline().
    void setSite(const Box& bounds, const Terrain& terrain, std::vector<Vec3> outline);
    const Box& siteBounds() const { return bounds_; }
    const Terrain& terrain() const { return terrain_; }
    /// The points that a picture of the whole site must hold: its outline, the paths and the vehicles.
    std::vector<Vec3> pointsToFrame() const;
    /// Whether it shows the whole site, and has not been moved by hand since.
    bool isFramed() const { return framed_; }
    /// If the view is framed, moves the camera back as far as the flights need.
    void keepFlightsInView();
    /// This and the next three functions move the camera so that it shows the whole site.
    void frameSite();
    void lookFromFront();
    void lookFromBack();
    /// A map: no perspective, and dragging pans.
    void lookDown();
    /// Moves the camera so that these points fill the view, with at least `room_m` around them.
    void zoomTo(std::span<const Vec3> points, double room_m);
    /// Keeps this vehicle in the middle of the view, until the user pans or frames something. No object ends
    /// that.
    void follow(ObjectId vehicle);
    ObjectId followed() const { return followed_; }
    /// Call this when the vehicles of the overlay have moved.
    void keepUpWithVehicle();
    /// Takes all of the camera but its viewport. A framed one keeps only its direction.
    void restoreCamera(Camera camera, bool is_framed);

    /// The overlay, laid out for the present camera.
    OverlayPainter overlayOnScreen() const { return {overlay_, camera_, font(), placer_}; }
    /// The vehicle or building whose label is at this pixel, if any.
    ObjectId labelAt(QPointF pixel) const;

    QImage picture(const PictureOptions& options = {});

signals:
    void cameraMoved();

protected:
    void paintEvent(QPaintEvent* event) override;
    void showEvent(QShowEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

private:
    void lookFrom(double azimuth_rad, bool flat);
    /// Whether a hill would hide much of the site from this side.
    bool isSeenFromUphill(double azimuth_rad) const;
    void frameIn(Camera& camera) const;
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
    std::vector<Vec3> outline_{bounds_.low, bounds_.high};
    mutable LabelPlacer placer_;
    LabelPlacer picture_placer_;
    /// Until the user moves the camera, it keeps the site in view as the window is resized.
    bool framed_ = true;
    /// pointsToFrame() when the camera was last set. With these, the frames of a video do not follow the
    /// vehicles.
    std::vector<Vec3> framed_points_;
    ObjectId followed_;
    QPointF last_mouse_;
};

}  // namespace radiowing::ui
