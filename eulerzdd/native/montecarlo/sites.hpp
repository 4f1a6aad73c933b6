// A closed graph under a rule, reduced to the choices that it leaves.
//
// A *site* is a vertex with several allowed pairings. A turn that is in every allowed pairing of
// its vertex is *forced*. A site's *slots* are its ports, without those of forced turns if its
// pairings are listed. Slots are numbered site by site. `link[s]` is the slot that is reached by
// leaving through slot s, along its edge and through any forced turns.
#pragma once

#include <map>
#include <numeric>
#include <vector>

#include "common/walk.hpp"
#include "montecarlo/matching.hpp"

namespace eulerzdd {

// The arrays of `TurnTable` in turns/table.py, which explains them.
struct TurnTable {
    Span<const int32_t> degrees, ports;
    bool directed;
    Span<const double> costs;
    Span<const int32_t> ring;
    Span<const Clash> clashes;
};

struct Site {
    enum Kind : uint8_t {
        FOUR,    // as LISTED, with exactly four slots
        LISTED,  // all its allowed pairings are stored in `lists`
        FREE,    // all turns are allowed and cost nothing; if directed, even slots lead out
        OPEN,    // too many pairings to list
    };
    Kind kind;
    uint8_t partners;  // FOUR: bit k says that the first slot may be paired with slot k
    uint16_t count;    // of listed pairings
    uint32_t list;     // where those begin in `lists`; OPEN: the site's index in `open`
    uint32_t costs;    // where their costs begin in `costs`

    bool is_listed() const { return kind <= LISTED; }
};

// A site with too many pairings to list. The prices are those of its `Assignment`.
struct OpenSite {
    Junction junction;
    std::vector<double> prices;
};

class Sites {
public:
    // Enough for degree 8 under any rule, and for degree 12 without crossings.
    static constexpr size_t MAX_LISTED = 140;

    // The table must outlive this.
    Sites(const TurnTable& table, Watch& watch)
        : directed(table.directed), forced(table.ports.size, UNPAIRED) {
        const int32_t* ports = table.ports.data;
        const double* square = table.costs.size ? table.costs.data : nullptr;
        const int32_t* ring = table.ring.size ? table.ring.data : nullptr;
        for (size_t vertex = 0; vertex < table.degrees.size; vertex++, watch.tick(64)) {
            const size_t degree = table.degrees[vertex];
            const Junction junction{{ports, degree}, directed, square, ring, table.clashes};
            if (degree && !add(junction, watch)) {
                stuck = int32_t(vertex);
                return;
            }
            ports += degree;
            if (square) square += degree * degree;
        }
        link_slots(watch);
    }

    size_t size() const { return sites.size(); }
    int32_t width(size_t site) const { return begin[site + 1] - begin[site]; }

    // One listed pairing of a site. Entries 2i and 2i + 1 are the slots of a turn, counted from the
    // site's first slot.
    const uint16_t* pairing(size_t site, size_t index) const {
        return &lists[sites[site].list + index * width(site)];
    }

    // The mates of all ports in a state: the forced turns, and the turns between slots in `pairs`.
    Mates mates(const std::vector<int32_t>& pairs) const {
        Mates mate = forced;
        for (size_t i = 0; i < pairs.size(); i += 2)
            pair_ports(mate, port_of[pairs[i]], port_of[pairs[i + 1]]);
        return mate;
    }

    const bool directed;
    int32_t stuck = -1;           // a vertex with no allowed pairing; if set, the rest is invalid
    int32_t forced_circuits = 0;  // circuits that consist of forced turns alone
    long double forced_cost = 0;
    std::vector<Site> sites;
    std::vector<int32_t> begin{0};  // the first slot of each site, and then the number of slots
    std::vector<int32_t> port_of, link;
    // The state that gives each site its cheapest pairing, or an open site a cheap one. Entries 2i
    // and 2i + 1 are the slots of a turn.
    std::vector<int32_t> cheapest;
    std::vector<uint16_t> lists;
    std::vector<double> costs;
    std::vector<OpenSite> open;
    Mates forced;

private:
    // Adds a vertex as a site or as forced turns. Returns false if it has no allowed pairing.
    bool add(const Junction& junction, Watch& watch) {
        const size_t degree = junction.degree();
        if (degree > 4 && !junction.costs && !junction.has_conflicts()) return add_free(junction);
        std::vector<Pairing> found;
        int64_t steps = 64 * (MAX_LISTED + degree);
        if (degree == 2 && junction.cost(0, 1) < FORBIDDEN) return force(junction, 0, 1), true;
        if (!PairingSearch(junction, watch).list(found, MAX_LISTED, steps))
            return add_open(junction, watch);
        if (!found.empty()) add_listed(junction, found);
        return !found.empty();
    }

    void force(const Junction& junction, int32_t a, int32_t b) {
        pair_ports(forced, junction.ports[a], junction.ports[b]);
        forced_cost += junction.cost(a, b);
    }

    void finish(Site site) {
        sites.push_back(site);
        begin.push_back(int32_t(port_of.size()));
    }

