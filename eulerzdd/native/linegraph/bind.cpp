#include "common/binding.hpp"
#include "common/ranked.hpp"
#include "linegraph/algebra.hpp"
#include "linegraph/dump.hpp"
#include "linegraph/probe.hpp"
#include "linegraph/zdd.hpp"

namespace eulerzdd {
namespace {

void bind(nb::module_ module) {
    bind_trails<Zdd>(module, "ZddTrails")
        .def("__init__",
             [](Trails<Zdd>* self, const Ints& table, const Ints& turns, const Ints& fixed,
                const WalkSpec& walk, size_t max_memory) {
                 const Zdd zdd{rows<ZddNode>(table), view(turns), view(fixed)};
                 new (self) Trails<Zdd>(
                     zdd, walk, {AnyArray(table), AnyArray(turns), AnyArray(fixed)}, max_memory);
             })
        .def("variable_counts", [](const Trails<Zdd>& self) {
            nb::list counts;
            auto count = [&](Watch& watch) {
                return variable_counts(self.diagram, *self.index, watch);
            };
            for (const Natural& total : without_gil(count)) counts.append(to_int(total));
            return counts;
        });
    module.def("without", [](const Ints& table, const Array<bool>& forbidden) {
        return to_array<int32_t>(without_gil(
            [&](Watch& watch) { return without(rows<ZddNode>(table), view(forbidden), watch); }));
    });
    module.def("combine", [](const Ints& left, const Ints& right, size_t variables, unsigned keeps,
                             size_t max_nodes) {
        return to_array<int32_t>(without_gil([&](Watch& watch) {
            return combine(rows<ZddNode>(left), rows<ZddNode>(right), variables, keeps, max_nodes,
                           watch);
        }));
    });
    module.def("least_totals", [](const Ints& table, const Array<uint64_t>& weights, size_t width) {
        return to_array(without_gil([&](Watch& watch) {
            return least_totals(rows<ZddNode>(table), view(weights), width, watch);
        }));
    });
    module.def("parse_dump", [](std::string_view text) {
        return to_array<int32_t>(
            without_gil([&](Watch& watch) { return parse_dump(text, watch); }));
    });
    module.def("write_dump", [](const Ints& table) {
        return without_gil([&](Watch& watch) { return write_dump(rows<ZddNode>(table), watch); });
    });
    module.def("probe", [](const Ints& constraint, const Ints& slots, size_t width, size_t limit) {
        return without_gil([&](Watch& watch) {
            return probe(rows<ZddNode>(constraint), view(slots), width, limit, watch);
        });
    });
}

const Submodule submodule("linegraph", bind);

}  // namespace
}  // namespace eulerzdd
