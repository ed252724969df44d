"""The statistics of each series of specimens, and the tested concretes that design cases may name."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calcrete.calc.calculation import Calculation, Case
from calcrete.calc.cases import Cases, Remark, name_key
from calcrete.calc.expression import known
from calcrete.calc.figures import Line, Plot
from calcrete.calc.quantity import Quantity
from calcrete.calc.steps import Status
from calcrete.language import Text, _
from calcrete.models import concrete, polynomial, quintic, sargin

PROPERTIES = (
    Quantity("f_c", _("Compressive strength"), "MPa"),
    Quantity("E_c0", _("Initial modulus"), "MPa"),
    Quantity("eps_c1", _("Strain at peak stress"), "‰"),
)
STATISTICS = ("mean", "sd", "cov", "min", "max")


@dataclass(frozen=True)
class Series:
    name: str
    members: Sequence[Case]

    @cached_property
    def used(self) -> list[Case]:
        return [case for case in self.members if case.status < Status.FAIL]

    @cached_property
    def status(self) -> Status:
        if not self.used:
            return Status.ERROR
        return Status.WARNING if any(case.status for case in self.members) else Status.OK

    @cached_property
    def message(self) -> Text | None:
        left_out = ", ".join(case.name for case in self.members if case.status >= Status.FAIL)
        warned = [case for case in self.used if case.status]
        parts = []
        if left_out:
            parts.append(_("Left out for a failed check or an error: {names}.", names=left_out))
        if warned:
            names = ", ".join(case.name for case in warned)
            parts.append(_("Warnings on {names}. The first: {message}", names=names, message=_warnings(warned[0])))
        return _joined(parts) if parts else None

    @cached_property
    def statistics(self) -> dict[str, dict[str, float]]:
        """By property. The deviation is the sample's, over n − 1, so one specimen has none."""
        by_key = {}
        for quantity in PROPERTIES:
            values = np.array([case[f"{quantity.key}_used"] for case in self.used] or [np.nan])
            deviation = values.std(ddof=1) if len(values) > 1 else np.nan
            found = (values.mean(), deviation, deviation / values.mean(), values.min(), values.max())
            by_key[quantity.key] = dict(zip(STATISTICS, map(float, found), strict=True))
        return by_key

    @cached_property
    def mean_curve(self) -> tuple[list[float], float]:
        """The mean coefficients, and the earliest end in η. A mean of admissible curves is admissible."""
        if not self.used:
            return [np.nan] * 5, np.nan
        a = [float(np.mean([case[key] for case in self.used])) for key in polynomial.A.split()]
        return a, float(min(case["eta_u"] for case in self.used))

    @property
    def figure(self) -> Plot:
        a, end = self.mean_curve
        eta = np.linspace(0, end, 41)
        stress = self.statistics["f_c"]["mean"] * quintic.value(list(np.array(a)), eta)
        curves = (polynomial.diagrams(case)[0] for case in self.used[:50])
        lines = [Line(_("Specimens"), curve.x, curve.y, "faint") for curve in curves]
        lines.append(Line(_("Mean curve"), 1000 * self.statistics["eps_c1"]["mean"] * eta, stress))
        return sargin.diagram_plot(_("The mean curve over the specimens'"), lines)


def _joined(texts: Sequence[Text]) -> Text:
    return Text("{first} {rest}", (("first", texts[0]), ("rest", _joined(texts[1:])))) if texts[1:] else texts[0]


def _warnings(case: Case) -> Text:
    return _joined([remark.first_text for remark in case.remarks if remark.status])


def specimens_of(calculations: Sequence[Calculation]) -> list[Case]:
    """The tested rows, and those that were meant to be tested: a series says which it left out."""
    found = []
    for calculation in calculations:
        if calculation.model is polynomial.model:
            values, broken = calculation.values, calculation.status == Status.ERROR
            tested = known(values["readings"]) | known(values["file"]) | broken
            found += [Case(calculation, index) for index in np.flatnonzero(tested).tolist()]
    return found


def series_of(specimens: Sequence[Case]) -> list[Series]:
    groups = defaultdict(list)
    for case in specimens:
        if case["series"]:
            groups[name_key(case["series"])].append(case)
    return [Series(members[0]["series"], members) for members in groups.values()]


def supply_tested(cases: Cases, specimens: Sequence[Case], series: Sequence[Series]) -> None:
    """Give the cases whose `concrete` names a specimen or a series its values, and its warnings."""
    names = cases.values.get("concrete")
    if names is None or not specimens:
        return
    tests: dict[str, list[Case | Series]] = defaultdict(list)
    for case in specimens:
        if case["id"]:
            tests[name_key(case["id"])].append(case)
    for group in series:
        tests[name_key(group.name)].append(group)
    rows = defaultdict(list)
    for index, name in enumerate(names):
        rows[name].append(index)

    cases.values["tested"] = np.full(len(names), None)
    cases.values |= {f"tested_{quantity.key}": np.full(len(names), np.nan) for quantity in PROPERTIES}
    for name, indices in rows.items():
        if name and name_key(name) in tests:
            origin, values, status, message = _resolve(name, tests[name_key(name)])
            cases.values["tested"][indices] = origin
            for key, value in values.items():
                cases.values[f"tested_{key}"][indices] = value
            if message:
                cases.remarks.append(Remark(status, np.array(indices), message, ("concrete",)))


def _resolve(name: str, found: list[Case | Series]) -> tuple[Text | None, dict[str, float], Status, Text | None]:
    test = found[0]
    if not np.isnan(concrete.class_numbers(name)).all():
        text = _("“{name}” is read as a class. To use the test of that name, rename the test.", name=name)
        return None, {}, Status.WARNING, text
    if len(found) > 1:
        return (None, {}, Status.ERROR, _("Several specimens or series are named “{name}”. Rename one.", name=name))
    if test.status >= Status.FAIL:
        text = _("The test “{name}” has a failed check or an error. Mend it, or name another concrete.", name=name)
        return None, {}, Status.ERROR, text
    if isinstance(test, Series):
        origin = _("Mean of series {name}, n = {count}", name=test.name, count=len(test.used))
        values = {quantity.key: test.statistics[quantity.key]["mean"] for quantity in PROPERTIES}
        warning = test.message
    else:
        origin = _("Specimen {name}", name=test.name)
        values = {quantity.key: test[f"{quantity.key}_used"] for quantity in PROPERTIES}
        warning = _warnings(test) if test.status else None
    return origin, values, test.status, warning and _("From “{name}”: {message}", name=name, message=warning)
