#include "core/io/search_group.h"

#include <fmt/format.h>

#include "core/base/text.h"
#include "core/io/history_phases.h"
#include "core/scenario/limits.h"

namespace radiowing {
namespace {

constexpr const char* kSearchGroup = "/search";
constexpr const char* kFrameRows = "/search/frames";
constexpr const char* kSearchHistory = "/search/history";
/// Each frame's leader, its warm start and then its particles, as far as it has them.
constexpr const char* kFramePaths = "/search/paths_m";
constexpr const char* kFitnessRows = "/search/fitness";

constexpr const char* kSearchPhases = "/search/history_phases";
// A project may lack the rest, which tell what the search did.
/// For each frame: how many rows it has in the datasets below.
constexpr const char* kDetailRows = "/search/details";
constexpr const char* kProvenanceRows = "/search/provenance";
constexpr const char* kFrameSchedules = "/search/schedules";
constexpr const char* kFrameShares = "/search/shares";
constexpr const char* kVelocities = "/search/velocities_m";
/// Only the own bests that have changed, each with its particle and its fitness.
constexpr const char* kOwnBestPaths = "/search/own_bests_m";
constexpr const char* kOwnBestRows = "/search/own_bests";
constexpr int kDetailColumns = 4;
constexpr int kProvenanceColumns = 10;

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

