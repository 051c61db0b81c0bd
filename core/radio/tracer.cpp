#include "core/radio/tracer.h"

#include <mutex>

#include "core/base/parallel.h"
#include "core/radio/radio_scene.h"
#include "core/radio/receivers.h"
#include "core/scenario/validation.h"

namespace radiowing {
namespace {

/// ITU-R P.526, single knife edge.
double knifeEdgeLossDb(double nu) {
    return nu <= -0.78 ? 0 : 6.9 + 20 * std::log10(std::sqrt(square(nu - 0.1) + 1) + nu - 0.1);
}

/// Free space plus the knife edge of the roof that intrudes most.
LossField traceField(const RadioScene& scene, const Receivers& receivers, int cell_count, Vec3 source) {
    std::vector<float> loss_db(cell_count, std::numeric_limits<float>::infinity());
    std::vector<Vec2> edges;
    for (const Column& column : receivers.columns) {
        const double range_m = distance(source.xy(), column.position);
        edges.clear();
        scene.walls.forEachCrossing(source.xy(), column.position, [&](int wall, double share, bool) {
            edges.push_back({share * range_m, scene.walls[wall].top_m - source.z});
            return true;
        });
        for (int i = column.first; i < column.end; ++i) {
            const Vec2 target{range_m, receivers.height_m[i] - source.z};
            double nu = -kInfinity;
            for (const Vec2 edge : edges) {
                const double excess_m = std::max(0.0, norm(edge) + distance(edge, target) - norm(target));
                nu = std::max(
                    nu, std::copysign(2 * std::sqrt(excess_m / scene.wavelength_m), cross(target, edge)));
            }
            const double free_db =
                20 * std::log10(4 * kPi * std::max(norm(target), 1.0) / scene.wavelength_m);
            loss_db[receivers.cell[i]] =
                static_cast<float>(free_db + (scene.settings.roof_diffraction ? knifeEdgeLossDb(nu) : 0));
        }
    }
    return std::make_shared<const std::vector<float>>(std::move(loss_db));
}

}  // namespace

bool haveSameRadioMap(const Scenario& a, const Scenario& b) {
    const auto sameToRadio = [](const Building& one, const Building& other) {
        return one.shape == other.shape && one.material == other.material;
    };
    return a.area == b.area && a.flight.min_altitude_m == b.flight.min_altitude_m &&
           a.flight.max_altitude_m == b.flight.max_altitude_m && a.radio.cell_m == b.radio.cell_m &&
           a.radio.frequency_hz == b.radio.frequency_hz && a.tracer == b.tracer &&
           ugvPositions(a) == ugvPositions(b) && std::ranges::equal(a.buildings, b.buildings, sameToRadio);
}

std::optional<RadioMap> traceRadioMap(const Scenario& scenario, const TraceOptions& options) {
    requireWellFormed(scenario);
    requireTraceable(scenario);
    const Table<Vec3> sources = ugvPositions(scenario);
    RadioMap map{radioGrid(scenario), Table<LossField>(sources.rows(), sources.columns())};
    withThreads(options.threads, [&] {
        const RadioScene scene(scenario);
        const Receivers receivers = receiversInGrid(map.grid, scene.world);
        std::mutex progress_mutex;
        int done = 0;
        parallelFor(countOf(sources.flat()), [&](int i) {
            if (options.stop.stop_requested()) return;
            map.fields.flat()[i] = traceField(scene, receivers, map.grid.cellCount(), sources.flat()[i]);
            const std::scoped_lock lock(progress_mutex);
            if (options.on_progress) options.on_progress(++done, countOf(sources.flat()));
        });
    });
    if (options.stop.stop_requested()) return std::nullopt;
    return map;
}

}  // namespace radiowing
