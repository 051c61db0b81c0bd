#pragma once

#include <QOffscreenSurface>
#include <QThread>
#include <QTimer>

#include "ui/view/renderer.h"

namespace radiowing::ui {

/// Keeps a picture of the layers up to date. It is drawn on a thread of its own, so that slow graphics
/// never hold up the window. Where they are slow, a moving scene is drawn roughly, and finely once it rests.
class Canvas : public QObject {
    Q_OBJECT
public:
    Canvas();
    ~Canvas() override;

    /// An empty mesh or a null image hides the layer.
    void set(Layer layer, std::variant<Mesh, Sheet> content);
    void setCamera(const Camera& camera, double pixel_ratio);
    void setBackground(const QColor& colour);
    /// Nothing is drawn unasked until this is set.
    void setLive(bool live);

    /// Holds the next picture back for a moment, until this layer is set: it is worth waiting for.
    void await(Layer layer);

    /// The latest picture, and what it was made of.
    const QImage& picture() const { return picture_; }
    const Shot& pictured() const { return pictured_; }
    bool isUpToDate() const { return !stale_ && !drawing_ && pictured_.fine; }

    /// The layers as they are now, which the picture may not show yet.
    const Shot& latest() const { return shot_; }
    /// Waits for a picture.
    QImage draw(const Shot& shot);

signals:
    void pictureChanged();

private:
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
    std::optional<Layer> awaited_;
    QTimer soon_;
    QTimer at_rest_;

    QOffscreenSurface surface_;
    QThread thread_;
    /// These two belong to the thread.
    QObject on_thread_;
    std::optional<Renderer> renderer_;
};

}  // namespace radiowing::ui
