# A turbine as its brochure states it. This one is made up. Name the file as a site's `turbine`, or give it to `--turbine`.
# `simgen modes` needs only rotor_diameter and top_mass.
name: example8
rated_power: 8000  # kW
rotor_diameter: 167.0  # m
rotor_speed: [4.8, 10.4]  # rpm, the lowest and the rated one
top_mass: 450  # t, rotor and nacelle together

# All that follows may be left out, and is then assumed.
blade_mass: 32  # t, of one blade
hub_offset: 3.2  # m from the tower top up to the hub
cut_in: 3.0  # m/s
cut_out: 25.0  # m/s
# storm_wind: 23.0  # m/s, from which storm control lowers the power and the speed until cut_out

# A simulated turbine is matched to these curves. Each is a CSV or xlsx file, or pairs of wind speed and value.
# power_curve: curves.csv  # kW
# thrust_curve: [[4, 0.82], [8, 0.79], [11, 0.62], [14, 0.27], [20, 0.09]]  # coefficients, or kN
