// Builds a long text quickly, by concatenating strings that are picked from a table by index.
#pragma once

#include <cstring>
#include <string>
#include <string_view>

#include "common/core.hpp"
#include "common/scattered.hpp"

namespace eulerzdd {

class Pieces {
public:
    size_t size() const { return slots_.size(); }

    void add(std::string_view piece) {
        if (long_text_.size() + piece.size() > UINT32_MAX)
            throw std::length_error("names too long");
        Slot& slot = slots_.emplace_back();
        slot.size = piece.size();
        if (piece.size() <= INLINE) {
            piece.copy(slot.text, INLINE);
        } else {
            slot.offset = long_text_.size();
            long_text_ += piece;
        }
    }

    std::string join(Span<const int32_t> indices) const {
        std::string joined;
        size_t length = 0;
        for (size_t i = 0; i < indices.size; i++) {
            if (i + AHEAD < indices.size) __builtin_prefetch(&slots_.at(indices[i + AHEAD]));
            const Slot& slot = slots_.at(indices[i]);
            const size_t room = length + slot.size + INLINE;
            if (room > joined.size()) joined.resize(2 * room);
            // Always copy INLINE bytes, which takes just two moves. The next string overwrites the
            // excess.
            if (slot.size <= INLINE) std::memcpy(&joined[length], slot.text, INLINE);
            else long_text_.copy(&joined[length], slot.size, slot.offset);
            length += slot.size;
        }
        joined.resize(length);
        return joined;
    }

private:
    static constexpr size_t INLINE = 12, AHEAD = 4 * LOOKAHEAD;

    // A short string is stored in the slot itself, so reading it takes one memory access. A longer
    // one lies at `offset` in `long_text_`.
    struct Slot {
        uint32_t size;
        union {
            char text[INLINE];
            uint32_t offset;
        };
    };

    HugeVector<Slot> slots_;
    std::string long_text_;
};

}  // namespace eulerzdd
