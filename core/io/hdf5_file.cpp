#include "core/io/hdf5_file.h"

#include <fmt/format.h>
#include <hdf5.h>

#include <cerrno>
#include <cstring>
#include <fstream>
#include <functional>
#include <numeric>
#include <utility>

#include "core/io/files.h"
#include "core/scenario/limits.h"

namespace radiowing {
namespace {

using Shape = Hdf5File::Shape;

std::unique_lock<std::recursive_mutex> lockLibrary() {
    static std::recursive_mutex mutex;
    std::unique_lock lock(mutex);
    // The library's exit handler crashes on a file whose close failed, as on a full disk.
    H5dont_atexit();
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    H5PLset_loading_state(0);
    return lock;
}

/// Closes itself.
class Handle {
public:
    Handle(hid_t id, const std::string& failure) : id_(id) {
        if (id < 0) throw InputError(failure);
    }
    Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, -1)) {}
    ~Handle() {
        if (id_ >= 0) H5Idec_ref(id_);
    }
    operator hid_t() const { return id_; }

private:
    hid_t id_;
};

std::string damaged(const std::string& what) {
    return what + " cannot be read; the file is damaged";
}

template <class Status>
Status written(Status status) {
    if (status >= 0) return status;
    throw InputError("cannot write: " +
                     (errno != 0 ? std::generic_category().message(errno) : "HDF5 failed"));
}

Handle created(hid_t id) {
    return {written(id), ""};
}

/// Whether each step of the path exists. Only plain links are followed: others can name other files.
bool exists(hid_t file, const std::string& path) {
    for (std::size_t end = 0; end != std::string::npos && path != "/";) {
        end = path.find('/', end + 1);
        const std::string step = path.substr(0, end);
        H5L_info_t link;
        if (H5Lexists(file, step.c_str(), H5P_DEFAULT) <= 0 ||
            H5Lget_info(file, step.c_str(), &link, H5P_DEFAULT) < 0)
            return false;
        if (link.type != H5L_TYPE_HARD) throw InputError(step + " is a link; links are not followed");
    }
    return true;
}

Handle openDataset(hid_t file, const std::string& path) {
    if (!exists(file, path)) throw InputError(path + " is missing");
    Handle dataset(H5Dopen2(file, path.c_str(), H5P_DEFAULT), path + " is not a readable dataset");
    const Handle layout(H5Dget_create_plist(dataset), damaged(path));
    if (H5Pget_layout(layout) == H5D_VIRTUAL || H5Pget_external_count(layout) != 0) {
        throw InputError(path + " keeps its data in other files, which are not opened");
    }
    return dataset;
}

Shape shapeOfSpace(hid_t space) {
    std::vector<hsize_t> sizes(std::max(H5Sget_simple_extent_ndims(space), 0));
    H5Sget_simple_extent_dims(space, sizes.data(), nullptr);
    return {sizes.begin(), sizes.end()};
}

Handle makeSpace(const Shape& shape) {
    const std::vector<hsize_t> sizes(shape.begin(), shape.end());
    return created(H5Screate_simple(static_cast<int>(sizes.size()), sizes.data(), nullptr));
}

Handle selectSlab(hid_t dataset, const Shape& at, const std::string& path) {
    Handle space(H5Dget_space(dataset), damaged(path));
    const Shape shape = shapeOfSpace(space);
    std::vector<hsize_t> start(shape.size());
    std::vector<hsize_t> count(shape.begin(), shape.end());
    std::ranges::copy(at, start.begin());
    std::fill_n(count.begin(), at.size(), 1);
    H5Sselect_hyperslab(space, H5S_SELECT_SET, start.data(), nullptr, count.data(), nullptr);
    return space;
}

/// HDF5 copies by rows only when memory has the selection's own shape.
Handle slabInMemory(hid_t space, const Shape& at, std::size_t values, const std::string& path) {
    if (H5Sget_select_npoints(space) != static_cast<hssize_t>(values)) throw InputError(damaged(path));
    Shape shape = shapeOfSpace(space);
    std::fill_n(shape.begin(), at.size(), 1);
    return makeSpace(shape);
}

void requireNumeric(hid_t type, const std::string& what) {
    if (H5Tget_class(type) != H5T_INTEGER && H5Tget_class(type) != H5T_FLOAT)
        throw InputError(what + " must hold numbers");
}

/// Text of fixed or variable length; `read` is H5Dread or H5Aread with its other arguments bound.
std::string readString(hid_t type, hid_t space, const std::string& what,
                       const std::function<herr_t(void*)>& read) {
    if (H5Tget_class(type) != H5T_STRING || H5Sget_simple_extent_npoints(space) != 1)
        throw InputError(what + " must be one string");
    if (H5Tis_variable_str(type) > 0) {
        char* characters = nullptr;
        if (read(static_cast<void*>(&characters)) < 0) throw InputError(damaged(what));
        std::string text = characters != nullptr ? characters : "";
        H5free_memory(characters);
        return text;
    }
    if (H5Tget_size(type) > limits::kScenarioBytes) throw InputError(what + " is too long");
    std::string text(H5Tget_size(type), '\0');
    if (read(text.data()) < 0) throw InputError(damaged(what));
    text.resize(std::strlen(text.c_str()));
    return text;
}

