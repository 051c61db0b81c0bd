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

    /// Tracing, planning or a stress test.
    bool isWorking() const {
        return document.maps().isBusy() || radio->isBusy() || runner.isRunning() || document.isStressing();
    }

    Document document;
    ViewState state{document};
    PlanRunner runner{document};
    SearchReplay replay{runner};
    /// A layout may take it over.
    QPointer<SceneView> view;
    RadioPresenter* radio;
};

enum class Film { Flight, Search };

/// Through ffmpeg, as .mp4, .webm or .gif. `proceed` hears of each frame; if it answers false nothing is
/// saved, and false is returned. Throws InputError.
bool saveVideo(Studio& studio, Film film, const QString& path, PictureOptions options,
               const std::function<bool(int frame, int frames)>& proceed = {});

}  // namespace radiowing::ui