    bool add_free(const Junction& junction) {
        std::vector<int32_t> ports(junction.ports.begin(), junction.ports.end());
        std::stable_partition(ports.begin(), ports.end(), [](int32_t port) { return !(port & 1); });
        for (size_t i = 0; i < ports.size(); i++) {
            cheapest.push_back(int32_t(port_of.size()));
            port_of.push_back(ports[i / 2 + i % 2 * ports.size() / 2]);
        }
        finish({Site::FREE, 0, 0, 0, 0});
        return true;
    }

    bool add_open(const Junction& junction, Watch& watch) {
        const Assignment assignment(junction, watch);
        const Pairing pairing = cheap_pairing(junction, assignment, watch);
        for (int32_t place : pairing) cheapest.push_back(begin.back() + place);
        port_of.insert(port_of.end(), junction.ports.begin(), junction.ports.end());
        finish({Site::OPEN, 0, 0, uint32_t(open.size()), 0});
        open.push_back({junction, assignment.prices});
        return !pairing.empty();
    }

    // Forces the turns that all `found` pairings share, and makes a site of the other ports.
    void add_listed(const Junction& junction, const std::vector<Pairing>& found) {
        std::vector<int32_t> mate(junction.degree()), slot(junction.degree(), -1);
        for (size_t i = 0; i < mate.size(); i++) mate[found[0][i]] = found[0][i ^ 1];
        for (const Pairing& pairing : found)
            for (size_t i = 0; i < mate.size(); i++)
                if (mate[pairing[i]] != pairing[i ^ 1]) slot[pairing[i]] = 0;
        int32_t width = 0;
        for (int32_t place = 0; place < junction.degree(); place++) {
            if (!slot[place]) slot[place] = width++, port_of.push_back(junction.ports[place]);
            else if (place < mate[place]) force(junction, place, mate[place]);
        }
        if (!width) return;

        Site site{width == 4 ? Site::FOUR : Site::LISTED, 0, uint16_t(found.size()), 0,
                  uint32_t(costs.size())};
        std::vector<uint16_t> list;
        for (const Pairing& pairing : found) {
            costs.push_back(0);
            for (size_t i = 0; i < pairing.size(); i += 2) {
                const int32_t a = slot[pairing[i]], b = slot[pairing[i + 1]];
                if (a < 0) continue;
                list.insert(list.end(), {uint16_t(a), uint16_t(b)});
                costs.back() += junction.cost(pairing[i], pairing[i + 1]);
                if (width == 4) site.partners |= 1 << (a ^ b);
            }
        }
        const size_t least = std::min_element(costs.begin() + site.costs, costs.end()) -
                             (costs.begin() + site.costs);
        for (int32_t i = 0; i < width; i++)
            cheapest.push_back(begin.back() + list[least * width + i]);
        const auto [known, is_new] = list_at_.try_emplace(list, uint32_t(lists.size()));
        if (is_new) lists.insert(lists.end(), list.begin(), list.end());
        site.list = known->second;
        finish(site);
    }

    // Fills `link` by following the forced turns, and counts the circuits that meet no slot.
    void link_slots(Watch& watch) {
        std::vector<int32_t> slot_at(forced.size());
        for (size_t slot = 0; slot < port_of.size(); slot++) slot_at[port_of[slot]] = int32_t(slot);
        std::vector<char> passed(forced.size() / 2);
        for (int32_t port : port_of) {
            for (; passed[port >> 1] = true, forced[port ^ 1] != UNPAIRED; watch.tick())
                port = forced[port ^ 1];
            link.push_back(slot_at[port ^ 1]);
        }
        for (size_t edge = 0; edge < passed.size(); edge++) {
            forced_circuits += !passed[edge];
            for (size_t port = 2 * edge; !std::exchange(passed[port >> 1], true); watch.tick())
                port = forced[port ^ 1];
        }
    }

    // Where each distinct list begins in `lists`. Many sites have equal lists, and share one copy.
    std::map<std::vector<uint16_t>, uint32_t> list_at_;
};

// Contracts the turns in `pairs`: for each turn, the two slots that its own slots lead to are
// linked directly to each other. Returns the number of circuits that this closes.
template <class Slot>
[[gnu::always_inline]] inline int32_t contract(int32_t* link, const Slot* pairs, size_t size) {
    int32_t closed = 0;
    size_t i = 0;
    // Two turns are read before either is written, because a load would wait for the addresses of
    // earlier stores. If the first turn changes a link of the second, `now` corrects the value
    // read.
    for (; i + 4 <= size; i += 4) {
        const int32_t q = pairs[i + 1], r = pairs[i + 2], s = pairs[i + 3];
        const int32_t a = link[pairs[i]], b = link[q];
        auto now = [&](int32_t slot, int32_t was) {
            const int32_t past_a = slot == a ? b : was;
            return slot == b ? a : past_a;
        };
        const int32_t c = now(r, link[r]), d = now(s, link[s]);
        closed += (a == q) + (c == s);
        link[a] = b, link[b] = a, link[c] = d, link[d] = c;
    }
    if (i < size) {
        const int32_t q = pairs[i + 1], a = link[pairs[i]], b = link[q];
        closed += a == q;
        link[a] = b, link[b] = a;
    }
    return closed;
}

}  // namespace eulerzdd
