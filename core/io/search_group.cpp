#include "core/io/search_group.h"

#include <fmt/format.h>

#include "core/base/text.h"
#include "core/scenario/limits.h"

namespace radiowing {
namespace {

constexpr const char* kSearchGroup = "/search";
constexpr const char* kFrameRows = "/search/frames";
constexpr const char* kSearchHistory = "/search/history";
/// Each frame's leader, its warm start and then its particles, as far as it has them.
constexpr const char* kFramePaths = "/search/paths_m";
constexpr const char* kFitnessRows = "/search/fitness";

constexpr const char* kPointColumnNames = "seconds,min_rate_bps_hz,fitness,upper_bound_bps_hz,job_figure";
constexpr int kPointColumns = 5;
constexpr const char* kFrameColumnNames =
    "phase,round,iteration,history_size,has_leader,has_warm_start,particles,";
constexpr int kCountColumns = 7;
constexpr int kFrameColumns = kCountColumns + kPointColumns;
constexpr int kFitnessColumns = 5;
/// Of any one dataset. A recording stays far below this.
constexpr std::uint64_t kMostSearchValues = 100'000'000;

void appendPoint(std::vector<double>& rows, const HistoryPoint& point) {
    rows.insert(rows.end(), {point.seconds, point.min_rate_bps_hz, point.fitness, point.upper_bound_bps_hz,
                             point.job_figure});
}

HistoryPoint pointOfRow(std::span<const double> row) {
    return {row[0], row[1], row[2], row[3], row[4]};
}

/// Hands out a dataset row by row. `row_shape` is its shape after the first index.
class SearchRows {
public:
    SearchRows(const Hdf5File& file, const char* path, Hdf5File::Shape row_shape) : path_(path) {
        for (const std::uint64_t size : row_shape) row_size_ *= size;
        if (!file.has(path)) return;
        const Hdf5File::Shape found = file.shapeOf(path);
        row_shape.insert(row_shape.begin(),
                         found.empty() ? 0 : std::min(found[0], kMostSearchValues / row_size_));
        values_ = file.readNumbers(path, row_shape);
    }

