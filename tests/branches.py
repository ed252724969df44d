"""A workbook whose cases take every branch of every model."""

import numpy as np

import synthetic
from calcrete.inputs.files import open_source
from calcrete.study import calculate
from helpers import book, reference_sheets

BLOCK = {"l_loc [mm]": 100, "b_loc [mm]": 150, "a [mm]": 400, "b [mm]": 300, "h [mm]": 500}
MORE = {
    "DIF": [
        {"f_c [MPa]": 30, "k": k, "strain_rate [1/s]": rate} for k, rate in ((1, 1), (2, 1), (2.003, 5000), (2.011, 0))
    ]
    + [
        {"f_c [MPa]": 30, "k": 2, "E_c0 [MPa]": 30100, "eps_c1 [‰]": 2, "strain_rate [1/s]": 1},
        {"concrete": "B27", "t_d [s]": 0.02},
        {"concrete": "prism-1", "strain_rate [1/s]": 1},
    ],
    "Tension": [
        {"concrete": "B30", "t_d [s]": 1, "R_bt [MPa]": 2, "E_b1 [MPa]": 40000, "eps_btR [‰]": strain, "K_dt_test": 1}
        for strain in (0.05, 0.1)
    ]
    + [{"concrete": "B30", "t_d [s]": 1e-6}],
    "Local compression": [
        BLOCK | {"concrete": "prism-1", "F_Ed [kN]": 5000},
        BLOCK | {"concrete": "B45"},
        BLOCK | {"f_c [MPa]": 80, "a [mm]": 100, "b [mm]": 150},
    ],
    "Polynomial": [
        {"concrete": "B30"},
        {"f_c [MPa]": 30, "E_c0 [MPa]": 33000, "k_u": 0.95},
        {"id": "typed", "eps_c1 [‰]": 2, "a [mm]": 100, "b [mm]": 100},
        {"id": "stiffening", "f_c [MPa]": 30},
        {"id": "record", "d [mm]": 100},
        {"id": "toe"},
    ],
}


def _readings():
    stress, strain = synthetic.record(count=200)
    toe = 4e-4 * (1 - np.exp(-np.maximum(stress, 0) / 8))
    rows = [["typed", *row] for row in synthetic.steps()]
    rows += [["stiffening", s, 0.05 * s**0.9] for s in range(3, 28, 3)]
    rows += [["record", s, 1000 * e] for s, e in zip(stress, strain, strict=True)]
    return rows + [["toe", s, 1000 * e] for s, e in zip(stress, strain + toe, strict=True)]


def branches_workbook(folder):
    sheets = reference_sheets()
    for name, more in MORE.items():
        cases = [dict(zip(sheets[name][0], row, strict=True)) for row in sheets[name][1:]] + more
        header = list(dict.fromkeys(key for case in cases for key in case))
        sheets[name] = [[*header, "report"], *([*map(case.get, header), "yes"] for case in cases)]
    sheets["Readings"] += _readings()
    return book(sheets, folder / "branches.xlsx")


def every_branch(folder):
    return calculate(open_source(branches_workbook(folder)))
