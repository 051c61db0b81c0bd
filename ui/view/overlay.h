#pragma once

#include <QString>
#include <optional>
#include <vector>

#include "ui/view/camera.h"
#include "ui/view/heat_map.h"

class QPainter;

namespace radiowing::ui {

/// What is written over the 3D picture. All text is plain, whatever it looks like.
struct Overlay {
    struct Label {
        Vec3 position;
        QString text;
        QColor colour;
    };

    /// Something wrong or risky at a place.
    struct Flag {
        Vec3 position;
        QString text;
        bool is_error;
    };

    std::vector<Flag> flags;
    bool has_guessed_heights = false;
    bool has_damaged_picture = false;
    /// What the colours of the measured points mean, if they are shown.
    QString survey_note;
    /// The same for a logged flight.
    QString flown_note;
    std::vector<Label> vehicles;
    std::vector<Label> buildings;
    /// The colour bar, if a heat map is shown.
    std::optional<ColourScale> scale;
    QString scale_caption;
    QString headline;
    QString credit;

    void paint(QPainter& painter, const Camera& camera) const;
    /// Returns the height that it takes.
    double paintCredit(QPainter& painter, const Camera& camera) const;
};

void paintFlags(QPainter& painter, const Camera& camera, const std::vector<Overlay::Flag>& flags);

/// Text on a card, moved if need be to stay in view.
void paintNote(QPainter& painter, const Camera& camera, QPointF corner, const QString& text);

}  // namespace radiowing::ui
