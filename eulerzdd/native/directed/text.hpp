// A sequence as the kernels take it.
#pragma once

#include "common/core.hpp"

namespace eulerzdd {

using Bytes = Span<const uint8_t>;

// Letters of `width` bytes each. It does not own them.
struct Text {
    Bytes bytes;
    size_t width;

    size_t size() const { return width == 1 ? bytes.size : bytes.size / width; }
    const uint8_t* at(size_t place) const { return bytes.data + place * width; }
    Text part(size_t begin, size_t end) const {
        return {{at(begin), (end - begin) * width}, width};
    }
};

}  // namespace eulerzdd
