"""Every public function and method is documented in NumPy's style. Examples run as doctests."""

import inspect
import re

import pytest

import eulerzdd as ez

# These raise nothing of their own.
NEVER_FAIL = {"no_u_turn", "u_turn", "ring", "diamond", "kolam", "bunch", "subdivided_bunch"}
NEVER_FAIL |= {"complete", "exactly", "from_logs", "amend"}


def public(owner):
    for name in getattr(owner, "__all__", None) or dir(owner):
        member = getattr(owner, name)
        if name.startswith("_"):
            continue
        if inspect.ismodule(member) or inspect.isclass(member):
            yield from public(member)
        elif inspect.isfunction(member) or inspect.ismethod(member):
            yield member


@pytest.mark.parametrize("function", list(dict.fromkeys(public(ez))), ids=lambda f: f.__qualname__)
def test_a_docstring_has_every_section(function):
    summary, *parts = re.split(r"^(\w+)\n-+\n", inspect.getdoc(function), flags=re.MULTILINE)
    sections, signature = (
        dict(zip(parts[::2], parts[1::2], strict=True)),
        inspect.signature(function),
    )
    assert summary.split("\n\n")[0].strip().endswith(".")
    named = re.findall(r"^(\S[^:\n]*)", sections.get("Parameters", ""), re.MULTILINE)
    assert set(re.findall(r"\w+", " ".join(named))) == signature.parameters.keys() - {"self"}
    assert ("Returns" in sections or "Yields" in sections) == (
        signature.return_annotation != "None"
    )
    assert "Raises" in sections or function.__name__ in NEVER_FAIL
    assert ">>>" in sections["Examples"]
