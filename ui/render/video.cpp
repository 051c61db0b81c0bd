#include "ui/render/video.h"

#include <QProcess>
#include <QScopeGuard>

#include "core/io/files.h"
#include "core/scenario/route.h"
#include "ui/support/text.h"

namespace radiowing::ui {
namespace {

constexpr int kFramesASecond = 24;
/// The limit for a video whose speed is not given.
constexpr int kUsualMostFrames = 8 * kFramesASecond;
constexpr double kLongestVideoS = 3600;

/// Thrown through saveAtomically(), which then drops the partial file.
struct VideoCancelled {};

QStringList encoderArguments(const QString& path) {
    const std::string extension = extensionOf(toPath(path));
    if (extension == ".gif")
        return QString("-vf split[a][b];[a]palettegen[p];[b][p]paletteuse -f gif").split(' ');
    // By default ffmpeg converts colours by BT.601 and does not record that. Players assume BT.709 for a
    // large video, and would show wrong colours.
    const QString colours =
        "-vf scale=out_color_matrix=bt709:out_range=tv -pix_fmt yuv420p -color_range tv "
        "-colorspace bt709 -color_primaries bt709 -color_trc bt709 ";
    if (extension == ".webm")
        return (colours + "-c:v libvpx-vp9 -crf 30 -b:v 0 -deadline realtime -f webm").split(' ');
    if (extension == ".mp4")
        return (colours + "-c:v libx264 -crf 20 -preset fast -movflags +faststart -f mp4").split(' ');
    throw InputError(toPath(path) + ": a video is saved as .mp4, .webm or .gif");
}

void encode(const QStringList& encoder, const std::filesystem::path& file, QSize size, int frames,
            const std::function<QImage(int)>& frame) {
    QProcess ffmpeg;
    ffmpeg.start("ffmpeg",
                 QString("-v error -y -f rawvideo -pix_fmt bgr0 -s %1x%2 -r %3 -i pipe:0 -fflags +bitexact")
                         .arg(size.width())
                         .arg(size.height())
                         .arg(kFramesASecond)
                         .split(' ')
                     << encoder << "file:" + fromPath(file));
    if (!ffmpeg.waitForStarted())
        throw InputError("a video needs the program ffmpeg, which could not be started");
    const auto end = qScopeGuard([&] {
        ffmpeg.kill();
        ffmpeg.waitForFinished();
    });
    for (int i = 0; i < frames && ffmpeg.state() == QProcess::Running; ++i) {
        const QImage image = frame(i);
        ffmpeg.write(reinterpret_cast<const char*>(image.constBits()), image.sizeInBytes());
        while (ffmpeg.bytesToWrite() > 0 && ffmpeg.waitForBytesWritten(-1)) {
        }
    }
    ffmpeg.closeWriteChannel();
    ffmpeg.waitForFinished(-1);
    if (ffmpeg.exitStatus() != QProcess::NormalExit || ffmpeg.exitCode() != 0)
        throw InputError("ffmpeg failed: " + ffmpeg.readAllStandardError().trimmed().left(300).toStdString());
}

int stepsOf(const Studio& studio, Film film) {
    return film == Film::Search ? studio.replay.length() : studio.document.scenario().slot_count - 1;
}

}  // namespace

double videoSeconds(const Studio& studio, Film film, std::optional<double> speed) {
    if (film == Film::Flight && speed) return planDurationS(studio.document.scenario()) / *speed;
    constexpr int kFramesPerIteration = 5;
    constexpr int kFramesPerSlot = 10;
    const int frames_per_step = film == Film::Search ? kFramesPerIteration : kFramesPerSlot;
    const int frames = std::clamp(stepsOf(studio, film) * frames_per_step, 1, kUsualMostFrames);
    return frames / speed.value_or(1) / kFramesASecond;
}

bool saveVideo(Studio& studio, Film film, const QString& path, VideoOptions options,
               const std::function<bool(int, int)>& proceed) {
    const QStringList encoder = encoderArguments(path);
    QSize& size = options.picture.size;
    if (!size.isValid()) size = {1280, 720};
    // Chroma subsampling (4:2:0) halves both sides, so they must be even.
    size += QSize(size.width() % 2, size.height() % 2);
    const double seconds = videoSeconds(studio, film, options.speed);
    if (seconds > kLongestVideoS) throw InputError("the video would last over an hour; raise its speed");
    // One more frame shows the end: the final plan of a search, or the last slot of a flight.
    const int frames = std::max(1, qRound(seconds * kFramesASecond)) + 1;
    const int steps = stepsOf(studio, film);

    const double time_before = studio.state.time();
    const auto restore = qScopeGuard([&, camera = studio.view->camera(), was_framed = studio.view->isFramed(),
                                      followed = studio.view->followed()] {
        studio.view->follow(followed);
        studio.view->restoreCamera(camera, was_framed);
        studio.state.setTime(time_before);
    });
    if (options.followed != ObjectId()) studio.view->follow(options.followed);
    if (studio.replay.frame()) studio.replay.seek(studio.replay.length());
    try {
        saveAtomically(toPath(path), [&](const std::filesystem::path& partial) {
            encode(encoder, partial, size, frames, [&](int frame) {
                if (proceed && !proceed(frame, frames)) throw VideoCancelled();
                const double share = frame / (frames - 1.0);
                // A swarm contracts within its first iterations, so those get more of the film.
                if (film == Film::Search) {
                    studio.replay.seek(qRound(std::pow(share, steps > frames ? 2 : 1) * steps));
                } else {
                    studio.state.setTime(share * steps);
                }
                studio.finishHeatMap();
                return studio.view->picture(options.picture);
            });
        });
    } catch (const VideoCancelled&) {
        return false;
    }
    return true;
}

}  // namespace radiowing::ui
