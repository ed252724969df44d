"""The fifth-degree stress-strain diagram, from parameters or from a test, after Dohojda et al."""

import numpy as np

from calcrete.calc.calculation import Case
from calcrete.calc.expression import Function
from calcrete.calc.figures import Figure, Line
from calcrete.calc.model import Model
from calcrete.calc.quantity import Input, Quantity
from calcrete.calc.sources import DEFINITION, OUR_RULE
from calcrete.language import _
from calcrete.models import concrete, quintic, records, sargin, specimen
from calcrete.models.references import CODES_SECOND_HAND, DOHOJDA

A = "a1 a2 a3 a4 a5"

model = m = Model("polynomial", "Polynomial", _("Fifth-degree stress-strain diagram"), aliases=("поліном", "полином"))
m.method = [
    _(
        "The stress is f_c·p(η), with η = ε/ε_c1. The initial modulus gives a₁. The peak at η = 1, and the "
        "stress and second derivative at the end η_u, give the other four coefficients. Calcrete solves these "
        "conditions directly, as the paper's closed form has a misprint (9η² for 9η in F₃)."
    ),
    _(
        "Step readings give the modulus by a straight line through their secant moduli, and the peak strain by "
        "least squares against that line. A continuous record is cleaned, and the curve is fitted to it."
    ),
]
m.limits = [
    _(
        "A curve is admissible when the peak is its only turning point. Where the paper's ε_cu gives no such "
        "curve, as is usual from 60 MPa, Calcrete moves ε_cu and warns."
    ),
    _("The diagram holds for short-term axial compression, and only up to ε_cu."),
    CODES_SECOND_HAND,
]

m.add(
    Input(
        "series",
        _("Series"),
        kind="text",
        aliases=("batch", "серія", "серия"),
        hint=_("Tested specimens of one series get their statistics."),
    ),
    concrete.CONCRETE,
    concrete.F_C,
    Input(
        "E_c",
        _("Secant modulus"),
        "MPa",
        limits=concrete.E_C0.limits,
        aliases=(
            *("E_cm", "secant modulus", "modulus of elasticity", "elastic modulus"),
            *("січний модуль", "модуль пружності", "секущий модуль", "модуль упругости"),
        ),
        hint=_("The modulus of the codes. It is multiplied by 1.1; E_c0 is not."),
    ),
    concrete.E_C0,
    concrete.EPS_C1,
    Input(
        "eps_cu",
        _("Ultimate strain"),
        "‰",
        limits=(0.5, 30),
        aliases=("e_cu", "eps_cu1", "eps_bu", "ultimate strain", "гранична деформація", "предельная деформация"),
        hint=_("Leave it empty to have it estimated."),
    ),
    Input(
        "K_red",
        _("Factor on the ultimate strain"),
        limits=(0.5, 3),
        aliases=("reduction factor", "коефіцієнт приведення", "коэффициент приведения"),
        hint=_("1 below 60 MPa and 0.85 from there, if left empty. Type 1.5 for a ductile mix."),
    ),
    Input(
        "k_u",
        _("Lowest relative stress on the falling branch"),
        limits=(0.1, 1),
        hint=_("0.9 from 60 MPa, and none below, if left empty."),
    ),
    *specimen.INPUTS,
    Quantity("readings", _("Readings"), kind="object"),  # attached from the Readings sheet or the file
    Function(
        "p(eta)",
        {"": "a1 * eta + a2 * eta**2 + a3 * eta**3 + a4 * eta**4 + a5 * eta**5"},
        DOHOJDA.eq(7),
        _("The diagram: stress over strength"),
    ),
    *(Quantity(key, _("Coefficient of the polynomial")) for key in A.split()),
    Quantity("f", _("Compressive strength"), "MPa", "f_c"),
    Quantity("E_c0_used", _("Initial modulus"), "MPa", "E_c0"),
    Quantity("eps_c1_used", _("Strain at peak stress"), "‰", "ε_c1"),
    Quantity("eps_cu_used", _("End of the diagram"), "‰", "ε_u"),
    Quantity("eta_u", _("Relative end of the diagram")),
)
m.need("concrete", "f_c", "file", "readings")
m.telltales = ("E_c", "E_c0", "eps_c1", "eps_cu", "K_red", "k_u", "gauge_length")

