#include "ui/render/studio.h"

#include <QCoreApplication>

#include "ui/view/scene_presenter.h"

namespace radiowing::ui {

Studio::Studio() : view(new SceneView), radio(new RadioPresenter(*view, document, state, replay)) {
    new ScenePresenter(*view, document, state, replay);
}

void Studio::finishHeatMap() const {
    while (radio->isBusy())
        QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents | QEventLoop::ExcludeUserInputEvents);
}

Studio::~Studio() {
    delete view;
}

}  // namespace radiowing::ui
