# Made up. `simgen init site.yaml --site` writes a site file with comments.
damping_ratio: 0.01
monopile:
- {bottom: -23.6, diameter: 6.8, thickness: 0.072, top: -14.0}
- bottom: -14.0
  diameter: [6.8, 6.5]
  thickness: 0.066
  top: -5.0
- {bottom: -5.0, diameter: 6.5, thickness: 0.075, top: 6.0}
- bottom: 6.0
  diameter: [6.5, 6.0]
  thickness: 0.055
  top: 16.0
name: A1
point_masses:
- {level: 16.0, mass: 80000.0}
soil: {coupling: -23006513314.239273, lateral: 2379984135.955787, rocking: 317331218127.4383}
steel: {density: 8200.0, shear_modulus: 80800000000.0, youngs_modulus: 210000000000.0}
tower:
- bottom: 16.0
  diameter: [6.0, 5.8]
  thickness: [0.036, 0.03]
  top: 38.0
- bottom: 38.0
  diameter: [5.8, 4.9]
  thickness: [0.03, 0.023]
  top: 66.0
- bottom: 66.0
  diameter: [4.9, 3.87]
  thickness: [0.023, 0.02]
  top: 92.6
turbine: turbine.yaml
