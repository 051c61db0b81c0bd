#pragma once

#include <QOffscreenSurface>
#include <QThread>
#include <QTimer>
#include <future>

#include "ui/document/job.h"
#include "ui/view/renderer.h"

namespace radiowing::ui {

/// Keeps a picture of the layers up to date. It is drawn on a render thread, so that slow graphics never hold
/// up the window. Where they are slow, a moving scene is drawn without antialiasing, and if need be frugally,
/// and again in full at rest.
///
/// Threads: call every public function on the GUI thread, which owns all members but the last two. The render
/// thread reads a Shot that nobody changes meanwhile, and hands back an image. Shots share the contents of
/// their layers, which are immutable, so no lock is needed.
class Canvas : public QObject {
    Q_OBJECT
public:
    Canvas();
    ~Canvas() override;

    /// An empty mesh or a null image hides the layer.
    void set(Layer layer, std::variant<Mesh, Sheet> content);
    /// Paints the ground on a worker thread, since that is slow on a large site. Pictures wait for it.
    void paintGround(std::function<Sheet()> paint);
    void setCamera(const Camera& camera, double pixel_ratio);
    void setBackground(const QColor& colour, const QColor& sky);
    void setHidden(std::set<Layer> layers);
    /// Until this is set, only draw() makes pictures.
    void setLive(bool live);

    /// Delays the next picture until this layer is set, but only for a moment. It avoids a flicker.
    void await(Layer layer);

    /// The latest picture, and what it was made of.
    const QImage& picture() const { return picture_; }
    const Shot& pictured() const { return pictured_; }
    bool isUpToDate() const { return !stale_ && !ground_.valid() && !drawing_ && pictured_.fine; }

    /// The layers as they are now, which the picture may not show yet.
    const Shot& latest();
    /// Draws any shot on the render thread, and blocks until the picture is done.
    QImage draw(const Shot& shot);

signals:
    void pictureChanged();

private:
    /// Waits for the ground if it is being painted.
    void takeGround();
    void change();
    void start(bool fine);
    void finish(const Shot& shot, const QImage& picture, double seconds);
    QImage drawOnThread(const Shot& shot);

    Shot shot_;
    Shot pictured_;
    QImage picture_;
    bool live_ = false;
    bool stale_ = true;
    bool drawing_ = false;
    bool fine_is_quick_ = false;
    /// A running estimate of the time of a picture that is neither fine nor frugal.
    double full_frame_s_ = 0;
    std::optional<Layer> awaited_;
    QTimer soon_;
    QTimer at_rest_;
    std::future<Sheet> ground_;
    Job painting_;

    /// The GUI thread creates and destroys the surface, as Qt requires. Only the render thread draws on it.
    QOffscreenSurface surface_;
    QThread thread_;
    /// It lives on the render thread, so calls that are queued to it run there.
    QObject on_thread_;
    /// The render thread creates, uses and destroys it.
    std::optional<Renderer> renderer_;
};

}  // namespace radiowing::ui
