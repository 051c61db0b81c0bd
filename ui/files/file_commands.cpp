#include "ui/files/file_commands.h"

#include <QApplication>
#include <QDir>
#include <QInputDialog>
#include <QMenu>
#include <QMessageBox>
#include <QSettings>
#include <QToolBar>

#include "core/base/error.h"
#include "core/io/result_file.h"
#include "core/io/scenario_json.h"
#include "core/io/text/time_text.h"
#include "core/job/stress_job.h"
#include "ui/document/recovery.h"
#include "ui/files/background.h"
#include "ui/files/ground_dialogs.h"
#include "ui/support/dialogs.h"
#include "ui/support/plain_message_box.h"
#include "ui/support/plain_words.h"
#include "ui/support/text.h"

namespace radiowing::ui {
namespace {

constexpr const char* kRecentSetting = "recent";
constexpr int kMostRecent = 8;

}  // namespace

FileCommands::FileCommands(QWidget& window, Studio& studio)
    : QObject(&window),
      window_(window),
      studio_(studio),
      document_(studio.document),
      runner_(studio.runner) {}

void FileCommands::addTo(QMenu& menu, QToolBar& bar) {
    addOpening(menu, bar);
    addImporting(menu, bar);
    addFlightLogs(menu);
    menu.addSeparator();
    bar.addAction(addCommand(menu, "save", "save", tr("&Save"), QKeySequence::Save, [this] { save(); }));
    addCommand(menu, "saveProjectAs", nullptr, tr("Save Project &As…"), QKeySequence::SaveAs,
               [this] { saveProject(true); });
    addCommand(menu, "saveScenarioAs", nullptr, tr("Save the Scenario A&lone…"), {},
               [this] { saveScenario(true); });
    QAction* save_result = addCommand(menu, "saveResult", nullptr, tr("Save This Plan as a &Result…"),
                                      tr("Ctrl+R"), [this] { saveResult(); });
    save_result->setEnabled(false);
    connect(&document_, &Document::resultChanged, save_result,
            [this, save_result] { save_result->setEnabled(document_.result().has_value()); });
}

void FileCommands::addOpening(QMenu& menu, QToolBar& bar) {
    bar.addAction(addCommand(menu, "new", "new", tr("&New"), QKeySequence::New, [this] {
        if (confirmLeaving()) document_.startBlank(SetUp::Real);
    }));
    addCommand(menu, "newPaper", nullptr, tr("New with the Paper's Set-&Up"), {}, [this] {
        if (confirmLeaving()) document_.startBlank(SetUp::Paper);
    });
    bar.addAction(addCommand(menu, "open", "open", tr("&Open…"), QKeySequence::Open, [this] {
        open(askFileToOpen(&window_, tr("Open"),
                           tr("Projects, scenarios, results and studies (*.radiowing *.json *.h5)")));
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
        examples
            ->addAction(withCapital(file.baseName().replace('-', ' ')), this,
                        [this, path = file.filePath()] { open(path); })
            ->setObjectName("example " + file.baseName());
    }
}

void FileCommands::addFlightLogs(QMenu& menu) {
    QAction* open_logs =
        addCommand(menu, "openFlightLogs", nullptr, tr("Open Flight &Logs…"), tr("Ctrl+L"), [this] {
            std::vector<std::filesystem::path> paths;
            for (const QString& path : askFilesToOpen(&window_, tr("Open Flight Logs"),
                                                      tr("Flight logs (*.tlog *.bin *.BIN *.ulg *.csv)")))
                paths.emplace_back(toPath(path));
            if (!paths.empty()) reviewFlightLogs(paths);
        });
    QAction* close_logs = addCommand(menu, "closeFlightLogs", nullptr, tr("Close Flight Logs"), {},
                                     [this] { document_.showFlight({}, std::nullopt); });
    addCommand(menu, "startTime", nullptr, tr("Start &Time…"), {}, [this] { askForPlanStart(); });
    const auto enable = [this, open_logs, close_logs] {
        open_logs->setEnabled(document_.result().has_value());
        close_logs->setEnabled(document_.loggedFlight().has_value());
    };
    connect(&document_, &Document::resultChanged, open_logs, enable);
    enable();
}

bool FileCommands::addFlightLog(const QString& path) {
    std::vector<std::filesystem::path> paths = document_.flightLogs();
    std::erase(paths, toPath(path));
    paths.emplace_back(toPath(path));
    const bool has_every_uav =
        document_.loggedFlight() && std::ranges::count(document_.loggedFlight()->is_logged, 0) == 0;
    return reviewFlightLogs(paths, /*may_begin_flight=*/has_every_uav);
}

void FileCommands::askForPlanStart() {
    const std::optional<PlanStart> known = document_.planStart();
    bool is_given = false;
    const QString text =
        QInputDialog::getText(&window_, tr("Start Time"),
                              tr("When the plan begins, as in 2030-05-17T09:30:00Z.\nExports and "
                                 "logs go by it. For logs it may also be seconds on their own clock."),
                              QLineEdit::Normal,
                              !known          ? QString()
                              : known->is_utc ? toQt(isoTime(known->seconds))
                                              : QString::number(known->seconds, 'g', 12),
                              &is_given)
            .trimmed();
    if (!is_given || !attempt(&window_, [&] {
            document_.setPlanStart(text.isEmpty() ? std::nullopt
                                                  : std::optional(parsePlanStart(text.toStdString())));
        }))
        return;
    if (!document_.flightLogs().empty()) reviewFlightLogs(document_.flightLogs());
}

bool FileCommands::reviewFlightLogs(std::vector<std::filesystem::path> paths, bool may_begin_flight) {
    return attempt(&window_, [&] {
        if (!document_.result()) throw InputError("open the result that was flown first, and then its logs");
        const Result result = *document_.result();
        std::vector<PlanStart> starts;
        if (document_.planStart()) starts.push_back(*document_.planStart());
        const auto read = [&] {
            return readInBackground(tr("Reviewing the flight…"),
                                    [=] { return loadLoggedFlight(result, paths, starts); });
        };
        LoggedFlight flight;
        try {
            flight = read();
        } catch (const InputError&) {
            if (!may_begin_flight) throw;
            paths.erase(paths.begin(), paths.end() - 1);
            flight = read();
        }
        if (document_.result()->plan != result.plan)
            throw InputError(
                "a new plan came while the logs were read; show the run that was flown, and open them again");
        document_.showFlight(paths, std::move(flight));
    });
}

void FileCommands::openAll(QStringList paths) {
    const auto hasSuffix = [](const QString& path, const QStringList& suffixes) {
        return suffixes.contains(QFileInfo(path).suffix(), Qt::CaseInsensitive);
    };
    const auto isSidecar = [&](const QString& path) {
        return hasSuffix(path, {"shx", "dbf", "prj", "cpg", "tfw", "pgw", "jgw", "wld", "mtl"}) ||
               path.endsWith(".aux.xml", Qt::CaseInsensitive);
    };
    if (!std::ranges::all_of(paths, isSidecar)) paths.removeIf(isSidecar);
    // Terrain, pictures and trees are opened last, since opening a site would discard them.
    std::stable_partition(paths.begin(), paths.end(), [&](const QString& path) {
        return !hasSuffix(path, {"tif", "tiff", "asc", "png", "jpg", "jpeg"}) &&
               !QFileInfo(path).fileName().contains(".hgt", Qt::CaseInsensitive) && !isNamedForTrees(path);
    });
    for (const QString& path : paths) {
        if (!open(path)) return;
    }
}

bool FileCommands::open(const QString& path) {
    if (QStringList{"tlog", "bin", "ulg"}.contains(QFileInfo(path).suffix(), Qt::CaseInsensitive))
        return addFlightLog(path);
    FileKind kind = FileKind::Scenario;
    if (path.isEmpty() || (!path.startsWith(":/") && !attempt(&window_, [&] {
            kind = readInBackground(readingLabel(path), [path] { return kindOfFile(toPath(path)); });
        })))
        return false;
    // Trees are placed by their coordinates, so they need a site that has a place on Earth.
    if ((kind == FileKind::Site || kind == FileKind::Routes) && document_.scenario().origin &&
        isNamedForTrees(path))
        return importTreeFile(path);
    switch (kind) {
        case FileKind::Terrain: return importTerrainFile(path);
        case FileKind::Picture: return importPictureFile(path);
        case FileKind::Site: return importSiteFile(path);
        case FileKind::Routes: return importRouteFile(path);
        case FileKind::RadioMaps: return importMaps(path);
        case FileKind::Antenna: return importAntennaFile(path);
        case FileKind::RateTable: return importRateTableFile(path);
        case FileKind::Study: emit studyOpened(path); return true;
        default: return openAsItIs(path);
    }
}

bool FileCommands::openAsItIs(const QString& path) {
    const auto read = [path] { return readFile(path); };
    if (!confirmLeaving() ||
        !attempt(&window_, [&] { studio_.open(readInBackground(readingLabel(path), read)); }))
        return false;
    if (!path.startsWith(":/")) remember(path);
    return true;
}

void FileCommands::remember(const QString& path) {
    QSettings settings;
    QStringList paths = settings.value(kRecentSetting).toStringList();
    paths.prepend(QFileInfo(path).absoluteFilePath());
    paths.removeDuplicates();
    settings.setValue(kRecentSetting, paths.mid(0, kMostRecent));
}

}  // namespace radiowing::ui
