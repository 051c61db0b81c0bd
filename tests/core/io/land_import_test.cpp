// Terrain, ground pictures and trees, from files.

#include <gdal_priv.h>
#include <gdalwarper.h>

#include "core/io/export/zip_archive.h"
#include "core/io/files.h"
#include "core/io/raster/raster_import.h"
#include "tests/support/gis_files.h"
#include "tests/support/site_files.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

constexpr int kPixels = 60;
using PixelValue = std::function<double(int column, int row, int band)>;

OGRSpatialReference systemNamed(const std::string& name) {
    OGRSpatialReference system;
    system.SetFromUserInput(name.c_str());
    system.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    return system;
}

/// A square raster around kPlace, or around x = y = 0 if it has no coordinate system.
GDALDatasetUniquePtr rasterOf(const std::string& crs, double pixel, const PixelValue& value, int bands = 1,
                              GDALDataType type = GDT_Float32) {
    GDALAllRegister();
    GDALDatasetUniquePtr raster(
        GetGDALDriverManager()->GetDriverByName("MEM")->Create("", kPixels, kPixels, bands, type, nullptr));
    Vec2 middle;
    if (!crs.empty()) {
        const OGRSpatialReference system = systemNamed(crs);
        const OGRSpatialReference degrees = systemNamed("EPSG:4326");
        middle = {kPlace.longitude_deg, kPlace.latitude_deg};
        const std::unique_ptr<OGRCoordinateTransformation> to_system(
            OGRCreateCoordinateTransformation(&degrees, &system));
        to_system->Transform(1, &middle.x, &middle.y);
        raster->SetSpatialRef(&system);
    }
    std::array affine{middle.x - pixel * kPixels / 2, pixel, 0.0,
                      middle.y + pixel * kPixels / 2, 0.0,   -pixel};
    raster->SetGeoTransform(affine.data());
    for (int band = 0; band < bands; ++band) {
        std::vector<double> values(static_cast<std::size_t>(kPixels) * kPixels);
        for (int i = 0; i < countOf(values); ++i) values[i] = value(i % kPixels, i / kPixels, band);
        if (raster->GetRasterBand(band + 1)->RasterIO(GF_Write, 0, 0, kPixels, kPixels, values.data(),
                                                      kPixels, kPixels, GDT_Float64, 0, 0) != CE_None)
            qFatal("the raster cannot be filled");
    }
    return raster;
}

double bumpyLevelM(int column, int row, int /*band*/) {
    return 400 + 2 * column - row + 9 * std::sin(column * 0.9) * std::cos(row * 0.7);
}

/// What GDAL's own warper makes of a raster at a terrain's nodes, rows from south to north.
std::vector<double> warpedOnto(GDALDataset& raster, const Terrain& terrain) {
    const int columns = terrain.nodeLevelsM().columns();
    const int rows = terrain.nodeLevelsM().rows();
    const GDALDatasetUniquePtr nodes(
        GetGDALDriverManager()->GetDriverByName("MEM")->Create("", columns, rows, 1, GDT_Float64, nullptr));
    const OGRSpatialReference local = systemNamed("+proj=aeqd +lat_0=50.09 +lon_0=14.13 +datum=WGS84");
    const double cell_m = terrain.cellM();
    std::array affine{terrain.cornerM().x - cell_m / 2, cell_m, 0.0,
                      terrain.cornerM().y - cell_m / 2, 0.0,    cell_m};
    nodes->SetSpatialRef(&local);
    nodes->SetGeoTransform(affine.data());
    std::vector<double> level_m(terrain.nodeLevelsM().flat().size());
    if (GDALReprojectImage(&raster, nullptr, nodes.get(), nullptr, GRA_Bilinear, 0, 0, nullptr, nullptr,
                           nullptr) != CE_None ||
        nodes->GetRasterBand(1)->RasterIO(GF_Read, 0, 0, columns, rows, level_m.data(), columns, rows,
                                          GDT_Float64, 0, 0) != CE_None)
        qFatal("the raster cannot be warped");
    return level_m;
}

Scenario siteAtPlace() {
    Scenario scenario = smallScenario();
    scenario.origin = kPlace;
    return scenario;
}

}  // namespace

