// The file commands that keep the user's work.

#include <QApplication>
#include <QFile>
#include <QMessageBox>

#include "core/io/result_file.h"
#include "core/io/scenario_json.h"
#include "core/job/stress_job.h"
#include "core/scenario/same_problem.h"
#include "ui/document/recovery.h"
#include "ui/files/background.h"
#include "ui/files/file_commands.h"
#include "ui/render/saved_view.h"
#include "ui/support/dialogs.h"
#include "ui/support/plain_message_box.h"
#include "ui/support/text.h"

namespace radiowing::ui {

bool FileCommands::save() {
    const bool is_scenario_alone = document_.projectPath().isEmpty() && !document_.scenarioPath().isEmpty() &&
                                   !document_.hasUnsavedRuns() && !document_.maps().mapSet();
    return is_scenario_alone ? saveScenario(false) : saveProject(false);
}

bool FileCommands::saveProject(bool ask_for_name) {
    const QString path = ask_for_name || document_.projectPath().isEmpty()
                             ? askFileToSave(&window_, tr("Save Project"), tr("Projects (*.radiowing)"))
                             : document_.projectPath();
    if (path.isEmpty() || !attempt(&window_, [&] {
            Document::Snapshot snapshot = document_.snapshot();
            snapshot.project.view = savedViewOf(studio_);
            writeInBackground(writingLabel(path),
                              [&] { radiowing::saveProject(snapshot.project, toPath(path)); });
            document_.noteProjectSaved(snapshot, path);
        }))
        return false;
    remember(path);
    emit done(tr("Saved %1").arg(path));
    return true;
}

bool FileCommands::saveScenario(bool ask_for_name) {
    const QString path = ask_for_name || document_.scenarioPath().isEmpty()
                             ? askFileToSave(&window_, tr("Save Scenario"), tr("Scenarios (*.json)"))
                             : document_.scenarioPath();
    if (path.isEmpty() || !attempt(&window_, [&] { document_.saveScenario(path); })) return false;
    remember(path);
    emit done(document_.maps().mapSet()
                  ? tr("Saved %1, without the imported radio maps; a project keeps those").arg(path)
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
    if (!document_.hasUnsavedScenario() && !document_.hasUnsavedRuns() && !runner_.hasUnfinishedRuns())
        return true;
    const int runs = countOf(document_.runs());
    QString question = tr("Save “%1”?").arg(toQt(document_.scenario().name));
    if (document_.hasUnsavedRuns())
        question += ' ' + (runs == 1 ? tr("A project keeps the scenario and its run.")
                                     : tr("A project keeps the scenario and all %1 runs.").arg(runs));
    if (runner_.hasUnfinishedRuns())
        question +=
            "\n\n" + tr("Planning is still under way. Saving stops it, and keeps its best plan so far too.");
    PlainMessageBox box(QMessageBox::Question, QApplication::applicationName(), question,
                        QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, &window_);
    box.setDefaultButton(QMessageBox::Save);
    const int answer = box.exec();
    if (answer != QMessageBox::Save) return answer == QMessageBox::Discard;
    if (runner_.hasUnfinishedRuns()) runner_.stop();
    return save();
}

void FileCommands::recover(Scenario scenario, const QString& path) {
    Project project{.scenario = std::move(scenario)};
    for (const QString& file : Recovery::plansBeside(path)) {
        if (!attempt(&window_, [&] {
                std::ranges::move(loadProject(toPath(file)).runs, std::back_inserter(project.runs));
            }))
            QFile::rename(file, file + ".damaged");
    }
    std::ranges::stable_sort(project.runs, {}, &StoredRun::number);
    int last_number = 0;
    for (StoredRun& run : project.runs) {
        // The result files of earlier releases all read as run 1.
        last_number = run.number = std::max(run.number, last_number + 1);
        // The latest that still fits the scenario is shown, or else the latest of all.
        const auto fits = [&](const Problem& problem) {
            return posesSameProblem(problem.scenario, project.scenario);
        };
        if (project.mapped && fits(*project.mapped) && !fits(*run.result.problem)) continue;
        project.run_in_view = run.number;
        project.mapped = run.result.problem;
    }
    document_.recover(std::move(project));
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
