#pragma once

#include "core/plan/stake.h"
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
    /// The value of the nearest slice that is drawn at a pixel; nothing in a building or behind a hill. The
    /// horizontal slice is painted on the ground, but its point is at the slice's true height.
    std::optional<Reading> readingAt(QPointF pixel) const;

    /// Null while no radio is shown.
    const Grid* grid() const { return volume_ ? &volume_->grid : nullptr; }

    /// The scale that the colour bar shows.
    ColourScale scale() const;

    /// What the colours show, with its unit.
    QString quantityName() const;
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
        /// If it is set, the volume holds this UAV's PlaceGains, and `ugv` is whom it serves.
        std::optional<int> gains_of{};
        Stake stake = Stake::MinRate;

        Volume volumeIn(const Problem& problem, const Plan* plan) const;
    };

    Shown wanted() const;
    void takeMaps();
    /// Works the volume out on a worker thread, for maps that are large or do not hold every cell. The worker
    /// has copies and the immutable problem, and touches no member. The old picture stays until it is done.
    void traceVolume();
    void traceGains();
    void showVolume();
    void showRays();
    QString caption() const;

    SceneView& view_;
    const Document& document_;
    const ViewState& state_;
    std::optional<Volume> volume_;
    /// What `volume_` holds, which may lag behind the display.
    Shown shown_;
    /// The automatic scale, whatever range the user has set.
    ColourScale scale_;
    bool is_muted_ = false;
    /// What the scale was made for.
    std::weak_ptr<const Problem> scaled_problem_;
    std::optional<Quantity> scaled_quantity_;
    /// Whether the view has moved on from the field that is being traced.
    bool is_overtaken_ = false;
    Job tracing_;
};

/// The strongest ray has rank 0.
QColor rayColour(int rank);
inline constexpr int kMostRaysShown = 12;

}  // namespace radiowing::ui
