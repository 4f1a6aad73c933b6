#pragma once

#include "binding.hpp"
#include "cells.hpp"
#include "pieces.hpp"

namespace eulerzdd {

inline void bind_cells(py::module_ module) {
    module.def("find_rows", [](const py::bytes& data, char delimiter, size_t limit) {
        const std::string_view text = data;
        Rows rows =
            without_gil([&](Watch& watch) { return find_rows(text, delimiter, limit, watch); });
        return std::pair(to_array(std::move(rows.starts)), to_array(std::move(rows.widths)));
    });
    module.def(
        "number_cells", [](const py::bytes& data, char delimiter, const Array<uint32_t>& starts,
                           const std::vector<size_t>& columns, size_t max_words) {
            const std::string_view text = data;
            Vocabulary found = without_gil([&](Watch& watch) {
                return number_cells(text, delimiter, view(starts), columns, max_words, watch);
            });
            if (found.words.size() > max_words)
                throw std::overflow_error("too many distinct cells");
            py::list words;
            for (std::string_view cell : found.words) words.append(unquoted(cell));
            return std::pair(to_array(std::move(found.numbers)), words);
        });
    py::class_<Pieces>(module, "Pieces")
        .def(py::init())
        .def("extend",
             [](Pieces& pieces, const py::iterable& strings) {
                 const size_t first = pieces.size();
                 for (py::handle piece : strings) pieces.add(piece.cast<std::string_view>());
                 return first;
             })
        .def("join", [](const Pieces& pieces, const Array<int32_t>& indices) {
            return pieces.join(view(indices));
        });
}

}  // namespace eulerzdd
