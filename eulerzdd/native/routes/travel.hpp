// Orders strokes so that the pen travels little between them: a travelling salesman's path.
//
// The two ends of stroke s are the *tips* 2s and 2s + 1. A *move* takes the pen through the air
// from one tip to another, its *mate*. An extra *closing stroke*, whose tips are at distance 0 from
// all others, makes the path a tour. If the strokes are directed, a move joins an odd tip and an
// even one.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <deque>
#include <numeric>
#include <vector>

#include "common/random.hpp"
#include "common/walk.hpp"

namespace eulerzdd {

// Chains strokes greedily: makes each move in `pairs`, in order, if both tips are still free and it
// closes no cycle. For each free tip, `far` has the tip at the other end of its chain of strokes.
inline void chain_greedily(Mates& mate, std::vector<int32_t>& far,
                           Span<const std::array<int32_t, 2>> pairs, Watch& watch) {
    for (const auto [a, b] : pairs) {
        watch.tick();
        if (a == b || mate[a] != UNPAIRED || mate[b] != UNPAIRED || far[a] == b) continue;
        pair_ports(mate, a, b);
        const int32_t one = far[a], other = far[b];
        far[one] = other, far[other] = one;
    }
}

// Builds the nearest-neighbour path from the tip `start`, and returns its tips in order. `near` has
// a row of close tips for each tip, all rows of one length. If all strokes in a row are drawn
// already, the path goes on to the next undrawn stroke by number.
inline std::vector<int32_t> nearest_first(Span<const int32_t> near, size_t tips, int32_t start,
                                          Watch& watch) {
    const size_t choices = near.size / tips;
    std::vector<int32_t> path, next_left(tips / 2);  // `next_left[s]` is s until s is drawn
    std::iota(next_left.begin(), next_left.end(), 0);
    auto is_left = [&](int32_t tip) { return next_left[tip >> 1] == tip >> 1; };
    for (int32_t tip = start;; watch.tick(choices)) {
        path.insert(path.end(), {tip, tip ^ 1});
        if (path.size() == tips) return path;
        int32_t stroke = tip >> 1;
        next_left[stroke] = (stroke + 1) % int32_t(tips / 2);
        const int32_t* close = &near[(tip ^ 1) * choices];
        if (const auto found = std::find_if(close, close + choices, is_left);
            found != close + choices) {
            tip = *found;
            continue;
        }
        while (!is_left(2 * stroke)) stroke = next_left[stroke] = next_left[next_left[stroke]];
        tip = 2 * stroke;
    }
}

// Shortens a tour by local search, in the manner of Lin and Kernighan. An *exchange* is a list of
// tips t0, t1, t2, ... It removes the moves t0-t1, t2-t3, ..., and adds the moves t1-t2, t3-t4, ...
// and one from the last tip back to t0.
class Tour {
public:
    // `near` has a row of close tips for each tip, the nearest first. `tips` is the initial path.
    Tour(Span<const double> points, Span<const int32_t> near, Span<const int32_t> tips,
         bool directed, Watch& watch)
        : points_(points),
          near_(near),
          real_(int32_t(tips.size)),
          size_(real_ + 2),
          axes_(points.size / tips.size),
          choices_(near.size / tips.size),
          directed_(directed),
          watch_(watch),
          tips_(tips.begin(), tips.end()),
          place_(size_),
          mate_(size_),
          is_queued_(size_) {
        tips_.insert(tips_.end(), {real_, real_ + 1});
        index();
        for (int32_t i = 1; i < size_; i += 2) mean_ += distance(tips_[i], mate_[tips_[i]]);
        mean_ /= size_ / 2;
    }

    // Returns the tips of the improved path. It first makes exchanges until none helps. Then it
    // repeatedly kicks the tour and improves it again, and keeps the result unless it is longer.
    // That stops after it has looked at `effort` more tips.
    std::vector<int32_t> run(size_t effort) && {
        for (int32_t tip : tips_) wake(tip);
        do settle();
        while (!directed_ && reverse_strokes());
        Random random(0);
        is_trial_ = true;
        for (looked_ = 0; looked_ < effort && size_ >= 8;) kick(random);
        begin_with_closing_stroke();
        if (directed_ && tips_[0] != real_) std::reverse(tips_.begin() + 2, tips_.end());
        return {tips_.begin() + 2, tips_.end()};
    }

private:
    static constexpr int MAX_MOVES = 5;  // in one exchange
    // How many of the near tips are tried for each move. The tip itself may be among them.
    static constexpr size_t BREADTH[MAX_MOVES - 1] = {11, 6, 4, 4};
    // Limits the copying: an exchange may shift at most SHIFT * (1 + gain / mean_) tips.
    static constexpr double SHIFT = 10'000;
    static constexpr int32_t KICK_SPAN = 30;  // the most strokes in a stretch that a kick swaps
    // `reverse_strokes` acts only if it saves at least this share of the travel.
    static constexpr double WORTH_REVERSING = 1e-3;
    static constexpr double ROUNDING = 1e-12;

