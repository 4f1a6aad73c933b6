// A frontier DAG as a diagram. Its states have merged parallel fragments, so a path does not name
// ports. Replaying its choices on real fragments does: transition.hpp lists the same choices in
// the same order, and an arc's digit picks among those that it merged.
#pragma once

#include <memory>
#include <numeric>

#include "common/index.hpp"
#include "common/walk.hpp"
#include "frontier/dag.hpp"
#include "structure/cuts.hpp"

namespace eulerzdd {

class Replay {
public:
    struct Loop {
        int32_t p, q, one_way;
    };

    // `position` is that of each port's vertex in the order. `fixed` pairs the ports inside chains.
    // `loops` are the chains that end where they begin; the first rows of the DAG place them.
    Replay(Span<const int32_t> position, Span<const int32_t> fixed, Span<const Loop> loops)
        : position_(position),
          fixed_(fixed.begin(), fixed.end()),
          far_(chain_ends(fixed)),
          loops_(loops) {
        std::vector<bool> in_loop(fixed.size);
        for (const Loop& loop : loops) in_loop[loop.p] = in_loop[loop.q] = true;
        for (size_t port = 0; port < fixed.size; port++) {
            if (far_[port] < 0) continue;
            ports_.resize(std::max<size_t>(ports_.size(), position[port] + 1));
            if (!in_loop[port]) ports_[position[port]].push_back(int32_t(port));
        }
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

    // The arcs and digits that lead to `target`, which must be one circuit.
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

    // Makes the choices that a path dictates.
    struct Follower {
        const Path& path;
        size_t next;
        uint32_t arc = 0, digit = 0;

        void begin_step() {
            if (next == path.size()) inconsistent();
            arc = path[next].arc;
            digit = path[next++].digit;
        }
        bool takes_arc(uint32_t number, int32_t, Span<const int32_t>) const {
            return number == arc;
        }
        int32_t pick(int32_t, Span<const int32_t> options) {
            const uint32_t size = uint32_t(options.size);
            return options[std::exchange(digit, digit / size) % size];
        }
    };

    // Makes the choices that a circuit dictates, and writes them down.
    struct Recorder {
        const Mates& target;
        Path& path;
        uint32_t place = 1;

        void begin_step() {
            path.push_back({0, 0, 0});
            place = 1;
        }
        bool takes_arc(uint32_t number, int32_t port, Span<const int32_t> options) {
            path.back().arc = number;
            return std::find(options.begin(), options.end(), target[port]) != options.end();
        }
        int32_t pick(int32_t port, Span<const int32_t> options) {
            const int32_t* found = std::find(options.begin(), options.end(), target[port]);
            if (found == options.end()) inconsistent();
            path.back().digit += place * uint32_t(found - options.begin());
            place *= uint32_t(options.size);
            return *found;
        }
    };

    template <class Chooser>
    void sweep(Mates& mate, Chooser& chooser, Watch& watch) const {
        mate = fixed_;
        Ports far = far_, ends, others;
        auto unpaired = [&](size_t v, Ports& out, auto wanted) {
            out.clear();
            watch.tick(8 * ports_[v].size());
            for (int32_t port : ports_[v])
                if (mate[port] == UNPAIRED && wanted(port)) out.push_back(port);
        };
        auto link = [&](int32_t p, int32_t q) {
            pair_ports(mate, p, q);
            pair_ports(far, far[p], far[q]);
        };
        auto join = [&](int32_t p, int32_t q) {
            const int32_t a = std::min(far[p], far[q]), b = std::max(far[p], far[q]);
            link(p, q);
            if (position_[a] != position_[b]) return;
            unpaired(position_[a], others, [&](int32_t port) { return port != a && port != b; });
            link(a, others.empty() ? b : chooser.pick(a, {others.data(), others.size()}));
        };
        for (size_t v = 0; v + 1 < ports_.size(); v++) {
            const int32_t degree = int32_t(ports_[v].size());
            for (int32_t round = 0; round < steps_at(degree); round++) {
                chooser.begin_step();
                unpaired(v, ends, [](int32_t) { return true; });
                auto key = [&](int32_t port) { return std::pair(position_[far[port]], port); };
                std::sort(ends.begin(), ends.end(),
                          [&](int32_t p, int32_t q) { return key(p) < key(q); });
                const size_t full = degree - 2 * round;
                if (ends.empty() || (full > 4 && ends.size() < full)) continue;
                // The first end's partner: an arc for each far vertex, or for each end of the last
                // four.
                size_t begin = 1, end = 1;
                for (uint32_t arc = 0;; arc++, begin = end) {
                    if (end++ == ends.size()) inconsistent();
                    while (full > 4 && end < ends.size() &&
                           key(ends[end]).first == key(ends[begin]).first)
                        end++;
                    if (chooser.takes_arc(arc, ends[0], {&ends[begin], end - begin})) break;
                }
                join(ends[0], chooser.pick(ends[0], {&ends[begin], end - begin}));
                if (ends.size() == 4 && full == 4)
                    join(ends[begin == 1 ? 2 : 1], ends[begin == 3 ? 2 : 3]);
            }
        }
        // With one vertex, one loop is not among `loops_`: it is the circuit that the others join.
        if (ports_.size() == 1 && !ports_[0].empty()) pair_ports(mate, ports_[0][0], ports_[0][1]);
    }

    // Puts each loop into a turn at its vertex. choose(loop, places) gives the port to meet its
    // first end: any port there, or for a one-way loop the lower port of any turn.
    template <class Choose>
    void insert_loops(Mates& mate, Watch& watch, Choose&& choose) const {
        Ports present, lower;
        for (size_t i = 0; i < loops_.size; i++) {
            const auto [p, q, one_way] = loops_[i];
            if (!i || position_[p] != position_[loops_[i - 1].p]) present = ports_[position_[p]];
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
    std::vector<Ports> ports_;  // the chain ends at each position, those of `loops_` aside
};

struct Dag {
    Span<const uint32_t> first;
    Span<const DagArc> arcs;
    std::shared_ptr<const Replay> replay;

    uint32_t size() const { return uint32_t(first.size + 1); }
    uint32_t root() const { return size() - 1; }
    uint32_t arity(uint32_t node) const { return first[root() - node + 1] - first[root() - node]; }
    uint32_t weight(uint32_t node, uint32_t arc) const { return at(node, arc).weight; }
    uint32_t child(uint32_t node, uint32_t arc) const {
        return weight(node, arc) ? root() - at(node, arc).child : DEAD_END;
    }

    void decode(const Path& path, Mates& mate, Watch& watch) const {
        replay->decode(path, mate, watch);
    }

    bool encode(const Mates& mate, Path& path, Watch& watch) const {
        replay->encode(mate, path, watch);
        uint32_t node = root();
        for (Move& move : path) {
            if (node <= GOAL || move.arc >= arity(node) || move.digit >= weight(node, move.arc))
                inconsistent();
            move.node = std::exchange(node, child(node, move.arc));
        }
        return node == GOAL;
    }

private:
    const DagArc& at(uint32_t node, uint32_t arc) const { return arcs[first[root() - node] + arc]; }
};

}  // namespace eulerzdd
