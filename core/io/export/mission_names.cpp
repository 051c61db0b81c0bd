#include "core/io/export/mission_names.h"

#include <fmt/core.h>

#include "core/io/files.h"

namespace radiowing {

bool MissionNames::areForQGroundControl() const {
    return extensionOf(path_) == ".plan";
}

std::filesystem::path MissionNames::ending(const std::string& text) const {
    return path_.parent_path() / (path_.stem().string() + text);
}

std::filesystem::path MissionNames::mission(int uav, int sortie) const {
    return ending(fmt::format("-{}{}{}", uav + 1, sortie > 0 ? fmt::format("-{}", sortie + 1) : "",
                              path_.extension().string()));
}

std::filesystem::path MissionNames::parameters(int uav, Firmware firmware) const {
    return ending(fmt::format("-{}{}{}", uav + 1, firmware == Firmware::Copter47 ? ".copter-4.7" : "",
                              areForQGroundControl() || firmware == Firmware::Px4 ? ".params" : ".param"));
}

std::filesystem::path MissionNames::fence(int uav) const {
    return ending(fmt::format("-{}.fence.txt", uav + 1));
}

std::filesystem::path MissionNames::instructions() const {
    return ending("-instructions.txt");
}

std::filesystem::path MissionNames::briefing() const {
    return ending("-briefing.pdf");
}

std::vector<std::filesystem::path> MissionNames::all(const Result& result) const {
    std::vector files{instructions(), briefing()};
    for (int m = 0; m < result.problem->uavCount(); ++m) {
        const int sorties = countOf(sortiesOf(result.problem->scenario, m, result.plan.paths.row(m)));
        for (int sortie = 0; sortie < sorties; ++sortie) files.push_back(mission(m, sortie));
        files.insert(files.end(), {parameters(m, Firmware::Copter46), parameters(m, Firmware::Copter47)});
        if (!areForQGroundControl()) files.insert(files.end(), {parameters(m, Firmware::Px4), fence(m)});
    }
    return files;
}

}  // namespace radiowing
