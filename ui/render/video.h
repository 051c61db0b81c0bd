#pragma once

#include "ui/render/studio.h"

namespace radiowing::ui {

enum class Film { Flight, Search };

struct VideoOptions {
    static constexpr double kLeastSpeed = 0.01;
    static constexpr double kMostSpeed = 10'000;

    /// Without a size it has 1280 × 720 pixels.
    PictureOptions picture{};
    /// For a flight, the mission's seconds per second of video. For a search, a factor on its usual pace.
    /// Without one, the video takes at most 8 s.
    std::optional<double> speed{};
    /// A vehicle for the camera to follow. Without one, the camera does what it does in the view.
    ObjectId followed{};
};

double videoSeconds(const Studio& studio, Film film, std::optional<double> speed);

/// Through ffmpeg, as .mp4, .webm or .gif. `proceed` hears of each frame; if it answers false nothing is
/// saved, and false is returned. Throws InputError.
bool saveVideo(Studio& studio, Film film, const QString& path, VideoOptions options,
               const std::function<bool(int frame, int frames)>& proceed = {});

}  // namespace radiowing::ui
