#pragma once

#include "core/download/site_download.h"

class QWidget;

namespace radiowing::ui {

/// At most one of these is set.
struct PlaceAnswer {
    std::optional<download::DownloadedSite> site{};
    /// The user would rather import a file, or draw the site.
    bool wants_file = false;
    bool wants_blank = false;
};

/// Lets the user search for a place, size its area and download it. The network is used only when Search or
/// Download is pressed. The servers' addresses are kept among the user's settings.
PlaceAnswer askForPlace(QWidget* parent);

}  // namespace radiowing::ui
