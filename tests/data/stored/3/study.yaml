# A study: which monopiles and sea states to simulate. A setting that is left out has its default,
# which for the shares of events, equipment, wakes and seas is 0, and for diffraction is false.
# A range is [low, high]; one number holds it fixed. Levels are in m above LAT. docs/study-file.md tells more.
format_version: 2
turbine: nrel5mw                            # nrel5mw, iea15mw, any, a datasheet, or the .fst file of an OpenFAST deck
engine: builtin                             # builtin or openfast
structures: 82
cases: 30000                                # of 10 minutes, over all structures
seed: 1
wide: false                                 # add the wider statistics of 1 s SCADA and accelerometers to the table
plain: false                                # true gives the paper's design: no events, equipment, wakes, seas or diffraction
detailed_share: 0.0                         # of the structures, which get cans, a transition piece and layered soil; the others are simplified
levels: []                                  # further levels at which the table gets the loads, such as [-35, 40]
profile: false                              # true adds what an emulator needs to give the loads at any level

ranges:  # of the monopiles
  f1: [0.22, 0.33]                          # Hz
  alpha_lat: [0.03, 0.14]                   # the first mode's displacement at LAT over that at the tower top
  zeta1: [0.006, 0.025]                     # a fraction of critical
  mudline_level: [-36.0, -15.0]             # m
  interface_level: [8.0, 22.0]              # m
  hub_height: [85.0, 105.0]                 # m
  diameter_lat: [5.0, 7.5]                  # m
  tower_mass: [170.0, 420.0]                # t
  # An emulator is not told these. They vary so that it can't lean on one choice.
  pile_slenderness: [70.0, 140.0]           # diameter over wall thickness at the mudline
  pile_wall_ratio: [0.65, 1.1]              # wall at the interface over wall at the mudline
  pile_taper: [1.0, 1.1]                    # diameter at the mudline over diameter at LAT
  pile_stiffness: [0.75, 1.35]              # a factor on the pile's steel; the soil makes up the rest of the softness
  transition_mass: [0.0, 250.0]             # t, at the interface
  tower_base_ratio: [0.75, 1.05]            # the tower's base diameter over the diameter at LAT
  tower_top_ratio: [0.9, 1.1]               # the tower's top diameter over the turbine's own
  tower_taper_shape: [0.8, 2.0]             # 1 is a straight cone; more keeps it wide for longer
  tower_wall_ratio: [0.4, 0.85]             # wall at the top over wall at the base

family:  # of `turbine: any`, whose foundations take their sizes from each turbine and not from the ranges
  rotors: ["nrel5mw", "iea15mw"]            # the shipped turbines that lend their blades
  rated_power: [2000.0, 25000.0]            # kW
  specific_power: [200.0, 500.0]            # W/m²
  tip_speed: [68.0, 95.0]                   # m/s at 5 MW; larger turbines turn a little faster
  lowest_speed: [0.25, 0.7]                 # of rated speed
  top_mass: [0.48, 1.3]                     # a factor on the power law through the shipped turbines
  blade_mass: [0.65, 1.3]                   # the same
  blade_stiffness: [0.75, 1.4]              # a factor on that which bends the blades as far as the shipped ones
  peak_shaving: [0.72, 1.0]                 # the largest thrust over that without shaving
  pitch_bandwidth: [0.2, 0.45]              # of rated rotor speed
  pitch_damping: [0.6, 1.4]
  storm_control_share: 0.4                  # of the turbines

climate:
  reference_height: 90.0                    # m, of the wind speeds in this section
  weibull_scale: 12.11                      # m/s
  weibull_shape: 2.22
  wind_speed: [1.0, 34.0]                   # m/s, where the Weibull is cut off
  turbulence_class: C                       # A, B or C of IEC 61400-1
  turbulence_factor: [0.5, 1.3]             # on the class's turbulence
  shear_exponent: [0.04, 0.2]
  hs_coefficients: [0.578, -0.0191, 0.0082]  # median Hs = a + b U + c U², in m
  hs_scatter: [0.5, 0.33]                   # of ln Hs, below 8 m/s and above 14 m/s
  tp_coefficients: [1.42, 3.69]             # median Tp = a + b √Hs, in s
  tp_scatter: [0.25, 0.15]                  # of ln Tp, below 8 m/s and above 14 m/s
  wind_direction: [0.0, 360.0]              # deg
  wave_misalignment: [-90.0, 90.0]          # deg, anticlockwise from the wind
  water_level: [0.0, 3.5]                   # m: the tide

operation:
  cut_in: 3.0                               # m/s at the hub
  cut_out: 25.0
  idling_share: 0.08                        # of the time between the two

