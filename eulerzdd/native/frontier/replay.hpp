// Converts between the paths of a frontier DAG and pairings of ports.
//
// A state only counts parallel fragments, so a path does not say which ports are paired. To find
// out, the sweep is replayed on real fragments. The replay lists the same choices in the same order
// as transition.hpp, and an arc's digit picks one of the choices that the arc merged.
#pragma once

#include <algorithm>
#include <memory>
#include <numeric>

#include "common/index.hpp"
#include "common/walk.hpp"
#include "frontier/dag.hpp"
#include "structure/chains.hpp"

namespace eulerzdd {

class Replay {
public:
    struct Loop {
        int32_t p, q, one_way;
    };

    // `position` gives, for each port, the position of its vertex in the sweep's order. `fixed`
    // pairs the ports inside chains. `loops` are the chains that end where they begin; the first
    // rows of the DAG choose where each of them is inserted.
    Replay(Span<const int32_t> position, Span<const int32_t> fixed, Span<const Loop> loops)
        : position_(position),
          fixed_(fixed.begin(), fixed.end()),
          far_(chain_ends(fixed)),
          loops_(loops) {
        std::vector<bool> in_loop(fixed.size);
        for (const Loop& loop : loops) in_loop[loop.p] = in_loop[loop.q] = true;
        for (size_t port = 0; port < fixed.size; port++) {
            if (far_[port] < 0) continue;
            first_.resize(std::max<size_t>(first_.size(), position[port] + 2));
            if (!in_loop[port]) ports_.push_back(int32_t(port)), first_[position[port] + 1]++;
        }
        std::partial_sum(first_.begin(), first_.end(), first_.begin());
        std::stable_sort(ports_.begin(), ports_.end(),
                         [&](int32_t p, int32_t q) { return position[p] < position[q]; });
    }

    void decode(const Path& path, Mates& mate, Watch& watch) const {
        if (path.size() < loops_.size) inconsistent();
        Follower follower{path, loops_.size};
        sweep(mate, follower, watch);
        if (follower.next != path.size()) inconsistent();
        insert_loops(mate, watch, [&](size_t i, const std::vector<int32_t>& places) {
            if (path[i].digit >= places.size()) inconsistent();
            return places[path[i].digit];
        });
    }

    // Sets `path` to the arcs and digits that decode to `target`, which must be one circuit.
    void encode(Mates target, Path& path, Watch& watch) const {
        std::vector<std::pair<int32_t, int32_t>> between(loops_.size);
        for (size_t i = loops_.size; i--;) {
            between[i] = {target[loops_[i].p], target[loops_[i].q]};
            pair_ports(target, between[i].first, between[i].second);
        }
        path.resize(loops_.size);
        Mates mate;
        Recorder recorder{target, path};
        sweep(mate, recorder, watch);
        // A one-way loop may lie the other way round here than in the target.
        std::vector<int32_t> alias(mate.size());
        std::iota(alias.begin(), alias.end(), 0);
        insert_loops(mate, watch, [&](size_t i, const std::vector<int32_t>& places) {
            int32_t x = alias[between[i].first], y = alias[between[i].second];
            if (loops_[i].one_way && y < x) {
                x = y;
                std::swap(alias[loops_[i].p], alias[loops_[i].q]);
            }
            path[i] = {0, 0, uint32_t(std::find(places.begin(), places.end(), x) - places.begin())};
            return x;
        });
    }

private:
    using Ports = std::vector<int32_t>;

    using Options = Span<int32_t>;  // ascending

    // The replay leaves its choices to a chooser: a Follower to decode, or a Recorder to encode.
    // takes_arc() says whether an arc is the chosen one. pick() selects a port's partner among the
    // options, except the one at index `skipped`. The picks of one step are packed into its digit
    // in mixed radix, and a pick that would take the digit past 32 bits begins a row of its own.

    // Makes the choices that a path dictates.
    struct Follower {
        const Path& path;
        size_t next;
        uint32_t arc = 0, digit = 0;
        uint64_t place = 1;

