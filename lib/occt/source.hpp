// A CAD file's content: unpacked, without a byte-order mark, and checked for being complete.
#pragma once

#include "unpack/cad_file.h"

#include <filesystem>
#include <istream>
#include <memory>
#include <string>
#include <vector>

namespace loft
{

class Source
{
  public:
    explicit Source(const std::filesystem::path &path);
    Source(const Source &) = delete;
    Source &operator=(const Source &) = delete;
    ~Source();

    const lf_cad_file &found() const
    {
        return found_;
    }
    // Absolute, and without links. The files of an assembly's parts are named from its folder.
    const std::filesystem::path &path() const
    {
        return path_;
    }
    double size() const
    {
        return size_;
    }
    // From its start.
    std::istream &stream();
    // For readers that take no stream: the file itself if that will do, or else a copy.
    std::string plain_file();

  private:
    void unpack(std::FILE *file);
    void check_complete();

    std::filesystem::path path_, copy_;
    lf_cad_file found_{};
    std::vector<char> unpacked_;
    std::unique_ptr<std::streambuf> buffer_;
    std::istream stream_{nullptr};
    double size_ = 0;          // in bytes, unpacked
    std::streamoff start_ = 0; // after any byte-order mark
};

} // namespace loft
