"""Stiffness and forces of a line of braces: AASHTO 6.7.4.2.2, with the lean-on guide's changes. Units: kip, inch."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rating.deck_bracing import torsional
from rating.girder_bracing import frames
from rating.sections.steel import ELASTIC_MODULUS_KSI
from rating.tables.arrays import Bools, Floats, Table, Texts, is_any, only_where
from schemas.policy import StabilityPolicy

DEEP_BRACE_SHARE = 0.8  # of the web depth
STIFFNESS_COEFFICIENT, DEEP_COEFFICIENT_2025 = 3.6, 2.4
MOMENT_COEFFICIENT_2022 = 4.0  # times the initial twist, the 0.008 of Eq. -13
SWEEP_RATIO = 500  # the compression flange is L_b / 500 out of straight
LEANING_TYPES = ("x_tension", "z_frame", "x_compression")
BEAM_TYPES = ("diaphragm", "floorbeam")


@dataclass(frozen=True)
class BraceLine:
    span_in: Floats
    girders: Floats
    spacing_in: Floats
    brace_lines: Floats
    unbraced_length_in: Floats
    skew_deg: Floats
    ix_in4: Floats
    effective_inertia_in4: Floats
    flange_distance_in: Floats
    web_depth_in: Floats
    web_thickness_in: Floats
    moment_kip_in: Floats  # factored, on one girder
    cb: Floats
    brace_type: Texts
    cross_frames: Floats  # in one line
    interior_bay: Bools
    brace_depth_in: Floats
    stiffness_area_in2: Floats
    brace_ix_in4: Floats
    plate_width_in: Floats
    plate_thickness_in: Floats

    @cached_property
    def form(self) -> Texts:
        """The formula that applies. A leaning X is taken as tension-only; the guide has no other leaning brace."""
        form = self.brace_type.copy()
        other = np.flatnonzero((form != "x_tension") & self.leans)
        form[other] = np.where(is_any(form[other], LEANING_TYPES), "x_tension", "")
        return form

    @cached_property
    def forms(self) -> dict[str, Bools]:
        """The rows of each form that occurs."""
        return {form: self.form == form for form in set(self.form.tolist())}

    @cached_property
    def leans(self) -> Bools:
        return self.cross_frames < self.girders - 1

    @cached_property
    def girders_per_frame(self) -> Floats:
        """n_gc. A frame always joins two girders, so that is its least."""
        return np.where(self.leans, np.maximum(self.girders / self.cross_frames, 2), 2.0)

    @cached_property
    def strut_multiple(self) -> Floats:
        return frames.strut_multiple(self.girders_per_frame, self.interior_bay)

    @cached_property
    def diagonal_in(self) -> Floats:
        """Between work points."""
        reach_in = self.spacing_in * np.where(self.forms.get("k_frame", False), 0.5, 1.0)
        return np.asanyarray(np.sqrt(reach_in**2 + self.brace_depth_in**2))

    @cached_property
    def cos_skew(self) -> Floats:
        return np.cos(np.radians(self.skew_deg))

    @cached_property
    def is_deep(self) -> Bools:
        return self.brace_depth_in >= DEEP_BRACE_SHARE * self.web_depth_in

    @cached_property
    def web_portions(self) -> Floats:
        """How many parts of the web can bend: one above a floorbeam, else one on each side of a centered brace."""
        return np.where(self.forms.get("floorbeam", False), 1.0, 2.0)

    @cached_property
    def web_portion_in(self) -> Floats:
        """h_i. A brace that fills the web leaves a sliver, to keep the formula finite."""
        return np.asanyarray(np.maximum(self.web_depth_in - self.brace_depth_in, 0.01) / self.web_portions)


def factored_moment(dead_kip_ft: Floats, construction_kip_ft: Floats, policy: StabilityPolicy) -> Floats:
    """On one girder while the deck is cast, kip-ft."""
    return policy.dead_factor * dead_kip_ft + policy.construction_factor * construction_kip_ft


def brace_stiffness(line: BraceLine) -> Floats:
    """β_br, with skew."""
    frame = (line.spacing_in, line.brace_depth_in, line.diagonal_in, line.stiffness_area_in2)
    stiffness = np.full(line.form.shape, np.nan)
    for form, rows in line.forms.items():
        if form in ("x_tension", "z_frame"):
            of_form = frames.tension_frame_stiffness(*frame, line.girders_per_frame, line.strut_multiple)
        elif form in BEAM_TYPES:
            of_form = frames.diaphragm_stiffness(line.spacing_in, line.brace_ix_in4, form == "floorbeam")
        elif form:
            of_form = (frames.k_frame_stiffness if form == "k_frame" else frames.compression_frame_stiffness)(*frame)
        else:
            continue
        stiffness = np.where(rows, of_form, stiffness)
    return np.asanyarray(stiffness * line.cos_skew**2)


def web_stiffness(line: BraceLine) -> Floats:
    """β_sec, Eq. -11. It is infinite for a deep brace on a full-depth plate; a plate width of 0 means none."""
    rigid = line.is_deep & (line.plate_width_in != 0)
    if rigid.all():
        return np.full(rigid.shape, np.inf)
    thickness_in = np.where(line.plate_width_in == 0, 0, line.plate_thickness_in)
    portion = torsional.web_portion_stiffness(
        line.web_depth_in, line.web_portion_in, line.web_thickness_in, thickness_in, line.plate_width_in
    )
    return np.where(rigid, np.inf, portion / line.web_portions)


def girder_stiffness(line: BraceLine) -> Floats:
    """β_g, Eq. -12; half of it with lean-on bracing."""
    full_line = torsional.girder_stiffness(line.girders, line.spacing_in, line.ix_in4, line.span_in)
    return full_line * np.where(line.leans, 0.5, 1.0)


def coefficients(line: BraceLine, policy: StabilityPolicy) -> tuple[Floats | float, Floats | float]:
    """The multiples of the stiffness demand in the required stiffness and in the brace moment."""
    if policy.printing == 2022:
        return STIFFNESS_COEFFICIENT, MOMENT_COEFFICIENT_2022
    coefficient = np.where(line.is_deep, DEEP_COEFFICIENT_2025, STIFFNESS_COEFFICIENT)
    return coefficient, coefficient


def stiffness_and_forces(line: BraceLine, policy: StabilityPolicy) -> Table:
    """Eq. -2, -5 and -13, and the member forces."""
    brace, web, girder = brace_stiffness(line), web_stiffness(line), girder_stiffness(line)
    demand = torsional.stiffness_demand(
        line.moment_kip_in, line.span_in, line.brace_lines, line.effective_inertia_in4, line.cb
    )
    for_stiffness, for_moment = coefficients(line, policy)
    initial_twist = line.unbraced_length_in / (SWEEP_RATIO * line.flange_distance_in)
    moment_kip_in = for_moment * demand * initial_twist / line.cos_skew

    is_frame = ~np.logical_or.reduce(
        [np.zeros_like(line.leans), *(line.forms[form] for form in line.forms.keys() & {"", *BEAM_TYPES})]
    )
    couple_kip = only_where(is_frame, moment_kip_in / line.brace_depth_in)
    # With both diagonals of an X at work, each takes half and the struts take nothing.
    shared, diagonal_in = line.forms.get("x_compression", False), line.diagonal_in
    return {
        "brace_stiffness_kip_in_rad": brace,
        "web_stiffness_kip_in_rad": web,
        "girder_stiffness_kip_in_rad": girder,
        "provided_stiffness_kip_in_rad": torsional.in_series(brace, web, girder),
        "required_stiffness_kip_in_rad": for_stiffness / policy.stiffness_resistance_factor * demand,
        "brace_moment_kip_in": moment_kip_in,
        "diagonal_force_kip": np.where(shared, 1, line.girders_per_frame) * couple_kip * diagonal_in / line.spacing_in,
        "strut_force_kip": np.where(shared, 0, line.strut_multiple) * couple_kip,
    }


def system_buckling_moment(line: BraceLine, continuous: Bools, policy: StabilityPolicy) -> Floats:
    """M_gs, AASHTO 6.10.3.4.2: all the girders of a narrow unit buckling as one."""
    cbs = np.where(continuous, policy.system_cb_continuous, policy.system_cb_simple)
    width_in = (line.girders - 1) * line.spacing_in
    bending = ELASTIC_MODULUS_KSI * np.sqrt(line.effective_inertia_in4 * line.ix_in4)
    return np.asanyarray(cbs * np.pi**2 * width_in * bending / line.span_in**2)
