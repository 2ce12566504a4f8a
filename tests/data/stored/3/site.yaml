# Made up.
format_version: 2
name: built
turbine: turbine.yaml
steel: {youngs_modulus: 210000000000.0, shear_modulus: 80800000000.0, density: 8050.0}
monopile:
- bottom: -57.0
  top: -53.0
  diameter: [7.0, 7.0]
  thickness: [0.066, 0.066]
  stiffness_factor: 1.0
- bottom: -53.0
  top: -49.0
  diameter: [7.0, 7.0]
  thickness: [0.058, 0.058]
  stiffness_factor: 1.0
- bottom: -49.0
  top: -45.0
  diameter: [7.0, 7.0]
  thickness: [0.062, 0.062]
  stiffness_factor: 1.0
- bottom: -45.0
  top: -41.0
  diameter: [7.0, 7.0]
  thickness: [0.071, 0.071]
  stiffness_factor: 1.0
- bottom: -41.0
  top: -37.5
  diameter: [7.0, 7.0]
  thickness: [0.079, 0.079]
  stiffness_factor: 1.0
- bottom: -37.5
  top: -34.0
  diameter: [7.0, 7.0]
  thickness: [0.082, 0.082]
  stiffness_factor: 1.0
- bottom: -34.0
  top: -30.5
  diameter: [7.0, 7.0]
  thickness: [0.082, 0.082]
  stiffness_factor: 1.0
- bottom: -30.5
  top: -27.0
  diameter: [7.0, 7.0]
  thickness: [0.081, 0.081]
  stiffness_factor: 1.0
- bottom: -27.0
  top: -23.5
  diameter: [7.0, 7.0]
  thickness: [0.077, 0.077]
  stiffness_factor: 1.0
- bottom: -23.5
  top: -20.0
  diameter: [7.0, 7.0]
  thickness: [0.074, 0.074]
  stiffness_factor: 1.0
- bottom: -20.0
  top: -16.5
  diameter: [7.0, 7.0]
  thickness: [0.07, 0.07]
  stiffness_factor: 1.0
- bottom: -16.5
  top: -13.0
  diameter: [7.0, 6.767]
  thickness: [0.068, 0.068]
  stiffness_factor: 1.0
- bottom: -13.0
  top: -9.5
  diameter: [6.767, 6.533]
  thickness: [0.066, 0.066]
  stiffness_factor: 1.0
- bottom: -9.5
  top: -6.0
  diameter: [6.533, 6.3]
  thickness: [0.065, 0.065]
  stiffness_factor: 1.0
- bottom: -6.0
  top: -2.5
  diameter: [6.3, 6.3]
  thickness: [0.063, 0.063]
  stiffness_factor: 1.0
- bottom: -2.5
  top: 1.0
  diameter: [6.3, 6.3]
  thickness: [0.062, 0.062]
  stiffness_factor: 1.0
- bottom: 1.0
  top: 4.5
  diameter: [6.3, 6.3]
  thickness: [0.06, 0.06]
  stiffness_factor: 1.0
transition_piece:
  connection: grouted
  cans:
  - bottom: -3.5
    top: 0.0
    diameter: [6.6, 6.6]
    thickness: [0.061, 0.061]
    stiffness_factor: 1.0
  - bottom: 0.0
    top: 3.0
    diameter: [6.6, 6.6]
    thickness: [0.065, 0.065]
    stiffness_factor: 1.0
  - bottom: 3.0
    top: 6.0
    diameter: [6.6, 6.6]
    thickness: [0.068, 0.068]
    stiffness_factor: 1.0
  - bottom: 6.0
    top: 9.0
    diameter: [6.6, 6.6]
    thickness: [0.068, 0.068]
    stiffness_factor: 1.0
  - bottom: 9.0
    top: 12.5
    diameter: [6.6, 6.3]
    thickness: [0.063, 0.063]
    stiffness_factor: 1.0
  - bottom: 12.5
    top: 16.0
    diameter: [6.3, 6.0]
    thickness: [0.058, 0.058]
    stiffness_factor: 1.0
  grout_density: 2300.0
