import numpy as np
import pytest
from scipy import sparse
from simulation import grid_pairs, grid_points

from netadjust.core.progress import SILENT
from netadjust.core.solver.cholesky import Factor, Tree
from netadjust.core.solver.cofactors import Cofactors
from netadjust.core.solver.ordering import dissect


def shape(name, rng):
    if name == "star":
        return np.zeros(599, dtype=int), np.arange(1, 600), rng.normal(size=(600, 2))
    if name == "scattered":
        return np.arange(600), rng.integers(0, 600, 600), rng.normal(size=(600, 2))
    size = (300, 2) if name == "corridor" else (25, 24)
    positions = grid_points(*size, rng)[:, :2]
    return *grid_pairs(*size), positions * (np.nan if name == "no positions" else 1)


def ordered_system(name):
    rng = np.random.default_rng(1)
    first, second, positions = shape(name, rng)
    links = sparse.csr_matrix((rng.uniform(-1, -0.1, len(first)), (first, second)), shape=(600, 600))
    links = links + links.T
    order, starts = dissect(links, positions, 12, SILENT)
    assert sorted(order) == list(range(600))
    matrix = (links + sparse.diags(abs(links).sum(axis=1).A1 + 0.1)).tocsr()[order][:, order]
    return matrix, Tree(matrix, starts)


@pytest.mark.parametrize("name", ["grid", "corridor", "star", "scattered", "no positions"])
def test_solutions_and_the_selected_inverse_equal_the_dense_ones(name):
    matrix, tree = ordered_system(name)
    factor = Factor(tree, matrix, np.zeros(600), matrix.diagonal(), SILENT)
    inverse, selected = np.linalg.inv(matrix.toarray()), factor.selected_inverse(SILENT).tocoo()
    np.testing.assert_allclose(factor.solve(np.eye(600)[:, ::7]), inverse[:, ::7], atol=1e-12)
    np.testing.assert_allclose(selected.data, inverse[selected.row, selected.col], atol=1e-12)
    chosen = np.array([5, -1, 590, 17])
    wanted = inverse[np.ix_(chosen, chosen)] * np.outer(chosen >= 0, chosen >= 0)
    np.testing.assert_allclose(Cofactors.of(factor).among(chosen), wanted, atol=1e-12)


@pytest.mark.parametrize("name, widest", [("star", 14), ("corridor", 20), ("grid", 70), ("no positions", 110)])
def test_fronts_stay_small(name, widest):
    assert max(front.stop - front.start + len(front.border) for front in ordered_system(name)[1].fronts) <= widest


def test_a_vanishing_pivot_is_listed():
    matrix = sparse.csr_matrix(np.array([[2.0, 0, 0], [0, 1, -1], [0, -1, 1]]))
    assert Factor(Tree(matrix, np.array([0])), matrix, np.zeros(3), matrix.diagonal(), SILENT).vanished == [2]
