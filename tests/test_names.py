"""One name means one thing, and a variable says what it holds."""

import ast
from collections import Counter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


@pytest.fixture(scope="module")
def trees():
    paths = [path for package in ("bot", "criteria") for path in (ROOT / package).rglob("*.py")]
    return {str(path.relative_to(ROOT)): ast.parse(path.read_bytes()) for path in paths}


def test_no_class_name_is_defined_twice(trees):
    names = Counter(
        node.name.lstrip("_") for tree in trees.values() for node in tree.body if isinstance(node, ast.ClassDef)
    )
    assert names
    assert [name for name, count in names.items() if count > 1] == []


def test_no_variable_is_called_each(trees):
    assert [
        path for path, tree in trees.items() if any(getattr(node, "id", "") == "each" for node in ast.walk(tree))
    ] == []
