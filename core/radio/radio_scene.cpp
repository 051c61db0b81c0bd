#include "core/radio/radio_scene.h"

namespace radiowing {
namespace {

std::vector<Prism> normalisedShapes(const Scenario& scenario) {
    std::vector<Prism> shapes = buildingShapes(scenario);
    for (Prism& shape : shapes) shape = normalised(std::move(shape));
    return shapes;
}

}  // namespace

RadioScene::RadioScene(const Scenario& scenario)
    : world(normalisedShapes(scenario)),
      walls(world.solids()),
      settings(scenario.tracer),
      wavelength_m(kLightSpeedMps / scenario.radio.frequency_hz) {}

}  // namespace radiowing