    bool hasMore() const { return taken_ < values_.size(); }
    std::span<const double> next() {
        if (!hasMore()) throw InputError(fmt::format("{} has too few rows", path_));
        taken_ += row_size_;
        return std::span(values_).subspan(taken_ - row_size_, row_size_);
    }

private:
    const char* path_;
    std::size_t row_size_ = 1;
    std::vector<double> values_;
    std::size_t taken_ = 0;
};

int countInSearch(double value, double least, double most = 1e9) {
    if (!(value >= least && value <= most) || value != std::floor(value))
        throw InputError(fmt::format("{} holds the impossible count {}", kSearchGroup, value));
    return static_cast<int>(value);
}

Paths pathsOfRow(std::span<const double> row, const Problem& problem) {
    Paths paths(problem.uavCount(), problem.slotCount());
    for (int i = 0; i < countOf(row); ++i) {
        if (!(std::abs(row[i]) <= limits::kCoordinateM))
            throw InputError(fmt::format("{} holds the impossible value {}", kFramePaths, row[i]));
        paths.flat()[i / 3][i % 3] = row[i];
    }
    return paths;
}

}  // namespace

void writeSearch(Hdf5File& file, const RecordedSearch& search, const Problem& problem) {
    if (search.frames.empty()) return;
    std::vector<double> frames;
    std::vector<double> points_m;
    std::vector<double> fitness;
    const auto appendPaths = [&](const Paths& paths) {
        for (const Vec3 point : paths.flat()) points_m.insert(points_m.end(), {point.x, point.y, point.z});
    };
    for (const std::shared_ptr<const Frame>& frame : search.frames) {
        for (const int count :
             {static_cast<int>(frame->phase), frame->round, frame->iteration, frame->history_size,
              frame->leader.empty() ? 0 : 1, frame->warm_start.empty() ? 0 : 1, countOf(frame->particles)})
            frames.push_back(count);
        appendPoint(frames, frame->point);
        appendPaths(frame->leader);
        appendPaths(frame->warm_start);
        for (const auto& [paths, terms] : frame->particles) {
            appendPaths(paths);
            fitness.insert(fitness.end(), {terms.rate_sum, terms.speed_excess, terms.turn_excess,
                                           terms.collision_m, terms.total});
        }
    }
    std::vector<double> history;
    for (const HistoryPoint& point : search.history) appendPoint(history, point);

    const auto writeRows = [&](const char* path, const std::vector<double>& values, int columns,
                               const std::string& names) {
        if (values.empty()) return;
        file.write(path, datasetShape(values.size() / columns, columns), values);
        file.writeAttribute(path, "columns", names);
    };
    writeRows(kFrameRows, frames, kFrameColumns, std::string(kFrameColumnNames) + kPointColumnNames);
    writeRows(kSearchHistory, history, kPointColumns, kPointColumnNames);
    writeRows(kFitnessRows, fitness, kFitnessColumns, "rate_sum,speed_excess,turn_excess,collision_m,total");
    if (!points_m.empty())
        file.write(kFramePaths,
                   datasetShape(points_m.size() / (3 * problem.uavCount() * problem.slotCount()),
                                problem.uavCount(), problem.slotCount(), 3),
                   points_m);
    file.writeAttribute(kSearchGroup, "phases", fmt::format("{}", fmt::join(kPhaseNames, ",")));
    file.writeAttribute(kSearchGroup, "iterations", std::int64_t{search.iterations});
    file.writeAttribute(kSearchGroup, "stride", std::int64_t{search.stride});
}

std::shared_ptr<Recording> readSearch(const Hdf5File& file, const Problem& problem) {
    if (!file.has(kSearchGroup)) return nullptr;
    const auto countNamed = [&](const char* name) {
        return countInSearch(file.readNumbersAttribute(kSearchGroup, name, 1)[0], 1);
    };
    RecordedSearch search{.iterations = countNamed("iterations"), .stride = countNamed("stride")};
    for (SearchRows rows(file, kSearchHistory, datasetShape(kPointColumns)); rows.hasMore();)
        search.history.push_back(pointOfRow(rows.next()));

    const std::string phase_text = file.readTextAttribute(kSearchGroup, "phases");
    const std::vector<std::string_view> phases = split(phase_text, ",");
    const Gauge gauge(problem.scenario);
    SearchRows paths(file, kFramePaths, datasetShape(problem.uavCount(), problem.slotCount(), 3));
    SearchRows fitness(file, kFitnessRows, datasetShape(kFitnessColumns));
    const auto pathsIf = [&](double is_there) {
        return is_there != 0 ? pathsOfRow(paths.next(), problem) : Paths();
    };
    for (SearchRows rows(file, kFrameRows, datasetShape(kFrameColumns)); rows.hasMore();) {
        const std::span<const double> row = rows.next();
        Frame frame{.phase = static_cast<Phase>(indexOfWord(
                        "phase", phases[countInSearch(row[0], 0, countOf(phases) - 1)], kPhaseNames)),
                    .round = countInSearch(row[1], 0),
                    .iteration = countInSearch(row[2], 0),
                    .leader = pathsIf(row[4]),
                    .warm_start = pathsIf(row[5]),
                    .particles = {},
                    .point = pointOfRow(row.subspan(kCountColumns)),
                    .history_size = countInSearch(row[3], 0),
                    .gauge = gauge};
        for (int left = countInSearch(row[6], 0); left > 0; --left) {
            const std::span<const double> terms = fitness.next();
            frame.particles.push_back(
                {pathsOfRow(paths.next(), problem), {terms[0], terms[1], terms[2], terms[3], terms[4]}});
        }
        search.frames.push_back(std::make_shared<const Frame>(std::move(frame)));
    }
    if (search.frames.empty()) throw InputError(fmt::format("{} is missing", kFrameRows));
    return std::make_shared<Recording>(gauge, std::move(search));
}

}  // namespace radiowing
