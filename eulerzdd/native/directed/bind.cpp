#include <deque>

#include "common/binding.hpp"
#include "directed/elimination.hpp"
#include "directed/few_trees.hpp"
#include "directed/inverses.hpp"
#include "directed/sequences.hpp"

namespace eulerzdd {
namespace {

Bytes view(const nb::bytes& bytes) {
    return {static_cast<const uint8_t*>(bytes.data()), bytes.size()};
}
using eulerzdd::view;

// A shuffler whose draws are `size` bytes each.
struct Draws {
    std::unique_ptr<const Shuffler> shuffler;
    size_t size;

    // Returns `count` draws as bytes objects, numbered from `first`. Each number has its own random
    // stream, so the results do not depend on the threads.
    nb::list take(uint64_t seed, uint64_t first, size_t count, size_t threads) const {
        nb::list draws;
        std::vector<uint8_t*> outputs;
        for (size_t i = 0; i < count; i++) {
            const nb::object blank = nb::steal(PyBytes_FromStringAndSize(nullptr, size));
            if (!blank.is_valid()) throw nb::python_error();
            draws.append(blank);
            outputs.push_back(reinterpret_cast<uint8_t*>(PyBytes_AsString(blank.ptr())));
        }
        const auto draw = [&](size_t i, size_t end, Workspace& space, Watch& watch) {
            for (; i < end; i++) {
                Random random(seed, first + i);
                shuffler->draw(space, random, watch, outputs[i]);
            }
        };
        without_gil(
            [&](Watch& watch) { share_draws(count, draws_per_block(size), threads, watch, draw); });
        return draws;
    }
};

Draws sequence_draws(const nb::bytes& letters, size_t width, const nb::bytes& fixed_letters,
                     size_t overlap, bool circular) {
    const Text text{view(letters), width};
    const Fixed fixed({view(fixed_letters), width});
    return without_gil([&](Watch& watch) -> Draws {
        return {shuffler_for(text, fixed, overlap, circular, watch), text.bytes.size};
    });
}

Draws trail_draws(const Ints& visits, size_t n, const nb::bytes& darts) {
    const Bytes items = view(darts);
    return without_gil([&](Watch& watch) -> Draws {
        return {std::make_unique<Rewiring>(view(visits), n, items, 4, watch), items.size};
    });
}

// Draws `n` shuffles of each sequence in each group. A group is a tuple of: its sequences joined
// end to end, the bytes per letter, the fixed letters, the sequences' lengths, and the output
// array.
void draw_groups(const nb::list& groups, size_t overlap, bool circular, uint64_t seed,
                 uint64_t first, size_t n, size_t threads) {
    std::deque<Fixed> fixed;
    HugeVector<Job> jobs;
    for (const nb::handle group : groups) {
        const Text text{view(nb::cast<nb::bytes>(group[0])), nb::cast<size_t>(group[1])};
        fixed.emplace_back(Text{view(nb::cast<nb::bytes>(group[2])), text.width});
        const auto lengths = nb::cast<Array<int64_t>>(group[3]);
        const auto output = nb::cast<nb::ndarray<uint8_t, nb::c_contig>>(group[4], false);
        if (jobs.empty()) jobs.reserve(lengths.size());
        size_t begin = 0;
        for (const size_t length : view(lengths)) {
            uint8_t* const room = output.data() + n * begin * text.width;
            jobs.push_back({text.part(begin, begin + length), &fixed.back(), room});
            begin += length;
        }
        if (begin != text.size() || n * text.bytes.size != output.size())
            throw std::invalid_argument("the lengths do not fit the letters and the output");
    }
    without_gil(
        [&](Watch& watch) { draw_each(jobs, overlap, circular, seed, first, n, threads, watch); });
}

// Cuts the joined draws in `whole` apart. For each of `lengths`, it returns a list of the next `n`
// slices of that length.
nb::list cut_draws(nb::handle whole, const Array<int64_t>& lengths, size_t n) {
    // Pause the garbage collector, which would scan the new lists again and again and double the
    // time. No Python code runs meanwhile, so none can see that it is off.
    struct Paused {
        const bool was_on = PyGC_Disable();
        ~Paused() {
            if (was_on) PyGC_Enable();
        }
    } collector;
    nb::list all;
    Py_ssize_t begin = 0;
    for (const int64_t length : view(lengths)) {
        const nb::object draws = nb::steal(PyList_New(n));
        if (!draws.is_valid()) throw nb::python_error();
        for (size_t i = 0; i < n; i++, begin += length) {
            PyObject* const draw = PySequence_GetSlice(whole.ptr(), begin, begin + length);
            if (!draw) throw nb::python_error();
            PyList_SetItem(draws.ptr(), i, draw);
        }
        all.append(draws);
    }
    return all;
}

// Returns the stretches of one period that have more than one word, and the number of periods, or
// None if the text has no fixed letter. stretches.hpp explains the terms.
nb::object find_stretches(const nb::bytes& letters, size_t width, const nb::bytes& fixed_letters,
                          size_t overlap, bool circular) {
    const Text text{view(letters), width};
    const Fixed fixed({view(fixed_letters), width});
    const auto found = without_gil([&](Watch& watch) -> std::unique_ptr<Stretches> {
        if (fixed.find(text, 0, watch) == text.size()) return nullptr;
        return std::make_unique<Stretches>(text, fixed, overlap, circular, watch);
    });
    if (!found) return nb::none();
    nb::list stretches;
    found->each_stretch([&](Text one) { stretches.append(nb::bytes(one.at(0), one.bytes.size)); });
    return nb::make_tuple(stretches, found->periods());
}

void bind(nb::module_ module) {
    nb::class_<Draws>(module, "Draws").def("take", &Draws::take);
    module.def("sequence_draws", sequence_draws);
    module.def("trail_draws", trail_draws);
    module.def("draw_groups", draw_groups);
    module.def("cut_draws", cut_draws);
    module.def("find_stretches", find_stretches);
    module.def("bundles", [](int32_t n, const Ints& ends) {
        return to_array<int32_t>(
            without_gil([&](Watch& watch) { return bundles(n, view(ends), watch); }));
    });
    module.def("count_few_trees",
               [](int32_t n, const Ints& ends) { return count_few_trees(n, view(ends)); });
    module.def("elimination_order", [](int32_t n, const Ints& ends, int32_t root, int64_t each,
                                       int64_t total, int64_t per_pivot) {
        Pivots pivots = without_gil([&](Watch& watch) {
            return Elimination(n, view(ends), root, watch).run({each, total, per_pivot}, watch);
        });
        return std::pair(to_array<int32_t>(std::move(pivots.order)),
                         to_array(std::move(pivots.changed)));
    });
    module.def("number_words", [](const nb::bytes& letters, size_t width, size_t length) {
        const Bytes text = view(letters);
        return to_array(
            without_gil([&](Watch& watch) { return number_words(text, width, length, watch).at; }));
    });
    nb::class_<Inverses>(module, "Inverses")
        .def(nb::init<size_t, std::vector<uint64_t>>())
        .def(nb::init<const Inverses&>())
        .def_ro("determinants", &Inverses::determinants)
        .def("adjugate", [](Inverses& self, const Ints& rows,
                            size_t j) { return self.adjugate(view(rows), j); })
        .def("replace_row", [](Inverses& self, size_t row, const Ints& columns, const Ints& values,
                               size_t first_kept) {
            without_gil([&](Watch& watch) {
                self.replace_row(row, view(columns), view(values), first_kept, watch);
            });
        });
}

const Submodule submodule("directed", bind);

}  // namespace
}  // namespace eulerzdd
