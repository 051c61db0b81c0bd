#include <radiowing/radiowing.h>

#include <iostream>

int main(int argc, char** argv) {
    if (argc != 3) {
        std::cerr << "usage: plan_mission SCENARIO.json RESULT.h5\n";
        return 2;
    }
    try {
        radiowing::Mission mission = radiowing::Mission::load(argv[1]);
        mission.set("radio.max_power_w", "2");
        const radiowing::MissionPlan plan = mission.plan();
        plan.save(argv[2]);
        std::cout << "min rate " << plan.minRateBpsHz() << " bps/Hz as planned, and "
                  << plan.expectedMinRateBpsHz() << " expected; the first UAV starts by serving UGV "
                  << plan.servedUgv(0, 0) << '\n';
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
