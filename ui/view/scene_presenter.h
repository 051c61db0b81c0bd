#pragma once

#include "ui/document/search_replay.h"
#include "ui/document/view_state.h"
#include "ui/view/scene_view.h"

namespace radiowing::ui {

/// Keeps the view's layers in step with the document, the time and the search.
class ScenePresenter : public QObject {
    Q_OBJECT

public:
    ScenePresenter(SceneView& view, const Document& document, const ViewState& state,
                   const SearchReplay& replay);

private:
    void showScenario();
    void showSite();
    void showHeatMap();
    void showPlanOrSearch();
    void showVehicles();
    QString headline() const;
    double symbolSizeM() const;

    SceneView& view_;
    const Document& document_;
    const ViewState& state_;
    const SearchReplay& replay_;
    /// What the slow layers were last built from.
    std::optional<Scenario> drawn_site_;
    std::shared_ptr<const Frame> drawn_frame_;
    std::optional<LossScale> scale_;
};

}  // namespace radiowing::ui
