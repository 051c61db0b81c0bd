#include "ui/main_window.h"

#include <QBoxLayout>
#include <QCloseEvent>
#include <QDockWidget>
#include <QMenuBar>
#include <QMessageBox>
#include <QMimeData>
#include <QScreen>
#include <QStatusBar>
#include <QWindow>

#include "ui/file_commands.h"
#include "ui/panels/parameter_form.h"
#include "ui/panels/planner_bar.h"
#include "ui/panels/progress_status.h"
#include "ui/panels/search_panel.h"
#include "ui/panels/slice_controls.h"
#include "ui/panels/summary_panel.h"
#include "ui/panels/timeline.h"
#include "ui/support/pictures.h"
#include "ui/support/text.h"
#include "ui/view/scene_presenter.h"

namespace radiowing::ui {

MainWindow::MainWindow()
    : view_(new SceneView),
      files_(new FileCommands(*this, document_, *view_)),
      planner_bar_(new PlannerBar(document_, runner_)) {
    new ScenePresenter(*view_, document_, state_, replay_);
    buildCentre();
    buildMenus();
    statusBar()->addPermanentWidget(makeProgressStatus(document_, runner_, replay_));
    setWindowIcon(icon("radiowing"));
    setAcceptDrops(true);
    resize(QSize(1500, 860).boundedTo(screen()->availableSize()));

    connect(files_, &FileCommands::done, this,
            [this](const QString& message) { statusBar()->showMessage(message, 8000); });
    connect(&document_, &Document::traceFailed, this,
            [this](const QString& message) { statusBar()->showMessage(message); });
    connect(&runner_, &PlanRunner::failed, this,
            [this](const QString& message) { showError(this, message); });
    connect(&document_, &Document::opened, this, &MainWindow::showTitle);
    connect(&document_, &Document::saved, this, &MainWindow::showTitle);
    connect(&document_, &Document::resultChanged, this, &MainWindow::showTitle);
    connect(&document_.undoStack(), &QUndoStack::cleanChanged, this, &MainWindow::showTitle);
}

MainWindow::~MainWindow() {
    // The widgets refer to the members, and would otherwise outlive them.
    document_.undoStack().disconnect();
    while (auto* child = findChild<QWidget*>(QString(), Qt::FindDirectChildrenOnly)) delete child;
}

void MainWindow::buildCentre() {
    auto* timeline = new Timeline(document_, state_);
    auto* controls = new QHBoxLayout;
    controls->setContentsMargins(6, 2, 6, 0);
    controls->setSpacing(12);
    controls->addWidget(timeline, 1);
    controls->addWidget(new SliceControls(document_, state_));
    setCentralWidget(new QWidget);
    auto* layout = new QVBoxLayout(centralWidget());
    layout->setContentsMargins(0, 0, 0, 0);
    layout->addWidget(view_, 1);
    layout->addLayout(controls);

    connect(&runner_, &PlanRunner::recordingChanged, timeline, [timeline] { timeline->setPlaying(false); });
    connect(&replay_, &SearchReplay::ended, timeline, [this, timeline] {
        state_.setTime(0);
        timeline->setPlaying(document_.hasCurrentResult());
    });
}

void MainWindow::buildMenus() {
    QToolBar* bar = addToolBar(tr("File and view"));
    addToolBar(planner_bar_);
    for (QToolBar* each : {bar, static_cast<QToolBar*>(planner_bar_)}) each->setIconSize({20, 20});

    QMenu* file = menuBar()->addMenu(tr("&File"));
    files_->addTo(*file, *bar);
    file->addSeparator();
    file->addAction(tr("&Quit"), tr("Ctrl+Q"), this, &QWidget::close);

    QAction* undo = document_.undoStack().createUndoAction(this);
    QAction* redo = document_.undoStack().createRedoAction(this);
    undo->setShortcuts(QKeySequence::Undo);
    redo->setShortcuts(QKeySequence::Redo);
    menuBar()->addMenu(tr("&Edit"))->addActions({undo, redo});
    menuBar()->addMenu(tr("&Plan"))->addActions({planner_bar_->optimiseAction(), planner_bar_->stopAction()});

    QMenu* view = menuBar()->addMenu(tr("&View"));
    bar->addSeparator();
    bar->addAction(
        view->addAction(icon("oblique"), tr("&Whole Site"), tr("Ctrl+1"), view_, &SceneView::lookObliquely));
    bar->addAction(
        view->addAction(icon("top"), tr("From &Above"), tr("Ctrl+2"), view_, &SceneView::lookDown));
    view->addSeparator();
    buildDocks(*view);

    menuBar()->addMenu(tr("&Help"))->addAction(tr("&About Radiowing"), this, [this] {
        QMessageBox::about(
            this, tr("About Radiowing"),
            tr("Radiowing %1 plans UAV flights that collect data from ground robots among buildings.")
                .arg(RADIOWING_VERSION));
    });
}

void MainWindow::buildDocks(QMenu& view_menu) {
    const auto add = [&](const QString& title, QWidget* panel, Qt::DockWidgetArea side) {
        auto* dock = new QDockWidget(title, this);
        dock->setWidget(panel);
        addDockWidget(side, dock);
        view_menu.addAction(dock->toggleViewAction());
        return dock;
    };
    QDockWidget* form = add(tr("Parameters"), new ParameterForm(document_), Qt::LeftDockWidgetArea);
    QDockWidget* summary = add(tr("Result"), new SummaryPanel(document_), Qt::RightDockWidgetArea);
    QDockWidget* search =
        add(tr("Search"), new SearchPanel(document_, runner_, replay_), Qt::RightDockWidgetArea);
    resizeDocks({form, summary}, {265, 320}, Qt::Horizontal);
    resizeDocks({summary, search}, {420, 320}, Qt::Vertical);
}

void MainWindow::showTitle() {
    setWindowTitle(tr("%1[*] - Radiowing").arg(toQt(document_.scenario().name)));
    setWindowModified(document_.hasUnsavedScenario() || document_.hasUnsavedResult());
}

bool MainWindow::open(const QString& path) {
    return files_->open(path);
}

void MainWindow::optimise() {
    planner_bar_->optimiseAction()->trigger();
}

bool MainWindow::isSettled() const {
    return isVisible() && windowHandle()->isExposed() && !document_.isTracing() && !runner_.isRunning() &&
           !replay_.isPlaying();
}

void MainWindow::closeEvent(QCloseEvent* event) {
    event->setAccepted(files_->confirmLeaving());
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    const QList<QUrl> urls = event->mimeData()->urls();
    if (urls.size() == 1 && urls.front().isLocalFile()) event->acceptProposedAction();
}

void MainWindow::dropEvent(QDropEvent* event) {
    // Later, so that a prompt does not hold up the program that the file came from.
    QTimer::singleShot(0, this,
                       [this, path = event->mimeData()->urls().value(0).toLocalFile()] { open(path); });
}

}  // namespace radiowing::ui
