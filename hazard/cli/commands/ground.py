"""`yoshin ground`."""

from hazard.cli.commands.files import load
from hazard.cli.options.parsing import Options
from hazard.io import JSHIS_STEPS, MB, install_ground, installed_ground, read_ground, remove_ground, store_path
from hazard.messages import InputError


def _describe() -> None:
    ground = installed_ground()
    if ground is None:
        print("No ground is installed, so AVS30 is taken as 400 m/s. For all Japan at 250 m:")
        for number, step in enumerate([*JSHIS_STEPS, "Run: yoshin ground install FILE"], start=1):
            print(f"{number}. {step}")
        return
    path = store_path()
    print(f"Installed from {ground.installed_from}: {ground.summary}")
    print(f"Kept in {path} ({path.stat().st_size / MB:.1f} MB). To do without it for one command, add --ground none.")


def run_ground(options: Options) -> None:
    if options.action == "install":
        if options.ground is None:
            raise InputError("Name the file to install: yoshin ground install FILE.")
        install_ground(load(read_ground, options.ground, options), options.ground)
    if options.action != "remove":
        _describe()
    elif options.ground is not None:
        raise InputError("There is only one installed ground. Leave the file's name out: yoshin ground remove.")
    else:
        print("The installed ground is removed." if remove_ground() else "No ground was installed.")
