#include "core/solve/joint/modes.h"

#include <map>

namespace radiowing::joint {
namespace {

/// Power ratios are tried out to this many steps either way.
constexpr int kRatioSteps = 7;
constexpr float kSilent = -1000;

int interferenceIndex(Menu& menu, Sender sender) {
    const auto found = std::ranges::find_if(menu.interference, [&](const auto& known) {
        return known[0].ugv == sender.ugv && known[0].shift == sender.shift;
    });
    if (found != menu.interference.end()) return static_cast<int>(found - menu.interference.begin());
    menu.interference.push_back({sender});
    return countOf(menu.interference) - 1;
}

void add(Modes& modes, int side, Sender signal, Sender interferer) {
    modes.menus[side].choices.push_back({signal, interferenceIndex(modes.menus[side], interferer)});
}

/// UGV `loud` sends at full power to UAV `side`, and `quiet` at less to the other UAV.
void addRatios(Modes& modes, int side, int loud, int quiet, bool capped) {
    for (int step = side == 0 || capped ? 0 : 1; step <= kRatioSteps + (capped ? 0 : 1); ++step) {
        const float quiet_shift = -kRatioStepBits * static_cast<float>(std::min(step, kRatioSteps));
        // A cap puts a kink in both rates, so there a mode takes each rate at its best over a whole step.
        const int heard_step = step + (capped ? 1 : 0);
        const float heard_shift =
            heard_step > kRatioSteps ? kSilent : -kRatioStepBits * static_cast<float>(heard_step);

        add(modes, side, {loud}, {quiet, heard_shift});
        add(modes, 1 - side, {quiet, quiet_shift}, {loud});
    }
}

}  // namespace

Modes::Modes(const Context& context, int uav_count) {
    if (uav_count == 1) {
        menus[0].interference = {{}};
        for (const int n : context.served_ugvs) menus[0].choices.push_back({{n}, 0});

        return;
    }
    const bool capped = context.problem.rate_cap_bps_hz <= std::ranges::max(context.best_rates.flat());
    for (Menu& menu : menus) menu.floor_bend = capped ? 1 : kFloorBend;
    for (const int n : context.served_ugvs) {
        for (const int p : context.served_ugvs) {
            if (n == p) continue;
            addRatios(*this, 0, n, p, capped);
            addRatios(*this, 1, p, n, capped);
        }
    }
}

double pairModeCount(int ugv_count) {
    return ugv_count * (ugv_count - 1.0) * (2 * kRatioSteps + 3);
}

Menu envelopeOf(const Menu& menu) {
    // Without noise a rate is softplus(d + x), where x is the choice's power ratio and d depends on the
    // cell. If offsets are at most `flat` and at most `sloped` - weight x, no choice beats the one
    // where those two limits meet, since softplus rises, and never faster than x.
    struct Limits {
        float flat = kClosed;
        float sloped = kClosed;
        float weight = 0;
    };
    std::map<std::pair<int, int>, Limits> limits;
    for (const Menu::Choice& choice : menu.choices) {
        const Sender interferer = menu.interference[choice.interference][0];
        Limits& group = limits[{choice.signal.ugv, interferer.shift == kSilent ? kIdle : interferer.ugv}];
        group = {
            std::max(group.flat, choice.offset),
            std::max(group.sloped, choice.offset + choice.weight * (choice.signal.shift - interferer.shift)),
            choice.weight};
    }
    // Raising signal and interference together puts the noise out of play.
    constexpr float kAboveNoise = 40;
    Menu envelope;
    envelope.ignores_cap = true;
    for (const auto& [ugvs, group] : limits) {
        const bool alone = ugvs.second == kIdle;
        const Sender signal{ugvs.first, alone ? 0 : kAboveNoise + (group.sloped - group.flat) / group.weight};
        envelope.choices.push_back(
            {signal,
             interferenceIndex(envelope, alone ? Sender{0, kSilent} : Sender{ugvs.second, kAboveNoise}),
             group.weight, group.flat + 2 * group.weight * kRateShortfall});
    }
    return envelope;
}

}  // namespace radiowing::joint
