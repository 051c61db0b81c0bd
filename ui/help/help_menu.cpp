#include "ui/help/help_menu.h"

#include <QBoxLayout>
#include <QMainWindow>
#include <QMenuBar>
#include <QMessageBox>

#include "ui/help/guide_browser.h"
#include "ui/support/dialogs.h"

namespace radiowing::ui {
namespace {

QString shortcutRow(const QString& keys, const QString& effect) {
    return QString("<tr><td><b>%1</b>&nbsp;&nbsp;&nbsp;</td><td>%2</td></tr>")
        .arg(keys.toHtmlEscaped(), effect.toHtmlEscaped());
}

QString shortcutSection(const QString& title, const QString& rows) {
    return rows.isEmpty() ? QString()
                          : QString("<tr><td colspan=2><h3 style='margin-top: 8px'>%1</h3></td></tr>%2")
                                .arg(title, rows);
}

QString shortcutRowsOf(const QMenu& menu) {
    QString rows;
    for (const QAction* action : menu.actions()) {
        if (action->menu() != nullptr) rows += shortcutRowsOf(*action->menu());
        if (!action->shortcut().isEmpty())
            rows += shortcutRow(action->shortcut().toString(QKeySequence::NativeText),
                                action->iconText().remove("…"));
    }
    return rows;
}

/// Those of the menus are read from the menus, so that the list cannot fall behind.
QString shortcutsHtml(const QMenuBar& bar) {
    QString rows = shortcutSection(
        QObject::tr("In the view"),
        shortcutRow(QObject::tr("Drag"), QObject::tr("Turn the site; on the top-down map, move it")) +
            shortcutRow(QObject::tr("Right-drag, Shift-drag"), QObject::tr("Move the site")) +
            shortcutRow(QObject::tr("Scroll"), QObject::tr("Zoom")) +
            shortcutRow(QObject::tr("Right-click"), QObject::tr("Commands for what is there")) +
            shortcutRow(QObject::tr("Ctrl-click, Ctrl-drag"), QObject::tr("Select several")) +
            shortcutRow(QObject::tr("Enter, double-click"), QObject::tr("Finish a route or a shape")) +
            shortcutRow(QObject::tr("Backspace"), QObject::tr("Take back the last click")) +
            shortcutRow(QObject::tr("Esc"), QObject::tr("Cancel the drawing")));
    for (const QAction* menu : bar.actions())
        rows += shortcutSection(menu->iconText(), shortcutRowsOf(*menu->menu()));
    return "<table>" + rows + "</table>";
}

/// In a window of its own, which is kept, and does not block the main one.
void showHelpWindow(QWidget& window, const char* name, const QString& title, QSize size,
                    const std::function<QWidget*()>& make_page) {
    auto* dialog = window.findChild<QDialog*>(name);
    if (dialog == nullptr) {
        dialog = new QDialog(&window);
        dialog->setObjectName(name);
        dialog->setWindowTitle(title);
        auto* layout = new QVBoxLayout(dialog);
        layout->setContentsMargins(0, 0, 0, 0);
        layout->addWidget(make_page());
        dialog->resize(sizeOnScreen(window, size));
    }
    dialog->show();
    dialog->raise();
}

}  // namespace

void addHelpMenu(QMainWindow& window) {
    QMenu& menu = *window.menuBar()->addMenu(QObject::tr("&Help"));
    addCommand(menu, "guide", nullptr, QObject::tr("User &Guide"), Qt::Key_F1, [&window] {
        showHelpWindow(window, "guideWindow", QObject::tr("User Guide"), {900, 860}, makeGuidePage);
    });
    addCommand(menu, "shortcuts", nullptr, QObject::tr("&Shortcuts"), QObject::tr("Shift+F1"), [&window] {
        showHelpWindow(window, "shortcutsWindow", QObject::tr("Shortcuts"), {540, 860}, [&window] {
            auto* list = new QTextBrowser;
            list->setObjectName("shortcutList");
            list->setHtml(shortcutsHtml(*window.menuBar()));
            return list;
        });
    });
    menu.addAction(QObject::tr("&About Radiowing"), &window, [&window] {
        QMessageBox::about(
            &window, QObject::tr("About Radiowing"),
            QObject::tr(
                "Radiowing %1 plans UAV flights that collect data from ground robots among buildings.")
                .arg(RADIOWING_VERSION));
    });
}

}  // namespace radiowing::ui
