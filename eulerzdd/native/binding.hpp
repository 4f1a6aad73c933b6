// What the binding files share. The kernels in the other headers know nothing of Python.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <vector>

#include "common.hpp"

namespace py = pybind11;

namespace eulerzdd {

template <class T>
using Array = py::array_t<T, py::array::c_style>;

template <class T>
Span<const T> view(const Array<T>& array) {
    return {array.data(), size_t(array.size())};
}

// Hands a vector's memory to NumPy without a copy.
template <class T, class Allocator>
Array<T> to_array(std::vector<T, Allocator>&& values) {
    using Vector = std::vector<T, Allocator>;
    auto* held = new Vector(std::move(values));
    py::capsule owner(held, [](void* p) { delete static_cast<Vector*>(p); });
    return Array<T>(held->size(), held->data(), owner);
}

// Runs `work(watch)` without the GIL. Polling the watch raises pending signals, as Python would.
template <class Work>
auto without_gil(Work&& work) {
    Watch watch([] {
        py::gil_scoped_acquire gil;
        if (PyErr_CheckSignals()) throw py::error_already_set();
    });
    py::gil_scoped_release release;
    return work(watch);
}

// These two compile on their own, in parallel. The other bindings are headers of module.cpp, since
// each file pays some ten seconds for pybind11.
void bind_diagram(py::module_ module);
void bind_frontier(py::module_ module);

}  // namespace eulerzdd
