#include "core/radio/path_search.h"

namespace radiowing {

void findDirectPaths(const Trace& trace) {
    const TracerSettings& settings = trace.scene.settings;
    const Vec3 antenna = trace.source.position;
    const LinkAntennas& antennas = trace.source.antennas;
    double reach_m = 0;
    for (const ColumnBlock& block : trace.receivers.blocks)
        reach_m = std::max(reach_m, distance(antenna.xy(), block.centre) + block.radius_m);
    const WallCompass compass(trace.scene, antenna.xy(), reach_m, countOf(trace.receivers.columns));
    Section section(trace.scene, trace.source);
    RoofProfile profile(trace.scene, trace.source);
    for (const Column& column : trace.receivers.columns) {
        section.followStraight(compass, column.position);
        profile.assign(section, column.position);
        bool is_clear = false;
        for (int receiver = column.first; receiver < column.end; ++receiver) {
            const double height_m = trace.receivers.height_m[receiver];
            const Intrusion intrusion = is_clear ? Intrusion() : profile.intrusionAt(height_m);
            // Above a receiver that clears every roof, all others do.
            is_clear = intrusion.nu <= kClearNu && !profile.hasScreens();
            const bool blocked = intrusion.blocks();
            const double rise_m = height_m - antenna.z;
            float gain = 1;
            float scatter_gain = 1;
            if (!antennas.areIsotropic()) {
                const Vec2 whole{section.lengthM(), rise_m};
                const Vec2 to_apex = intrusion.apex - Vec2{0, antenna.z};
                const LinkAntennas::Aim aim{.bearing = column.position - antenna.xy(),
                                            .leaving = blocked ? to_apex : whole,
                                            .arriving = blocked ? whole - to_apex : whole};
                gain = antennas.gain(aim);
                scatter_gain = antennas.scatterGain(aim);
            }
            const bool is_wanted = blocked ? settings.roof_diffraction : settings.direct;
            trace.sum.addDirect({receiver, section.lengthM(), rise_m, is_wanted ? gain : 0}, intrusion,
                                scatter_gain);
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
