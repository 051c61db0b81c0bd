#include "core/base/parallel.h"

#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <future>

namespace radiowing {

int coreCount() {
    return tbb::info::default_concurrency();
}

void parallelFor(int count, const std::function<void(int)>& body) {
#ifdef __SANITIZE_THREAD__
    // ThreadSanitizer cannot see oneTBB's synchronisation, so it is given plain threads to watch.
    const auto everyOther = [&](int first) {
        for (int i = first; i < count; i += 2) body(i);
    };
    std::future<void> odd = std::async(std::launch::async, everyOther, 1);
    everyOther(0);
    odd.get();
#else
    tbb::parallel_for(0, count, body);
#endif
}

void withThreads(int threads, const std::function<void()>& work) {
    tbb::task_arena(threads > 0 ? std::min(threads, coreCount()) : coreCount()).execute(work);
}

}  // namespace radiowing
