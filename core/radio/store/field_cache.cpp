#include "core/radio/store/field_cache.h"

#include <fmt/core.h>
#include <xxhash.h>

#include <fstream>

#include "core/base/text.h"
#include "core/base/user_folders.h"

namespace radiowing {
namespace fs = std::filesystem;
namespace {

constexpr std::string_view kExtension = ".field";

std::size_t bytesOf(const std::vector<float>& field) {
    return field.size() * sizeof(float);
}

/// A file holds this checksum and then the values. A file that another process is still writing fails the
/// check. The key is the checksum's seed, so a renamed file fails too.
std::uint64_t checksumOf(const FieldKey& key, const std::vector<float>& field) {
    return XXH3_64bits_withSeed(field.data(), bytesOf(field), key[0] ^ key[1]);
}

}  // namespace

CacheLimits CacheLimits::forUser() {
    CacheLimits limits;
    if (const auto megabytes = parseNumber(environmentVariable("RADIOWING_CACHE_MB")))
        limits.disk_bytes = static_cast<std::size_t>(std::clamp(*megabytes, 0.0, 1e9)) << 20U;
    if (const fs::path base = userCacheFolder(); !base.empty() && limits.disk_bytes > 0)
        limits.folder = base / "fields";
    return limits;
}

fs::path FieldCache::fileOf(const FieldKey& key) const {
    return limits_.folder / fmt::format("{:016x}{:016x}{}", key[0], key[1], kExtension);
}

LossField FieldCache::find(const FieldKey& key, const Grid& grid) {
    if (const std::scoped_lock lock(mutex_); index_.contains(key)) {
        recent_.splice(recent_.begin(), recent_, index_[key]);
        return recent_.front().field;
    }
    if (limits_.folder.empty()) return nullptr;
    std::ifstream file(fileOf(key), std::ios::binary);
    std::uint64_t checksum = 0;
    if (!file.read(reinterpret_cast<char*>(&checksum), sizeof checksum)) return nullptr;
    std::vector<float> values(grid.cellCount());
    if (!file.read(reinterpret_cast<char*>(values.data()), static_cast<std::streamsize>(bytesOf(values))) ||
        checksum != checksumOf(key, values))
        return nullptr;
    std::error_code ignored;
    // The file's time records its last use, for trimDisk().
    fs::last_write_time(fileOf(key), fs::file_time_type::clock::now(), ignored);
    LossField field = tiledField(grid, values);
    remember(key, grid, field);
    return field;
}

void FieldCache::forget(std::list<Entry>::iterator entry) {
    memory_bytes_ -= entry->bytes;
    index_.erase(entry->key);
    recent_.erase(entry);
}

void FieldCache::remember(const FieldKey& key, const Grid& grid, const LossField& field) {
    const std::size_t tiles = field->size() - std::ranges::count(*field, nullptr);
    const std::size_t bytes = field->size() * sizeof(Tile) + tiles * cellsInTile(grid) * sizeof(float);
    const std::scoped_lock lock(mutex_);
    if (index_.contains(key)) forget(index_[key]);
    index_[key] = recent_.insert(recent_.begin(), {.key = key, .field = field, .bytes = bytes});
    memory_bytes_ += bytes;
    while (memory_bytes_ > limits_.memory_bytes) forget(std::prev(recent_.end()));
}

std::size_t FieldCache::memoryBytes() {
    const std::scoped_lock lock(mutex_);
    return memory_bytes_;
}

void FieldCache::store(const FieldKey& key, const Grid& grid, const LossField& field) {
    remember(key, grid, field);
    if (limits_.folder.empty() || !hasEveryTile(field)) return;
    const std::vector<float> values = untiledField(grid, field);
    if (bytesOf(values) > limits_.disk_bytes) return;
    std::error_code ignored;
    fs::create_directories(limits_.folder, ignored);
    const std::uint64_t checksum = checksumOf(key, values);
    std::ofstream(fileOf(key), std::ios::binary)
        .write(reinterpret_cast<const char*>(&checksum), sizeof checksum)
        .write(reinterpret_cast<const char*>(values.data()), static_cast<std::streamsize>(bytesOf(values)));

    // The folder is also trimmed during a long trace, each time that this part of its limit has been written.
    // Trimming more often would overshoot the limit less, but each trim lists the whole folder.
    constexpr std::size_t kTrimsPerLimit = 8;
    const std::scoped_lock lock(mutex_);
    written_bytes_ += bytesOf(values);
    if (written_bytes_ < limits_.disk_bytes / kTrimsPerLimit) return;
    written_bytes_ = 0;
    trimDisk();
}

void FieldCache::trimDisk() const {
    struct StoredFile {
        fs::file_time_type used;
        std::uintmax_t bytes;
        fs::path path;
    };
    std::vector<StoredFile> entries;
    std::error_code error;
    for (fs::directory_iterator file(limits_.folder, error); !error && file != fs::directory_iterator();
         file.increment(error)) {
        std::error_code gone;
        const StoredFile entry{
            .used = file->last_write_time(gone), .bytes = file->file_size(gone), .path = file->path()};
        if (!gone && entry.path.extension() == kExtension) entries.push_back(entry);
    }
    std::ranges::sort(entries, std::greater(), &StoredFile::used);
    std::uintmax_t total_bytes = 0;
    for (const StoredFile& entry : entries) {
        total_bytes += entry.bytes;
        if (total_bytes > limits_.disk_bytes) fs::remove(entry.path, error);
    }
}

std::shared_ptr<const TracingSite> FieldCache::findSite(const FieldKey& scene) {
    const std::scoped_lock lock(mutex_);
    return site_.first == scene ? site_.second : nullptr;
}

void FieldCache::storeSite(const FieldKey& scene, std::shared_ptr<const TracingSite> site) {
    const std::scoped_lock lock(mutex_);
    site_ = {scene, std::move(site)};
}

}  // namespace radiowing
