#pragma once

#include <cstring>

#include "binding.hpp"
#include "tour.hpp"

namespace eulerzdd {
namespace {

// tuple(table[i] for i in indices), the indices packed as 32-bit integers.
py::tuple take(const py::tuple& table, const py::bytes& indices) {
    const char* packed = PyBytes_AS_STRING(indices.ptr());
    const size_t count = PyBytes_GET_SIZE(indices.ptr()) / 4, size = table.size();
    py::tuple taken(count);
    for (size_t i = 0; i < count; i++) {
        uint32_t index;
        std::memcpy(&index, packed + 4 * i, 4);
        if (index >= size) throw py::index_error("index outside the table");
        PyObject* item = PyTuple_GET_ITEM(table.ptr(), index);
        Py_INCREF(item);
        PyTuple_SET_ITEM(taken.ptr(), i, item);
    }
    return taken;
}

}  // namespace

inline void bind_tour(py::module_ module) {
    module.def("take", take);
    module.def("degrees", [](int32_t n, const Array<int32_t>& ends) {
        return to_array(without_gil([&](Watch& watch) { return degrees(n, view(ends), watch); }));
    });
    module.def("components", [](int32_t n, const Array<int32_t>& ends) {
        return to_array(
            without_gil([&](Watch& watch) { return components(n, view(ends), watch); }));
    });
    module.def(
        "hierholzer", [](int32_t n, const Array<int32_t>& ends, bool directed, int32_t start) {
            return to_array(without_gil(
                [&](Watch& watch) { return hierholzer(n, view(ends), directed, start, watch); }));
        });
}

}  // namespace eulerzdd
