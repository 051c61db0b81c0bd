#include "ui/render/studio.h"

#include <QCoreApplication>

#include "ui/render/saved_view.h"
#include "ui/view/scene_presenter.h"

namespace radiowing::ui {

Studio::Studio() : view(new SceneView), radio(new RadioPresenter(*view, document, state, replay)) {
    new ScenePresenter(*view, document, state, replay);
}

void Studio::open(OpenedFile file) {
    const std::string saved_view = file.contents.view;
    document.open(std::move(file));
    restoreView(*this, saved_view);
}

void Studio::finishHeatMap() const {
    while (radio->isBusy())
        QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents | QEventLoop::ExcludeUserInputEvents);
}

Studio::~Studio() {
    delete view;
}

}  // namespace radiowing::ui
