"""Made-up ground in J-SHIS's layout: round Yokohama, soft east of 139.575°E and firm west of it."""

from itertools import product

SOFT_M_S, FIRM_M_S = 150.0, 600.0
DIVIDE_LON = 139.575


def mesh_code(lon, lat):
    """By the steps of JIS X 0410, one division at a time."""
    north, east = lat * 1.5, lon - 100
    code = f"{int(north)}{int(east)}"
    for parts in (8, 10):
        north, east = north % 1 * parts, east % 1 * parts
        code += f"{int(north)}{int(east)}"
    for _ in range(2):
        north, east = north % 1 * 2, east % 1 * 2
        code += str(1 + 2 * int(north) + int(east))
    return code


def yokohama_csv(soft_m_s=SOFT_M_S):
    lines = ["# CODE, JCODE, AVS, ARV"]
    for column, row in product(range(128), range(192)):
        lon, lat = 139.4 + (column + 0.5) / 320, 35.25 + (row + 0.5) / 480
        lines.append(f"{mesh_code(lon, lat)}, 5, {soft_m_s if lon > DIVIDE_LON else FIRM_M_S}, 1.0")
    return "\n".join(lines).encode()
