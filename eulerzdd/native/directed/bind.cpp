#include "common/binding.hpp"
#include "directed/inverses.hpp"
#include "directed/packed.hpp"
#include "directed/rewiring.hpp"
#include "directed/words.hpp"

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

    nb::list take(uint64_t seed, uint64_t first, size_t count, size_t threads) const {
        nb::list draws;
        std::vector<uint8_t*> outputs;
        for (size_t i = 0; i < count; i++) {
            const nb::object blank = nb::steal(PyBytes_FromStringAndSize(nullptr, size));
            if (!blank.is_valid()) throw nb::python_error();
            draws.append(blank);
            outputs.push_back(reinterpret_cast<uint8_t*>(PyBytes_AS_STRING(blank.ptr())));
        }
        without_gil([&](Watch& watch) {
            shuffler->draw(seed, first, {outputs.data(), count}, threads, watch);
        });
        return draws;
    }
};

Draws sequence_draws(const nb::bytes& letters, size_t width, size_t overlap) {
    const Bytes text = view(letters);
    return without_gil([&](Watch& watch) -> Draws {
        const Alphabet alphabet(width == 1 ? text : Bytes{});
        if (width == 1 && PackedWords::suits(alphabet, text.size, overlap))
            return {std::make_unique<PackedWords>(text, alphabet, overlap, watch), text.size};
        const Words words = width == 1 && alphabet.fits(overlap, 4 * text.size + 512)
                                ? pack_words(text, alphabet, overlap, watch)
                                : number_words(text, width, overlap, watch);
        const Span<const int32_t> visits{words.at.data(), words.at.size()};
        return {std::make_unique<Rewiring>(visits, words.numbers, text, width, watch), text.size};
    });
}

Draws trail_draws(const Ints& visits, size_t n, const nb::bytes& darts) {
    const Bytes items = view(darts);
    return without_gil([&](Watch& watch) -> Draws {
        return {std::make_unique<Rewiring>(view(visits), n, items, 4, watch), items.size};
    });
}

void bind(nb::module_ module) {
    nb::class_<Draws>(module, "Draws").def("take", &Draws::take);
    module.def("sequence_draws", sequence_draws);
    module.def("trail_draws", trail_draws);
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
