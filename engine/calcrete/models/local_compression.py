"""A centred punch on a block, after Kuznietsova, Dovzhenko and Pohribnyi."""

import numpy as np

from calcrete.calc.calculation import Case
from calcrete.calc.expression import Array, Function
from calcrete.calc.figures import Bars, Dimension, Figure, Sketch
from calcrete.calc.model import Model
from calcrete.calc.quantity import Input, Quantity
from calcrete.calc.solvers import minimise
from calcrete.calc.sources import DEFINITION, OUR_RULE
from calcrete.language import Text, _
from calcrete.models import concrete
from calcrete.models.references import ACI_318, CODES_SECOND_HAND, EN_1992, KUZNIETSOVA, MATEC, RESEARCH_MODEL, SP_63

MECHANISM = Function(
    "f(t, k, k_1, alpha_1, alpha_2)",
    {
        "": "1 / (2 * t) * (m * (B2 * k + (1 + k*t)**2 / (4 * (k - t))"
        " + (1 + k**2 * (1 + k_1**2 * t**2)) / (4 * k_1**2 * t))"
        " + f_ct * (k / k_1) * (alpha_1 * alpha_2 * t - k_1))"
    },
    KUZNIETSOVA.eq(1).corrected,
    _("The stress under the punch at which the mechanism moves"),
)


def weakest_mechanism(
    m: Array, B2: Array, f_ct: Array, k_1: Array, alpha_1: Array, alpha_2: Array
) -> tuple[Array, Array]:
    """The t and k of the least stress. It is sought in ln t and ln(k − t), which keeps k > t > 0."""
    scope = {"m": m, "B2": B2, "f_ct": f_ct}

    def log_stress(x: Array, y: Array) -> Array:
        t = np.exp(x)
        return np.asarray(np.log(MECHANISM(t, t + np.exp(y), k_1, alpha_1, alpha_2, scope=scope)))

    start = np.log(0.5 / np.sqrt(k_1))
    x, y = minimise(log_stress, start, np.full(len(m), np.log(0.4)), x_min=-np.log(alpha_1))
    t = np.where(x <= -np.log(alpha_1), 1 / alpha_1, np.exp(x))
    return t, t + np.exp(y)


def length(key: str, label: Text, hint: Text, *aliases: str) -> Input:
    return Input(key, label, "mm", limits=(5, 50_000), aliases=aliases, hint=hint)


model = m = Model(
    "local_compression",
    "Local compression",
    _("Local compression: a centred punch on a block"),
    aliases=("місцеве стиснення", "місцевий стиск", "местное сжатие", "зминання", "смятие"),
)
m.method = [
    _(
        "The punch drives a pyramid of concrete down, and the pyramid splits the block in two. The theory "
        "of plasticity gives the stress that moves this mechanism, for a slope t = tan γ of the pyramid and "
        "a ratio k of the halves' speed to the pyramid's. The resistance is its least value, over both "
        "splitting planes, for a pyramid that fits in the block."
    ),
    _(
        "Corrections: the paper prints k the other way up, and leaves m undefined. Deriving its equation (1) "
        "from the mechanism gives k = V₂/V₁ and m = f_c − f_ct."
    ),
]
m.limits = [
    RESEARCH_MODEL,
    _(
        "A kinematic estimate errs on the unsafe side, and grows with the height without limit. Calcrete "
        "caps it by crushing of the whole section, and never lets a design check exceed EN 1992."
    ),
    _("The resistance of EN 1992 presumes reinforcement against splitting."),
    _("The authors claim accuracy only for cubes under a narrower punch, over four times as high as it is wide."),
    CODES_SECOND_HAND,
]

