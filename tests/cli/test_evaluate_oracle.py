"""The arithmetic of `roadspot evaluate`, against the formulas of docs/evaluate.md in NumPy."""
import numpy as np
import pytest
from scipy import optimize, stats

from works_town import (FIRST, LAST, MEAN, PLACES, ROADS, SHAPE, WIDTH, WORKS, WorksTown, box,
                        middle)

EVERY = np.arange(ROADS * PLACES)


def solve(score, start):
    found = optimize.root(score, start, tol=1e-12)
    assert np.abs(score(found.x)).max() < 1e-6
    return found.x


class Model:
    """Both steps of the fit, for works that each cover one place."""

    def __init__(self, town, treated):
        self.before, self.after = town.counts(town.day < WORKS), town.counts(town.day > WORKS)
        untreated = np.abs(EVERY[:, None] - treated).min(axis=1) * WIDTH - WIDTH / 2 > 100
        self.ratio = self.after[untreated].sum() / self.before[untreated].sum()
        rate = self.before[untreated].sum() / (len(EVERY) * WIDTH)

        x, y = middle(EVERY)
        early = town.day < WORKS
        distance = np.hypot(x[:, None] - town.x[early], y[:, None] - town.y[early])
        self.beside = (distance <= 50).sum(axis=1) - self.before
        street = self.before.reshape(ROADS, PLACES).sum(axis=1).repeat(PLACES) - self.before
        self.traits = [np.log1p(self.beside), np.log1p(self.beside) ** 2 / 4,
                       np.log1p(((distance > 50) & (distance <= 100)).sum(1)),
                       np.log((street + 1) / (rate * (PLACES * WIDTH + 200) + 1)),
                       np.full(len(EVERY), np.log(WIDTH / 20))]
        start = np.where(self.before > 0, self.before, rate * WIDTH / (1 + rate * WIDTH))
        self.t = t = self.terms(self.before)

        robbins = self.before @ self.terms(np.maximum(self.before - 1, 0))
        first = solve(lambda b: robbins - (start * np.exp(t @ b)) @ t - b / 2 ** 2,
                      np.zeros(t.shape[1]))
        self.precision = 1 / np.array([0.1] + [0.2] * (len(first) - 1)) ** 2

        def score(b):
            self.mean = self.ratio * start * np.exp(t @ b)
            self.weight = untreated / (1 + 0.02 * self.mean)
            return (self.weight * (self.after - self.mean)) @ t - self.precision * (b - first)
        solve(score, first)

    def terms(self, own):
        site = own + self.beside
        return np.column_stack(
            [np.ones(len(own)), own == 0, 1 / (1 + own), (1 + own) ** -0.5, (1 + site) ** -0.5]
            + [1 / (1 + (site / step) ** 2) for step in (4, 12, 36, 108, 324)]
            + [trait * (1.0 + own) ** power for trait in self.traits for power in (-1, -0.5)])

    def variance(self, places, drift):
        """Of the true mean of these places together: their own parts and the sandwich."""
        t, mean = self.t, self.mean
        own = mean * np.minimum(self.ratio, mean / (self.before + 1)) + (drift * mean) ** 2
        bread = np.diag(self.precision) + t.T * (self.weight * mean) @ t
        meat = np.diag(self.precision) + t.T * (self.weight ** 2 * (mean + own)) @ t
        lever = np.linalg.solve(bread, mean[places] @ t[places])
        return own[places].sum() + lever @ meat @ lever


@pytest.fixture(name="study", scope="module")
def study_fixture(tmp_path_factory):
    town = WorksTown(tmp_path_factory.mktemp("oracle"))
    treated = np.array(town.worst(25))
    town.drop(np.isin(town.place, treated) & (town.day > WORKS), 0.3)
    total = town.evaluate(town.works([box(place) for place in treated]))
    rows = [(total, treated)] + [(site, treated[[i]]) for i, site in enumerate(town.sites)]
    return town, Model(town, treated), rows


def test_counts_and_the_naive_effect(study):
    _, model, rows = study
    for row, places in rows:
        before, after = model.before[places].sum(), model.after[places].sum()
        assert (row["before"], row["after"]) == (before, after)
        assert row["naive_effect"] == pytest.approx(
            after / before * ((WORKS - FIRST) / (LAST - WORKS)))


def test_the_expected_accidents_and_their_error(study):
    town, model, rows = study
    for row, places in rows:
        assert row["expected"] == pytest.approx(model.mean[places].sum(), rel=1e-3)
        assert row["expected_sd"] ** 2 == pytest.approx(
            model.variance(places, town.summary["site_drift"]), rel=5e-3)


def test_the_effect_and_its_interval(study):
    for row, _ in study[2]:
        after, expected = row["after"], row["expected"]
        shape = (expected / row["expected_sd"]) ** 2
        low, high = stats.f.ppf([0.025, 0.975], 2 * after + 1, 2 * shape) * (after + 0.5) / expected
        assert [row["effect"], row["effect_low"], row["effect_high"]] == pytest.approx(
            [after / expected, low if after else 0, high], rel=1e-5)


def test_the_months_that_would_show_a_fall_of_30_percent(tmp_path):
    town = WorksTown(tmp_path)
    works = town.works([box(place) for place in town.worst(25)])
    waits = []
    for row in [town.evaluate(works, "--after", "90d"), *town.sites]:
        later = row["expected"] * (1 + np.arange(121) * 30.4375 / 90)
        shape = (row["expected"] / row["expected_sd"]) ** 2
        highs = stats.f.ppf(0.975, 1.4 * later + 1, 2 * shape) * (0.7 * later + 0.5) / later
        waits.append(next(iter(np.flatnonzero(highs <= 1)), None))
        assert row["months_needed"] == waits[-1]
    assert waits[0] > 0 and None in waits


def test_it_agrees_with_hauer_who_is_told_the_true_prior(study):
    _, model, rows = study
    total, places = rows[0]
    weight = 1 / (1 + MEAN / SHAPE)
    estimate = (weight * MEAN + (1 - weight) * model.before[places]).sum()
    expected, variance = model.ratio * estimate, model.ratio ** 2 * (1 - weight) * estimate
    effect = total["after"] / expected / (1 + variance / expected ** 2)
    assert total["effect"] == pytest.approx(effect, rel=0.07)
    assert total["naive_effect"] < 0.88 * effect
