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
    /// Of the nearest slice under a pixel, unless that lies in a building.
    std::optional<Reading> readingAt(QPointF pixel) const;

    /// Null while no radio is shown.
    const Grid* grid() const { return volume_ ? &volume_->grid : nullptr; }

signals:
    void shown();

private:
    void takeMaps();
    void showVolume();
    void showRays();
    QString caption() const;

    SceneView& view_;
    const Document& document_;
    const ViewState& state_;
    std::optional<Volume> volume_;
    ColourScale scale_;
    /// What the scale was made for.
    std::weak_ptr<const Problem> scaled_problem_;
    std::optional<Quantity> scaled_quantity_;
};

/// Of the ray that is `rank` places from the strongest.
QColor rayColour(int rank);
inline constexpr int kMostRaysShown = 12;

}  // namespace radiowing::ui
