#include "ui/file_commands.h"

#include <QApplication>
#include <QFileDialog>
#include <QMenu>
#include <QMessageBox>
#include <QToolBar>

#include "core/io/files.h"
#include "core/io/sionna_scene.h"
#include "core/io/trajectory_csv.h"
#include "ui/support/pictures.h"
#include "ui/support/text.h"
#include "ui/view/scene_view.h"

namespace radiowing::ui {

void showError(QWidget* parent, const QString& message) {
    QMessageBox box(QMessageBox::Warning, QApplication::applicationName(), message, QMessageBox::Ok, parent);
    box.setTextFormat(Qt::PlainText);
    box.exec();
}

FileCommands::FileCommands(QWidget& window, Document& document, SceneView& view)
    : QObject(&window), window_(window), document_(document), view_(view) {}

void FileCommands::addTo(QMenu& menu, QToolBar& bar) {
    const auto add = [&](const char* name, const QString& text, const QKeySequence& shortcut,
                         const std::function<void()>& command) {
        QAction* action = menu.addAction(text, shortcut, this, command);
        action->setObjectName(name);
        return action;
    };
    const auto alsoOnBar = [&](QAction* action, const QString& icon_name) {
        action->setIcon(icon(icon_name));
        bar.addAction(action);
        return action;
    };
    alsoOnBar(
        add("open", tr("&Open…"), QKeySequence::Open,
            [this] { askAndOpen(tr("Open"), tr("Scenarios and results (*.json *.h5);;All files (*)")); }),
        "open");
    add("import", tr("&Import OpenStreetMap…"), tr("Ctrl+I"),
        [this] { askAndOpen(tr("Import"), tr("OpenStreetMap exports (*.osm *.pbf)")); });
    add("openCampus", tr("Open the Bundled &Campus"), {}, [this] { open(kBundledCampus); });
    menu.addSeparator();
    add("saveScenario", tr("&Save Scenario"), QKeySequence::Save, [this] { saveScenario(false); });
    add("saveScenarioAs", tr("Save Scenario &As…"), QKeySequence::SaveAs, [this] { saveScenario(true); });
    QAction* save_result =
        alsoOnBar(add("saveResult", tr("Save &Result…"), tr("Ctrl+R"), [this] { saveResult(); }), "save");
    menu.addSeparator();
    QAction* export_csv = alsoOnBar(
        add("exportCsv", tr("Export &Trajectories…"), tr("Ctrl+E"),
            [this] {
                save(tr("Export Trajectories"), tr("Tables (*.csv)"), "csv", [this](const QString& path) {
                    saveBytes(toPath(path), trajectoryCsv(*document_.result()));
                });
            }),
        "table");
    alsoOnBar(add("exportPng", tr("Export &Picture…"), {},
                  [this] {
                      save(tr("Export Picture"), tr("Pictures (*.png)"), "png",
                           [this](const QString& path) { savePng(view_.picture(), path); });
                  }),
              "picture");

    add("exportSionna", tr("Export Sio&nna Scene…"), {}, [this] {
        save(tr("Export Sionna Scene"), tr("Mitsuba scenes (*.xml)"), "xml",
             [this](const QString& path) { saveSionnaScene(document_.scenario(), toPath(path)); });
    });

    const auto enable = [this, save_result, export_csv] {
        for (QAction* action : {save_result, export_csv}) action->setEnabled(document_.result().has_value());
    };
    connect(&document_, &Document::resultChanged, this, enable);
    enable();
}

bool FileCommands::attempt(const std::function<void()>& work) {
    std::optional<QString> error;
    QApplication::setOverrideCursor(Qt::WaitCursor);
    try {
        work();
    } catch (const std::exception& failure) {
        error = toQt(failure.what());
    }
    QApplication::restoreOverrideCursor();
    if (error) showError(&window_, *error);
    return !error;
}

bool FileCommands::open(const QString& path) {
    if (!confirmLeaving() || !attempt([&] { document_.open(path); })) return false;
    if (!path.startsWith(":/")) folder_ = QFileInfo(path).absolutePath();
    return true;
}

void FileCommands::askAndOpen(const QString& title, const QString& filter) {
    const QString path = QFileDialog::getOpenFileName(&window_, title, folder_, filter);
    if (!path.isEmpty()) open(path);
}

bool FileCommands::save(const QString& title, const QString& filter, const QString& suffix,
                        const std::function<void(const QString&)>& write, QString path) {
    if (path.isEmpty()) {
        QFileDialog dialog(&window_, title, folder_, filter);
        dialog.setAcceptMode(QFileDialog::AcceptSave);
        dialog.setDefaultSuffix(suffix);
        if (dialog.exec() != QDialog::Accepted) return false;
        path = dialog.selectedFiles().constFirst();
    }
    if (!attempt([&] { write(path); })) return false;
    folder_ = QFileInfo(path).absolutePath();
    emit done(tr("Saved %1").arg(path));
    return true;
}

bool FileCommands::saveScenario(bool ask_for_name) {
    return save(
        tr("Save Scenario"), tr("Scenarios (*.json)"), "json",
        [this](const QString& path) { document_.saveScenario(path); },
        ask_for_name ? QString() : document_.scenarioPath());
}

bool FileCommands::saveResult() {
    return save(tr("Save Result"), tr("Results (*.h5)"), "h5",
                [this](const QString& path) { document_.saveResult(path); });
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

}  // namespace radiowing::ui
