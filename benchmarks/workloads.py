"""Writes the synthetic workbooks that are measured: python workloads.py NAME FILE."""

import sys
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray
from xlsxwriter import Workbook

Columns = Mapping[str, NDArray[Any]]
random = np.random.default_rng(1)


def between(low: float, high: float, count: int, places: int = 1) -> NDArray[Any]:
    return np.asarray(random.uniform(low, high, count).round(places))


def names(count: int) -> NDArray[Any]:
    return np.array([f"case {number}" for number in range(count)])


def dif(count: int) -> Columns:
    strength = between(25, 60, count)
    return {
        "id": names(count),
        "f_c [MPa]": strength,
        "E_c0 [MPa]": (between(1.6, 2.2, count, 3) * strength / 0.0022).round(),
        "eps_c1 [‰]": between(2.1, 2.3, count, 2),
        "strain_rate [1/s]": (10 ** random.uniform(-4, 2, count)).round(6),
    }


def troubled(count: int) -> Columns:
    """Half the rows are above the model's range, and half have a modulus in the wrong unit."""
    columns, odd = dif(count), np.arange(count) % 2 == 1
    modulus = np.where(odd, columns["E_c0 [MPa]"] / 1000, columns["E_c0 [MPa]"])
    return {**columns, "E_c0 [MPa]": modulus, "strain_rate [1/s]": between(1001, 9000, count)}


def tension(count: int) -> Columns:
    return {
        "id": names(count),
        "concrete": random.choice(["B20", "B30", "B40", "C30/37", "B60"], count),
        "t_d [s]": (10 ** random.uniform(-3, 1, count)).round(5),
        "E_b1 [MPa]": between(36000, 42000, count, 0),
        "eps_btR [‰]": between(0.13, 0.15, count, 4),
    }


def local_compression(count: int) -> Columns:
    sizes = {"l_loc": (50, 120), "b_loc": (50, 120), "a": (200, 600), "b": (200, 600), "h": (500, 900)}
    columns = {f"{key} [mm]": between(*limits, count, 0) for key, limits in sizes.items()}
    return {"id": names(count), "f_c [MPa]": between(20, 60, count), **columns}


def polynomial(count: int) -> Columns:
    """From 60 MPa, a third of the rows, the end of the curve must be searched for."""
    return {"id": names(count), "f_c [MPa]": between(15, 85, count, 2)}


def specimens(count: int) -> dict[str, Columns]:
    strength, k = between(25, 60, count), between(1.7, 2.4, count, 3)[:, None]
    eta = np.linspace(0.05, 0.65, 15)
    stress = strength[:, None] * (k * eta - eta**2) / (1 + (k - 2) * eta)
    strain = 2.1 * eta * random.normal(1, 0.005, stress.shape)
    readings = {"stress [MPa]": stress.ravel().round(2), "strain [‰]": strain.ravel().round(4)}
    return {
        "Polynomial": {"id": names(count), "f_c [MPa]": strength},
        "Readings": {"id": names(count).repeat(len(eta)), **readings},
    }


WORKLOADS: dict[str, Callable[[], dict[str, Columns]]] = {
    "dif": lambda: {"DIF": dif(100_000)},
    "million": lambda: {"DIF": dif(1_000_000)},
    "ten": lambda: {"DIF": dif(10)},
    "fifty": lambda: {"DIF": dif(50)},
    "troubled": lambda: {"DIF": troubled(100_000)},
    "tension": lambda: {"Tension": tension(100_000)},
    "local_compression": lambda: {"Local compression": local_compression(100_000)},
    "polynomial": lambda: {"Polynomial": polynomial(100_000)},
    "specimens": lambda: specimens(1000),
}

if __name__ == "__main__":
    with Workbook(sys.argv[2]) as book:
        for name, table in WORKLOADS[sys.argv[1]]().items():
            sheet = book.add_worksheet(name)
            for number, (header, column) in enumerate(table.items()):
                sheet.write_column(0, number, [header, *column.tolist()])
