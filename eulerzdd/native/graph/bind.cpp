#include <cstring>

#include "common/binding.hpp"
#include "common/walk.hpp"
#include "graph/check.hpp"
#include "graph/numbering.hpp"
#include "graph/reach.hpp"
#include "graph/tour.hpp"

namespace eulerzdd {
namespace {

// Returns tuple(table[i] for i in indices). `indices` holds packed 32-bit integers.
nb::object take(const nb::tuple& table, const nb::bytes& indices) {
    const char* packed = indices.c_str();
    const size_t count = indices.size() / 4, size = table.size();
    nb::object taken = nb::steal(PyTuple_New(count));
    if (!taken.is_valid()) throw nb::python_error();
    for (size_t i = 0; i < count; i++) {
        uint32_t index;
        std::memcpy(&index, packed + 4 * i, 4);
        if (index >= size) throw nb::index_error("index outside the table");
        PyObject* item = PyTuple_GetItem(table.ptr(), index);
        Py_INCREF(item);
        PyTuple_SetItem(taken.ptr(), i, item);
    }
    return taken;
}

void bind(nb::module_ module) {
    module.def("take", take);
    module.def("degrees", [](int32_t n, const Ints& ends) {
        return to_array(without_gil([&](Watch& watch) { return degrees(n, view(ends), watch); }));
    });
    module.def("components", [](int32_t n, const Ints& ends) {
        return to_array(
            without_gil([&](Watch& watch) { return components(n, view(ends), watch); }));
    });
    module.def("count_reached", [](int32_t n, const Ints& ends, int32_t start) {
        return without_gil(
            [&](Watch& watch) { return count_reached(n, view(ends), start, watch); });
    });
    module.def("hierholzer", [](int32_t n, const Ints& ends, bool directed, int32_t start) {
        return to_array(without_gil(
            [&](Watch& watch) { return hierholzer(n, view(ends), directed, start, watch); }));
    });
    module.def("by_appearance", [](const Array<int64_t>& values, int64_t low, size_t range) {
        Numbering result = without_gil(
            [&](Watch& watch) { return by_appearance(view(values), low, range, watch); });
        return std::pair(to_array(std::move(result.numbers)), to_array(std::move(result.distinct)));
    });
    module.def("parallel_ranks", [](int32_t n, const Ints& ends, bool directed) {
        return to_array(without_gil(
            [&](Watch& watch) { return parallel_ranks(n, view(ends), directed, watch); }));
    });
    module.def("is_euler_trail",
               [](const Ints& ends, bool directed, int32_t start, const Ints& darts) {
                   return without_gil([&](Watch& watch) {
                       return is_euler_trail(view(ends), directed, start, view(darts), watch);
                   });
               });
    module.def("orient_loops", [](const Ints& darts, const Array<bool>& marked) {
        std::vector<int32_t> oriented(darts.data(), darts.data() + darts.size());
        orient_loops({oriented.data(), oriented.size()}, view(marked));
        return to_array(std::move(oriented));
    });
}

const Submodule submodule("graph", bind);

}  // namespace
}  // namespace eulerzdd