    Paths nextPaths(const Problem& problem) {
        const std::span<const double> row = next();
        Paths paths(problem.uavCount(), problem.slotCount());
        for (int i = 0; i < countOf(row); ++i) {
            if (!(std::abs(row[i]) <= limits::kCoordinateM))
                throw InputError(fmt::format("{} holds the impossible value {}", path_, row[i]));
            paths.flat()[i / 3][i % 3] = row[i];
        }
        return paths;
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

void appendPaths(std::vector<double>& points_m, const Paths& paths) {
    for (const Vec3 point : paths.flat()) points_m.insert(points_m.end(), {point.x, point.y, point.z});
}

/// Writes nothing for no values.
void writeRows(Hdf5File& file, const char* path, const std::vector<double>& values, Hdf5File::Shape row_shape,
               const std::string& column_names = {}) {
    if (values.empty()) return;
    std::uint64_t rows = values.size();
    for (const std::uint64_t size : row_shape) rows /= size;
    row_shape.insert(row_shape.begin(), rows);
    file.write(path, row_shape, values);
    if (!column_names.empty()) file.writeAttribute(path, "columns", column_names);
}

Hdf5File::Shape shapeOfPaths(const Problem& problem) {
    return datasetShape(problem.uavCount(), problem.slotCount(), 3);
}

Hdf5File::Shape shapeOfShares(const Problem& problem) {
    return datasetShape(problem.slotCount(), problem.uavCount() * problem.ugvCount());
}

void writeDetails(Hdf5File& file, const RecordedSearch& search, const Problem& problem) {
    std::vector<double> details;
    std::vector<double> provenance;
    std::vector<double> schedules;
    std::vector<double> shares;
    std::vector<float> velocities_m;
    std::vector<double> own_bests_m;
    std::vector<double> own_bests;
    const Frame* before = nullptr;
    for (const std::shared_ptr<const Frame>& frame : search.frames) {
        double changed = 0;
        for (int k = 0; k < countOf(frame->own_bests); ++k) {
            if (before != nullptr && k < countOf(before->own_bests) &&
                before->own_bests[k] == frame->own_bests[k])
                continue;
            ++changed;
            appendPaths(own_bests_m, frame->own_bests[k]->paths);
            own_bests.insert(own_bests.end(), {1.0 * k, frame->own_bests[k]->fitness.total});
        }
        details.insert(details.end(), {frame->schedule.empty() ? 0.0 : 1.0, frame->shares.empty() ? 0.0 : 1.0,
                                       1.0 * frame->velocities_m.rows(), changed});
        schedules.insert(schedules.end(), frame->schedule.flat().begin(), frame->schedule.flat().end());
        shares.insert(shares.end(), frame->shares.flat().begin(), frame->shares.flat().end());
        velocities_m.insert(velocities_m.end(), frame->velocities_m.flat().begin(),
                            frame->velocities_m.flat().end());
        for (const Particle& particle : frame->particles) {
            const Provenance& made = particle.provenance;
            provenance.insert(
                provenance.end(),
                {1.0 * made.crossed_with, made.is_mutated ? 1.0 : 0.0, made.repaired_m, made.inertia_m,
                 made.own_pull_m, made.swarm_pull_m, 1.0 * static_cast<int>(made.origin), 1.0 * made.number,
                 1.0 * made.parent, made.survives ? 1.0 : 0.0});
        }
        before = frame.get();
    }
    writeRows(file, kDetailRows, details, datasetShape(kDetailColumns),
              "schedules,shares,velocities,own_bests");
    file.writeAttribute(kDetailRows, "origins", fmt::format("{}", fmt::join(kOriginNames, ",")));
    writeRows(
        file, kProvenanceRows, provenance, datasetShape(kProvenanceColumns),
        "crossed_with,is_mutated,repaired_m,inertia_m,own_pull_m,swarm_pull_m,origin,number,parent,survives");
    writeRows(file, kFrameSchedules, schedules, datasetShape(problem.uavCount(), problem.slotCount()));
    writeRows(file, kFrameShares, shares, shapeOfShares(problem));
    writeRows(file, kOwnBestPaths, own_bests_m, shapeOfPaths(problem));
    writeRows(file, kOwnBestRows, own_bests, datasetShape(2), "particle,fitness");
    if (velocities_m.empty()) return;
    Hdf5File::Shape shape = shapeOfPaths(problem);
    shape.insert(shape.begin(), velocities_m.size() / (3 * shape[0] * shape[1]));
    file.createFloats(kVelocities, shape);
    file.writeSlab(kVelocities, {}, velocities_m);
}

/// Gives each frame in turn what writeDetails() has written of it.
class DetailReader {
public:
    DetailReader(const Hdf5File& file, const Problem& problem)
        : problem_(problem),
          details_(file, kDetailRows, datasetShape(kDetailColumns)),
          provenance_(file, kProvenanceRows, datasetShape(kProvenanceColumns)),
          schedules_(file, kFrameSchedules, datasetShape(problem.uavCount(), problem.slotCount())),
          shares_(file, kFrameShares, shapeOfShares(problem)),
          velocities_(file, kVelocities, shapeOfPaths(problem)),
          own_best_paths_(file, kOwnBestPaths, shapeOfPaths(problem)),
          own_best_rows_(file, kOwnBestRows, datasetShape(2)) {}

    void complete(Frame& frame) {
        if (!details_.hasMore()) return;
        const std::span<const double> counts = details_.next();
        if (frame.leader.empty())
            throw InputError(fmt::format("{} has a frame without a leader", kFrameRows));
        for (Particle& particle : frame.particles) particle.provenance = provenanceOf(provenance_.next());
        if (counts[0] != 0) {
            frame.schedule = {problem_.uavCount(), problem_.slotCount()};
            std::ranges::transform(schedules_.next(), frame.schedule.flat().begin(), [&](double ugv) {
                return countInSearch(ugv, kIdle, problem_.ugvCount() - 1);
            });
        }
        if (counts[1] != 0) {
            frame.shares = {problem_.slotCount(), problem_.uavCount() * problem_.ugvCount()};
            std::ranges::copy(shares_.next(), frame.shares.flat().begin());
        }
        if (counts[2] != 0) addSwarmMemory(frame, countInSearch(counts[3], 0));
    }

private:
    static Provenance provenanceOf(std::span<const double> row) {
        return {.crossed_with = countInSearch(row[0], -1),
                .is_mutated = row[1] != 0,
                .repaired_m = row[2],
                .inertia_m = row[3],
                .own_pull_m = row[4],
                .swarm_pull_m = row[5],
                .origin = static_cast<Origin>(countInSearch(row[6], 0, countOf(kOriginNames) - 1)),
                .number = countInSearch(row[7], 0),
                .parent = countInSearch(row[8], 0),
                .survives = row[9] != 0};
    }

    void addSwarmMemory(Frame& frame, int changed_own_bests) {
        const int count = countOf(frame.particles);
        frame.velocities_m = {count, 3 * problem_.uavCount() * problem_.slotCount()};
        for (int k = 0; k < count; ++k) {
            const Paths velocity = velocities_.nextPaths(problem_);
            for (int i = 0; i < frame.velocities_m.columns(); ++i)
                frame.velocities_m(k, i) = static_cast<float>(velocity.flat()[i / 3][i % 3]);
        }
        own_bests_.resize(count);
        for (int left = changed_own_bests; left > 0; --left) {
            const std::span<const double> row = own_best_rows_.next();
            own_bests_[countInSearch(row[0], 0, count - 1)] = std::make_shared<const Particle>(
                Particle{own_best_paths_.nextPaths(problem_), {.total = row[1]}});
        }
        if (std::ranges::count(own_bests_, nullptr) > 0)
            throw InputError(fmt::format("{} has too few rows", kOwnBestRows));
        frame.own_bests = own_bests_;
    }

    const Problem& problem_;
    SearchRows details_;
    SearchRows provenance_;
    SearchRows schedules_;
    SearchRows shares_;
    SearchRows velocities_;
    SearchRows own_best_paths_;
    SearchRows own_best_rows_;
    /// The last that was read for each particle.
    std::vector<std::shared_ptr<const Particle>> own_bests_;
};

}  // namespace

void writeSearch(Hdf5File& file, const RecordedSearch& search, const Problem& problem) {
    if (search.frames.empty()) return;
    std::vector<double> frames;
    std::vector<double> points_m;
    std::vector<double> fitness;
    for (const std::shared_ptr<const Frame>& frame : search.frames) {
        for (const int count :
             {static_cast<int>(frame->phase), frame->round, frame->iteration, frame->history_size,
              frame->leader.empty() ? 0 : 1, frame->warm_start.empty() ? 0 : 1, countOf(frame->particles)})
            frames.push_back(count);
        appendPoint(frames, frame->point);
        appendPaths(points_m, frame->leader);
        appendPaths(points_m, frame->warm_start);
        for (const Particle& particle : frame->particles) {
            const Fitness& terms = particle.fitness;
            appendPaths(points_m, particle.paths);
            fitness.insert(fitness.end(), {terms.rate_sum, terms.speed_excess, terms.turn_excess,
                                           terms.collision_m, terms.total});
        }
    }
    std::vector<double> history;
    for (const HistoryPoint& point : search.history) appendPoint(history, point);

    writeRows(file, kFrameRows, frames, datasetShape(kFrameColumns),
              std::string(kFrameColumnNames) + kPointColumnNames);
    writeRows(file, kSearchHistory, history, datasetShape(kPointColumns), kPointColumnNames);
    writeHistoryPhases(file, kSearchPhases, search.history);
    writeRows(file, kFitnessRows, fitness, datasetShape(kFitnessColumns),
              "rate_sum,speed_excess,turn_excess,collision_m,total");
    writeRows(file, kFramePaths, points_m, shapeOfPaths(problem));
    writeDetails(file, search, problem);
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
    readHistoryPhases(file, kSearchPhases, search.history);

    const std::string phase_text = file.readTextAttribute(kSearchGroup, "phases");
    const std::vector<std::string_view> phases = split(phase_text, ",");
    const Gauge gauge(problem.scenario);
    SearchRows paths(file, kFramePaths, shapeOfPaths(problem));
    DetailReader details(file, problem);
    SearchRows fitness(file, kFitnessRows, datasetShape(kFitnessColumns));
    const auto pathsIf = [&](double is_there) { return is_there != 0 ? paths.nextPaths(problem) : Paths(); };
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
                {paths.nextPaths(problem), {terms[0], terms[1], terms[2], terms[3], terms[4]}});
        }
        details.complete(frame);
        search.frames.push_back(std::make_shared<const Frame>(std::move(frame)));
    }
    if (search.frames.empty()) throw InputError(fmt::format("{} is missing", kFrameRows));
    return std::make_shared<Recording>(gauge, std::move(search));
}

}  // namespace radiowing
