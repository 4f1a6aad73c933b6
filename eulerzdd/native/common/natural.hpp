// Natural numbers of any size, as 64-bit limbs: least significant first, with no leading zero.
#pragma once

#include <vector>

#include "common/core.hpp"

namespace eulerzdd {

using Wide = unsigned __int128;
using Limbs = Span<const uint64_t>;

class Natural {
public:
    Natural() = default;
    explicit Natural(Limbs limbs) : limbs_(limbs.begin(), limbs.end()) { trim(); }

    operator Limbs() const { return {limbs_.data(), limbs_.size()}; }
    void clear() { limbs_.clear(); }

    bool operator<(Limbs other) const {
        if (limbs_.size() != other.size) return limbs_.size() < other.size;
        for (size_t i = other.size; i--;)
            if (limbs_[i] != other[i]) return limbs_[i] < other[i];
        return false;
    }

    // Adds value * factor * 2^(64 * shift).
    void add(Limbs value, uint64_t factor = 1, size_t shift = 0) {
        if (!value.size || !factor) return;
        if (limbs_.size() < shift + value.size) limbs_.resize(shift + value.size);
        uint64_t carry = 0;
        size_t i = shift;
        for (uint64_t limb : value) {
            const Wide sum = Wide(limb) * factor + limbs_[i] + carry;
            limbs_[i++] = uint64_t(sum);
            carry = uint64_t(sum >> 64);
        }
        for (; carry && i < limbs_.size(); i++) carry = (limbs_[i] += carry) < carry;
        if (carry) limbs_.push_back(carry);
    }

    void add_product(Limbs a, Limbs b) {
        for (size_t i = 0; i < b.size; i++) add(a, b[i], i);
    }

    // Subtracts `value`, which must not exceed this number.
    void subtract(Limbs value) {
        bool borrow = false;
        for (size_t i = 0; i < value.size || borrow; i++) {
            const Wide taken = Wide(i < value.size ? value[i] : 0) + borrow;
            borrow = limbs_[i] < taken;
            limbs_[i] -= uint64_t(taken);
        }
        trim();
    }

    // Divides in place and returns the remainder.
    uint64_t divide(uint64_t divisor) {
        uint64_t remainder = 0;
        for (size_t i = limbs_.size(); i--;) {
            const Wide value = Wide(remainder) << 64 | limbs_[i];
            limbs_[i] = uint64_t(value / divisor);
            remainder = uint64_t(value) - limbs_[i] * divisor;
        }
        trim();
        return remainder;
    }

private:
    void trim() {
        while (!limbs_.empty() && !limbs_.back()) limbs_.pop_back();
    }

    std::vector<uint64_t> limbs_;
};

}  // namespace eulerzdd
