#include "common/binding.hpp"
#include "common/ranked.hpp"
#include "frontier/count.hpp"
#include "frontier/dag.hpp"
#include "frontier/replay.hpp"

namespace eulerzdd {
namespace {

template <class Kind>
nb::class_<Kind> bind_sweep(nb::module_& module, const char* name) {
    return nb::class_<Kind>(module, name)
        .def_prop_ro("step", [](const Kind& sweep) { return sweep.step(); })
        .def_prop_ro("records", [](const Kind& sweep) { return sweep.records(); })
        .def_prop_ro("states_seen", [](const Kind& sweep) { return sweep.states_seen(); })
        .def("advance", [](Kind& sweep, size_t until, double seconds) {
            using Clock = std::chrono::steady_clock;
            const auto end = Clock::now() + std::chrono::duration<double>(seconds);
            without_gil([&](Watch& watch) {
                while (sweep.step() < until) {
                    sweep.advance(watch);
                    if (Clock::now() >= end) break;
                }
            });
        });
}

nb::list take(CountingSweep& sweep, size_t shards) {
    std::vector<Buffer<uint64_t>> buffers;
    std::vector<size_t> sizes(shards);
    for (size_t shard = 0; shard < shards; shard++) buffers.emplace_back(sweep.budget());
    const size_t stride = sweep.stride();
    without_gil([&](Watch& watch) {
        sweep.take(shards, watch, [&](size_t shard, const uint64_t* record) {
            const size_t at = stride * sizes[shard]++;
            uint64_t* words = buffers[shard].reserve(at + stride) + at;
            for (size_t i = 0; i < stride; i++) words[i] = record[i];
        });
    });
    nb::list arrays;
    for (size_t shard = 0; shard < shards; shard++)
        arrays.append(release<uint64_t>(buffers[shard], {sizes[shard], stride}));
    return arrays;
}

// A run of trails, from the one with these digits in the stem and this rank below it.
nb::list run_from(const Trails<Dag>& trails, const std::vector<uint32_t>& digits,
                  const nb::int_& below, size_t length) {
    const Natural rank = to_natural(below);
    return trails.collect(length, [&](size_t i, Path& path, Watch& watch) {
        if (i && !trails.index->advance(path)) throw std::out_of_range("no path has this rank");
        if (i) return;
        trails.index->unrank(rank, path, watch);
        path.insert(path.begin(), trails.diagram.stem, {});
        for (uint32_t row = 0; row < trails.diagram.stem; row++)
            path[row] = {trails.diagram.top() - row, 0, digits.at(row)};
    });
}

// The inverse, or None.
nb::object locate(const Trails<Dag>& trails, const Ints& mates) {
    Path path;
    const Mates mate(mates.data(), mates.data() + mates.size());
    if (!without_gil([&](Watch& watch) { return trails.diagram.encode(mate, path, watch); }))
        return nb::none();
    nb::list digits;
    for (size_t row = 0; row < trails.diagram.stem; row++) digits.append(path[row].digit);
    path.erase(path.begin(), path.begin() + trails.diagram.stem);
    const Natural below =
        without_gil([&](Watch& watch) { return trails.index->rank(path, watch); });
    return nb::make_tuple(digits, to_int(below));
}

void bind(nb::module_ module) {
    nb::exception<std::length_error>(module, "TooLarge");
    nb::class_<Plan>(module, "Plan")
        .def("__init__",
             [](Plan* self, int32_t n, const Ints& ends) {
                 without_gil([&](Watch& watch) { new (self) Plan(n, view(ends), watch); });
             })
        .def_ro("key_words", &Plan::key_words)
        .def_prop_ro("steps", [](const Plan& plan) { return plan.steps.size(); })
        .def("limbs_before", &Plan::limbs_before);
    bind_sweep<CountingSweep>(module, "CountingSweep")
        .def(
            "__init__",
            [](CountingSweep* self, const Plan& plan, size_t step,
               const std::vector<Array<uint64_t>>& arrays, size_t max_memory, size_t threads) {
                std::vector<Limbs> parts;
                for (const auto& array : arrays) parts.push_back(view(array));
                without_gil([&](Watch& watch) {
                    new (self) CountingSweep(plan, step, parts, max_memory, threads, watch);
                });
            },
            nb::keep_alive<1, 2>())
        .def("take", take);
    bind_sweep<IndexingSweep>(module, "IndexingSweep")
        .def(
            "__init__",
            [](IndexingSweep* self, const Plan& plan, const Array<uint32_t>& factors,
               size_t max_memory, size_t threads) {
                new (self) IndexingSweep(plan, view(factors), max_memory, threads);
            },
            nb::keep_alive<1, 2>())
        .def_ro("overflows", &IndexingSweep::overflows)
        .def("finish", [](IndexingSweep& sweep) {
            const size_t arcs = sweep.first[sweep.rows];
            return std::pair(release<uint32_t>(sweep.first, {sweep.rows + 1}),
                             release<uint32_t>(sweep.arcs, {arcs, 2}));
        });
    bind_trails<Dag>(module, "DagTrails")
        .def("run_from", run_from)
        .def("locate", locate)
        .def("__init__", [](Trails<Dag>* self, const Array<uint32_t>& first,
                            const Array<uint32_t>& arcs, const Ints& position, const Ints& fixed,
                            const Ints& loops, const WalkSpec& walk, uint32_t stem,
                            size_t max_memory) {
            auto replay =
                std::make_shared<Replay>(view(position), view(fixed), rows<Replay::Loop>(loops));
            new (self) Trails<Dag>(
                {view(first), rows<DagArc>(arcs), replay, stem}, walk,
                {AnyArray(first), AnyArray(arcs), AnyArray(position), AnyArray(loops)}, max_memory);
        });
}

const Submodule submodule("frontier", bind);

}  // namespace
}  // namespace eulerzdd
