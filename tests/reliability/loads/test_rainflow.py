from collections import Counter

import numpy as np
import pytest
import rainflow

from weldtoe.reliability.loads import CountedRanges, count_rainflow


def tally(ranges, counts):
    total = Counter()
    for size, count in zip(ranges, counts, strict=True):
        total[round(float(size), 9)] += float(count)
    return {size: count for size, count in total.items() if size}


def ours(series, residue="half"):
    cycles = count_rainflow(series, residue)
    return tally(cycles.ranges, cycles.counts)


def peer(series):
    return tally(*zip(*rainflow.count_cycles(series), strict=True))


@pytest.mark.parametrize("seed", range(12))
def test_the_rainflow_package_agrees(seed):
    random = np.random.default_rng(seed)
    series = random.normal(size=random.integers(3, 6000)).cumsum()
    series = np.round(series) if seed % 2 else series  # plateaus and equal ranges
    assert ours(series) == peer(series)


def test_a_measured_sea_agrees_too(shared):
    series = np.loadtxt(shared / "files/timeseries/sea.dat")[:, 1]
    assert ours(series) == peer(series)


@pytest.mark.parametrize("seed", range(6))
def test_a_closed_residue_gives_what_one_more_pass_adds(seed):
    series = np.random.default_rng(seed).normal(size=200)
    three, two = (Counter(peer(np.tile(series, passes))) for passes in (3, 2))
    assert ours(series, "closed") == dict(three - two)


def test_end_points_count_and_means_are_known():
    cycles = count_rainflow([0, 1, 2, 10])
    assert (cycles.ranges.tolist(), cycles.counts.tolist()) == ([10], [0.5])
    assert cycles.means([0, 1, 2, 10]).tolist() == [5]
    assert ours([3, 3, 3]) == ours([1]) == {}


@pytest.mark.parametrize("bad", [np.nan, np.inf])
@pytest.mark.parametrize("place", [0, 2, 4])
def test_a_gap_is_refused(bad, place):
    series = np.array([0.0, 1, -1, 2, 0])
    series[place] = bad
    with pytest.raises(ValueError, match="NaN"):
        count_rainflow(series)


def test_partial_moments_of_several_series_are_plain_sums():
    series = np.random.default_rng(0).normal(size=(5, 300))
    series[2] = 1
    cycles = count_rainflow(series)
    lower, upper = np.tile([[0, 1, 2]], (5, 1)), np.tile([[1, 2.5, np.inf]], (5, 1))
    found = CountedRanges(cycles.ranges, cycles.counts, cycles.first).moment(3, lower, upper)
    for row, each in enumerate(series):
        counted = peer(each) if np.ptp(each) else {}
        expected = [
            sum(n * s**3 for s, n in counted.items() if a < s <= b)
            for a, b in zip(lower[0], upper[0], strict=True)
        ]
        assert found[row] == pytest.approx(expected)
