// A MissionPlan from and to files, and in the window.

#include "app/briefing_flags.h"
#include "app/library/contents.h"
#include "app/library/desktop_program.h"
#include "core/io/export/export_choices.h"
#include "core/io/export/mission_names.h"
#include "core/io/files.h"
#include "core/io/project_file.h"
#include "core/io/result_file.h"

namespace radiowing {

namespace {

std::shared_ptr<const library::RatedPlan> loadedPlanOf(Result result, const std::string& path) {
    library::MapSource maps;
    // Another tool's maps cannot be traced again when the plan's mission is edited.
    if (result.problem->map.source != kTracedSource)
        maps.imported = std::make_shared<const MapSet>(mapSetOf(result.problem, path));
    Evaluation evaluation = evaluate(*result.problem, result.plan);
    return std::make_shared<const library::RatedPlan>(std::move(result), std::move(evaluation),
                                                      std::move(maps), false);
}

}  // namespace

MissionPlan MissionPlan::load(const std::string& path) {
    return MissionPlan(std::make_shared<const Contents>(
        Contents{.plan = loadedPlanOf(*loadPlannedFile(path).result, path)}));
}

std::vector<ProjectRun> MissionPlan::loadRuns(const std::string& path) {
    Project project = loadProject(path);
    std::vector<ProjectRun> runs;
    for (StoredRun& run : project.runs) {
        const Contents loaded{.plan = loadedPlanOf(std::move(run.result), path)};
        runs.push_back({.number = run.number,
                        .name = run.name,
                        .was_stopped = run.was_stopped,
                        .is_in_view = run.number == project.run_in_view,
                        .plan = MissionPlan(std::make_shared<const Contents>(loaded))});
    }
    return runs;
}

void MissionPlan::save(const std::string& path) const {
    requireWritablePath(path);
    requireNoProjectAt(path);
    try {
        saveResult(contents_->result(), path, &contents_->stress().report);
    } catch (const CallCancelled&) {
        saveResult(contents_->result(), path);
    }
}

std::vector<std::string> MissionPlan::exportTo(const std::string& path, const std::string& content) const {
    if (isDrawn(path))
        throw InputError(path +
                         ": pictures and videos are drawn by exportFiles(), or by radiowing-cli export");
    return textsOf(exportResult(contents_->result(), findExportFormat(path, content), path, {}).warnings);
}

ExportedFiles MissionPlan::exportFiles(const std::string& path, const ExportRequest& request) const {
    requireWritablePath(path);
    const ExportFormat* format = isDrawn(path) ? nullptr : &findExportFormat(path, request.content);
    const ExportChoices choices{.autopilot = request.autopilot,
                                .start_time = request.start_time,
                                .rate_hz = request.rate_hz,
                                .overrides = library::assignmentsOf(request.parameters)};
    const bool is_briefing = request.content == kBriefingContent;
    const auto draw = [this](const std::string& output, const ExportRequest& drawn,
                             std::vector<std::string> options) {
        const library::TemporaryFolder folder;
        const std::string result_file = folder.path() / "plan.h5";
        save(result_file);
        return library::drawByDesktopProgram(result_file, output, drawn, std::move(options), contents_->stop);
    };
    ExportReport report;
    if (format != nullptr) {
        if (!request.drawing.empty())
            throw InputError(path + ": this is no picture or video, so it has no option '" +
                             request.drawing.begin()->first + "'");
        report = exportResult(contents_->result(), *format, path, choices);
    } else {
        if (!request.parameters.empty() && !is_briefing)
            throw InputError(path + ": a picture or a video takes no parameters");
        report = {.files = {path},
                  .warnings = draw(path, request,
                                   is_briefing ? briefingFlags(choices, {}) : std::vector<std::string>())};
    }
    if (format != nullptr && format->content == "missions") {
        try {
            const std::filesystem::path briefing = MissionNames(path).briefing();
            draw(briefing, {.content = std::string(kBriefingContent)}, briefingFlags(choices, path));
            report.companion_files.push_back(briefing);
        } catch (const InputError& error) {
            // A package from pip has no desktop program, and its exports should not raise a warning each
            // time.
            report.notes.emplace_back(NoticeKind::Fact, whyNoBriefing(error));
        }
    }
    Report notices = report.notes;
    for (const std::filesystem::path& file : report.companion_files)
        notices.emplace_back("with the missions goes " + file.string());
    noteAll(notices, report.warnings);
    noteAll(notices, choicesWithoutEffect(choices, format, is_briefing));
    return {.paths = {report.files.begin(), report.files.end()}, .notices = sentencesOf(notices)};
}

std::string MissionPlan::openInWindow(const std::string& path) const {
    library::TemporaryFolder folder;
    std::string result_file = path.empty() ? (folder.path() / "plan.h5").string() : path;
    save(result_file);
    library::openDesktopProgram(result_file, folder.path() / "messages.txt");
    if (path.empty()) folder.keep();
    return result_file;
}

}  // namespace radiowing
