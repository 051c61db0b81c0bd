// Making and editing a Mission.

#include "app/library/arrays.h"
#include "app/library/contents.h"
#include "app/library/file_options.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/download/site_download.h"
#include "core/io/project_file.h"
#include "core/io/raster/raster_import.h"
#include "core/io/rates/rate_import.h"
#include "core/io/result_file.h"
#include "core/io/routes/route_import.h"
#include "core/io/scenario_json.h"
#include "core/io/site_crop.h"
#include "core/scenario/drive.h"
#include "core/scenario/fleet.h"
#include "core/scenario/pads.h"
#include "core/scenario/presets.h"
#include "core/scenario/radios.h"
#include "core/scenario/validation.h"

namespace radiowing {
namespace {

/// Runs `edit` on a copy of the scenario, so that an error leaves the mission as it was. The type of the
/// contents is private to Mission, and so is a template parameter here.
template <class Contents, class Edit>
void editSite(std::shared_ptr<const Contents>& contents, Edit edit) {
    ImportedSite site{.scenario = *contents->scenario, .report = {}};
    edit(site);
    keepImportNotices(site.scenario, site.report);
    Contents edited = contents->forEditing();
    edited.scenario = std::make_shared<const Scenario>(std::move(site.scenario));
    edited.notices.insert(edited.notices.end(), site.report.begin(), site.report.end());
    contents = std::make_shared<const Contents>(std::move(edited));
}

/// An edit that reads a file into the scenario.
auto addingFile(Report (*read)(const std::filesystem::path&, Scenario&, const ImportOptions&),
                const std::string& path, const NamedValues& options) {
    return [=](ImportedSite& site) {
        requireWellFormed(site.scenario);
        site.report = read(path, site.scenario, library::importOptionsFrom(options));
    };
}

void requireFiniteEdges(const std::array<double, 4>& edges) {
    if (!std::ranges::all_of(edges, [](double edge) { return std::isfinite(edge); }))
        throw InputError("the west, south, east and north edges of a crop must be finite numbers");
}

template <class Vehicle>
std::vector<std::string> namesOfVehicles(const std::vector<Vehicle>& vehicles) {
    std::vector<std::string> names(vehicles.size());
    std::ranges::transform(vehicles, names.begin(), &Vehicle::name);
    return names;
}

}  // namespace

Mission::Mission(std::shared_ptr<const Contents> contents) : contents_(std::move(contents)) {}

Mission Mission::load(const std::string& path) {
    const Contents loaded{.scenario = std::make_shared<const Scenario>(loadAnyScenario(path))};
    return Mission(std::make_shared<const Contents>(loaded));
}

Mission Mission::fromJson(const std::string& json) {
    const Contents parsed{.scenario = std::make_shared<const Scenario>(parseScenario(json))};
    return Mission(std::make_shared<const Contents>(parsed));
}

std::string Mission::toJson() const {
    return scenarioToJson(*contents_->scenario);
}

void Mission::save(const std::string& path) const {
    // A file that could not be opened again must not replace one that can.
    requireWellFormed(*contents_->scenario);
    requireNoProjectAt(path);
    saveScenario(*contents_->scenario, path);
}

Mission Mission::importSite(const std::string& path, const NamedValues& options) {
    ImportedSite site = radiowing::importSite(path, library::importOptionsFrom(options));
    keepImportNotices(site.scenario, site.report);
    const Contents imported{.scenario = std::make_shared<const Scenario>(std::move(site.scenario)),
                            .notices = std::move(site.report)};
    return Mission(std::make_shared<const Contents>(imported));
}

Mission Mission::downloadSite(const SiteDownload& request, const CancelToken& token) {
    download::Settings settings{.timeout_s = request.timeout_s,
                                .refreshes = request.refresh,
                                .stop = token.contents_->source.get_token()};
    std::array<std::string_view, download::kServices.size()> names;
    std::ranges::transform(download::kServices, names.begin(), &download::ServiceInfo::name);
    for (const auto& [name, url] : request.urls) settings.urls[indexOfWord("service", name, names)] = url;
    download::SiteRequest wanted{
        .place = request.place, .match = request.match, .with_terrain = request.with_terrain};
    if (request.size_m) wanted.size_m = {(*request.size_m)[0], (*request.size_m)[1]};
    Mission mission(
        std::make_shared<const Contents>(Contents{.scenario = std::make_shared<const Scenario>()}));
    try {
        editSite(mission.contents_, [&](ImportedSite& site) {
            site = download::siteOfPlace(wanted, library::importOptionsFrom(request.options), settings);
        });
    } catch (const InputError&) {
        if (settings.stop.stop_requested()) throw CallCancelled("the download was cancelled");
        throw;
    }
    return mission;
}

void Mission::crop(const std::array<double, 4>& edges_m) {
    requireFiniteEdges(edges_m);
    editSite(contents_, [&](ImportedSite& site) { cropSiteToEdges(site, edges_m); });
}

void Mission::cropDegrees(const std::array<double, 4>& edges_deg) {
    requireFiniteEdges(edges_deg);
    editSite(contents_, [&](ImportedSite& site) { cropSiteToDegrees(site, edges_deg); });
}

void Mission::addTerrain(const std::string& path, const NamedValues& options) {
    editSite(contents_, addingFile(importTerrain, path, options));
}

void Mission::addTrees(const std::string& path, const NamedValues& options) {
    editSite(contents_, addingFile(importTrees, path, options));
}

void Mission::addPicture(const std::string& path, const NamedValues& options) {
    editSite(contents_, addingFile(importPicture, path, options));
}

void Mission::addRoutes(const std::string& path, const NamedValues& options) {
    editSite(contents_, addingFile(importRoutes, path, options));
}

void Mission::addSensor(const std::string& name, double x_m, double y_m, const UgvData& data) {
    Mission extended = *this;
    editSite(extended.contents_, [&](ImportedSite& site) {
        if (std::ranges::count(site.scenario.ugvs, name, &Ugv::name) > 0)
            throw InputError("there is already a UGV named '" + name + "'");
        site.scenario.ugvs.push_back({.name = name, .route = {{x_m, y_m}}});
    });
    extended.setData(name, data);
    *this = std::move(extended);
}

void Mission::setData(const std::string& ugv_name, const UgvData& data) {
    editSite(contents_, [&](ImportedSite& site) {
        Scenario& scenario = site.scenario;
        if (std::ranges::count(scenario.ugvs, ugv_name, &Ugv::name) != 1)
            throw InputError("'" + ugv_name + "' is not the name of just one UGV");
        const bool had_data = hasData(scenario);
        Ugv& ugv = *std::ranges::find(scenario.ugvs, ugv_name, &Ugv::name);
        ugv.stored_mbit = data.stored_mbit;
        ugv.stream_mbps = data.stream_mbps;
        ugv.deadline_s = data.deadline_s;
        ugv.weight = data.weight;
        requireWellFormed(scenario);
        if (!had_data) adoptDataObjective(scenario);
    });
}

void Mission::placeFleet(int uav_count, int ugv_count, std::uint64_t seed) {
    placeFleetWithDrive(uav_count, ugv_count, seed, {});
}

void Mission::placeFleetWithDrive(int uav_count, int ugv_count, std::uint64_t seed,
                                  const std::string& drive) {
    requireWellFormed(*contents_->scenario);
    editSite(contents_, [&](ImportedSite& site) { addFleet(site, uav_count, ugv_count, seed, drive); });
}

std::optional<UgvDrive> Mission::driveNamed(const std::string& name) {
    const std::optional<DriveLimits> limits = radiowing::driveNamed(name);
    if (!limits) return std::nullopt;
    return UgvDrive{.accel_mps2 = limits->accel_mps2,
                    .corner_speed_mps = limits->corner_speed_mps,
                    .turn_radius_m = limits->turn_radius_m,
                    .start_delay_s = limits->start_delay_s};
}

void Mission::setDrive(const std::optional<UgvDrive>& drive, const std::string& ugv_name) {
    std::optional<DriveLimits> limits;
    if (drive)
        limits = {.accel_mps2 = drive->accel_mps2,
                  .corner_speed_mps = drive->corner_speed_mps,
                  .turn_radius_m = drive->turn_radius_m,
                  .start_delay_s = drive->start_delay_s};
    editSite(contents_, [&](ImportedSite& site) {
        Scenario& scenario = site.scenario;
        Ugv* named = ugv_name.empty() ? nullptr : &scenario.ugvs[findUgv(scenario, ugv_name)];
        if (named != nullptr ? !drivesBySpeed(*named) : setDrives(scenario, limits) == 0)
            throw InputError("limits apply only to a UGV that drives a route at a speed, without timestamps");
        if (named != nullptr) named->drive = limits;
        requireWellFormed(scenario);
    });
}

void Mission::placePads(double x_m, double y_m) {
    requireWellFormed(*contents_->scenario);
    editSite(contents_, [&](ImportedSite& site) { radiowing::placePads(site.scenario, {x_m, y_m}); });
}

void Mission::useRadioMap(const std::string& path, const NamedValues& options) {
    requireWellFormed(*contents_->scenario);
    Contents edited = contents_->forEditing();
    edited.maps.imported = std::make_shared<const MapSet>(
        openMapSet(path, *edited.scenario, library::importOptionsFrom(options)));
    contents_ = std::make_shared<const Contents>(std::move(edited));
}

std::vector<std::string> Mission::notices() const {
    return sentencesOf(contents_->notices);
}

std::vector<ParameterInfo> Mission::parameterInfos() {
    // In the order of Parameter::Kind.
    constexpr std::array<const char*, 5> kKindNames{"real", "optional real", "integer", "flag", "choice"};
    const Scenario defaults;
    std::vector<ParameterInfo> infos;
    for (const Parameter& parameter : parameters()) {
        infos.push_back({.key = std::string(parameter.key),
                         .kind = kKindNames[static_cast<std::size_t>(parameter.kind())],
                         .default_value = parameter.text(defaults),
                         .unit = std::string(parameter.unit),
                         .min = parameter.min,
                         .max = parameter.max,
                         .choices = {parameter.choices.begin(), parameter.choices.end()},
                         .help = std::string(parameter.help)});
    }
    return infos;
}

void Mission::set(const std::string& key, const std::string& value) {
    editSite(contents_, [&](ImportedSite& site) { applyOverride(site.scenario, key + "=" + value); });
}

std::string Mission::get(const std::string& key) const {
    return findParameter(key).text(*contents_->scenario);
}

void Mission::applyPreset(const std::string& name) {
    editSite(contents_, [&](ImportedSite& site) { radiowing::applyPreset(site.scenario, name); });
}

NamedValues Mission::radios() {
    NamedValues summaries;
    for (const Radio& radio : radiowing::radios()) summaries.emplace(radio.name, radio.summary);
    return summaries;
}

void Mission::useRadio(const std::string& name) {
    editSite(contents_, [&](ImportedSite& site) { radiowing::useRadio(site.scenario, name); });
}

void Mission::useRateTable(const std::string& path, const NamedValues& options) {
    editSite(contents_, addingFile(importRateTable, path, options));
}

void Mission::fitRateTable(const std::string& path, const NamedValues& options) {
    editSite(contents_, addingFile(importRateLog, path, options));
}

Mission Mission::cancellableBy(const CancelToken& token) const {
    Contents cancellable = *contents_;
    cancellable.stop = token.contents_->source.get_token();
    return Mission(std::make_shared<const Contents>(std::move(cancellable)));
}

std::vector<std::string> Mission::uavNames() const {
    return namesOfVehicles(contents_->scenario->uavs);
}

std::vector<std::string> Mission::ugvNames() const {
    return namesOfVehicles(contents_->scenario->ugvs);
}

DenseArray<double> Mission::uavEndsM() const {
    constexpr double kFree = std::numeric_limits<double>::quiet_NaN();
    const std::vector<Uav>& uavs = contents_->scenario->uavs;
    Table<Vec3> ends(countOf(uavs), 2);
    for (int m = 0; m < countOf(uavs); ++m) {
        ends(m, 0) = firstPlaceOf(*contents_->scenario, m).value_or(Vec3{kFree, kFree, kFree});
        ends(m, 1) = lastPlaceOf(*contents_->scenario, m).value_or(Vec3{kFree, kFree, kFree});
    }
    return library::arrayOfPoints(ends);
}

DenseArray<double> Mission::ugvPositionsM() const {
    return library::arrayOfPoints(ugvPositions(*contents_->scenario));
}

}  // namespace radiowing
