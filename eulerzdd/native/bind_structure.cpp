#include "binding.hpp"
#include "order.hpp"
#include "structure.hpp"

namespace eulerzdd {

void bind_structure(py::module_ module) {
    using Ints = Array<int32_t>;
    module.def("chain_ends", [](const Ints& mate) { return to_array(chain_ends(view(mate))); });
    module.def("breadth_first", [](int32_t n, const Ints& ends, int32_t start) {
        return to_array(breadth_first(n, view(ends), start));
    });
    module.def("find_cuts", [](int32_t n, const Ints& ends) {
        Cuts cuts = without_gil([&](Watch& watch) { return find_cuts(n, view(ends), watch); });
        return py::make_tuple(to_array(std::move(cuts.block)), to_array(std::move(cuts.label)));
    });
    py::class_<OrderSearch>(module, "OrderSearch")
        .def(py::init([](int32_t n, const Ints& ends, bool merge) {
            return OrderSearch(n, view(ends), merge);
        }))
        .def("run", [](const OrderSearch& search, const Ints& starts, size_t width,
                       double foresight, size_t max_work) {
            auto result = without_gil([&](Watch& watch) {
                return search.run(view(starts), width, foresight, max_work, watch);
            });
            return py::make_tuple(to_array(std::move(result.order)), result.states, result.work);
        });
}

}  // namespace eulerzdd
