import pytest

import wsam_opt as ws
from wsam_opt.cli import main
from wsam_opt.studies import FAMILIES

# parties, seats, votes, weights: each as (least, most)
SHAPES = {
    "small": ((1, 4), (1, 7), (1, 12), (1, 40)),
    "bundestag": ((4, 12), (17, 44), (0, 320), (7, 49)),
    "committee": ((10, 10), (25, 25), (5, 299), (10, 49)),
    "wide": ((10, 10), (100, 100), (5, 999), (1, 999)),
    "dense": ((10, 10), (100, 100), (5, 999), (1, 100)),
    "estate": ((5, 5), (28, 28), (1, 4), (1_000, 500_000)),
    "skewed": ((5, 5), (24, 24), (10_000, 500_000), (1, 10**7)),
    "large": ((30, 30), (1_000, 1_000), (10**5, 10**7), (1, 1_000)),
    "huge": ((100, 100), (10_000, 10_000), (10**5, 10**7), (1, 1_000)),
    "coarse": ((20, 20), (50, 50), (5, 299), (1, 1_000)),
}


@pytest.mark.parametrize("family", FAMILIES)
def test_a_family_keeps_its_shape(family):
    for e in ws.draw_elections(family, 1 if family in ("large", "huge") else 100, seed=3):
        figures = ([len(e.parties)], [len(e.seats)], e.votes, e.weights)
        for values, (least, most) in zip(figures, SHAPES[family], strict=True):
            assert least <= min(values) <= max(values) <= most


@pytest.mark.parametrize("family", ["committee", "wide", "dense"])
def test_the_authors_settings_repeat_no_figure(family):
    for e in ws.draw_elections(family, 30):
        assert (len(set(e.votes)), len(set(e.weights))) == (len(e.votes), len(e.weights))


def test_bundestag_has_few_sizes_and_often_a_party_without_votes():
    elections = ws.draw_elections("bundestag", 100)
    assert max(len(set(e.weights)) for e in elections) <= 14
    assert 50 < sum(0 in e.votes for e in elections) < 90


def test_an_election_depends_on_the_seed_but_not_on_the_count():
    assert ws.draw_elections("estate", 9, 4)[:3] == ws.draw_elections("Estate", 3, 4)
    assert len({e.weights for seed in (4, 5) for e in ws.draw_elections("estate", 9, seed)}) == 18


def test_the_draws_behind_the_manuals_figures_stay_the_same():
    assert ws.draw_elections("committee", 1, seed=1)[0].votes[:3] == (44, 271, 114)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("comittee", 1, 0), 'Did you mean "committee"'),
        (("small", -1, 0), "The count is -1"),
        (("small", 1, 0.5), "The seed is 0.5"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(ws.InputError, match=message):
        ws.draw_elections(*arguments)


def test_the_help_names_every_family(capsys):
    main(["study", "--help"])
    printed = capsys.readouterr().out
    assert [name for name in FAMILIES if name not in printed] == []