m.add(
    concrete.CONCRETE,
    concrete.F_C,
    Input(
        "f_ct",
        _("Tensile strength"),
        "MPa",
        limits=(0.2, 20),
        aliases=("f_ctk", "f_ctm", "R_bt", "tensile strength", "міцність на розтяг", "прочность на растяжение"),
        hint=_("Leave it empty to have it estimated."),
    ),
    length("l_loc", _("Length of the punch"), _("Along the side a."), "punch length", "довжина штампа", "длина штампа"),
    length("b_loc", _("Width of the punch"), _("Along the side b."), "punch width", "ширина штампа"),
    length(
        "d_loc",
        _("Diameter of a round punch"),
        _("Instead of l_loc and b_loc."),
        *("punch diameter", "діаметр штампа", "диаметр штампа"),
    ),
    length("a", _("Length of the block"), _("Along l_loc."), "block length", "довжина блока", "длина блока"),
    length("b", _("Width of the block"), _("Along b_loc."), "block width", "ширина блока"),
    length(
        "h",
        _("Height of the block"),
        _("In the direction of the load."),
        *("height", "block height", "висота", "висота блока", "высота", "высота блока"),
    ),
    Input(
        "F_Ed",
        _("Design load"),
        "kN",
        limits=(0, 1e6),
        aliases=(
            "N_Ed",
            "load",
            "design load",
            "навантаження",
            "розрахункове навантаження",
            "нагрузка",
            "расчетная нагрузка",
        ),
        hint=_("With it, the case gets a design check."),
    ),
    Input(
        "gamma_c",
        _("Partial factor for concrete"),
        limits=(1, 3),
        aliases=("gamma_b", "partial factor", "safety factor", "коефіцієнт надійності", "коэффициент надежности"),
        hint=_("1.5 if left empty."),
    ),
    Input(
        "F_test",
        _("Failure load in a test"),
        "kN",
        limits=(0.01, 1e6),
        aliases=("F_exp", "test load", "failure load", "руйнівне навантаження", "разрушающая нагрузка"),
        hint=_("With it, the case is compared with the test."),
    ),
    MECHANISM,
)
for keys in (("concrete", "f_c"), ("l_loc", "d_loc"), ("b_loc", "d_loc"), ("a",), ("b",), ("h",)):
    m.need(*keys)
m.reject(
    "given(d_loc) and (given(l_loc) or given(b_loc))",
    _("The punch is both round and rectangular. Keep d_loc, or l_loc and b_loc."),
)
too_large = _("The punch is larger than the block. Check the sizes and their units.")
for punch, block in (("l_loc", "a"), ("b_loc", "b"), ("d_loc", "min(a, b)")):
    m.reject(f"{punch} > {block} * (1 + 1e-12)", too_large)

concrete.read_class(m, or_test=True)
concrete.default_strength(m)
with m.where("known(cube) and not known(cylinder)"):
    outside = _("Class {concrete} is outside the table, B10 to B100. Type f_ct.")
    m.look_up("f_ct", concrete.R_BT, "cube", SP_63.table("6.7"), outside)
m.let("f_ct = 0.7 * 0.3 * f_c ** (2/3)", EN_1992.table("3.1"), when="f_c <= 50")
m.let("f_ct = 0.7 * 2.12 * ln(1 + (f_c + 8) / 10)", EN_1992.table("3.1"), when="f_c > 50")
m.reject("f_ct > f_c / 2", _("f_ct = {f_ct} is over half of f_c = {f_c}, which is no concrete. Check both."))
m.let("chi = f_ct / f_c", KUZNIETSOVA.eq(1), _("Ratio of the strengths"))
m.let("B2 = (1 + chi / (1 - chi)**2) / 3", KUZNIETSOVA.eq(1), _("Parameter of the yield surface"), symbol="B²")
m.let("m = f_c - f_ct", KUZNIETSOVA.eq(1).corrected, _("Difference of the strengths"), unit="MPa")

m.section(_("Punch"))
with m.where("given(d_loc)"):  # the square of equal area
    m.let("l_loc = sqrt(pi) / 2 * d_loc", OUR_RULE)
    m.let("b_loc = l_loc", OUR_RULE)
