"""What a build may and may not do to folders."""

import json
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from limitframe_site import output
from limitframe_site.cli import main
from limitframe_site.files import new_folder, read_tree
from limitframe_site.layer import Layer


@pytest.mark.parametrize("name", ["thesis.tex", output.RECORD])
def test_foreign_folder_is_left_alone(tmp_path, capsys, name):
    (tmp_path / name).write_text("mine")
    assert main(["build", str(tmp_path), "--source", "offline"]) == 2
    assert "is not a limitframe site" in capsys.readouterr().err
    assert read_tree(tmp_path) == {name: b"mine"}


def test_rebuild_removes_its_own_old_files_only(tmp_path):
    output.write_site(tmp_path, {"index.html": b"1", "assets/old/a.js": b""}, "first")
    (tmp_path / "CNAME").write_text("mine")
    output.write_site(tmp_path, {"index.html": b"2", "assets/new/a.js": b""}, "second")
    assert set(read_tree(tmp_path)) == {"index.html", "assets/new/a.js", "CNAME", output.RECORD}
    assert not (tmp_path / "assets/old").exists()


def test_record_cannot_reach_outside_the_site(tmp_path):
    site, neighbour = tmp_path / "site", tmp_path / "neighbour"
    site.mkdir()
    neighbour.write_text("mine")
    (site / output.RECORD).write_text(json.dumps({"files": ["../neighbour"]}))
    output.write_site(site, {"index.html": b""}, "stamp")
    assert neighbour.exists()


def test_site_is_stale_after_a_change_or_a_loss(tmp_path):
    output.write_site(tmp_path, {"index.html": b""}, "stamp")
    assert output.is_current(tmp_path, "stamp")
    assert not output.is_current(tmp_path, "other")
    (tmp_path / "index.html").unlink()
    assert not output.is_current(tmp_path, "stamp")


def test_builds_racing_for_the_cache_leave_one_whole_layer(tmp_path):
    together = threading.Barrier(4)

    def save(number):
        with new_folder(tmp_path / "layer") as draft:
            Layer({f"file{number}": b"x"}, {"by": number}).save(draft)
            together.wait()

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(save, range(4)))
    layer = Layer.load(tmp_path / "layer")
    assert list(layer.files) == [f"file{layer.manifest['by']}"]
    assert [path.name for path in tmp_path.iterdir()] == ["layer"]


def test_damaged_layer_is_not_used(tmp_path):
    Layer({"a.js": b"whole"}).save(tmp_path)
    (tmp_path / "a.js").write_bytes(b"who")
    assert Layer.load(tmp_path) is None
