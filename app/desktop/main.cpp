#include <unistd.h>

#include <QApplication>
#include <QCommandLineParser>
#include <QFileInfo>
#include <QLibraryInfo>
#include <QMessageBox>
#include <QStandardPaths>
#include <QTimer>
#include <QTranslator>
#include <csignal>
#include <cstdio>

#include "app/drawing_options.h"
#include "core/base/error.h"
#include "core/briefing/briefing.h"
#include "ui/charts/page.h"
#include "ui/files/file_commands.h"
#include "ui/main_window.h"
#include "ui/render/scripted.h"
#include "ui/support/text.h"

namespace {

using namespace radiowing;
using namespace radiowing::ui;

constexpr int kNoPlan = 1;
constexpr int kBadInput = 2;

int fail(const QString& message) {
    std::fprintf(stderr, "error: %s\n", qUtf8Printable(message));
    return kBadInput;
}

void addOptions(QCommandLineParser& parser) {
    parser.setApplicationDescription(
        "Plans UAV flights that collect data from ground robots among buildings.");
    parser.addPositionalArgument(
        "FILE",
        "A project, a scenario, a result, a study, or a file to import; the bundled campus if left out.",
        "[FILE]");
    parser.addOptions(
        {{"screenshot", "Save the window once it is drawn, and exit.", "OUT.png"},
         {"optimise", "Start planning at once."},
         {"export", "Draw a picture, chart or video without a window, as radiowing-cli export does.", "OUT"},
         {"content", "What to draw: view, flight, search, briefing or a chart.", "NAME"},
         {"missions", "For a briefing: the export that it goes with.", "OUT.plan"},
         {"autopilot", "For a briefing: as for radiowing-cli export.", "NAME"},
         {"start-time", "For a briefing: as for radiowing-cli export.", "TIME"},
         {"set", "For a briefing: as for radiowing-cli export.", "KEY=VALUE"},
         {"study-figures", "Draw the figures of the study whose study.json is FILE."}});
    for (const DrawingOption& option : kDrawingOptions)
        parser.addOption({option.name, option.help, option.shape});
    parser.addHelpOption();
    parser.addVersionOption();
}

bool hasDisplay() {
    return !qEnvironmentVariableIsEmpty("DISPLAY") || !qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY");
}

/// Starts again under a virtual display; returns only if there is none to be had.
void restartUnderXvfb(int argc, char** argv) {
    std::string program = QFile::encodeName(QFileInfo("/proc/self/exe").symLinkTarget()).toStdString();
    std::array<std::string, 3> launcher{"xvfb-run", "--auto-servernum",
                                        "--server-args=-screen 0 1600x900x24"};
    std::vector<char*> words{launcher[0].data(), launcher[1].data(), launcher[2].data(), program.data()};
    words.insert(words.end(), argv + 1, argv + argc);
    words.push_back(nullptr);
    qputenv("QT_QPA_PLATFORM", "xcb");
    ::execvp(words[0], words.data());
}

/// Qt's own strings, then ours from radiowing_LANGUAGE.qm in the data folders.
void installTranslations() {
    QList<std::pair<QString, QString>> catalogues{
        {"qtbase", QLibraryInfo::path(QLibraryInfo::TranslationsPath)}};
    for (const QString& folder : QStandardPaths::standardLocations(QStandardPaths::GenericDataLocation))
        catalogues.emplace_back("radiowing", folder + "/radiowing/translations");
    for (const auto& [name, folder] : catalogues) {
        auto* translator = new QTranslator(qApp);
        if (translator->load(QLocale(), name, "_", folder)) QCoreApplication::installTranslator(translator);
    }
}

int draw(const QCommandLineParser& parser, const QString& file) {
    QMap<QString, QString> options;
    for (const DrawingOption& option : kDrawingOptions) {
        if (parser.isSet(option.name))
            options[option.name] = *option.shape != 0 ? parser.value(option.name) : QString();
    }
    // The same bytes whatever the user's language and fonts.
    QLocale::setDefault(QLocale::c());
    QApplication::setFont(QFont("DejaVu Sans", 9));
    if (parser.isSet("export") && parser.value("content") == toQt(kBriefingContent)) {
        if (!options.isEmpty()) return fail("a briefing has no option --" + options.firstKey());
        ExportChoices choices{.autopilot = parser.value("autopilot").toStdString(),
                              .start_time = parser.value("start-time").toStdString()};
        for (const QString& assignment : parser.values("set"))
            choices.overrides.push_back(assignment.toStdString());
        drawBriefing(file, parser.value("export"), parser.value("missions"), choices);
    } else if (parser.isSet("export")) {
        drawToFile(file, parser.value("export"), parser.value("content"), options);
    } else {
        drawStudyFigures(file);
    }
    return 0;
}

/// Saves the window once it has nothing left to compute or animate.
int screenshot(const QCommandLineParser& parser, const QString& file) {
    MainWindow window;
    if (file == kBundledCampus) {
        window.welcome();
    } else {
        window.studio().open(readFile(file));
    }
    window.show();
    // Nobody is there to close a dialog.
    QObject::disconnect(&window.studio().runner, &PlanRunner::failed, nullptr, nullptr);
    QObject::connect(&window.studio().runner, &PlanRunner::failed,
                     [](const Message& message) { fail(QString::fromStdString(message.text())); });
    if (parser.isSet("optimise")) window.optimise();
    QTimer poll;
    QObject::connect(&poll, &QTimer::timeout, [&window] {
        if (!window.isSettled()) return;
        // This also stops the playback that follows a run.
        if (window.studio().state.time() > 0) window.studio().state.setTime(0);
        if (window.studio().view->canvas().isUpToDate()) QApplication::exit();
    });
    poll.start(50);
    QApplication::exec();
    saveImage(window.grab().toImage(), parser.value("screenshot"));
    return parser.isSet("optimise") && !window.studio().document.result() ? kNoPlan : 0;
}

int interact(const QCommandLineParser& parser, const QString& file) {
    installTranslations();
    MainWindow window;
    window.restoreHabits();
    Document& document = window.studio().document;
    document.start({}, {}, false);
    window.show();
    if (!window.files().offerRecovery() && file != kBundledCampus) window.files().open(file);
    // No file was named, or it could not be opened, or was a study.
    if (document.scenario() == Scenario() && !document.maps().mapSet()) window.welcome();
    if (parser.isSet("optimise")) window.optimise();
    return QApplication::exec();
}

}  // namespace

