#pragma once

// What a site starts with in the window. A scenario file's defaults stay the paper's.

#include "core/scenario/scenario.h"

namespace radiowing {

enum class SetUp { Real, Paper };

/// 3.5 times the usual error of position, which 1 flight in 4,000 exceeds beside any one wall.
inline constexpr double kSafeClearanceM = 7;
/// A real aircraft's job is made no shorter unasked, so that it has time to take off, fly out and land.
inline constexpr double kShortestRealJobS = 300;

/// Real is a quadcopter with ArduCopter and Wi-Fi, between the trees and the usual legal ceiling. Both get
/// kSafeClearanceM.
void applySetUp(Scenario& scenario, SetUp set_up);

}  // namespace radiowing