tower:
- bottom: 16.0
  top: 19.667
  diameter: [6.0, 6.0]
  thickness: [0.039, 0.039]
  stiffness_factor: 1.0
- bottom: 19.667
  top: 23.333
  diameter: [6.0, 6.0]
  thickness: [0.038, 0.038]
  stiffness_factor: 1.0
- bottom: 23.333
  top: 27.0
  diameter: [6.0, 6.0]
  thickness: [0.036, 0.036]
  stiffness_factor: 1.0
- bottom: 27.0
  top: 30.667
  diameter: [6.0, 6.0]
  thickness: [0.035, 0.035]
  stiffness_factor: 1.0
- bottom: 30.667
  top: 34.333
  diameter: [6.0, 6.0]
  thickness: [0.033, 0.033]
  stiffness_factor: 1.0
- bottom: 34.333
  top: 38.0
  diameter: [6.0, 6.0]
  thickness: [0.032, 0.032]
  stiffness_factor: 1.0
- bottom: 38.0
  top: 41.9
  diameter: [6.0, 5.848]
  thickness: [0.03, 0.03]
  stiffness_factor: 1.0
- bottom: 41.9
  top: 45.8
  diameter: [5.848, 5.696]
  thickness: [0.029, 0.029]
  stiffness_factor: 1.0
- bottom: 45.8
  top: 49.7
  diameter: [5.696, 5.544]
  thickness: [0.028, 0.028]
  stiffness_factor: 1.0
- bottom: 49.7
  top: 53.6
  diameter: [5.544, 5.391]
  thickness: [0.027, 0.027]
  stiffness_factor: 1.0
- bottom: 53.6
  top: 57.5
  diameter: [5.391, 5.239]
  thickness: [0.026, 0.026]
  stiffness_factor: 1.0
- bottom: 57.5
  top: 61.4
  diameter: [5.239, 5.087]
  thickness: [0.025, 0.025]
  stiffness_factor: 1.0
- bottom: 61.4
  top: 65.3
  diameter: [5.087, 4.935]
  thickness: [0.024, 0.024]
  stiffness_factor: 1.0
- bottom: 65.3
  top: 69.2
  diameter: [4.935, 4.783]
  thickness: [0.023, 0.023]
  stiffness_factor: 1.0
- bottom: 69.2
  top: 73.1
  diameter: [4.783, 4.631]
  thickness: [0.022, 0.022]
  stiffness_factor: 1.0
- bottom: 73.1
  top: 77.0
  diameter: [4.631, 4.479]
  thickness: [0.02, 0.02]
  stiffness_factor: 1.0
- bottom: 77.0
  top: 80.9
  diameter: [4.479, 4.326]
  thickness: [0.019, 0.019]
  stiffness_factor: 1.0
- bottom: 80.9
  top: 84.8
  diameter: [4.326, 4.174]
  thickness: [0.02, 0.02]
  stiffness_factor: 1.0
- bottom: 84.8
  top: 88.7
  diameter: [4.174, 4.022]
  thickness: [0.021, 0.021]
  stiffness_factor: 1.0
- bottom: 88.7
  top: 92.6
  diameter: [4.022, 3.87]
  thickness: [0.022, 0.022]
  stiffness_factor: 1.0
point_masses:
- {level: 16.0, mass: 70000.0}
distributed_masses:
- {bottom: -3.0, top: 16.0, mass_per_length: 900.0}
marine_growth:
- {bottom: -27.0, top: 2.0, thickness: 0.1, density: 1325.0}
mudline: -27.0
soil:
  layers:
  - {top: 0.0, bottom: 9.0, kind: sand, unit_weight: 9.5, friction_angle: 35.0}
  - top: 9.0
    bottom: 21.0
    kind: clay
    unit_weight: 9.0
    undrained_strength: [110.0, 190.0]
  - {top: 21.0, bottom: 40.0, kind: sand, unit_weight: 10.0, friction_angle: 38.0}
  scour: 1.0
  method: small_strain
  factor: 1.0
damping_ratio: 0.012
