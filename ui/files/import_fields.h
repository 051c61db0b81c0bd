#pragma once

// The table of the import form's rows.

#include <QString>
#include <span>

#include "core/io/import_options.h"

namespace radiowing::ui {

enum class Importing { Site, Raster, Trees, Routes, RadioMaps, Links, Measurements };

/// The formats that an option has a meaning for.
enum class AppliesTo { Any, Gis, Table, GisOrTable, Metres, MeshFile, GisOrCity };

struct ImportField {
    std::vector<Importing> kinds;
    AppliesTo scope;
    /// The command line's flag for it, by which its label is found.
    const char* option;
    void (*take)(ImportOptions&, const std::string&);
    /// For free text. Without it, there is a list of `choices`, or else of the file's columns.
    const char* example = nullptr;
    std::span<const std::string_view> choices{};
};

const std::vector<ImportField>& importFields();

}  // namespace radiowing::ui
