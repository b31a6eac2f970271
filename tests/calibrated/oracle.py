"""The calibrated model written out again from its description. It imports nothing of the library's.

Its world is flat and far from any plate interface. Positions are km east and north of a fault's middle, and every
earthquake lies on a multiple of 5 km, as the lattice's nodes do up to about M7.5.
"""

import json
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from types import SimpleNamespace

import numpy as np
from scipy import integrate, stats

FIT = SimpleNamespace(**json.loads((Path(__file__).parents[2] / "data/calibrated/parameters.json").read_text()))
AXIS_KM = np.arange(-400, 401, 5.0)
EAST, NORTH = np.meshgrid(AXIS_KM, AXIS_KM)
RADIUS = np.hypot(EAST, NORTH)
# By setting. Thingbaijam et al. (2017) give log length and log area as a + b M.
LENGTH = {"interplate": (-2.412, 0.583), "crustal": (-2.943, 0.681), "intraslab": (-1.722, 0.485)}
AREA = {"interplate": (-3.292, 0.949), "crustal": (-3.486, 0.942), "intraslab": (-2.551, 0.808)}
PGV_CONSTANT = {"interplate": -1.31, "crustal": -1.29, "intraslab": -1.17}
HARDEST_MAGNITUDE = {"interplate": 8.3, "crustal": 7.8, "intraslab": 8.3}
SIGMAS, WEIGHTS = np.polynomial.hermite_e.hermegauss(60)


def size(law, setting, magnitude):
    return 10 ** (law[setting][0] + law[setting][1] * magnitude)


def omori(magnitude, setting, start, end, is_aftershock=False):
    """The M5.5+ that follow an earthquake between two times after it, by quadrature."""
    shift = {"interplate": 0, "crustal": FIT.crustal_log_shift, "intraslab": FIT.intraslab_log_shift}[setting]
    p = FIT.p + {"interplate": 0, "crustal": FIT.crustal_p_shift, "intraslab": FIT.intraslab_p_shift}[setting]
    slope = FIT.slope + is_aftershock * FIT.trigger_slope_shift
    p += is_aftershock * FIT.trigger_p_shift
    ends = np.log(np.maximum([start, end], 0) + 10**FIT.log_c_days)
    return (
        10 ** (FIT.log_rate + shift + slope * (magnitude - 7)) * integrate.quad(lambda u: np.exp((1 - p) * u), *ends)[0]
    )


def bell(east, north, width_km):
    """One earthquake, shared among the nodes within eight widths each way."""
    reach_km = min(8 * width_km + 5, 400)
    box = np.arange(-reach_km, reach_km + 1, 5.0)
    whole = ((1 + (box**2 + box[:, None] ** 2) / width_km**2) ** -2).sum()
    is_reached = np.maximum(abs(EAST - east), abs(NORTH - north)) <= reach_km
    return is_reached * (1 + ((EAST - east) ** 2 + (NORTH - north) ** 2) / width_km**2) ** -2 / whole


def pooled(heaps):
    """From triples of a setting, a map of weights and a depth, to one weight and mean depth for each setting."""
    found = []
    for setting in {heap[0] for heap in heaps}:
        weight = sum(w for s, w, _ in heaps if s == setting)
        found.append((setting, weight, sum(w * km for s, w, km in heaps if s == setting) / np.maximum(weight, 1e-300)))
    return found


def spread(events, weights, widths_km):
    heaps = [
        (
            "intraslab" if event.depth_km > 40 else "crustal",
            weight * bell(event.east, event.north, width),
            event.depth_km,
        )
        for event, weight, width in zip(events.itertuples(), weights, widths_km, strict=True)
    ]
    return pooled(heaps)


def scaled(heaps, factor):
    return [(setting, weight * factor, depth_km) for setting, weight, depth_km in heaps]


def total(heaps):
    return sum(weight for _, weight, _ in heaps)


