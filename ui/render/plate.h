#pragma once

#include "ui/charts/page.h"
#include "ui/render/studio.h"

namespace radiowing::ui {

struct PlateOptions {
    /// Labels, axes, colour bar and key. The data's credit is always shown.
    bool legend = true;
};

/// The view as it is now, as a figure for print: cropped to the site, with axes, and with its key beneath it.
/// It has nothing that is meant for the person who edits. The studio must outlive it.
Drawing plateOf(Studio& studio, const PlateOptions& options = {});

}  // namespace radiowing::ui
