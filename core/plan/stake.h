#pragma once
// What the objective gains or loses by a change to a plan, in a figure that the user knows.

#include "core/plan/problem.h"

namespace radiowing {

/// The figures by which the objectives compare plans.
enum class Stake { MinRate, Delivered, Finish, Energy, Wait };
inline constexpr std::array<std::string_view, 5> kStakeKeys{"min_rate", "delivered", "finish", "energy",
                                                            "wait"};

/// The first of the objective's figures in which the two differ, in the order in which it compares them.
Stake stakeBetween(const Problem& problem, const Ledger& one, const Ledger& other);

/// In unitOf(). It is positive if `after` is the better, so a shorter wait is a gain.
double gainIn(Stake stake, const Problem& problem, const Ledger& before, const Ledger& after);

/// Such as "min rate".
std::string_view nameOf(Stake stake);
std::string_view unitOf(Stake stake, const RadioSettings& radio);

/// Such as "the min rate would fall by 0.12 bps/Hz".
std::string describeGain(Stake stake, const RadioSettings& radio, double gain);

}  // namespace radiowing
