# What the studies behind the shipped emulators change in templates/new_study.yaml.
# Their tables hold both what ideal sensors and what these real ones read.
detailed_share: 0.65
profile: true
climate:
  turbulence_factor: [0.4, 1.5]
  water_level: [-0.5, 4.0]
emphasis:
  even_wind_share: 0.12
  idling_share: 0.18
sensors:
  acc_gain: [0.98, 1.02]
  acc_noise: [0.0, 0.01]
  acc_bandwidth: [0.6, 5.0]
  acc_high_pass: [0.0, 0.04]
  acc_feels_tilt: true
  acc_mounting_error: [-3, 3]
  wind_gain: [0.94, 1.06]
  wind_noise: [0.0, 0.4]
  wind_lag: [0.0, 1.5]
  hs_error: 0.12
  tp_error: 0.12
  misalignment_error: 15