class LandImportTest : public QObject {
    Q_OBJECT
private slots:
    void levelsAreGdalsOwnInAnyFormatAndSystem() {
        for (const auto& [crs, pixel, driver, name] :
             std::initializer_list<std::tuple<const char*, double, const char*, const char*>>{
                 {"EPSG:4326", 1 / 3600.0, "GTiff", "degrees.tif"},
                 {"EPSG:32633", 12, "AAIGrid", "utm.asc"},
                 {"EPSG:3035", 15, "GTiff", "europe.tif"},
                 {"EPSG:3857", 25, "EHdr", "web.flt"}}) {
            const GDALDatasetUniquePtr raster = rasterOf(crs, pixel, bumpyLevelM);
            const std::string path = save(*raster, driver, name);
            QCOMPARE(kindOfFile(path), FileKind::Terrain);
            Scenario scenario = siteAtPlace();
            importTerrain(path, scenario);
            const std::vector<double> expected_m = warpedOnto(*raster, scenario.terrain);
            for (std::size_t node = 0; node < expected_m.size(); ++node)
                CHECK_NEAR(*scenario.elevation_m + scenario.terrain.nodeLevelsM().flat()[node],
                           expected_m[node], 0.02);
            CHECK_NEAR(flightVolume(scenario).low.z, scenario.flight.min_altitude_m, 1e-9);
            CHECK_NEAR(scenario.buildings[0].base_m,
                       scenario.terrain.levelsUnder(scenario.buildings[0].shape).lowest_m, 0.01);
        }
    }

    void aPackedSrtmTileIsPlacedByItsNameAndWarnedOf() {
        // Big-endian metres, rising by one for each of its 1201 rows from south to north.
        std::string tile;
        for (int level_m = 1200; level_m >= 0; --level_m) {
            for (int column = 0; column <= 1200; ++column)
                tile += {static_cast<char>(level_m / 256), static_cast<char>(level_m % 256)};
        }
        saveZip(scratch_.path("tile.zip"), std::array{ZipEntry{"N50E014.SRTMGL3.hgt", tile}});
        Scenario scenario = siteAtPlace();
        CHECK_CONTAINS(warningsIn(importTerrain(scratch_.path("tile.zip"), scenario)), "SRTM is coarse");
        CHECK_NEAR(*scenario.elevation_m, 0.09 * 1200, 0.01);
        CHECK_REFUSED(importTerrain(scratch_.write("hill.hgt", tile), scenario), "only by its name");
        CHECK_REFUSED(importTerrain(scratch_.write("S50E014.hgt", tile), scenario),
                      "covers none of the site");
        CHECK_REFUSED(importTerrain(scratch_.write("N50E014.hgt", tile.substr(999)), scenario),
                      "not a readable");
    }

    void voidsAreFilledAndReported() {
        const auto withVoid = [](int column, int row, int) {
            return column / 2 == 17 && row / 2 == 12 ? -9999 : 100.0 + column;
        };
        Scenario scenario = smallScenario();
        const Report report =
            importTerrain(save(*rasterOf("", 10, withVoid), "AAIGrid", "void.asc"), scenario);
        CHECK_CONTAINS(warningsIn(report), "filled voids at 4 node(s)");
        CHECK_CONTAINS(joined(report), "in the scenario's own metres; to change that, use --crs");
        CHECK_NEAR(*scenario.elevation_m + scenario.terrain.levelAt({50, 50}), 134.5, 1);

        const Scenario before = scenario;
        CHECK_REFUSED(
            importTerrain(save(*rasterOf("", 10, [](int, int, int) { return -9999; }), "GTiff", "none.tif"),
                          scenario),
            "only voids");
        const std::string text = readBytes(scratch_.path("void.asc"), 1 << 20);
        CHECK_REFUSED(importTerrain(scratch_.write("cut.asc", text.substr(0, 2000)), scenario), "cut off");
        QVERIFY(scenario == before);
        CHECK_CONTAINS(
            warningsIn(importTerrain(save(*rasterOf("", 2, bumpyLevelM), "GTiff", "small.tif"), scenario)),
            "lies beyond the terrain file");
    }

