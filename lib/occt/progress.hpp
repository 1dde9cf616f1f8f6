// Tells the host how far a read has come, and stops it if the host says so.
#pragma once

#include <loft/base.h>

#include <Message_ProgressIndicator.hxx>

#include <functional>
#include <streambuf>
#include <vector>

namespace loft
{

// A read has these steps. Each has a fixed share of the whole.
enum class Step { parse, transfer, sew, convert };

class Progress : public Message_ProgressIndicator
{
  public:
    explicit Progress(loft_progress hook) : hook_(hook) {}

    void begin(Step step);
    // Begins a step, and gives the range for Open CASCADE's own reports on it. Their positions are
    // replaced by `measure`, if that is given.
    Message_ProgressRange range_for(Step step, std::function<double()> measure = {});
    // `done` is a share of the current step. Gives false once the host has asked to stop.
    bool tell(double done);
    // Throws if it has.
    void check() const;

  private:
    Standard_Boolean UserBreak() override;
    void Show(const Message_ProgressScope &scope, Standard_Boolean forced) override;

    loft_progress hook_;
    std::function<double()> measure_;
    Step step_ = Step::parse;
    double told_ = 0;
    bool cancelled_ = false;
};

// Passes on what another buffer holds, and reports how much. It ends early if the host says stop.
class ReportingBuffer : public std::streambuf
{
  public:
    ReportingBuffer(std::streambuf &source, double size, Progress &progress);

  protected:
    int_type underflow() override;

  private:
    std::streambuf &source_;
    double size_, passed_ = 0;
    Progress &progress_;
    std::vector<char> block_;
};

} // namespace loft
