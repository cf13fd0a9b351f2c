"""The equations of Yura et al. (1992), for plain numbers or arrays. Units: kip, inch, radian."""

from rating.checked import checked
from rating.deck_bracing import buckling, lateral, torsional
from rating.deck_bracing.buckling import Beam
from rating.deck_bracing.meck import MeckPlot, meck_plot
from rating.girder_bracing import frames

buckling_moment = checked(buckling.buckling_moment)
timoshenko_moment = checked(buckling.timoshenko_moment)
moment_gradient_factor = checked(buckling.moment_gradient_factor, "end_moment_ratio")

continuous_stiffness = checked(lateral.continuous_stiffness)
top_flange_factor = checked(lateral.top_flange_factor)
laterally_braced_moment = checked(lateral.laterally_braced_moment)
required_continuous_stiffness = checked(lateral.required_continuous_stiffness)
full_bracing_stiffness = checked(lateral.full_bracing_stiffness)
lateral_brace_force = checked(lateral.lateral_brace_force)
brace_force_factor = checked(lateral.brace_force_factor)

effective_inertia = checked(torsional.effective_inertia)
in_series = checked(torsional.in_series)
whole_web_stiffness = checked(torsional.whole_web_stiffness)
web_portion_stiffness = checked(torsional.web_portion_stiffness)
required_stiffener_width = checked(torsional.required_stiffener_width)
girder_stiffness = checked(torsional.girder_stiffness)
torsionally_braced_moment = checked(torsional.torsionally_braced_moment)
required_torsional_stiffness = checked(torsional.required_torsional_stiffness)
torsional_brace_moment = checked(torsional.torsional_brace_moment)
girder_load_from_brace = checked(torsional.girder_load_from_brace)
ideal_midspan_stiffness = checked(torsional.ideal_midspan_stiffness)

tension_frame_stiffness = checked(frames.tension_frame_stiffness)
compression_frame_stiffness = checked(frames.compression_frame_stiffness)
k_frame_stiffness = checked(frames.k_frame_stiffness)
diaphragm_stiffness = checked(frames.diaphragm_stiffness)

__all__ = [
    "Beam", "MeckPlot", "brace_force_factor", "buckling_moment", "compression_frame_stiffness", "continuous_stiffness",
    "diaphragm_stiffness", "effective_inertia", "full_bracing_stiffness", "girder_load_from_brace", "girder_stiffness",
    "ideal_midspan_stiffness", "in_series", "k_frame_stiffness", "lateral_brace_force", "laterally_braced_moment",
    "meck_plot", "moment_gradient_factor", "required_continuous_stiffness", "required_stiffener_width",
    "required_torsional_stiffness", "tension_frame_stiffness", "timoshenko_moment", "top_flange_factor",
    "torsional_brace_moment", "torsionally_braced_moment", "web_portion_stiffness", "whole_web_stiffness",
]  # fmt: skip
