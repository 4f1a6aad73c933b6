"""The dense sum: its formula, its kernels, its plan and its checkpoints."""

import math
import random
from itertools import chain, combinations_with_replacement, islice
from pathlib import Path

import brute
import networkx as nx
import numpy as np
import pytest
from distributed import Client

from eulerzdd import (
    FileFormatError,
    ResourceLimitError,
    count_circuits,
    count_trails,
    families,
    modular,
)
from eulerzdd.formulas import dense
from eulerzdd.formulas.dense import formula, plan
from eulerzdd.formulas.dense.twins import twin_graph
from eulerzdd.io.store import directory
from eulerzdd.labels import as_labelled


def with_twins(seed):
    """Classes of vertices, with one multiplicity for each pair of classes."""
    rng = random.Random(seed)
    while True:
        kinds = [kind for kind in range(3) for _ in range(rng.randint(1, 3))]
        times = {pair: rng.randint(0, 2) for pair in combinations_with_replacement(range(3), 2)}
        pairs = [(u, v) for v in range(len(kinds)) for u in range(v)]
        G = nx.MultiGraph([(u, v) for u, v in pairs for _ in range(times[kinds[u], kinds[v]])])
        if 0 < G.number_of_edges() <= 30 and nx.has_eulerian_path(G):
            G.add_edges_from([(v, v) for v in G if rng.random() < 0.2])
            return brute.shuffled(G, seed)


def loopless(G):
    """The graph without its loops, closed by one more edge if its trails are open."""
    odd = [v for v, degree in G.degree if degree % 2]
    return nx.MultiGraph([(u, v) for u, v in G.edges() if u != v] + [odd] * len(odd[:1]))


def twins_of(G):
    return twin_graph(as_labelled(G).structure, 100)


def times(G, k):
    return nx.MultiGraph(list(G.edges) * k)


def residues(parts, primes):
    sums = [part.add_up(range(part.native().slices), primes) for part in parts]
    return {p: sum(column) % p for p, *column in zip(primes, *sums, strict=True)}


def coefficient(G):
    """The coefficient that the sum extracts, by way of another engine."""
    return 2 * count_circuits(G, method="frontier") // formula.circuits_from(2, twins_of(G))


