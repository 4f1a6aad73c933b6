// Splits UTF-8 text, with \n for line ends, into rows and cells, and numbers the distinct cells.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "common/core.hpp"
#include "common/scattered.hpp"

namespace eulerzdd {

// Reads one row. Blanks around a cell are dropped. A cell in double quotes may hold delimiters,
// line ends and doubled quotes; it keeps its quotes.
//
// The delimiter ' ' stands for any run of blanks, and brings two more rules. A lone # after the
// first cell ends the row. A third cell that opens with { takes the rest of the line if the line
// ends with }, which is how NetworkX writes edge data.
class RowReader {
public:
    RowReader(std::string_view text, size_t start, char delimiter)
        : text_(text), at_(std::min(start, text.size())), delimiter_(delimiter) {}

    // Calls `take(column, cell)` for each cell of the row, and stops early if that returns false.
    // Returns false only if the row has a misplaced quote.
    template <class Take>
    bool read(Take take) {
        for (size_t column = 0;; column++) {
            // Fast path: a cell with no blank or quote, followed by a delimiter or the line's end.
            const size_t start = at_;
            size_t stop = start;
            while (stop < text_.size() && is_ordinary(text_[stop])) stop++;
            const char next = stop < text_.size() ? text_[stop] : '\n';
            if (stop > start && (next == delimiter_ || next == '\n')) {
                at_ = stop;
                if (!take(column, {&text_[start], stop - start}) || next == '\n') return true;
                at_++;
                continue;
            }

            skip_blanks();
            if (spaced() && (peek() == '\n' || (column && at_comment()))) return true;
            const size_t begin = at_;
            size_t end;
            if (peek() == '"') {
                if (!skip_quoted()) return at_ = begin, false;
                end = at_;
                skip_blanks();
                if (!is_boundary(peek()) && !(spaced() && at_ > end)) return at_ = begin, false;
            } else {
                if (!(spaced() && column == 2 && skip_braced())) skip_plain();
                for (end = at_; end > begin && is_blank(text_[end - 1]);) end--;
            }
            if (!take(column, text_.substr(begin, end - begin)) || peek() == '\n') return true;
            if (!spaced()) at_++;
        }
    }

    size_t next_row() const {
        return (peek() == '\n' ? at_ : std::min(text_.find('\n', at_), text_.size())) + 1;
    }

private:
    bool spaced() const { return delimiter_ == ' '; }
    char peek(size_t ahead = 0) const {
        return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\n';
    }
    bool is_ordinary(char c) const { return uint8_t(c) > '#' && c != '{' && c != delimiter_; }
    bool is_blank(char c) const { return c == ' ' || (c == '\t' && delimiter_ != '\t'); }
    bool at_comment() const { return peek() == '#' && (is_blank(peek(1)) || peek(1) == '\n'); }
    bool is_boundary(char c) const {
        return c == delimiter_ || c == '\n' || (c == '\t' && spaced());
    }

    void skip_blanks() {
        while (is_blank(peek())) at_++;
    }

    void skip_plain() {
        size_t end = at_;
        while (end < text_.size() && !is_boundary(text_[end])) end++;
        at_ = end;
    }

    bool skip_quoted() {
        // A lone quote at the end of a line is probably a ditto mark. Reject it: as an opening
        // quote it would swallow the rows that follow.
        if (peek(1) == '\n') return false;
        do {
            const size_t close = text_.find('"', at_ + 1);
            if (close == text_.npos) return false;
            at_ = close + 1;
        } while (peek() == '"');
        return true;
    }

    bool skip_braced() {
        if (peek() != '{') return false;
        size_t end = next_row() - 1;
        while (is_blank(text_[end - 1])) end--;
        if (text_[end - 1] != '}') return false;
        return at_ = end, true;
    }

    std::string_view text_;
    size_t at_;
    char delimiter_;
};

// Returns a RowReader's cell without its enclosing quotes, and with doubled quotes made single.
inline std::string unquoted(std::string_view cell) {
    if (cell.empty() || cell[0] != '"') return std::string(cell);
    std::string text;
    for (size_t i = 1; i + 1 < cell.size(); i += 1 + (cell[i] == '"')) text += cell[i];
    return text;
}

// Each row's offset in the text, and its number of cells up to the last that is not empty.
struct Rows {
    HugeVector<uint32_t> starts;
    HugeVector<int32_t> widths;  // -1 for a row with a misplaced quote.
};

// Finds the first `limit` rows that are not empty.
[[gnu::flatten]] inline Rows find_rows(std::string_view text, char delimiter, size_t limit,
                                       Watch& watch) {
    Rows rows;
    for (size_t start = 0; start < text.size() && rows.starts.size() < limit; watch.tick()) {
        RowReader reader(text, start, delimiter);
        int32_t width = 0;
        const bool sound = reader.read([&](size_t column, std::string_view cell) {
            if (!cell.empty() && cell != "\"\"") width = column + 1;
            if (column > 8) watch.tick();
            return true;
        });
        if (width || !sound) {
            while (text[start] == ' ') start++;
            rows.starts.push_back(start);
            rows.widths.push_back(sound ? width : -1);
        }
        start = reader.next_row();
    }
    return rows;
}

// Numbers cells in order of first appearance.
class Vocabulary {
public:
    std::vector<std::string_view> words;
    HugeVector<int32_t> numbers;  // The number of each cell added, up to the last `flush`.

