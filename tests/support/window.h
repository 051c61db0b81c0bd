#pragma once

#include <QAbstractButton>
#include <QAbstractItemView>
#include <QAction>
#include <QApplication>
#include <QComboBox>
#include <QFileDialog>
#include <QLineEdit>
#include <QMessageBox>
#include <QSettings>
#include <QTextBrowser>

#include "core/io/scenario_json.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"
#include "ui/main_window.h"

namespace radiowing::test {

/// Only ends a test that hangs. Under ThreadSanitizer the paper's swarm alone takes minutes.
#ifdef __SANITIZE_THREAD__
inline constexpr int kPatienceMs = 600'000;
#else
inline constexpr int kPatienceMs = 120'000;
#endif

inline int differingPixels(const QImage& a, const QImage& b) {
    int count = 0;
    for (int y = 0; y < a.height(); ++y) {
        for (int x = 0; x < a.width(); ++x) count += a.pixel(x, y) != b.pixel(x, y) ? 1 : 0;
    }
    return count;
}

/// Deals with the next modal dialog of this class once it is up.
template <class Dialog>
void whenAsked(const std::function<void(Dialog&)>& answer) {
    QTimer::singleShot(20, [answer] {
        auto* dialog = qobject_cast<Dialog*>(QApplication::activeModalWidget());
        const bool is_question = dialog != nullptr && dialog->objectName() != "backgroundWork";
        is_question ? answer(*dialog) : whenAsked<Dialog>(answer);
    });
}

/// The real window, and what a user does to it. A test calls `start` first and `end` last.
class WindowDriver {
protected:
    void start() {
        QApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
        QCoreApplication::setOrganizationName("Radiowing");
        asked_.clear();
        window_ = std::make_unique<ui::MainWindow>();
        window_->show();
        window_->activateWindow();
        QVERIFY(QTest::qWaitForWindowActive(window_.get()));
    }

    void end() {
        window_.reset();
        QSettings().clear();
    }

    ui::Studio& studio() { return window_->studio(); }
    ui::Document& document() { return studio().document; }
    const Scenario& scenario() { return document().scenario(); }
    ui::SceneView& view() { return *studio().view; }

    QImage bareView() { return view().picture({.legend = false}); }

    template <class Widget>
    Widget* find(const char* name) {
        return window_->findChild<Widget*>(name);
    }

    std::string textOf(const char* name) { return find<QTextBrowser>(name)->toPlainText().toStdString(); }
    void click(const char* name) { QTest::mouseClick(find<QAbstractButton>(name), Qt::LeftButton); }
    void press(Qt::Key key, Qt::KeyboardModifiers modifiers = {}) {
        QTest::keyClick(&view(), key, modifiers);
    }

    QPoint pixelOf(Vec3 point) { return view().camera().project(point)->toPoint(); }
    void clickAt(Vec3 point) { QTest::mouseClick(&view(), Qt::LeftButton, {}, pixelOf(point)); }

    void drag(QPoint from, QPoint to) {
        QTest::mousePress(&view(), Qt::LeftButton, {}, from);
        QTest::mouseMove(&view(), (from + to) / 2);
        QTest::mouseMove(&view(), to);
        QTest::mouseRelease(&view(), Qt::LeftButton, {}, to);
    }
    void drag(Vec3 from, Vec3 to) { drag(pixelOf(from), pixelOf(to)); }

    void type(const char* name, const QString& text) {
        find<QLineEdit>(name)->selectAll();
        QTest::keyClicks(find<QLineEdit>(name), text);
        QTest::keyClick(find<QLineEdit>(name), Qt::Key_Return);
    }

    void settle() {
        QVERIFY(QTest::qWaitFor([this] { return window_->isSettled(); }, kPatienceMs));
    }

    void open(const QString& path) {
        document().open(path);
        settle();
    }

    void openSmall(const Scenario& small = smallScenario()) {
        saveScenario(small, scratch_.path("small.json"));
        open(QString::fromStdString(scratch_.path("small.json")));
    }

    static Scenario endlessScenario() {
        Scenario endless = smallScenario();
        endless.swarm.particles = 2000;
        endless.swarm.iterations = 100'000;
        return endless;
    }

    /// With a planner chosen that would go on for hours.
    void openEndless(const Scenario& endless = endlessScenario()) {
        openSmall(endless);
        find<QComboBox>("algorithm")->setCurrentText("Plain swarm");
    }

    /// Plans without the animation.
    void plan(const std::string& algorithm = "joint") {
        studio().runner.start(algorithm, 1, ui::PlanRunner::Cause::Edit);
        settle();
    }

    /// Shortcuts need an active window, and there is no window manager to see to that after a dialog.
    void regainFocus() {
        QGuiApplication::sync();
        window_->activateWindow();
        QVERIFY(QTest::qWaitForWindowActive(window_.get()));
    }

    /// Triggers an action that asks for a file, and names one in the scratch folder.
    std::string withFile(const char* action, const std::string& name) {
        whenAsked<QFileDialog>([path = QString::fromStdString(scratch_.path(name))](QFileDialog& dialog) {
            // Typing would unselect the suggested file, but Qt does that only while the field has the focus.
            dialog.findChild<QAbstractItemView*>("listView")->selectionModel()->clear();
            dialog.findChild<QLineEdit*>("fileNameEdit")->setText(path);
            static_cast<QDialog&>(dialog).accept();
        });
        find<QAction>(action)->trigger();
        if (window_->isVisible()) regainFocus();
        return scratch_.path(name);
    }

    /// Presses these buttons in the next message boxes, and keeps their texts.
    void answer(const QStringList& buttons) {
        whenAsked<QMessageBox>([this, buttons](QMessageBox& box) {
            asked_.push_back(box.text().toStdString());
            if (buttons.size() > 1) answer(buttons.mid(1));
            for (QAbstractButton* button : box.buttons()) {
                if (button->text().remove('&') == buttons[0]) return button->click();
            }
            box.reject();
        });
    }

    std::vector<std::string> asked_;
    Scratch scratch_;
    std::unique_ptr<ui::MainWindow> window_;
};

}  // namespace radiowing::test