with m.where("not known(readings)"):
    concrete.read_class(m)
    concrete.default_strength(m)
    m.warn(
        "given(a) or given(d) or given(gauge_length) or given(block)",
        _("No readings were found, so the diagram is not this specimen's. Check id or file, or clear the sizes."),
        cells="id",
    )
    m.let("f = f_c")
    m.warn("given(E_c) and given(E_c0)", _("E_c0 is used and E_c is not. Clear one of them."))
    m.let("E_c0_used = E_c0", when="given(E_c0)")
    m.let("E_c = 54600 * f_c / (f_c + 20)", DOHOJDA.eq(15), when="not given(E_c0)")
    m.let("E_c0_used = 1.1 * E_c", DOHOJDA.eq(10))
    concrete.default_peak_strain(m)
    m.let("eps_c1_used = eps_c1")
with m.where("known(readings)"):
    specimen.declare_strength(m)
    m.let("f = f_c_used")
    specimen.declare_modulus(m)

m.section(_("Ultimate strain"))
m.let("eps_cu = eps_end", OUR_RULE, when="eps_end > 1.06 * (eps_peak - eps_0)")
with m.where("not known(eps_cu)"):
    m.let("K_red = 1", DOHOJDA.eq(16), when="f < 60")
    m.let("K_red = 0.85", DOHOJDA.eq(32), when="f >= 60")
    m.let("eps_cu = (320 / (1 + 6e-5 * f**3) + 235) * 1e-5 * K_red", DOHOJDA.eq(32))

with m.where("known(readings)"):
    specimen.declare_peak_strain(m)
    concrete.default_peak_strain(m, "eps_c1_used", "f")

m.section(_("Polynomial"))
PEAK = ("a1 + a2 + a3 + a4 + a5 == 1", "a1 + 2 * a2 + 3 * a3 + 4 * a4 + 5 * a5 == 0")
with m.where("known(record)"):
    m.let("eps_cu_used = eps_end", OUR_RULE)
    m.let("eta_u = eps_cu_used / eps_c1_used")
    method = _("Least squares above 0.15 of the strength, with the peak held and the curve admissible.")
    m.solve(A, records.fit_polynomial, OUR_RULE, *PEAK, method=method, per_case=True)
with m.where("not known(record)"):
    m.let("a1 = E_c0_used * eps_c1_used / f", DOHOJDA.eq(10))
    m.reject(
        "a1 <= 1",
        _("E_c0·eps_c1/f_c = {a1} must be above 1. Type measured values of E_c0 and eps_c1."),
        cells="f_c E_c E_c0 eps_c1",
    )
    m.let("eta_0 = eps_cu / eps_c1_used", DOHOJDA.eq(8), _("Relative ultimate strain"))
    method = _("η₀ if its curve is admissible, or else an admissible end on the 0.01 grid.")
    m.solve("eta_u", quintic.admissible_end, OUR_RULE, method=method, may_be_empty=True)
    m.reject(
        "not known(eta_u)",
        _("No admissible curve has a1 = {a1} and ends near {eps_cu}. Check the modulus and the strains."),
        cells="E_c E_c0 eps_c1 eps_cu",
    )
    m.let("eps_cu_used = eta_u * eps_c1_used", DEFINITION)
    m.warn(
        "eta_u != eta_0",
        _("eps_cu = {eps_cu} gives no admissible curve, so {eps_cu_used} is used. Check that it suits you."),
    )
    for key, end in (("beta", quintic.BETA), ("K_2", quintic.K_2)):
        m.let(f"{key} = {end.written_out('eta_u')['']}", end.source, end.label)
    m.solve(
        "a2 a3 a4 a5",
        lambda a1, eta_u: quintic.coefficients(a1, eta_u)[1:],
        DOHOJDA.eq(11, 14).corrected,
        *PEAK,
        "p(eta_u) == beta",
        "2 * a2 + 6 * a3 * eta_u + 12 * a4 * eta_u**2 + 20 * a5 * eta_u**3 == K_2",
    )
    m.add(Quantity("stiffening", _("Greatest secant modulus over the initial one"), symbol="ρ_E"))
    m.solve("stiffening", quintic.greatest_secant, OUR_RULE, given=A, method=_("The greatest p(η)/(a₁η)."))
    m.expect(
        "stiffening <= 1.05",
        OUR_RULE,
        _("The curve is no stiffer than its initial modulus"),
        _("The curve's secant modulus reaches {stiffening} times E_c0. Type measured E_c0, eps_c1 and eps_cu."),
    )