    struct Exchange {
        std::array<int32_t, 2 * MAX_MOVES> tips;
        int size;
    };

    // A stretch of the tour that an exchange leaves whole.
    struct Stretch {
        int32_t first, length;
        bool is_reversed;
    };

    double distance(int32_t a, int32_t b) const {
        if (std::max(a, b) >= real_) return 0;
        double sum = 0;
        for (size_t axis = 0; axis < axes_; axis++) {
            const double step = points_[a * axes_ + axis] - points_[b * axes_ + axis];
            sum += step * step;
        }
        return std::sqrt(sum);
    }

    void index() {
        for (int32_t i = 0; i < size_; i++) place_[tips_[i]] = i;
        for (int32_t i = 1; i < size_; i += 2) pair_ports(mate_, tips_[i], tips_[(i + 1) % size_]);
    }

    void begin_with_closing_stroke() {
        std::rotate(tips_.begin(), tips_.begin() + (place_[real_] & ~1), tips_.end());
        index();
    }

    // Gives each stroke its best direction in the present order, by dynamic programming. Hatching
    // may need thousands of strokes reversed at once, which no exchange can do. If the gain is too
    // small, it reverses none and returns false.
    bool reverse_strokes() {
        begin_with_closing_stroke();
        // least[i] is the least travel up to putting the pen down at the tip in place i.
        // follows_reversed[i] says whether the previous stroke is reversed to achieve that.
        std::vector<double> least(size_);
        std::vector<char> follows_reversed(size_);
        double present = 0;
        for (int32_t i = 2; i < size_; i++, watch_.tick()) {
            const int32_t before = (i & ~1) - 2;
            const double kept = least[before] + distance(tips_[before + 1], tips_[i]);
            const double reversed = least[before + 1] + distance(tips_[before], tips_[i]);
            least[i] = std::min(kept, reversed), follows_reversed[i] = reversed < kept;
            if (i % 2 == 0) present += distance(tips_[i - 1], tips_[i]);
        }
        bool is_reversed = least[size_ - 1] < least[size_ - 2];
        if (least[size_ - 2 + is_reversed] >= (1 - WORTH_REVERSING) * present) return false;
        for (int32_t i = size_ - 2; i > 0; i -= 2) {
            if (is_reversed) std::swap(tips_[i], tips_[i + 1]), wake(tips_[i]), wake(tips_[i + 1]);
            is_reversed = follows_reversed[i + is_reversed];
        }
        index();
        return true;
    }

    // Queues a tip, so that `settle` looks for an exchange that begins there.
    void wake(int32_t tip) {
        if (!std::exchange(is_queued_[tip], true)) queue_.push_back(tip);
    }

    // Makes exchanges that shorten the tour until no queued tip is left. Returns their total gain.
    double settle() {
        double total = 0;
        for (; !queue_.empty(); queue_.pop_front()) {
            const int32_t tip = queue_.front();
            is_queued_[tip] = false;
            Exchange exchange{{mate_[tip], tip}, 2};
            slack_ = ROUNDING * (mean_ + distance(tip, mate_[tip]));
            total += extend(exchange, distance(tip, mate_[tip]));
        }
        return total;
    }

    // Extends a partial exchange, depth first, by each move that keeps `gain` positive. Makes the
    // first exchange that shortens the tour and returns its gain, or 0 if it finds none.
    double extend(Exchange& exchange, double gain) {
        const int size = exchange.size;
        const int32_t from = exchange.tips[size - 1];
        if (from >= real_) return 0;
        const size_t choices = std::min(choices_, BREADTH[size / 2 - 1]);
        // The first move may also go to the closing stroke, and so make `from` an end of the path.
        for (size_t i = 0; i < choices + 2 * (size == 2); i++) {
            const int32_t to = i < choices ? near_[from * choices_ + i] : real_ + int32_t(i & 1);
            const double left = gain - distance(from, to);
            if (left <= slack_ || to == (from ^ 1) || (directed_ && !((from ^ to) & 1))) continue;
            const auto used = exchange.tips.begin();
            if (std::find(used, used + size, to) != used + size) continue;
            looked_++, watch_.tick(8);
            const int32_t freed = mate_[to];
            exchange.tips[size] = to, exchange.tips[size + 1] = freed, exchange.size = size + 2;
            const double open = left + distance(to, freed);
            const double closed = open - distance(freed, exchange.tips[0]);
            if (closed > slack_ && make(exchange, SHIFT * (1 + closed / mean_))) return closed;
            if (size + 2 == 2 * MAX_MOVES) continue;
            if (const double deeper = extend(exchange, open)) return deeper;
        }
        return 0;
    }

