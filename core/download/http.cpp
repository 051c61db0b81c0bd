#include "core/download/http.h"

#include <curl/curl.h>
#include <fmt/core.h>

#include <cmath>
#include <memory>

#include "core/base/error.h"

namespace radiowing::download {
namespace {

/// Nominatim and Overpass turn away a program that does not name itself.
constexpr const char* kUserAgent = "Radiowing/" RADIOWING_VERSION " (desktop planner of UAV flights)";
constexpr long kMostRedirects = 3;
constexpr long kConnectTimeoutS = 15;

struct Transfer {
    std::size_t most_bytes;
    std::stop_token stop;
    std::string body{};
};

/// Taking fewer bytes than were given ends the transfer.
std::size_t takeBytes(char* bytes, std::size_t, std::size_t count, void* state) {
    Transfer& transfer = *static_cast<Transfer*>(state);
    if (transfer.body.size() + count > transfer.most_bytes) return 0;
    transfer.body.append(bytes, count);
    return count;
}

int wantsToEnd(void* state, curl_off_t, curl_off_t, curl_off_t, curl_off_t) {
    return static_cast<Transfer*>(state)->stop.stop_requested() ? 1 : 0;
}

std::string describeFailure(CURLcode code, const HttpRequest& request) {
    switch (code) {
        case CURLE_ABORTED_BY_CALLBACK: return "was still answering when the download was cancelled";
        case CURLE_OPERATION_TIMEDOUT: return "did not answer in time";
        case CURLE_WRITE_ERROR: return fmt::format("sends more than {} MB", request.most_bytes >> 20U);
        case CURLE_PARTIAL_FILE:
        case CURLE_GOT_NOTHING:
        case CURLE_RECV_ERROR: return "broke off its answer";
        case CURLE_UNSUPPORTED_PROTOCOL:
        case CURLE_URL_MALFORMAT: return "has an address that is not of the form http://... or https://...";
        default:
            return fmt::format("cannot be reached ({}); check the connection to the internet",
                               curl_easy_strerror(code));
    }
}

}  // namespace

HttpAnswer requestOnce(const HttpRequest& request, const std::stop_token& stop) {
    const std::unique_ptr<CURL, decltype(&curl_easy_cleanup)> handle(curl_easy_init(), curl_easy_cleanup);
    if (!handle) throw InputError("cannot be asked, since libcurl did not start");
    CURL* curl = handle.get();
    Transfer transfer{.most_bytes = request.most_bytes, .stop = stop};
    curl_easy_setopt(curl, CURLOPT_URL, request.url.c_str());
    curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, "http,https");
    curl_easy_setopt(curl, CURLOPT_USERAGENT, kUserAgent);
    curl_easy_setopt(curl, CURLOPT_ACCEPT_ENCODING, "");
    curl_easy_setopt(curl, CURLOPT_FOLLOWLOCATION, 1L);
    curl_easy_setopt(curl, CURLOPT_MAXREDIRS, kMostRedirects);
    curl_easy_setopt(curl, CURLOPT_POSTREDIR, static_cast<long>(CURL_REDIR_POST_ALL));
    curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, kConnectTimeoutS);
    curl_easy_setopt(curl, CURLOPT_TIMEOUT_MS, std::lround(1000 * request.timeout_s));
    curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, takeBytes);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, &transfer);
    curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L);
    curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, wantsToEnd);
    curl_easy_setopt(curl, CURLOPT_XFERINFODATA, &transfer);
    if (!request.form.empty()) curl_easy_setopt(curl, CURLOPT_POSTFIELDS, request.form.c_str());
    if (const CURLcode code = curl_easy_perform(curl); code != CURLE_OK)
        throw InputError(describeFailure(code, request));

    HttpAnswer answer{.body = std::move(transfer.body)};
    curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &answer.status);
    curl_off_t retry_after_s = 0;
    curl_easy_getinfo(curl, CURLINFO_RETRY_AFTER, &retry_after_s);
    if (retry_after_s > 0) answer.retry_after_s = static_cast<double>(retry_after_s);
    return answer;
}

std::string percentEncoded(std::string_view text) {
    if (text.empty()) return {};
    const std::unique_ptr<char, decltype(&curl_free)> encoded(
        curl_easy_escape(nullptr, text.data(), static_cast<int>(text.size())), curl_free);
    if (!encoded) throw std::bad_alloc();
    return encoded.get();
}

}  // namespace radiowing::download
