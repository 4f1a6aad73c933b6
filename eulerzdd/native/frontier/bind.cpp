#include "common/binding.hpp"
#include "common/ranked.hpp"
#include "frontier/census.hpp"
#include "frontier/count.hpp"
#include "frontier/dag.hpp"
#include "frontier/replay.hpp"

namespace eulerzdd {
namespace {

using namespace nb::literals;

// Advances the sweep to step `until`, but begins no further step once `seconds` have passed.
// `check` may be None.
template <class Kind>
void advance(Kind& sweep, size_t until, double seconds, nb::handle check) {
    using Clock = std::chrono::steady_clock;
    const auto end = Clock::now() + std::chrono::duration<double>(seconds);
    auto work = [&](Watch& watch) {
        while (sweep.step() < until) {
            sweep.advance(watch);
            if (Clock::now() >= end) break;
        }
    };
    without_gil(work, check.is_none() ? nb::handle() : check);
}

template <class Kind>
nb::class_<Kind> bind_sweep(nb::module_& module, const char* name) {
    return nb::class_<Kind>(module, name)
        .def_prop_ro("step", [](const Kind& sweep) { return sweep.step(); })
        .def_prop_ro("records", [](const Kind& sweep) { return sweep.records(); })
        .def_prop_ro("states_seen", [](const Kind& sweep) { return sweep.states_seen(); })
        .def("advance", advance<Kind>, "until"_a, "seconds"_a, "check"_a = nb::none());
}

// Returns the distinct states in part number `part` of the layer, as one array for each shard.
nb::list take(CountingSweep& sweep, size_t shards, size_t part, size_t parts) {
    std::vector<Buffer<uint64_t>> buffers;
    std::vector<size_t> sizes(shards);
    for (size_t shard = 0; shard < shards; shard++) buffers.emplace_back(sweep.budget());
    const size_t stride = sweep.stride();
    without_gil([&](Watch& watch) {
        sweep.take(shards, part, parts, watch, [&](size_t shard, const uint64_t* record) {
            const size_t at = stride * sizes[shard]++;
            std::copy_n(record, stride, buffers[shard].reserve(at + stride) + at);
        });
    });
    nb::list arrays;
    for (size_t shard = 0; shard < shards; shard++)
        arrays.append(release<uint64_t>(buffers[shard], {sizes[shard], stride}));
    return arrays;
}

[[gnu::cold]] void bind(nb::module_ module) {
    nb::exception<std::length_error>(module, "TooLarge");
    module.attr("BUCKET_RECORDS") = BUCKET_RECORDS;
    module.attr("MAX_BUCKETS") = MAX_BUCKETS;
    module.attr("CHUNK_BYTES") = CHUNK_BYTES;
    nb::class_<Plan>(module, "Plan")
        .def("__init__",
             [](Plan* self, int32_t n, const Ints& ends) {
                 without_gil([&](Watch& watch) { new (self) Plan(n, view(ends), watch); });
             })
        .def_ro("key_words", &Plan::key_words)
        .def_prop_ro("steps", [](const Plan& plan) { return plan.steps.size(); })
        .def("limbs_before", &Plan::limbs_before)
        .def("estimate_states", [](const Plan& plan, const Ints& draws, size_t max_work) {
            return to_array(without_gil(
                [&](Watch& watch) { return estimate_states(plan, view(draws), max_work, watch); }));
        });
    bind_sweep<CountingSweep>(module, "CountingSweep")
        .def(nb::init<const Plan&, size_t, size_t, size_t, size_t, size_t>(), "plan"_a, "step"_a,
             "records"_a, "max_memory"_a, "threads"_a, "chunk_bytes"_a = CHUNK_BYTES,
             nb::keep_alive<1, 2>())
        .def_prop_ro("packings", &CountingSweep::packings)
        .def("add",
             [](CountingSweep& sweep, const Array<uint64_t>& records) {
                 without_gil([&](Watch& watch) { sweep.add(view(records), watch); });
             })
        .def("take", take, "shards"_a = 1, "part"_a = 0, "parts"_a = 1);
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
