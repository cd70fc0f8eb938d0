"""Every exported name serves in a notebook's help."""

import inspect
from functools import cached_property

import pytest

import wsam_opt as ws


@pytest.mark.parametrize("name", [name for name in ws.__all__ if not name.isupper()])
def test_it_and_its_public_members_have_docstrings(name):
    thing = getattr(ws, name)
    assert thing.__doc__
    assert not thing.__doc__.startswith(f"{name}("), "that is only what a dataclass makes up"
    members = inspect.getmembers_static(thing) if inspect.isclass(thing) else []
    for member, value in members:
        value = value.fget if isinstance(value, property) else getattr(value, "__func__", value)
        value = value.func if isinstance(value, cached_property) else value
        if not member.startswith("_") and str(getattr(value, "__module__", "")).startswith(
            "wsam_opt"
        ):
            assert not inspect.isfunction(value) or inspect.getdoc(getattr(thing, member)), member
