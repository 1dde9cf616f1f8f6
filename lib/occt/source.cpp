#include "occt/source.hpp"

#include "occt/model.hpp"

#include <cerrno>
#include <cstring>
#include <fstream>
#include <random>

namespace loft
{

// ---- Source ----

Source::Source(const char *file_path) : path(file_path)
{
    std::error_code failure;
    const auto status = std::filesystem::status(std::filesystem::u8path(path), failure);
    if (failure)
        throw Failure("cannot open: " + failure.message(), LOFT_ERROR_FILE);
    if (!std::filesystem::is_regular_file(status))
        throw Failure("this is not a STEP, IGES or BREP file: it is no regular file");
    const std::unique_ptr<std::FILE, int (*)(std::FILE *)> file(lf_open_file(path, "rb"),
                                                                std::fclose);
    if (!file)
        throw Failure(std::string("cannot open: ") + std::strerror(errno), LOFT_ERROR_FILE);
    loft_error error;
    lf_cad_bytes content{};
    check(lf_find_cad_data(file.get(), &content.found, &error), error);
    if (!content.found.format)
        throw Failure("this is not a STEP, IGES or BREP file");
    const loft_status loaded = lf_load_cad_data(file.get(), &content, &error);
    owned_.reset(content.bytes);
    check(loaded, error);
    found = content.found;
    bytes = {content.bytes, content.size};
    skip_preamble();
    is_as_in_file = found.member.packing == LF_NOT_PACKED && bytes.size() == content.size;
}

Source::Source(const void *given, size_t size) : bytes(static_cast<const char *>(given), size)
{
    if (size > LF_MOST_CAD_BYTES)
        throw Failure("the file is larger than the limit of 2 GiB", LOFT_ERROR_LIMIT);
    found.format =
        size && !lf_is_packed(bytes.data(), size) ? lf_cad_format_of(bytes.data(), size) : nullptr;
    if (!found.format)
        throw Failure("this is not a STEP, IGES or BREP file, or it is compressed");
    skip_preamble();
}

// STEP keeps its blank lines, so that messages count lines as an editor does.
void Source::skip_preamble()
{
    if (bytes.substr(0, 3) == "\xEF\xBB\xBF")
        bytes.remove_prefix(3);
    if (std::strcmp(found.format, "IGES") == 0)
        bytes.remove_prefix(lf_blank_lines(bytes.data(), bytes.size()));
}

// ---- MemoryBuffer ----

MemoryBuffer::MemoryBuffer(std::string_view bytes)
{
    char *first = const_cast<char *>(bytes.data()); // it is only read
    setg(first, first, first + bytes.size());
}

MemoryBuffer::pos_type MemoryBuffer::seekoff(off_type offset, std::ios::seekdir from,
                                             std::ios::openmode which)
{
    const char *base = from == std::ios::beg ? eback() : from == std::ios::cur ? gptr() : egptr();
    return seekpos(base - eback() + offset, which);
}

MemoryBuffer::pos_type MemoryBuffer::seekpos(pos_type position, std::ios::openmode /*which*/)
{
    const off_type offset = position;
    if (offset < 0 || offset > egptr() - eback())
        return {off_type(-1)};
    setg(eback(), eback() + offset, egptr());
    return position;
}

// ---- TemporaryFolder ----

TemporaryFolder::~TemporaryFolder()
{
    std::error_code ignored;
    if (!path_.empty())
        std::filesystem::remove_all(path_, ignored);
}

std::string TemporaryFolder::path_of(const char *name)
{
    if (path_.empty()) {
        std::random_device random;
        std::error_code failure;
        const std::filesystem::path fresh =
            std::filesystem::temp_directory_path(failure) /
            ("loft-" + std::to_string(random()) + std::to_string(random()));
        if (failure || !std::filesystem::create_directory(fresh, failure))
            throw Failure(
                "Open CASCADE needs a temporary copy of it, and no folder can be made for that",
                LOFT_ERROR_FILE);
        path_ = fresh;
        std::filesystem::permissions(path_, std::filesystem::perms::owner_all, failure);
    }
    return (path_ / name).u8string();
}

std::string TemporaryFolder::write(const char *name, std::string_view bytes)
{
    std::string path = path_of(name);
    std::ofstream file(std::filesystem::u8path(path), std::ios::binary);
    if (!file.write(bytes.data(), static_cast<std::streamsize>(bytes.size())).flush())
        throw Failure("Open CASCADE needs a temporary copy of it, which cannot be written",
                      LOFT_ERROR_FILE);
    return path;
}

} // namespace loft
