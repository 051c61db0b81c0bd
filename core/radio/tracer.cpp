#include "core/radio/tracer.h"

#include "core/base/parallel.h"
#include "core/radio/field_cache.h"
#include "core/radio/path_search.h"
#include "core/scenario/validation.h"

namespace radiowing {

/// All that the fields of one scene share.
struct TracingSite {
    explicit TracingSite(const Scenario& scenario)
        : scene(scenario), grid(radioGrid(scenario)), receivers(receiversInGrid(grid, scene.world)) {}

    RadioScene scene;
    Grid grid;
    Receivers receivers;
};

namespace {

LossField traceField(const TracingSite& site, const Transmitter& transmitter) {
    const std::vector<float> loss_db = traceFrom(site.scene, transmitter, site.receivers).loss_db;
    std::vector<float> field(site.grid.cellCount(), std::numeric_limits<float>::infinity());
    std::vector<std::uint8_t> counts(field.size());
    for (std::size_t i = 0; i < loss_db.size(); ++i) {
        float& mean_db = field[site.receivers.cell[i]];
        const int count = ++counts[site.receivers.cell[i]];
        mean_db = count == 1 ? loss_db[i] : mean_db + (loss_db[i] - mean_db) / static_cast<float>(count);
    }
    return std::make_shared<const std::vector<float>>(std::move(field));
}

/// One transmitter position, which several slots share when a UGV stands still.
struct Wanted {
    FieldKey key;
    Transmitter transmitter;
    LossField field{};
};

void traceMissing(const Scenario& scenario, const FieldKey& scene_key, const TraceOptions& options,
                  FieldCache& cache, std::vector<Wanted>& wanted) {
    std::vector<Wanted*> missing;
    for (Wanted& entry : wanted) {
        if (!entry.field) missing.push_back(&entry);
    }
    if (missing.empty()) return;
    std::shared_ptr<const TracingSite> site = cache.findSite(scene_key);
    if (!site) cache.storeSite(scene_key, site = std::make_shared<const TracingSite>(scenario));

    std::mutex progress_mutex;
    int done = 0;
    parallelFor(countOf(missing), [&](int i) {
        if (options.stop.stop_requested()) return;
        missing[i]->field = traceField(*site, missing[i]->transmitter);
        cache.store(missing[i]->key, missing[i]->field);
        const std::scoped_lock lock(progress_mutex);
        if (options.on_progress) options.on_progress(++done, countOf(missing));
    });
}

}  // namespace

std::optional<RadioMap> traceRadioMap(const Scenario& scenario, const TraceOptions& options) {
    requireWellFormed(scenario);
    requireTraceable(scenario);
    const FieldKey scene_key = sceneKey(scenario);
    std::vector<Wanted> wanted;
    std::map<FieldKey, int> index_of;
    std::vector<int> entry_of_slot;
    for (int n = 0; n < countOf(scenario.ugvs); ++n) {
        for (int t = 0; t < scenario.slot_count; ++t) {
            const Transmitter transmitter = transmitterInSlot(scenario, n, t);
            const auto [entry, is_new] = index_of.emplace(fieldKey(scene_key, transmitter), countOf(wanted));
            if (is_new) wanted.push_back({entry->first, transmitter});
            entry_of_slot.push_back(entry->second);
        }
    }

    RadioMap map{radioGrid(scenario), Table<LossField>(countOf(scenario.ugvs), scenario.slot_count)};
    FieldCache no_cache({.memory_bytes = 0});
    FieldCache& cache = options.cache != nullptr ? *options.cache : no_cache;
    withThreads(options.threads, [&] {
        parallelFor(countOf(wanted),
                    [&](int i) { wanted[i].field = cache.find(wanted[i].key, map.grid.cellCount()); });
        if (std::ranges::all_of(wanted, [](const Wanted& entry) { return entry.field != nullptr; })) return;
        traceMissing(scenario, scene_key, options, cache, wanted);
        cache.trimDisk();
    });
    if (options.stop.stop_requested()) return std::nullopt;
    std::ranges::transform(entry_of_slot, map.fields.flat().begin(),
                           [&](int entry) { return wanted[entry].field; });
    return map;
}

LossField traceOneField(const Scenario& scenario, const Transmitter& transmitter, FieldCache& cache) {
    const FieldKey scene_key = sceneKey(scenario);
    const FieldKey key = fieldKey(scene_key, transmitter);
    std::vector<Wanted> wanted{{key, transmitter, cache.find(key, radioGrid(scenario).cellCount())}};
    traceMissing(scenario, scene_key, {}, cache, wanted);
    return wanted.front().field;
}

PointTrace traceRays(const Scenario& scenario, const Transmitter& transmitter, Vec3 receiver) {
    const RadioScene scene(scenario);
    const Receivers receivers = receiversAt(std::span(&receiver, 1), scene.world);
    if (receivers.cell.empty()) return {};
    TracedLosses traced = traceFrom(scene, transmitter, receivers, true);
    return {std::move(traced.paths), traced.loss_db.front()};
}

bool haveSameRadioMap(const Scenario& a, const Scenario& b) {
    return a.slot_count == b.slot_count && mapKey(a) == mapKey(b);
}

}  // namespace radiowing