events:
  curtailed_share: 0.06                     # of the windows in which the turbine runs
  stop_share: 0.01                          # of those windows
  start_share: 0.01                         # of those windows
  emergency_share: 0.05                     # of the stops
  power_limit: [0.2, 0.9]                   # of rated power, when curtailed
  slowed_share: 0.0                         # of the curtailed windows, in which the rotor also turns more slowly
  normal_stop_rate: [1.0, 3.0]              # deg/s of pitch
  emergency_stop_rate: [5.0, 8.0]           # deg/s; from 5 on, the generator trips at once
  yaw_scatter: 5.0                          # deg, the standard deviation of the yaw error
  yaw_loss_share: 0.05                      # of the idling windows, which then have any yaw error

equipment:  # each case draws its own, but for the mass damper
  tower_damper_share: 0.3                   # of the cases, whose pitch damps the tower fore-aft
  tower_damper: [0.005, 0.03]               # rad of pitch per m/s of the tower top
  exclusion_share: 0.5                      # of the cases, whose controller avoids the rotor speed at which 3P meets f1
  exclusion_band: [0.1, 0.25]               # its width, as a fraction of that speed
  mass_imbalance: [-0.005, 0.005]           # of one blade's mass
  pitch_imbalance: [-0.3, 0.3]              # deg, of one blade
  mass_damper_share: 0.2                    # of the structures, which have a tuned mass damper
  mass_damper_zeta1: [0.025, 0.06]          # their damping, in place of ranges.zeta1

wakes:
  share: 0.35                               # of the cases between cut-in and cut-out
  distance: [4.0, 12.0]                     # rotor diameters to the turbine upwind
  offset: [-1.2, 1.2]                       # rotor diameters across the wind

seas:
  short_crested_share: 0.9                  # of the cases
  spreading: [1.0, 6.0]                     # the s of cos^2s over 180°
  swell_share: 0.3                          # of the cases
  swell_energy: [0.1, 0.6]                  # the swell's fraction of the sea's energy; the whole keeps the climate's Hs
  swell_tp: [9.0, 16.0]                     # s
  swell_misalignment: [-180.0, 180.0]       # deg, anticlockwise from the wind

emphasis:  # more cases where the damage is; the table's weight column undoes it
  even_wind_share: 0.0                      # of the cases, spread evenly over the wind speeds
  idling_share: null                        # of the cases between cut-in and cut-out; null samples it as often as it occurs
  curtailed_share: 0.12                     # this and the next four are drawn in place of the events' own shares
  stop_share: 0.08
  start_share: 0.04
  emergency_share: 0.3
  yaw_loss_share: 0.25

simulation:
  grid_points: 15                           # along each side of the wind grid
  grid_size: 150.0                          # m
  lead_in: 120                              # s before the 600 that count
  diffraction: true                         # MacCamy-Fuchs

fatigue:
  wohler_exponent: 3.5
  further_exponents: [3.0, 4.0, 5.0]
  reference_cycles: 600.0                   # per 10 minutes

sensors:  # each case draws its own; these are ideal
  acc_gain: [1.0, 1.0]
  acc_noise: [0.0, 0.0]                     # m/s²
  acc_bandwidth: [5.0, 5.0]                 # Hz; 5 filters nothing
  acc_high_pass: [0.0, 0.0]                 # Hz
  acc_feels_tilt: false                     # gravity times the tower top's tilt, as a real accelerometer does
  acc_mounting_error: [0.0, 0.0]            # deg
  nacelle_noise: [0.0, 0.0]                 # m/s², more of it in the nacelle's own accelerometer, of a wide table
  wind_gain: [1.0, 1.0]
  wind_noise: [0.0, 0.0]                    # m/s
  wind_lag: [0.0, 0.0]                      # s
  hs_error: 0.0                             # of ln Hs
  tp_error: 0.0                             # of ln Tp
  misalignment_error: 0.0                   # deg

openfast:
  time_step: 0.025                          # s
  timeout: 3600.0                           # s per case
  executable: openfast                      # on PATH, or a path
  turbsim: turbsim
  controller_library: null                  # null takes the deck's own, or else the rosco wheel's

slurm:  # for `simgen run --slurm`, whose flags override these
  partition: null
  account: null
  time: "240"                               # each task's limit: minutes, or HH:MM:SS
  cores: 1                                  # per task
  memory: null                              # per task, such as 4G; null is the cluster's default
  max_jobs: 100                             # tasks at a time
  cases_per_task: null                      # null fits them to the time limit
  setup: []                                 # shell lines to run first, such as [module load openfast]
  scratch: null                             # node-local, for OpenFAST's files, such as $TMPDIR
