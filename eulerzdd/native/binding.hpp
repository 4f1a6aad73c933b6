// What the binding files share. The kernels in the other headers know nothing of Python.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <unistd.h>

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

// Releases the GIL while it lives.
class Released {
public:
    Released() : state_(PyEval_SaveThread()) {}
    ~Released() { retake(); }

    // Raises pending signals, as Python would.
    void check_signals() {
        retake();
        std::exception_ptr error;
        if (PyErr_CheckSignals()) error = std::make_exception_ptr(py::error_already_set());
        state_ = PyEval_SaveThread();
        if (error) std::rethrow_exception(error);
    }

private:
    // An interpreter that is shutting down ends a daemon thread here, by an unwinding that would
    // abort the process. The thread waits for the end instead.
    void retake() {
        try {
            PyEval_RestoreThread(state_);
        } catch (...) {
            for (;;) pause();
        }
    }

    PyThreadState* state_;
};

// Runs `work(watch)` without the GIL. Polling the watch raises pending signals.
template <class Work>
auto without_gil(Work&& work) {
    Released released;
    Watch watch([&] { released.check_signals(); });
    return work(watch);
}

// These two compile on their own, in parallel. The other bindings are headers of module.cpp, since
// each file pays some ten seconds for pybind11.
void bind_diagram(py::module_ module);
void bind_frontier(py::module_ module);

}  // namespace eulerzdd
