// Says which table entries a term needs and where they go. This is the same for every prime.
#pragma once

#include <array>
#include <map>
#include <vector>

#include "formulas/terms.hpp"

namespace eulerzdd::dense {

// The table entries for a group: `size` members of a class that all have the value y, with k edges
// between any two of them.
enum GroupEntry {
    FACTOR,        // (2y)^(their edges) / y^(exponent * size) / size!
    ROOT_SHARE,    // size / y in the root's class, else 0
    OWN_WEIGHT,    // size^2 k / 2y
    INVERSE_SIZE,  // 1 / size^size
    GROUP_ENTRIES
};

// A *link* is the table's block for two classes that have k edges between any two of their
// vertices. For each pair of values, with the sum s, it holds the weight k / s and then the powers
// s^k, s^2k and so on. For a zero edge, where s = 0, it holds 0, 1, 1, ...
struct Link {
    size_t first, second;  // one pair of classes that uses this link
    size_t powers = 0, begin = 0;
};

// The positions of a part's entries in the table. Pairs of classes with the same orders and the
// same number of edges share a link.
class TableIndex {
public:
    [[gnu::cold]] explicit TableIndex(const Part& part)
        : part_(part), classes_(part.classes.size()) {
        std::map<std::array<int64_t, 3>, size_t> link_with;
        std::vector<size_t> link_of(classes_ * classes_, SIZE_MAX);
        for (size_t b = 0; b < classes_; b++) {
            const TwinClass& second = part.classes[b];
            groups_.push_back(entries);
            entries += second.values() * second.size * GROUP_ENTRIES;
            for (size_t a = 0; a <= b; a++) {
                const TwinClass& first = part.classes[a];
                const size_t pairs = first.size * second.size / (a == b ? 4 : 1);
                if (!pairs || !part.edges(a, b)) continue;
                const std::array kind{first.order, second.order, part.edges(a, b)};
                const size_t link = link_with.emplace(kind, links.size()).first->second;
                if (link == links.size()) links.push_back({a, b});
                links[link].powers = std::max(links[link].powers, pairs);
                link_of[b * classes_ + a] = link;
            }
        }
        for (Link& link : links) {
            link.begin = entries;
            entries += values(link.first) * values(link.second) * (link.powers + 1);
        }
        for (size_t link : link_of)
            blocks_.push_back(link == SIZE_MAX ? Block{} : block(links[link]));
    }

    // Where a link's entries lie. `begin` is 0 between classes with no edge.
    struct Block {
        size_t begin, first_step, second_step;

        size_t at(size_t first, size_t second) const {
            return begin + first * first_step + second * second_step;
        }
    };

    Block block(const Link& link) const {
        return {link.begin, link.powers + 1, (link.powers + 1) * values(link.first)};
    }

    // The blocks between class `second` and each class up to it.
    const Block* blocks(size_t second) const { return &blocks_[second * classes_]; }

    // The position of the first `GroupEntry` for a group of class `twins`.
    size_t group(size_t twins, size_t value, size_t size) const {
        return groups_[twins] + ((size - 1) * values(twins) + value) * GROUP_ENTRIES;
    }

    std::vector<Link> links;
    size_t entries = 0;

private:
    size_t values(size_t twins) const { return part_.classes[twins].values(); }

    const Part& part_;
    size_t classes_;
    std::vector<size_t> groups_;
    std::vector<Block> blocks_;
};

// The number of cells in a lower triangle of `rows` rows, with its diagonal.
inline size_t triangle(size_t rows) { return rows * (rows + 1) / 2; }

// The current term, laid out for the arithmetic. The groups in one tree of zero edges share a row
// of the Laplacian. Every other group has a row of its own.
class TermLayout {
public:
    // Where a group lies in the table, in the list of pairs and in the Laplacian.
    struct Seat {
        size_t entries;     // the position of the group's first entry in the table
        size_t pairs_end;   // where its pairs with earlier groups end in `pairs`
        size_t row, cells;  // its row of the Laplacian, and the cell at which that row begins
    };

    // Two groups with edges between them.
    struct Pair {
        size_t weight, power;  // positions in the table
        double count;          // the number of pairs of vertices
        uint32_t first, second;
    };

    // A group of several twins with no zero edge. Its row stands for one member. Each of the
    // `times` other members multiplies the determinant by the same eigenvalue.
    struct Repeat {
        uint32_t group, times;
    };

    TermLayout(const Part& part, const TableIndex& index)
        : seats(part.most_groups),
          pairs(triangle(part.most_groups)),
          repeats(part.most_groups),
          index_(index) {}

    // Lays out the next term. The pairs among the groups that it shares with the last are reused.
    void update(const Term& term) {
        groups = term.groups.size, kept = term.kept, copies = term.copies;
        for (size_t h = kept; h < groups; h++) pair_up(term.groups, h);
        size_t next_row = 0, next_repeat = 0;
        for (size_t g = groups; g--;) {
            const Group& group = term.groups[g];
            seats[g].row = next_row;  // stays if the group is its own parent
            seats[g].row = seats[group.parent].row;
            seats[g].cells = triangle(seats[g].row);
            next_row += group.parent == g;
            repeats[next_repeat] = {uint32_t(g), group.size - 1};
            next_repeat += (group.size > 1) & !group.zero_edges;
        }
        rows = next_row, repeat_count = next_repeat;
    }

    size_t pairs_before(size_t group) const { return group ? seats[group - 1].pairs_end : 0; }

    // The cell of the Laplacian's lower triangle that a pair adds to.
    size_t cell(const Pair& pair) const {
        const Seat &a = seats[pair.first], &b = seats[pair.second];
        return std::max(a.cells + b.row, b.cells + a.row);
    }

    size_t groups = 0, kept = 0, copies = 0, rows = 0, repeat_count = 0;
    std::vector<Seat> seats;
    std::vector<Pair> pairs;
    std::vector<Repeat> repeats;

private:
    // Lists the pairs of group `h` with the earlier groups that it has edges to.
    void pair_up(Span<const Group> groups, size_t h) {
        const Group second = groups[h];
        const TableIndex::Block* blocks = index_.blocks(second.twins);
        // Each pair is written, and kept only if it has edges. A branch would be hard to predict.
        Pair* next = &pairs[pairs_before(h)];
        for (size_t g = 0; g < h; g++) {
            const Group& first = groups[g];
            const TableIndex::Block& block = blocks[first.twins];
            const size_t weight = block.at(first.value, second.value);
            const int64_t count = int64_t(first.size) * second.size;
            *next = {weight, weight + count, double(count), uint32_t(g), uint32_t(h)};
            next += block.begin != 0;
        }
        seats[h].entries = index_.group(second.twins, second.value, second.size);
        seats[h].pairs_end = next - pairs.data();
    }

    const TableIndex& index_;
};

}  // namespace eulerzdd::dense
