#include "core/io/file_kind.h"

#include "core/base/text.h"
#include "core/io/files.h"
#include "core/io/hdf5_file.h"
#include "core/io/maps/map_set.h"
#include "core/io/planet_file.h"
#include "core/io/site_import.h"

namespace radiowing {

FileKind kindOfFile(const std::filesystem::path& path, const ImportOptions& options) {
    if (std::error_code error; std::filesystem::is_directory(path, error)) return FileKind::RadioMaps;
    return namingFile(path, [&] {
        // Without its zero bytes, UTF-16 shows the same marks as UTF-8.
        std::string head = readHead(path, 1 << 16);
        std::erase(head, '\0');
        const auto mentions = [&](std::string_view mark) { return head.find(mark) != std::string::npos; };
        const std::string extension = extensionOf(path);

        if (isOneOf(extension, {".mat", ".p2m"})) return FileKind::RadioMaps;
        if (isHdf5File(path) || isOneOf(extension, {".h5", ".hdf5"})) return FileKind::Result;
        if (isOneOf(extension, {".osm", ".pbf"}) || (extension == ".xml" && mentions("<osm")))
            return FileKind::Site;
        if (isOneOf(extension, {".gpx", ".kml"})) return FileKind::Routes;
        if (isOneOf(extension, {".msi", ".pln"}) || isPlanetText(head)) return FileKind::Antenna;
        if (isOneOf(extension, {".csv", ".tsv", ".txt", ".dat"}))
            return holdsRadioMaps(InputFile(path), options) ? FileKind::RadioMaps : FileKind::Routes;
        if (isOneOf(extension, {".zip", ".kmz", ".gz", ".bz2"}))
            throw InputError("unpack this archive, and import the file in it");
        if (mentions("\"radiowing-study\"")) return FileKind::Study;
        if (isOneOf(extension, {".geojson", ".shp", ".gpkg"}) ||
            (!mentions("\"radiowing-scenario\"") && mentions("\"coordinates\"")))
            return mentions("Polygon\"") || holdsPolygons(path, options) ? FileKind::Site : FileKind::Routes;
        return FileKind::Scenario;
    });
}

}  // namespace radiowing
