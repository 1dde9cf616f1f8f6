#include "occt/progress.hpp"

#include "occt/model.hpp"

#include <algorithm>

namespace loft
{
namespace
{

// Where each step starts, and the last ends. They are about the times of large STEP files.
constexpr double step_starts[] = {0, 0.33, 0.92, 0.96, 1};
// Of parsing. Open CASCADE then makes its entities, and tells nothing of that.
constexpr double text_share = 0.65;
constexpr size_t block_bytes = 65536; // between reports on parsing

} // namespace

void Progress::begin(Step step)
{
    step_ = step;
    measure_ = {};
    tell(0);
    check();
}

Message_ProgressRange Progress::range_for(Step step, std::function<double()> measure)
{
    begin(step);
    measure_ = std::move(measure);
    return hook_.report ? Start() : Message_ProgressRange();
}

bool Progress::tell(double done)
{
    const double *start = &step_starts[static_cast<int>(step_)];
    told_ = std::max(told_, start[0] + (start[1] - start[0]) * std::min(done, 1.0));
    cancelled_ = cancelled_ || (hook_.report && !hook_.report(hook_.user, told_));
    return !cancelled_;
}

void Progress::check() const
{
    if (cancelled_)
        throw Failure("cancelled", LOFT_ERROR_CANCELLED);
}

Standard_Boolean Progress::UserBreak()
{
    return !tell(0);
}

void Progress::Show(const Message_ProgressScope & /*scope*/, Standard_Boolean /*forced*/)
{
    tell(measure_ ? measure_() : GetPosition());
}

ReportingBuffer::ReportingBuffer(std::streambuf &source, double size, Progress &progress)
    : source_(source), size_(size), progress_(progress), block_(block_bytes)
{
}

ReportingBuffer::int_type ReportingBuffer::underflow()
{
    const std::streamsize count =
        progress_.tell(text_share * passed_ / size_)
            ? source_.sgetn(block_.data(), static_cast<std::streamsize>(block_.size()))
            : 0;
    passed_ += static_cast<double>(count);
    setg(block_.data(), block_.data(), block_.data() + count);
    return count > 0 ? traits_type::to_int_type(block_[0]) : traits_type::eof();
}

} // namespace loft
