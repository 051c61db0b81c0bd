#include "core/download/client.h"

#include <fmt/core.h>
#include <xxhash.h>

#include <chrono>
#include <condition_variable>
#include <mutex>

#include "core/base/text.h"
#include "core/base/user_folders.h"
#include "core/io/files.h"

namespace radiowing::download {
namespace {

namespace fs = std::filesystem;
using Seconds = std::chrono::duration<double>;

/// A longer time spares the servers, and risks missing a new building.
constexpr std::chrono::days kKeptFor{7};
constexpr int kMostTries = 3;
/// What OpenStreetMap's wiki asks of a client that Overpass has turned away.
constexpr double kUsualPauseS = 30;
/// A server that asks for a longer pause is given up.
constexpr double kLongestPauseS = 120;

const ServiceInfo& infoOf(Service service) {
    return kServices[static_cast<std::size_t>(service)];
}

fs::path cacheFolder() {
    if (userCacheFolder().empty())
        throw InputError("downloads need a cache folder; set HOME or XDG_CACHE_HOME");
    fs::path folder = userCacheFolder() / "downloads";
    createFolder(folder);
    return folder;
}

/// Infinite if there is no such file.
Seconds ageOf(const fs::path& file) {
    std::error_code error;
    const fs::file_time_type written = fs::last_write_time(file, error);
    return error ? Seconds::max() : Seconds(fs::file_time_type::clock::now() - written);
}

void removeOldFiles() {
    std::error_code error;
    for (const fs::directory_entry& entry : fs::directory_iterator(cacheFolder(), error)) {
        // A day later than they expire, so that none is removed while it is being read.
        if (ageOf(entry) > kKeptFor + std::chrono::days(1)) fs::remove(entry, error);
    }
}

void waitUnlessStopped(Seconds time, const std::stop_token& stop) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any().wait_for(lock, stop, time, [] { return false; });
    if (stop.stop_requested()) throw InputError("was not asked, since the download was cancelled");
}

/// Nominatim allows one request at a time, and one a second. The time of the last is that of a file, so that
/// it also holds for a script that runs the program many times.
HttpAnswer requestInTurn(const HttpRequest& request, const std::stop_token& stop) {
    constexpr Seconds kApart{1.05};
    static std::mutex turn;
    const std::scoped_lock lock(turn);
    const fs::path stamp = cacheFolder() / "last-search";
    if (const Seconds age = ageOf(stamp); age < kApart)
        waitUnlessStopped(kApart - std::max(age, Seconds()), stop);
    saveBytes(stamp, "");
    return requestOnce(request, stop);
}

bool isBusy(long status) {
    return status == 429 || (status >= 502 && status <= 504);
}

std::string describeStatus(long status) {
    if (isBusy(status)) return fmt::format("is too busy (HTTP {}); try again in a few minutes", status);
    if (status == 401 || status == 403 || status == 406)
        return fmt::format("refuses this computer (HTTP {}); see its usage policy, or use another server",
                           status);
    if (status == 404) return "has nothing at that address (HTTP 404)";
    return fmt::format("answered with an error (HTTP {})", status);
}

std::string requestPatiently(Service service, const HttpRequest& request, const Settings& settings) {
    for (int tries = 1;; ++tries) {
        HttpAnswer answer =
            (service == Service::Nominatim ? requestInTurn : requestOnce)(request, settings.stop);
        if (answer.status == 200) return std::move(answer.body);
        const double pause_s = answer.retry_after_s.value_or(kUsualPauseS);
        if (!isBusy(answer.status) || tries == kMostTries || pause_s > kLongestPauseS)
            throw InputError(describeStatus(answer.status));
        if (settings.on_status)
            settings.on_status(
                fmt::format("{} is busy; trying again in {:g} s", infoOf(service).title, pause_s));
        waitUnlessStopped(Seconds(pause_s), settings.stop);
    }
}

/// Without a user's name and password, a path or a query, any of which may hold a secret.
std::string hostOf(std::string_view url) {
    if (const std::size_t scheme_end = url.find("://"); scheme_end != url.npos)
        url.remove_prefix(scheme_end + 3);
    url = url.substr(0, url.find_first_of("/?"));
    return excerpt(url.substr(url.rfind('@') + 1));
}

}  // namespace

std::string Settings::urlOf(Service service) const {
    for (const std::string& url :
         {urls[static_cast<std::size_t>(service)], environmentVariable(infoOf(service).variable)}) {
        if (!trimmed(url).empty()) return std::string(trimmed(url));
    }
    return std::string(infoOf(service).usual_url);
}

fs::path cacheFileFor(std::string_view key) {
    const XXH128_hash_t hash = XXH3_128bits(key.data(), key.size());
    return cacheFolder() / fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
}

void failToDownload(const std::string& cause) {
    throw InputError(cause +
                     ". You can also export the area from openstreetmap.org, and open that file with "
                     "⟦radiowing-cli import⟧");
}

CachedAnswer ask(Service service, HttpRequest request, const Digest& digest, const Settings& settings) {
    if (!(settings.timeout_s >= Settings::kLeastTimeoutS && settings.timeout_s <= Settings::kMostTimeoutS))
        throw InputError(fmt::format("the time-out is {:g} s, but must be from {:g} to {:g} s",
                                     settings.timeout_s, Settings::kLeastTimeoutS, Settings::kMostTimeoutS));
    const fs::path file = cacheFileFor(request.url + '\n' + request.form);
    if (!settings.refreshes && ageOf(file) < kKeptFor) return {.file = file, .is_reused = true};

    request.timeout_s = settings.timeout_s;
    std::string kept;
    try {
        kept = digest(requestPatiently(service, request, settings));
    } catch (const InputError& error) {
        failToDownload(
            fmt::format("{} at {} {}", infoOf(service).title, hostOf(request.url), error.message().marked()));
    }
    removeOldFiles();
    saveBytes(file, kept);
    return {.file = file};
}

}  // namespace radiowing::download