        void begin_row() {
            if (next == path.size()) inconsistent();
            arc = path[next].arc;
            digit = path[next++].digit;
            place = 1;
        }
        bool takes_arc(uint32_t number, int32_t, Options) const { return number == arc; }
        int32_t* pick(int32_t, Options options, size_t skipped) {
            const uint32_t size = uint32_t(options.size - (skipped < options.size));
            if (place * size > UINT32_MAX) begin_row();
            place *= size;
            const uint32_t i = std::exchange(digit, digit / size) % size;
            return &options[i + (i >= skipped)];
        }
    };

    // Makes the choices that a circuit dictates, and writes them down.
    struct Recorder {
        const Mates& target;
        Path& path;
        uint64_t place = 1;

        void begin_row() {
            path.push_back({0, 0, 0});
            place = 1;
        }
        bool takes_arc(uint32_t number, int32_t port, Options options) {
            path.back().arc = number;
            return std::binary_search(options.begin(), options.end(), target[port]);
        }
        int32_t* pick(int32_t port, Options options, size_t skipped) {
            const size_t size = options.size - (skipped < options.size);
            const size_t i = place_of(target[port], options) - options.begin();
            if (i == options.size || i == skipped || options[i] != target[port]) inconsistent();
            if (place * size > UINT32_MAX) begin_row();
            path.back().digit += uint32_t(place * (i - (i > skipped)));
            place *= size;
            return &options[i];
        }
    };

    static int32_t* place_of(int32_t port, Options ports) {
        return std::lower_bound(ports.begin(), ports.end(), port);
    }

    // Removes and returns the port at `at`. The gap is closed from whichever side is shorter.
    static int32_t take(Span<int32_t>& ports, int32_t* at) {
        const int32_t port = *at;
        if (ports.end() - at < at - ports.begin()) std::copy(at + 1, ports.end(), at);
        else std::copy_backward(ports.data++, at, at + 1);
        ports.size--;
        return port;
    }

    // Replays the sweep, and pairs all ports except those of `loops_`. far[p] is the port at the
    // other end of p's fragment.
    template <class Chooser>
    void sweep(Mates& mate, Chooser& chooser, Watch& watch) const {
        mate = fixed_;
        Ports far = far_, ports = ports_;
        std::vector<Span<int32_t>> unpaired;
        unpaired.reserve(first_.size());
        for (size_t v = 0; v + 1 < first_.size(); v++)
            unpaired.push_back({ports.data() + first_[v], first_[v + 1] - first_[v]});
        auto link = [&](int32_t p, int32_t q) {
            pair_ports(mate, p, q);
            pair_ports(far, far[p], far[q]);
        };
        // Pairs p with q. If their fragment then has both ends at one vertex, it is a loop, and is
        // spliced in there at once: its lower port is paired with another end, or with its own
        // other end if no other is left.
        auto join = [&](int32_t p, int32_t q) {
            const int32_t a = std::min(far[p], far[q]), b = std::max(far[p], far[q]);
            link(p, q);
            if (position_[a] != position_[b]) return;
            Options& others = unpaired[position_[a]];
            watch.tick(others.size / 8);
            take(others, place_of(a, others));
            int32_t* own = place_of(b, others);
            link(a,
                 take(others, others.size == 1 ? own : chooser.pick(a, others, own - others.data)));
        };
        // The vertex at the far end of a port's fragment. Joining two ends at the current vertex
        // does not change this for its other ends, so they stay sorted by it.
        auto goal = [&](int32_t port) { return position_[far[port]]; };
        for (size_t v = 0; v + 1 < unpaired.size(); v++) {
            const int32_t degree = int32_t(first_[v + 1] - first_[v]);
            Span<int32_t> ends = unpaired[v];
            std::sort(ends.begin(), ends.end(), [&](int32_t p, int32_t q) {
                return std::pair(goal(p), p) < std::pair(goal(q), q);
            });
            for (int32_t round = 0; round < steps_at(degree); round++) {
                chooser.begin_row();
                watch.tick(32 + ends.size / 8);
                const size_t full = degree - 2 * round;
                if (!ends.size || (full > 4 && ends.size < full)) continue;
                // Choose a partner for the first end. With more than four ends left there is an arc
                // for each far vertex, and otherwise an arc for each end.
                const int32_t p = ends[0];
                ends = {ends.data + 1, ends.size - 1};
                Options group{ends.begin(), 0};
                for (uint32_t arc = 0; !arc || !chooser.takes_arc(arc - 1, p, group); arc++) {
                    int32_t* begin = group.end();
                    if (begin == ends.end()) inconsistent();
                    auto is_alike = [&](int32_t port) { return goal(port) == goal(*begin); };
                    int32_t* end =
                        full > 4 ? std::partition_point(begin, ends.end(), is_alike) : begin + 1;
                    group = {begin, size_t(end - begin)};
                }
                join(p, take(ends, chooser.pick(p, group, group.size)));
                if (full == 4 && ends.size) join(ends[0], ends[1]);
            }
        }
        // If there is only one vertex, `loops_` leaves out one of its loops. Close that loop here,
        // as the circuit into which the others are inserted.
        if (unpaired.size() == 1 && !ports.empty()) pair_ports(mate, ports[0], ports[1]);
    }

