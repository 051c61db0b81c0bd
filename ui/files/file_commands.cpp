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
#include "ui/support/text.h"

namespace radiowing::ui {
namespace {

constexpr const char* kRecentSetting = "recent";
constexpr int kMostRecent = 8;

}  // namespace

FileCommands::FileCommands(QWidget& window, Document& document, PlanRunner& runner)
    : QObject(&window), window_(window), document_(document), runner_(runner) {}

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
                              tr("When the plan's first slot is, as in 2030-05-17T09:30:00Z.\nExports and "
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
        !attempt(&window_, [&] { document_.open(readInBackground(readingLabel(path), read)); }))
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
    if (path.isEmpty() || !document_.result()) return false;
    const Result result = *document_.result();
    const auto write = [&, outlook = document_.outlook()] {
        const StressReport stress = outlook ? *outlook : runStressJob(result, {})->report;
        radiowing::saveResult(result, toPath(path), &stress);
    };
    if (!attempt(&window_, [&] { writeInBackground(writingLabel(path), write); })) return false;
    document_.noteSaved(result, path);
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
    if (!settle(document_.hasUnsavedScenario(), tr("Save the changes to the scenario?"),
                [this] { return saveScenario(false); }))
        return false;
    if (!runner_.isRunning())
        return settle(document_.hasUnsavedResult(), tr("Save the plan?"), [this] { return saveResult(); });
    return settle(true, tr("Planning is still under way. Stop it, and save the best plan so far?"), [this] {
        runner_.stop();
        if (document_.result()) return saveResult();
        showError(&window_, tr("Planning was stopped before it had a plan to save.").toStdString());
        return false;
    });
}

void FileCommands::recover(Scenario scenario, const QString& path) {
    std::vector<std::pair<Result, QString>> plans;
    for (const QString& file : Recovery::plansBeside(path)) {
        if (!attempt(&window_, [&] { plans.emplace_back(*loadPlannedFile(toPath(file)).result, file); }))
            QFile::rename(file, file + ".damaged");
    }
    document_.recover(std::move(scenario), std::move(plans));
    emit recovered(path);
}

bool FileCommands::offerRecovery() {
    for (const QString& path : Recovery::leftBehind()) {
        Scenario scenario;
        if (!attempt(&window_, [&] { scenario = loadScenario(toPath(path)); })) {
            QFile::rename(path, path + ".damaged");
            continue;
        }
        const int plans = countOf(Recovery::plansBeside(path));
        const QString question =
            plans == 0 ? tr("Radiowing ended with unsaved changes to “%1”. Open them?")
                       : tr("Radiowing ended with unsaved work on “%2”, and %1 plan(s). Open it?").arg(plans);
        PlainMessageBox box(QMessageBox::Question, QApplication::applicationName(),
                            question.arg(toQt(scenario.name)),
                            QMessageBox::Open | QMessageBox::Discard | QMessageBox::Ignore, &window_);
        box.setEscapeButton(QMessageBox::Ignore);
        const int answer = box.exec();
        if (answer == QMessageBox::Discard) Recovery::discard(path);
        if (answer != QMessageBox::Open) continue;
        recover(std::move(scenario), path);
        return true;
    }
    return false;
}

}  // namespace radiowing::ui
