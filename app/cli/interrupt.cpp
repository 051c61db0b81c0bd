#include "app/cli/interrupt.h"

#include <atomic>
#include <chrono>
#include <csignal>

namespace radiowing::cli {
namespace {

std::atomic<bool> interrupted = false;

void onSignal(int number) {
    interrupted = true;
    std::signal(number, SIG_DFL);
}

}  // namespace

// A signal handler may not request a stop itself, so a thread watches its flag.
InterruptWatch::InterruptWatch()
    : watcher_([this](const std::stop_token& finished) {
          while (!finished.stop_requested() && !interrupted)
              std::this_thread::sleep_for(std::chrono::milliseconds(10));
          source_.request_stop();
      }) {
    for (const int number : {SIGINT, SIGTERM}) std::signal(number, onSignal);
}

InterruptWatch::~InterruptWatch() {
    for (const int number : {SIGINT, SIGTERM}) std::signal(number, SIG_DFL);
}

}  // namespace radiowing::cli
