#include "common/binding.hpp"
#include "common/ranked.hpp"
#include "linegraph/algebra.hpp"
#include "linegraph/dump.hpp"
#include "linegraph/paths.hpp"
#include "linegraph/zdd.hpp"

namespace eulerzdd {
namespace {

template <class Kind>
nb::class_<Kind> bind_search(nb::module_& module, const char* name) {
    return nb::class_<Kind>(module, name)
        .def(nb::init<const Stages&, size_t, size_t>(), nb::keep_alive<1, 2>())
        .def_prop_ro("states", [](const Kind& search) { return search.states_seen(); })
        .def_prop_ro("variable", [](const Kind& search) { return search.variable(); })
        .def("advance", [](Kind& search, size_t states, nb::handle check) {
            return without_gil([&](Watch& watch) { return search.advance(states, watch); }, check);
        });
}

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
    nb::class_<Stages>(module, "Stages")
        .def("__init__",
             [](Stages* self, const Ints& constraint, const Ints& edges, const Ints& starts,
                std::pair<int32_t, int32_t> terminals) {
                 without_gil([&](Watch& watch) {
                     new (self) Stages(rows<ZddNode>(constraint), view(edges), view(starts),
                                       terminals, watch);
                 });
             })
        .def_ro("key_words", &Stages::key_words);
    bind_search<PathCounter>(module, "PathCounter").def("count", [](PathCounter& counter) {
        return to_int(counter.count());
    });
    bind_search<PathBuilder>(module, "PathBuilder")
        .def("finish", [](PathBuilder& builder, const Ints& names, nb::handle check) {
            Reducer reducer(builder.budget());
            without_gil([&](Watch& watch) { builder.reduce(view(names), reducer, watch); }, check);
            return release<int32_t>(reducer.table, {reducer.size, 3});
        });
}

const Submodule submodule("linegraph", bind);

}  // namespace
}  // namespace eulerzdd
