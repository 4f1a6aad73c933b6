// Exposes any diagram to Python as a sequence of trails.
#pragma once

#include <nanobind/stl/tuple.h>

#include <cstring>

#include "common/binding.hpp"
#include "common/index.hpp"
#include "common/walk.hpp"

namespace eulerzdd {

// Converts to a Python int. In memory, the limbs are already the bytes of a little-endian number.
inline nb::object to_int(Limbs limbs) {
    const nb::bytes bytes(limbs.data, 8 * limbs.size);
    return nb::int_(0).type().attr("from_bytes")(bytes, "little");
}

inline Natural to_natural(const nb::int_& value) {
    static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);
    std::vector<uint64_t> limbs(nb::cast<size_t>(value.attr("bit_length")()) / 64 + 1);
    const nb::bytes bytes(value.attr("to_bytes")(8 * limbs.size(), "little"));
    std::memcpy(limbs.data(), bytes.c_str(), 8 * limbs.size());
    return Natural({limbs.data(), limbs.size()});
}

using WalkSpec = std::tuple<int32_t, size_t, Array<bool>>;  // Problem.walk
using AnyArray = nb::ndarray<nb::ro>;

// A diagram's trails by rank. Each trail is a bytes object that holds its darts as 32-bit integers.
// Besides what index.hpp needs, the diagram provides `decode` (path to mates) and `encode` (back).
//
// A diagram may have a stem: a run of nodes above its root, each with one arc. Every path passes
// through the stem, but the index counts only from the root down. The caller converts between ranks
// and the stem's digits (frontier/stem.py).
template <class Diagram>
class Trails {
public:
    // `arrays` are the NumPy arrays that the diagram points into. They are kept alive here.
    Trails(Diagram diagram, const WalkSpec& walk, std::vector<AnyArray> arrays, size_t max_memory)
        : diagram(diagram),
          index(without_gil([&](Watch& watch) {
              return std::make_unique<Index<Diagram>>(diagram, max_memory, watch);
          })),
          walker_{std::get<0>(walk), std::get<1>(walk), view(std::get<2>(walk))},
          arrays_(std::move(arrays)) {
        arrays_.emplace_back(std::get<2>(walk));
    }

    nb::object count() const { return to_int(index->count(diagram.root())); }

    nb::list at(const std::vector<nb::int_>& ranks) const {
        std::vector<Natural> naturals;
        for (const nb::int_& rank : ranks) naturals.push_back(to_natural(rank));
        return collect(ranks.size(), [&](size_t i, Path& path, Watch& watch) {
            index->unrank(std::move(naturals[i]), path, watch);
        });
    }

    // Returns `length` consecutive trails. The first has the digits `stem` in the stem, and the
    // rank `first` among the paths from the root.
    nb::list run(const nb::int_& first, size_t length, const std::vector<uint32_t>& stem) const {
        const Natural rank = to_natural(first);
        return collect(length, [&](size_t i, Path& path, Watch& watch) {
            if (i && !index->advance(path)) throw std::out_of_range("no path has this rank");
            if (i) return;
            index->unrank(rank, path, watch);
            path.insert(path.begin(), stem.size(), {});
            for (size_t row = 0; row < stem.size(); row++)
                path[row] = {uint32_t(diagram.root() + stem.size() - row), 0, stem[row]};
        });
    }

    // Returns a trail's rank below the stem, and appends its digits in the stem to the list `stem`.
    // Returns None if the diagram lacks the trail. `mates` must pair the ports into one circuit.
    nb::object rank(const Ints& mates, nb::handle stem) const {
        Path path;
        const Mates mate(mates.data(), mates.data() + mates.size());
        if (!without_gil([&](Watch& watch) { return diagram.encode(mate, path, watch); }))
            return nb::none();
        auto move = path.begin();
        for (; move != path.end() && move->node > diagram.root(); move++)
            stem.attr("append")(move->digit);
        path.erase(path.begin(), move);
        return to_int(without_gil([&](Watch& watch) { return index->rank(path, watch); }));
    }

    nb::bytes walk(const Ints& mates) const {
        std::vector<int32_t> darts(walker_.steps + 1);
        walker_.walk(Mates(mates.data(), mates.data() + mates.size()), darts.data());
        return nb::bytes(darts.data(), 4 * walker_.steps);
    }

    const Diagram diagram;
    const std::unique_ptr<Index<Diagram>> index;

private:
    // Returns `length` trails. find_path(i, path, watch) sets `path` to the path of trail i; when
    // it is called, `path` still holds the previous one.
    template <class FindPath>
    nb::list collect(size_t length, FindPath&& find_path) const {
        const size_t steps = walker_.steps;
        std::vector<int32_t> darts(length * steps + 1);
        without_gil([&](Watch& watch) {
            Path path;
            Mates mate;
            for (size_t i = 0; i < length; i++, watch.tick(steps)) {
                find_path(i, path, watch);
                diagram.decode(path, mate, watch);
                walker_.walk(mate, &darts[i * steps]);
            }
        });
        nb::list trails;
        for (size_t i = 0; i < length; i++) trails.append(nb::bytes(&darts[i * steps], 4 * steps));
        return trails;
    }

    const Walker walker_;
    std::vector<AnyArray> arrays_;
};

template <class Diagram>
nb::class_<Trails<Diagram>> bind_trails(nb::module_& module, const char* name) {
    return nb::class_<Trails<Diagram>>(module, name)
        .def("count", &Trails<Diagram>::count)
        .def("at", &Trails<Diagram>::at)
        .def("run", &Trails<Diagram>::run, nb::arg("first"), nb::arg("length"),
             nb::arg("stem") = nb::tuple())
        .def("rank", &Trails<Diagram>::rank, nb::arg("mates"), nb::arg("stem") = nb::none())
        .def("walk", &Trails<Diagram>::walk);
}

}  // namespace eulerzdd
