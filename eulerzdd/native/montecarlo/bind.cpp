#include "common/binding.hpp"
#include "montecarlo/bound.hpp"
#include "montecarlo/sweeps.hpp"

namespace eulerzdd {
namespace {

// Sites that keep the table's arrays alive, since open sites point into them.
struct HeldSites : Sites {
    Ints ports, ring, clashes;
    Array<double> squares;
};

void bind(nb::module_ module) {
    nb::class_<HeldSites>(module, "Sites")
        .def("__init__",
             [](HeldSites* self, const Ints& degrees, const Ints& ports, bool directed,
                const Array<double>& costs, const Ints& ring, const Ints& clashes,
                nb::handle check) {
                 const TurnTable table{view(degrees), view(ports), directed,
                                       view(costs),   view(ring),  rows<Clash>(clashes)};
                 new (self) HeldSites{
                     without_gil([&](Watch& watch) { return Sites(table, watch); }, check), ports,
                     ring, clashes, costs};
             })
        .def_prop_ro("stuck", [](const HeldSites& sites) { return sites.stuck; })
        .def_prop_ro("count", [](const HeldSites& sites) { return sites.size(); })
        .def_prop_ro("slots", [](const HeldSites& sites) { return sites.link.size(); })
        .def("bound",
             [](const HeldSites& sites, nb::handle check) {
                 return without_gil([&](Watch& watch) { return DualAscent(sites, watch).run(); },
                                    check);
             })
        .def("always_even", [](const HeldSites& sites, nb::handle check) {
            return without_gil([&](Watch& watch) { return always_even(sites, watch); }, check);
        });
    nb::class_<Walk>(module, "Walk")
        .def(
            "__init__",
            [](Walk* self, const HeldSites& sites, uint64_t seed, uint64_t stream) {
                if (sites.stuck >= 0) throw std::invalid_argument("no state is allowed");
                new (self) Walk(sites, Random(seed, stream));
            },
            nb::keep_alive<1, 2>())
        .def_prop_ro("circuits", &Walk::circuits)
        .def("mates", [](const Walk& walk) { return to_array(walk.mates()); })
        .def("join",
             [](Walk& walk, nb::handle check) {
                 without_gil([&](Watch& watch) { walk.join(watch); }, check);
             })
        .def("scatter",
             [](Walk& walk, nb::handle check) {
                 return without_gil([&](Watch& watch) { return walk.scatter(watch); }, check);
             })
        .def("glide",
             [](Walk& walk, const Array<double>& knots, size_t sweeps, nb::handle check) {
                 const Span<const double> at = view(knots);
                 std::vector<Tally> tallies;
                 without_gil(
                     [&](Watch& watch) {
                         for (size_t i = 1; i < at.size; i++)
                             tallies.push_back(walk.glide(at[i - 1], at[i], sweeps, watch));
                     },
                     check);
                 return to_array<double>(std::move(tallies));
             })
        .def("visit",
             [](Walk& walk, double log_lambda, size_t spacing, size_t count, nb::handle check) {
                 auto visit = [&](Watch& watch) {
                     Mates states;
                     while (count--) {
                         walk.visit(log_lambda, spacing, watch);
                         const Mates mates = walk.mates();
                         states.insert(states.end(), mates.begin(), mates.end());
                     }
                     return states;
                 };
                 return to_array(without_gil(visit, check));
             })
        .def("anneal",
             [](Walk& walk, const Array<double>& schedule, bool until_one, nb::handle check) {
                 const auto steps = rows<std::array<double, 2>>(schedule);
                 without_gil([&](Watch& watch) { walk.anneal(steps, until_one, watch); }, check);
             });
}

const Submodule submodule("montecarlo", bind);

}  // namespace
}  // namespace eulerzdd
