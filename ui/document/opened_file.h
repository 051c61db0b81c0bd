#pragma once

#include <QString>

#include "core/io/project_file.h"

namespace radiowing::ui {

/// The fleet that an imported site is offered, so that it can be planned at once.
inline constexpr int kFirstUavs = 2;
inline constexpr int kFirstUgvs = 4;

/// What a file brings to a document.
struct OpenedFile {
    /// A result may also be a file of maps alone. An import is not saved to the file that it came from.
    enum class Kind { Scenario, Result, Project, Import };

    /// Empty for a bundled scenario.
    QString path{};
    Kind kind = Kind::Scenario;
    Project contents{};
    Report report{};
};

/// A project, a scenario, a result, a map file, a raster, or a site or routes to import with a small fleet.
/// Any thread may call it. Throws InputError.
OpenedFile readFile(const QString& path);

}  // namespace radiowing::ui
