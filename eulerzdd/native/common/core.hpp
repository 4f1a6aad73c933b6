// Array views and interruption, for every kernel.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <stdexcept>
#include <utility>

namespace eulerzdd {

template <class T>
struct Span {
    T* data = nullptr;
    size_t size = 0;

    T& operator[](size_t i) const { return data[i]; }
    T* begin() const { return data; }
    T* end() const { return data + size; }
};

// The vertex of each port: edge e has ports 2e and 2e + 1 (see graph.py).
using Ends = Span<const int32_t>;

// Lets long work be interrupted. The work polls the watch, which calls `check` at most once in each
// PERIOD, and `check` throws to stop the work. Only the thread that made a watch may use it.
class Watch {
public:
    explicit Watch(std::function<void()> check) : check_(std::move(check)) {}

    void poll() {
        if (Clock::now() < due_) return;
        check_();
        due_ = Clock::now() + PERIOD;
    }

    // A cheaper poll for inner loops. It adds up units of work, of a few nanoseconds each, and
    // reads the clock only once in 2^16 units.
    void tick(size_t units = 1) {
        if ((units_ += units) < (1 << 16)) return;
        units_ = 0;
        poll();
    }

private:
    using Clock = std::chrono::steady_clock;
    static constexpr std::chrono::milliseconds PERIOD{50};

    std::function<void()> check_;
    Clock::time_point due_ = Clock::now() + PERIOD;
    size_t units_ = 0;
};

}  // namespace eulerzdd
