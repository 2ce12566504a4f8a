"""States, stops and starts, from signals, status codes and event logs."""

import numpy as np
import pandas as pd
import pytest
import yaml

import surrogate
from surrogate import InputError

START = pd.Timestamp("2024-03-19 10:00")
UNITS = {"power": "kW", "rotor_speed": "rpm", "pitch": "deg"}
EVENTS = {"start": "from", "end": "to", "code": "code", "states": {"idling": ["100..199"], "curtailed": ["Noise*"]}}


def scada(standing=(), windows=10, statistics=("mean", "min", "max"), signals=UNITS):
    """The statistics of a turbine that stands between each pair of minutes."""
    minutes = np.arange(windows * 600) / 60
    runs = np.all([minutes >= 0, *((minutes < begin) | (minutes >= end) for begin, end in standing)], axis=0)
    series = {"power": 3000.0 * runs, "rotor_speed": np.where(runs, 11, 0.5), "pitch": np.where(runs, 0.0, 88)}
    rows = {
        f"{name}_{each}": getattr(series[name].reshape(-1, 600), each)(1) for name in signals for each in statistics
    }
    return pd.DataFrame(rows).assign(t=pd.date_range(START, periods=windows, freq="10min"))


def log(*events):
    rows = pd.DataFrame(events, columns=["from", "to", "code"])
    return rows.assign(**{name: START + pd.to_timedelta(rows[name], "min") for name in ("from", "to")})


def ingest(rows, *others, **more):
    columns = {name: {"column": name, "unit": UNITS[kind]} for name in rows if (kind := name.rpartition("_")[0])}
    return surrogate.ingest([rows, *others], {"time": {"column": "t", "zone": "UTC"}, "columns": columns} | more)


def flagged(result, flag):
    return [row for row, flags in enumerate(result.table["flags"]) if flag in flags.split(";")]


def states(result):
    return "".join(state[:1] or "-" for state in result.table["state"])


@pytest.mark.parametrize("signals", [UNITS, ("power", "pitch"), ("power", "rotor_speed"), ("power",)])
@pytest.mark.parametrize("statistics", [("mean", "min", "max"), ("mean",)])
def test_a_stop_and_a_start_are_found_in_their_windows(signals, statistics):
    result = ingest(scada([(23, 66)], statistics=statistics, signals=signals))
    assert (flagged(result, "stop"), flagged(result, "start")) == ([2], [6])


def test_extremes_show_a_stop_and_a_start_within_one_window():
    result = ingest(scada([(23, 25)]))
    assert (flagged(result, "stop"), flagged(result, "start"), states(result)) == ([2], [2], "pptppppppp")


def test_a_yaw_turn_a_lull_and_a_gap_are_no_stops():
    rows = scada([(70, 100)]).drop(index=[6]).assign(yaw=[10.0] * 2 + [40.0] * 7)
    rows.loc[4, ["power_mean", "power_min", "power_max"]] = 0.0
    columns = {
        name: {"column": name, "unit": UNITS.get(name.rpartition("_")[0], "deg")} for name in rows if name != "t"
    }
    result = ingest(rows, columns=columns)
    assert (states(result), flagged(result, "stop"), flagged(result, "start")) == ("pptpipiii", [], [])


def test_a_status_code_sets_the_state():
    codes = ["Run", "run", "7", "7.0", "Off", "150", "Run", "odd", "", "160"]
    status = yaml.safe_load("{column: s, states: {production: Run, curtailed: [7, 160], idling: [Off, 100..199]}}")
    result = ingest(scada([(40, 70)], statistics=["mean"], signals=["power"]).assign(s=codes), status=status)
    assert states(result) == "ppcciiippc"
    assert result.to_dict()["warnings"] == [
        "DataFrame 1: the map gives no state for the status 'odd' (1 rows). "
        "In those rows, the state follows from power, pitch and rotor speed."
    ]


def test_a_status_that_the_power_contradicts_is_named():
    result = ingest(scada().assign(s=1), status={"column": "s", "states": {"idling": 1}})
    assert "produces power in 10 of the 10 windows" in result.to_dict()["warnings"][0]


def test_an_event_log_sets_states_and_tells_stops():
    rows = scada([(23, 56)], statistics=["mean"], signals=["power"])
    events = log((23, 40, "101"), (30, 56, "120"), (64, 83, "Noise mode 2"), (0, 100, "Lamp test"), (92, 93, "150"))
    result = ingest(rows, events[::-1], events=EVENTS)
    assert (states(result), flagged(result, "stop"), flagged(result, "start")) == ("pptiitccpt", [2, 9], [5, 9])
    assert result.to_dict()["warnings"] == []


def test_an_alarm_while_the_rotor_stands_stops_nothing():
    result = ingest(scada([(0, 75)]), log((23, 47, "101")), events=EVENTS)
    assert (flagged(result, "stop"), flagged(result, "start")) == ([], [7])


def test_a_log_of_changes_has_no_ends_and_each_turbine_its_own():
    rows = pd.concat([scada(windows=4).assign(id=name) for name in "AB"], ignore_index=True)
    changes = log((10, 0, "Noise"), (20, 0, "Noise"), (30, 0, "OK")).drop(columns="to").assign(id=list("ABA"))
    events = {key: value for key, value in EVENTS.items() if key != "end"}
    assert states(ingest(rows, changes, structure="id", events=events)) == "pccp" + "ppcc"
    with pytest.raises(InputError, match="which turbine an event is of"):
        ingest(rows, changes.drop(columns="id"), structure="id", events=events)
    with pytest.raises(InputError, match="Spell the turbines' names alike"):
        ingest(rows, changes.assign(id="WTG A"), structure="id", events=events)


def test_a_log_in_local_time():
    result = ingest(scada(windows=3), log((70, 80, "Noise")), events=EVENTS | {"zone": "Europe/Berlin"})
    assert states(result) == "pcp"


@pytest.mark.parametrize(
    ("event", "message"),
    [((30, 20, "101"), "row 1, column 'from': this event ends before"), ((None, 5, "101"), "no start")],
)
def test_a_faulty_event_is_named(event, message):
    with pytest.raises(InputError, match=message):
        ingest(scada(), log(event), events=EVENTS)
