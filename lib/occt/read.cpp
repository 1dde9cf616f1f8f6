// The C entry points. No exception passes them.
#include "occt/assembly.hpp"

#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BinTools.hxx>
#include <IGESCAFControl_Reader.hxx>
#include <Interface_Check.hxx>
#include <Interface_CheckIterator.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <OSD.hxx>
#include <STEPCAFControl_Reader.hxx>
#include <Standard_ErrorHandler.hxx>
#include <Standard_Failure.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>

#include <cerrno>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <memory>
#include <mutex>
#include <unistd.h>

namespace loft
{
namespace
{

constexpr std::streamoff most_bytes = std::streamoff{1} << 31;

// Open CASCADE's readers share state, and print through a messenger that is the whole process's.
class QuietTurn
{
  public:
    explicit QuietTurn(bool catch_crashes)
        : lock_(mutex()), printers_(Message::DefaultMessenger()->Printers()),
          catching_(catch_crashes)
    {
        Message::DefaultMessenger()->ChangePrinters().Clear();
        for (int s = 1; s < signals && catching_; s++)
            sigaction(s, nullptr, &handlers_[s]);
        if (catching_)
            OSD::SetSignal(false);
        for (int s : {SIGINT, SIGHUP, SIGQUIT}) // these still end the process
            if (catching_)
                sigaction(s, &handlers_[s], nullptr);
    }
    QuietTurn(const QuietTurn &) = delete;
    QuietTurn &operator=(const QuietTurn &) = delete;
    ~QuietTurn()
    {
        for (int s = 1; s < signals && catching_; s++)
            sigaction(s, &handlers_[s], nullptr);
        Message::DefaultMessenger()->ChangePrinters().Append(printers_);
    }

  private:
    static std::mutex &mutex()
    {
        static std::mutex turn;
        return turn;
    }
    static constexpr int signals = 32;
    std::lock_guard<std::mutex> lock_;
    Message_SequenceOfPrinters printers_;
    bool catching_;
    struct sigaction handlers_[signals] = {};
};

// The readers choke on a byte-order mark, so a file that has one is read from a copy without it.
class Unmarked
{
  public:
    explicit Unmarked(const char *original) : path_(original)
    {
        std::ifstream file(original, std::ios::binary);
        if (file.get() != 0xEF || file.get() != 0xBB || file.get() != 0xBF)
            return;
        path_ = std::filesystem::temp_directory_path() / "loft-XXXXXX";
        int descriptor = mkstemp(path_.data());
        copied_ = descriptor >= 0 && close(descriptor) == 0;
        if (copied_ && (std::ofstream(path_, std::ios::binary) << file.rdbuf() << std::flush))
            return;
        std::remove(path_.c_str());
        throw Failure("it starts with a byte-order mark, and a copy without it cannot be written",
                      LOFT_ERROR_FILE);
    }
    Unmarked(const Unmarked &) = delete;
    Unmarked &operator=(const Unmarked &) = delete;
    ~Unmarked()
    {
        if (copied_)
            std::remove(path_.c_str());
    }
    const char *path() const
    {
        return path_.c_str();
    }

