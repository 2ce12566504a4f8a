import logging

import pytest

from monopile_loads.errors import ONLY_THE_FIRST, gathered_warnings, log


@pytest.mark.parametrize("way", ["level", "disable", "disabled"])
def test_silenced_logging_takes_no_warning_out_of_a_result(way, caplog, monkeypatch):
    level = log.level
    monkeypatch.setattr(log, "disabled", way == "disabled")
    log.setLevel(logging.ERROR if way == "level" else level)
    logging.disable(logging.CRITICAL if way == "disable" else logging.NOTSET)
    try:
        with gathered_warnings() as outer, gathered_warnings() as inner:
            log.warning("The life is too long.")
        assert not log.isEnabledFor(logging.WARNING)
    finally:
        logging.disable(logging.NOTSET)
        log.setLevel(level)
    assert (outer, inner, caplog.messages) == (["The life is too long."], ["The life is too long."], [])


def test_a_warning_that_every_file_would_give_is_given_once():
    with gathered_warnings() as warnings:
        for name in ("a.csv", "b.csv"):
            log.warning("%s is not UTF-8.", name, extra=ONLY_THE_FIRST)
            log.warning("%s has a gap.", name)
    assert warnings == ["a.csv is not UTF-8.", "a.csv has a gap.", "b.csv has a gap."]
