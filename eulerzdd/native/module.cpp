#include "binding.hpp"

PYBIND11_MODULE(_eulerzdd, module) {
    using namespace eulerzdd;
    module.doc() = "The inner loops of eulerzdd. Not a public interface.";
    bind_tour(module.def_submodule("tour"));
}
