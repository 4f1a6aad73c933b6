#include <unistd.h>

#include <thread>

#include "bind_cells.hpp"
#include "bind_check.hpp"
#include "bind_dense.hpp"
#include "bind_numbering.hpp"
#include "bind_structure.hpp"
#include "bind_tour.hpp"
#include "binding.hpp"

namespace {

// Ends this process soon after `parent` has ended. The thread needs no GIL, which Graphillion
// keeps.
void exit_with_parent(pid_t parent) {
    std::thread([parent] {
        while (getppid() == parent) std::this_thread::sleep_for(std::chrono::milliseconds(200));
        _exit(1);
    }).detach();
}

}  // namespace

PYBIND11_MODULE(_eulerzdd, module) {
    using namespace eulerzdd;
    module.doc() = "The inner loops of eulerzdd. Not a public interface.";
    module.def("exit_with_parent", exit_with_parent);
    bind_cells(module.def_submodule("cells"));
    bind_check(module.def_submodule("check"));
    bind_dense(module.def_submodule("dense"));
    bind_diagram(module.def_submodule("diagram"));
    bind_frontier(module.def_submodule("frontier"));
    bind_numbering(module.def_submodule("numbering"));
    bind_structure(module.def_submodule("structure"));
    bind_tour(module.def_submodule("tour"));
}