  private:
    std::string path_;
    bool copied_ = false;
};

// A file that was cut short often parses, and would come out with faces missing.
void check_complete(const char *path, const std::string &format)
{
    std::ifstream file(path, std::ios::binary | std::ios::ate);
    std::streamoff size = file.tellg();
    if (size > most_bytes)
        throw Failure("the file is larger than the limit of 2 GiB", LOFT_ERROR_LIMIT);
    std::string tail(static_cast<size_t>(std::min<std::streamoff>(size, 65536)), '\0');
    file.seekg(-static_cast<std::streamoff>(tail.size()), std::ios::end)
        .read(tail.data(), static_cast<std::streamsize>(tail.size()));
    if (format == "STEP" && tail.find("END-ISO-10303-21") == std::string::npos)
        throw Failure("the file is cut short: it does not end with END-ISO-10303-21");
    if (format == "IGES" && tail.rfind("T      1") == std::string::npos &&
        tail.rfind("T0000001") == std::string::npos)
        throw Failure("the file is cut short: it has no terminate section");
}

void note_failures(Model &model, const Handle(XSControl_WorkSession) & session)
{
    int count = 0;
    std::string first;
    Interface_CheckIterator checks = session->TransferReader()->TransientProcess()->CheckList(true);
    for (checks.Start(); checks.More(); checks.Next())
        if (checks.Value()->NbFails() > 0 && count++ == 0)
            first = checks.Value()->CFail(1);
    if (count)
        model.note =
            model.keep("Open CASCADE could not read " + std::to_string(count) +
                       " of its entities, so something may be missing; the first: " + first);
}

Assembly read_exchange_file(Model &model, const char *path, bool step)
{
    Handle(TDocStd_Document) document = new TDocStd_Document("BinXCAF");
    XCAFDoc_DocumentTool::Set(document->Main(), false);
    XCAFDoc_DocumentTool::SetLengthUnit(document, 0.001);
    model.millimetres = true;
    if (step) {
        STEPCAFControl_Reader reader;
        reader.SetGDTMode(false);
        reader.SetViewMode(false);
        if (reader.ReadFile(path) != IFSelect_RetDone)
            throw Failure("Open CASCADE cannot parse it as STEP");
        if (reader.Transfer(document))
            note_failures(model, reader.ChangeReader().WS());
    } else {
        IGESCAFControl_Reader reader;
        if (reader.ReadFile(path) != IFSelect_RetDone)
            throw Failure("Open CASCADE cannot parse it as IGES");
        if (reader.Transfer(document))
            note_failures(model, reader.WS());
    }
    return assembly_of(model, document);
}

Assembly read_brep(const char *path)
{
    TopoDS_Shape shape;
    std::ifstream file(path, std::ios::binary);
    std::string head(24, '\0');
    file.read(head.data(), static_cast<std::streamsize>(head.size())).seekg(0);
    file.exceptions(std::ios::failbit | std::ios::badbit); // the reader would spin at an early end
    try {
        if (head.find("Open CASCADE") != std::string::npos)
            BinTools::Read(shape, file);
        else
            BRepTools::Read(shape, file, BRep_Builder());
    } catch (const std::ios::failure &) {
        throw Failure("the BREP file is cut short or damaged");
    }
    return assembly_of(shape);
}

void read_file(Model &model, const char *path, const loft_occt_desc &desc)
{
    model.format = loft_cad_format(path);
    if (!model.format && !std::ifstream(path))
        throw Failure(std::string("cannot open: ") + std::strerror(errno), LOFT_ERROR_FILE);
    if (!model.format)
        throw Failure("this is not a STEP, IGES or BREP file");
    const std::string format = model.format;
    check_complete(path, format);
    const Unmarked file(path);
    Assembly assembly = format == "BREP" ? read_brep(file.path())
                                         : read_exchange_file(model, file.path(), format == "STEP");
    if (format == "IGES" && !desc.no_sew)
        sew_loose_faces(model, assembly);
    if (assembly.leaves.empty())
        throw Failure("Open CASCADE finds no shape with faces in it");
    add_assembly(model, assembly);
}

template <class Work>
loft_status guarded(const char *name, loft_model **result, loft_error *error, Work work) noexcept
{
    auto fail = [&](loft_status status, const char *lead, const char *cause) {
        if (error) {
            error->status = status;
            std::snprintf(error->message, sizeof error->message, "%s: %s%s", name, lead, cause);
        }
        return status;
    };
    if (!result)
        return fail(LOFT_ERROR_ARGUMENT, "", "the pointer for the new model is NULL");
    *result = nullptr;
    try {
        auto model = std::make_unique<Model>();
        model->destroy = [](loft_model *m) { delete static_cast<Model *>(m); };
        work(*model);
        *result = model.release();
        return LOFT_OK;
    } catch (const Failure &failure) {
        return fail(failure.status, "", failure.what());
    } catch (const Standard_Failure &failure) {
        return fail(LOFT_ERROR_FORMAT, "Open CASCADE failed on it: ", failure.GetMessageString());
    } catch (const std::bad_alloc &) {
        return fail(LOFT_ERROR_MEMORY, "", "out of memory");
    } catch (...) {
        return fail(LOFT_ERROR_FORMAT, "", "Open CASCADE failed on it");
    }
}

} // namespace
} // namespace loft

loft_status loft_occt_read(const char *path, const loft_occt_desc *desc, loft_model **model,
                           loft_error *error)
{
    const loft_occt_desc options = desc ? *desc : loft_occt_desc{};
    return loft::guarded(path ? path : "loft_occt_read", model, error, [&](loft::Model &m) {
        if (!path ||
            (options.reserved[0] | options.reserved[1] | options.reserved[2] | options.reserved[3]))
            throw loft::Failure("the path is NULL, or a reserved field is not zero",
                                LOFT_ERROR_ARGUMENT);
        loft::QuietTurn turn(options.catch_crashes);
        OCC_CATCH_SIGNALS
        loft::read_file(m, path, options);
    });
}

loft_status loft_occt_convert(const void *shape, loft_model **model, loft_error *error)
{
    return loft::guarded("the shape", model, error, [&](loft::Model &m) {
        loft::Assembly assembly =
            shape ? loft::assembly_of(*static_cast<const TopoDS_Shape *>(shape)) : loft::Assembly();
        if (assembly.leaves.empty())
            throw loft::Failure("it is NULL, or has no faces", LOFT_ERROR_ARGUMENT);
        m.format = "BREP";
        loft::add_assembly(m, assembly);
    });
}
