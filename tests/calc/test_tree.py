"""A wrong square often costs only time or a little accuracy, so the squares themselves are looked at here."""

from itertools import product

import numpy as np
import pytest

from hazard.calc.tree import forest

CELLS = np.random.default_rng(0).uniform([-90, -50, -5, 0, 0.1], [130, 70, 5, 0.1, 1], (500, 5))


def squares_under(trees, square):
    yield square
    for smaller in range(*trees.links[square, 2:]):
        yield from squares_under(trees, smaller)


def cells_in(trees, square):
    return trees.cells[slice(*trees.links[square, :2])]


def smallest_square(cells):
    """Its stand-ins in order, and its size."""
    trees = forest(np.array(cells, float), (len(cells),), is_divided=True)
    return np.array(sorted(trees.stand_ins[0].round(4).tolist())), trees.boxes[0, 6]


@pytest.mark.parametrize("is_divided", [False, True])
def test_each_tree_has_its_own_cells_and_squares(is_divided):
    trees = forest(CELLS, (300, 301, 500), is_divided)
    for root, given in zip(trees.roots, np.split(CELLS, [300, 301]), strict=True):
        assert np.sort(cells_in(trees, root), axis=0) == pytest.approx(np.sort(given, axis=0))
    squares = [square for root in trees.roots for square in squares_under(trees, root)]
    assert sorted(squares) == list(range(len(trees.boxes)))


def test_a_square_is_bounded_by_its_cells_and_shares_them_among_its_quarters():
    trees = forest(CELLS, (300, 500), is_divided=True)
    for square, (_, _, first, end) in enumerate(trees.links):
        cells = cells_in(trees, square)
        assert trees.boxes[square, :6].tolist() == [*cells[:, :3].min(axis=0), *cells[:, :3].max(axis=0)]
        assert trees.boxes[square, 6] >= 0.9999 * np.ptp(cells[:, :3], axis=0).max()
        assert end - first <= 4
        if end > first:
            assert np.array_equal(np.vstack([cells_in(trees, each) for each in range(first, end)]), cells)


@pytest.mark.parametrize("stretch", [1, 90], ids=["a fault", "the globe"])
def test_the_squares_are_those_of_lattices_of_20_km_and_its_doubles(stretch):
    cells = CELLS * [stretch, stretch, 1, 1, 1]
    trees = forest(cells, (500,), is_divided=True)
    sizes = np.diff(trees.links[:, :2])[:, 0]
    for side_km in (20, 40, 80):
        _, expected = np.unique(cells[:, :2] // side_km, axis=0, return_counts=True)
        assert sorted(sizes[: len(expected)]) == sorted(expected)
        sizes = sizes[len(expected) :]


def test_stand_ins_have_the_weight_mean_and_spread_of_a_flat_square():
    x, y = np.random.default_rng(1).uniform(0, 20, (2, 200))
    cells = np.column_stack([x, y, 0.3 * x - 0.2 * y, 0.001 * x + 0.0005 * y, 1 + x / 20])
    stand_ins, size_km = smallest_square(cells)
    assert stand_ins[:, 4] == pytest.approx(cells[:, 4].sum() / 4)
    assert stand_ins[:, :4].mean(axis=0) == pytest.approx(np.average(cells[:, :4], 0, cells[:, 4]), abs=1e-4)
    spread = np.cov(cells[:, :4].T, aweights=cells[:, 4], bias=True)
    assert np.cov(stand_ins[:, :4].T, bias=True) == pytest.approx(spread, abs=2e-3)
    assert size_km == pytest.approx(max(np.ptp(x), np.ptp(y)))


def test_a_thick_square_counts_as_four_times_the_scatter_that_is_left_out():
    stand_ins, size_km = smallest_square(list(product([5, 15], [6, 14], [-3, 3], [0], [1])))
    assert stand_ins.tolist() == [[x, y, 0, 0, 2] for x in (5, 15) for y in (6, 14)]
    assert size_km == pytest.approx(4 * 3)

    # A shift of ±0.04 changes shaking as ±10 km does, so it is kept before the y of ±4 km.
    stand_ins, size_km = smallest_square(list(product([5, 15], [6, 14], [0], [0, 0.08], [1])))
    assert stand_ins == pytest.approx(np.array([[x, 10, 0, shift, 2] for x in (5, 15) for shift in (0, 0.08)]))
    assert size_km == pytest.approx(4 * 4)


@pytest.mark.parametrize("axis", [0, 1, 2])
def test_stand_ins_are_kept_among_their_cells_and_the_square_counts_as_larger_for_it(axis):
    """Nine tenths at 1 and a tenth at 11 have a mean of 2 and a deviation of 3. So one pair would be at −1."""
    cells = np.ones((5, 5))
    cells[:, axis], cells[:, 4] = [1, 1, 1, 1, 11], [2, 2, 2, 3, 1]
    stand_ins, size_km = smallest_square(cells)
    assert stand_ins[:, axis].tolist() == [1, 1, 5, 5]
    assert size_km == pytest.approx(10 + 4 * 2)
