#include "ui/main_window.h"

#include <QBoxLayout>
#include <QCloseEvent>
#include <QDockWidget>
#include <QFileInfo>
#include <QLabel>
#include <QMenuBar>
#include <QMimeData>
#include <QSettings>
#include <QStatusBar>
#include <QWindow>

#include "ui/dock_layout.h"
#include "ui/files/export_commands.h"
#include "ui/files/file_commands.h"
#include "ui/files/measurement_commands.h"
#include "ui/help/help_menu.h"
#include "ui/panels/ground_commands.h"
#include "ui/panels/planner_bar.h"
#include "ui/panels/progress_status.h"
#include "ui/panels/slice_controls.h"
#include "ui/panels/timeline.h"
#include "ui/panels/what_if_dialog.h"
#include "ui/study/study_window.h"
#include "ui/support/dialogs.h"
#include "ui/support/pictures.h"
#include "ui/support/plain_words.h"
#include "ui/support/text.h"
#include "ui/tools/tool_box.h"
#include "ui/view_menu.h"

namespace radiowing::ui {
namespace {

constexpr int kMessageMs = 8000;
constexpr QSize kUsualSize(1600, 940);

}  // namespace

MainWindow::MainWindow()
    : files_(new FileCommands(*this, studio_)),
      tools_(new ToolBox({studio_.document, studio_.state, studio_.replay, *studio_.view, *studio_.radio},
                         *studio_.view)) {
    resize(sizeOnScreen(*this, kUsualSize));
    buildStatusBar();
    buildCentre();
    buildMenus();
    setWindowIcon(icon("radiowing"));
    setAcceptDrops(true);

    connect(files_, &FileCommands::studyOpened, this,
            [this](const QString& path) { showStudy().load(path); });
    connect(files_, &FileCommands::siteMoved, studio_.view, &SceneView::frameSite);
    connect(files_, &FileCommands::recovered, &recovery_, &Recovery::takeOver);
    connect(&studio_.runner, &PlanRunner::failed, this, [this](const Message& message) {
        if (studio_.runner.cause() == PlanRunner::Cause::User) {
            showError(this, message);
        } else {
            statusBar()->showMessage(plainWords(message).simplified(), kMessageMs);
        }
    });
    connect(&studio_.runner, &PlanRunner::interrupted, this, [this] {
        statusBar()->showMessage(tr("The edit stopped the run. Its best plan so far is kept under Runs"),
                                 kMessageMs);
    });
    connect(&recovery_, &Recovery::failed, this, [this](const Message& message) {
        statusBar()->showMessage(
            tr("Unsaved work could not be copied in case of a crash: %1").arg(plainWords(message)));
    });
    // A plan that is brought back takes the place of a paused search.
    connect(&studio_.document, &Document::runRecalled, this, [this] {
        if (!studio_.runner.isRunning()) studio_.replay.seek(studio_.replay.length());
    });
    for (const auto signal :
         {&Document::opened, &Document::saved, &Document::scenarioChanged, &Document::runsChanged})
        connect(&studio_.document, signal, this, &MainWindow::showTitle);
}

MainWindow::~MainWindow() {
    // The widgets refer to the members, and would otherwise outlive them.
    studio_.document.undoStack().disconnect();
    for (QObject* sender :
         std::initializer_list<QObject*>{&studio_.document, &studio_.state, &studio_.replay})
        sender->blockSignals(true);
    delete tools_;
    // The docks' tab bars are the layout's to delete.
    qDeleteAll(findChildren<QDockWidget*>());
    qDeleteAll(findChildren<QToolBar*>());
    qDeleteAll(std::initializer_list<QWidget*>{study_, statusBar(), menuBar(), centralWidget()});
}

void MainWindow::buildStatusBar() {
    const auto label = [](const char* name) {
        auto* made = new QLabel;
        made->setObjectName(name);
        made->setTextFormat(Qt::PlainText);
        made->setIndent(6);
        return made;
    };
    QLabel* hint = label("hint");
    QLabel* reading = label("reading");
    QLabel* source = label("mapSource");
    hint->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    statusBar()->addWidget(hint, 1);
    for (QWidget* widget : std::initializer_list<QWidget*>{
             reading, makeProgressStatus(studio_.document, studio_.runner, studio_.replay), source})
        statusBar()->addPermanentWidget(widget);
    connect(tools_, &ToolBox::hinted, hint, &QLabel::setText);
    connect(tools_, &ToolBox::hovered, reading, &QLabel::setText);
    connect(files_, &FileCommands::done, this,
            [this](const QString& message) { statusBar()->showMessage(message, kMessageMs); });
    connect(&studio_.document, &Document::scenarioChanged, source, [this, source] {
        const std::shared_ptr<const MapSet>& set = studio_.document.maps().mapSet();
        source->setText(set ? tr("Maps: %1").arg(toQt(set->name).left(40)) : tr("Maps: ray tracer"));
    });
}

void MainWindow::buildCentre() {
    auto* timeline = new Timeline(studio_.document, studio_.state);
    auto* controls = new QVBoxLayout;
    controls->setContentsMargins(6, 2, 6, 0);
    controls->setSpacing(2);
    controls->addWidget(timeline);
    controls->addWidget(new SliceControls(studio_.document, studio_.state, *studio_.radio));

    setCentralWidget(new QWidget);
    auto* layout = new QVBoxLayout(centralWidget());
    layout->setContentsMargins(0, 0, 0, 0);
    layout->setSpacing(0);
    layout->addWidget(studio_.view, 1);
    layout->addLayout(controls);

    connect(&studio_.runner, &PlanRunner::recordingChanged, timeline,
            [timeline] { timeline->setPlaying(false); });
    connect(&studio_.replay, &SearchReplay::ended, timeline, [this, timeline] {
        studio_.state.setTime(0);
        timeline->setPlaying(studio_.document.hasCurrentResult());
    });
}

void MainWindow::buildMenus() {
    const auto makeBar = [this](const char* name, const QString& title) {
        QToolBar* bar = addToolBar(title);
        bar->setObjectName(name);
        return bar;
    };
    QToolBar* file_bar = makeBar("fileBar", tr("File"));
    QMenu* file = menuBar()->addMenu(tr("&File"));
    files_->addTo(*file, *file_bar);
    auto* exports = new ExportCommands(*this, studio_);
    exports->addTo(*file, *file_bar);
    connect(exports, &ExportCommands::done, files_, &FileCommands::done);
    file->addSeparator();
    addCommand(*file, "quit", nullptr, tr("&Quit"), tr("Ctrl+Q"), [this] { close(); });

    QToolBar* edit_bar = makeBar("editBar", tr("Edit"));
    QMenu* edit = menuBar()->addMenu(tr("&Edit"));
    QUndoStack& history = studio_.document.undoStack();
    for (const bool undoes : {true, false}) {
        QAction* action = undoes ? history.createUndoAction(this) : history.createRedoAction(this);
        action->setShortcuts(undoes ? QKeySequence::Undo : QKeySequence::Redo);
        action->setIcon(icon(undoes ? "undo" : "redo"));
        // The action's text holds an object's name, which a tool tip might read as HTML.
        action->setToolTip(undoes ? tr("Undo") : tr("Redo"));
        edit->addAction(action);
        edit_bar->addAction(action);
    }
    edit->addSeparator();
    edit_bar->addSeparator();
    tools_->addTo(*edit, *edit_bar);
    edit->addSeparator();
    addCommand(*edit, "fitSlots", nullptr, tr("Fit &Mission to Routes"), {},
               [this] { studio_.document.fitSlots(); });
    addGroundCommands(*edit, studio_.document);

    QMenu* view = menuBar()->addMenu(tr("&View"));
    fillViewMenu(*view, *makeBar("viewBar", tr("View")), studio_);

    auto* measurements = new MeasurementCommands(*this, studio_.document);
    measurements->addTo(*menuBar()->addMenu(tr("&Radio")));
    connect(measurements, &MeasurementCommands::done, files_, &FileCommands::done);

    QMenu* plan = menuBar()->addMenu(tr("&Plan"));
    planner_bar_ = new PlannerBar(studio_.document, studio_.runner, *plan);
    auto* missions = findChild<QAction*>("exportMissions");
    missions->setIconText(tr("Missions"));
    planner_bar_->addAction(missions);
    addToolBar(planner_bar_);
    addWhatIf(*plan);
    plan->addSeparator();
    addCommand(*plan, "study", "study", tr("St&udy…"), Qt::Key_F8, [this] { showStudy(); });
    for (QToolBar* bar : findChildren<QToolBar*>()) bar->setIconSize({20, 20});

    new DockLayout(*this, studio_, *view);
    findChild<QWidget*>("sceneTree")->addActions({findChild<QAction*>("copy"), findChild<QAction*>("paste")});
    addHelpMenu(*this);
}

void MainWindow::addWhatIf(QMenu& menu) {
    QAction* action = addCommand(menu, "whatIf", nullptr, tr("&What If…"), Qt::Key_F9, [this] {
        findChild<Timeline*>()->setPlaying(false);
        const std::optional<Situation> situation = askWhatIf(*this, studio_.document, studio_.state.time());
        if (!situation) return;
        studio_.state.setTime(situation->at_s / studio_.document.scenario().slot_s);
        studio_.runner.startWhatIf(*situation, studio_.document.result().value().seed);
    });
    const auto enable = [this, action] {
        action->setEnabled(!studio_.runner.isRunning() && canAskWhatIf(studio_.document));
    };
    connect(&studio_.runner, &PlanRunner::runningChanged, action, enable);
    connect(&studio_.document, &Document::resultChanged, action, enable);
    connect(&studio_.document, &Document::scenarioChanged, action, enable);
    enable();
}

StudyWindow& MainWindow::showStudy() {
    if (study_ == nullptr) study_ = new StudyWindow(studio_.document, this);
    study_->show();
    study_->raise();
    return *study_;
}

void MainWindow::showTitle() {
    const Document& document = studio_.document;
    const QFileInfo file(document.filePath());
    const QString name = toQt(document.scenario().name);
    const QString title =
        document.hasUnsavedRuns() ? tr("%1[*] (runs not saved) - Radiowing") : tr("%1[*] - Radiowing");
    setWindowTitle(title.arg(document.filePath().isEmpty() ? name : file.fileName()));
    setWindowModified(document.hasUnsavedScenario());
    setFileStem(*this, document.filePath().isEmpty() ? fileStemFrom(name) : file.completeBaseName());
}

void MainWindow::restoreHabits() {
    const QSettings settings;
    const bool is_restored = restoreGeometry(settings.value("geometry").toByteArray());
    const QSize wanted = is_restored ? size() : kUsualSize;
    if (sizeOnScreen(*this, wanted) != wanted && !isMaximized()) {
        resize(sizeOnScreen(*this, wanted));
        setWindowState(Qt::WindowMaximized);
    }
    restoreState(settings.value("docks").toByteArray());
    findChild<QAction*>("darkTheme")->setChecked(settings.value("dark", isDarkTheme()).toBool());
}

void MainWindow::welcome() {
    studio_.document.open(kBundledCampus);
    findChild<QWidget*>("welcome")->show();
}

void MainWindow::optimise() {
    planner_bar_->optimise();
}

bool MainWindow::isSettled() const {
    return isVisible() && windowHandle()->isExposed() && !studio_.isWorking() && !planner_bar_->isPending() &&
           !studio_.replay.isPlaying();
}

void MainWindow::closeEvent(QCloseEvent* event) {
    event->setAccepted((study_ == nullptr || study_->confirmQuitting()) && files_->confirmLeaving());
    QSettings settings;
    settings.setValue("geometry", saveGeometry());
    settings.setValue("docks", saveState());
    settings.setValue("dark", isDarkTheme());
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    const QList<QUrl> urls = event->mimeData()->urls();
    if (!urls.isEmpty() && std::ranges::all_of(urls, &QUrl::isLocalFile)) event->acceptProposedAction();
}

void MainWindow::dropEvent(QDropEvent* event) {
    QStringList paths;
    for (const QUrl& url : event->mimeData()->urls()) paths << url.toLocalFile();
    // Later, so that a prompt does not hold up the program that the files came from.
    QTimer::singleShot(0, this, [this, paths] { files_->openAll(paths); });
}

}  // namespace radiowing::ui
