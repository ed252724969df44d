"""Solvers that work on whole columns.

Each case stops on its own, so its result doesn't depend on its neighbours. A case that doesn't
converge gets NaN, which becomes that row's error. SciPy's are scalar, or slow to import.
"""

from collections.abc import Callable

import numpy as np

from calcrete.calc.expression import Array


def find_root(function: Callable[[Array], Array], low: Array, high: Array) -> Array:
    """The root between `low` and `high`, by the Illinois variant of false position."""
    old, new = np.array(low, float), np.array(high, float)
    f_old, f_new = function(old), function(new)
    root = np.where(np.abs(f_old) < 1e-14, old, np.where(np.abs(f_new) < 1e-14, new, np.nan))
    searching = np.isnan(root) & (f_old * f_new < 0)
    for _ in range(100):
        if not searching.any():
            break
        guess = np.where(searching, new - f_new * (new - old) / (f_new - f_old), new)
        f_guess = function(guess)
        crossed = f_guess * f_new < 0
        old, f_old = np.where(crossed, new, old), np.where(crossed, f_new, f_old / 2)
        found = searching & ((np.abs(f_guess) < 1e-15) | (np.abs(guess - new) <= 1e-14 * np.abs(guess)))
        root[found] = guess[found]
        searching &= ~found
        new, f_new = guess, f_guess
    return root


def minimise(function: Callable[[Array, Array], Array], x: Array, y: Array, x_min: Array) -> tuple[Array, Array]:
    """The minimum of a convex function over x ≥ x_min and any y, by Newton's method from (x, y)."""
    h = 2e-5
    x = np.maximum(x, x_min)
    searching = np.ones(len(x), bool)
    for _ in range(60):
        centre = function(x, y)
        east, west = function(x + h, y), function(x - h, y)
        north, south = function(x, y + h), function(x, y - h)
        gx, gy = (east - west) * h / 2, (north - south) * h / 2
        hxx, hyy = east + west - 2 * centre, north + south - 2 * centre
        hxy = function(x + h, y + h) - east - north + centre
        curvature = hxx - hxy**2 / hyy
        dx = np.clip((hxy * gy / hyy - gx) / np.abs(curvature), -1, 1)
        next_x = np.maximum(x + dx, x_min)
        dx = next_x - x
        dy = np.clip(-(gy + hxy * dx) / hyy, -1, 1)
        x, y = np.where(searching, next_x, x), np.where(searching, y + dy, y)
        searching &= ~(np.maximum(np.abs(dx), np.abs(dy)) < 1e-5)  # the step after it would be under 1e-9
        if not searching.any():
            break
    return np.where(searching, np.nan, x), np.where(searching, np.nan, y)


def search_minimum(function: Callable[[Array], Array], low: Array, high: Array) -> tuple[Array, Array]:
    """The global minimum in low…high on ever finer grids, and whether it lies on an edge.

    `function` takes and returns a row of points for each case, with infinity where a point is not allowed.
    """
    cases = np.arange(len(low))
    for points in (401, 21, 21, 21):
        grid = np.linspace(low, high, points, axis=1)
        values = function(grid)
        best = np.argmin(values, axis=1)
        left, right = np.maximum(best - 1, 0), np.minimum(best + 1, points - 1)
        low, high = grid[cases, left], grid[cases, right]
    before, at, after = values[cases, left], values[cases, best], values[cases, right]
    on_edge = (left == best) | (right == best) | ~np.isfinite(before + after)
    vertex = (high - low) / 4 * (before - after) / (before + after - 2 * at)
    return grid[cases, best] + np.where(on_edge, 0, np.nan_to_num(vertex)), on_edge
