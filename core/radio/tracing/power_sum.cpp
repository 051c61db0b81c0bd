#include "core/radio/tracing/power_sum.h"

namespace radiowing {
namespace {

/// The loss that is added to every path of an antenna inside a building.
constexpr double kBuildingEntryLossDb = 20;

/// The share of the direct ray's power that is kept where it passes a corner with the clearance `nu`.
///
/// This is our own correction for adding powers without phase. On the shadow boundary the true power is a
/// quarter of that in free space, and the diffracted ray alone carries all of it. Adding the whole direct ray
/// on the lit side would make the sum jump by 7 dB. So the direct ray gets only the difference between the
/// knife-edge curve and the diffracted ray, scaled to reach 1 where the edge stops having an effect.
double directShareBesideCorner(double nu) {
    const auto edgeGain = [](double at) { return gainFromLoss(knifeEdgeLossDb(at)); };
    return (edgeGain(-nu) - edgeGain(nu)) / (edgeGain(kClearNu) - edgeGain(-kClearNu));
}

}  // namespace

PowerSum::PowerSum(const RadioScene& scene, const Source& source, const Receivers& receivers, bool keep_paths)
    : scene_(scene),
      source_(source),
      receivers_(receivers),
      keep_paths_(keep_paths),
      flush_size_(keep_paths ? 1 : kBatchSize),
      entry_gain_(source.is_indoors ? static_cast<float>(gainFromLoss(kBuildingEntryLossDb)) : 1),
      sums_(2 * receivers.cell.size()),
      direct_share_(receivers.cell.size(), 1),
      terms_(countOf(receivers.cell)) {}

int PowerSum::append(PathBatch& batch, const UnfoldedPath& path, bool straight) {
    const int at = batch.size;
    ++batch.size;
    batch.sum[at] = 2 * path.receiver + (straight ? 0 : 1);
    batch.range_m[at] = static_cast<float>(path.range_m);
    batch.rise_m[at] = static_cast<float>(path.rise_m);
    batch.weight[at] = path.weight;
    return at;
}

void PowerSum::addDirect(const UnfoldedPath& path, const Intrusion& intrusion,
                         const Surroundings& surroundings) {
    terms_.in_sight[path.receiver] = intrusion.blocks() || source_.is_indoors ? 0 : 1;
    // flushDirect() multiplies this by the spread that diffraction takes from the path.
    terms_.blocked_spread[path.receiver] = surroundings.scatter_gain * entry_gain_;
    terms_.height_m[path.receiver] = surroundings.height_m;
    terms_.trees_db[path.receiver] = surroundings.trees_db;
    const int at = append(direct_batch_, path, true);
    direct_batch_.nu[at] = static_cast<float>(intrusion.nu);
    direct_batch_.single_nu[at] = static_cast<float>(intrusion.single_nu);
    if (direct_batch_.size == flush_size_) flushDirect();
}

void PowerSum::addReflected(const UnfoldedPath& path, std::span<const Bounce> bounces) {
    ReflectedBatch& batch = reflected_batches_[bounces.size() - 1];
    const bool is_straight = bounces.size() == 1 && bounces[0].up != 0;
    const int at = append(batch, path, is_straight);
    for (std::size_t i = 0; i < bounces.size(); ++i) {
        ReflectedBatch::Bounce& into = batch.bounces[i];
        into.along[at] = bounces[i].along;
        into.aside[at] = bounces[i].aside;
        into.up[at] = bounces[i].up;
        into.permittivity_real[at] = bounces[i].permittivity.real();
        into.permittivity_imag[at] = bounces[i].permittivity.imag();
    }
    if (batch.size == flush_size_) flushReflected(countOf(bounces));
}

void PowerSum::addCorner(const Bend& bend, int receiver, float weight) {
    const std::complex<float> permittivity = scene_.solid_permittivity[bend.corner.solid];
    const double rise_m = receivers_.height_m[receiver] - source_.position.z;
    const int at =
        append(corner_batch_,
               {.receiver = receiver, .range_m = bend.range_m, .rise_m = rise_m, .weight = weight}, false);
    corner_batch_.approach_m[at] = static_cast<float>(bend.approach_m);
    corner_batch_.source_angle_rad[at] = bend.source_angle_rad;
    corner_batch_.receiver_angle_rad[at] = bend.receiver_angle_rad;
    corner_batch_.wedge[at] = static_cast<float>(bend.corner.wedge);
    corner_batch_.permittivity_real[at] = permittivity.real();
    corner_batch_.permittivity_imag[at] = permittivity.imag();
    if (corner_batch_.size == flush_size_) flushCorners();

    // If the direct ray passes close to this corner, it is weakened.
    if (!bend.is_lit) return;
    const double lit_angle_rad = kPi - std::abs(bend.receiver_angle_rad - bend.source_angle_rad);
    // Dividing this by the wavelength and the path's length gives nu². The next test skips the square roots
    // for the many paths whose nu is surely above 1.
    const double squared_nu_m2 =
        square(lit_angle_rad) * 2 * bend.approach_m * (bend.range_m - bend.approach_m);
    if (squared_nu_m2 > (bend.range_m + std::abs(rise_m)) * scene_.wavelength_m) return;
    const double nu = std::sqrt(squared_nu_m2 / scene_.wavelength_m / norm(Vec2{bend.range_m, rise_m}));
    if (nu < -kClearNu)
        direct_share_[receiver] =
            std::min(direct_share_[receiver], static_cast<float>(directShareBesideCorner(nu)));
}

void PowerSum::collect(PathBatch& batch) {
    for (int i = 0; i < batch.size; ++i) sums_[batch.sum[i]] += batch.spread[i] * batch.weight[i];
    last_spread_ = batch.spread[0] * batch.weight[0];
    batch.size = 0;
}

void PowerSum::flushDirect() {
    DirectBatch& batch = direct_batch_;
    spreadOfDirect(batch);
    const TracerSettings& settings = scene_.settings;
    for (int i = 0; i < batch.size; ++i) {
        const int receiver = batch.sum[i] / 2;
        const float squared_m2 =
            std::max(1.0F, batch.range_m[i] * batch.range_m[i] + batch.rise_m[i] * batch.rise_m[i]);
        terms_.squared_length_m2[receiver] = squared_m2;
        terms_.diffraction_db[receiver] = batch.diffraction_db[i];
        terms_.blocked_spread[receiver] *=
            batch.diffraction_db[i] > 0 ? std::max(0.0F, 1 / squared_m2 - batch.spread[i]) : 0;
        if (!settings.roof_diffraction) batch.spread[i] = 1 / squared_m2;
    }
    collect(batch);
}

void PowerSum::flushReflected(int bounces) {
    spreadOfReflected(reflected_batches_[bounces - 1], bounces, scene_.settings.polarisation);
    collect(reflected_batches_[bounces - 1]);
}

void PowerSum::flushCorners() {
    spreadOfCorner(corner_batch_, static_cast<float>(scene_.wavelength_m), scene_.settings.polarisation);
    collect(corner_batch_);
}

std::vector<float> PowerSum::negligibleSpread() {
    flushDirect();
    std::vector<float> spread = scatteredSpread(terms_, scene_.settings);
    if (scene_.settings.model == RadioModel::Geometric) return spread;
    // The searches' estimates include neither the antennas' gains nor the building's entry loss. The
    // threshold is therefore divided by the peak gain, and the entry loss is taken out of the scattered
    // power.
    const auto share =
        static_cast<float>(gainFromLoss(scene_.settings.prune_db)) / source_.antennas.peakGain();
    const float per_entry_gain = 1 / entry_gain_;
    for (int i = 0; i < terms_.count; ++i)
        spread[i] = (spread[i] * per_entry_gain + static_cast<float>(sums_[2 * i])) * share;
    return spread;
}

void PowerSum::describeLast(RayPath path) {
    path.loss_db = lossFromGain(last_spread_ * entry_gain_ * square(scene_.wavelength_m / (4 * kPi)));
    paths_.push_back(std::move(path));
}

LossTerms PowerSum::finish() {
    flushDirect();
    for (int bounces = 1; bounces <= kMostReflections; ++bounces) flushReflected(bounces);
    flushCorners();
    const float peak_gain = source_.antennas.peakGain();
    for (int i = 0; i < terms_.count; ++i) {
        const float spread =
            static_cast<float>(sums_[2 * i] * direct_share_[i] + sums_[2 * i + 1]) * entry_gain_;
        terms_.ray_spread[i] = std::min(spread, kMostRays * peak_gain / terms_.squared_length_m2[i]);
    }
    return std::move(terms_);
}

std::vector<RayPath> PowerSum::takePaths() {
    for (RayPath& path : paths_) {
        const auto turns = [](Interaction kind) {
            return kind == Interaction::Wall || kind == Interaction::Corner;
        };
        if (std::ranges::none_of(path.interactions, turns))
            path.loss_db += lossFromGain(direct_share_.front());
    }
    std::erase_if(paths_, [](const RayPath& path) { return !std::isfinite(path.loss_db); });
    std::ranges::stable_sort(paths_, {}, &RayPath::loss_db);
    return std::move(paths_);
}

}  // namespace radiowing
