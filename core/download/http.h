#pragma once

// The one place where Radiowing uses the network.

#include <optional>
#include <stop_token>
#include <string>
#include <string_view>

namespace radiowing::download {

struct HttpRequest {
    std::string url;
    /// If there is one, it is posted. Its values must be percent-encoded.
    std::string form{};
    double timeout_s = 0;
    /// Of the answer, after it is unpacked.
    std::size_t most_bytes = 0;
};

struct HttpAnswer {
    long status = 0;
    std::string body{};
    /// How long the server asks to be left alone.
    std::optional<double> retry_after_s{};
};

/// Speaks only HTTP and HTTPS, and names Radiowing as the sender. Throws InputError unless a whole answer
/// comes, whatever its status. The message goes on from the server's name, as in "did not answer within 9 s".
HttpAnswer requestOnce(const HttpRequest& request, const std::stop_token& stop);

std::string percentEncoded(std::string_view text);

}  // namespace radiowing::download
