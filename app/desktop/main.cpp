#include <QApplication>
#include <QCommandLineParser>
#include <QMessageBox>
#include <QTimer>
#include <cstdio>

#include "core/base/error.h"
#include "ui/main_window.h"
#include "ui/support/pictures.h"
#include "ui/view/gl_canvas.h"

namespace {

using namespace radiowing;
using namespace radiowing::ui;

constexpr int kNoPlan = 1;
constexpr int kBadInput = 2;

int fail(const QString& message) {
    std::fprintf(stderr, "error: %s\n", qUtf8Printable(message));
    return kBadInput;
}

bool hasDisplay() {
    return !qEnvironmentVariableIsEmpty("DISPLAY") || !qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY") ||
           !qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM");
}

/// Saves the window once it has nothing left to compute or animate, and ends the program.
void screenshotWhenSettled(MainWindow& window, const QString& path, bool needs_plan) {
    auto* poll = new QTimer(&window);
    QObject::connect(poll, &QTimer::timeout, &window, [&window, path, needs_plan] {
        if (!window.isSettled()) return;
        try {
            savePng(window.grab().toImage(), path);
            QApplication::exit(needs_plan && !window.document().result() ? kNoPlan : 0);
        } catch (const InputError& error) {
            QApplication::exit(fail(QString::fromUtf8(error.what())));
        }
    });
    poll->start(50);
}

}  // namespace

int main(int argc, char** argv) {
    QCommandLineParser parser;
    parser.addPositionalArgument(
        "FILE", "A scenario (.json), a result (.h5) or a map (.osm); the bundled campus if left out.",
        "[FILE]");
    const QCommandLineOption screenshot("screenshot", "Save the window once it is drawn, and exit.",
                                        "OUT.png");
    const QCommandLineOption optimise("optimise", "Start planning at once.");
    parser.addOptions({screenshot, optimise});
    const QCommandLineOption help = parser.addHelpOption();
    const QCommandLineOption version = parser.addVersionOption();
    QCoreApplication::setApplicationName("Radiowing");
    QCoreApplication::setOrganizationName("Radiowing");
    QCoreApplication::setApplicationVersion(RADIOWING_VERSION);

    // Help and errors must work without a display too.
    const bool display = hasDisplay();
    if (!display) qputenv("QT_QPA_PLATFORM", "offscreen");
    const QApplication application(argc, argv);
    if (!parser.parse(QApplication::arguments())) return fail(parser.errorText());
    if (parser.isSet(help)) parser.showHelp();
    if (parser.isSet(version)) parser.showVersion();
    if (parser.positionalArguments().size() > 1) return fail("give at most one file");
    if (!display) return fail("there is no display; use radiowing-cli, or run under xvfb-run");
    if (!GlCanvas::isSupported()) {
        const QString message = QObject::tr(
            "Radiowing needs OpenGL 3.2, which this display does not offer. Install a graphics driver, or "
            "Mesa's software renderer (libgl1-mesa-dri). radiowing-cli works without it.");
        if (!parser.isSet(screenshot))
            QMessageBox::critical(nullptr, QApplication::applicationName(), message);
        return fail(message);
    }

    MainWindow window;
    const QString file = parser.positionalArguments().value(0, kBundledCampus);
    if (parser.isSet(screenshot)) {
        try {
            window.document().open(file);
        } catch (const InputError& error) {
            return fail(QString::fromUtf8(error.what()));
        }
        window.show();
        screenshotWhenSettled(window, parser.value(screenshot), parser.isSet(optimise));
    } else {
        window.show();
        if (!window.open(file)) window.open(kBundledCampus);
    }
    if (parser.isSet(optimise)) window.optimise();
    return QApplication::exec();
}
