#pragma once

#include "ui/document/search_replay.h"
#include "ui/view/heat_map.h"
#include "ui/view/scene_view.h"

namespace radiowing::ui {

/// Keeps the view's slices, isosurface, rays and colour bar in step with the maps and the display.
class RadioPresenter : public QObject {
    Q_OBJECT
public:
    RadioPresenter(SceneView& view, const Document& document, const ViewState& state,
                   const SearchReplay& replay);

    struct Reading {
        Vec3 point;
        double value;
    };
    /// Of the nearest slice that is drawn at a pixel, unless that lies in a building or behind a hill. For
    /// the horizontal slice, the point is the one above the ground there.
    std::optional<Reading> readingAt(QPointF pixel) const;

    /// Null while no radio is shown.
    const Grid* grid() const { return volume_ ? &volume_->grid : nullptr; }

    /// As the legend has it.
    ColourScale scale() const;

    /// Whether the field in view is still being worked out.
    bool isBusy() const { return tracing_.isRunning(); }

signals:
    void shown();

private:
    /// What a volume holds.
    struct Shown {
        Quantity quantity = Quantity::PathLoss;
        int ugv = 0;
        std::optional<Extreme> extreme{};
        int slot = 0;

        Volume volumeIn(const Problem& problem, const Plan* plan) const;
    };

    Shown wanted() const;
    void takeMaps();
    /// For maps that do not hold every cell, or are large. The old picture stays until the new one is there.
    void traceVolume();
    void showVolume();
    void showRays();
    QString caption() const;

    SceneView& view_;
    const Document& document_;
    const ViewState& state_;
    std::optional<Volume> volume_;
    /// Of `volume_`, which may lag behind the display.
    Shown shown_;
    /// The one that suits the map, whatever range the user has set.
    ColourScale scale_;
    bool is_muted_ = false;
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
