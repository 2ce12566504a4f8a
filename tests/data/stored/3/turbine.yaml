# The NREL 5 MW, as a brochure would state it (Jonkman et al. 2009).
name: five_megawatts
rated_power: 5000  # kW
rotor_diameter: 126.0  # m
rotor_speed: [6.9, 12.1]  # rpm
top_mass: 350  # t
blade_mass: 17.7  # t
hub_offset: 2.4  # m
