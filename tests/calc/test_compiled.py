"""The compiled loops on small random inputs, against what their descriptions say. They pass uncompiled too."""

import numpy as np
import pytest
from scipy.ndimage import map_coordinates
from scipy.spatial.distance import cdist

from hazard.calc.compiled import fill_table, sum_cells
from hazard.calc.compiled_patches import newton_terms
from hazard.calc.tree import forest


def test_a_table_holds_each_magnitude_s_tail_at_the_nearest_phase():
    random = np.random.default_rng(0)
    survival = random.uniform(size=(5, 7)).astype(np.float32)
    median, first = random.uniform(-8, 20, (30, 3)), np.array([0.3, -1.6])
    weights = np.array([[1, 0, 2], [0.5, 3, 0]], np.float32)
    table = np.zeros((30, 12, 2), np.float32)
    fill_table(table, median, weights, first, survival, np.empty(12, np.float32))

    expected = np.zeros(table.shape)
    for row, column, lane, magnitude in np.ndindex(30, 12, 2, 3):
        steps, fraction = divmod(first[lane] + column - median[row, magnitude], 1)
        chance = float(steps < 0) if abs(steps) > 3 else survival[round(4 * fraction), 3 + int(steps)]
        expected[row, column, lane] += weights[lane, magnitude] * chance
    assert table == pytest.approx(expected, rel=1e-5)


def points_seen_from(tile, trees, root, coarseness):
    """A square of over four cells is stood in for if it is small for how much farther it is than the nearest."""

    def gap_km(square):
        return np.linalg.norm(tile - np.clip(tile, trees.boxes[square, :3], trees.boxes[square, 3:6]))

    def smaller(square):
        return range(*trees.links[square, 2:])

    def points(square):
        cells = trees.cells[slice(*trees.links[square, :2])]
        if len(cells) > 4 and trees.boxes[square, 6] < coarseness * (gap_km(square) - gap_km(nearest) - 6):
            return trees.stand_ins[square]
        return np.vstack([points(each) for each in smaller(square)]) if len(cells) > 4 and smaller(square) else cells

    nearest = root
    while smaller(nearest):
        nearest = min(smaller(nearest), key=gap_km)
    return points(root)


@pytest.mark.parametrize(("lanes", "coarseness"), [(1, 0.9), (3, 0.5), (2, 0)])
def test_a_sum_interpolates_the_table_at_the_points_that_its_tile_sees(lanes, coarseness):
    random = np.random.default_rng(lanes)
    cells = random.uniform([-50, -40, -8, 0, 0.5], [50, 40, 8, 0.02, 1], (210, 5))
    cells[:, 2] += 0.4 * cells[:, 0]
    trees = forest(cells, (130, 200, 210), is_divided=coarseness > 0)
    table = random.uniform(size=(50, 8, lanes)).astype(np.float32)

    # From one site to the next, the tile moves along one axis.
    tiles = np.zeros((24, 3))
    for site in range(1, 24):
        tiles[site] = tiles[site - 1]
        tiles[site, site % 3] = random.uniform(-70, 70)
    tiles[0], tiles[12] = tiles[-1], tiles[10]  # and some come again
    sites = np.column_stack([tiles + random.uniform(-6, 6, (24, 3)), random.uniform(0, 4, 24), tiles])
    found = np.zeros((24, 3, lanes), np.float32)
    sum_cells(table, np.float32([3, 1, 100]), trees, np.float32(coarseness), sites.astype(np.float32), found)

    for site, tree, lane in np.ndindex(found.shape):
        points = points_seen_from(tiles[site], trees, trees.roots[tree], coarseness)
        row = 3 * np.linalg.norm(points[:, :3] - sites[site, :3], axis=1) ** 0.5 - 1
        column = sites[site, 3] + 100 * points[:, 3]
        expected = map_coordinates(table[..., lane], [row, column], order=1) @ points[:, 4]
        assert found[site, tree, lane] == pytest.approx(expected, rel=1e-4)


def test_newton_s_terms_are_bells_and_a_constant_with_each_node_where_the_others_say_least():
    position = np.random.default_rng(0).uniform([100, -40, 7], [130, 10, 27], (60, 3))
    terms, nodes = np.zeros((9, 60)), np.zeros(9, np.int64)
    newton_terms(position.T.copy(), terms, nodes)

    middle = (position.min(axis=0) + position.max(axis=0)) / 2
    assert nodes[0] == np.linalg.norm(position - middle, axis=1).argmin()
    assert (terms[0] == 1).all()

    # Ordinary kriging from the earlier nodes leaves a covariance, of which the next term is one row.
    bells = 1 / (1 + (cdist(position, position) / (4 * np.ptp(position, axis=0).max())) ** 2)
    for count in range(1, 9):
        known = np.vstack([bells[nodes[:count]], np.ones(60)])
        system = np.column_stack([known[:, nodes[:count]], [*np.ones(count), 0]])
        left = bells - known.T @ np.linalg.solve(system, known)
        node = left.diagonal().argmax()
        assert nodes[count] == node
        assert terms[count] == pytest.approx(left[node] / left[node, node], abs=1e-7)


def test_sites_on_one_spot_are_each_a_node_once():
    terms, nodes = np.zeros((4, 6)), np.zeros(4, np.int64)
    newton_terms(np.ones((3, 6)), terms, nodes)
    assert len(set(nodes)) == 4
    assert terms[:, nodes].tolist() == [[1, 1, 1, 1], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]
