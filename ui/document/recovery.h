#pragma once

#include <QLockFile>
#include <QTimer>

#include "ui/document/plan_runner.h"

namespace radiowing::ui {

/// Keeps a copy of unsaved work on disk, and removes it when the work is saved or given up. A copy whose
/// program is no longer running is what a crash left behind. It is a scenario file, and beside it a project
/// file for each run, so that an edit need not write the runs again.
///
/// Threads: the GUI thread owns every member. One worker at a time writes and removes the files, from its own
/// copies of the scenario and the plans.
class Recovery : public QObject {
    Q_OBJECT
public:
    Recovery(const Document& document, const PlanRunner& runner);
    ~Recovery() override;

    /// The scenario files of such copies, the newest first.
    static QStringList leftBehind();
    /// The files of the runs that go with one of those. Earlier releases left result files.
    static QStringList plansBeside(const QString& path);
    static void discard(const QString& path);

    /// Makes such a copy this window's own.
    void takeOver(const QString& path);

signals:
    void failed(const radiowing::Message& message);

private:
    struct PlanCopy {
        StoredRun run;
        QString path;
    };

    void updateSoon();
    void update();
    std::vector<StoredRun> runsToKeep() const;
    QString nextPlanPath();

    const Document& document_;
    const PlanRunner& runner_;
    QString path_;
    QLockFile lock_;
    QTimer delay_;
    /// The plans that are on disk.
    std::vector<PlanCopy> copies_;
    int files_named_ = 0;
    /// The best plan of the run in progress, as it was when `run_timer_` last fired.
    std::optional<Result> best_so_far_;
    QTimer run_timer_;
    std::unique_ptr<Job> writing_ = std::make_unique<Job>();
};

}  // namespace radiowing::ui
