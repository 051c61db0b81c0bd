#include "ui/document/opened_file.h"

#include <QFile>

#include "core/base/error.h"
#include "core/io/file_kind.h"
#include "core/io/raster/raster_import.h"
#include "core/io/routes/route_import.h"
#include "core/io/scenario_json.h"
#include "core/scenario/route.h"
#include "ui/support/text.h"

namespace radiowing::ui {
namespace {

ImportedSite importAlone(const std::filesystem::path& path, FileKind kind) {
    if (kind == FileKind::Terrain || kind == FileKind::Picture) {
        ImportedSite site = kind == FileKind::Terrain ? importTerrainAlone(path) : importPictureAlone(path);
        equipSite(site, SetUp::Real, 0, 0);
        return site;
    }
    if (kind != FileKind::Site && kind != FileKind::Routes)
        throw InputError(path.string() + ": open a scenario first, and then import this");
    ImportedSite site = kind == FileKind::Site ? importSite(path) : importRoutesAlone(path);
    if (kind == FileKind::Routes) fitSlotsToRoutes(site.scenario);
    equipSite(site, SetUp::Real, kFirstUavs, kind == FileKind::Site ? kFirstUgvs : 0);
    return site;
}

}  // namespace

OpenedFile readFile(const QString& path) {
    if (QFile bundled(path); path.startsWith(":/") && bundled.open(QIODevice::ReadOnly))
        return {.contents = {.scenario = parseScenario(bundled.readAll().toStdString())}};
    using Kind = OpenedFile::Kind;
    const std::filesystem::path file = toPath(path);
    const FileKind kind = kindOfFile(file);
    if (kind == FileKind::Scenario) return {.path = path, .contents = {.scenario = loadScenario(file)}};
    if (kind == FileKind::Result)
        return {.path = path,
                .kind = isProjectFile(file) ? Kind::Project : Kind::Result,
                .contents = loadProject(file)};
    ImportedSite site = importAlone(file, kind);
    return {.path = path,
            .kind = Kind::Import,
            .contents = {.scenario = std::move(site.scenario)},
            .report = std::move(site.report)};
}

}  // namespace radiowing::ui
