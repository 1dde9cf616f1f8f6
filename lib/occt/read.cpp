// The C entry points. No exception passes them.
#include "occt/readers.hpp"
#include "platform/signals.hpp"

#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <OSD.hxx>
#include <Standard_ErrorHandler.hxx>
#include <Standard_Failure.hxx>

#include <memory>
#include <mutex>
#include <optional>

namespace loft
{
namespace
{

// Open CASCADE's readers share state, and print through a messenger that is the whole process's.
class QuietTurn
{
  public:
    explicit QuietTurn(bool catch_crashes)
        : lock_(mutex()), printers_(Message::DefaultMessenger()->Printers())
    {
        Message::DefaultMessenger()->ChangePrinters().Clear();
        if (!catch_crashes)
            return;
        signals_.emplace();
        OSD::SetSignal(false);
        signals_->restore_interrupts();
    }
    QuietTurn(const QuietTurn &) = delete;
    QuietTurn &operator=(const QuietTurn &) = delete;
    ~QuietTurn()
    {
        Message::DefaultMessenger()->ChangePrinters().Append(printers_);
    }

  private:
    static std::mutex &mutex()
    {
        static std::mutex turn;
        return turn;
    }
    std::lock_guard<std::mutex> lock_;
    NCollection_Sequence<Handle(Message_Printer)> printers_;
    std::optional<SavedSignals> signals_;
};

void read_file(Model &model, const char *path, const loft_occt_desc &desc, Progress &progress)
{
    Source source(std::filesystem::u8path(path));
    const lf_cad_file &found = source.found();
    model.format = found.format;
    if (found.others) {
        char text[LF_ARCHIVE_TEXT_BYTES];
        lf_describe_others(&found, text);
        model.append(model.missing, text);
    }
    const std::string format = model.format;
    const Reading reading{model, source, progress, !(desc.flags & LOFT_NO_LABELS)};
    Assembly assembly = format == "STEP"   ? read_step(reading)
                        : format == "IGES" ? read_iges(reading)
                                           : read_brep(reading);
    if (format == "IGES" && !desc.no_sew)
        sew_loose_faces(model, assembly, progress);
    if (!assembly.leaves.empty())
        add_assembly(model, assembly, progress);
    if (model.faces.count == 0)
        throw Failure(std::string("Open CASCADE finds no shape with faces in it") +
                      (model.missing ? std::string("; ") + model.missing : ""));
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
        model->destroy = Model::free;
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
        if (!path || options.reserved[0] || (options.flags & ~uint64_t{LOFT_NO_LABELS}))
            throw loft::Failure(
                "the path is NULL, a flag is unknown, or a reserved field is not zero",
                LOFT_ERROR_ARGUMENT);
        loft::QuietTurn turn(options.catch_crashes);
        loft::Progress progress(options.progress);
        try {
            OCC_CATCH_SIGNALS
            loft::read_file(m, path, options, progress);
        } catch (...) {
            progress.check(); // a reader that is stopped takes the file for damaged
            throw;
        }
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
        loft::Progress unheard({});
        loft::add_assembly(m, assembly, unheard);
    });
}
