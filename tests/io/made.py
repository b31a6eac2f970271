"""One made-up plane, written out in every format. Its corners come from pyproj, not from the library."""

import io
import json
import zipfile
from pathlib import Path

import numpy as np
import pyproj
import pytest
from scipy.spatial import KDTree

from hazard.io import read_scenario
from tests.oracle import xyz

GEOD = pyproj.Geod(a=6371000, f=0)
LENGTH, WIDTH, DIP, TOP = 100, 60, 30, 5


def point(along_km, down_km, lon=141.0, lat=35.0, strike=200, dip=DIP):
    across_km = down_km * np.cos(np.radians(dip))
    x, y, _ = GEOD.fwd(
        lon, lat, strike + np.degrees(np.arctan2(across_km, along_km)), 1000 * np.hypot(along_km, across_km)
    )
    return [round(x, 5), round(y, 5), round(float(TOP + down_km * np.sin(np.radians(dip))), 4)]


def corners(**where):
    return [point(a, d, **where) for a, d in ((0, 0), (LENGTH, 0), (LENGTH, WIDTH), (0, WIDTH))]


def geojson(geometry_type, coordinates, properties=None, **more):
    feature = {
        "type": "Feature",
        "properties": properties,
        "geometry": {"type": geometry_type, "coordinates": coordinates},
    }
    return json.dumps({"type": "FeatureCollection", "features": [feature], **more})


def nrml(kind, body):
    return (
        '<?xml version="1.0" encoding="utf-8"?><nrml xmlns="http://openquake.org/xmlns/nrml/0.5" '
        f'xmlns:gml="http://www.opengis.net/gml"><{kind}><magnitude>7.7</magnitude>'
        f'<hypocenter lon="140.6" lat="34.7" depth="21"/>{body}</{kind}></nrml>'
    )


def pos_list(points):
    return f"<gml:LineString><gml:posList>{' '.join(str(v) for p in points for v in p)}</gml:posList></gml:LineString>"


def fsp(centred):
    rows = [point(12.5 + 25 * i, 20 * j + 10 * centred) for j in range(3) for i in range(4)]
    return (
        "% ---- FINITE-SOURCE RUPTURE MODEL ----\n% Event : Made up [nobody]\n% Loc : LAT = 34.7 LON = 140.6 DEP = 21\n"
        "% Size : LEN = 100 km WID = 60 km Mw = 7.7\n% Mech : STRK = 200 DIP = 30\n% Invs : Dx = 25 km Dz = 20 km\n"
        f"% Nsbfs = 12\n% Coordinates are given for {'center' if centred else 'top-center'} of each subfault\n"
    ) + "".join(f" {lat} {lon} 0 0 {z} 1.5\n" for lon, lat, z in rows)


def fsp_with_slip(order=1):
    """The slips count from 1 m along the strike and then down, and the rakes from 81°."""
    header, rows = fsp(True).split("each subfault\n")
    lines = [f"{row.removesuffix('1.5')}{n} {80 + n}\n" for n, row in enumerate(rows.splitlines(), start=1)]
    return f"{header}each subfault\n% LAT LON X==EW Y==NS Z SLIP RAKE\n" + "".join(lines[::order])


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return stream.getvalue()


def as_file(content):
    """Named so that only the content can tell the format."""
    return "upload.dat", content.encode() if isinstance(content, str) else content


def read(content, **hints):
    return read_scenario(as_file(content), **hints)


def notes(loaded):
    return " ".join(map(str, loaded.notes))


def is_the_plane(loaded, **where):
    (plane,) = loaded.value.planes
    found, expected = plane.corners(), np.array(corners(**where))
    assert (found[:, 0] - expected[:, 0] + 180) % 360 - 180 == pytest.approx(0, abs=0.006)
    assert found[:, 1] == pytest.approx(expected[:, 1], abs=0.006)
    assert found[:, 2] == pytest.approx(expected[:, 2], abs=0.3)
    return True


