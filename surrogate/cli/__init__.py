"""The `surrogate` command. Each function imports what it needs, so that `--help` answers at once."""

from simgen.cli.common import make_app, run_app
from surrogate.cli import campaign, emulators, life

app = make_app("Train fatigue-load emulators, check them, and predict loads from 10-minute SCADA.")
app.add_typer(emulators.app)
app.add_typer(campaign.app)
app.add_typer(life.app)


def main() -> None:
    run_app(app)
