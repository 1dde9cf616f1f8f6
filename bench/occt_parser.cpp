// The peer of the case step-parse.
#include "bench.h"

#include <STEPControl_Reader.hxx>

#include <sstream>

void parse_with_occt(const char *text, size_t size)
{
    std::istringstream stream(std::string(text, size));
    STEPControl_Reader reader;
    if (reader.ReadStream("text", stream) != IFSelect_RetDone)
        give_up("Open CASCADE cannot parse the text");
}
