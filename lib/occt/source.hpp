// A CAD file's content, in memory: unpacked, and without a byte-order mark or blank lines before
// it.
#pragma once

#include "unpack/cad_file.h"

#include <cstdlib>
#include <filesystem>
#include <memory>
#include <streambuf>
#include <string>
#include <string_view>

namespace loft
{

class Source
{
  public:
    explicit Source(const char *path);
    Source(const void *bytes, size_t size);

    lf_cad_file found{};
    const char *path = nullptr; // if it is from a file
    std::string_view bytes;
    bool is_as_in_file = false; // the file has just those bytes

  private:
    void skip_preamble();

    std::unique_ptr<char, void (*)(void *)> owned_{nullptr, std::free};
};

// Lets a stream read some bytes.
class MemoryBuffer : public std::streambuf
{
  public:
    explicit MemoryBuffer(std::string_view bytes);

  protected:
    pos_type seekoff(off_type offset, std::ios::seekdir from, std::ios::openmode which) override;
    pos_type seekpos(pos_type position, std::ios::openmode which) override;
};

// For readers that take no stream. It is made with its first file, and goes with all of them.
class TemporaryFolder
{
  public:
    TemporaryFolder() = default;
    TemporaryFolder(const TemporaryFolder &) = delete;
    TemporaryFolder &operator=(const TemporaryFolder &) = delete;
    ~TemporaryFolder();

    std::string path_of(const char *name);
    // Gives the file's path.
    std::string write(const char *name, std::string_view bytes);

  private:
    std::filesystem::path path_;
};

} // namespace loft
