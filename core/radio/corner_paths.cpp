#include "core/radio/fan.h"
#include "core/radio/path_search.h"

namespace radiowing {
namespace {

/// Anticlockwise from the corner's first face, in [0, 2π).
float angleAround(const Corner& corner, Vec2 offset) {
    const float angle_rad = std::atan2(static_cast<float>(cross(corner.face, offset)),
                                       static_cast<float>(dot(corner.face, offset)));
    return angle_rad < 0 ? angle_rad + 2 * std::numbers::pi_v<float> : angle_rad;
}

/// By Keller's law a ray keeps its slope at a vertical edge, so a path is straight in its section.
class CornerSearch {
public:
    explicit CornerSearch(const Trace& trace)
        : trace_(trace),
          antenna_(trace.source.position),
          approach_(trace.scene, trace.source),
          section_(approach_),
          fan_(trace.scene, trace.source, trace.receivers.highest_m) {}

    void reachThrough(const Corner& corner) {
        const Vec2 to_antenna = antenna_.xy() - corner.position;
        const double approach_m = norm(to_antenna);
        if (!corner.isInAir(to_antenna) || trace_.source.roles[corner.solid] == Source::Role::Around) return;
        const double highest_m = std::max(trace_.receivers.highest_m, antenna_.z) + kContactM;
        const double max_slope = (std::min(corner.top_m - kContactM, highest_m) - antenna_.z) / approach_m;
        approach_.restart();
        if (!approach_.extendTo(corner.position, max_slope)) return;

        source_angle_rad_ = angleAround(corner, to_antenna);
        fan_.open(
            {corner.position, std::nullopt, approach_m,
             std::max(approach_.horizonSlope(), (corner.bottom_m - kContactM - antenna_.z) / approach_m),
             max_slope});
        for (const ColumnBlock& block : trace_.receivers.blocks) {
            if (!fan_.mayReach(block)) continue;
            for (int column = block.first; column < block.end; ++column)
                reach(corner, trace_.receivers.columns[column]);
        }
    }

private:
    void reach(const Corner& corner, const Column& column) {
        const Vec2 offset = column.position - corner.position;
        if (!corner.isInAir(offset)) return;
        const Fan::Origin& origin = fan_.origin();
        const double range_m = origin.travelled_m + norm(offset);
        horizon_.reset(origin.min_slope);
        fan_.raiseHorizon(column.position, horizon_);

        const std::vector<double>& height_m = trace_.receivers.height_m;
        int first = column.first;
        int end = column.end;
        while (end > first && height_m[end - 1] - antenna_.z > origin.max_slope * range_m) --end;
        if (first == end || height_m[end - 1] - antenna_.z < horizon_.direct * range_m) return;
        while (height_m[first] - antenna_.z < horizon_.direct * range_m) ++first;
        const double least_slope = (height_m[first] - antenna_.z) / range_m;
        horizon_.listAwkward(least_slope, awkward_);
        for (const Section::Span& span : approach_.spans()) {
            if (least_slope < 0 || antenna_.z + least_slope * span.from_m < span.top_m)
                awkward_.push_back(span.solid);
        }
        for (const int solid : corner.neighbours) {
            if (trace_.source.roles[solid] == Source::Role::Awkward) awkward_.push_back(solid);
        }

        const float receiver_angle_rad = angleAround(corner, offset);
        // Single precision cannot tell the two sides of the shadow boundary apart, so the points decide.
        const double turn_m2 = cross(antenna_.xy() - corner.position, offset);
        const bool is_lit =
            (receiver_angle_rad > source_angle_rad_ ? turn_m2 : -turn_m2) > kContactM * range_m;
        const PowerSum::Bend bend{corner, origin.travelled_m, range_m, source_angle_rad_, receiver_angle_rad,
                                  is_lit};
        if (awkward_.empty() && trace_.source.above_or_below.empty() && !trace_.sum.keepsPaths())
            return trace_.sum.addCorner(bend, first, end);
        section_.followPast(std::array{corner.position, column.position}, awkward_);
        for (int receiver = first; receiver < end; ++receiver) {
            const SectionRay ray{antenna_.z, (height_m[receiver] - antenna_.z) / range_m};
            if (!section_.passesSpans(ray)) continue;
            trace_.sum.addCorner(bend, receiver, receiver + 1);
            if (!trace_.sum.keepsPaths()) continue;
            trace_.sum.describeLast({{antenna_, atHeight(corner.position, ray.heightAt(origin.travelled_m)),
                                      atHeight(column.position, height_m[receiver])},
                                     {Interaction::Corner}});
        }
    }

    const Trace& trace_;
    Vec3 antenna_;
    Section approach_;
    Section section_;
    Fan fan_;
    Horizon horizon_;
    std::vector<int> awkward_;
    float source_angle_rad_ = 0;
};

}  // namespace

void findCornerPaths(const Trace& trace) {
    if (!trace.scene.settings.corner_diffraction) return;
    CornerSearch search(trace);
    for (const Corner& corner : trace.scene.corners) search.reachThrough(corner);
}

}  // namespace radiowing
