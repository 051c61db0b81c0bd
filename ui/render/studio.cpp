#include "ui/render/studio.h"

#include "ui/view/scene_presenter.h"

namespace radiowing::ui {

Studio::Studio() : view(new SceneView), radio(new RadioPresenter(*view, document, state, replay)) {
    new ScenePresenter(*view, document, state, replay);
}

Studio::~Studio() {
    delete view;
}

}  // namespace radiowing::ui
