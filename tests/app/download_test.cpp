// A site from a place's name, against stand-in servers.

#include <radiowing/radiowing.h>

#include "core/download/site_download.h"
#include "core/io/scenario_json.h"
#include "tests/support/process.h"
#include "tests/support/stand_in_server.h"

using namespace radiowing;
using namespace radiowing::test;
using download::Service;

class DownloadTest : public QObject {
    Q_OBJECT

private slots:
    void init() {
        server_.emplace();
        scratch_.emplace();
        qputenv("XDG_CACHE_HOME", scratch_->path("cache").c_str());
        settings_ = {.urls = server_->urls(), .timeout_s = 3};
    }

    void aPlaceBecomesASiteOnItsTerrain() {
        const ImportedSite site = download::siteOfPlace({.place = "Old Mill & Co"}, {}, settings_);
        const Scenario& scenario = site.scenario;
        QCOMPARE(scenario.name, "Old Mill");
        QVERIFY(scenario.buildings.size() == 2 && scenario.roads.size() == 1 && !scenario.vegetation.empty());
        // The outline is 286 by 178 m, and gets 100 m of room.
        CHECK_NEAR(scenario.area.x_max - scenario.area.x_min, 400, 10);
        CHECK_NEAR(scenario.area.y_max - scenario.area.y_min, 300, 10);
        CHECK_NEAR(norm(LocalFrame(kPlace).toLocal(*scenario.origin)), 0, 1);
        for (double x = -190; x < 200; x += 10)
            CHECK_NEAR(
                *scenario.elevation_m + scenario.terrain.levelAt({x, x / 2}),
                StandInServer::levelM(LocalFrame(*scenario.origin).toGeographic({x, x / 2}).longitude_deg),
                0.3);
        CHECK_CONTAINS(scenario.attribution, "OpenStreetMap contributors; terrain: Mapzen");
        CHECK_CONTAINS(joined(site.report), "--match 2 would be Old Mill, Weston");

        CHECK_CONTAINS(server_->requestsTo(Service::Nominatim).at(0).text, "q=Old Mill & Co&format=jsonv2");
        CHECK_CONTAINS(server_->requestsTo(Service::Overpass).at(0).text, R"(way["building"](50.0877)");
        for (const Service service : {Service::Nominatim, Service::Overpass, Service::Elevation})
            CHECK_CONTAINS(server_->requestsTo(service).at(0).text, "User-Agent: Radiowing/");
    }

    void nothingIsAskedTwiceUnlessItIsOldOrRefreshed() {
        const download::SiteRequest request{.place = "50.09, 14.13", .size_m = Vec2{300, 300}};
        const Scenario first = download::siteOfPlace(request, {}, settings_).scenario;
        const std::size_t tiles = server_->requestsTo(Service::Elevation).size();
        const ImportedSite again = download::siteOfPlace(request, {}, settings_);
        QVERIFY(again.scenario == first);
        CHECK_CONTAINS(joined(again.report), "--refresh");
        QVERIFY(server_->requestsTo(Service::Nominatim).empty() &&
                server_->requestsTo(Service::Overpass).size() == 1 &&
                server_->requestsTo(Service::Elevation).size() == tiles);

        for (const auto& file :
             std::filesystem::directory_iterator(scratch_->path("cache/radiowing/downloads")))
            std::filesystem::last_write_time(file, file.last_write_time() - std::chrono::days(8));
        download::siteOfPlace(request, {}, settings_);
        settings_.refreshes = true;
        download::siteOfPlace(request, {}, settings_);
        QCOMPARE(countOf(server_->requestsTo(Service::Overpass)), 3);
    }

    void searchesAreASecondApartEvenFromTwoPrograms() {
        // Counted from before the first, so that a slow machine can only lengthen the time.
        const auto before = std::chrono::steady_clock::now();
        CHECK_STATUS(cliDownload("Old Mill", {"--match", "3"}), 2);
        download::findPlaces("New Mill", settings_);
        QVERIFY(server_->requestsTo(Service::Nominatim).at(1).time - before >= std::chrono::seconds(1));
    }

    void aBusyServerIsAskedAgainAfterItsPause() {
        server_->replyWith(Service::Overpass, {{.status = 429, .headers = "Retry-After: 1\r\n"}});
        QCOMPARE(countOf(download::siteOfPlace({.place = "Old Mill"}, {}, settings_).scenario.buildings), 2);
        const std::vector<StandInServer::Request> asked = server_->requestsTo(Service::Overpass);
        QVERIFY(asked.size() == 2 && asked[1].time - asked[0].time >= std::chrono::seconds(1));
    }

