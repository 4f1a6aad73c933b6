// The circuits of a state while they are being joined.
#pragma once

#include <numeric>
#include <vector>

#include "montecarlo/sites.hpp"

namespace eulerzdd {

// Disjoint sets of slots, called *parts*. A union renames the slots of the smaller part, so it can
// report each slot whose part has changed.
class Parts {
public:
    explicit Parts(size_t slots) : part_(slots), next_(slots), size_(slots, 1), count_(slots) {
        std::iota(part_.begin(), part_.end(), 0);
        std::iota(next_.begin(), next_.end(), 0);
    }

    // Starts with one part for each two linked slots.
    explicit Parts(const Sites& sites) : Parts(sites.link.size()) {
        for (size_t slot = 0; slot < part_.size(); slot++) unite(int32_t(slot), sites.link[slot]);
    }

    size_t count() const { return count_; }
    int32_t operator[](int32_t slot) const { return part_[slot]; }

    // Unites the parts of a and b, and calls `moved(slot)` for each slot that is renamed. Returns
    // false if they were one part already.
    template <class Moved>
    bool unite(int32_t a, int32_t b, Moved moved) {
        a = part_[a], b = part_[b];
        if (a == b) return false;
        if (size_[a] < size_[b]) std::swap(a, b);
        for (int32_t slot = b; part_[slot] == b; slot = next_[slot]) part_[slot] = a, moved(slot);
        std::swap(next_[a], next_[b]);
        size_[a] += size_[b];
        count_--;
        return true;
    }

    bool unite(int32_t a, int32_t b) {
        return unite(a, b, [](int32_t) {});
    }

private:
    std::vector<int32_t> part_, next_, size_;
    size_t count_;
};

// The parts that meet at one site.
class Meeting {
public:
    // Fills `name` for the site with the `width` slots from `first` on. Returns whether they lie in
    // more than one part.
    bool look_at(const Parts& parts, int32_t first, int32_t width) {
        bool several = false;
        name.resize(width);
        for (int32_t place = 0; place < width; place++) {
            int32_t same = 0;
            while (parts[first + same] != parts[first + place]) same++;
            name[place] = same;
            several |= same > 0;
        }
        return several;
    }

    // The number of joins that a listed pairing makes: by how much it lowers the number of parts.
    int32_t joins(const uint16_t* pairing) {
        parent_ = name;
        int32_t joins = 0;
        for (size_t i = 0; i < name.size(); i += 2) {
            const int32_t a = root(pairing[i]), b = root(pairing[i + 1]);
            parent_[a] = b;
            joins += a != b;
        }
        return joins;
    }

    std::vector<int32_t> name;  // for each slot of the site, its first slot in the same part

private:
    int32_t root(int32_t place) const {
        while (parent_[place] != place) place = parent_[place];
        return place;
    }

    std::vector<int32_t> parent_;
};

}  // namespace eulerzdd