Handle textType() {
    Handle type = created(H5Tcopy(H5T_C_S1));
    H5Tset_size(type, H5T_VARIABLE);
    H5Tset_cset(type, H5T_CSET_UTF8);
    return type;
}

struct Attribute {
    Attribute(hid_t file, const std::string& path, const std::string& name)
        : what(fmt::format("the attribute '{}' of {}", name, path)),
          handle(exists(file, path)
                     ? H5Aopen_by_name(file, path.c_str(), name.c_str(), H5P_DEFAULT, H5P_DEFAULT)
                     : -1,
                 what + " is missing"),
          type(H5Aget_type(handle), damaged(what)),
          space(H5Aget_space(handle), damaged(what)) {}

    void readNumbers(hid_t as_type, int count, void* values) const {
        requireNumeric(type, what);
        if (H5Sget_simple_extent_npoints(space) != count)
            throw InputError(fmt::format("{} must hold {} number(s)", what, count));
        if (H5Aread(handle, as_type, values) < 0) throw InputError(damaged(what));
    }

    std::string what;
    Handle handle;
    Handle type;
    Handle space;
};

Handle createDataset(hid_t file, const std::string& path, hid_t type, const Shape& shape) {
    const Handle links = created(H5Pcreate(H5P_LINK_CREATE));
    H5Pset_create_intermediate_group(links, 1);
    const Handle layout = created(H5Pcreate(H5P_DATASET_CREATE));
    H5Pset_obj_track_times(layout, false);
    return created(H5Dcreate2(file, path.c_str(), type, makeSpace(shape), links, layout, H5P_DEFAULT));
}

void writeDataset(hid_t file, const std::string& path, hid_t type, const Shape& shape, const void* values) {
    written(H5Dwrite(createDataset(file, path, type, shape), type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values));
}

void putAttribute(hid_t file, const std::string& path, const std::string& name, hid_t type,
                  const Shape& shape, const void* values) {
    const Handle attribute = created(H5Acreate_by_name(
        file, path.c_str(), name.c_str(), type, makeSpace(shape), H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
    written(H5Awrite(attribute, type, values));
}

}  // namespace

void saveHdf5File(const std::filesystem::path& path, const std::function<void(Hdf5File&)>& write) {
    saveAtomically(path, [&](const std::filesystem::path& partial) {
        Hdf5File file(partial, Hdf5File::Mode::Create);
        write(file);
        file.close();
    });
}

bool isHdf5File(const std::filesystem::path& path) {
    std::error_code error;
    if (!std::filesystem::is_regular_file(path, error)) return false;
    constexpr std::string_view kSignature = "\x89HDF\r\n\x1a\n";
    std::string start(kSignature.size(), '\0');
    std::ifstream(path, std::ios::binary).read(start.data(), kSignature.size());
    return start == kSignature;
}

Hdf5File::Hdf5File(const std::filesystem::path& path, Mode mode) : lock_(lockLibrary()) {
    const Handle access = created(H5Pcreate(H5P_FILE_ACCESS));
    // Saves are atomic, so locks protect nothing, and they fail on some network drives.
    H5Pset_file_locking(access, false, true);
    if (mode == Mode::Create) {
        errno = 0;
        file_ = written(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access));
        return;
    }
    requireReadableFile(path);
    file_ = H5Fopen(path.c_str(), H5F_ACC_RDONLY, access);
    // HDF5 opens a file twice in one process only with the same locking. Debian's h5py, for one, shares this
    // copy of the library, and leaves locks on.
    if (file_ < 0) file_ = H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
    if (file_ < 0)
        throw InputError(isHdf5File(path) ? "the HDF5 file is truncated or damaged"
                                          : "this is not an HDF5 file");
}

Hdf5File::~Hdf5File() {
    if (file_ >= 0) H5Fclose(file_);
}

void Hdf5File::close() {
    written(H5Fclose(std::exchange(file_, -1)));
}

bool Hdf5File::has(const std::string& path) const {
    return exists(file_, inGroup(path));
}

bool Hdf5File::hasAttribute(const std::string& path, const std::string& name) const {
    return has(path) && H5Aexists_by_name(file_, inGroup(path).c_str(), name.c_str(), H5P_DEFAULT) > 0;
}

Shape Hdf5File::shapeOf(const std::string& path) const {
    return shapeOfSpace(Handle(H5Dget_space(openDataset(file_, inGroup(path))), damaged(path)));
}