    // Queues a cell. Cells are looked up in batches, so that their hash slots can be prefetched.
    void add(std::string_view cell) {
        const uint64_t print = fingerprint(cell);
        __builtin_prefetch(&slots_[home(print)]);
        batch_[waiting_] = {cell, print};
        if (++waiting_ == BATCH) flush();
    }

    void flush() {
        for (size_t i = 0; i < waiting_; i++) {
            const auto& [cell, print] = batch_[i];
            Slot& slot = find(cell, print);
            if (slot.number < 0) {
                slot = {print, int32_t(words.size())};
                words.push_back(cell);
            }
            numbers.push_back(slot.number);
        }
        waiting_ = 0;
        if (2 * words.size() > slots_.size()) grow();
    }

private:
    static constexpr size_t BATCH = 128, SHORT = 7;

    struct Slot {
        uint64_t print = 0;
        int32_t number = -1;
    };

    // A short cell's fingerprint is its length and its bytes, so it identifies the cell exactly. A
    // long cell's is a hash with the top bit set, which no short cell has.
    static uint64_t fingerprint(std::string_view cell) {
        if (cell.size() > SHORT) return std::hash<std::string_view>()(cell) | uint64_t(1) << 63;
        uint64_t print = cell.size();
        for (unsigned char c : cell) print = print << 8 | c;
        return print;
    }

    size_t home(uint64_t print) const {
        constexpr uint64_t GOLDEN = 0x9e3779b97f4a7c15;
        print *= GOLDEN;
        return (print ^ print >> 32) * GOLDEN >> 32 & (slots_.size() - 1);
    }

    Slot& find(std::string_view cell, uint64_t print) {
        for (size_t i = home(print);; i = (i + 1) & (slots_.size() - 1)) {
            Slot& slot = slots_[i];
            if (slot.number < 0) return slot;
            if (slot.print == print && (cell.size() <= SHORT || words[slot.number] == cell))
                return slot;
        }
    }

    void grow() {
        for (const Slot& slot : std::exchange(slots_, HugeVector<Slot>(2 * slots_.size())))
            if (slot.number >= 0) find(words[slot.number], slot.print) = slot;
    }

    HugeVector<Slot> slots_ = HugeVector<Slot>(4 * BATCH);
    std::pair<std::string_view, uint64_t> batch_[BATCH];
    size_t waiting_ = 0;
};

// Numbers the cells in the given `columns` of each row; a missing cell counts as empty. If
// `columns` is empty, it numbers all cells of each row, or the first widths[row] if `widths` is
// given. It stops early once there are more than `max_words` distinct cells.
[[gnu::flatten]] inline Vocabulary number_cells(std::string_view text, char delimiter,
                                                Span<const uint32_t> starts,
                                                Span<const int32_t> widths,
                                                const std::vector<size_t>& columns,
                                                size_t max_words, Watch& watch) {
    Vocabulary vocabulary;
    vocabulary.numbers.reserve(starts.size * columns.size());
    std::vector<std::string_view> chosen(columns.size());
    size_t last = columns.empty() ? SIZE_MAX : *std::max_element(columns.begin(), columns.end());
    auto has_room = [&] { return vocabulary.words.size() <= max_words; };
    for (size_t row = 0; row < starts.size && has_room(); row++, watch.tick()) {
        if (row < widths.size) last = widths[row] - 1;
        RowReader(text, starts[row], delimiter).read([&](size_t column, std::string_view cell) {
            if (columns.empty()) vocabulary.add(cell);
            for (size_t i = 0; i < columns.size(); i++)
                if (columns[i] == column) chosen[i] = cell;
            if (column > 8) watch.tick();
            return column < last && has_room();
        });
        for (std::string_view& cell : chosen) vocabulary.add(std::exchange(cell, ""));
    }
    vocabulary.flush();
    return vocabulary;
}

}  // namespace eulerzdd
