"""Dense factorisations that fail in the browser as they do elsewhere.

numpy learns of a singular or indefinite matrix through a floating-point flag. WebAssembly has
none, so there it returns NaN instead of raising LinAlgError. Use these in its place.
"""

import numpy as np

from limitframe.numerics.arrays import Floats


def cholesky(matrix: Floats) -> Floats:
    return _finite(np.linalg.cholesky(matrix))


def inverse(matrix: Floats) -> Floats:
    return _finite(np.linalg.inv(matrix))


def lower_inverse(matrix: Floats) -> Floats:
    """Of a lower triangular matrix, by halves, as numpy's own would take it as full."""
    half = len(matrix) // 2
    if half < 12:
        return inverse(matrix)
    result = np.zeros_like(matrix)
    result[:half, :half] = upper = lower_inverse(matrix[:half, :half])
    result[half:, half:] = lower = lower_inverse(matrix[half:, half:])
    result[half:, :half] = -lower @ (matrix[half:, :half] @ upper)
    return result


def solve(matrix: Floats, right: Floats) -> Floats:
    return _finite(np.linalg.solve(matrix, right))


def _finite(result: Floats) -> Floats:
    if np.count_nonzero(np.isfinite(result)) < result.size:
        raise np.linalg.LinAlgError("The matrix is singular or not positive definite.")
    return result
