"""What OpenStreetMap's tags say of a way: who may use it, and in which direction.

The rules are those of its keys ``highway``, ``access`` and ``oneway``, with the worldwide defaults.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from eulerzdd.errors import FileFormatError
from eulerzdd.io.graphs.contents import Columns
from eulerzdd.io.graphs.given import Reading
from eulerzdd.io.graphs.oneway import BLANKS, signs_of_words
from eulerzdd.io.text.escapes import printable
from eulerzdd.io.text.messages import counted
from eulerzdd.wording import note, option, say

__all__ = [
    "HEIGHT_KEYS",
    "Tags",
    "blocks",
    "chosen_ways",
    "layer_of",
    "oneway_column",
    "tags_of_columns",
]

Tags: TypeAlias = Mapping[str, str]

HEIGHT_KEYS = ("layer", "bridge", "tunnel")
"""The keys that `layer_of` reads."""

# The keys that give or deny access, the most specific first.
_MODES = {
    "all": (),
    "walk": ("foot",),
    "bike": ("bicycle", "vehicle"),
    "drive": ("motorcar", "motor_vehicle", "vehicle"),
}
_MAIN_ROADS = ("trunk", "primary", "secondary", "tertiary")
_ROADS = {
    *_MAIN_ROADS,
    *(f"{road}_link" for road in _MAIN_ROADS),
    *("unclassified", "residential", "living_street", "service", "road"),
}
_MOTORWAYS = {"motorway", "motorway_link"}
_FOOTWAYS = {"footway", "pedestrian", "steps", "corridor", "elevator", "bridleway"}
# The kinds of highway that are open to each network unless a tag says otherwise.
_OPEN_KINDS = {
    "walk": _ROADS | _FOOTWAYS | {"track", "path"},
    "bike": _ROADS | {"track", "path", "cycleway"},
    "drive": _ROADS | _MOTORWAYS,
}
_NO_STREETS = {
    *("proposed", "planned", "construction", "abandoned", "disused", "razed", "dismantled", "no"),
    *("platform", "bus_stop", "services", "rest_area"),
}
_PERMISSIONS = {"yes", "designated", "permissive", "destination", "official", "discouraged"}
_SIGNS = {
    **dict.fromkeys(("yes", "true", "1"), 1),
    **dict.fromkeys(("no", "false", "0", "alternating"), 0),
    **dict.fromkeys(("-1", "reverse"), -1),
}
_CYCLEWAYS = ("cycleway", "cycleway:left", "cycleway:right", "cycleway:both")
_POSTS = {"bollard", "block", "cycle_barrier", "jersey_barrier", "chain", "bus_trap", "log"}
_STILES = {"stile", "kissing_gate", "turnstile"}
_WALLS = {"wall", "fence"}
_BARRIERS = {"walk": _WALLS, "bike": _WALLS | _STILES, "drive": _WALLS | _STILES | _POSTS}
_NEGATIVES = ("", "none", "no", "n", "false", "f", "0")
_REASONS_LISTED = 5


def chosen_ways(ways: Sequence[Tags], options: Reading) -> list[int]:
    """Return the indices of the ways in the chosen network, and note the ways left out.

    Raises
    ------
    FileFormatError
        If there is none.
    """
    network = options.network or "all"
    reasons = [_why_left_out(tags, network) for tags in ways]
    kept = [i for i, reason in enumerate(reasons) if reason is None]
    left_out = Counter(filter(None, reasons))
    which = option("network", network)
    if not kept:
        has_other = any(_why_left_out(tags, "all") is None for tags in ways)
        raise FileFormatError(
            say("the file has no street for {}, only {}", which, _listed(left_out))
            if left_out
            else "the file has no street: no way in it has a highway tag",
            *[say("{} takes every street.", option("network", "all"))] * has_other,
        )
    if left_out:
        number = counted(left_out.total(), "way")
        note(say("{} leaves out {}: {}", which, number, _listed(left_out)))
    if options.network is None:
        if closed := sum(ways[i].get("access") in ("no", "private") for i in kept):
            text = "kept {} that the public may not use; {} walk, bike or drive obeys access tags"
            note(say(text, counted(closed, "way"), option("network")))
    elif timed := sum(_has_conditions(ways[i], ("access", *_MODES[network])) for i in kept):
        note(f"access to {counted(timed, 'way')} depends on a condition, which is not modelled")
    return kept


def oneway_column(ways: Sequence[Tags], options: Reading) -> list[int]:
    """Return each way's ``oneway`` for the chosen network.

    It is True along the order of the way's nodes, -1 against that order, and False for two-way.
    """
    network = options.network or "all"
    signs = [_direction(tags, network) for tags in ways]
    keys = _oneway_keys(network)
    unsure = sum(s is None or _has_conditions(t, keys) for s, t in zip(signs, ways, strict=True))
    if unsure and not options.drops_direction:
        note(
            f"the direction of {counted(unsure, 'way')} changes with time or is unclear, which is "
            "not modelled; a condition is ignored, and a reversible way is taken as two-way"
        )
    return [-1 if sign == -1 else bool(sign) for sign in signs]


def blocks(node: Tags, options: Reading) -> bool:
    """Tell whether a node with a ``barrier`` tag stops those who use the chosen network."""
    network = options.network or "all"
    if network == "all":
        return False
    if key := _first(node, (*_MODES[network], "access")):
        return not _permits(node[key])
    return node.get("barrier") in _BARRIERS[network] or node.get("locked") == "yes"


def layer_of(tags: Mapping[str, Any]) -> int:
    """Return a way's level: its ``layer`` unless 0, or else 1 on a bridge and -1 in a tunnel."""
    if (number := re.fullmatch(r"[-+]?\d\d?", _text(tags.get("layer")))) and int(number[0]):
        return int(number[0])
    is_bridge, is_tunnel = (_text(tags.get(key)) not in _NEGATIVES for key in ("bridge", "tunnel"))
    return is_bridge - is_tunnel