@pytest.mark.parametrize("seed", range(40))
def test_multigraphs_with_loops_and_open_ends_agree_with_brute_force(seed):
    G = brute.random_graph(seed, nx.MultiGraph, edges=7 + seed % 2, nodes=3 + seed % 3 // 2)
    assert count_trails(G, method="dense") == len(brute.walks(G))


@pytest.mark.parametrize("seed", range(40))
def test_unsplit_graphs_agree_with_brute_force_for_any_orders(seed):
    G = loopless(brute.random_graph(seed, nx.MultiGraph, edges=10, nodes=4, closed=True))
    twins, rng = twins_of(G), random.Random(seed)
    orders = [order + rng.randrange(3) for order in formula.least_orders(twins)]
    found = residues(formula.parts_of(twins, orders), plan.Plan(twins, orders).primes([]))
    assert formula.circuits_from(modular.checked_number(found), twins) == len(brute.circuits(G))


@pytest.mark.parametrize("seed", range(50))
def test_graphs_with_twins_agree_with_the_frontier(seed):
    G = with_twins(seed)
    assert count_trails(G, method="dense") == count_trails(G, method="frontier") > 0


@pytest.mark.parametrize(
    "G",
    [
        families.complete(7),
        families.complete(9),
        nx.complete_bipartite_graph(4, 6),
        nx.complete_multipartite_graph(2, 2, 4),
        times(families.complete(4), 4),
        nx.random_regular_graph(6, 9, seed=1),
        *(loopless(with_twins(seed)) for seed in range(15)),
    ],
)
def test_even_and_odd_orders_give_the_same_coefficient(G):
    twins, expected = twins_of(G), coefficient(G)
    least = formula.least_orders(twins)
    mixed = [order + c % 2 for c, order in enumerate(least)]
    for orders in least, mixed, [q + 1 for q in least], [max(least)] * len(least):
        primes = plan.Plan(twins, orders).primes([])
        assert modular.checked_number(residues(formula.parts_of(twins, orders), primes)) == expected


@pytest.mark.parametrize(
    ("n", "published"),
    [
        (13, 6267416821165079203599360),
        (15, 4435711276305905572695127676467200),
        (17, 58393052751308545653929138771580386824519680),
        (19, 14021772793551297695593332913856884153315254190271692800),
    ],
)
def test_complete_graphs_agree_with_oeis_a007082(n, published):
    G = brute.shuffled(families.complete(n), n)
    assert 2 * count_circuits(G) == published * math.factorial((n - 3) // 2) ** n


@pytest.mark.parametrize(
    "G",
    [times(families.complete(3), 60), nx.complete_bipartite_graph(4, 30), families.torus(4)],
    ids=["many primes", "large class", "sparse"],
)
def test_extreme_shapes_agree_with_the_frontier(G):
    assert count_circuits(G, method="dense") == count_circuits(G, method="frontier")


@pytest.fixture(params=dict.fromkeys(name for name, _ in formula._KERNELS))
def each_instruction_set(request, monkeypatch):
    """Runs the test with each instruction set that this processor has."""
    last = max(k for k, (name, _) in enumerate(formula._KERNELS) if name == request.param)
    monkeypatch.setattr(formula, "_KERNELS", formula._KERNELS[: last + 1])


@pytest.mark.parametrize("primes", [1, 4, 7, 12, 16, 19])
@pytest.mark.parametrize("limit", ["largest", 400])
def test_each_kernel_at_each_width(each_instruction_set, primes, limit):
    """The largest primes try the rounding, and small ones often divide a pivot."""
    for G in families.complete(7), families.antiprism(4), nx.complete_multipartite_graph(2, 2, 4):
        twins, expected = twins_of(G), coefficient(G)
        parts = formula.parts_of(twins, formula.least_orders(twins))
        circle = math.lcm(*(part.circle for part in parts))
        below = formula.prime_limit(twins) if limit == "largest" else limit
        chosen = list(islice(modular.primes_below(below, circle), primes))
        assert residues(parts, chosen) == {p: expected % p for p in chosen}


def test_every_instruction_set_of_the_processor_has_a_kernel():
    if not (cpuinfo := Path("/proc/cpuinfo")).exists():
        pytest.skip("this system does not list the processor's features")
    flags = set(cpuinfo.read_text().split())
    needs = {"portable": set(), "avx2": {"avx2", "fma"}, "avx512": {"avx512f"}}
    expected = [name for name, features in needs.items() if features <= flags]
    assert list(dict.fromkeys(name for name, _ in formula._KERNELS)) == expected
    assert {formula._KERNELS[kernel][0] for kernel, _ in formula._passes(19)} == {expected[-1]}


@pytest.mark.parametrize(
    "G",
    [
        families.complete(13),
        families.complete(15),
        nx.random_regular_graph(6, 10, seed=1),
        times(families.complete(5), 9),
    ],
    ids=["even order", "odd order", "no twins", "parallel edges"],
)
def test_the_kernels_agree_on_unfinished_sums(G):
    """A checkpoint, or a cluster of unlike machines, adds up slices from different kernels."""
    twins = twins_of(G)
    for part in formula.parts_of(twins, formula.least_orders(twins)):
        primes = islice(modular.primes_below(formula.prime_limit(twins), part.circle), 16)
        fields = np.array([(p, modular.root_of_unity(part.circle, p)) for p in primes])
        native, sums = part.native(), []
        first, slices = native.slices // 3, 1 + native.slices // 2
        for kernel, (_, lanes) in enumerate(formula._KERNELS):
            passes = (fields[i : i + lanes] for i in range(0, len(fields), lanes))
            found = (native.sum_slices(first, slices, f, kernel, 2, lambda: None) for f in passes)
            sums.append(list(chain.from_iterable(found)))
        assert len(set(sums[0])) == len(fields)
        assert sums == [sums[0]] * len(formula._KERNELS)


@pytest.mark.parametrize("seed", range(20))
def test_twins_are_the_vertices_that_can_be_swapped(seed):
    G = with_twins(seed)
    G.remove_edges_from(list(nx.selfloop_edges(G)))
    nodes = list(G)

    def swappable(u, v):
        return all(G.number_of_edges(u, w) == G.number_of_edges(v, w) for w in set(G) - {u, v})

    assert {frozenset(nodes[v] for v in twins) for twins in twins_of(G).classes} == {
        frozenset(v for v in G if swappable(u, v)) for u in G
    }


def test_the_tasks_and_the_threads_do_not_matter(monkeypatch):
    G = nx.complete_bipartite_graph(6, 6)
    expected = count_circuits(G, method="frontier")
    monkeypatch.setattr(dense, "_THREAD_SECONDS", 1e-9)
    for seconds in 1e-9, 1e-5, 1:
        monkeypatch.setattr(dense, "_TASK_SECONDS", seconds)
        assert count_circuits(G, method="dense", threads=3) == expected


@pytest.mark.parametrize(
    "G",
    [families.complete(19), nx.random_regular_graph(8, 12, seed=2), times(families.complete(7), 8)],
)
def test_the_predicted_terms_are_near_those_of_a_full_search(G):
    planner = plan.Planner(as_labelled(G).structure)
    planner.refine(math.inf)
    work = planner.best.work
    actual = sum(w.part.native().survey(w.part.ranks).terms for w in work)
    assert 0.7 < sum(w.terms for w in work) / actual < 1.4


@pytest.mark.parametrize("seed", range(10))
def test_the_bound_from_the_degrees_is_below_the_ranks(seed):
    G = loopless(with_twins(seed))
    twins = twins_of(G)
    ranks = plan.Plan(twins, formula.least_orders(twins)).ranks
    assert plan._log_fewest_ranks(as_labelled(G).structure) <= math.log(ranks) + 1e-9


def test_a_huge_graph_is_refused_without_a_search_for_twins(monkeypatch):
    monkeypatch.delattr(plan, "twin_graph")
    for G in families.complete(101), families.torus(30):
        with pytest.raises(ResourceLimitError, match=r"over .* terms.*years"):
            count_circuits(G, method="dense")


def test_the_tables_obey_max_memory():
    G = times(families.complete(3), 100)
    with pytest.raises(ResourceLimitError, match=r"dense sum.*max_memory"):
        count_circuits(G, method="dense", max_memory=10**6)
    assert count_circuits(G, method="dense", max_memory=10**7)


def test_max_seconds_ends_the_sum(clock):
    clock.charge("formulas.dense.formula:Part.add_up", 2)
    with pytest.raises(ResourceLimitError, match="max_seconds"):
        count_circuits(families.complete(9), method="dense", max_seconds=1)


class Stopped(Exception):
    pass


@pytest.fixture
def tasks(monkeypatch):
    """The slices and primes of each task. A count writes after each, and stops at `tasks.most`."""

    class Log(list):
        most = math.inf

    log, add_up = Log(), formula.Part.add_up

    def logged(part, slices, primes, *rest):
        if len(log) >= log.most:
            raise Stopped
        log.append((slices, primes))
        return add_up(part, slices, primes, *rest)

    monkeypatch.setattr(formula.Part, "add_up", logged)
    monkeypatch.setattr(directory, "_MIN_INTERVAL", 0)
    monkeypatch.setattr(directory, "_WORK_PER_WRITE", 0)
    return log


def journal_in(folder):
    (path,) = folder.glob("dense-*")
    return directory._FileJournal(path)


def test_a_count_resumes_where_it_stopped_with_the_orders_that_it_had(tasks, tmp_path, monkeypatch):
    G = families.complete(11)
    expected = count_circuits(G, method="dense")
    monkeypatch.setattr(dense, "_TASK_SECONDS", 1e-4)
    with monkeypatch.context() as patch, pytest.raises(Stopped):
        patch.setattr(plan, "_candidates", lambda twins: [plan.Plan(twins, [7])])
        tasks.most = len(tasks) + 2
        count_circuits(G, method="dense", checkpoint=tmp_path, threads=1)
    reached, tasks.most = tasks[-1][0].stop, math.inf
    tasks.clear()
    assert count_circuits(G, method="dense", checkpoint=tmp_path) == expected
    assert tasks[0][0].start == reached > 0
    assert all(prime % 7 == 1 for prime in tasks[0][1])


@pytest.mark.parametrize("begun_on_cluster", [True, False])
def test_a_checkpoint_moves_to_and_from_a_cluster(begun_on_cluster, tmp_path, monkeypatch):
    G = families.complete(11)
    expected, written = count_circuits(G, method="dense"), []
    write = directory._FileJournal.write

    def stop_at_third(journal, position, blocks):
        write(journal, position, blocks)
        written.append(position)
        if len(written) == 3:
            raise Stopped

    monkeypatch.setattr(dense, "_TASK_SECONDS", 1e-5)
    monkeypatch.setattr(directory._FileJournal, "due", True)
    monkeypatch.setattr(directory._FileJournal, "write", stop_at_third)
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with Client(n_workers=1, set_as_default=False, **local) as client:
        first, second = (client, None) if begun_on_cluster else (None, client)
        with pytest.raises(Stopped):
            count_circuits(G, method="dense", client=first, checkpoint=tmp_path)
        assert count_circuits(G, method="dense", client=second, checkpoint=tmp_path) == expected
    assert written == sorted(written)
    assert written[3] > written[2]


@pytest.mark.parametrize(
    ("block", "words", "error"),
    [
        (0, [2], FileFormatError),
        (0, [2**40], FileFormatError),
        (1, [5], FileFormatError),
        (2, [1], FileFormatError),
        (2, [1, 2], ArithmeticError),
    ],
)
def test_a_checkpoint_with_wrong_contents_gives_no_count(block, words, error, tasks, tmp_path):
    G = families.complete(9)
    count_circuits(G, method="dense", checkpoint=tmp_path)
    journal = journal_in(tmp_path)
    position, (*blocks,) = journal.read(10**9)
    blocks[block] = np.array(words, dtype=np.uint64)
    journal.write(position, blocks)
    with pytest.raises(error, match="checkpoint"):
        count_circuits(G, method="dense", checkpoint=tmp_path)


# What release 225425e wrote for this graph, as it finished each of its primes after 32,670 rows.
RELEASED = nx.MultiGraph(
    list(nx.complete_multipartite_graph(2, 2, 2).edges) * 4
    + [(0, 2), (0, 3), (1, 2), (1, 3)] * 3
    + [(4, 5)] * 2
)
SUMS = [3334941805367181301, 316965737156751777, 448429775203619614, 629850124218131958]


@pytest.mark.parametrize(
    ("row", "sums", "new_primes"),
    [
        (6490, [1708281560781773081], 3),
        (32670, SUMS[:1], 2),
        (6490, [SUMS[0], 532050587510800203], 2),
        (32670, SUMS[:2], 1),
        (32670, [modular.first_primes(1)[0], *SUMS[1:3]], 1),  # its first prime failed
        (32670, SUMS, 0),
    ],
)
def test_the_finished_primes_of_a_released_checkpoint_are_used(
    row, sums, new_primes, tasks, tmp_path
):
    expected = 7506396479518700961869457291073478802486067200000000000
    assert count_circuits(RELEASED, method="dense", checkpoint=tmp_path) == expected
    journal_in(tmp_path).write(row, [np.array(sums, dtype=np.uint64)])
    for primes in new_primes, 0:  # the second count reads what the first one wrote
        tasks.clear()
        assert count_circuits(RELEASED, method="dense", checkpoint=tmp_path) == expected
        assert max((len(used) for _, used in tasks), default=0) == primes


def test_a_wrong_residue_is_caught():
    assert modular.from_residues(lambda prime: 3**200 % prime, 317) == 3**200
    with pytest.raises(ArithmeticError, match="check"):
        modular.from_residues(lambda prime: 3**200 % prime, 200)


@pytest.mark.parametrize("order", [2, 12, 210])
def test_primes_have_a_primitive_root_of_the_order(order):
    primes = list(modular.primes_below(2311, order))
    assert primes == [n for n in range(2310, 2, -1) if n % order == 1 and is_prime(n)]
    for prime in primes:
        root = modular.root_of_unity(order, prime)
        assert [k for k in range(1, order + 1) if pow(root, k, prime) == 1] == [order]


def is_prime(n):
    return all(n % d for d in range(2, math.isqrt(n) + 1))
