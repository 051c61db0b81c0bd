#include "ui/document/recovery.h"

#include <QDir>
#include <QStandardPaths>
#include <QUuid>

#include "core/io/scenario_json.h"
#include "ui/support/text.h"

namespace radiowing::ui {
namespace {

constexpr int kAutosaveDelayMs = 1500;

QDir recoveryFolder() {
    QDir folder(QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery");
    folder.mkpath(".");
    return folder;
}

}  // namespace

Recovery::Recovery(const Document& document)
    : document_(document),
      path_(recoveryFolder().filePath(QUuid::createUuid().toString(QUuid::Id128) + ".json")),
      lock_(path_ + ".lock") {
    lock_.tryLock();
    delay_.setSingleShot(true);
    delay_.setInterval(kAutosaveDelayMs);
    connect(&delay_, &QTimer::timeout, this, &Recovery::update);
    for (const auto signal : {&Document::scenarioChanged, &Document::saved}) {
        connect(&document, signal, this, [this] {
            if (!delay_.isActive()) delay_.start();
        });
    }
}

Recovery::~Recovery() {
    if (writing_.valid()) writing_.wait();
    QFile::remove(path_);
}

void Recovery::takeOver(const QString& path) {
    QFile::remove(path_);
    QFile::rename(path, path_);
}

void Recovery::update() {
    if (writing_.valid()) writing_.wait();
    if (!document_.hasUnsavedScenario()) {
        QFile::remove(path_);
        return;
    }
    // A failure stays in the future: the copy is a courtesy, and the next edit tries again.
    writing_ = std::async(std::launch::async, [scenario = document_.scenario(), path = toPath(path_)] {
        saveScenario(scenario, path);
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

}  // namespace radiowing::ui
