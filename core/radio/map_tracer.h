#pragma once

#include <mutex>

#include "core/radio/field_key.h"
#include "core/radio/radio_map.h"

namespace radiowing {

class FieldCache;
class TracingSite;

/// From a UGV in a slot to one exact position.
struct ExactLink {
    int ugv;
    int slot;
    Vec3 receiver;
};

/// Traces what a scenario's RadioMap is asked for, unless the cache has it. Any thread may call it.
class MapTracer {
public:
    MapTracer(Scenario scenario, std::shared_ptr<FieldCache> cache);

    const std::shared_ptr<FieldCache>& cache() const { return cache_; }
    /// See sharingLengthM().
    double sharingM() const { return sharing_m_; }

    /// Far tiles may come from a nearby slot's transmitter. Nothing if stopped.
    std::optional<Table<LossField>> tiles(const TileNeeds& needs, const FetchOptions& options);
    Tile tile(int ugv, int slot, int tile);

    /// These share nothing.
    std::optional<Table<LossField>> wholeFields(const FetchOptions& options);
    LossField wholeField(int ugv, int slot);

    /// The loss of each link. The latest are remembered, so a plan that is judged again costs little.
    /// Nothing if stopped.
    std::optional<std::vector<float>> linkLossesDb(std::span<const ExactLink> links,
                                                   const std::stop_token& stop = {});
    /// Takes these losses as given, for good: a stored result keeps its rate whatever the tracer becomes.
    void adoptLinkLosses(std::span<const ExactLink> links, std::span<const float> loss_db);

private:
    /// One transmitter, which several slots have when a UGV stands still.
    struct Sender {
        FieldKey key;
        int ugv;
        int slot;
    };
    struct KnownLink {
        Vec3 receiver;
        float loss_db;
    };

    const TracingSite& site();
    int senderFor(int ugv, int slot, int tile) const;
    LossField fetch(int sender, std::span<const int> tiles, LossField known);
    /// For each sender, a field with at least the tiles that `wanted` gives for it.
    std::optional<std::vector<LossField>> fetchAll(
        const std::function<std::span<const int>(int sender)>& wanted, const FetchOptions& options);
    std::optional<float> knownLossDb(const ExactLink& link) const;

    Scenario scenario_;
    std::shared_ptr<FieldCache> cache_;
    Grid grid_;
    FieldKey scene_key_;
    Table<Vec3> ugv_positions_;
    double sharing_m_;
    std::vector<Sender> senders_;
    /// [UGV, slot]: index into `senders_`, for near tiles and for far ones.
    Table<int> own_sender_;
    Table<int> shared_sender_;

    std::once_flag site_made_;
    std::shared_ptr<const TracingSite> site_;

    std::mutex links_mutex_;
    /// [UGV, slot], oldest first.
    Table<std::vector<KnownLink>> adopted_links_;
    Table<std::vector<KnownLink>> recent_links_;
};

}  // namespace radiowing
