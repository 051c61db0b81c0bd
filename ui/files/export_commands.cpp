#include "ui/files/export_commands.h"

#include <QDesktopServices>
#include <QMenu>
#include <QMessageBox>
#include <QPushButton>
#include <QToolBar>
#include <QUrl>

#include "core/base/quantity.h"
#include "core/figure/calibration_figure.h"
#include "core/figure/result_figures.h"
#include "core/io/export/mission_names.h"
#include "core/io/files.h"
#include "core/scenario/presets.h"
#include "core/scenario/route.h"
#include "core/solve/stops/stop_planner.h"
#include "ui/charts/briefing_pages.h"
#include "ui/charts/page_dialog.h"
#include "ui/files/background.h"
#include "ui/files/export_questions.h"
#include "ui/files/picture_commands.h"
#include "ui/support/dialogs.h"
#include "ui/support/plain_message_box.h"
#include "ui/support/plain_words.h"
#include "ui/support/text.h"

namespace radiowing::ui {

namespace {

constexpr const char* kOutOfDate = "this plan was made before the latest edits";

}  // namespace

ExportCommands::ExportCommands(QWidget& window, Studio& studio)
    : QObject(&window), window_(window), studio_(studio) {}

void ExportCommands::addTo(QMenu& menu, QToolBar& bar) {
    using Need = ExportSource::Need;
    QMenu* exports = menu.addMenu(tr("&Export"));
    const Document& document = studio_.document;
    const auto enableWhen = [&](QAction* action, const std::function<bool()>& possible) {
        const auto enable = [action, possible] { action->setEnabled(possible()); };
        connect(&document, &Document::resultChanged, action, enable);
        connect(&document.maps(), &MapSupply::changed, action, enable);
        connect(&studio_.runner, &PlanRunner::runningChanged, action, enable);
        enable();
    };
    const auto hasPlan = [&document] { return document.result().has_value(); };

    bar.addAction(addCommand(*exports, "exportPicture", "picture", tr("Export a &Picture…"), tr("Ctrl+E"),
                             [this] { tellSaved(askAndSavePicture(window_, studio_)); }));
    enableWhen(addCommand(*exports, "exportBriefing", "briefing", tr("&Briefing for the Day (.pdf)…"),
                          tr("Ctrl+B"), [this] { exportBriefing(); }),
               hasPlan);
    enableWhen(addCommand(*exports, "exportMissions", "export", tr("&Missions and Briefing…"), tr("Ctrl+M"),
                          [this] { exportMissions(); }),
               hasPlan);
    exports->addSeparator();
    QMenu* charts = exports->addMenu(tr("&Chart"));
    enableWhen(charts->menuAction(), hasPlan);
    addCharts(*charts);
    const auto addVideo = [&](const char* name, const QString& text, Film film) {
        return addCommand(*exports, name, nullptr, text, {},
                          [this, film] { tellSaved(askAndSaveVideo(window_, studio_, film)); });
    };
    enableWhen(addVideo("exportFlight", tr("Video of the &Flight…"), Film::Flight),
               [&document] { return document.hasCurrentResult(); });
    enableWhen(addVideo("exportSearch", tr("Video of the &Search…"), Film::Search),
               [this] { return studio_.runner.recording() && !studio_.runner.isRunning(); });

    exports->addSeparator();
    for (const ExportFormat& format : exportFormats()) {
        // The charts' data and the scenario have commands of their own.
        if (std::ranges::count(kChartNames, format.content) > 0 || format.content == kCalibrationChart ||
            format.extension == ".json")
            continue;
        QAction* action =
            exports->addAction(tr("%1 (%2)…").arg(translated(format.title), toQt(format.extension)), this,
                               [this, &format] { exportFile(format); });
        action->setObjectName("export " + toQt(format.content) + toQt(format.extension));
        enableWhen(action, [&document, &format, hasPlan] {
            return format.need == Need::Scenario ||
                   (format.need == Need::Maps ? document.problem() != nullptr : hasPlan());
        });
    }
}

void ExportCommands::planMissionFor(Autopilot autopilot) {
    const std::string_view preset = nameOf(autopilot);
    const std::uint64_t seed = studio_.document.result() ? studio_.document.result()->seed : 1;
    bool is_lengthened = false;
    const auto prepare = [&](Scenario& scenario) {
        applyPreset(scenario, preset);
        is_lengthened = stops::lengthenForAutopilot(scenario);
    };
    if (!attempt(&window_,
                 [&] { studio_.document.edit(tr("apply the %1 preset").arg(toQt(preset)), prepare); }))
        return;
    studio_.runner.start("joint", seed);
    const QString title = toQt(titleOf(autopilot));
    const QString planning =
        is_lengthened ? tr("%1 needs more time, so the mission now lasts %2.")
                            .arg(title, toQt(clockText(planDurationS(studio_.document.scenario()))))
                      : tr("Planning for %1.").arg(title);
    emit done(tr("%1 Export the missions again when the plan is there.").arg(planning));
}

ExportOptions ExportCommands::usualOptions() const {
    const std::optional<PlanStart>& start = studio_.document.planStart();
    return {.start_s = start && start->is_utc ? std::optional(start->seconds) : std::nullopt};
}

void ExportCommands::exportBriefing() {
    // Copies, since a run may end while a dialog is open.
    const Document& document = studio_.document;
    std::optional<Result> result = document.result();
    BriefingRequest request{.options = usualOptions()};
    if (!document.hasCurrentResult()) {
        noteWarning(request.warnings, kOutOfDate);
        result = askAboutNewObstacles(window_, *result, Scenario(document.scenario()));
        if (!result) return;
    }
    const QString path = askFileToSave(&window_, tr("Save the Briefing"), tr("PDF (*.pdf)"), "-briefing");
    const auto write = [&] { writeBriefing(*result, request, path); };
    if (!path.isEmpty() && attempt(&window_, [&] { writeInBackground(writingLabel(path), write); }))
        tellSaved(path);
}

void ExportCommands::exportMissions() {
    if (const ExportFormat* format = askForGroundStation(window_)) exportFile(*format);
}

void ExportCommands::exportFile(const ExportFormat& format) {
    // Copies, since a run may end while a dialog is open.
    const Document& document = studio_.document;
    const bool with_plan = format.need == ExportSource::Need::Plan || document.hasCurrentResult();
    std::optional<Result> result = with_plan ? document.result() : std::nullopt;
    const bool out_of_date = result && !document.hasCurrentResult();

    ExportOptions options = format.takesStartTime() ? usualOptions() : ExportOptions();
    if (format.content == "missions" && result->plan.missions.empty()) {
        const std::optional<DensePlanAnswer> answer =
            askAboutDensePlan(window_, format.extension == ".plan" ? Autopilot::Px4 : Autopilot::ArduPilot);
        if (!answer) return;
        if (answer->plans_again) return planMissionFor(answer->autopilot);
        options.autopilot = answer->autopilot;
    }
    if (out_of_date && format.isFlown()) {
        result = askAboutNewObstacles(window_, *result, Scenario(document.scenario()));
        if (!result) return;
    }
    const std::shared_ptr<const Problem> problem = result ? result->problem : document.problem();
    const Scenario scenario = problem ? problem->scenario : document.scenario();
    const ExportSource source{&scenario, problem.get(), result ? &*result : nullptr};
    if (!askForRate(window_, format, options)) return;
    const QString path = askFileToSave(
        &window_, tr("Export"), QString("%1 (*%2)").arg(translated(format.title), toQt(format.extension)),
        '-' + toQt(format.content));
    if (path.isEmpty() ||
        (format.other_files != nullptr && !askToReplace(window_, format.other_files(source, toPath(path)))))
        return;
    ExportReport report;
    const Report staleness = out_of_date ? Report{{NoticeKind::Warning, kOutOfDate}} : Report();
    const auto write = [&] {
        report = format.write(source, toPath(path), options);
        if (format.content != "missions") return;
        report.companion_files.push_back(MissionNames(toPath(path)).briefing());
        writeBriefing(*result, {.missions_path = toPath(path), .options = options, .warnings = staleness},
                      fromPath(report.companion_files.back()));
    };
    if (!attempt(&window_, [&] { writeInBackground(writingLabel(path), write); })) return;
    report.warnings.insert(report.warnings.begin(), staleness.begin(), staleness.end());
    showReport(report);
}

void ExportCommands::showReport(const ExportReport& report) {
    QStringList files;
    for (const std::filesystem::path& file : report.files) files << fromPath(file);
    for (const std::filesystem::path& file : report.companion_files) files << fromPath(file.filename());
    tellSaved(files.join(", "));
    if (report.warnings.empty() && report.notes.empty()) return;
    QString text = report.warnings.empty() ? tr("Saved.") : tr("Saved, but:");
    for (const Report* lines : {&report.warnings, &report.notes}) {
        if (lines == &report.notes && !report.warnings.empty() && !lines->empty())
            text += "\n\n" + tr("Good to know:");
        for (const Notice& line : *lines) text += "\n\n• " + asSentence(plainWords(line.message));
    }
    const auto briefing = std::ranges::find(report.companion_files, ".pdf", extensionOf);
    if (briefing != report.companion_files.end())
        text += "\n\n" + tr("All that the day needs is in %1.").arg(fromPath(briefing->filename()));
    PlainMessageBox box(report.warnings.empty() ? QMessageBox::Information : QMessageBox::Warning,
                        tr("Export"), text, QMessageBox::Ok, &window_);
    const QAbstractButton* open = briefing != report.companion_files.end()
                                      ? box.addButton(tr("Open the Briefing"), QMessageBox::ActionRole)
                                      : nullptr;
    box.setDefaultButton(QMessageBox::Ok);
    box.setEscapeButton(QMessageBox::Ok);
    box.exec();
    if (open != nullptr && box.clickedButton() == open &&
        !QDesktopServices::openUrl(QUrl::fromLocalFile(fromPath(*briefing))))
        showError(&window_, tr("No program for PDF files could be started.").toStdString());
}

void ExportCommands::tellSaved(const QString& path) {
    if (!path.isEmpty()) emit done(tr("Saved %1").arg(path));
}

void ExportCommands::addCharts(QMenu& menu) {
    const std::vector<std::pair<Chart, QString>> titles{{Chart::PlanView, tr("Plan View…")},
                                                        {Chart::Gantt, tr("Schedule as a Gantt Chart…")},
                                                        {Chart::Timetable, tr("Schedule and Altitude…")},
                                                        {Chart::SlotRate, tr("Rate by Slot…")},
                                                        {Chart::SlotSinr, tr("SINR by Slot…")},
                                                        {Chart::Rate, tr("Rate So Far…")},
                                                        {Chart::Power, tr("Power…")},
                                                        {Chart::Speed, tr("Speed…")},
                                                        {Chart::Turn, tr("Turn…")},
                                                        {Chart::Backlog, tr("Data Waiting…")},
                                                        {Chart::Delivery, tr("Data Delivered…")},
                                                        {Chart::FleetSize, tr("Delivery by Size of Fleet…")},
                                                        {Chart::Convergence, tr("Convergence…")},
                                                        {Chart::Fitness, tr("Swarm's Fitness…")},
                                                        {Chart::Spread, tr("Spread of the Candidates…")}};
    for (const auto& [chart, title] : titles) {
        const QString name = toQt(kChartNames[static_cast<std::size_t>(chart)]);
        menu.addAction(
                title, this,
                [this, name, which = chart] {
                    tellSaved(askAndSaveFigure(&window_, figureOf(*studio_.document.result(), which), name));
                })
            ->setObjectName("export " + name);
    }
}

}  // namespace radiowing::ui
