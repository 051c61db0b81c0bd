#pragma once

// Changing parameters under a finished plan. An override is an assignment such as "errors.position_m=2".

#include <span>
#include <string>
#include <string_view>

#include "core/plan/result.h"

namespace radiowing {

/// Throws InputError, giving `reason`, for an override whose key begins with none of `allowed`.
void requireKeysAmong(std::span<const std::string> overrides, std::initializer_list<std::string_view> allowed,
                      std::string_view reason);

/// The result with other errors in flight, for a stress test. Only errors.* may be set.
Result withErrorOverrides(Result result, std::span<const std::string> overrides);

/// The result as it is to be exported. Only elevation_m and the autopilot's limits may be set.
Result withExportOverrides(Result result, std::span<const std::string> overrides);
/// For a review: radio.link_policy.
Result withReviewOverrides(Result result, std::span<const std::string> overrides);

}  // namespace radiowing
