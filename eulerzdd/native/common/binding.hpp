// What the bind.cpp files share. The kernels in the other headers know nothing of Python.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>
#include <unistd.h>

#include <memory>
#include <vector>

#include "common/memory.hpp"

namespace nb = nanobind;

namespace eulerzdd {

// Registers a folder's bindings, for module.cpp to make a submodule. Each bind.cpp defines one.
struct Submodule {
    using Bind = void (*)(nb::module_);
    Submodule(const char* name, Bind bind) { all().emplace_back(name, bind); }

    static std::vector<std::pair<const char*, Bind>>& all() {
        static std::vector<std::pair<const char*, Bind>> submodules;
        return submodules;
    }
};

// A read-only NumPy array passed from Python. The array stays alive as long as this handle does.
template <class T>
using Array = nb::ndarray<const T, nb::c_contig>;
using Ints = Array<int32_t>;

template <class T>
Span<const T> view(const Array<T>& array) {
    return {array.data(), array.size()};
}

// Views each row of an array as one `Row` struct, without a copy.
template <class Row, class T>
Span<const Row> rows(const Array<T>& array) {
    return {reinterpret_cast<const Row*>(array.data()), array.size() * sizeof(T) / sizeof(Row)};
}

template <class T>
using Result = nb::ndarray<nb::numpy, T>;

// Hands a vector's memory to NumPy without a copy. The array is flat, unless `Scalar` is given:
// then each item becomes a row of `Scalar` values.
template <class Scalar = void, class T, class Allocator>
auto to_array(std::vector<T, Allocator>&& values) {
    using Vector = std::vector<T, Allocator>;
    auto* held = new Vector(std::move(values));
    const nb::capsule owner(held, [](void* p) noexcept { delete static_cast<Vector*>(p); });
    if constexpr (std::is_void_v<Scalar>) return Result<T>(held->data(), {held->size()}, owner);
    else return Result<Scalar>(held->data(), {held->size(), sizeof(T) / sizeof(Scalar)}, owner);
}

// Hands the first rows of a buffer to NumPy without a copy.
template <class T, class Row>
Result<T> release(Buffer<Row>& buffer, std::initializer_list<size_t> shape) {
    buffer.reserve(1);
    Row* rows = buffer.release();
    return Result<T>(rows, shape, nb::capsule(rows, [](void* p) noexcept { std::free(p); }));
}

// Releases the GIL while it lives.
class Released {
public:
    Released() : state_(PyEval_SaveThread()) {}
    ~Released() { retake(); }

    // Takes the GIL for a moment to run Python's signal handlers and to call `check`, if given.
    // Throws whatever they raise.
    void check_signals(nb::handle check) {
        retake();
        std::exception_ptr error;
        if (PyErr_CheckSignals() || (check && !nb::steal(PyObject_CallNoArgs(check.ptr()))))
            error = std::make_exception_ptr(nb::python_error());
        state_ = PyEval_SaveThread();
        if (error) std::rethrow_exception(error);
    }

private:
    // Takes the GIL back. If the interpreter is shutting down, Python ends a daemon thread here by
    // unwinding its stack, which would abort the process. So the thread catches the unwinding, and
    // sleeps until the process exits.
    void retake() {
        try {
            PyEval_RestoreThread(state_);
        } catch (...) {
            for (;;) pause();
        }
    }

    PyThreadState* state_;
};

// Runs `work(watch)` without the GIL. Polling the watch raises pending signals, and calls `check`.
template <class Work>
auto without_gil(Work&& work, nb::handle check = {}) {
    Released released;
    Watch watch([&] { released.check_signals(check); });
    return work(watch);
}

}  // namespace eulerzdd