int main(int argc, char** argv) {
    // Past a file size limit a write should fail, like any other, and not end the program.
    std::signal(SIGXFSZ, SIG_IGN);
    // Qt writes the fonts of a PDF in the order of a hash table, and the same figure must give the same
    // bytes.
    QHashSeed::setDeterministicGlobalSeed();
    QCoreApplication::setApplicationName("Radiowing");
    QCoreApplication::setOrganizationName("Radiowing");
    QCoreApplication::setApplicationVersion(RADIOWING_VERSION);
    QCommandLineParser parser;
    addOptions(parser);
    QStringList words;
    for (int i = 0; i < argc; ++i) words << QFile::decodeName(argv[i]);
    parser.parse(words);

    const bool draws = parser.isSet("export") || parser.isSet("study-figures");
    const bool scripted = draws || parser.isSet("screenshot");
    const bool needs_view =
        !parser.isSet("export") || showsView(parser.value("export"), parser.value("content"));
    if (!hasDisplay() && scripted && needs_view) restartUnderXvfb(argc, argv);
    // Help, errors and charts need no display.
    if (!hasDisplay() || !needs_view) qputenv("QT_QPA_PLATFORM", "offscreen");
    if (draws) qputenv("QT_FONT_DPI", "96");
    qputenv("QT_LOGGING_RULES",
            qgetenv("QT_LOGGING_RULES").prepend(scripted ? "default.warning=false;" : ""));

    const QApplication application(argc, argv);
    if (!parser.parse(QApplication::arguments())) return fail(parser.errorText());
    if (parser.isSet("help") || parser.isSet("help-all")) parser.showHelp();
    if (parser.isSet("version")) parser.showVersion();
    if (parser.positionalArguments().size() > 1) return fail("give at most one file");
    if (needs_view && !hasDisplay())
        return fail(scripted ? "there is no display, and no xvfb-run to make one; install xvfb and xauth"
                             : "there is no display; use radiowing-cli");
    if (needs_view && !Renderer::isSupported()) {
        const QString message = QObject::tr(
            "Radiowing needs OpenGL 3.2, which this display does not offer. Install a graphics driver, or "
            "Mesa's software renderer (libgl1-mesa-dri). radiowing-cli works without it.");
        if (!scripted) QMessageBox::critical(nullptr, QApplication::applicationName(), message);
        return fail(message);
    }

    QApplication::setStyle(makeStyle());
    QGuiApplication::setDesktopFileName("radiowing");
    applyTheme(!scripted && isDarkTheme());
    try {
        return (draws ? draw : (scripted ? screenshot : interact))(
            parser, parser.positionalArguments().value(0, kBundledCampus));
    } catch (const std::exception& error) {
        return fail(QString::fromUtf8(error.what()));
    }
}