m.let("A = l_loc * b_loc", DEFINITION, _("Loaded area"), unit="mm²")
m.add(Quantity("s", _("Ratio of the block's side to the punch's")), Quantity("w", _("Larger side of the punch"), "mm"))
m.let("s = min(a / d_loc, b / d_loc)", OUR_RULE, when="given(d_loc)")
m.let("s = min(a / l_loc, b / b_loc)", EN_1992.text)
m.let("w = d_loc", OUR_RULE, when="given(d_loc)")
m.let("w = max(l_loc, b_loc)", EN_1992.text)
m.expect(
    "h / min(l_loc, b_loc) > 4",
    MATEC.text,
    _("Block high enough for the model"),
    _("The block is at most four times as high as the punch is wide. The authors claim no accuracy there."),
    cells="h",
)
m.expect(
    "s > 1",
    MATEC.text,
    _("Punch narrower than the block"),
    _("The punch spans the block's width. The authors claim no accuracy there."),
    cells="a b",
)

# Plane 1 is parallel to the side b. Plane 2 is the same with the axes swapped.
for n, title, across, along, side in (
    (1, _("Splitting plane parallel to the side b"), "l_loc", "b_loc", "b"),
    (2, _("Splitting plane parallel to the side a"), "b_loc", "l_loc", "a"),
):
    m.section(title)
    prime = "′" * (n - 1)
    t, k, k_1, alpha_1, alpha_2 = (f"{name}_{n}" for name in ("t", "k", "k1", "alpha1", "alpha2"))
    m.let(f"{k_1} = {along} / {across}", KUZNIETSOVA.eq(1), _("Shape of the punch"), symbol=f"k{prime}_1")
    m.let(f"{alpha_1} = 2 * h / {across}", KUZNIETSOVA.eq(1), _("Relative height"), symbol=f"α{prime}_1")
    m.let(f"{alpha_2} = 2 * {side} / {across}", KUZNIETSOVA.eq(1), _("Relative width"), symbol=f"α{prime}_2")
    m.add(
        Quantity(t, _("Slope of the pyramid"), symbol=f"t{prime}"),
        Quantity(k, _("Ratio of the speeds"), symbol=f"k{prime}"),
        Quantity(f"f_{n}", _("Splitting stress in this plane"), "MPa", f"f{prime}_split"),
    )
    shape = f"{k_1}, {alpha_1}, {alpha_2}"
    least = f"f({t}, {k}, {shape})"
    m.solve(
        f"{t} {k}",
        weakest_mechanism,
        KUZNIETSOVA.eq(1).corrected,
        f"f({t}, {k} + 1e-6, {shape}) == f({t}, {k} - 1e-6, {shape})",
        f"{least} <= min(f(1.0001 * {t}, {k}, {shape}), f(max(0.9999 * {t}, 1 / {alpha_1}), {k}, {shape}))",
        given=f"m B2 f_ct {k_1} {alpha_1} {alpha_2}",
        method=_("The least f for k > t ≥ 1/α₁: no neighbouring k or t gives less."),
    )
    m.let(f"f_{n} = {MECHANISM.written_out(t, k, k_1, alpha_1, alpha_2)['']}", KUZNIETSOVA.eq(1).corrected)

m.section(_("Resistance"))
m.let("f_c_split = min(f_1, f_2)", KUZNIETSOVA.eq(1).by_our_rule, _("Splitting stress"), unit="MPa")
m.add(Quantity("gamma", _("Angle of the pyramid"), "deg"), Quantity("k_v", _("Ratio of the speeds")))
for n, weaker in ((1, "f_1 <= f_2"), (2, "f_2 < f_1")):
    with m.where(weaker):
        m.let(f"gamma = atan(t_{n})")
        m.let(f"k_v = k_{n}")
        m.warn(
            f"t_{n} <= 1 / alpha1_{n}",
            _("The pyramid reaches the base of the block, so the height limits its angle. Treat F_u with care."),
            cells="h",
        )
