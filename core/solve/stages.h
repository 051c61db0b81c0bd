#pragma once

// The stages that recipes are made of. Each joins a method from one of the folders here to the workbench.

#include "core/solve/paper_algorithm.h"
#include "core/solve/recipe.h"
#include "core/solve/robust/expected_map.h"
#include "core/solve/stops/stop_planner.h"
#include "core/solve/tour/tour_search.h"

namespace radiowing::stages {

// Searches.

Stage paperAlgorithm(PaperVariant variant);
Stage jointSearch();
/// For a problem that is too long or too wide for jointSearch(). It calms its plan too.
Stage coarseToFine(Adoption adoption, MapView view);
/// For the objectives about data. It makes an autopilot's missions too.
Stage tourSearch();

// Improvements of the plan at hand.

Stage powerControl();
Stage calming();
/// Balances links and powers on the losses at the exact waypoints.
Stage exactLinks();
/// The same for a robust plan in which each link counts.
Stage cautiousLinks();
/// See stops::hedgeLinksAgainstPause().
Stage lateLinks();
Stage sampleTuning();
/// See open_field.h.
Stage openField();
/// For the min rate; see compareWithTours().
Stage alternatives(tour::AlternativesUse use);
/// See settleJobLinks().
Stage jobLinks();
/// See safety_net.h. With `announces`, the run gets a notice if a simple plan takes the place of the searched
/// one.
Stage safetyNet(bool announces);

// Stages that change what is searched.

/// Widens the clearance and the separation for the errors of position. With `announces`, the run gets a
/// notice wherever there is no room for that.
Stage margins(bool announces);
/// Traces the cells that `inner` needs, for a problem that is judged at exact positions.
Stage onCells(Recipe inner, Adoption adoption);
/// Blurs the maps by the errors in flight.
Stage onExpectedMaps(Recipe inner);
/// Has `inner` make a dense plan, and fits an autopilot's stops to it.
Stage autopilotStops(Recipe inner, stops::StopOptions options);

// Upper bounds. The last two hold only for a problem that is judged by cells.

/// For the objectives about data; see bound::jobBound().
Stage jobBound();
Stage linkBound();
Stage cellBound();
Stage tightBound();

}  // namespace radiowing::stages