    void aSiteMadeOfATerrainFileLiesWithinIt() {
        const std::filesystem::path path =
            save(*rasterOf("EPSG:32633", 9.7, bumpyLevelM), "GTiff", "alone.tif");
        Scenario scenario = siteOfRaster(path).scenario;
        CHECK_NEAR(flightVolume(scenario).size().x, kPixels * 9.7, 20);
        QCOMPARE(warningsIn(importTerrain(path, scenario)), "");
    }

    void theSeaIsOnTheRightOfTheCoastline() {
        const auto coast = [](const std::vector<Vec2>& points) {
            std::string positions;
            for (const Vec2 point : points) positions += (positions.empty() ? "" : ",") + positionAt(point);
            return "," + feature(R"("natural":"coastline")", "LineString", "[" + positions + "]");
        };
        const auto seaShare = [&](const std::string& coasts) {
            const std::string house = polygon(R"("building":"yes","height":5)", ringAround({-50, -50}, 100));
            const Scenario site =
                importSite(scratch_.write("bay.geojson", collection(house + coasts))).scenario;
            double area_m2 = 0;
            for (const GroundPatch& patch : site.ground)
                area_m2 += patch.cover == Cover::Water ? std::abs(signedArea(patch.outline)) : 0;
            // As a share of the strip east of x = 55 m.
            return area_m2 / ((site.area.x_max - 55) * (site.area.y_max - site.area.y_min));
        };
        const std::string northwards = coast({{55, -200}, {55, 0}}) + coast({{55, 0}, {55, 200}});
        CHECK_NEAR(seaShare(northwards), 1, 0.002);
        const double with_island =
            seaShare(northwards + coast({{58, 0}, {66, 0}, {66, 50}, {58, 50}, {58, 0}}));
        QVERIFY(with_island > 0.75 && with_island < 0.9);
        QVERIFY(seaShare(coast({{55, 200}, {55, -200}})) > 5);
        QCOMPARE(seaShare(coast({{55, -200}, {55, 0}})), 0.0);
    }

    void aWordInAGridIsNoLevelOfZero() {
        const auto withMiddle = [&](const std::string& value) {
            return importTerrainAlone(
                       scratch_.write("typed.asc",
                                      "ncols 3\nnrows 3\nxllcorner 0\nyllcorner 0\ncellsize 10,0\n"
                                      "50 50 50\n50 " +
                                          value + " 50\n50 50 50\n"))
                .scenario;
        };
        for (const char* value : {"nan", "*", "50,0"}) QCOMPARE(withMiddle(value).elevation_m, 50.0);
        CHECK_REFUSED(withMiddle("lake"), "value 5 of the grid is 'lake'");
        CHECK_REFUSED(withMiddle("50 50"), "has 10 values, but its header asks for 9");
    }

    void levelsInFeetBecomeMetres() {
        const std::string path = save(
            *rasterOf("+proj=tmerc +lon_0=15 +datum=WGS84 +units=ft", 40, [](int, int, int) { return 1000; }),
            "GTiff", "feet.tif");
        const ImportedSite guessed = importTerrainAlone(path);
        CHECK_NEAR(*guessed.scenario.elevation_m, 304.8, 1e-9);
        CHECK_CONTAINS(joined(guessed.report), "use --terrain-unit");
        CHECK_NEAR(guessed.scenario.origin->latitude_deg, kPlace.latitude_deg, 1e-5);
        CHECK_NEAR(*importTerrainAlone(path, {.terrain_unit = "m"}).scenario.elevation_m, 1000, 1e-9);
    }

