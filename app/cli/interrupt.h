#pragma once

#include <stop_token>
#include <thread>

namespace radiowing::cli {

/// While it lives, Ctrl-C or SIGTERM requests a stop; a second one ends the program as usual.
class InterruptWatch {
public:
    InterruptWatch();
    ~InterruptWatch();

    std::stop_token token() const { return source_.get_token(); }

private:
    std::stop_source source_;
    std::jthread watcher_;
};

}  // namespace radiowing::cli
