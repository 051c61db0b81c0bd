#include "core/io/project_file.h"

#include <fmt/core.h>

#include <list>
#include <map>

#include "core/io/files.h"
#include "core/io/result_group.h"
#include "core/io/search_group.h"
#include "core/radio/store/tracer.h"

namespace radiowing {
namespace {

constexpr const char* kRunNumbers = "/run_numbers";
constexpr const char* kViewText = "/view";
/// On a run whose whole maps are a link: the run that they were written for, or 0 for the project's own.
constexpr const char* kMapsOf = "maps_of";
constexpr std::uint64_t kMostRuns = 100'000;
constexpr double kHighestRunNumber = 1e9;

/// Those whose whole maps have been written or read, by the number of their run.
using MapOwners = std::map<std::int64_t, std::shared_ptr<const Problem>>;

bool haveSameWholeMaps(const Problem& one, const Problem& other) {
    if (one.map.source != other.map.source || !haveSameRadioMap(one.scenario, other.scenario)) return false;
    // The tracer makes the same maps each time, but two files of one name can differ.
    return (one.map.tracer && other.map.tracer) || one.map.fields == other.map.fields;
}

void writeOrLinkMaps(Hdf5File& file, const StoredRun& run, MapOwners& owners) {
    for (const auto& [number, owner] : owners) {
        if (!haveSameWholeMaps(*owner, *run.result.problem)) continue;
        file.link(kMapGroup, (number == 0 ? "" : groupOfRun(number)) + kMapGroup);
        return file.writeAttribute("/", kMapsOf, number);
    }
    writeWholeMaps(file, run.result.problem->map);
    owners[run.number] = run.result.problem;
}

std::vector<int> readRunNumbers(const Hdf5File& file) {
    std::vector<int> numbers;
    if (!file.has(kRunNumbers)) return numbers;
    const Hdf5File::Shape found = file.shapeOf(kRunNumbers);
    for (const double number :
         file.readNumbers(kRunNumbers, datasetShape(found.empty() ? 0 : std::min(found[0], kMostRuns)))) {
        if (!(number > (numbers.empty() ? 0 : numbers.back()) && number <= kHighestRunNumber) ||
            number != std::floor(number))
            throw InputError(fmt::format("{} must hold rising whole numbers from 1", kRunNumbers));
        numbers.push_back(static_cast<int>(number));
    }
    return numbers;
}

StoredRun readRun(const Hdf5File& file, int number, MapOwners& owners) {
    const auto owner =
        owners.find(file.hasAttribute("/", kMapsOf) ? file.readIntegerAttribute("/", kMapsOf) : -1);
    const bool shares_maps =
        owner != owners.end() && haveSameRadioMap(owner->second->scenario, readGroupScenario(file));
    ResultFile contents = readResultGroup(file, shares_maps ? &owner->second->map : nullptr);
    if (!contents.result) throw InputError("/plan is missing");
    if (file.has(kMapGroup)) owners[number] = contents.problem;
    return {.number = number,
            .result = std::move(*contents.result),
            .name = file.readTextAttribute("/", "name"),
            .was_stopped = file.readIntegerAttribute("/", "was_stopped") != 0,
            .recording = readSearch(file, *contents.problem)};
}

Project readProject(Hdf5File& file) {
    Project project{.scenario = readGroupScenario(file)};
    MapOwners owners;
    if (file.has(kMapGroup)) owners[0] = project.mapped = readResultGroup(file).problem;
    if (file.has(kViewText)) project.view = file.readText(kViewText);
    const std::vector<int> numbers = readRunNumbers(file);
    if (file.hasAttribute("/", "run_in_view")) {
        const auto in_view = std::ranges::find(numbers, file.readIntegerAttribute("/", "run_in_view"));
        if (in_view == numbers.end())
            throw InputError(fmt::format("the run in view is not among {}", kRunNumbers));
        project.run_in_view = *in_view;
    }
    for (const int number : numbers) {
        file.enterGroup(groupOfRun(number));
        project.runs.push_back(
            namingFile(fmt::format("run {}", number), [&] { return readRun(file, number, owners); }));
    }
    return project;
}

}  // namespace

bool isProjectFile(const std::filesystem::path& path) {
    try {
        return isHdf5File(path) && holdsProject(Hdf5File(path, Hdf5File::Mode::Read));
    } catch (const InputError&) {
        return false;
    }
}

void requireNoProjectAt(const std::filesystem::path& path) {
    if (isProjectFile(path))
        throw InputError(path.string() +
                         ": this is a project, whose runs would be lost; choose another name");
}

Project loadProject(const std::filesystem::path& path) {
    return namingFile(path, [&] {
        Hdf5File file(path, Hdf5File::Mode::Read);
        if (holdsProject(file)) return readProject(file);
        ResultFile contents = readResultGroup(file);
        Project project{.scenario = contents.problem->scenario, .mapped = contents.problem};
        if (contents.result) project.runs.push_back({.number = 1, .result = std::move(*contents.result)});
        project.run_in_view = countOf(project.runs);
        return project;
    });
}

void saveProject(const Project& project, const std::filesystem::path& path) {
    std::list<ResultGroupWriter> writers;
    std::vector<int> numbers;
    for (const StoredRun& run : project.runs) {
        writers.emplace_back(run.result, run.outlook.get());
        numbers.push_back(run.number);
    }
    saveHdf5File(path, [&](Hdf5File& file) {
        writeGroupScenario(file, project.scenario, kProjectFormat, kProjectVersion);
        if (!project.view.empty()) file.write(kViewText, project.view);
        if (!numbers.empty()) file.write(kRunNumbers, datasetShape(numbers.size()), numbers);
        if (project.run_in_view > 0)
            file.writeAttribute("/", "run_in_view", std::int64_t{project.run_in_view});
        MapOwners owners;
        if (project.mapped) {
            writeWholeMaps(file, project.mapped->map);
            owners[0] = project.mapped;
        }
        for (const StoredRun& run : project.runs) {
            file.enterGroup(groupOfRun(run.number));
            writers.front().write(file);
            writers.pop_front();
            file.writeAttribute("/", "name", run.name);
            file.writeAttribute("/", "was_stopped", std::int64_t{run.was_stopped ? 1 : 0});
            if (!run.result.problem->uses_exact_positions) writeOrLinkMaps(file, run, owners);
            if (run.recording) writeSearch(file, run.recording->search(), *run.result.problem);
        }
    });
}

}  // namespace radiowing
