#include "common/binding.hpp"
#include "tree/anneal.hpp"
#include "tree/count.hpp"
#include "tree/order.hpp"

namespace eulerzdd::tree {
namespace {

// Eliminates at least one vertex, and goes on until `seconds` have passed or the count is done.
void advance(Count& count, double seconds, const nb::callable& check) {
    using Clock = std::chrono::steady_clock;
    const auto end = Clock::now() + std::chrono::duration<double>(seconds);
    auto work = [&](Watch& watch) {
        do count.advance(watch);
        while (!count.is_done() && Clock::now() < end);
    };
    without_gil(work, check);
}

void bind(nb::module_ module) {
    module.def(
        "min_fill", [](int32_t n, const Ints& ends, uint64_t seed, const nb::callable& check) {
            auto work = [&](Watch& watch) { return MinFill(n, seed, watch).run(view(ends)); };
            return to_array(without_gil(work, check));
        });
    nb::class_<Plan>(module, "Plan")
        .def("__init__",
             [](Plan* self, int32_t n, const Ints& ends, const nb::callable& check) {
                 without_gil([&](Watch& watch) { new (self) Plan(n, view(ends), watch); }, check);
             })
        .def_ro("bytes", &Plan::bytes)
        .def_ro("states", &Plan::states)
        .def("work_before", [](const Plan& plan, size_t step) { return plan.work_before.at(step); })
        .def("anneal",
             [](const Plan& plan, size_t moves, uint64_t seed, const nb::callable& check) {
                 auto work = [&](Watch& watch) { return Annealing(plan, watch).run(moves, seed); };
                 return to_array(without_gil(work, check));
             });
    nb::class_<Count>(module, "Count")
        .def(
            "__init__",
            [](Count* self, const Plan& plan, size_t step, size_t max_memory) {
                new (self) Count(plan.bags, step, max_memory);
            },
            nb::keep_alive<1, 2>())
        .def_ro("step", &Count::step)
        .def_ro("work", &Count::work)
        .def("advance", advance)
        .def("waiting", &Count::waiting)
        .def("save",
             [](const Count& count, size_t vertex) {
                 const Limbs words = count.table(vertex).words();
                 return to_array(std::vector<uint64_t>(words.begin(), words.end()));
             })
        .def("restore", [](Count& count, size_t vertex, const Array<uint64_t>& words) {
            count.restore(vertex, view(words));
        });
}

const Submodule submodule("tree", bind);

}  // namespace
}  // namespace eulerzdd::tree
