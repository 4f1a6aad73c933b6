#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <thread>

#include "common/binding.hpp"

namespace eulerzdd {
namespace {

// Starts a thread that ends this process soon after `parent` has ended. A Python thread could not
// do this, since Graphillion holds the GIL while it works.
void exit_with_parent(pid_t parent) {
    std::thread([parent] {
        while (getppid() == parent) std::this_thread::sleep_for(std::chrono::milliseconds(200));
        _exit(1);
    }).detach();
}

void on_crash(int number) {
    static constexpr char words[] = "\nout of memory\n";
    if (errno == ENOMEM && write(STDERR_FILENO, words, sizeof words - 1) < 0) _exit(1);
    std::signal(number, SIG_DFL);
    std::raise(number);
}

// Installs a crash handler that writes "out of memory" to standard error if errno is ENOMEM. A
// library that does not check its allocations crashes when memory runs out, and the message tells
// that apart from any other crash.
void report_lack_of_memory() {
    for (int number : {SIGSEGV, SIGABRT}) std::signal(number, on_crash);
    errno = 0;
}

void bind(nb::module_ module) {
    module.def("exit_with_parent", exit_with_parent);
    module.def("report_lack_of_memory", report_lack_of_memory);
}

const Submodule submodule("runtime", bind);

}  // namespace
}  // namespace eulerzdd
