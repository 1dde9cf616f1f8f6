// generate-solids FOLDER FIRST LAST: writes the generated solids with those numbers as BREP files,
// and as STEP files with and without pcurves. The first line that it prints is the version of Open
// CASCADE, on which their shapes depend.
#include "occt/solids.hpp"

#include <BRepTools.hxx>
#include <Interface_Static.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Writer.hxx>
#include <Standard_Version.hxx>

#include <cstdio>
#include <cstdlib>
#include <string>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace
{

// Open CASCADE's filleter crashes or spins on about 4 in 100, so each solid gets its own process.
constexpr rlim_t most_cpu_seconds = 3;

[[noreturn]] void write_solid(const std::string &folder, uint32_t number)
{
    const rlimit cpu{most_cpu_seconds, most_cpu_seconds}, no_core{0, 0};
    setrlimit(RLIMIT_CPU, &cpu);
    setrlimit(RLIMIT_CORE, &no_core);
    const TopoDS_Shape solid = generated_solid(number);
    const std::string path = folder + "/solid-" + std::to_string(number);
    if (solid.IsNull() || !BRepTools::Write(solid, path.c_str()))
        _exit(0);
    std::rename(path.c_str(), (path + ".brep").c_str());
    Message::DefaultMessenger()->ChangePrinters().Clear(); // the writer prints its statistics
    for (const int has_pcurves : {1, 0}) {
        STEPControl_Writer writer;
        Interface_Static::SetIVal("write.surfacecurve.mode", has_pcurves);
        if (writer.Transfer(solid, STEPControl_AsIs) == IFSelect_RetDone &&
            writer.Write(path.c_str()) == IFSelect_RetDone)
            std::rename(path.c_str(), (path + (has_pcurves ? ".step" : "-bare.step")).c_str());
    }
    _exit(0);
}

} // namespace

int main(int argc, char **argv)
{
    if (argc != 4) {
        std::fputs("Usage: generate-solids FOLDER FIRST LAST\n", stderr);
        return 2;
    }
    std::puts(OCC_VERSION_COMPLETE);
    std::fflush(stdout);
    const unsigned long last = std::strtoul(argv[3], nullptr, 10);
    for (unsigned long number = std::strtoul(argv[2], nullptr, 10); number <= last; number++) {
        const pid_t child = fork();
        if (child == 0)
            write_solid(argv[1], static_cast<uint32_t>(number));
        if (child < 0 || waitpid(child, nullptr, 0) != child)
            return 1;
    }
    return 0;
}
