import cmath
import math
import runpy
import sys
from collections import Counter
from functools import cache
from itertools import pairwise
from pathlib import Path

import brute
import networkx as nx
import numpy as np
import pytest
from matplotlib.image import imread

EXAMPLES = Path(__file__).parents[1] / "examples"


@pytest.fixture
def run(capsys, monkeypatch):
    """Run an example, and return its variables and the lines that it printed."""

    def run(name, *arguments):
        monkeypatch.setattr(sys, "argv", [name, *arguments])
        variables = runpy.run_path(str(EXAMPLES / name), run_name="__main__")
        return variables, capsys.readouterr().out.splitlines()

    return run


def words(line):
    return line.partition(": ")[2].split()


def test_the_scaffold_route_is_an_a_trail(run):
    variables, (count, route) = run("a_trail.py")
    solid, corners = variables["solid"], [int(word) for word in words(route)]
    # The A-trails of a medial graph go round the spanning trees of the graph it was made from.
    laplacian = 3 * np.eye(8) - nx.to_numpy_array(nx.cubical_graph())
    assert words(count) == [str(round(np.linalg.det(laplacian[1:, 1:])))]
    assert Counter(map(frozenset, pairwise(corners))) == Counter(map(frozenset, solid.edges))
    faces = [set(cycle) for cycle in nx.chordless_cycles(solid, length_bound=4)]
    assert len(faces) == 14
    for turn in zip(corners, corners[1:], corners[2:] + corners[1:2], strict=False):
        assert any(set(turn) <= face for face in faces)


def test_the_pen_path_turns_least(run):
    variables, (count, least, path) = run("pen_path.py")
    at = {node: complex(*point) for node, point in variables["pos"].items()}

    def turning(steps):
        lines = [at[v] - at[u] for u, v in steps]
        return sum(abs(math.degrees(cmath.phase(b / a))) for a, b in pairwise(lines))

    strokes = {brute.steps_of(walk) for walk in brute.walks(variables["fish"], "gill")}
    stroke = tuple(pairwise(words(path)))
    assert words(count) == [str(len(strokes))]
    assert stroke in strokes
    assert turning(stroke) == pytest.approx(min(map(turning, strokes)))
    assert float(words(least)[0]) == pytest.approx(turning(stroke), abs=0.05)


def test_the_shuffles_keep_the_pair_counts(run):
    _, lines = run("dna_shuffle.py")
    dna, count, *shuffles = (words(line)[0] for line in lines)

    @cache
    def endings(letter, pairs):
        onward = {pair[1]: i for i, pair in enumerate(pairs) if pair[0] == letter}
        return (
            sum(endings(c, pairs[:i] + pairs[i + 1 :]) for c, i in onward.items()) if pairs else 1
        )

    pairs = sorted(pairwise(dna))
    assert int(count) == endings(dna[0], tuple(pairs))
    assert len(set(shuffles)) > 1
    assert all(text[0] == dna[0] and sorted(pairwise(text)) == pairs for text in shuffles)


def test_the_shuffles_of_a_fasta_file(run, tmp_path):
    (tmp_path / "genome.fa").write_text(">genome\n" + "ACTAGGTCAT\n" * 5000)
    variables, lines = run("dna_shuffle.py", str(tmp_path / "genome.fa"))
    assert lines[0].endswith("... has 5000 CTAG")
    assert Counter(pairwise(variables["shuffled"])) == Counter(pairwise("ACTAGGTCAT" * 5000))


def test_the_scripts_make_all_the_manuals_pictures(run, tmp_path):
    run("tutorial_pictures.py", str(tmp_path))
    run("gallery_pictures.py", str(tmp_path))
    made, shown = sorted(tmp_path.iterdir()), sorted((EXAMPLES.parent / "docs/pictures").iterdir())
    assert [picture.name for picture in made] == [picture.name for picture in shown]
    for picture in made:
        assert imread(picture).std() > 0.05
        assert picture.stat().st_size < 200_000


def test_the_kolam_is_one_line_that_never_goes_straight_through(run, tmp_path):
    variables, lines = run("kolam.py", str(tmp_path / "kolam.png"), "14")
    assert lines[0].startswith(f"drew one line of {4 * 14**2} steps")
    steps = np.diff(variables["circuit"].vertices, axis=0)
    assert not (steps * np.roll(steps, 1, axis=0)).sum(axis=1).any()
    assert imread(tmp_path / "kolam.png").std() > 0.1
