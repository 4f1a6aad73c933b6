#include "common/binding.hpp"
#include "formulas/sum.hpp"

namespace eulerzdd {
namespace {

using namespace dense;

void bind(nb::module_ module) {
    using Longs = Array<int64_t>;
    module.def("kernels", [] {
        std::vector<std::pair<std::string, size_t>> names;
        for (const Kernel& kernel : kernels())
            names.emplace_back(kernel.instructions, kernel.lanes);
        return names;
    });
    nb::class_<Survey>(module, "Survey")
        .def_ro("hits", &Survey::hits)
        .def_ro("tried", &Survey::tried)
        .def_ro("terms", &Survey::terms)
        .def_ro("pairs", &Survey::pairs)
        .def_ro("updates", &Survey::updates);
    nb::class_<Part>(module, "Part")
        .def("__init__",
             [](Part* self, const Longs& classes, const Longs& edges) {
                 new (self) Part(rows<TwinClass>(classes), view(edges));
             })
        .def_ro("slices", &Part::slices)
        .def("table_entries", [](const Part& part) { return TableIndex(part).entries; })
        .def("survey", [](const Part& part, size_t samples) { return Survey(part, samples); })
        .def("sum_slices", [](const Part& part, uint64_t first, uint64_t count, const Longs& fields,
                              size_t kernel, size_t threads, nb::handle check) {
            const auto given = rows<PrimeField>(fields);
            const auto sum = [&](Watch& watch) {
                return sum_slices(part, first, count, {given.begin(), given.end()},
                                  kernels().at(kernel), threads, watch);
            };
            return without_gil(sum, check);
        });
}

const Submodule submodule("formulas", bind);

}  // namespace
}  // namespace eulerzdd
