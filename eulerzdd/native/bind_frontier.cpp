#include "binding.hpp"
#include "count.hpp"
#include "dag.hpp"

namespace eulerzdd {
namespace {

// Hands the first rows of a buffer to NumPy without a copy.
template <class T, class Row>
Array<T> release(Buffer<Row>& buffer, std::vector<size_t> shape) {
    buffer.reserve(1);
    Row* rows = buffer.release();
    return Array<T>(shape, reinterpret_cast<T*>(rows),
                    py::capsule(rows, [](void* p) { std::free(p); }));
}

template <class Kind>
py::class_<Kind> bind_sweep(py::module_& module, const char* name) {
    return py::class_<Kind>(module, name)
        .def_property_readonly("step", [](const Kind& sweep) { return sweep.step(); })
        .def_property_readonly("records", [](const Kind& sweep) { return sweep.records(); })
        .def_property_readonly("states_seen", [](const Kind& sweep) { return sweep.states_seen(); })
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

py::list take(CountingSweep& sweep, size_t shards) {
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
    py::list arrays;
    for (size_t shard = 0; shard < shards; shard++)
        arrays.append(release<uint64_t>(buffers[shard], {sizes[shard], stride}));
    return arrays;
}

}  // namespace

void bind_frontier(py::module_ module) {
    py::register_local_exception<std::length_error>(module, "TooLarge");
    py::class_<Plan>(module, "Plan")
        .def(py::init([](int32_t n, const Array<int32_t>& ends) {
            return without_gil(
                [&](Watch& watch) { return std::make_unique<Plan>(n, view(ends), watch); });
        }))
        .def_readonly("key_words", &Plan::key_words)
        .def_property_readonly("steps", [](const Plan& plan) { return plan.steps.size(); })
        .def("limbs_before", &Plan::limbs_before);
    bind_sweep<CountingSweep>(module, "CountingSweep")
        .def(py::init([](const Plan& plan, size_t step, const std::vector<Array<uint64_t>>& arrays,
                         size_t max_memory, size_t threads) {
                 std::vector<Limbs> parts;
                 for (const auto& array : arrays) parts.push_back(view(array));
                 return without_gil([&](Watch& watch) {
                     return std::make_unique<CountingSweep>(plan, step, parts, max_memory, threads,
                                                            watch);
                 });
             }),
             py::keep_alive<1, 2>())
        .def("take", take);
    bind_sweep<IndexingSweep>(module, "IndexingSweep")
        .def(py::init([](const Plan& plan, const Array<uint32_t>& factors, size_t max_memory,
                         size_t threads) {
                 return std::make_unique<IndexingSweep>(plan, view(factors), max_memory, threads);
             }),
             py::keep_alive<1, 2>())
        .def("finish", [](IndexingSweep& sweep) {
            const size_t arcs = sweep.first[sweep.rows];
            return py::make_tuple(release<uint32_t>(sweep.first, {sweep.rows + 1}),
                                  release<uint32_t>(sweep.arcs, {arcs, 2}));
        });
}

}  // namespace eulerzdd
