#include "occt/source.hpp"

#include "occt/model.hpp"

#include <cerrno>
#include <cstring>
#include <fstream>
#include <random>

namespace loft
{
namespace
{

constexpr std::streamoff most_bytes = std::streamoff{1} << 31;
constexpr std::streamoff tail_bytes = 65536; // in which the end of the data must be

class MemoryBuffer : public std::streambuf
{
  public:
    explicit MemoryBuffer(std::vector<char> &bytes)
    {
        setg(bytes.data(), bytes.data(), bytes.data() + bytes.size());
    }

  protected:
    pos_type seekoff(off_type offset, std::ios::seekdir from, std::ios::openmode which) override
    {
        const char *base = from == std::ios::beg   ? eback()
                           : from == std::ios::cur ? gptr()
                                                   : egptr();
        return seekpos(base - eback() + offset, which);
    }
    pos_type seekpos(pos_type position, std::ios::openmode /*which*/) override
    {
        const off_type offset = position;
        if (offset < 0 || offset > egptr() - eback())
            return {off_type(-1)};
        setg(eback(), eback() + offset, egptr());
        return position;
    }
};

void check(loft_status status, const loft_error &error)
{
    if (status != LOFT_OK)
        throw Failure(error.message, status);
}

} // namespace

Source::Source(const std::filesystem::path &path)
{
    std::error_code failure;
    path_ = std::filesystem::canonical(path, failure);
    if (failure)
        throw Failure("cannot open: " + failure.message(), LOFT_ERROR_FILE);
    if (!std::filesystem::is_regular_file(path_, failure))
        throw Failure("this is not a STEP, IGES or BREP file: it is no regular file");
    const std::unique_ptr<std::FILE, int (*)(std::FILE *)> file(
        lf_open_file(path_.u8string().c_str(), "rb"), std::fclose);
    if (!file)
        throw Failure(std::string("cannot open: ") + std::strerror(errno), LOFT_ERROR_FILE);
    loft_error error;
    check(lf_find_cad_data(file.get(), &found_, &error), error);
    if (!found_.format)
        throw Failure("this is not a STEP, IGES or BREP file");

    if (found_.member.packing == LF_NOT_PACKED) {
        auto plain = std::make_unique<std::filebuf>();
        plain->open(path_, std::ios::in | std::ios::binary);
        buffer_ = std::move(plain);
    } else {
        unpack(file.get());
    }
    stream_.rdbuf(buffer_.get());
    if (stream_.get() == 0xEF && stream_.get() == 0xBB && stream_.get() == 0xBF)
        start_ = 3; // the readers choke on it
    check_complete();
}

Source::~Source()
{
    std::error_code ignored;
    if (!copy_.empty())
        std::filesystem::remove(copy_, ignored);
}

// A first pass only counts, so that a file past the limit costs no memory.
void Source::unpack(std::FILE *file)
{
    const size_t most = LF_MOST_UNPACKED_BYTES;
    size_t size = 0;
    loft_error error;
    check(lf_unpack(file, &found_.member, nullptr, most + 1, &size, &error), error);
    if (size > most)
        throw Failure("it unpacks to more than the limit of 1 GiB", LOFT_ERROR_LIMIT);
    unpacked_.resize(size);
    check(lf_unpack(file, &found_.member, unpacked_.data(), size, &size, &error), error);
    buffer_ = std::make_unique<MemoryBuffer>(unpacked_);
}

// A file that was cut short often parses, and would come out with faces missing.
void Source::check_complete()
{
    const std::string format = found_.format;
    const std::streamoff size = stream().seekg(0, std::ios::end).tellg();
    if (size < 0)
        throw Failure("cannot read it", LOFT_ERROR_FILE);
    if (size > most_bytes)
        throw Failure("the file is larger than the limit of 2 GiB", LOFT_ERROR_LIMIT);
    size_ = static_cast<double>(size);
    const std::streamoff length = std::min(size, tail_bytes);
    std::string tail(static_cast<size_t>(length), '\0');
    stream_.seekg(-length, std::ios::end).read(tail.data(), length);
    if (format == "STEP" && tail.find("END-ISO-10303-21") == std::string::npos)
        throw Failure("the file is cut short: it does not end with END-ISO-10303-21");
    if (format == "IGES" && tail.rfind("T      1") == std::string::npos &&
        tail.rfind("T0000001") == std::string::npos)
        throw Failure("the file is cut short: it has no terminate section");
}

std::istream &Source::stream()
{
    stream_.clear();
    return stream_.seekg(start_);
}

std::string Source::plain_file()
{
    if (found_.member.packing == LF_NOT_PACKED && start_ == 0)
        return path_.u8string();
    std::random_device random;
    const std::string stem = "loft-" + std::to_string(random()) + std::to_string(random());
    std::string name = (std::filesystem::temp_directory_path() / stem).u8string();
    std::FILE *fresh = lf_open_file(name.c_str(), "wbx");
    if (fresh && std::fclose(fresh) == 0)
        copy_ = std::filesystem::u8path(name);
    if (copy_.empty() ||
        !(std::ofstream(copy_, std::ios::binary) << stream().rdbuf() << std::flush))
        throw Failure("it is compressed or starts with a byte-order mark, and a plain copy cannot "
                      "be written",
                      LOFT_ERROR_FILE);
    return name;
}

} // namespace loft