    // Makes an exchange if that leaves one tour and shifts at most `limit` tips.
    bool make(const Exchange& exchange, double limit) {
        if (!rearrange(exchange, limit)) return false;
        for (int i = 0; i < exchange.size; i++) wake(exchange.tips[i]);
        if (is_trial_) made_.push_back(exchange);
        return true;
    }

    bool rearrange(const Exchange& exchange, double limit) {
        std::array<Stretch, MAX_MOVES> stretches;
        const int count = exchange.size / 2;
        if (!trace(exchange, stretches.data())) return false;
        // The longest stretch stays where it is, and the others are written behind it.
        const auto begin = stretches.begin(), end = begin + count;
        auto is_shorter = [](const Stretch& a, const Stretch& b) { return a.length < b.length; };
        std::rotate(begin, std::max_element(begin, end, is_shorter), end);
        if (size_ - begin->length > limit) return false;
        if (begin->is_reversed) std::reverse(begin + 1, end);
        shifted_.clear();
        for (auto stretch = begin + 1; stretch != end; stretch++) {
            const int32_t before_wrap = std::min(stretch->length, size_ - stretch->first);
            const auto first = tips_.begin() + stretch->first;
            shifted_.insert(shifted_.end(), first, first + before_wrap);
            shifted_.insert(shifted_.end(), tips_.begin(),
                            tips_.begin() + (stretch->length - before_wrap));
            if (stretch->is_reversed != begin->is_reversed)
                std::reverse(shifted_.end() - stretch->length, shifted_.end());
        }
        int32_t place = (begin->first + begin->length) % size_;
        for (int32_t tip : shifted_) {
            tips_[place] = tip, place_[tip] = place;
            if (++place == size_) place = 0;
        }
        for (int i = 1; i < exchange.size; i += 2)
            pair_ports(mate_, exchange.tips[i], exchange.tips[(i + 1) % exchange.size]);
        looked_ += shifted_.size() / 32, watch_.tick(shifted_.size());
        return true;
    }

    // Lists the stretches in the order of the new tour. Returns false if the exchange would split
    // the tour into several cycles.
    bool trace(const Exchange& exchange, Stretch* stretches) const {
        const int size = exchange.size;
        int32_t places[2 * MAX_MOVES];
        for (int i = 0; i < size; i++) places[i] = place_[exchange.tips[i]];
        int count = 0, entry = 0;
        do {
            // A stretch begins at an even place, and ends at the next tip of the exchange.
            const bool is_reversed = places[entry] & 1;
            int32_t least = size_;
            int exit = entry;
            for (int i = 0; i < size; i++) {
                int32_t way = is_reversed ? places[entry] - places[i] : places[i] - places[entry];
                if (way <= 0) way += size_;
                if (way < least) least = way, exit = i;
            }
            stretches[count++] = {places[is_reversed ? exit : entry], least + 1, is_reversed};
            entry = (exit + (exit & 1 ? 1 : size - 1)) % size;
        } while (entry != 0);
        return 2 * count == size;
    }

    // Kicks the tour out of a local optimum: swaps two short, adjacent stretches, and settles
    // again. If the tour ends up longer, all of that is undone.
    void kick(Random& random) {
        const int32_t span = std::min(KICK_SPAN, (size_ / 2 - 1) / 2);
        const int32_t a = 2 * int32_t(random.below(size_ / 2)) + 1;
        const int32_t b = a + 2 * int32_t(1 + random.below(span));
        const int32_t c = b + 2 * int32_t(1 + random.below(span));
        Exchange swap{{}, 6};
        const int32_t places[] = {a + 1, a, b + 1, b, c + 1, c};
        for (int i = 0; i < 6; i++) swap.tips[i] = tips_[places[i] % size_];
        double gain = 0;
        for (int i = 0; i < 6; i += 2)
            gain += distance(swap.tips[i], swap.tips[i + 1]) -
                    distance(swap.tips[i + 1], swap.tips[(i + 2) % 6]);
        looked_++, made_.clear();
        if (!make(swap, size_) || gain + settle() >= -ROUNDING * mean_) return;
        for (; !made_.empty(); made_.pop_back()) {
            Exchange& undo = made_.back();
            std::rotate(undo.tips.begin(), undo.tips.begin() + 1, undo.tips.begin() + undo.size);
            rearrange(undo, size_);
        }
    }

    const Span<const double> points_;
    const Span<const int32_t> near_;
    const int32_t real_, size_;  // the number of tips, without and with those of the closing stroke
    const size_t axes_, choices_;
    const bool directed_;
    Watch& watch_;
    std::vector<int32_t> tips_, place_;  // the tour, and each tip's place in it
    Mates mate_;
    std::vector<char> is_queued_;
    std::deque<int32_t> queue_;
    std::vector<int32_t> shifted_;
    std::vector<Exchange> made_;  // the exchanges since the last kick, for undoing it
    bool is_trial_ = false;
    size_t looked_ = 0;
    double mean_ = 0;  // the mean length of a move in the first tour
    double slack_ = 0;
};

}  // namespace eulerzdd
