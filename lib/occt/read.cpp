// The C entry points. No exception passes them.
#include "occt/readers.hpp"
#include "platform/signals.hpp"

#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <OSD.hxx>
#include <Standard_ErrorHandler.hxx>
#include <Standard_Failure.hxx>
#include <Standard_Version.hxx>
#include <XCAFDoc_DocumentTool.hxx>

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

class NameDecoder : public lf_name_decoder
{
  public:
    explicit NameDecoder(const char *name) : lf_name_decoder()
    {
        loft_error error;
        check(lf_open_decoder(this, name, &error), error);
    }
    NameDecoder(const NameDecoder &) = delete;
    NameDecoder &operator=(const NameDecoder &) = delete;
    ~NameDecoder()
    {
        lf_close_decoder(this);
    }
};

loft_occt_desc take_options(Model &model, const loft_occt_desc *desc)
{
    const loft_occt_desc options = desc ? *desc : loft_occt_desc{};
    if (options.flags & ~uint64_t{LF_READING_FLAGS})
        throw Failure("a flag is unknown", LOFT_ERROR_ARGUMENT);
    model.flags = options.flags;
    return options;
}

// `status` is for a model that comes out empty.
void convert(Model &model, const Assembly &assembly, Progress &progress, loft_status status)
{
    add_assembly(model, assembly, progress);
    if (model.faces.count || model.curves.count || !model.points.empty())
        return;
    const std::string cause =
        model.hidden_left_out ? LF_ALL_HIDDEN : "Open CASCADE finds no shape in it";
    throw Failure(model.missing ? cause + "; " + model.missing : cause, status);
}

void read_content(Model &model, const Source &source, const loft_occt_desc &desc,
                  Progress &progress)
{
    model.format = source.found.format;
    if (source.found.others) {
        char text[LF_ARCHIVE_TEXT_BYTES];
        lf_describe_others(&source.found, text);
        model.append(model.missing, text);
    }
    const std::string format = model.format;
    NameDecoder names(desc.encoding);
    const Reading reading{model, source, progress, names};
    Assembly assembly = format == "STEP"   ? read_step(reading)
                        : format == "IGES" ? read_iges(reading)
                                           : read_brep(reading);
    if (format == "IGES" && !desc.no_sew)
        sew_loose_faces(model, assembly, progress);
    convert(model, assembly, progress, LOFT_ERROR_FORMAT);
}

void read_in_turn(Model &model, const Source &source, const loft_occt_desc &desc)
{
    const QuietTurn turn(desc.catch_crashes);
    Progress progress(desc.progress);
    try {
        OCC_CATCH_SIGNALS
        read_content(model, source, desc, progress);
    } catch (...) {
        progress.check(); // a reader that is stopped takes the file for damaged
        throw;
    }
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
    std::unique_ptr<Model> model;
    // Damage that is known is the likely cause, and says more than Open CASCADE does.
    auto fail_in_occt = [&](const char *cause) {
        return fail(LOFT_ERROR_FORMAT, "Open CASCADE failed on it: ",
                    model && model->missing ? model->missing : cause);
    };
    try {
        model = std::make_unique<Model>();
        model->destroy = Model::free;
        work(*model);
        *result = model.release();
        return LOFT_OK;
    } catch (const Failure &failure) {
        return fail(failure.status, "", failure.what());
    } catch (const Standard_Failure &failure) {
        return fail_in_occt(failure.GetMessageString());
    } catch (const std::bad_alloc &) {
        return fail(LOFT_ERROR_MEMORY, "", "out of memory");
    } catch (...) {
        return fail_in_occt("it gives no cause");
    }
}

} // namespace
} // namespace loft

loft_status loft_occt_read(const char *path, const loft_occt_desc *desc, loft_model **model,
                           loft_error *error)
{
    return loft::guarded(path ? path : "loft_occt_read", model, error, [&](loft::Model &m) {
        const loft_occt_desc options = loft::take_options(m, desc);
        if (!path)
            throw loft::Failure("the path is NULL", LOFT_ERROR_ARGUMENT);
        loft::read_in_turn(m, loft::Source(path), options);
    });
}

loft_status loft_occt_parse(const char *name, const void *bytes, size_t size,
                            const loft_occt_desc *desc, loft_model **model, loft_error *error)
{
    return loft::guarded(name ? name : "loft_occt_parse", model, error, [&](loft::Model &m) {
        const loft_occt_desc options = loft::take_options(m, desc);
        if (!name || (size && !bytes))
            throw loft::Failure("the name or the bytes are NULL", LOFT_ERROR_ARGUMENT);
        loft::read_in_turn(m, loft::Source(bytes, size), options);
    });
}

loft_status loft_occt_check_version(uint32_t version, loft_error *error)
{
    if (version >> 8 == OCC_VERSION_HEX >> 8)
        return LOFT_OK;
    if (error) {
        error->status = LOFT_ERROR_ARGUMENT;
        std::snprintf(
            error->message, sizeof error->message,
            "the host is built on Open CASCADE %u.%u, and loft-occt on " OCC_VERSION_STRING
            "; build both on the same",
            version >> 16, version >> 8 & 0xFF);
    }
    return LOFT_ERROR_ARGUMENT;
}

loft_status loft_occt_convert(const void *shape, loft_model **model, loft_error *error)
{
    return loft::guarded("the shape", model, error, [&](loft::Model &m) {
        if (!shape)
            throw loft::Failure("it is NULL", LOFT_ERROR_ARGUMENT);
        m.format = "BREP";
        loft::Progress unheard({});
        loft::convert(m, loft::assembly_of(*static_cast<const TopoDS_Shape *>(shape)), unheard,
                      LOFT_ERROR_ARGUMENT);
    });
}

loft_status loft_occt_convert_document(const void *document, const loft_occt_desc *desc,
                                       loft_model **model, loft_error *error)
{
    return loft::guarded("the document", model, error, [&](loft::Model &m) {
        loft::Progress progress(loft::take_options(m, desc).progress);
        const auto *given = static_cast<const TDocStd_Document *>(document);
        if (!given || !XCAFDoc_DocumentTool::CheckShapeTool(given->Main()))
            throw loft::Failure("it is NULL, or no XCAF document", LOFT_ERROR_ARGUMENT);
        const double metres_a_millimetre = 0.001;
        double unit = 0;
        m.format = "BREP";
        m.millimetres = XCAFDoc_DocumentTool::GetLengthUnit(given, unit) &&
                        std::abs(unit / metres_a_millimetre - 1) < 1e-9;
        loft::convert(m, loft::assembly_of(m, *given), progress, LOFT_ERROR_ARGUMENT);
    });
}
