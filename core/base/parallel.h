#pragma once

#include <functional>

namespace radiowing {

/// That this process may use.
int coreCount();

/// Calls body(0) ... body(count - 1) in any order, on the threads allowed.
void parallelFor(int count, const std::function<void(int)>& body);

/// Runs `work` with its parallel loops held to `threads`; 0 allows every core.
void withThreads(int threads, const std::function<void()>& work);

}  // namespace radiowing