m.let("k_u = 0.9", DOHOJDA.text, when="f >= 60")
m.add(Quantity("eta_lim", _("Relative limit strain")), Quantity("eps_lim", _("Limit strain for design"), "‰"))
with m.where("p(eta_u) < k_u"):
    m.solve("eta_lim", quintic.falls_to, DOHOJDA.text, "p(eta_lim) == k_u", given=f"k_u eta_u {A}")
    m.let("eps_lim = eta_lim * eps_c1_used")
m.let("eps_lim = eps_cu_used")

with m.where("known(readings)"):
    m.add(Quantity("n_r", _("Readings compared with the curve"), kind="count"))
    m.solve("n_r", len, DEFINITION, given="sigma_r", per_case=True)
    m.let(
        "rms_error = sqrt(sum((p(eps_r / eps_c1_used) - sigma_r / f)**2) / n_r)",
        OUR_RULE,
        _("Error of the curve, over the strength"),
        unit="%",
        symbol="δ_rms",
    )
    m.expect(
        "rms_error <= 0.05",
        OUR_RULE,
        _("The curve follows the readings"),
        _("The curve misses the readings by {rms_error} of the strength. Look at its figure before you use it."),
    )

m.give(
    f"{A} E_c0_used eps_c1_used eps_cu_used eps_lim f_c_used E_slope n_used n_rejected scatter "
    "eps_c1_poly eps_c1_sargin eps_c1_shortcut eps_c1_measured rms_error",
    headline="f_c_used E_c0_used eps_c1_used eps_cu_used",
    **dict.fromkeys(A.split(), 5),
    E_c0_used=0,
    E_slope=0,
)
m.examples = [
    {"id": "Frame concrete", "concrete": "C25/30"},
    {"id": "Synthetic prism", "series": "Synthetic mix", "f_c": 32},
]


def diagrams(case: Case) -> list[Line]:
    eta = np.union1d(np.linspace(0, 1, 26), np.linspace(1, case["eta_u"], 16))
    stress = case["f"] * quintic.value([case[key] for key in A.split()], eta)
    return [Line(_("Polynomial"), 1000 * case["eps_c1_used"] * eta, stress)]


def figures(case: Case) -> list[Figure]:
    points = {case["eps_cu_used"]: "ε_u", case["eps_c1_used"]: "ε_c1"}
    points.setdefault(case["eps_lim"], "ε_lim")
    strains = np.array(list(points))
    stresses = case["f"] * quintic.value([case[key] for key in A.split()], strains / case["eps_c1_used"])
    tangent = np.array([0, 0.8 * case["f"]])
    lines = [
        Line("E_c0", 1000 * tangent / case["E_c0_used"], tangent, "faint"),
        *([specimen.readings_line(case)] if case.has("readings") else []),
        *diagrams(case),
        Line("", 1000 * strains, stresses, "point", list(points.values())),
    ]
    plot = sargin.diagram_plot(_("Stress-strain diagram"), lines)
    return [*specimen.figures(case), plot] if case.has("readings") else [plot]


m.diagrams, m.figures = diagrams, figures
