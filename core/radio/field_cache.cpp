#include "core/radio/field_cache.h"

#include <fmt/core.h>
#include <xxhash.h>

#include <fstream>

#include "core/base/text.h"

namespace radiowing {
namespace fs = std::filesystem;
namespace {

constexpr std::string_view kExtension = ".field";

std::size_t bytesOf(const std::vector<float>& field) {
    return field.size() * sizeof(float);
}

/// A file is this checksum and then the values. The key takes part, so a renamed file fails too, and
/// so does one that another process is still writing.
std::uint64_t checksumOf(const FieldKey& key, const std::vector<float>& field) {
    return XXH3_64bits_withSeed(field.data(), bytesOf(field), key[0] ^ key[1]);
}

std::string environment(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr ? value : "";
}

}  // namespace

CacheLimits CacheLimits::forUser() {
    CacheLimits limits;
    if (const auto megabytes = parseNumber(environment("RADIOWING_CACHE_MB")))
        limits.disk_bytes = static_cast<std::size_t>(std::clamp(*megabytes, 0.0, 1e9)) << 20U;
    fs::path base = environment("XDG_CACHE_HOME");
    if (!base.is_absolute()) base = fs::path(environment("HOME")) / ".cache";
    if (base.is_absolute() && limits.disk_bytes > 0) limits.folder = base / "radiowing" / "fields";
    return limits;
}

fs::path FieldCache::fileOf(const FieldKey& key) const {
    return limits_.folder / fmt::format("{:016x}{:016x}{}", key[0], key[1], kExtension);
}

LossField FieldCache::find(const FieldKey& key, int cell_count) {
    if (const std::scoped_lock lock(mutex_); index_.contains(key)) {
        recent_.splice(recent_.begin(), recent_, index_[key]);
        return recent_.front().second;
    }
    if (limits_.folder.empty()) return nullptr;
    std::ifstream file(fileOf(key), std::ios::binary);
    std::uint64_t checksum = 0;
    if (!file.read(reinterpret_cast<char*>(&checksum), sizeof checksum)) return nullptr;
    std::vector<float> values(cell_count);
    if (!file.read(reinterpret_cast<char*>(values.data()), static_cast<std::streamsize>(bytesOf(values))) ||
        checksum != checksumOf(key, values))
        return nullptr;
    std::error_code ignored;
    fs::last_write_time(fileOf(key), fs::file_time_type::clock::now(), ignored);
    LossField field = std::make_shared<const std::vector<float>>(std::move(values));
    remember(key, field);
    return field;
}

void FieldCache::remember(const FieldKey& key, const LossField& field) {
    const std::scoped_lock lock(mutex_);
    if (index_.contains(key)) return;
    index_[key] = recent_.emplace(recent_.begin(), key, field);
    for (memory_bytes_ += bytesOf(*field); memory_bytes_ > limits_.memory_bytes; recent_.pop_back()) {
        memory_bytes_ -= bytesOf(*recent_.back().second);
        index_.erase(recent_.back().first);
    }
}

void FieldCache::store(const FieldKey& key, const LossField& field) {
    remember(key, field);
    if (limits_.folder.empty() || bytesOf(*field) > limits_.disk_bytes) return;
    std::error_code ignored;
    fs::create_directories(limits_.folder, ignored);
    const std::uint64_t checksum = checksumOf(key, *field);
    std::ofstream(fileOf(key), std::ios::binary)
        .write(reinterpret_cast<const char*>(&checksum), sizeof checksum)
        .write(reinterpret_cast<const char*>(field->data()), static_cast<std::streamsize>(bytesOf(*field)));

    // A long trace must not run far past the limit before its end.
    const std::scoped_lock lock(mutex_);
    if ((written_bytes_ += bytesOf(*field)) < limits_.disk_bytes / 8) return;
    written_bytes_ = 0;
    trimDisk();
}

void FieldCache::trimDisk() const {
    struct Entry {
        fs::file_time_type used;
        std::uintmax_t bytes;
        fs::path path;
    };
    std::vector<Entry> entries;
    std::error_code error;
    for (fs::directory_iterator file(limits_.folder, error); !error && file != fs::directory_iterator();
         file.increment(error)) {
        std::error_code gone;
        const Entry entry{file->last_write_time(gone), file->file_size(gone), file->path()};
        if (!gone && entry.path.extension() == kExtension) entries.push_back(entry);
    }
    std::ranges::sort(entries, std::greater(), &Entry::used);
    std::uintmax_t kept_bytes = 0;
    for (const Entry& entry : entries) {
        if ((kept_bytes += entry.bytes) > limits_.disk_bytes) fs::remove(entry.path, error);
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
