#include "common/binding.hpp"
#include "routes/construct.hpp"

namespace eulerzdd {
namespace {

void bind(nb::module_ module) {
    module.def("splice", [](const Ints& ends, const Ints& ports, const Ints& kind) {
        return to_array(without_gil(
            [&](Watch& watch) { return splice(view(ends), view(ports), view(kind), watch); }));
    });
    module.def("first_trail",
               [](const Ints& ends, const Ints& darts, const Ints& first, int32_t start) {
                   return to_array(without_gil([&](Watch& watch) {
                       return first_trail(view(ends), view(darts), view(first), start, watch);
                   }));
               });
    module.def("follow", [](const Ints& mates, int32_t root, size_t steps) {
        std::vector<int32_t> darts(steps);
        Walker{root, steps, {}}.walk({view(mates).begin(), view(mates).end()}, darts.data());
        return to_array(std::move(darts));
    });
}

const Submodule submodule("routes", bind);

}  // namespace
}  // namespace eulerzdd
