#include "ui/files/file_commands.h"

#include <QApplication>
#include <QDir>
#include <QInputDialog>
#include <QMenu>
#include <QMessageBox>
#include <QSettings>
#include <QToolBar>

#include "core/io/file_kind.h"
#include "core/io/planet_file.h"
#include "core/io/scenario_json.h"
#include "ui/document/recovery.h"
#include "ui/files/import_dialogs.h"
#include "ui/support/dialogs.h"
#include "ui/support/pictures.h"
#include "ui/support/text.h"

namespace radiowing::ui {
namespace {

constexpr const char* kRecentSetting = "recent";
constexpr int kMostRecent = 8;

}  // namespace

FileCommands::FileCommands(QWidget& window, Document& document)
    : QObject(&window), window_(window), document_(document) {}

void FileCommands::addTo(QMenu& menu, QToolBar& bar) {
    addOpening(menu, bar);
    addImporting(menu, bar);
    addFlightLogs(menu);
    menu.addSeparator();
    bar.addAction(addCommand(menu, "saveScenario", "save", tr("&Save Scenario"), QKeySequence::Save,
                             [this] { saveScenario(false); }));
    addCommand(menu, "saveScenarioAs", nullptr, tr("Save Scenario &As…"), QKeySequence::SaveAs,
               [this] { saveScenario(true); });
    QAction* save_result =
        addCommand(menu, "saveResult", nullptr, tr("Save &Result…"), tr("Ctrl+R"), [this] { saveResult(); });
    save_result->setEnabled(false);
    connect(&document_, &Document::resultChanged, save_result,
            [this, save_result] { save_result->setEnabled(document_.result().has_value()); });
}

void FileCommands::addOpening(QMenu& menu, QToolBar& bar) {
    bar.addAction(addCommand(menu, "new", "new", tr("&New"), QKeySequence::New, [this] {
        if (confirmLeaving()) document_.startBlank();
    }));
    bar.addAction(addCommand(menu, "open", "open", tr("&Open…"), QKeySequence::Open, [this] {
        open(askFileToOpen(&window_, tr("Open"), tr("Scenarios, results and studies (*.json *.h5)")));
    }));

    QMenu* recent = menu.addMenu(tr("Open Re&cent"));
    recent->setObjectName("recentFiles");
    connect(recent, &QMenu::aboutToShow, this, [this, recent] {
        recent->clear();
        for (const QString& path : QSettings().value(kRecentSetting).toStringList())
            recent->addAction(QString(path).replace("&", "&&"), this, [this, path] { open(path); });
        if (recent->isEmpty()) recent->addAction(tr("None yet"))->setEnabled(false);
    });
    QMenu* examples = menu.addMenu(tr("Open E&xample"));
    for (const QFileInfo& file : QDir(":/scenes").entryInfoList()) {
        if (file.completeSuffix() != "json") continue;
        QString title = file.baseName().replace('-', ' ');
        examples->addAction(title.replace(0, 1, title[0].toUpper()), this,
                            [this, path = file.filePath()] { open(path); });
    }
}

void FileCommands::addImporting(QMenu& menu, QToolBar& bar) {
    QMenu* imports = menu.addMenu(tr("&Import"));
    const auto add = [&](const char* name, const QString& text, const QKeySequence& shortcut,
                         const QString& filter, bool (FileCommands::*take)(const QString&)) {
        return addCommand(*imports, name, nullptr, text, shortcut, [this, filter, take] {
            const QString path = filter.isEmpty() ? askFolder(&window_, tr("Import"))
                                                  : askFileToOpen(&window_, tr("Import"), filter);
            if (!path.isEmpty()) (this->*take)(path);
        });
    };
    QAction* site = add(
        "importSite", tr("Import a &Site…"), tr("Ctrl+I"),
        tr("Map data (*.osm *.pbf *.geojson *.geojsonl *.json *.shp *.gpkg *.kml *.kmz *.zip *.gz *.bz2)"),
        &FileCommands::importSiteFile);
    site->setIcon(icon("import"));
    bar.addAction(site);
    add("importRoutes", tr("Import &Routes…"), {},
        tr("Routes (*.gpx *.kml *.kmz *.geojson *.shp *.gpkg *.csv *.tsv *.txt *.nmea *.pos *.xml *.plan "
           "*.waypoints *.zip *.gz)"),
        &FileCommands::importRouteFile);
    add("importAntenna", tr("Import an &Antenna…"), {}, tr("Planet files (*.msi *.pln *.txt)"),
        &FileCommands::importAntennaFile);
    add("importMaps", tr("Radio &Maps from a File…"), {},
        tr("Radio maps (*.h5 *.mat *.txt *.p2m *.csv *.zip *.gz)"), &FileCommands::importMaps);
    add("importMapFolder", tr("Radio Maps from a &Folder…"), {}, {}, &FileCommands::importMaps);
    QAction* tracer = addCommand(*imports, "useTracer", nullptr, tr("Go Back to the &Tracer"), {},
                                 [this] { document_.useMapSet(nullptr); });
    connect(&document_, &Document::scenarioChanged, tracer,
            [this, tracer] { tracer->setEnabled(document_.maps().mapSet() != nullptr); });
}

void FileCommands::addFlightLogs(QMenu& menu) {
    QAction* open_logs =
        addCommand(menu, "openFlightLogs", nullptr, tr("Open Flight &Logs…"), tr("Ctrl+L"), [this] {
            std::vector<std::filesystem::path> paths;
            for (const QString& path :
                 askFilesToOpen(&window_, tr("Open Flight Logs"), tr("Flight logs (*.tlog *.csv)")))
                paths.emplace_back(toPath(path));
            if (!paths.empty()) attempt(&window_, [&] { document_.openFlightLogs(paths); });
        });
    QAction* close_logs = addCommand(menu, "closeFlightLogs", nullptr, tr("Close Flight Logs"), {},
                                     [this] { document_.openFlightLogs({}); });
    const auto enable = [this, open_logs, close_logs] {
        open_logs->setEnabled(document_.result().has_value());
        close_logs->setEnabled(document_.loggedFlight().has_value());
    };
    connect(&document_, &Document::resultChanged, open_logs, enable);
    enable();
}

bool FileCommands::addFlightLog(const QString& path) {
    std::vector<std::filesystem::path> paths = document_.flightLogs();
    // With a log for each UAV already, this one begins another flight.
    if (document_.loggedFlight() && std::ranges::count(document_.loggedFlight()->is_logged, 0) == 0)
        paths.clear();
    std::erase(paths, toPath(path));
    paths.emplace_back(toPath(path));
    return attempt(&window_, [&] { document_.openFlightLogs(paths); });
}

bool FileCommands::open(const QString& path) {
    if (path.endsWith(".tlog", Qt::CaseInsensitive)) return addFlightLog(path);
    FileKind kind = FileKind::Scenario;
    if (path.isEmpty() ||
        (!path.startsWith(":/") && !attempt(&window_, [&] { kind = kindOfFile(toPath(path)); })))
        return false;
    switch (kind) {
        case FileKind::Site: return importSiteFile(path);
        case FileKind::Routes: return importRouteFile(path);
        case FileKind::RadioMaps: return importMaps(path);
        case FileKind::Antenna: return importAntennaFile(path);
        case FileKind::Study: emit studyOpened(path); return true;
        default: return openAsItIs(path);
    }
}

bool FileCommands::openAsItIs(const QString& path) {
    if (!confirmLeaving() || !attempt(&window_, [&] { document_.open(path); })) return false;
    if (!path.startsWith(":/")) remember(path);
    return true;
}

bool FileCommands::importSiteFile(const QString& path) {
    if (!confirmLeaving()) return false;
    std::optional<ImportedSite> site = askAboutSite(&window_, path);
    if (site) document_.start(std::move(site->scenario), std::move(site->report), true);
    return site.has_value();
}

bool FileCommands::importRouteFile(const QString& path) {
    // A copy, since a run may end while the dialog is open.
    const Scenario before = document_.scenario();
    const std::optional<ImportedSite> site = askAboutRoutes(&window_, path, before);
    if (!site || !attempt(&window_, [&] {
            document_.edit(tr("import routes"), [&](Scenario& scenario) { scenario = site->scenario; });
        }))
        return false;
    document_.setReport(site->report);
    if (site->scenario.area != before.area) emit siteMoved();
    return true;
}

bool FileCommands::importMaps(const QString& path) {
    std::optional<MapSet> set;
    // Our own files and MAT arrays have no text to show, and no values to guess at.
    if (QStringList{"h5", "hdf5", "mat"}.contains(QFileInfo(path).suffix(), Qt::CaseInsensitive)) {
        attempt(&window_, [&] { set = openMapSet(toPath(path), document_.scenario()); });
    } else {
        set = askAboutMaps(&window_, path, Scenario(document_.scenario()));
    }
    return set &&
           attempt(&window_, [&] { document_.useMapSet(std::make_shared<const MapSet>(std::move(*set))); });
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

void FileCommands::remember(const QString& path) {
    QSettings settings;
    QStringList paths = settings.value(kRecentSetting).toStringList();
    paths.prepend(QFileInfo(path).absoluteFilePath());
    paths.removeDuplicates();
    settings.setValue(kRecentSetting, paths.mid(0, kMostRecent));
}

bool FileCommands::saveScenario(bool ask_for_name) {
    const QString path = ask_for_name || document_.scenarioPath().isEmpty()
                             ? askFileToSave(&window_, tr("Save Scenario"), tr("Scenarios (*.json)"))
                             : document_.scenarioPath();
    if (path.isEmpty() || !attempt(&window_, [&] { document_.saveScenario(path); })) return false;
    remember(path);
    emit done(document_.maps().mapSet()
                  ? tr("Saved %1, without the imported radio maps; a result file keeps those").arg(path)
                  : tr("Saved %1").arg(path));
    return true;
}

bool FileCommands::saveResult() {
    const QString path = askFileToSave(&window_, tr("Save Result"), tr("Results (*.h5)"));
    if (path.isEmpty() || !document_.result() || !attempt(&window_, [&] { document_.saveResult(path); }))
        return false;
    remember(path);
    emit done(tr("Saved %1").arg(path));
    return true;
}

bool FileCommands::confirmLeaving() {
    const auto settle = [this](bool unsaved, const QString& question, const std::function<bool()>& keep) {
        if (!unsaved) return true;
        const auto answer =
            QMessageBox::question(&window_, QApplication::applicationName(), question,
                                  QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel);
        return answer == QMessageBox::Discard || (answer == QMessageBox::Save && keep());
    };
    return settle(document_.hasUnsavedScenario(), tr("Save the changes to the scenario?"),
                  [this] { return saveScenario(false); }) &&
           settle(document_.hasUnsavedResult(), tr("Save the plan?"), [this] { return saveResult(); });
}

bool FileCommands::offerRecovery() {
    for (const QString& path : Recovery::leftBehind()) {
        Scenario scenario;
        if (!attempt(&window_, [&] { scenario = loadScenario(toPath(path)); })) {
            QFile::rename(path, path + ".damaged");
            continue;
        }
        QMessageBox box(
            QMessageBox::Question, QApplication::applicationName(),
            tr("Radiowing ended with unsaved changes to “%1”. Open them?").arg(toQt(scenario.name)),
            QMessageBox::Open | QMessageBox::Discard | QMessageBox::Ignore, &window_);
        box.setTextFormat(Qt::PlainText);
        box.setEscapeButton(QMessageBox::Ignore);
        const int answer = box.exec();
        if (answer == QMessageBox::Discard) QFile::remove(path);
        if (answer != QMessageBox::Open) continue;
        document_.start(std::move(scenario), {}, true);
        emit recovered(path);
        return true;
    }
    return false;
}

}  // namespace radiowing::ui
