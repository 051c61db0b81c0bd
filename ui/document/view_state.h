#pragma once

#include <set>

#include "core/plan/coverage.h"
#include "core/radio/tracing/ray_path.h"
#include "ui/document/document.h"
#include "ui/support/colours.h"

namespace radiowing::ui {

/// How the radio and the site are drawn.
struct Display {
    /// Whose radio is shown, or -1 for nobody's.
    int ugv = 0;
    /// If it is set, the map shows the worst or the best of all UGVs. Probed rays still come from `ugv`.
    std::optional<Extreme> extreme;
    Quantity quantity = Quantity::PathLoss;
    /// In place of the quantity, while there is a plan: the PlaceGains of ViewState::followedUav().
    bool shows_gains = false;
    /// Whether `ugv` and `layer` keep up with the link of the selected vehicle.
    bool follows_link = true;
    bool follows_height = true;
    ColourMap colours = ColourMap::Viridis;
    /// See ColourScale::fades.
    bool fades = true;
    /// The radio is hidden while an object is being drawn.
    bool is_drawing = false;
    /// The low and the high end of the colours; without them they suit the whole map.
    std::optional<std::pair<double, double>> colour_range;
    /// Below 1 the ground's own colours mix in, and they are no longer the legend's.
    double opacity = 1;
    bool contours = true;

    /// The horizontal slice, which is painted on the ground beneath it.
    bool level_slice = true;
    /// On terrain, whether that slice keeps one height above the ground, or one z.
    bool follows_ground = true;
    /// That slice's layer of cells. It counts from the lowest altitude if the slice follows the ground, and
    /// otherwise from the bottom of the grid.
    int layer = 0;
    /// The axis that is normal to the vertical slice: 0 for x, 1 for y. Empty hides that slice.
    std::optional<int> upright_axis;
    /// The vertical slice's place, as a share of the way across the area.
    double upright_share = 0.5;
    bool isosurface = false;
    /// The isosurface's level, as a share of the way from the worst to the best end of the colour scale.
    double iso_share = 0.7;

    bool see_through = false;
    bool labels = true;
    bool flights = true;
    bool buildings = true;
    /// Those of the buildings that are drawn as their city model has them.
    bool prisms = false;
    bool trees = true;
    bool zones = true;
    bool routes = true;
    bool curtains = true;
    bool links = true;
    bool surroundings = true;
    /// A factor on the size of vehicles, routes and flights. A small figure needs them bolder.
    double symbol_scale = 1;
    /// The points that the scenario was calibrated on.
    bool survey = true;

    bool operator==(const Display&) const = default;
};

/// A part of the picture that can be ticked.
struct LayerSwitch {
    /// As a saved view and --hide have it.
    const char* key;
    const char* label;
    bool Display::*field;
    Qt::Key shortcut{};
};
std::span<const LayerSwitch> layerSwitches();

/// The rays that reach one point from one UGV.
struct Probe {
    int ugv;
    int slot;
    Vec3 point;
    PointTrace trace;
};

/// Fills in the probe's trace. Any thread may call it.
Probe tracedProbe(Scenario scenario, Probe probe);

/// What the user is looking at, shared by the view and the controls around it.
class ViewState : public QObject {
    Q_OBJECT
public:
    /// It must hear of edits first, so it is made before anything else that listens to the document.
    explicit ViewState(Document& document);

    const Display& display() const { return display_; }
    /// As the user does it: a new UGV or layer ends the following, and a new quantity drops the range of
    /// colours.
    void change(const std::function<void(Display&)>& edit);
    /// Takes it as it is.
    void setDisplay(const Display& display);

    /// The time in slots; fractions lie between two waypoints.
    double time() const { return time_; }
    int slot() const { return qRound(time_); }
    void setTime(double time);

    // At most one of these three is set: the thing being inspected.
    /// The object that was selected last.
    ObjectId selected() const { return selection_.empty() ? ObjectId() : selection_.back(); }
    const std::optional<Probe>& probe() const { return probe_; }
    /// An index into the particles of the frame shown.
    std::optional<int> particle() const { return particle_; }

    /// `part` is a waypoint or corner of it, or -1.
    void select(ObjectId object, int part = -1);
    void selectAll(std::vector<ObjectId> objects);
    const std::vector<ObjectId>& selection() const { return selection_; }
    bool isSelected(ObjectId object) const { return std::ranges::count(selection_, object) > 0; }
    int selectedPart() const { return part_; }
    /// Traces the rays to a point, and again whenever the slot, the UGV or the scenario changes. A worker
    /// thread does that, on its own copy of the scenario.
    void probeAt(Vec3 point);
    void pickParticle(int particle);

    /// The UAV that was selected last, or else the first.
    int followedUav() const { return followed_uav_; }
    /// The rays of the selected UAV's link.
    const std::optional<Probe>& linkRays() const { return link_rays_; }
    void setLinkRays(std::optional<Probe> rays);

    /// The numbers of the kept runs that are drawn beside the plan.
    const std::set<int>& comparedRuns() const { return compared_; }
    void compare(int run, bool shown);

signals:
    /// The display or the slot.
    void sliceChanged();
    void timeChanged();
    void inspectionChanged();
    void comparisonChanged();
    void linkRaysChanged();

private:
    void followScenario();
    void setSelection(std::vector<ObjectId> objects, int part);
    void retraceProbe();
    /// Returns whether that has changed the display. It sends no signal.
    bool followLink();

    Document& document_;
    Display display_;
    double time_ = 0;
    std::vector<ObjectId> selection_;
    int part_ = -1;
    std::optional<Vec3> probed_point_;
    std::optional<Probe> probe_;
    std::optional<int> particle_;
    int followed_uav_ = 0;
    std::optional<Probe> link_rays_;
    std::set<int> compared_;
    Job probing_;
};

/// How many objects of the kind there are.
int countObjects(const Scenario& scenario, ObjectId::Kind kind);

/// Its name, or else its kind and number.
QString nameOf(const Scenario& scenario, ObjectId object);

}  // namespace radiowing::ui
