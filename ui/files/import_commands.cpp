// The file commands that import.

#include <QFileInfo>
#include <QInputDialog>
#include <QMenu>
#include <QToolBar>

#include "core/io/planet_file.h"
#include "core/io/rates/rate_import.h"
#include "ui/files/background.h"
#include "ui/files/file_commands.h"
#include "ui/files/ground_dialogs.h"
#include "ui/files/import_dialogs.h"
#include "ui/files/place_dialog.h"
#include "ui/support/dialogs.h"
#include "ui/support/pictures.h"
#include "ui/support/text.h"

namespace radiowing::ui {

void FileCommands::addImporting(QMenu& menu, QToolBar& bar) {
    bar.addAction(addCommand(menu, "downloadSite", "globe", tr("Site from a &Place Name…"), tr("Ctrl+G"),
                             [this] { downloadSite(); }));
    QMenu* imports = menu.addMenu(tr("&Import"));
    const auto add = [&](const char* name, const QString& text, const QKeySequence& shortcut,
                         const QString& filter, bool (FileCommands::*take)(const QString&)) {
        return addCommand(*imports, name, nullptr, text, shortcut, [this, filter, take] {
            const QString path = filter.isEmpty() ? askFolder(&window_, tr("Import"))
                                                  : askFileToOpen(&window_, tr("Import"), filter);
            if (!path.isEmpty()) (this->*take)(path);
        });
    };
    QAction* site = add("importSite", tr("Import a &Site…"), tr("Ctrl+I"),
                        tr("Map data and city models (*.osm *.pbf *.geojson *.geojsonl *.json *.jsonl *.shp "
                           "*.gpkg *.kml *.kmz *.gml *.xml *.obj *.ply *.zip *.gz *.bz2)"),
                        &FileCommands::importSiteFile);
    site->setIcon(icon("import"));
    bar.addAction(site);
    add("importTerrain", tr("Import T&errain…"), {},
        tr("Elevation models (*.tif *.tiff *.hgt *.asc *.zip *.gz)"), &FileCommands::importTerrainFile);
    add("importPicture", tr("Import a &Ground Picture…"), {},
        tr("Georeferenced images (*.tif *.tiff *.png *.jpg *.jpeg *.zip)"), &FileCommands::importPictureFile);
    add("importTrees", tr("Import Trees and &Woods…"), {},
        tr("GIS layers (*.geojson *.geojsonl *.json *.shp *.gpkg *.kml *.kmz *.zip *.gz)"),
        &FileCommands::importTreeFile);
    add("importRoutes", tr("Import &Routes…"), {},
        tr("Routes (*.gpx *.kml *.kmz *.geojson *.shp *.gpkg *.csv *.tsv *.txt *.nmea *.pos *.xml *.plan "
           "*.waypoints *.zip *.gz)"),
        &FileCommands::importRouteFile);
    add("importAntenna", tr("Import an &Antenna…"), {}, tr("Planet files (*.msi *.pln *.txt)"),
        &FileCommands::importAntennaFile);
    add("importRateTable", tr("Import a Radio's Table of Ra&tes…"), {}, tr("Tables (*.csv *.tsv *.txt)"),
        &FileCommands::importRateTableFile);
    add("importRateLog", tr("Fit Rates to a &Log…"), {},
        tr("Logs of signal and throughput (*.csv *.tsv *.txt *.gz)"), &FileCommands::importRateLogFile);
    add("importMaps", tr("Radio &Maps from a File…"), {},
        tr("Radio maps (*.h5 *.mat *.txt *.p2m *.csv *.zip *.gz)"), &FileCommands::importMaps);
    add("importMapFolder", tr("Radio Maps from a &Folder…"), {}, {}, &FileCommands::importMaps);
    QAction* tracer = addCommand(*imports, "useTracer", nullptr, tr("Go Back to the &Tracer"), {},
                                 [this] { document_.useMapSet(nullptr); });
    connect(&document_, &Document::scenarioChanged, tracer,
            [this, tracer] { tracer->setEnabled(document_.maps().mapSet() != nullptr); });
}

bool FileCommands::importSiteFile(const QString& path) {
    if (!confirmLeaving()) return false;
    return startSite(askAboutSite(&window_, path));
}

bool FileCommands::downloadSite() {
    const PlaceAnswer answer = askForPlace(&window_);
    if (answer.wants_file) window_.findChild<QAction*>("importSite")->trigger();
    if (answer.wants_blank) window_.findChild<QAction*>("new")->trigger();
    return answer.site && confirmLeaving() && startSite(askAboutDownloadedSite(&window_, *answer.site));
}

bool FileCommands::startSite(std::optional<ImportedSite> site) {
    if (site) document_.start(std::move(site->scenario), std::move(site->report), true);
    return site.has_value();
}

bool FileCommands::takeImport(const QString& description, const ImportedSite& site) {
    const Area before = document_.scenario().area;
    if (!attempt(&window_, [&] {
            document_.edit(description, [&](Scenario& scenario) {
                scenario = site.scenario;
                keepImportNotices(scenario, site.report);
            });
        }))
        return false;
    document_.setReport(site.report);
    if (site.scenario.area != before) emit siteMoved();
    return true;
}

bool FileCommands::importRouteFile(const QString& path) {
    // A copy, since a run may end while the dialog is open.
    const std::optional<ImportedSite> site = askAboutRoutes(&window_, path, Scenario(document_.scenario()));
    return site && takeImport(tr("import routes"), *site);
}

bool FileCommands::importTreeFile(const QString& path) {
    const std::optional<ImportedSite> site = askAboutTrees(&window_, path, Scenario(document_.scenario()));
    return site && takeImport(tr("import trees"), *site);
}

bool FileCommands::importTerrainFile(const QString& path) {
    return importRaster(path, FileKind::Terrain, tr("import terrain"));
}

bool FileCommands::importPictureFile(const QString& path) {
    return importRaster(path, FileKind::Picture, tr("import a ground picture"));
}

bool FileCommands::importRaster(const QString& path, FileKind kind, const QString& description) {
    std::optional<RasterAnswer> answer = askAboutRaster(&window_, path, kind, Scenario(document_.scenario()));
    if (!answer) return false;
    if (!answer->is_new_site || isBlank(document_.scenario())) return takeImport(description, answer->site);
    if (!confirmLeaving()) return false;
    equipSite(answer->site, SetUp::Real, 0, 0);
    document_.start(std::move(answer->site.scenario), std::move(answer->site.report), true);
    return true;
}

bool FileCommands::importMaps(const QString& path) {
    std::optional<MapSet> set;
    // Our own files and MAT arrays have no text to show, and no values to guess at.
    if (QStringList{"h5", "hdf5", "mat"}.contains(QFileInfo(path).suffix(), Qt::CaseInsensitive)) {
        const auto read = [path, scenario = document_.scenario()] {
            return openMapSet(toPath(path), scenario);
        };
        attempt(&window_, [&] { set = readInBackground(readingLabel(path), read); });
    } else {
        set = askAboutMaps(&window_, path, Scenario(document_.scenario()));
    }
    return set &&
           attempt(&window_, [&] { document_.useMapSet(std::make_shared<const MapSet>(std::move(*set))); });
}

bool FileCommands::importRateTableFile(const QString& path) {
    return importRates(path, FileKind::RateTable);
}

bool FileCommands::importRateLogFile(const QString& path) {
    return importRates(path, FileKind::RateLog);
}

bool FileCommands::importRates(const QString& path, FileKind kind) {
    const auto read = [path, kind, scenario = document_.scenario()] {
        ImportedSite site{.scenario = scenario, .report = {}};
        site.report =
            (kind == FileKind::RateLog ? importRateLog : importRateTable)(toPath(path), site.scenario, {});
        return site;
    };
    std::optional<ImportedSite> site;
    attempt(&window_, [&] { site = readInBackground(readingLabel(path), read); });
    return site && takeImport(tr("import rates"), *site);
}

bool FileCommands::importAntennaFile(const QString& path) {
    QStringList labels{tr("Every UGV"), tr("The UAVs")};
    std::vector<std::string> carriers{"ugvs", "uavs"};
    for (const Ugv& ugv : document_.scenario().ugvs) {
        labels << toQt(ugv.name);
        carriers.push_back(ugv.name);
    }
    bool chosen = false;
    const QString label = QInputDialog::getItem(&window_, tr("Import"), tr("Who carries this antenna?"),
                                                labels, 0, false, &chosen);
    return chosen && attempt(&window_, [&] {
               Report report;
               document_.edit(tr("import an antenna"), [&](Scenario& scenario) {
                   report = importAntenna(toPath(path), carriers[labels.indexOf(label)], scenario);
               });
               document_.setReport(report);
           });
}

}  // namespace radiowing::ui
