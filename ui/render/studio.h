#pragma once

#include <QPointer>

#include "ui/document/search_replay.h"
#include "ui/view/radio_presenter.h"

namespace radiowing::ui {

/// A document and a view that shows it. The window is built around one, and scripts draw with one alone.
struct Studio {
    Studio();
    ~Studio();
    Studio(const Studio&) = delete;
    Studio& operator=(const Studio&) = delete;

    /// The document takes the file, and the view becomes what a project has saved.
    void open(OpenedFile file);

    /// Whether tracing, planning or a stress test is running.
    bool isWorking() const {
        return document.maps().isBusy() || radio->isBusy() || runner.isWorking() || document.isStressing();
    }

    /// Waits for a heat map that is being worked out, so that a picture shows the slot that it names.
    void finishHeatMap() const;

    Document document;
    ViewState state{document};
    PlanRunner runner{document};
    SearchReplay replay{runner};
    /// A window that shows the view takes ownership of it. Otherwise the studio deletes it.
    QPointer<SceneView> view;
    RadioPresenter* radio;
};

}  // namespace radiowing::ui