    // Inserts each loop into a turn at its vertex. choose(loop, places) returns the port to pair
    // with the loop's first end. The `places` are all ports at that vertex so far, or for a one-way
    // loop only the lower port of each turn.
    template <class Choose>
    void insert_loops(Mates& mate, Watch& watch, Choose&& choose) const {
        Ports present, lower;
        for (size_t i = 0; i < loops_.size; i++) {
            const auto [p, q, one_way] = loops_[i];
            if (const int32_t v = position_[p]; !i || v != position_[loops_[i - 1].p])
                present.assign(ports_.begin() + first_[v], ports_.begin() + first_[v + 1]);
            lower.clear();
            watch.tick(present.size());
            if (one_way)
                for (int32_t port : present)
                    if (port < mate[port]) lower.push_back(port);
            const int32_t x = choose(i, one_way ? lower : present), y = mate[x];
            if (y == UNPAIRED) inconsistent();
            pair_ports(mate, x, p);
            pair_ports(mate, q, y);
            present.insert(present.end(), {p, q});
        }
    }

    Span<const int32_t> position_;
    Mates fixed_;
    Ports far_;  // the other end of each chain
    Span<const Loop> loops_;
    Ports ports_;                // the chain ends sorted by position, without those of `loops_`
    std::vector<size_t> first_;  // for each position, the index of its first port in `ports_`
};

// A frontier DAG as a diagram for index.hpp. The index wants children first, so the numbering is
// reversed: row r is node top() - r.
struct Dag {
    Span<const uint32_t> first;
    Span<const DagArc> arcs;
    std::shared_ptr<const Replay> replay;
    uint32_t stem;  // the rows above the root, which paths pass but the index does not count

    uint32_t top() const { return uint32_t(first.size); }
    uint32_t root() const { return top() - stem; }
    uint32_t size() const { return root() + 1; }
    uint32_t arity(uint32_t node) const { return first[top() - node + 1] - first[top() - node]; }
    uint32_t weight(uint32_t node, uint32_t arc) const { return at(node, arc).weight; }
    uint32_t child(uint32_t node, uint32_t arc) const {
        return weight(node, arc) ? top() - at(node, arc).child : DEAD_END;
    }

    void decode(const Path& path, Mates& mate, Watch& watch) const {
        replay->decode(path, mate, watch);
    }

    bool encode(const Mates& mate, Path& path, Watch& watch) const {
        replay->encode(mate, path, watch);
        uint32_t node = top();
        for (Move& move : path) {
            if (node <= GOAL || move.arc >= arity(node) || move.digit >= weight(node, move.arc))
                inconsistent();
            move.node = std::exchange(node, child(node, move.arc));
        }
        return node == GOAL;
    }

private:
    const DagArc& at(uint32_t node, uint32_t arc) const { return arcs[first[top() - node] + arc]; }
};

}  // namespace eulerzdd