    void aPictureLiesWhereItsWorldFileSays() {
        // Red east of kPlace, and green north of it.
        const auto quarters = [](int column, int row, int band) {
            return (band == 0 && column >= kPixels / 2) || (band == 1 && row < kPixels / 2) ? 255 : 0;
        };
        const std::string path = save(*rasterOf("EPSG:32633", 5, quarters, 3, GDT_Byte), "PNG", "photo.png");
        QCOMPARE(kindOfFile(path), FileKind::Picture);
        Scenario scenario = siteAtPlace();
        scenario.area = {-100, 50, -50, 100};
        importPicture(path, scenario);
        const GDALDatasetUniquePtr stored(
            GDALDataset::Open(scratch_.write("stored.jpg", *scenario.picture->image).c_str()));
        for (const Vec2 place : {Vec2{-15, -15}, Vec2{15, -15}, Vec2{-15, 15}}) {
            std::array<GByte, 3> colour{};
            QCOMPARE(
                stored->RasterIO(GF_Read, static_cast<int>((place.x + 100) / 150 * stored->GetRasterXSize()),
                                 static_cast<int>((100 - place.y) / 150 * stored->GetRasterYSize()), 1, 1,
                                 colour.data(), 1, 1, GDT_Byte, 3, nullptr, 0, 0, 1),
                CE_None);
            QVERIFY((colour[0] > 128) == (place.x > 0) && (colour[1] > 128) == (place.y > 0));
        }
        CHECK_REFUSED(importTerrain(path, scenario), "is a picture");
        CHECK_REFUSED(importPicture(scratch_.write("lost.png", readBytes(path, 1 << 20)), scenario),
                      "a world file");
    }

    void openStreetMapsTreesAreObstacles() {
        const Scenario site =
            importSite(
                scratch_.write(
                    "park.geojson",
                    collection(polygon(R"("building":"yes","height":5)", ringAround({0, 0}, 100)) + "," +
                               feature(R"("natural":"tree","height":"22","diameter_crown":"12")", "Point",
                                       positionAt({50, 110})) +
                               "," +
                               feature(R"("natural":"tree_row")", "LineString",
                                       "[" + positionAt({0, -10}) + "," + positionAt({100, -10}) + "]") +
                               "," + polygon(R"("landuse":"forest")", ringAround({105, 0}, 5000)))))
                .scenario;
        QCOMPARE(countOf(site.vegetation), 3);
        QVERIFY(site.buildings.size() == 1 && site.roads.empty() && site.ground.at(0).cover == Cover::Grass);
        CHECK_NEAR(boundsOf(site.vegetation[0].shape).size().x, 12, 0.02);
        CHECK_NEAR(boundsOf(site.vegetation[1].shape).size().y, 8, 0.05);
        CHECK_LE(boundsOf(site.vegetation[2].shape).size().x, 100);
        QVERIFY(site.vegetation[0].shape.height_m == 22 && site.vegetation[1].shape.height_m == 15 &&
                site.vegetation[2].shape.height_m == 20);
    }

    void aGisLayerOfTreesStandsOnTheGround() {
        const std::string points =
            collection(feature(R"("TreeHeight":7)", "Point", positionAt({20, 20})) + "," +
                       feature(R"("TreeHeight":null)", "Point", positionAt({80, 20})));
        Scenario scenario = siteAtPlace();
        scenario.terrain = terrainOf([](Vec2) { return 30; });
        const Report report =
            importTrees(scratch_.write("survey.geojson", points), scenario, {.tree_height_m = 11});
        QVERIFY(solidOf(scenario.vegetation.at(0)).height_m == 37 &&
                solidOf(scenario.vegetation.at(1)).height_m == 41);
        CHECK_CONTAINS(joined(report), "use --tree-height");
        scenario.area = {500, 600, 0, 100};
        CHECK_REFUSED(importTrees(scratch_.path("survey.geojson"), scenario),
                      "no trees in the scenario's area");

        convertGeoJson(terrace({R"("height":12)", R"("height":12)", R"("height":12)"}),
                       scratch_.path("town.gpkg"), {"-nln", "Street blocks"});
        const Scenario town = importSite(convertGeoJson(points, scratch_.path("town.gpkg"),
                                                        {"-update", "-nln", "street_trees"}))
                                  .scenario;
        QVERIFY(town.buildings.size() == 3 && town.vegetation.size() == 2);
    }

private:
    std::string save(GDALDataset& raster, const char* driver, const std::string& name) {
        CPLStringList options;
        if (std::string_view(driver) == "PNG") options.AddString("WORLDFILE=YES");
        GDALClose(GetGDALDriverManager()->GetDriverByName(driver)->CreateCopy(
            scratch_.path(name).c_str(), &raster, FALSE, options.List(), nullptr, nullptr));
        return scratch_.path(name);
    }

    Scratch scratch_;
};

QTEST_GUILESS_MAIN(LandImportTest)
#include "land_import_test.moc"
