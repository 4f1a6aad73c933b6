// A parallel loop. There is no thread pool: its threads end with it, so a later fork is safe.
#pragma once

#include <atomic>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#include "common/core.hpp"

namespace eulerzdd {

// Calls work(thread, item) for each item below `items`, on up to `threads` threads. The caller's
// thread is number 0. The first exception stops the loop and is thrown again here.
// This is not a template, since each instantiation of std::thread takes a second to compile.
inline void parallel_for(size_t items, size_t threads, Watch& watch,
                         const std::function<void(size_t, size_t)>& work) {
    std::atomic<size_t> next{0};
    std::exception_ptr error;
    std::mutex error_mutex;
    auto run = [&](size_t thread) {
        try {
            for (size_t item; (item = next++) < items;) {
                work(thread, item);
                if (!thread) watch.poll();
            }
        } catch (...) {
            next = items;
            std::lock_guard lock(error_mutex);
            if (!error) error = std::current_exception();
        }
    };
    std::vector<std::thread> others;
    others.reserve(threads);
    try {
        while (others.size() + 1 < std::min(threads, items))
            others.emplace_back(run, others.size() + 1);
    } catch (const std::system_error&) {
        // The system refused another thread. Those that did start share all the items.
    }
    run(0);
    for (std::thread& thread : others) thread.join();
    if (error) std::rethrow_exception(error);
}

}  // namespace eulerzdd
