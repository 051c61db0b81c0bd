#pragma once

// Asks the public services as their usage policies require; docs/sites.md lists those.

#include <filesystem>

#include "core/download/http.h"
#include "core/download/settings.h"

namespace radiowing::download {

/// Makes what is to be kept of an answer. For one that is of no use it throws InputError, whose message goes
/// on from the server's name.
using Digest = std::function<std::string(std::string body)>;

struct CachedAnswer {
    std::filesystem::path file;
    /// Whether it was there already.
    bool is_reused = false;
};

/// The digested answer, from the cache or else from the server. A busy server is asked again, twice at most.
/// Throws InputError, which names the service.
CachedAnswer ask(Service service, HttpRequest request, const Digest& digest, const Settings& settings);

/// A place in the cache for a file that is made from answers.
std::filesystem::path cacheFileFor(std::string_view key);

/// Throws InputError with this cause, and with the advice to import a file instead.
[[noreturn]] void failToDownload(const std::string& cause);

}  // namespace radiowing::download
