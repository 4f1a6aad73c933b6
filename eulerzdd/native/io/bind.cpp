#include "common/binding.hpp"
#include "io/cells.hpp"
#include "io/pieces.hpp"

namespace eulerzdd {
namespace {

void bind(nb::module_ module) {
    module.def("find_rows", [](const nb::bytes& data, char delimiter, size_t limit) {
        const std::string_view text(data.c_str(), data.size());
        Rows rows =
            without_gil([&](Watch& watch) { return find_rows(text, delimiter, limit, watch); });
        return std::pair(to_array(std::move(rows.starts)), to_array(std::move(rows.widths)));
    });
    module.def("number_cells",
               [](const nb::bytes& data, char delimiter, const Array<uint32_t>& starts,
                  const Ints& widths, const std::vector<size_t>& columns, size_t max_words) {
                   const std::string_view text(data.c_str(), data.size());
                   Vocabulary found = without_gil([&](Watch& watch) {
                       return number_cells(text, delimiter, view(starts), view(widths), columns,
                                           max_words, watch);
                   });
                   if (found.words.size() > max_words)
                       throw std::overflow_error("too many distinct cells");
                   nb::list words;
                   for (std::string_view cell : found.words) words.append(unquoted(cell));
                   return std::pair(to_array(std::move(found.numbers)), words);
               });
    nb::class_<Pieces>(module, "Pieces")
        .def(nb::init<>())
        .def("extend",
             [](Pieces& pieces, const nb::iterable& strings) {
                 const size_t first = pieces.size();
                 for (nb::handle piece : strings) pieces.add(nb::cast<std::string_view>(piece));
                 return first;
             })
        .def("join",
             [](const Pieces& pieces, const Ints& indices) { return pieces.join(view(indices)); });
}

const Submodule submodule("io", bind);

}  // namespace
}  // namespace eulerzdd