std::vector<double> Hdf5File::readNumbers(const std::string& path, const Shape& shape) const {
    if (const Shape found = shapeOf(path); found != shape) {
        throw InputError(fmt::format("{} has shape [{}], but must have [{}]", path, fmt::join(found, ", "),
                                     fmt::join(shape, ", ")));
    }
    const Handle dataset = openDataset(file_, inGroup(path));
    requireNumeric(Handle(H5Dget_type(dataset), damaged(path)), path);
    std::vector<double> values(
        std::accumulate(shape.begin(), shape.end(), std::uint64_t{1}, std::multiplies()));
    if (H5Dread(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()) < 0)
        throw InputError(damaged(path));
    return values;
}

void Hdf5File::readSlab(const std::string& path, const Shape& at, std::span<float> values) const {
    const Handle dataset = openDataset(file_, inGroup(path));
    requireNumeric(Handle(H5Dget_type(dataset), damaged(path)), path);
    const Handle slab = selectSlab(dataset, at, path);
    if (H5Dread(dataset, H5T_NATIVE_FLOAT, slabInMemory(slab, at, values.size(), path), slab, H5P_DEFAULT,
                values.data()) < 0)
        throw InputError(damaged(path));
}

std::string Hdf5File::readText(const std::string& path) const {
    const Handle dataset = openDataset(file_, inGroup(path));
    const Handle type(H5Dget_type(dataset), damaged(path));
    return readString(type, Handle(H5Dget_space(dataset), damaged(path)), path, [&](void* into) {
        return H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, into);
    });
}

std::vector<double> Hdf5File::readNumbersAttribute(const std::string& path, const std::string& name,
                                                   int count) const {
    std::vector<double> values(count);
    Attribute(file_, inGroup(path), name).readNumbers(H5T_NATIVE_DOUBLE, count, values.data());
    return values;
}

std::int64_t Hdf5File::readIntegerAttribute(const std::string& path, const std::string& name) const {
    std::int64_t value = 0;
    Attribute(file_, inGroup(path), name).readNumbers(H5T_NATIVE_INT64, 1, &value);
    return value;
}

std::string Hdf5File::readTextAttribute(const std::string& path, const std::string& name) const {
    const Attribute attribute(file_, inGroup(path), name);
    return readString(attribute.type, attribute.space, attribute.what,
                      [&](void* into) { return H5Aread(attribute.handle, attribute.type, into); });
}

void Hdf5File::write(const std::string& path, const Shape& shape, std::span<const double> values) {
    writeDataset(file_, inGroup(path), H5T_NATIVE_DOUBLE, shape, values.data());
}

void Hdf5File::write(const std::string& path, const Shape& shape, std::span<const int> values) {
    writeDataset(file_, inGroup(path), H5T_NATIVE_INT, shape, values.data());
}

void Hdf5File::write(const std::string& path, const std::string& text) {
    const char* characters = text.c_str();
    writeDataset(file_, inGroup(path), textType(), {}, static_cast<const void*>(&characters));
}

void Hdf5File::createFloats(const std::string& path, const Shape& shape) {
    createDataset(file_, inGroup(path), H5T_NATIVE_FLOAT, shape);
}

void Hdf5File::writeSlab(const std::string& path, const Shape& at, std::span<const float> values) {
    const Handle dataset = openDataset(file_, inGroup(path));
    const Handle slab = selectSlab(dataset, at, path);
    written(H5Dwrite(dataset, H5T_NATIVE_FLOAT, slabInMemory(slab, at, values.size(), path), slab,
                     H5P_DEFAULT, values.data()));
    written(H5Dflush(dataset));
}

void Hdf5File::writeAttribute(const std::string& path, const std::string& name, double value) {
    putAttribute(file_, inGroup(path), name, H5T_NATIVE_DOUBLE, {}, &value);
}

void Hdf5File::writeAttribute(const std::string& path, const std::string& name, std::int64_t value) {
    putAttribute(file_, inGroup(path), name, H5T_NATIVE_INT64, {}, &value);
}

void Hdf5File::writeAttribute(const std::string& path, const std::string& name,
                              std::span<const double> values) {
    putAttribute(file_, inGroup(path), name, H5T_NATIVE_DOUBLE, {values.size()}, values.data());
}

void Hdf5File::writeAttribute(const std::string& path, const std::string& name, const std::string& text) {
    const char* characters = text.c_str();
    putAttribute(file_, inGroup(path), name, textType(), {}, static_cast<const void*>(&characters));
}

void Hdf5File::link(const std::string& path, const std::string& target) {
    written(H5Lcreate_hard(file_, target.c_str(), file_, inGroup(path).c_str(), H5P_DEFAULT, H5P_DEFAULT));
}

}  // namespace radiowing