def miss_km(planes, points):
    """The farthest that any point (lon, lat, depth) lies from the planes, which are sampled every kilometre."""
    samples = []
    for plane in planes:
        along, down = (np.linspace(0, km, int(km) + 2) for km in (plane.length_km, plane.width_km))
        samples.append(xyz(*plane.point(*(values.ravel() for values in np.meshgrid(along, down)))))
    return KDTree(np.vstack(samples)).query(xyz(*np.transpose(points)))[0].max()


RING = corners()
_NAMES = ("topLeft", "topRight", "bottomRight", "bottomLeft")
_SURFACE = "".join(f'<{n} lon="{x}" lat="{y}" depth="{z}"/>' for n, (x, y, z) in zip(_NAMES, RING, strict=True))
_ORIGIN = {"mag": 7.7, "depth": 21, "lon": 140.6, "lat": 34.7}
TABLE = "lon,lat,top_km,strike,dip,length_km,width_km\n141,35,5,200,30,100,60\n"
JSHIS = "# made up\n#\nPLATE,1\nF1,-7.7,1,作り物の断層\n1,141.003,34.997,141.0,35.0,5.0,100,60,200,30\n"
FAILING = Path(__file__).parent / "data" / "failing"
WITH_ORIGIN = {
    "srcmod": fsp(False),
    "usgs-fsp": fsp(True),
    "rupture-json": geojson("MultiPolygon", [[[*RING, RING[0]]]], metadata=_ORIGIN),
    "ffm": geojson("Polygon", [[[x, y, 1000 * z] for x, y, z in [*RING, RING[0]]]], metadata={"epicenter": _ORIGIN}),
    "single": nrml("singlePlaneRupture", f"<planarSurface>{_SURFACE}</planarSurface>"),
    "multi": nrml("multiPlanesRupture", f"<planarSurface>{_SURFACE}</planarSurface>"),
    "complex": nrml(
        "complexFaultRupture",
        f"<complexFaultGeometry><faultTopEdge>{pos_list(RING[:2])}</faultTopEdge>"
        f"<faultBottomEdge>{pos_list(RING[:1:-1])}</faultBottomEdge></complexFaultGeometry>",
    ),
    "simple": nrml(
        "simpleFaultRupture",
        f"<simpleFaultGeometry>{pos_list([point(0, -10)[:2], point(100, -10)[:2]])}<dip>30</dip>"
        "<upperSeismoDepth>5</upperSeismoDepth><lowerSeismoDepth>35</lowerSeismoDepth></simpleFaultGeometry>",
    ),
}
_TRIPLES = " ".join(f"{x},{y},{-1000 * z}" for x, y, z in [*RING, RING[0]])
KML = (
    '<kml xmlns="http://www.opengis.net/kml/2.2"><Placemark><Polygon><outerBoundaryIs><LinearRing>'
    f"<coordinates>{_TRIPLES}</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark></kml>"
)
WITHOUT_ORIGIN = {
    "table": TABLE,
    "japanese-table": "断層モデル\n\n"
    "緯度,経度,上端深さ(m),走向（°）,傾斜角,長さ(km),幅(km)\n35,141,5000,200,30,100,60\n",
    "jshis": JSHIS,
    "shakemap-text": "# made up\n>\n" + "".join(f"{x} {y} {z}\n" for x, y, z in [*RING, RING[0]]),
    "kml": KML,
}
FAULTS = WITH_ORIGIN | WITHOUT_ORIGIN
# Two quarters of the 1 km cell 53394611, which holds Tokyo Station, and a cell of sea.
MESH = """# made up
#
# CODE, JCODE, AVS, ARV, AVS_EB, AVS_REF
5339461111, 8, 210.5, 1.7, -, 0
5339461132, 15, 160.0, 2.2, -, 0
5339461144, 0, 0.0, 0.0, -, 0
"""
SITES = "名称,緯度,経度,AVS30\n鎌倉市役所,35.32,139.55,443\n髙砂①,34.71,137.72,\n"

