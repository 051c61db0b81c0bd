#include "core/radio/roof_diffraction.h"

namespace radiowing {

bool RoofProfile::restsOnSomething(const Section::Span& span, Vec2 column) const {
    constexpr double kBelowM = 0.25;
    const Vec2 direction = unit(column - source_.position.xy());
    const auto isSolidUnder = [&](Vec2 point) {
        const Vec3 under = atHeight(point, span.bottom_m - kBelowM);
        return !scene_.world.isClear(under, under, kContactM);
    };
    // Where an end of the path is under the part, there is air under it.
    if (span.from_m == 0 || (span.to_m == kInfinity && !isSolidUnder(column))) return false;
    return std::ranges::any_of(std::array{0.05, 0.5, 0.95}, [&](double share) {
        const Vec2 point =
            source_.position.xy() + direction * std::lerp(span.from_m, std::min(span.to_m, range_m_), share);
        return isSolidUnder(point);
    });
}

void RoofProfile::assign(const Section& section, Vec2 column, std::span<const Vec2> ridges) {
    const double antenna_m = source_.position.z;
    range_m_ = section.lengthM();
    hull_.clear();
    screens_.clear();
    // The edges come nearly in order, so each is put in its place as it comes.
    const auto addEdge = [&](double along_m, double top_m) {
        std::size_t place = hull_.size();
        hull_.emplace_back();
        for (; place > 0 && hull_[place - 1].x > along_m; --place) hull_[place] = hull_[place - 1];
        hull_[place] = {along_m, top_m - antenna_m};
    };
    for (const Vec2 ridge : ridges) addEdge(ridge.x, ridge.y);
    for (const Section::Edge& edge : section.edges()) addEdge(edge.along_m, edge.top_m);
    for (const Section::Span& span : section.spans()) {
        if (!source_.findsGrounded(scene_, span.solid) && !restsOnSomething(span, column)) {
            screens_.push_back(
                {span.from_m, span.to_m, span.bottom_m - antenna_m, span.top_m - antenna_m, span.solid});
            continue;
        }
        for (const double along_m : {span.from_m, span.to_m}) {
            if (along_m > 0 && along_m < kInfinity) addEdge(along_m, span.top_m);
        }
    }

    // Andrew's monotone chain, in place, starting from the antenna. Of edges in line, the ends are kept.
    constexpr double kInLineM = 10 * kContactM;
    std::size_t kept = 0;
    for (const Vec2 edge : hull_) {
        while (kept > 0) {
            const Vec2 before = kept > 1 ? hull_[kept - 2] : Vec2{};
            if (cross(hull_[kept - 1] - before, edge - before) < -kInLineM * (edge.x - before.x + kContactM))
                break;
            --kept;
        }
        hull_[kept++] = edge;
    }
    hull_.resize(kept);
    to_hull_m_.resize(kept);
    std::ranges::transform(hull_, to_hull_m_.begin(), norm<Vec2>);
}

double RoofProfile::nuOfExcess(double signed_excess_m) const {
    // Unlike the small-angle formula, this also holds for steep paths.
    return std::copysign(2 * std::sqrt(std::abs(signed_excess_m) * per_wavelength_), signed_excess_m);
}

double RoofProfile::nuOf(Vec2 edge, Vec2 target, double side) const {
    return nuOfExcess(
        std::copysign(norm(edge) + distance(edge, target) - norm(target), side * cross(target, edge)));
}

Intrusion RoofProfile::overRoofs(Vec2 target) const {
    Intrusion intrusion;
    if (hull_.empty()) return intrusion;
    // An edge whose depth below the line, times the line's length, has this square is clear wherever it
    // stands.
    const double length_m = norm(target);
    const double clear_excess_m = square(kClearNu / 2) * scene_.wavelength_m;
    const double clear_m4 = dot(target, target) * clear_excess_m * (2 * length_m + clear_excess_m) / 4;
    Vec2 horizon = hull_.front();
    // Nu grows with the excess path length, counted as negative for an edge below the line.
    double most_excess_m = -clear_excess_m;
    for (int i = 0; i < countOf(hull_); ++i) {
        const Vec2 edge = hull_[i];
        if (cross(horizon - target, edge - target) < 0) horizon = edge;
        const double above_m2 = cross(target, edge);
        if (above_m2 < 0 && (most_excess_m > 0 || square(above_m2) > clear_m4)) continue;
        const double excess_m = std::copysign(to_hull_m_[i] + distance(edge, target) - length_m, above_m2);
        if (excess_m <= most_excess_m) continue;
        most_excess_m = excess_m;
        intrusion.apex = edge;
    }
    if (most_excess_m == -clear_excess_m) return intrusion;
    intrusion.nu = nuOfExcess(most_excess_m);
    intrusion.single_nu = intrusion.nu;
    if (intrusion.nu > kGrazingNu && horizon != hull_.front()) {
        intrusion.apex =
            hull_.front() * (cross(target, horizon - target) / cross(hull_.front(), horizon - target));
        intrusion.nu = std::max(intrusion.nu, nuOf(intrusion.apex, target, 1));
    }
    return intrusion;
}

Intrusion RoofProfile::intrusionAt(double height_m) const {
    const Vec2 target{range_m_, height_m - source_.position.z};
    Intrusion intrusion = overRoofs(target);
    for (const Section::Span& screen : screens_) {
        // The path takes the easier way, over the part or under it. Under a part that covers an
        // antenna, the only way out is by the part's far edge.
        const auto hardestOf = [&](double level_m, double side) {
            Intrusion hardest;
            for (const auto& [along_m, own_end_m] :
                 {std::pair(screen.from_m, 0.0), std::pair(screen.to_m, target.y)}) {
                const bool covers_end = along_m == 0 || along_m == kInfinity;
                if (covers_end && side * (level_m - own_end_m) <= 0) continue;
                const Vec2 edge{std::min(along_m, range_m_), level_m};
                const double nu = covers_end ? kInfinity : nuOf(edge, target, side);
                if (nu > hardest.nu) hardest = {nu, nu, edge};
            }
            return hardest;
        };
        const Intrusion easier =
            std::ranges::min(hardestOf(screen.top_m, 1), hardestOf(screen.bottom_m, -1), {}, &Intrusion::nu);
        // With one antenna under the part and the other over it, no single edge is left to bend round.
        constexpr double kDeepShadowNu = 100;
        const double nu = std::min(easier.nu, kDeepShadowNu);
        if (nu > intrusion.nu) intrusion.apex = easier.apex;
        intrusion.nu = std::max(intrusion.nu, nu);
        intrusion.single_nu = std::max(intrusion.single_nu, nu);
    }
    intrusion.apex.y += source_.position.z;
    return intrusion;
}

}  // namespace radiowing
