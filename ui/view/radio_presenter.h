#pragma once

#include "ui/view/scene_view.h"

namespace radiowing::ui {

/// Keeps the view's slices, isosurface, rays and colour bar in step with the maps and the display.
class RadioPresenter : public QObject {
    Q_OBJECT
public:
    RadioPresenter(SceneView& view, const Document& document, const ViewState& state);

    struct Reading {
        Vec3 point;
        double value;
    };
    /// Of the nearest slice under a pixel, unless that lies in a building or behind a hill.
    std::optional<Reading> readingAt(QPointF pixel) const;

    /// Null while no radio is shown.
    const Grid* grid() const { return volume_ ? &volume_->grid : nullptr; }

    /// Whether the field in view is still being traced.
    bool isBusy() const { return tracing_.isRunning(); }

signals:
    void shown();

private:
    void takeMaps();
    /// For maps that do not hold every cell. The old picture stays until the new one is there.
    void traceVolume();
    void showVolume();
    void showRays();
    QString caption() const;

    SceneView& view_;
    const Document& document_;
    const ViewState& state_;
    std::optional<Volume> volume_;
    /// What `volume_` shows, which may lag behind the display.
    struct Shown {
        Quantity quantity = Quantity::PathLoss;
        int ugv = 0;
        int slot = 0;
    };
    Shown shown_;
    ColourScale scale_;
    /// What the scale was made for.
    std::weak_ptr<const Problem> scaled_problem_;
    std::optional<Quantity> scaled_quantity_;
    /// Whether the view has moved on from the field that is being traced.
    bool is_overtaken_ = false;
    Job tracing_;
};

/// Of the ray that is `rank` places from the strongest.
QColor rayColour(int rank);
inline constexpr int kMostRaysShown = 12;

}  // namespace radiowing::ui
