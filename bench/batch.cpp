// From STEP to STL in whole processes: loft mesh, against a process of occt-to-stl for each file.
#include "bench.h"

#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <string>
#include <thread>
#include <vector>

namespace fs = std::filesystem;

namespace
{

using Files = std::vector<fs::path>;

constexpr uintmax_t least_batch_bytes = 100000, middling_bytes = 200000;

std::string quoted(const fs::path &path)
{
    std::string text = "'";
    for (char c : path.string())
        text += c == '\'' ? std::string("'\\''") : std::string(1, c);
    return text + "'";
}

struct Command {
    std::string line;      // of shell
    double peak_bytes = 0; // of its largest process, and no less than this one's
};

void run_command(void *data)
{
    Command &command = *static_cast<Command *>(data);
    const char *const words[] = {"sh", "-c", command.line.c_str(), nullptr};
    pid_t child = 0;
    int status = -1;
    rusage used{};
    if (posix_spawnp(&child, "sh", nullptr, nullptr, const_cast<char **>(words), environ) == 0)
        wait4(child, &status, 0, &used);
    if (status != 0)
        give_up("this failed: %s", command.line.c_str());
    // A child starts with its parent's peak, so a figure that is no higher says nothing.
    rusage own{};
    getrusage(RUSAGE_SELF, &own);
    command.peak_bytes =
        used.ru_maxrss > own.ru_maxrss ? 1024.0 * static_cast<double>(used.ru_maxrss) : 0;
}

// Those over `least_batch_bytes` in the folder that a variable names.
Files list_files(const char *variable)
{
    Files files;
    std::error_code absent;
    const char *folder = std::getenv(variable);
    if (!folder)
        return files;
    for (const fs::directory_entry &file :
         fs::directory_iterator(fs::path(folder) / "models", absent)) {
        const char *format = loft_cad_format(file.path().c_str());
        if (format && std::string(format) == "STEP" && file.file_size() > least_batch_bytes)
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

void race_processes(const char *name, const Files &files, const char *variable,
                    void (*how)(result *))
{
    if (files.empty()) {
        std::fprintf(stderr, "%s is left out: %s names no STEP files\n", name, variable);
        return;
    }
    std::string folder = fs::temp_directory_path() / "loft-bench-XXXXXX";
    if (!mkdtemp(folder.data()))
        give_up("cannot make %s", folder.c_str());
    const fs::path work = folder, programs = fs::read_symlink("/proc/self/exe").parent_path();
    fs::create_directory(work / "ours");
    fs::create_directory(work / "theirs");
    std::ofstream list(work / "list");
    double bytes = 0;
    for (const fs::path &file : files) {
        list << file.string() << '\0';
        bytes += static_cast<double>(fs::file_size(file));
    }
    list.close();

    const unsigned cores = std::thread::hardware_concurrency();
    const std::string ending = " <" + quoted(work / "list") + " >/dev/null 2>&1";
    // The driver's cache of shaders is on, as it is for users.
    Command ours{"env -u MESA_SHADER_CACHE_DISABLE -u __GL_SHADER_DISK_CACHE xargs -0 " +
                 quoted(programs / "loft") + " mesh --angle 28.6479 --format stl -o " +
                 quoted(work / "ours") + ending};
    Command theirs{"xargs -0 -n1 -P" + std::to_string(cores) + " " +
                   quoted(programs / "occt-to-stl") + " " + quoted(work / "theirs") + ending};
    result r{};
    std::snprintf(r.name, sizeof r.name, "%s", name);
    enter(&r, {"loft", run_command, &ours, nullptr, 0, 0, 0});
    enter(&r, {"occt_xargs", run_command, &theirs, nullptr, 0, 0, 0});
    how(&r);
    r.peak_bytes = ours.peak_bytes;
    add_note(&r, "%zu files of %.2f MB on %u cores; %.2f times its triangles", files.size(),
             1e-6 * bytes, cores,
             count_triangles(work / "ours") / count_triangles(work / "theirs"));
    if (theirs.peak_bytes > 0)
        add_note(&r, "; its peak %.0f MB", 1e-6 * theirs.peak_bytes);
    fs::remove_all(work);
    report(&r);
}

} // namespace

void batch(void)
{
    race_processes("batch", list_files("LOFT_WILD"), "LOFT_WILD", race_long);
}

void batch_writers(void)
{
    race_processes("batch-writers", list_files("LOFT_WRITERS"), "LOFT_WRITERS", race_long);
}

void step_large(void)
{
    const char *path = std::getenv("LOFT_ASSEMBLY");
    race_processes("step-large", path ? Files{path} : Files(), "LOFT_ASSEMBLY", race_long);
}

void step_one(void)
{
    Files files = list_files("LOFT_WILD");
    const auto is_nearer = [](const fs::path &a, const fs::path &b) {
        const auto distance = [](uintmax_t size) {
            return std::max(size, middling_bytes) - std::min(size, middling_bytes);
        };
        return distance(fs::file_size(a)) < distance(fs::file_size(b));
    };
    if (!files.empty())
        files = {*std::min_element(files.begin(), files.end(), is_nearer)};
    race_processes("step-one", files, "LOFT_WILD", race);
}
