// loft mesh on many real files, against a process of occt-to-stl for each.
#include "bench.h"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <string>
#include <thread>
#include <vector>

namespace fs = std::filesystem;

namespace
{

constexpr uintmax_t least_bytes = 100000;

std::string quoted(const fs::path &path)
{
    std::string text = "'";
    for (char c : path.string())
        text += c == '\'' ? std::string("'\\''") : std::string(1, c);
    return text + "'";
}

void run_command(void *command)
{
    // NOLINTNEXTLINE(cert-env33-c): the peer is a line of shell, and each path in it is quoted
    if (std::system(static_cast<std::string *>(command)->c_str()) != 0)
        give_up("this failed: %s", static_cast<std::string *>(command)->c_str());
}

std::vector<fs::path> list_files(const char *wild)
{
    std::vector<fs::path> files;
    std::error_code absent;
    for (const fs::directory_entry &file :
         fs::directory_iterator(fs::path(wild) / "models", absent)) {
        const char *format = loft_cad_format(file.path().c_str());
        if (format && std::string(format) == "STEP" && file.file_size() > least_bytes)
            files.push_back(file.path());
    }
    std::sort(files.begin(), files.end());
    return files;
}

double count_triangles(const fs::path &folder)
{
    constexpr double header_bytes = 84, triangle_bytes = 50;
    double triangles = 0;
    for (const fs::directory_entry &file : fs::directory_iterator(folder))
        triangles += (static_cast<double>(file.file_size()) - header_bytes) / triangle_bytes;
    return triangles;
}

} // namespace

void batch(void)
{
    const char *wild = std::getenv("LOFT_WILD");
    const std::vector<fs::path> files = wild ? list_files(wild) : std::vector<fs::path>();
    if (files.empty()) {
        std::fputs("batch is left out: LOFT_WILD names no folder with models/*.step\n", stderr);
        return;
    }
    std::string name = fs::temp_directory_path() / "loft-bench-XXXXXX";
    if (!mkdtemp(name.data()))
        give_up("cannot make %s", name.c_str());
    const fs::path work = name, programs = fs::read_symlink("/proc/self/exe").parent_path();
    fs::create_directory(work / "theirs");
    std::ofstream list(work / "list");
    for (const fs::path &file : files)
        list << file.string() << '\0';
    list.close();

    const unsigned cores = std::thread::hardware_concurrency();
    const std::string ending = " <" + quoted(work / "list") + " >/dev/null 2>&1";
    // The driver's cache of shaders is on, as it is for users.
    std::string ours = "env -u MESA_SHADER_CACHE_DISABLE -u __GL_SHADER_DISK_CACHE xargs -0 " +
                       quoted(programs / "loft") + " mesh --angle 28.6479 --format stl -o " +
                       quoted(work / "ours") + ending;
    std::string theirs = "xargs -0 -n1 -P" + std::to_string(cores) + " " +
                         quoted(programs / "occt-to-stl") + " " + quoted(work / "theirs") + ending;
    result r{};
    std::snprintf(r.name, sizeof r.name, "batch");
    enter(&r, {"loft", run_command, &ours, nullptr, 0, 0, 0});
    enter(&r, {"occt_xargs", run_command, &theirs, nullptr, 0, 0, 0});
    race_long(&r);
    add_note(&r, "%zu files on %u cores; %.2f times its triangles", files.size(), cores,
             count_triangles(work / "ours") / count_triangles(work / "theirs"));
    fs::remove_all(work);
    report(&r);
}