m.let("f_c_crush = f_c * a * b / A", OUR_RULE, _("Stress that crushes the whole section"), unit="MPa")
m.let("f_c_loc = min(f_c_split, f_c_crush)", OUR_RULE, _("Strength under the punch"), unit="MPa")
m.add(Quantity("governs", _("Governing failure"), kind="text"))
m.let("governs = 'splitting'", OUR_RULE, when="f_c_split <= f_c_crush")
m.let("governs = 'crushing'", OUR_RULE, when="f_c_split > f_c_crush")
m.let("F_u = f_c_loc * A / 1000", DEFINITION, _("Ultimate load"), unit="kN")
m.let("test_ratio = F_test / F_u", DEFINITION, _("Test over model"), symbol="ρ_test", when="given(F_test)")

m.section(_("Design check"))
m.let("F_EC2 = f_c * A / 1000 * min(s, 3, 1 + h / w)", EN_1992.text, _("EN 1992, unfactored"), unit="kN")
m.let("F_ACI = 0.85 * (f_c * A / 1000) * min(s, 2, 1 + 4 * h / w)", ACI_318.text, _("ACI 318, unfactored"), unit="kN")
m.let("gamma_c = 1.5", EN_1992.text)
m.let("F_Rd = min(F_u, F_EC2) / gamma_c", OUR_RULE, _("Design resistance"), unit="kN")
with m.where("given(F_Ed)"):
    m.let("utilisation = F_Ed / F_Rd", DEFINITION, _("Utilisation"), symbol="u")
    m.check(
        "utilisation <= 1",
        OUR_RULE,
        _("Load within the resistance"),
        _("F_Ed = {F_Ed} exceeds F_Rd = {F_Rd}. Enlarge the punch or the block, or use a stronger concrete."),
    )
    m.warn(
        "known(tested) and not given(f_c)",
        _("The design check rests on a tested strength, not on a characteristic one. Type f_c to use that."),
        cells="concrete",
    )

m.give(
    "f_c_loc F_u governs f_c_split gamma k_v F_EC2 F_ACI F_Rd utilisation test_ratio",
    headline="f_c_loc F_u F_Rd utilisation",
)
m.examples = [
    {"id": "Bearing pad", "concrete": "C30/37", "l_loc": 120, "b_loc": 150, "a": 500, "b": 500, "h": 600}
    | {"F_Ed": 800}
]


def sketch(case: Case) -> Sketch:
    """The section across the governing plane."""
    n, side, punch = (1, "a", "l_loc") if case["f_1"] <= case["f_2"] else (2, "b", "b_loc")
    x, p, h = case[side] / 2, case[punch] / 2, case["h"]
    apex, top = h - p / case[f"t_{n}"], h + 0.06 * max(h, x)
    return Sketch(
        _("Section with the failure pyramid, mm; γ = {angle}°", angle=float(np.degrees(case["gamma"]))),
        [
            ("body", [(-x, 0), (x, 0), (x, h), (-x, h)]),
            ("zone", [(-p, h), (p, h), (0, apex)]),
            ("tool", [(-p, h), (p, h), (p, top), (-p, top)]),
            ("crack", [(0, apex), (0, 0)]),
        ],
        [
            Dimension((-x, 0), (x, 0), side, 2 * x, "below"),
            Dimension((-x, 0), (-x, h), "h", h, "left"),
            Dimension((-p, top), (p, top), punch, 2 * p, "above"),
        ],
    )


def figures(case: Case) -> list[Figure]:
    loads = {key: case[key] for key in ("F_u", "F_EC2", "F_ACI", "F_Rd", "F_test") if case.has(key)}
    limit = ("F_Ed", case["F_Ed"]) if case.has("F_Ed") else None
    return [sketch(case), Bars(_("Resistance beside the codes'"), _("Load, kN"), loads, "F_Rd", limit)]


m.figures = figures
