#include "common/binding.hpp"
#include "routes/construct.hpp"
#include "routes/travel.hpp"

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
    module.def("chain_greedily", [](const Ints& mates, const Ints& fars, const Ints& pairs) {
        Mates mate(view(mates).begin(), view(mates).end());
        std::vector<int32_t> far(view(fars).begin(), view(fars).end());
        const auto moves = rows<std::array<int32_t, 2>>(pairs);
        without_gil([&](Watch& watch) { chain_greedily(mate, far, moves, watch); });
        return std::pair(to_array(std::move(mate)), to_array(std::move(far)));
    });
    module.def("nearest_first", [](const Ints& near, int32_t start) {
        return to_array(without_gil(
            [&](Watch& watch) { return nearest_first(view(near), near.shape(0), start, watch); }));
    });
    module.def("shorten_travel", [](const Array<double>& points, const Ints& near, const Ints& tips,
                                    bool directed, size_t effort) {
        return to_array(without_gil([&](Watch& watch) {
            return Tour(view(points), view(near), view(tips), directed, watch).run(effort);
        }));
    });
}

const Submodule submodule("routes", bind);

}  // namespace
}  // namespace eulerzdd
