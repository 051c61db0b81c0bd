#pragma once

#include <QScrollArea>

#include "ui/document/search_replay.h"
#include "ui/document/view_state.h"

namespace radiowing::ui {

/// Shows what is picked: an object's properties, the rays to a point, or a particle's fitness.
class Inspector : public QScrollArea {
    Q_OBJECT
public:
    Inspector(Document& document, ViewState& state, const SearchReplay& replay);

private:
    void refresh();
    void replaceWith(QWidget* page);

    Document& document_;
    ViewState& state_;
    const SearchReplay& replay_;
    /// That of the particle that is described.
    std::weak_ptr<const Frame> described_frame_;
};

}  // namespace radiowing::ui