# Two made-up earthquakes: 2020-12-31 23:59:59.5 UTC at 141.5°E 38.25°N, 24 km, M7.1, and an M4.6 61 seconds later.
_EVENT = (
    '<event publicID="{0}"><preferredOriginID>b</preferredOriginID><origin publicID="a"/><origin publicID="b">'
    "<time><value>{0}</value></time><longitude><value>141.5</value></longitude><latitude><value>38.25</value></latitude>"
    "<depth><value>24000</value></depth></origin><magnitude><mag><value>{1}</value></mag></magnitude></event>"
)
CATALOGS = {
    "comcat": """time,latitude,longitude,depth,mag,id,place,type
2021-01-01T00:01:00.500Z,38.25,141.5,24,4.6,b,"off, somewhere",earthquake
2021-01-01T00:01:00.900Z,38.26,141.5,24,4.7,b,revised,earthquake
2021-01-01T00:00:30.000Z,38.25,141.5,24,,c,no magnitude,earthquake
2021-01-01T00:00:20.000Z,38.25,141.5,0,2.0,d,a quarry,quarry blast
2020-12-31T23:59:59.500Z,38.25,141.5,24,7.1,a,,earthquake
""",
    "jma": "J2021010108595950 026 381500 056 1413000 087 24     71W   511   2 64宮城県沖                 39K\n"
    "J2021010109006050 026 381500 056 1413000 087 2400 9046V   511   2 64宮城県沖                 39K\n",
    "quakeml": '<q:quakeml xmlns:q="q" xmlns="bed"><eventParameters>'
    + _EVENT.format("2020-12-31T23:59:59.5Z", 7.1)
    + _EVENT.format("2021-01-01T00:01:00.5Z", 4.6)
    + "</eventParameters></q:quakeml>",
    "zmap": "141.5\t38.25\t2020.99999998\t12\t31\t7.1\t24\t23\t59\t59.5\n"
    "141.5\t38.25\t2021.0000019\t1\t1\t4.6\t24\t0\t1\t0.5\n",
    "japanese": "発生日,時刻,緯度,経度,深さ,M\n2021/1/1,8:59:59.5,38.25,141.5,24,7.1\n"
    "2021年1月1日,09:00:60.5,38.25,141.5,24,4.6\n",
    "columns": """Year;Month;Day;Hour;Minute;Second;Lon;Lat;Depth;Mag
2020;12;31;23;59;59,5;141,5;38,25;-24;7,1
2020;12;31;23;59;59,5;141,5;38,25;-24;7,1
2020;12;31;24;0;60,5;141,5;38,25;-24;4,6
""",
    "offsets": "time,lon,lat,depth,mag\n31/12/2020 8:59:59.5 PM -03:00,141.5,38.25,24,7.1\n"
    "01/01/2021 09:01:00.5+0900,141.5,38.25,24,4.6\n",
}


