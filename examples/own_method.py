"""A third method, made up to show the form: the USGS's numbers, with every aftershock on the fault itself.

Run: uv run examples/own_method.py, which writes own_method.png and own_method.html through the command line.
To ship such a method, put its class in a module of hazard/methods/, and its line in hazard/method_names.py.
"""

import numpy as np

import hazard
from hazard import cli
from hazard.calc.sums import Group
from hazard.messages import Message
from hazard.method_names import METHODS
from hazard.methods.method import Method


class OnFault(Method):
    title = Message("The on-fault method")
    label = Message("On the fault alone")

    @classmethod
    def usual_model(cls, scenario: hazard.Scenario) -> hazard.OccurrenceModel:
        return hazard.UsgsGeneric()

    def groups(self) -> list[Group]:
        """One for each plane, of 20 × 10 points, with its share of the area."""
        bins = hazard.magnitude_bins(self.scenario.magnitude)
        along, down = np.meshgrid((np.arange(20) + 0.5) / 20, (np.arange(10) + 0.5) / 10)
        groups = []
        for plane in self.scenario.planes:
            points = hazard.AftershockPoints(*plane.point(along * plane.length_km, down * plane.width_km))
            share = plane.area_km2 / self.scenario.area_km2
            groups.append(Group(self.scenario.setting, points, bins, share * np.eye(len(bins))))
        return groups


METHODS["on-fault"] = f"{__name__}:OnFault"


def main() -> None:
    print(hazard.Question("kanto-1923", "5-lower", method="on-fault").at((139.55, 35.32)).table()["count"][0])
    cli.main(["map", "kanto-1923", "--method", "on-fault", "--grid", "2.5", "-o", "own_method.png"])
    cli.main(["report", "kanto-1923", "--method", "on-fault", "-o", "own_method.html"])


if __name__ == "__main__":
    main()
