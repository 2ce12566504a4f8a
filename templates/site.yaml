# A detailed design to copy and edit. It is made up. SI units; levels are in m above LAT, so depths are negative.
# `simgen modes site.yaml` gives its frequency, damping and mode shape.
name: example
turbine: nrel5mw  # or iea15mw, or the path of a datasheet, a windIO file or an OpenFAST deck, relative to this file
steel: {youngs_modulus: 2.1e+11, shear_modulus: 8.08e+10, density: 8200.0}  # the density carries flanges and paint

# In place of a list, `monopile: cans.xlsx` reads the cans from the drawings' table, and so does `tower`.
# docs/structure.md also describes transition pieces and marine growth.
# Tubes from the mudline up, each starting where the last one ends. A pair is the value at the bottom and at the top.
monopile:  # with the transition piece, up to the interface
  - {bottom: -27.0, top: -14.0, diameter: 6.8, thickness: 0.072}
  - {bottom: -14.0, top: -5.0, diameter: [6.8, 6.5], thickness: 0.066}
  - {bottom: -5.0, top: 6.0, diameter: 6.5, thickness: 0.075}
  - {bottom: 6.0, top: 16.0, diameter: [6.5, 6.0], thickness: 0.055}
tower:  # the hub lies the turbine's own offset above the top: 2.4 m for nrel5mw, 5.614 m for iea15mw
  - {bottom: 16.0, top: 38.0, diameter: [6.0, 5.8], thickness: [0.036, 0.030]}
  - {bottom: 38.0, top: 66.0, diameter: [5.8, 4.9], thickness: [0.030, 0.023]}
  - {bottom: 66.0, top: 92.6, diameter: [4.9, 3.87], thickness: [0.023, 0.020]}
point_masses:
  - {level: 16.0, mass: 80000.0}  # the platform, in kg

# Springs at the mudline, or `soil: fixed` for a pile that is clamped there:
#   force  = lateral × displacement + coupling × rotation   (N/m, N/rad)
#   moment = coupling × displacement + rocking × rotation   (N/rad, N·m/rad)
# The coupling is negative: a push at the mudline tilts the pile the same way.
soil: {lateral: 3.0e+9, coupling: -2.9e+10, rocking: 4.0e+11}

# Welds below the mudline need layers in place of the springs, and the pile's cans down to its toe:
# mudline: -27.0
# soil:
#   layers:  # m below the mudline; the submerged unit weight is in kN/m³, and the strength in kPa
#     - {top: 0, bottom: 12, kind: sand, friction_angle: 35, unit_weight: 9.5}
#     - {top: 12, bottom: 40, kind: clay, undrained_strength: [110, 190], unit_weight: 9}

# A fraction of critical, on the elastic stiffness. Gravity softens the mode, so zeta1 comes out 3-6 % above it.
damping_ratio: 0.012
