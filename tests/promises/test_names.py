"""A program, formula or script written against a release keeps working. The files never change."""

import json
from pathlib import Path

import pytest

from tests.promises.surface import surface

pytestmark = pytest.mark.xdist_group("names")
RELEASES = sorted(Path(__file__).parent.glob("*.json"))


@pytest.fixture(scope="module")
def today(tmp_path_factory):
    return surface(tmp_path_factory.mktemp("surface"))


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_every_released_name_is_still_there_and_in_its_place(today, release):
    promised = json.loads(release.read_text())
    ordered, named, spills = promised["in order"], promised["in any order"], promised["spills"]
    assert {
        key: today["in order"].get(key, [])[: len(names)] for key, names in ordered.items()
    } == ordered
    assert {key: today["spills"].get(key) for key in spills} == spills
    lost = {
        key: set(names) - set(today["in any order"].get(key, ())) for key, names in named.items()
    }
    assert {key: names for key, names in lost.items() if names} == {}
    assert named.keys() <= today["in any order"].keys()
