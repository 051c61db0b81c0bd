#include "core/io/export/zip_archive.h"

#include <cpl_conv.h>
#include <cpl_vsi.h>

#include "core/io/files.h"
#include "core/io/geo/gdal_access.h"

namespace radiowing {

void saveZip(const std::filesystem::path& path, std::span<const ZipEntry> entries) {
    const geo::ConfinedGdal confined;
    geo::MemoryFolder folder;
    const std::string in_memory = folder.pathOf("archive.zip");
    void* archive = CPLCreateZip(in_memory.c_str(), nullptr);
    bool is_whole = archive != nullptr;
    for (const ZipEntry& entry : entries) {
        is_whole =
            is_whole && CPLCreateFileInZip(archive, entry.name.c_str(), nullptr) == CE_None &&
            CPLWriteFileInZip(archive, entry.bytes.data(), static_cast<int>(entry.bytes.size())) == CE_None &&
            CPLCloseFileInZip(archive) == CE_None;
    }
    if (archive != nullptr && CPLCloseZip(archive) != CE_None) is_whole = false;
    if (!is_whole) throw InputError(path.string() + ": the archive could not be made: " + geo::gdalMessage());
    vsi_l_offset size = 0;
    const GByte* bytes = VSIGetMemFileBuffer(in_memory.c_str(), &size, FALSE);
    saveBytes(path, {reinterpret_cast<const char*>(bytes), static_cast<std::size_t>(size)});
}

}  // namespace radiowing
