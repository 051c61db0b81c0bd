#pragma once

// Stands in for Nominatim, Overpass and the elevation server, on a port of the loopback address.

#include <arpa/inet.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>
#include <zlib.h>
#include <QUrl>

#include <chrono>
#include <deque>
#include <map>
#include <mutex>
#include <thread>

#include "core/download/settings.h"
#include "tests/support/site_files.h"

namespace radiowing::test {

/// A PNG file of 256 by 256 pixels. `level_m` takes a column and a row.
inline std::string terrariumTile(const std::function<double(int, int)>& level_m) {
    constexpr int kSide = 256;
    std::string rows;
    for (int row = 0; row < kSide; ++row) {
        rows += '\0';
        for (int column = 0; column < kSide; ++column) {
            const long code = std::lround((level_m(column, row) + 32768) * 256);
            for (const int shift : {16, 8, 0}) rows += static_cast<char>(code >> shift);
        }
    }
    const auto bigEndian = [](unsigned long number) {
        const std::uint32_t swapped = htonl(static_cast<std::uint32_t>(number));
        return std::string(reinterpret_cast<const char*>(&swapped), 4);
    };
    const auto chunk = [&](const std::string& named_data) {
        return bigEndian(named_data.size() - 4) + named_data +
               bigEndian(crc32_z(0, reinterpret_cast<const Bytef*>(named_data.data()), named_data.size()));
    };
    // Qt puts the length before zlib's stream.
    const std::string packed = qCompress(QByteArray::fromStdString(rows)).mid(4).toStdString();
    return "\x89PNG\r\n\x1a\n" +
           chunk("IHDR" + bigEndian(kSide) + bigEndian(kSide) + std::string("\x08\x02\0\0\0", 5)) +
           chunk("IDAT" + packed) + chunk("IEND");
}

/// A way through these points, in metres from kPlace, as Overpass writes it.
inline std::string overpassWay(int id, const std::string& tags, const std::vector<Vec2>& points) {
    QStringList corners;
    for (const Vec2 point : points) {
        const GeoPoint at = LocalFrame(kPlace).toGeographic(point);
        corners << QString(R"({"lat":%1,"lon":%2})")
                       .arg(at.latitude_deg, 0, 'f', 7)
                       .arg(at.longitude_deg, 0, 'f', 7);
    }
    return QString(R"({"type":"way","id":%1,"tags":{%2},"geometry":[%3]})")
        .arg(id)
        .arg(tags.c_str(), corners.join(','))
        .toStdString();
}

/// A hall of 12 m, a shed without a height, a wood, and a road that runs far out of the area.
inline std::string overpassAnswer(const std::string& more_ways = "", const std::string& more_keys = "") {
    const auto square = [](double x, double y) {
        return std::vector<Vec2>{{x, y}, {x + 20, y}, {x + 20, y + 20}, {x, y + 20}, {x, y}};
    };
    return R"({"version":0.6,"elements":[)" +
           overpassWay(1, R"("building":"yes","height":"12")", square(10, 10)) + "," +
           overpassWay(2, R"("building":"yes")", square(-60, 30)) + "," +
           overpassWay(3, R"("natural":"wood")", square(60, -70)) + "," +
           overpassWay(4, R"("highway":"residential")", {{-900, -20}, {-50, -20}, {50, -20}, {900, -20}}) +
           more_ways + "]" + more_keys + "}";
}

class StandInServer {
public:
    struct Reply {
        int status = 200;
        std::string body{};
        std::string headers{};
        /// It promises this many bytes more than it sends.
        int missing_bytes = 0;
        /// It says nothing until the client hangs up.
        bool is_silent = false;
    };
    struct Request {
        /// With its headers and its form, percent-decoded.
        std::string text;
        std::chrono::steady_clock::time_point time;
    };

    StandInServer() : listener_(::socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
        sockaddr_in address{};
        address.sin_family = AF_INET;
        address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
        socklen_t size = sizeof(address);
        auto* plain = reinterpret_cast<sockaddr*>(&address);
        if (::bind(listener_, plain, size) != 0 || ::listen(listener_, 8) != 0 ||
            ::getsockname(listener_, plain, &size) != 0)
            qFatal("the stand-in server cannot listen");
        root_ = "http://127.0.0.1:" + std::to_string(ntohs(address.sin_port));
        thread_ = std::jthread([this](const std::stop_token& stop) {
            while (isReadable(listener_, stop)) serve(::accept(listener_, nullptr, nullptr), stop);
        });
    }
    ~StandInServer() {
        thread_ = {};
        ::close(listener_);
    }

    /// In the order of download::Service.
    std::array<std::string, 3> urls() const {
        return {root_ + "/search", root_ + "/map", root_ + "/tile/{z}/{x}/{y}.png"};
    }

    /// The next requests to this service get these, and later ones the usual answer.
    void replyWith(download::Service service, std::deque<Reply> replies) {
        const std::scoped_lock lock(mutex_);
        replies_[service] = std::move(replies);
    }

    std::vector<Request> requestsTo(download::Service service) {
        const std::scoped_lock lock(mutex_);
        return requests_[service];
    }

