"""The wind that the moving blades and the tower meet."""

from typing import Any

import numpy as np

from simgen.engines.builtin.elements import COUNT, Hub, Rotor
from simgen.engines.builtin.kernel import Record, clamp, f32, kernel
from simgen.engines.builtin.wind import WindField


@kernel
def interpolate_wind(wind: WindField, step: Any, row: Any, column: Any, later: Any, higher: Any, lefter: Any) -> tuple[Any, Any, Any]:
    """u, v and w within the cell that starts at a time step, row and column, at the given fractions of it."""
    one = np.uint32(1)
    u = v = w = f32(0)
    for node_row, row_weight in ((row, f32(1) - higher), (np.uint32(row + one), higher)):
        for node_column, weight in ((column, row_weight * (f32(1) - lefter)), (np.uint32(column + one), row_weight * lefter)):
            point = wind.points[node_row, node_column]
            after, before = weight * later, weight * (f32(1) - later)
            u += before * wind.velocity[step, point, 0] + after * wind.velocity[step + one, point, 0]
            v += before * wind.velocity[step, point, 1] + after * wind.velocity[step + one, point, 1]
            w += before * wind.velocity[step, point, 2] + after * wind.velocity[step + one, point, 2]
    return u, v, w


@kernel
def sample_wind(e: Record, wind: WindField, hub: Hub, hub_height: float, time: float) -> None:
    """Each element reads the frozen field where it is: the further downwind, the earlier in the field's time."""
    period, last_node = f32(len(wind.velocity) - 1), f32(len(wind.points) - 1.001)
    now = f32((time - hub.downwind / wind.mean_speed) * wind.rate)
    steps_per_metre, per_metre = f32(wind.rate / wind.mean_speed), f32(1 / wind.spacing)
    hub_row, hub_column = f32((hub_height - wind.bottom) / wind.spacing), f32((len(wind.points) - 1) / 2)
    for i in range(COUNT):
        step = now - e.downwind[i] * steps_per_metre
        step = clamp(step - period * np.floor(step / period), f32(0), period - f32(0.001))
        row = clamp(hub_row + e.up[i] * per_metre, f32(0), last_node)
        column = clamp(hub_column + e.left[i] * per_metre, f32(0), last_node)
        e.time_index[i], e.time_fraction[i] = np.int32(step), step - np.floor(step)
        e.row_index[i], e.row_fraction[i] = np.int32(row), row - np.floor(row)
        e.column_index[i], e.column_fraction[i] = np.int32(column), column - np.floor(column)
    for i in range(COUNT):
        e.wind_u[i], e.wind_v[i], e.wind_w[i] = interpolate_wind(
            wind, e.time_index[i], e.row_index[i], e.column_index[i], e.time_fraction[i], e.row_fraction[i], e.column_fraction[i]
        )


@kernel
def tower_disturbance(downwind: Any, left: Any, radius: Any) -> tuple[Any, Any]:
    """Potential flow round a cylinder: the change in u and in v, per unit of u."""
    square = downwind * downwind + left * left + f32(1e-3)
    strength = radius * radius / (square * square)
    return strength * (left * left - downwind * downwind), f32(-2) * strength * downwind * left


@kernel
def relative_wind(e: Record, rotor: Rotor, hub: Hub) -> tuple[Any, Any, Any]:
    """Each element's axial and tangential inflow. Returns the mean wind past all elements, in the shaft's axes."""
    mean_x = mean_y = mean_z = f32(0)
    tower_top = f32(-rotor.hub_offset)
    for i in range(COUNT):
        change_u, change_v = tower_disturbance(e.downwind[i], e.left[i], e.tower_radius[i] if e.up[i] < tower_top else f32(0))
        u = e.wind_u[i] * (f32(1) + change_u)
        v = e.wind_v[i] + e.wind_u[i] * (change_v - hub.yaw)
        x = u * hub.cos_tilt + e.wind_w[i] * hub.sin_tilt - hub.velocity_x
        y = v - hub.velocity_y
        z = e.wind_w[i] * hub.cos_tilt - u * hub.sin_tilt - hub.velocity_z

        cos, sin = e.cos_azimuth[i], e.sin_azimuth[i]
        turn_t, turn_r = hub.nod * cos + hub.swing * sin, hub.swing * cos - hub.nod * sin
        along_x = x - (turn_t * e.r[i] - turn_r * e.t[i]) - e.rate_x[i]
        along_t = y * cos + z * sin - (turn_r * e.x[i] - hub.spin * e.r[i]) - e.rate_t[i]
        along_r = z * cos - y * sin - (hub.spin * e.t[i] - turn_t * e.x[i]) - e.rate_r[i]
        mean_x, mean_y, mean_z = mean_x + along_x, mean_y + along_t * cos - along_r * sin, mean_z + along_t * sin + along_r * cos
        e.axial[i] = along_x * e.cos_cone[i] - along_r * e.sin_cone[i]
        e.tangential[i] = along_t
        free_wind = e.wind_u[i] * hub.cos_tilt + e.wind_w[i] * hub.sin_tilt
        e.gust[i], e.free_wind[i] = (free_wind - e.free_wind[i]) * e.cos_cone[i], free_wind
    return mean_x / f32(COUNT), mean_y / f32(COUNT), mean_z / f32(COUNT)
