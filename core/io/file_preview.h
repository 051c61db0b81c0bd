#pragma once

#include "core/io/file_format.h"

namespace radiowing {

/// What there is to choose from in a file, and how its first rows read.
struct FilePreview {
    /// Of the file that the rows are from.
    FileFormat format = FileFormat::Other;
    /// All of them, whichever the options name.
    std::vector<std::string> layers;
    /// A table's columns, or the fields of the wanted layers.
    std::vector<std::string> columns;
    std::vector<std::vector<std::string>> rows;
};

/// As far as the file can be read: saying what is wrong with it is left to the import.
FilePreview previewFile(const std::filesystem::path& path, const ImportOptions& options);

}  // namespace radiowing
