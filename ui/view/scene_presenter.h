#pragma once

#include "ui/document/search_replay.h"
#include "ui/view/scene_view.h"
#include "ui/view/tree_layer.h"

namespace radiowing::ui {

/// Keeps the view's site, mission, plans and search in step with the document and the time.
class ScenePresenter : public QObject {
    Q_OBJECT
public:
    ScenePresenter(SceneView& view, const Document& document, const ViewState& state,
                   const SearchReplay& replay);

private:
    double symbolM() const;
    void suitSymbolsToCamera();
    void showScenario();
    void showDisplay();
    void showSite();
    void showTrees();
    void showBuildings();
    void showSurvey();
    void showPlanOrSearch();
    void showVehicles();
    void showFlags();
    void showHeadline();
    /// Whether a heat map covers the ground.
    bool isGroundMapped() const;
    void showLayers();
    void showSearch(const Frame& frame, Mesh& paths);

    SceneView& view_;
    const Document& document_;
    const ViewState& state_;
    const SearchReplay& replay_;
    /// What the slow layers were last built from.
    std::optional<Scenario> drawn_site_;
    QImage picture_;
    std::vector<DrawnTree> trees_;
    Display drawn_display_;
    double close_up_scale_ = 1;
    bool drawn_for_map_ = false;
    std::vector<std::vector<Vec3>> route_lines_;
    std::shared_ptr<const Frame> drawn_frame_;
    bool drawn_as_searching_ = false;
};

/// The flight rules that a particle's paths break.
std::vector<Margin> brokenRules(const Problem& problem, const Paths& paths);

/// Where a plan breaks a rule.
Overlay::Flag flagOf(const Problem& problem, const Paths& paths, const Margin& violation);

}  // namespace radiowing::ui