def tags_of_columns(columns: Columns) -> list[dict[str, str]] | None:
    """Recover the tags of each line, or return None if the data is not OpenStreetMap's.

    GDAL packs most tags into ``other_tags``. Geofabrik calls the kind of highway ``fclass``. A
    column ``oneway`` may use any of the words that a table may.
    """
    named = {name.lower(): values for name, values in columns.items()}
    kinds = named.get("highway") or named.get("fclass", [])
    known = _OPEN_KINDS["walk"] | _MOTORWAYS | {"cycleway"}
    if not any(known.intersection(_words(kind)) for kind in kinds if isinstance(kind, str)):
        return None
    ways = [
        {key: text for key, text in zip(named, map(_text, row), strict=True) if text not in BLANKS}
        for row in zip(*named.values(), strict=True)
    ]
    signs = signs_of_words({tags.get("oneway", "") for tags in ways}, "fclass" in named)
    for tags in ways:
        tags.update(re.findall(r'"([^"]*)"=>"([^"]*)"', tags.pop("other_tags", "")))
        if "highway" not in named and "fclass" in tags:
            tags["highway"] = tags["fclass"].partition("_grade")[0]
        if tags.get("oneway") in signs:
            tags["oneway"] = str(signs[tags["oneway"]])
    return ways


def _text(value: Any) -> str:
    return str(value).strip().lower().removesuffix(".0")


def _words(value: str) -> list[str]:
    """Split a value that lists several, as ``a;b`` and OSMnx's ``['a', 'b']`` do."""
    return re.findall(r"\w+", value)


def _first(tags: Tags, keys: Iterable[str]) -> str | None:
    return next((key for key in keys if key in tags), None)


def _permits(value: str) -> bool:
    return not _PERMISSIONS.isdisjoint(_words(value)) or value == "unknown"


def _has_conditions(tags: Tags, keys: Iterable[str]) -> bool:
    return any(f"{key}:conditional" in tags for key in keys)


def _why_left_out(tags: Tags, network: str) -> str | None:
    """Name the tag that keeps a way out of the network, or return None if it belongs."""
    if "highway" not in tags:
        return "no highway tag"
    kind = f"highway={tags['highway']}"
    if tags["highway"] in _NO_STREETS:
        return kind
    if tags.get("area") == "yes":
        return "area=yes"
    if network == "all":
        return None
    if not _open_signs(tags, network):
        return "both directions closed"
    # A tag for the mode of travel overrides the rest. The general "access" can close a way, but
    # cannot open one.
    if key := _first(tags, _MODES[network]):
        return None if _permits(tags[key]) else f"{key}={tags[key]}"
    if not _OPEN_KINDS[network].issuperset(_words(tags["highway"])):
        return kind
    if network != "drive" and tags.get("motorroad") == "yes":
        return "motorroad=yes"
    return None if _permits(tags.get("access", "yes")) else f"access={tags['access']}"


def _oneway_keys(network: str) -> list[str]:
    """List the keys that set the direction, the most specific first.

    The plain key ``oneway`` is for vehicles, so it does not apply to walking.
    """
    return [f"oneway:{mode}" for mode in _MODES[network]] + ["oneway"] * (network != "walk")


def _direction(tags: Tags, network: str) -> int | None:
    """Return 1 along the way's nodes, -1 against them, 0 for both, or None if that is unclear."""
    signs = _open_signs(tags, network)
    return None if len(signs) == 2 and _by_oneway(tags, network) is None else sum(signs)


def _open_signs(tags: Tags, network: str) -> set[int]:
    """Return the directions in which a way may be used: 1 along its nodes, and -1 against them.

    Access tags for one direction, such as ``bicycle:backward``, override ``oneway``.
    """
    usual = _by_oneway(tags, network)
    signs = {usual} if usual else {1, -1}
    for side, sign in [("forward", 1), ("backward", -1)] * (network != "all"):
        if key := _first(tags, (f"{mode}:{side}" for mode in _MODES[network])):
            signs = signs | {sign} if _permits(tags[key]) else signs - {sign}
        elif not _permits(tags.get(f"access:{side}", "yes")):
            signs -= {sign}
    return signs


def _by_oneway(tags: Tags, network: str) -> int | None:
    """Return the direction as `_direction` does, but without regard to access tags."""
    key = _first(tags, _oneway_keys(network))
    if network == "walk" and key is None:
        return {"forward": 1, "backward": -1}.get(tags.get("conveying", ""), 0)
    is_implied = tags.get("junction") in ("roundabout", "circular") or tags["highway"] in _MOTORWAYS
    usual = _SIGNS.get(tags[key]) if key else int(is_implied)
    if network == "bike" and key != "oneway:bicycle" and usual and _has_contraflow(tags, usual):
        return 0
    return usual


def _has_contraflow(tags: Tags, sign: int) -> bool:
    """Tell whether a cycle lane runs against a street that is one-way in the direction `sign`."""
    return any(
        tags.get(key, "").startswith("opposite")
        or _SIGNS.get(tags.get(f"{key}:oneway", "")) in (0, -sign)
        for key in _CYCLEWAYS
    )


def _listed(reasons: Counter[str]) -> str:
    parts = [f"{n:,} with {printable(why[:40])}" for why, n in reasons.most_common(_REASONS_LISTED)]
    return ", ".join(parts + ["and others"] * (len(reasons) > _REASONS_LISTED))