def bulletin(coordinate="+37.7+141.7-40000/", magnitude="7.3", status="通常", info="発表", description="", cities=""):
    """A made-up earthquake in the layout of JMA's XML."""
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<Report xmlns="http://xml.kishou.go.jp/jmaxml1/"><Control><Status>{status}</Status></Control>
<Head xmlns="h"><InfoType>{info}</InfoType></Head>
<Body xmlns="b" xmlns:eb="eb"><Earthquake><OriginTime>2031-02-03T04:05:00+09:00</OriginTime>
<Hypocenter><Area><Name>作り物沖</Name><eb:Coordinate>{coordinate}</eb:Coordinate></Area></Hypocenter>
<eb:Magnitude type="Mj" description="{description}">{magnitude}</eb:Magnitude></Earthquake>
<Intensity><Observation><Pref><Area>{cities}</Area></Pref></Observation></Intensity></Body></Report>
"""


def city(name, code, intensity=None, condition=None):
    more = f"<MaxInt>{intensity}</MaxInt>" if intensity else ""
    more += f"<Condition>{condition}</Condition>" if condition else ""
    return f"<City><Name>{name}</Name><Code>{code}</Code>{more}</City>\n"


CITIES = (
    city("相馬市", "0720900", "6+")
    + city("仙台青葉区", "0410100", "5-")
    + city("仙台宮城野区", "0410200", "5+")
    + city("仙台泉区", "0410500", "4")
    + city("川崎幸区", "1413200", "3")
    + city("東京港区", "1310300", "2")
    + city("新地町", "0756100", "4", "震度５弱以上未入電")
    + city("消えた村", "0759900", "3")
)
ONE_EVENT = (
    '<q:quakeml xmlns:q="q" xmlns="bed"><eventParameters>'
    + _EVENT.format("2020-12-31T23:59:59.5Z", 7.1)
    + "</eventParameters></q:quakeml>"
)
POINT_RUPTURE = geojson(
    "Point",
    [135.6, 34.8, 10],
    metadata={"lon": 135.6, "lat": 34.8, "depth": 10, "mag": 6.5, "time": "2031-02-03T04:05Z"},
)
ORIGINS = {"bulletin": bulletin(cities=CITIES), "quakeml": ONE_EVENT, "point": POINT_RUPTURE}


def _felt_earthquake(time, magnitude, *reports, place=" 353000     1393000", flag="K"):
    """A hypocentre record of JMA's, at 139.5, 35.5 unless told, and a record for each station's code and intensity."""
    lines = [f"A{time:<20}{place:<23} 20     {magnitude}J   1216   3 97作り物県西部          {len(reports):5}{flag}"]
    for station, intensity, *shocks in reports:
        count = f"*{shocks[0]:5}" if shocks else ""
        lines.append(f"{station} {time[6:12]:<9} {intensity:<4} ///// ///// N///// E///// Z/////".ljust(90) + count)
    return "\n".join(lines) + "\n"


# A mainshock at noon on 1 November 2030, Japan time. Station 2 closes on day 19, and station 4 never reports.
FELT = {
    "year": _felt_earthquake("2030103112000000", 50, (1000001, "4 40"))
    + _felt_earthquake("2030110112002000", 79, (1000001, "C 57"), (1000002, "6 //"), (1000003, "4 //"))
    + _felt_earthquake("2030110112015000", 65, (1000001, "4 36"), (1000002, "3 //"))
    + _felt_earthquake("2030110206000000", 70, (1000001, "B 52"), (1000002, "5 //"), (1000003, "9 //"))
    + _felt_earthquake("20301106", "  ", (1000002, "4 //", 3), flag="D")
    + _felt_earthquake("2030112512000000", 60, (1000001, "A //"))
    + _felt_earthquake("2030123012000000", 80, (9000001, "6 //"), place=" 260000     1280000"),
    "stations": "1000001\t作り物市本町\t3530\t13930\t199604011200\t\n"
    "1000002\t作り物市港（旧）＊\t3515\t13915\t195499999999\t203011209999\n"
    "1000003\t作り物村\t3600\t14000\t999999999999\t999999999999\n"
    "1000004\t休み町\t3545\t13945\t199604011200\t\n"
    "9000001\t遠い島\t2600\t12800\t199604011200\t\n",
    "table": """time,name,lon,lat,intensity,count
2030-11-01 12:00:35+09:00,本町,139.5,35.5,6-lower,1
2030-11-01 12:00:41+09:00,Harbour,139.25,35.25,6,1
2030-11-02 06:00:10+09:00,本町,139.5,35.5,5強,1
2030-11-02 06:00:15+09:00,Harbour,139.25,35.25,5,1
2030-11-06 12:00:00+09:00,Harbour,139.25,35.25,4,3
2030-11-25 12:00:00+09:00,本町,139.5,35.5,3.4,1
""",
    "list": "station,lon,lat,avs30\nHarbour,139.25,35.25,200\n本町,139.5,35.5,400\nHill,140.5,36.5,\n",
}