    void thePauseIsHalfAMinuteUnlessTheServerSaysAndCanBeStopped() {
        server_->replyWith(Service::Overpass, {{.status = 504}});
        std::stop_source stop;
        settings_.stop = stop.get_token();
        settings_.on_status = [&](const std::string& status) {
            if (status.ends_with("trying again in 30 s")) stop.request_stop();
        };
        CHECK_REFUSED(download::siteOfPlace({.place = "Old Mill"}, {}, settings_), "cancelled");
    }

    void eachFailureExplainsItselfAndOffersTheImport() {
        int number = 0;
        for (const DownloadFailure& failure : downloadFailures()) {
            ++number;
            qputenv("XDG_CACHE_HOME", scratch_->path(std::to_string(number)).c_str());
            server_->replyWith(failure.service, failure.replies);
            const Finished failed = cliDownload("Old Mill", {"--timeout", "3"});
            CHECK_STATUS(failed, 2);
            CHECK_CONTAINS(failed.err, failure.words);
            CHECK_CONTAINS(failed.err, "radiowing-cli import");
            QVERIFY(!std::filesystem::exists(scratch_->path("site.json")));
            // A bad answer is not kept.
            if (failure.service != Service::Nominatim)
                QVERIFY(
                    download::siteOfPlace({.place = "Old Mill"}, {}, settings_).scenario.terrain.hasNodes());
        }
    }

    void whatCannotBeDownloadedIsRefusedBeforeAnyRequest() {
        CHECK_REFUSED(download::siteOfPlace({.place = "50, 14", .size_m = Vec2{9000, 100}}, {}, settings_),
                      "50 to 3000 m");
        CHECK_REFUSED(download::siteOfPlace({.place = "-16.8, 179.999"}, {}, settings_), "180th meridian");
        CHECK_REFUSED(download::siteOfPlace({.place = " "}, {}, settings_), "give a place's name");
        CHECK_STATUS(cliDownload("Old Mill", {"--preset", "ardupilt"}), 2);
        QVERIFY(server_->requestsTo(Service::Nominatim).empty() &&
                server_->requestsTo(Service::Overpass).empty());
    }

    void theSeaBedIsNoGroundButLowLandIs() {
        const std::string low = terrariumTile([](int, int) { return -25; });
        for (const bool has_coast : {false, true}) {
            settings_.refreshes = true;
            server_->replyWith(Service::Elevation, std::deque<StandInServer::Reply>(4, {.body = low}));
            if (has_coast)
                server_->replyWith(Service::Overpass,
                                   {{.body = overpassAnswer("," + overpassWay(5, R"("natural":"coastline")",
                                                                              {{-900, -99}, {900, -99}}))}});
            QCOMPARE(*download::siteOfPlace({.place = "Old Mill"}, {}, settings_).scenario.elevation_m,
                     has_coast ? 0.0 : -25.0);
        }
    }

    void theCommandLineAndTheLibraryGiveASiteThatKeepsItsGuesses() {
        CHECK_STATUS(cliDownload("Old Mill", {"--size", "200,200", "--no-terrain", "--fleet", "1,2"}), 0);
        const Scenario saved = loadScenario(scratch_->path("site.json"));
        QVERIFY(saved.ugvs.size() == 2 && !saved.terrain.hasNodes() &&
                server_->requestsTo(Service::Elevation).empty());
        CHECK_CONTAINS(joined(saved.import_notices), "1 building(s) have no height");

        const auto [search, map, tiles] = server_->urls();
        const Mission mission = Mission::downloadSite({.place = "Old Mill",
                                                       .size_m = {{200, 200}},
                                                       .with_terrain = false,
                                                       .urls = {{"nominatim", search}, {"overpass", map}}});
        const Scenario same = parseScenario(mission.toJson());
        QVERIFY(same.buildings == saved.buildings && same.import_notices == saved.import_notices);
    }

private:
    Finished cliDownload(const std::string& place, std::vector<std::string> words) {
        const auto [search, map, tiles] = server_->urls();
        words.insert(words.begin(), {"download", place, "-o", scratch_->path("site.json"), "--nominatim-url",
                                     search, "--overpass-url", map, "--elevation-url", tiles});
        return cli(words);
    }

    std::optional<StandInServer> server_;
    std::optional<Scratch> scratch_;
    download::Settings settings_;
};

QTEST_GUILESS_MAIN(DownloadTest)
#include "download_test.moc"
