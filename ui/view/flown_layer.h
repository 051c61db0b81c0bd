#pragma once

#include "core/io/flights/logged_flight.h"
#include "ui/view/mesh.h"

namespace radiowing::ui {

/// Each logged track, from take-off to landing.
void addFlownTracks(Mesh& mesh, const LoggedFlight& flight, double size_m);

/// A ball where each logged vehicle really was in that slot, tied to where its plan has it.
void addFlownPositions(Mesh& mesh, const LoggedFlight& flight, const Result& result, double slot,
                       double size_m);

/// The note that tells the user what the logged tracks and the balls are.
QString flownNote();

/// For a plan that is resumed: the flights that would carry on without it, and a ball on each in one slot.
void addCarryingOn(Mesh& mesh, const Problem& problem, double size_m);
void addCarryingOnPositions(Mesh& mesh, const Problem& problem, const Paths& planned, double slot,
                            double size_m);
QString carryingOnNote(const Problem& problem);

}  // namespace radiowing::ui
