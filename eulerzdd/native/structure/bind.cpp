#include "common/binding.hpp"
#include "structure/anneal.hpp"
#include "structure/beam.hpp"
#include "structure/chains.hpp"
#include "structure/cuts.hpp"
#include "structure/split.hpp"

namespace eulerzdd {
namespace {

// Returns a Split as two lists: a tuple of passes for each cut vertex, and for each piece its
// number of vertices and its edges as bytes. The items are hashable, so equal ones can be grouped.
nb::tuple split_graph(int32_t n, const Ints& ends, bool directed, const Ints& block,
                      const Array<uint64_t>& tag, const Ints& tour) {
    const Split result = without_gil([&](Watch& watch) {
        return split(n, view(ends), directed, view(block), view(tag), view(tour), watch);
    });
    nb::list passes, pieces;
    for (const std::vector<int32_t>& numbers : result.passes)
        passes.append(nb::tuple(nb::cast(numbers)));
    for (const Piece& piece : result.pieces)
        pieces.append(nb::make_tuple(piece.n, nb::bytes(piece.ends.data(), 4 * piece.ends.size())));
    return nb::make_tuple(passes, pieces);
}

void bind(nb::module_ module) {
    module.def("chain_ends", [](const Ints& mate) { return to_array(chain_ends(view(mate))); });
    module.def("forced_mates",
               [](int32_t n, const Ints& ends) { return to_array(forced_mates(n, view(ends))); });
    module.def("contract_chains", [](int32_t n, const Ints& ends, const Ints& mate) {
        Skeleton skeleton = contract_chains(n, view(ends), view(mate));
        return nb::make_tuple(to_array(std::move(skeleton.vertices)),
                              to_array(std::move(skeleton.core)),
                              to_array(std::move(skeleton.loops)));
    });
    module.def("breadth_first", [](int32_t n, const Ints& ends, int32_t start, size_t most) {
        return to_array(breadth_first(n, view(ends), start, most));
    });
    module.def("find_cuts", [](int32_t n, const Ints& ends) {
        Cuts cuts = without_gil([&](Watch& watch) { return find_cuts(n, view(ends), watch); });
        return nb::make_tuple(to_array(std::move(cuts.block)), to_array(std::move(cuts.tag)));
    });
    module.def("split", split_graph);
    auto result = [](Order order) {
        return nb::make_tuple(to_array(std::move(order.vertices)), order.cost, order.work);
    };
    nb::class_<CutModel>(module, "CutModel")
        .def("__init__",
             [](CutModel* self, int32_t n, const Ints& ends, const Array<double>& weights,
                bool merge) { new (self) CutModel(n, view(ends), view(weights), merge); })
        .def("beam",
             [=](const CutModel& model, const Ints& starts, size_t width, size_t max_work) {
                 return result(without_gil([&](Watch& watch) {
                     return BeamSearch(model).run(view(starts), width, max_work, watch);
                 }));
             })
        .def("anneal", [=](const CutModel& model, const Ints& order, size_t work) {
            return result(without_gil(
                [&](Watch& watch) { return Annealing(model, view(order)).run(work, watch); }));
        });
}

const Submodule submodule("structure", bind);

}  // namespace
}  // namespace eulerzdd
