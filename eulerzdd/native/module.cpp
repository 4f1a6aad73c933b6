// The extension: a submodule for each folder that has a bind.cpp.
#include "common/binding.hpp"

NB_MODULE(_eulerzdd, module) {
    module.doc() = "The inner loops of eulerzdd. Not a public interface.";
    nb::set_leak_warnings(false);  // a daemon thread may hold a diagram at exit
    for (auto [name, bind] : eulerzdd::Submodule::all()) bind(module.def_submodule(name));
}
