#pragma once

#include <array>
#include <functional>
#include <stop_token>
#include <string>
#include <string_view>

namespace radiowing::download {

/// A public service that a site is downloaded from.
enum class Service { Nominatim, Overpass, Elevation };

struct ServiceInfo {
    /// Its option is --NAME-url.
    std::string_view name;
    /// For messages.
    std::string_view title;
    /// The environment variable that takes the place of the usual address.
    const char* variable;
    std::string_view usual_url;
};

inline constexpr std::array<ServiceInfo, 3> kServices{{
    {"nominatim", "the place search (Nominatim)", "RADIOWING_NOMINATIM_URL",
     "https://nominatim.openstreetmap.org/search"},
    {"overpass", "the map server (Overpass)", "RADIOWING_OVERPASS_URL",
     "https://overpass-api.de/api/interpreter"},
    {"elevation", "the elevation server", "RADIOWING_ELEVATION_URL",
     "https://s3.amazonaws.com/elevation-tiles-prod/terrarium/{z}/{x}/{y}.png"},
}};

struct Settings {
    static constexpr double kLeastTimeoutS = 1;
    static constexpr double kMostTimeoutS = 900;

    /// In the order of Service. An empty one is taken from the environment, or else is the usual one.
    std::array<std::string, kServices.size()> urls{};
    /// For each request.
    double timeout_s = 120;
    /// Whether to ask again for what the cache holds.
    bool refreshes = false;
    /// A stop ends the download with an InputError.
    std::stop_token stop{};
    /// Is told what is being waited for, on the downloading thread.
    std::function<void(const std::string&)> on_status{};

    std::string urlOf(Service service) const;
};

}  // namespace radiowing::download
