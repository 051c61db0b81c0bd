#include "ui/document/recovery.h"

#include <QDir>
#include <QStandardPaths>
#include <QUuid>

#include "core/io/scenario_json.h"
#include "ui/support/text.h"

namespace radiowing::ui {
namespace {

/// The time from an edit to its copy. A shorter delay loses less in a crash, and writes more often.
constexpr int kAutosaveDelayMs = 1500;
/// How often the best plan of a run in progress is copied.
constexpr int kRunCopyMs = 20'000;
/// Older plans are left out once the whole maps of the newer ones hold this many cells, which is a gigabyte.
constexpr double kMostCopiedCells = 2.5e8;

QDir recoveryFolder() {
    QDir folder(QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery");
    folder.mkpath(".");
    return folder;
}

bool isSameRun(const StoredRun& a, const StoredRun& b) {
    return a.number == b.number && a.name == b.name && a.result.plan == b.result.plan;
}

}  // namespace

Recovery::Recovery(const Document& document, const PlanRunner& runner)
    : document_(document),
      runner_(runner),
      path_(recoveryFolder().filePath(QUuid::createUuid().toString(QUuid::Id128) + ".json")),
      lock_(path_ + ".lock") {
    lock_.tryLock();
    delay_.setSingleShot(true);
    delay_.setInterval(kAutosaveDelayMs);
    connect(&delay_, &QTimer::timeout, this, &Recovery::update);
    connect(writing_.get(), &Job::failed, this, &Recovery::failed);
    for (const auto signal : {&Document::scenarioChanged, &Document::runsChanged, &Document::saved})
        connect(&document, signal, this, &Recovery::updateSoon);

    connect(&runner, &PlanRunner::runningChanged, this, [this] {
        run_timer_.start(kRunCopyMs);
        if (!runner_.isRunning()) run_timer_.stop();
        best_so_far_.reset();
    });
    connect(&run_timer_, &QTimer::timeout, this, [this] {
        best_so_far_ = runner_.bestSoFar();
        updateSoon();
    });
}

Recovery::~Recovery() {
    // This waits for the file that is being written.
    writing_.reset();
    discard(path_);
}

QString Recovery::nextPlanPath() {
    ++files_named_;
    return path_ + QString(".%1.h5").arg(files_named_, 8, 10, QChar('0'));
}

void Recovery::takeOver(const QString& path) {
    QFile::remove(path_);
    // The old plans' files stay until the next update has written new ones.
    for (const QString& plan : plansBeside(path)) QFile::rename(plan, nextPlanPath());
    QFile::rename(path, path_);
}

void Recovery::updateSoon() {
    if (!delay_.isActive()) delay_.start();
}

std::vector<StoredRun> Recovery::runsToKeep() const {
    std::vector<StoredRun> runs(document_.runs().begin(), document_.runs().end());
    if (best_so_far_)
        runs.push_back({.number = runs.empty() ? 1 : runs.back().number + 1,
                        .result = *best_so_far_,
                        .was_stopped = true});
    double cells = 0;
    for (int i = countOf(runs) - 1; i >= 0; --i) {
        const Problem& problem = *runs[i].result.problem;
        if (!problem.uses_exact_positions) cells += cellsInWholeMaps(problem.scenario);
        if (cells > kMostCopiedCells && i + 1 < countOf(runs)) return {runs.begin() + i + 1, runs.end()};
    }
    return runs;
}

void Recovery::update() {
    if (writing_->isRunning()) return updateSoon();
    if (!document_.hasUnsavedScenario() && !document_.hasUnsavedRuns() && !best_so_far_) {
        copies_.clear();
        // No worker may run before the first copy is written: it could remove what takeOver() brings.
        if (!QFile::exists(path_)) return;
        // Even removing large files can take a while.
        return writing_->start([path = path_](const std::stop_token&, const Job::Post&) {
            discard(path);
            return [] {};
        });
    }
    std::vector<PlanCopy> copies;
    for (StoredRun& run : runsToKeep()) {
        const auto copy =
            std::ranges::find_if(copies_, [&](const PlanCopy& old) { return isSameRun(old.run, run); });
        copies.push_back({std::move(run), copy != copies_.end() ? copy->path : nextPlanPath()});
    }
    writing_->start([this, copies, scenario = document_.scenario(), path = path_](const std::stop_token& stop,
                                                                                  const Job::Post&) {
        saveScenario(scenario, toPath(path));
        for (const PlanCopy& copy : copies) {
            if (!stop.stop_requested() && !QFile::exists(copy.path))
                saveProject({.runs = {copy.run}}, toPath(copy.path));
        }
        for (const QString& file : plansBeside(path)) {
            if (std::ranges::count(copies, file, &PlanCopy::path) == 0) QFile::remove(file);
        }
        return [this, copies] { copies_ = copies; };
    });
}

QStringList Recovery::leftBehind() {
    QStringList paths;
    for (const QFileInfo& file : recoveryFolder().entryInfoList({"*.json"}, QDir::Files, QDir::Time)) {
        QLockFile lock(file.filePath() + ".lock");
        // Only a dead owner makes a lock stale, however old it is.
        lock.setStaleLockTime(0);
        if (lock.tryLock()) paths << file.filePath();
    }
    return paths;
}

QStringList Recovery::plansBeside(const QString& path) {
    const QFileInfo scenario(path);
    QStringList paths;
    for (const QFileInfo& file :
         scenario.dir().entryInfoList({scenario.fileName() + ".????????.h5"}, QDir::Files, QDir::Name))
        paths << file.filePath();
    return paths;
}

void Recovery::discard(const QString& path) {
    for (const QString& plan : plansBeside(path)) QFile::remove(plan);
    QFile::remove(path);
}

}  // namespace radiowing::ui
