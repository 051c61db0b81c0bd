#include "core/radio/path_search.h"

namespace radiowing {

void findDirectPaths(const Trace& trace) {
    const TracerSettings& settings = trace.scene.settings;
    const Vec3 antenna = trace.source.position;
    double reach_m = 0;
    for (const ColumnBlock& block : trace.receivers.blocks)
        reach_m = std::max(reach_m, distance(antenna.xy(), block.centre) + block.radius_m);
    const WallCompass compass(trace.scene, antenna.xy(), reach_m, countOf(trace.receivers.columns));
    Section section(trace.scene, trace.source);
    RoofProfile profile(trace.scene, trace.source);
    for (const Column& column : trace.receivers.columns) {
        section.followStraight(compass, column.position);
        profile.assign(section, column.position);
        for (int receiver = column.first; receiver < column.end; ++receiver) {
            const double height_m = trace.receivers.height_m[receiver];
            const Intrusion intrusion = profile.intrusionAt(height_m);
            const bool blocked = intrusion.blocks();
            const bool is_wanted = blocked ? settings.roof_diffraction : settings.direct;
            trace.sum.addDirect({receiver, section.lengthM(), height_m - antenna.z, is_wanted ? 1.0F : 0.0F},
                                intrusion);
            if (!trace.sum.keepsPaths()) continue;
            const Vec3 target = atHeight(column.position, height_m);
            const Vec3 apex = atHeight(antenna.xy() + unit(column.position - antenna.xy()) * intrusion.apex.x,
                                       intrusion.apex.y);
            trace.sum.describeLast(blocked ? RayPath{{antenna, apex, target}, {Interaction::RoofEdge}}
                                           : RayPath{{antenna, target}, {}});
        }
    }
}

}  // namespace radiowing
