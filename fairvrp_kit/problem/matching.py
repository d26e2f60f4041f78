"""The assignment problem, by shortest augmenting paths."""

import numpy as np

from fairvrp_kit.arrays import Floats


def cheapest_matching(costs: Floats) -> list[int]:
    """A column of its own for each row. Costs are finite, and there are no more rows than columns."""
    rows, columns = costs.shape
    row_prices, column_prices = np.zeros(rows), np.zeros(columns)
    column_of, row_of = np.full(rows, -1), np.full(columns, -1)
    for first in range(rows):
        distances, came_from = np.full(columns, np.inf), np.full(columns, -1)
        reached = np.zeros(columns, dtype=bool)
        row, so_far = first, 0.0
        while row >= 0:
            through_row = so_far + costs[row] - row_prices[row] - column_prices
            is_nearer = (through_row < distances) & ~reached
            distances[is_nearer], came_from[is_nearer] = through_row[is_nearer], row
            column = int(np.lexsort((row_of >= 0, distances, reached))[0])  # of equals, a free one ends the search
            reached[column], so_far, row = True, distances[column], row_of[column]
        row_prices[first] += so_far
        taken = reached & (row_of >= 0)
        row_prices[row_of[taken]] += so_far - distances[taken]
        column_prices[reached] -= so_far - distances[reached]
        while column >= 0:
            row = came_from[column]
            row_of[column] = row
            column_of[row], column = column, column_of[row]
    return [int(column) for column in column_of]