@dataclass
class Oracle:
    """A fault that is 60 km from west to east and 20 km wide on the map, and `fault_depth_km`(north) deep.

    `earlier` has the earthquakes before it, with their ``month``, in a record `record_days` long.
    """

    magnitude: float
    setting: str
    fault_depth_km: object
    earlier: object
    record_days: float

    def __post_init__(self):
        self.near_km = max(size(LENGTH, self.setting, self.magnitude), 50)
        self.small_b, self.evidence = FIT.small_b, 0
        is_counted = 2 * self.near_km >= RADIUS
        fault_km = np.hypot(np.maximum(abs(EAST) - 30, 0), np.maximum(abs(NORTH) - 10, 0))
        on_fault = fault_km == 0

        boxes = [(each.month, each.east // 20, each.north // 20) for each in self.earlier.itertuples()]
        once = [1000 / 25 / Counter(boxes)[box] for box in boxes]
        clusters = spread(self.earlier, once, [FIT.earlier_width_km] * len(once))
        credited = total(clusters) + FIT.earlier_floor

        scale_km = FIT.falloff_least_km + FIT.falloff_scale * size(AREA, self.setting, self.magnitude) ** 0.5
        plain = (1 + fault_km / scale_km) ** -FIT.falloff_power
        plain /= plain[is_counted].sum()
        drawn = plain * credited**FIT.earlier_power
        drawn /= drawn[is_counted].sum()
        if drawn[on_fault].sum() < plain[on_fault].sum():
            off = is_counted & ~on_fault
            drawn *= np.where(
                on_fault, plain[on_fault].sum() / drawn[on_fault].sum(), plain[off].sum() / drawn[off].sum()
            )
        shares = 0.3 * plain + 0.7 * drawn

        alike = 0.3 / (1 + fault_km / scale_km) * ((fault_km <= 20) | (self.setting != "interplate"))
        usual = pooled([*clusters, ("crustal", FIT.earlier_floor + 0 * EAST, 12.0)])
        heaps = [(self.setting, shares * alike, self.fault_depth_km(np.clip(NORTH, -10, 10)))]
        heaps += scaled(usual, shares * (1 - alike) / credited)
        background = scaled(clusters, FIT.background_factor * 25 / 1000 / self.record_days)
        # Each part is its heaps, and the number that they are multiplied by between two times.
        self.parts = [
            (heaps, lambda start, end: omori(self.magnitude, self.setting, start, end)),
            (background, lambda start, end: end - start),
        ]

    def learn(self, events, until_days, complete_from):
        """From aftershocks with ``days``, ``magnitude``, ``east``, ``north`` and ``depth_km``; under 300 of them."""
        events = events[(events.days <= until_days) & (np.hypot(events.east, events.north) <= 2 * self.near_km)]
        large = events[events.magnitude >= 4.6]
        (heaps, direct), (background, elapsed) = self.parts

        def triggered(some, start, end):
            return [omori(e.magnitude, self.setting, start - e.days, end - e.days, True) for e in some.itertuples()]

        edges = np.geomspace(1 / 1440, until_days, 17)
        steps = []
        for start, end in pairwise(edges):
            least = np.ceil(10 * max(self.magnitude / 2 - 0.25 - np.log10(start), complete_from, 4.6) - 1e-9) / 10
            heard = large.magnitude[large.days.between(start, end, "right") & (large.magnitude >= least - 1e-9)]
            of_sequence = direct(start, end) + FIT.trigger_share * sum(triggered(large, start, end))
            usual = total(background)[2 * self.near_km >= RADIUS].sum() * (end - start)
            steps.append((least, heard, of_sequence, of_sequence / (of_sequence + usual)))
        self.evidence = sum(len(heard) for _, heard, _, _ in steps)
        heights = sum((heard - least + 0.05).sum() for least, heard, _, _ in steps)
        self.small_b = (50 + self.evidence) / (50 / FIT.small_b + heights * np.log(10))
        seen = sum(len(heard) * share for _, heard, _, share in steps)
        expected = sum(number * self.or_more(least) for least, _, number, _ in steps)
        lively = ((FIT.liveliness_events + seen) / (FIT.liveliness_events + expected)) ** FIT.liveliness_power

        node = ((events.north + 400) // 5).astype(int), ((events.east + 400) // 5).astype(int)
        rate = np.array([direct(days, 1.01 * days) / (0.01 * days) for days in events.days]) * total(heaps)[node]
        belongs = rate / (rate + total(background)[node])
        moved = FIT.seen_share * belongs.sum() / (belongs.sum() + FIT.seen_events)
        where_seen = spread(events, moved * belongs / belongs.sum(), [FIT.seen_width_km] * len(events))
        self.parts = [
            (scaled(heaps, 1 - moved) + where_seen, lambda *ends: lively * direct(*ends)),
            (background, elapsed),
        ]

        ages = np.searchsorted([0.06, 0.25, 1, 4, 16], until_days - large.days)
        for _, some in large.groupby(ages):
            week = np.array(triggered(some, until_days, until_days + 7))
            wanted_km = np.hypot(10, size(LENGTH, "interplate", some.magnitude) / 2)
            heaps = spread(some, week / week.sum(), 10 * 2 ** np.round(np.log2(wanted_km / 10)))
            self.parts.append(
                (heaps, lambda *ends, some=some: lively * FIT.trigger_share * sum(triggered(some, *ends)))
            )
        return self

    def or_more(self, magnitude):
        return 10 ** (-np.where(magnitude < 5.49, self.small_b, FIT.b) * (magnitude - 5.5))

    def number(self, start, end, within_km):
        return sum(total(heaps)[within_km >= RADIUS].sum() * number(start, end) for heaps, number in self.parts)

    def variance(self, start, end):
        unknown = FIT.unknown_variance * FIT.liveliness_events / (FIT.liveliness_events + self.evidence)
        sparse = FIT.sparse_count / (FIT.sparse_count + self.number(start, end, 2 * self.near_km))
        return FIT.burst_variance + unknown + FIT.sparse_variance * sparse

    def shakes_for_one(self, heaps, east, north, bedrock_cm_s, with_great=True):
        """By Si & Midorikawa, for one M5.5+."""
        count = 0.0
        for setting, weight, depth_km in heaps:
            magnitudes = np.arange(40, 10 * (HARDEST_MAGNITUDE[setting] if with_great else 7.7) + 0.5) / 10
            numbers = self.or_more(magnitudes) - self.or_more(magnitudes + 0.1)
            numbers[-1] += with_great * self.or_more(magnitudes[-1] + 0.1)
            kept = (weight > 1e-9) & (RADIUS <= 400)
            depth_km = np.maximum(depth_km[kept], 3)
            # On a sphere, a place at depth is a little nearer than the map says.
            flat_km = np.hypot(EAST - east, NORTH - north)[kept] * np.sqrt(1 - depth_km / 6371)
            m = magnitudes[:, None]
            x = np.maximum(np.hypot(flat_km, depth_km) - 10 ** (0.5 * m - 1.85) / 2, 3)
            median = 0.58 * m + 0.0038 * depth_km - np.log10(x + 0.0028 * 10 ** (0.5 * m)) - 0.002 * x
            count += (
                numbers @ stats.norm.sf(np.log10(bedrock_cm_s), median + PGV_CONSTANT[setting], 0.23) @ weight[kept]
            )
        return count

    def shakes(self, start, end, *site, with_great=True):
        return sum(self.shakes_for_one(heaps, *site, with_great) * number(start, end) for heaps, number in self.parts)


def band(mean, variance):
    """The counts at −σ, the mean and +σ, and their chances, for a lognormal rate."""
    quieter, livelier = (mean * np.exp(sigmas * variance**0.5 - variance / 2) for sigmas in (-1, 1))
    livelier = max(livelier, mean)
    chance = np.average(1 - np.exp(-mean * np.exp(SIGMAS * variance**0.5 - variance / 2)), weights=WEIGHTS)
    return np.array([[quieter, mean, livelier], [1 - np.exp(-quieter), chance, 1 - np.exp(-livelier)]])


def second_rupture(other, own_chance, week_probability, start, end, *site):
    """`band` for a neighbour that breaks at most once, at an Omori rate, and for its aftershocks."""
    heaps, number = other.parts[0]
    for_one = other.shakes_for_one(heaps, *site)

    def broken_by(days):
        return 1 - (1 - week_probability) ** (((days + 0.001) ** 0.165 - 0.001**0.165) / (7.001**0.165 - 0.001**0.165))

    found = np.zeros((2, 3))
    for first, last in ((0, start), (start, end)):
        edges = first + (last - first) * stats.beta.cdf(np.linspace(0, 1, 121), 4, 4)
        own = own_chance * (first == start)
        for days, chance in zip((edges[1:] + edges[:-1]) / 2, np.diff(broken_by(edges)), strict=True):
            since = max(start - days, 0), end - days
            counts, chances = band(for_one * number(*since), other.variance(*since))
            found += chance * np.array([own + counts, 1 - (1 - own) * (1 - chances)])
    return found
