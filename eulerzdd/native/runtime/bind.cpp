#include <unistd.h>

#include <thread>

#include "common/binding.hpp"

namespace eulerzdd {
namespace {

// Ends this process soon after `parent` has ended. The thread needs no GIL, which Graphillion
// keeps.
void exit_with_parent(pid_t parent) {
    std::thread([parent] {
        while (getppid() == parent) std::this_thread::sleep_for(std::chrono::milliseconds(200));
        _exit(1);
    }).detach();
}

void bind(nb::module_ module) { module.def("exit_with_parent", exit_with_parent); }

const Submodule submodule("runtime", bind);

}  // namespace
}  // namespace eulerzdd
