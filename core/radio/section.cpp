#include "core/radio/section.h"

#include <utility>

namespace radiowing {

void Section::restart() {
    end_ = source_->position.xy();
    length_m_ = 0;
    horizon_slope_ = -kInfinity;
    edges_.clear();
    spans_.clear();
    for (const int solid : source_->above_or_below) {
        const Prism& prism = scene_->world.solids()[solid];
        spans_.push_back({0, kInfinity, prism.min_height_m, prism.height_m, solid});
    }
}

bool Section::extendTo(Vec2 point, double max_slope) {
    const double leg_m = distance(end_, point);
    const double antenna_m = source_->position.z;
    unpaired_.clear();
    const bool complete = scene_->walls.forEachCrossing(end_, point, [&](int index, double share) {
        const Wall& wall = scene_->walls[index];
        if (source_->isInside(wall.solid)) return true;
        const double along_m = std::max(length_m_ + share * leg_m, kStandOffM);
        if (wall.bottom_m > 0 || wall.top_m <= antenna_m) {
            unpaired_.push_back({along_m, index});
            return true;
        }
        edges_.push_back({along_m, wall.top_m});
        if (wall.top_m - antenna_m > horizon_slope_ * along_m)
            horizon_slope_ = (wall.top_m - antenna_m) / along_m;
        return horizon_slope_ <= max_slope;
    });
    if (complete) finishLeg(point);
    return complete;
}

void Section::followPast(std::span<const Vec2> points, std::vector<int>& solids) {
    restart();
    solids.insert(solids.end(), source_->above_or_below.begin(), source_->above_or_below.end());
    std::ranges::sort(solids);
    solids.erase(std::unique(solids.begin(), solids.end()), solids.end());
    for (const Vec2 point : points) {
        unpaired_.clear();
        for (const int solid : solids) {
            for (int index = scene_->outlines[solid].first_wall; index < scene_->outlines[solid].end_wall;
                 ++index) {
                const double share =
                    crossingShare(end_, point - end_, scene_->walls[index].from, scene_->walls[index].to);
                if (share >= 0 && share < 1)
                    unpaired_.push_back(
                        {std::max(length_m_ + share * distance(end_, point), kStandOffM), index});
            }
        }
        finishLeg(point);
    }
}

void Section::finishLeg(Vec2 point) {
    if (unpaired_.size() > 1) std::ranges::sort(unpaired_, {}, &Crossing::along_m);
    // Crossings of one solid go in and out by turns.
    for (const Crossing& crossing : unpaired_) {
        const Wall& wall = scene_->walls[crossing.wall];
        const auto open = std::ranges::find_if(
            spans_, [&](const Span& span) { return span.solid == wall.solid && span.to_m == kInfinity; });
        if (open != spans_.end()) {
            open->to_m = crossing.along_m;
        } else {
            spans_.push_back({crossing.along_m, kInfinity, wall.bottom_m, wall.top_m, wall.solid});
        }
    }
    length_m_ += distance(std::exchange(end_, point), point);
}

double Section::slopeOverEdges(double start_m) const {
    double slope = -kInfinity;
    for (const Edge& edge : edges_) slope = std::max(slope, (edge.top_m - start_m) / edge.along_m);
    return slope;
}

bool Section::passesSpans(const SectionRay& ray) const {
    return std::ranges::all_of(spans_, [&](const Span& span) {
        const double to_m = std::min(span.to_m, length_m_);
        const double first_m = ray.heightAt(span.from_m);
        const double last_m = ray.heightAt(to_m);
        const bool bounces_here =
            ray.plane_m > -kInfinity && ray.bounceAlongM() > span.from_m && ray.bounceAlongM() < to_m;
        return (bounces_here ? ray.plane_m : std::min(first_m, last_m)) >= span.top_m ||
               std::max(first_m, last_m) <= span.bottom_m;
    });
}

}  // namespace radiowing
