#include <cstring>

#include "algebra.hpp"
#include "binding.hpp"
#include "dump.hpp"
#include "probe.hpp"
#include "replay.hpp"
#include "zdd.hpp"

namespace eulerzdd {
namespace {

// The rows of an array as structs.
template <class Row, class T>
Span<const Row> rows(const Array<T>& array) {
    return {reinterpret_cast<const Row*>(array.data()), array.size() * sizeof(T) / sizeof(Row)};
}

py::array to_table(std::vector<ZddNode>&& nodes) {
    auto* held = new std::vector<ZddNode>(std::move(nodes));
    py::capsule owner(held, [](void* p) { delete static_cast<std::vector<ZddNode>*>(p); });
    return Array<int32_t>({held->size(), size_t(3)}, &held->data()->variable, owner);
}

// Limbs lie in memory as the bytes of a little-endian number.
py::object to_int(Limbs limbs) {
    const py::bytes bytes(reinterpret_cast<const char*>(limbs.data), 8 * limbs.size);
    return py::type::of(py::int_()).attr("from_bytes")(bytes, "little");
}

Natural to_natural(const py::int_& value) {
    static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);
    std::vector<uint64_t> limbs(value.attr("bit_length")().cast<size_t>() / 64 + 1);
    const py::bytes bytes = value.attr("to_bytes")(8 * limbs.size(), "little");
    std::memcpy(limbs.data(), PyBytes_AS_STRING(bytes.ptr()), 8 * limbs.size());
    return Natural({limbs.data(), limbs.size()});
}

// A diagram's trails by rank, each as the bytes of its darts.
template <class Diagram>
class Trails {
public:
    // `arrays` are those that the diagram and the walker point into.
    Trails(Diagram diagram, Walker walker, py::tuple arrays, size_t max_memory)
        : diagram(diagram),
          index(without_gil([&](Watch& watch) {
              return std::make_unique<Index<Diagram>>(diagram, max_memory, watch);
          })),
          walker_(walker),
          arrays_(std::move(arrays)) {}

    py::object count() const { return to_int(index->count(diagram.root())); }

    py::list at(const std::vector<py::int_>& ranks) const {
        std::vector<Natural> naturals;
        for (const py::int_& rank : ranks) naturals.push_back(to_natural(rank));
        return collect(ranks.size(), [&](size_t i, Path& path, Watch& watch) {
            index->unrank(std::move(naturals[i]), path, watch);
        });
    }

    py::list run(const py::int_& first, size_t length) const {
        const Natural rank = to_natural(first);
        return collect(length, [&](size_t i, Path& path, Watch& watch) {
            if (!i) index->unrank(rank, path, watch);
            else if (!index->advance(path)) throw std::out_of_range("no path has this rank");
        });
    }

    // `mates` must pair the ports of each vertex into one circuit.
    py::object rank(const Array<int32_t>& mates) const {
        Path path;
        const Mates mate(mates.data(), mates.data() + mates.size());
        if (!without_gil([&](Watch& watch) { return diagram.encode(mate, path, watch); }))
            return py::none();
        return to_int(without_gil([&](Watch& watch) { return index->rank(path, watch); }));
    }

    py::bytes walk(const Array<int32_t>& mates) const {
        std::vector<int32_t> darts(walker_.steps + 1);
        walker_.walk(Mates(mates.data(), mates.data() + mates.size()), darts.data());
        return {reinterpret_cast<const char*>(darts.data()), 4 * walker_.steps};
    }

    const Diagram diagram;
    const std::unique_ptr<Index<Diagram>> index;

private:
    template <class FindPath>
    py::list collect(size_t length, FindPath&& find_path) const {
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
        py::list trails;
        for (size_t i = 0; i < length; i++)
            trails.append(py::bytes(reinterpret_cast<const char*>(&darts[i * steps]), 4 * steps));
        return trails;
    }

    const Walker walker_;
    const py::tuple arrays_;
};

template <class Diagram>
py::class_<Trails<Diagram>> bind_trails(py::module_& module, const char* name) {
    return py::class_<Trails<Diagram>>(module, name)
        .def("count", &Trails<Diagram>::count)
        .def("at", &Trails<Diagram>::at)
        .def("run", &Trails<Diagram>::run)
        .def("rank", &Trails<Diagram>::rank)
        .def("walk", &Trails<Diagram>::walk);
}

using Ints = Array<int32_t>;
using WalkSpec = std::tuple<int32_t, size_t, Array<bool>>;

Walker walker(const WalkSpec& spec) {
    return {std::get<0>(spec), std::get<1>(spec), view(std::get<2>(spec))};
}

}  // namespace

void bind_diagram(py::module_ module) {
    bind_trails<Zdd>(module, "ZddTrails")
        .def(py::init([](const Ints& table, const Ints& turns, const Ints& fixed,
                         const WalkSpec& walk, size_t max_memory) {
            const Zdd zdd{rows<ZddNode>(table), view(turns), view(fixed)};
            return new Trails<Zdd>(zdd, walker(walk), py::make_tuple(table, turns, fixed, walk),
                                   max_memory);
        }))
        .def("variable_counts", [](const Trails<Zdd>& self) {
            py::list counts;
            auto count = [&](Watch& watch) {
                return variable_counts(self.diagram, *self.index, watch);
            };
            for (const Natural& total : without_gil(count)) counts.append(to_int(total));
            return counts;
        });
    bind_trails<Dag>(module, "DagTrails")
        .def(py::init([](const Array<uint32_t>& first, const Array<uint32_t>& arcs,
                         const Ints& position, const Ints& fixed, const Ints& loops,
                         const WalkSpec& walk, size_t max_memory) {
            auto replay =
                std::make_shared<Replay>(view(position), view(fixed), rows<Replay::Loop>(loops));
            return new Trails<Dag>({view(first), rows<DagArc>(arcs), replay}, walker(walk),
                                   py::make_tuple(first, arcs, position, loops, walk), max_memory);
        }));

    module.def("orient_loops", [](const Ints& darts, const Array<bool>& marked) {
        std::vector<int32_t> oriented(darts.data(), darts.data() + darts.size());
        orient_loops({oriented.data(), oriented.size()}, view(marked));
        return to_array(std::move(oriented));
    });
    module.def("without", [](const Ints& table, const Array<bool>& forbidden) {
        return to_table(without_gil(
            [&](Watch& watch) { return without(rows<ZddNode>(table), view(forbidden), watch); }));
    });
    module.def("combine", [](const Ints& left, const Ints& right, size_t variables, unsigned keeps,
                             size_t max_nodes) {
        return to_table(without_gil([&](Watch& watch) {
            return combine(rows<ZddNode>(left), rows<ZddNode>(right), variables, keeps, max_nodes,
                           watch);
        }));
    });
    module.def("least_totals", [](const Ints& table, const Array<uint64_t>& weights, size_t width) {
        return to_array(without_gil([&](Watch& watch) {
            return least_totals(rows<ZddNode>(table), view(weights), width, watch);
        }));
    });
    module.def("parse_dump", [](std::string_view text) {
        return to_table(without_gil([&](Watch& watch) { return parse_dump(text, watch); }));
    });
    module.def("write_dump", [](const Ints& table) {
        return without_gil([&](Watch& watch) { return write_dump(rows<ZddNode>(table), watch); });
    });
    module.def("probe", [](const Ints& constraint, const Ints& slots, size_t width, size_t limit) {
        return without_gil([&](Watch& watch) {
            return probe(rows<ZddNode>(constraint), view(slots), width, limit, watch);
        });
    });
}

}  // namespace eulerzdd
