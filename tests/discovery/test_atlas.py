import pickle

import pytest

import wsam_opt as ws
from wsam_opt.core.deadline import Deadline
from wsam_opt.discovery import SearchStatus, survey
from wsam_opt.discovery.search import search
from wsam_opt.report.render.hasse import layout
from wsam_opt.report.subjects import reportable

AXIOMS = ["WEFX", "WEF1", "WUQ-X", "WUQ-1", "WLQ-1"]
SMALL = ws.Range(3, 3, 2, 4)


@pytest.fixture(scope="module")
def atlas():
    return ws.atlas(AXIOMS, "adams,greedy", range=SMALL, workers=1, engine="cp-sat", beyond=False)


def test_what_was_inferred_is_what_a_search_finds(atlas):
    assert atlas.searches < len(atlas.findings) == 20 + 15 + 16
    for finding in atlas.findings:
        assert search(finding.claim, SMALL, Deadline(), "cp-sat") == finding


def test_the_diagram_is_the_catalogue(atlas):
    assert set(atlas.hasse().edges) == {
        ("WEFX", "WEF1"),
        ("WEFX", "WUQ-X"),
        ("WEF1", "WUQ-1"),
        ("WUQ-X", "WUQ-1"),
    }


def test_axioms_that_the_range_cannot_tell_apart_share_a_node():
    atlas = ws.atlas("WUQ-X,WUQ-1,WEF1", [], range=ws.Range(3, 3, 1, 3), workers=1, beyond=False)
    assert list(atlas.hasse().edges) == [("WEF1", "WUQ-X = WUQ-1")]


def test_a_node_of_many_axioms_fits_the_picture():
    figure = ws.atlas(ws.AXIOMS[:8], [], range=ws.Range(2, 1, 1, 1), workers=1, beyond=False).plot()
    figure.draw_without_rendering()
    (axes,) = figure.axes
    (node,) = axes.texts
    assert node.get_window_extent().height < axes.get_window_extent().height


def test_the_layout_keeps_stronger_axioms_above_and_none_on_another():
    graph = ws.implication_graph(whole_weights=True)
    spots = layout(graph)
    assert len(set(spots.values())) == len(ws.AXIOMS)
    assert all(spots[a][1] < spots[b][1] for a, b in graph.edges)


def test_findings_are_looked_up_by_name(atlas):
    assert atlas.exists("wlq-1", "wef1").summary == "votes 4,1,1; weights 1,1,1"
    assert atlas.implies("WEF1", "WUQ-X").status == "refuted"
    assert atlas.satisfies("hamilton", "WUQ-1").status == "holds-in-range"
    with pytest.raises(ws.InputError, match="does not have"):
        atlas.satisfies("dhondt", "WEFX")
    assert pickle.loads(pickle.dumps(atlas)) == atlas


def test_a_saved_atlas_has_every_counterexample_and_verifies(tmp_path):
    atlas = ws.atlas(
        "WEFX,WEF1,WLQ-1", "adams", range=ws.Range(2, 3, 2, 2), workers=1, beyond=False
    )
    ws.save(atlas, tmp_path / "atlas.md")
    text = (tmp_path / "atlas.md").read_text()
    assert all(f.summary.split(" | ")[0] in text for f in atlas.findings)
    document = reportable(atlas)._document_()
    assert ws.verify(document).accepted
    document["hasse"][0].reverse()
    assert not ws.verify(document)
    document = reportable(atlas)._document_()
    del document["claims"][0]
    assert not ws.verify(document)


def test_nothing_is_inferred_from_an_undecided_claim():
    atlas = ws.atlas(AXIOMS[:4], "adams", time_limit=1e-9, workers=1, engine="enumeration")
    assert atlas.count(SearchStatus.UNKNOWN) == len(atlas.findings)
    assert not atlas.hasse().edges


def test_an_interruption_keeps_what_is_known(monkeypatch):
    def interrupt_at_methods(claim, *arguments):
        if claim.kind == "satisfies":
            raise KeyboardInterrupt
        return search(claim, *arguments)

    monkeypatch.setattr(survey, "search", interrupt_at_methods)
    with pytest.raises(ws.Interrupted) as caught:
        ws.atlas("WEFX,WEF1", "adams", range=SMALL, workers=1)
    assert caught.value.result.implies("WEFX", "WEF1").status == "holds-in-range"
    assert caught.value.result.satisfies("adams", "WEFX").status == "unknown"


@pytest.mark.slow
def test_a_cluster_gives_the_same_atlas():
    distributed = pytest.importorskip("distributed")
    methods = ["greedy", lambda held, weight: held + weight / 3]
    options = {"range": ws.Range(2, 2, 2, 2), "engine": "enumeration", "beyond": False}
    with distributed.LocalCluster(
        n_workers=1, processes=False, host="127.0.0.1", protocol="tcp", dashboard_address=None
    ) as cluster:
        remote = ws.atlas("WEFX,WUQ-1", methods, scheduler=cluster.scheduler_address, **options)
    assert remote == ws.atlas("WEFX,WUQ-1", methods, workers=1, **options)
