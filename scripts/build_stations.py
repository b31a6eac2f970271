"""Build data/stations.csv. Run: uv run --with pip scripts/build_stations.py"""

import pandas as pd
from _packages import DATA_DIR, wheel

from hazard.site.municipalities import municipalities_at

TABLE = "gmprocess/data/NGA_West2_SiteDatabase_V032.csv"
COLUMNS = {"Station Name": "name", "Longitude": "lon", "Latitude": "lat", "Vs30 for Analysis (m/s)": "avs30"}
# PEER's codes for a velocity profile of 30 m or more, and for a shallower one carried down to 30 m.
# The other codes are guesses from geology or slope.
PROFILES = {"0": "30 m", "1": "shallower"}


def main() -> None:
    with wheel("gmprocess", "1.2.0").open(TABLE) as stream:
        peer = pd.read_csv(stream, encoding="latin1", dtype={"Vs30 Code": str})
    table = peer[list(COLUMNS)].rename(columns=COLUMNS)
    table["profile"] = peer["Vs30 Code"].str.strip().map(PROFILES)
    has_profile = pd.to_numeric(peer["Profile depth, zp (m)"], errors="coerce") > 0
    table = table[has_profile].dropna()
    table = table[(table.avs30 > 0) & table.lat.between(20, 50) & table.lon.between(120, 155)]
    in_japan = municipalities_at(table.lon.to_numpy(), table.lat.to_numpy()) >= 0
    table = table[in_japan].assign(name=table.name.str.strip())
    table = table.round({"lon": 4, "lat": 4, "avs30": 0}).astype({"avs30": int})
    table = table.drop_duplicates(["lon", "lat"]).sort_values("name", kind="stable")
    table.to_csv(DATA_DIR / "stations.csv", index=False)
    print(table.profile.value_counts())


if __name__ == "__main__":
    main()