    /// The ground of the usual tiles rises by 1 m for each 0.0002° to the east, from 300 m at kPlace.
    static double levelM(double longitude_deg) { return 300 + (longitude_deg - kPlace.longitude_deg) / 2e-4; }

private:
    static bool isReadable(int socket, const std::stop_token& stop) {
        pollfd watched{.fd = socket, .events = POLLIN, .revents = 0};
        while (!stop.stop_requested()) {
            if (::poll(&watched, 1, 10) > 0) return true;
        }
        return false;
    }

    static Reply usualReply(download::Service service, const QString& request) {
        if (service == download::Service::Overpass) return {.body = overpassAnswer()};
        if (service == download::Service::Nominatim)
            return {
                .body =
                    R"([{"name":"Old Mill","display_name":"Old Mill, Easton","lat":"50.0901","lon":"14.1302",)"
                    R"("boundingbox":["50.0892","50.0908","14.128","14.132"]},)"
                    R"({"display_name":"Old Mill, Weston","lat":"51","lon":"13"}])"};
        const QStringList path = request.section(' ', 1, 1).split('/');
        return {.body = terrariumTile([&](int column, int) {
                    return levelM((path.value(3).toInt() + (column + 0.5) / 256) /
                                      std::exp2(path.value(2).toInt()) * 360 -
                                  180);
                })};
    }

    Reply replyTo(const QString& request) {
        using download::Service;
        const Service service = request.startsWith("GET /search") ? Service::Nominatim
                                : request.startsWith("GET /tile") ? Service::Elevation
                                                                  : Service::Overpass;
        const std::scoped_lock lock(mutex_);
        requests_[service].push_back({request.toStdString(), std::chrono::steady_clock::now()});
        if (replies_[service].empty()) return usualReply(service, request);
        Reply reply = std::move(replies_[service].front());
        replies_[service].pop_front();
        return reply;
    }

    void serve(int client, const std::stop_token& stop) {
        QByteArray request;
        const auto readMore = [&] {
            std::array<char, 4096> bytes{};
            const ssize_t count = isReadable(client, stop) ? ::read(client, bytes.data(), bytes.size()) : 0;
            request.append(bytes.data(), std::max<ssize_t>(count, 0));
            return count > 0;
        };
        const auto isWhole = [&] {
            const qsizetype head = request.indexOf("\r\n\r\n");
            return head >= 0 &&
                   request.size() - head - 4 >=
                       QString(request).section("Content-Length: ", 1).section('\r', 0, 0).toInt();
        };
        while (!isWhole() && readMore()) continue;
        const Reply reply = replyTo(QUrl::fromPercentEncoding(request));
        while (reply.is_silent && readMore()) continue;
        const std::string answer = "HTTP/1.1 " + std::to_string(reply.status) +
                                   " Status\r\nConnection: close\r\nContent-Length: " +
                                   std::to_string(reply.body.size() + reply.missing_bytes) + "\r\n" +
                                   reply.headers + "\r\n" + reply.body;
        ::send(client, answer.data(), answer.size(), MSG_NOSIGNAL);
        ::close(client);
    }

    int listener_;
    std::string root_;
    std::mutex mutex_;
    std::map<download::Service, std::deque<Reply>> replies_;
    std::map<download::Service, std::vector<Request>> requests_;
    std::jthread thread_;
};

/// A way for a download to fail, and what the user must be told of it.
struct DownloadFailure {
    download::Service service;
    std::deque<StandInServer::Reply> replies;
    std::string words;
};

inline std::vector<DownloadFailure> downloadFailures() {
    using download::Service;
    const StandInServer::Reply busy{.status = 429, .headers = "Retry-After: 1\r\n"};
    const std::string tile = terrariumTile([](int column, int row) { return column * row % 97; });
    return {
        {Service::Nominatim, {{.body = "[]"}}, "place is called 'Old Mill'"},
        {Service::Nominatim, {{.status = 403}}, "refuses this computer"},
        {Service::Nominatim, {{.body = "<html>Log in</html>"}}, "no list of places"},
        {Service::Nominatim,
         {{.body = R"([{"display_name":"X","lat":"91","lon":"0"}])"}},
         "no list of places"},
        {Service::Nominatim, {{.body = std::string(2 << 20, ' ')}}, "more than 1 MB"},
        {Service::Nominatim,
         {{.status = 302, .headers = "Location: none://elsewhere\r\n"}},
         "not of the form http"},
        {Service::Overpass, {busy, busy, busy}, "too busy (HTTP 429)"},
        {Service::Overpass, {{.status = 504, .headers = "Retry-After: 3600\r\n"}}, "too busy (HTTP 504)"},
        {Service::Overpass, {{.status = 400}}, "an error (HTTP 400)"},
        {Service::Overpass, {{.is_silent = true}}, "did not answer in time"},
        {Service::Overpass, {{.body = overpassAnswer(), .missing_bytes = 9}}, "broke off"},
        {Service::Overpass, {{.body = overpassAnswer().substr(0, 300)}}, "only a part"},
        {Service::Overpass,
         {{.body = overpassAnswer("", R"(,"remark":"runtime error: Query timed out")")}},
         "Query timed out"},
        {Service::Overpass, {{.body = R"({"elements":[]})"}}, "nothing in this area"},
        {Service::Elevation, {{.status = 404}}, "for flat ground"},
        {Service::Elevation, {{.body = tile.substr(0, tile.size() / 2)}}, "no Terrarium tile"},
    };
}

}  // namespace radiowing::test
