# The square wind grid, centred on the hub, and the time that start-up transients get to die out. Both engines use them.
grid_points: 17
grid_size: 270.0  # m
lead_in: 200      # s
