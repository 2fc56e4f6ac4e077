"""Refitting the correction: least squares of true rate / estimate on the features (equations 29 to 40)."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from calculations.engine.arrays import Floats


@dataclass(frozen=True)
class Regression:
    """b0 to b10. The mode is a straight line in the median, so b10 is 0 and has no statistic."""

    coefficients: Floats
    t_statistics: Floats
    p_values: Floats
    f_statistic: float
    f_p_value: float
    total_squares: float  # the paper's Q
    residual_squares: float


def factor(coefficients: Floats, features: Floats) -> Floats:
    return coefficients[0] + features @ coefficients[1:]


def regress(features: Floats, true_factors: Floats) -> Regression:
    columns = np.column_stack([np.ones(len(features)), features[:, :-1]])
    inverse = np.linalg.pinv(columns)
    coefficients = inverse @ true_factors
    total = float(np.sum((true_factors - true_factors.mean()) ** 2))
    residual = float(np.sum((true_factors - columns @ coefficients) ** 2))
    used, spare = columns.shape[1] - 1, columns.shape[0] - columns.shape[1]
    t_statistics = np.abs(coefficients) / np.sqrt(residual / spare * np.sum(inverse**2, axis=1))
    t_statistics = np.append(t_statistics, np.nan)
    f_statistic = (total - residual) / used / (residual / spare)
    return Regression(
        coefficients=np.append(coefficients, 0.0),
        t_statistics=t_statistics,
        p_values=2 * special.stdtr(spare, -t_statistics),
        f_statistic=f_statistic,
        f_p_value=float(special.fdtrc(used, spare, f_statistic)),
        total_squares=total,
        residual_squares=residual,
    )
