// Keeps the process's signal handlers while Open CASCADE's are in place. On Windows it has none to
// keep.
#pragma once

#include <csignal>
#include <initializer_list>

namespace loft
{

#ifdef _WIN32
struct SavedSignals {
    void restore_interrupts() const {}
};
#else
class SavedSignals
{
  public:
    SavedSignals()
    {
        for (int s = 1; s < count; s++)
            sigaction(s, nullptr, &handlers_[s]);
    }
    SavedSignals(const SavedSignals &) = delete;
    SavedSignals &operator=(const SavedSignals &) = delete;
    ~SavedSignals()
    {
        for (int s = 1; s < count; s++)
            sigaction(s, &handlers_[s], nullptr);
    }

    // Those by which a user ends the process.
    void restore_interrupts() const
    {
        for (int s : {SIGINT, SIGHUP, SIGQUIT})
            sigaction(s, &handlers_[s], nullptr);
    }

  private:
    static constexpr int count = 32;
    struct sigaction handlers_[count] = {};
};
#endif

} // namespace loft
