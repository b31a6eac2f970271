"""A briefing: one HTML file that needs nothing else and prints on two sheets of A4."""

import base64
from dataclasses import dataclass, replace
from html import escape
from importlib.metadata import version
from pathlib import Path
from string import Template

import numpy as np
import pandas as pd

from hazard.calc.counts import NEGATIVE_COUNTS, estimate
from hazard.calc.exceedance import Exceedance, curve_exceedance, map_exceedance
from hazard.calibrated.model import Calibrated
from hazard.geodesy import Array, within
from hazard.messages import Message
from hazard.motion.model import GroundMotionModel
from hazard.motion.threshold import Threshold
from hazard.occurrence.model import OccurrenceModel
from hazard.occurrence.window import Window
from hazard.planning.cautions import distance_cautions
from hazard.planning.ranking import rank_municipalities, rank_sites, with_other_answers
from hazard.planning.spread import telling_cells, with_ranges
from hazard.planning.waiting import Job, waiting_days
from hazard.report import figures, wording
from hazard.report.briefing_tables import sites_table, towns_table
from hazard.report.other_answers import OtherAnswers
from hazard.report.scales import Field, count_text, percent
from hazard.site.areas import Area, area_grid
from hazard.site.drawing import Drawing
from hazard.site.grid import Grid, affected_region, land_grid
from hazard.site.ground import Grounding
from hazard.site.municipalities import municipalities, municipality_at, municipality_names
from hazard.site.sites import Sites
from hazard.source.scenario import Scenario

_TEMPLATE_PATH = Path(__file__).parent / "briefing.html"
_ROWS = 12
_TOWNS_BESIDE_OWN_SITES = 4
_EVEN_ZONE = Message(
    "Aftershocks are spread evenly over the aftershock zone, and their number and size follow 23 Japanese subduction "
    "earthquakes."
)
_MODEL = Message(
    "A real sequence can be several times livelier or quieter. "
    "PGV is the ground's peak velocity, and AVS30 its stiffness."
)
_SOURCES = Message(
    "Aftershock model: Choi (2014), University of Tokyo dissertation, with Yoshin's floored time model unless stated. "
    "Ground motion: Si & Midorikawa (1999) unless stated. Intensity: Fujimoto & Midorikawa (2005). "
    "Basemap and names: JMA, Natural Earth, GeoNames, CODH. Made with Yoshin {version}.",
    version=version("yoshin"),
)


@dataclass(frozen=True)
class Briefing:
    """What to report on. With no `site`, the curve is that of the highest-ranked municipality."""

    scenario: Scenario
    threshold: Threshold
    window: Window
    model: OccurrenceModel
    job: Job
    grounding: Grounding
    ground_motion: GroundMotionModel
    site: Sites | None = None
    language: str = "en"
    plus_sigma: bool = False
    second_rupture: bool = False
    area: Area | None = None
    own_sites: Sites | None = None
    drawings: tuple[Drawing, ...] = ()

    def html(self) -> str:
        """The whole page, with its pictures inside it."""
        if self.area is None:
            grid = land_grid(self.scenario, second_rupture=self.second_rupture)
        else:
            grid = area_grid(self.area, self.grounding.ground)
        field = self._field(grid)
        towns = self.grounding.fill(municipalities(self.language))
        own = self._own_on_map(grid)
        # The two tables share the rows that there is room for, less three for the second's headings.
        top_towns = self._top_towns(towns, _TOWNS_BESIDE_OWN_SITES if own else _ROWS)
        own_listed = _ROWS - 3 - len(top_towns)
        site = self._site_of_curve(towns, top_towns)

        marked = None if site is None else (float(site.lon[0]), float(site.lat[0]))
        picture = figures.map_png(
            field,
            grid,
            self.scenario,
            language=self.language,
            site=marked,
            bare=True,
            drawings=self.drawings,
            own_sites=own,
            numbered=own_listed,
        )
        template = Template(_TEMPLATE_PATH.read_text(encoding="utf-8"))
        return template.substitute(
            language=self.language,
            title=self._say(self._title()),
            sentence=self._say(field.sentence),
            cautions=self._caution(*field.cautions),
            map=_image(picture, self._say(field.sentence)),
            ranking=self._ranking_section(top_towns),
            own_sites=self._own_section(own, own_listed),
            site="" if site is None else self._site_section(site),
            assumptions_title=self._say(Message("Assumptions")),
            assumptions="".join(f"<li>{self._say(line)}</li>" for line in self._assumptions(grid)),
            sources_title=self._say(Message("Sources")),
            sources=self._say(_SOURCES),
        )

    def _say(self, *messages: Message) -> str:
        """Sentences in the briefing's language, escaped for HTML."""
        separator = "" if self.language == "ja" else " "
        sentences = [message.text(self.language) for message in messages]
        return escape(separator.join(sentences))

    def _caution(self, *messages: Message) -> str:
        return f"<p class=caution>{self._say(*messages)}</p>" if messages else ""

    def _exceedance(self, sites: Sites) -> Exceedance:
        return map_exceedance(
            self.scenario,
            sites,
            self.threshold,
            ground_motion=self.ground_motion,
            second_rupture=self.second_rupture,
            model=self.model,
        )

    def _with_second_rupture(self) -> "Briefing | None":
        """The same briefing with the second rupture, if this one leaves one out."""
        if self.second_rupture or self.scenario.neighbour is None:
            return None
        return replace(self, second_rupture=True)

    def _field(self, grid: Grid) -> Field:
        exceedance = self._exceedance(self.grounding.fill(grid.sites))
        counts = exceedance.counts(self.window, self.model)
        field = wording.count_field(
            self.scenario,
            self.threshold,
            self.window,
            estimate(counts, plus_sigma=self.plus_sigma),
            plus_sigma=self.plus_sigma,
            ground_motion=self.ground_motion,
            second_rupture=self.second_rupture,
            model=self.model,
        )
        if counts.negative.any():
            field = replace(field, cautions=(*field.cautions, NEGATIVE_COUNTS))
        return field

    def _counts(self, sites: Sites) -> Array:
        return estimate(self._exceedance(sites).counts(self.window, self.model), plus_sigma=self.plus_sigma)

    def _with_other_answers(self, ranking: pd.DataFrame, sites: Sites) -> pd.DataFrame:
        """The ranking's index is the position in `sites`."""
        other = self._with_second_rupture()
        if other is None or ranking.empty:
            return ranking
        other_exceedance = other._exceedance(sites[ranking.index.to_numpy()])
        return with_other_answers(ranking, other_exceedance, self.window, self.model, self.job, self.plus_sigma)

    def _top_towns(self, towns: Sites, most: int) -> pd.DataFrame:
        """The head of the ranking. Its index is the position in `towns`."""
        region = affected_region(self.scenario, self.second_rupture)
        in_area = None if self.area is None else self.area.rows
        ranking = rank_municipalities(
            self._exceedance(towns),
            towns,
            region,
            self.window,
            self.model,
            self.job,
            self.language,
            self.plus_sigma,
            in_area,
        )
        top_towns = ranking.head(most)
        if self.grounding.ground is not None:
            cells = telling_cells(self.grounding.ground, tuple(top_towns.index))
            top_towns = with_ranges(top_towns, cells, self._counts(cells.sites), self.plus_sigma)
        return self._with_other_answers(top_towns, towns)

    def _own_on_map(self, grid: Grid) -> Sites | None:
        """The user's sites with their ground, the highest hazard first."""
        if self.own_sites is None:
            return None
        if self.area is None:
            is_on_map = within(grid.bounds, self.own_sites.lon, self.own_sites.lat)
        else:
            is_on_map = self.area.holds(self.own_sites)
        own = self.grounding.fill(self.own_sites[is_on_map])
        return own[np.argsort(-self._counts(own), kind="stable")]

    def _title(self) -> Message:
        scenario = wording.scenario_title(self.scenario)
        if self.area is None:
            return Message("Aftershock briefing: {scenario}", scenario=scenario)
        return Message("Aftershock briefing for {area}: {scenario}", area=self.area.name, scenario=scenario)

    def _site_of_curve(self, towns: Sites, top_towns: pd.DataFrame) -> Sites | None:
        if self.site:
            return self.grounding.fill(self.site)
        if top_towns.empty:
            return None
        highest = top_towns.index.to_numpy()[:1]
        return towns[highest]

    def _assumptions(self, grid: Grid) -> list[Message]:
        ground_note = self.grounding.note(self.grounding.known(grid.sites))
        too_far = distance_cautions(self.scenario, grid.sites, self.ground_motion)
        of_this_map = wording.assumptions(self.scenario, self.model, self.ground_motion, [ground_note, *too_far])
        of_model = _MODEL if isinstance(self.model, Calibrated) else wording.together(_EVEN_ZONE, _MODEL)
        return [wording.fault_summary(self.scenario), of_model, *of_this_map]

    def _notes_on_tables(self, with_ranges: bool) -> str:
        notes = [Message("Values are mean + σ.") if self.plus_sigma else Message("Values are means.")]
        notes += wording.ranking_notes(self.scenario, self.job, self.second_rupture, with_ranges)
        if self.area is not None:
            notes.append(Message("A municipality's rank is among all in the affected region."))
        return f"<p class=note>{self._say(*notes, *wording.thesis_waiting(self.model))}</p>"

    def _ranking_section(self, top_towns: pd.DataFrame) -> str:
        is_one = self.area is not None and not self.area.is_prefecture
        title = Message("The municipality") if is_one else Message("Municipalities with the highest hazard")
        if top_towns.empty:
            return f"<h2>{self._say(title)}</h2><p>{self._say(wording.NO_MUNICIPALITIES)}</p>"
        table = towns_table(top_towns, self.plus_sigma, self.scenario.origin_time, self.language)
        return f"<h2>{self._say(title)}</h2>{table}{self._notes_on_tables('count_least' in top_towns)}"

    def _own_section(self, own: Sites | None, listed: int) -> str:
        """`own` are those on the map, the highest hazard first."""
        if own is None:
            return ""
        if not own:
            return f"<p>{self._say(Message('None of your sites lies on this map.'))}</p>"
        ranking = rank_sites(
            self._exceedance(own[:listed]), own[:listed], self.window, self.model, self.job, self.plus_sigma
        )
        ranking = self._with_other_answers(ranking, own)
        title = Message("Your sites with the highest hazard: {listed:,} of {n:,}", listed=len(ranking), n=len(own))
        table = sites_table(ranking, self.plus_sigma, self.scenario.origin_time, self.language)
        return f"<h2>{self._say(title)}</h2>{table}"

    def _name_of(self, site: Sites) -> str:
        """Its own name, or else that of the municipality that it lies in, if any."""
        if site.name[0]:
            return site.name[0]
        town_index = municipality_at(site.lon[0], site.lat[0])
        if town_index is None:
            return ""
        return municipality_names(self.language)[town_index]

    def _other_answers(self, site: Sites, wait_days: float) -> list[Message]:
        def exceedance(model: OccurrenceModel, second_rupture: bool) -> Exceedance:
            return replace(self, model=model, second_rupture=second_rupture)._exceedance(site)

        others = OtherAnswers(self.scenario, self.model, self.second_rupture, exceedance)
        return [
            *others.chance_with_second_rupture(self.window),
            *others.wait_with_second_rupture(self.job, wait_days, self.plus_sigma),
            *others.number_by_other_method(self.window),
        ]

    def _site_section(self, site: Sites) -> str:
        exceedance = self._exceedance(site)
        counts = exceedance.counts(self.window, self.model)
        numbers = Message(
            "Aftershocks above {threshold} in {window}: {mean} expected (±σ range {low} to {high}). "
            "The chance of one or more is {chance}. The ground here is AVS30 {avs30:.0f} m/s.",
            threshold=self.threshold.label,
            window=self.window.label,
            mean=count_text(counts.mean[0]),
            low=count_text(counts.minus_sigma[0]),
            high=count_text(counts.plus_sigma[0]),
            chance=percent(counts.probability[0]),
            avs30=site.avs30_m_s[0],
        )
        wait_days = waiting_days(exceedance, self.job, self.model, plus_sigma=self.plus_sigma)[0]
        cautious_days = waiting_days(exceedance, self.job, self.model, plus_sigma=True)[0]
        cautions = wording.cautious_wait(wait_days, cautious_days, self.scenario.origin_time)
        cautions += distance_cautions(self.scenario, site, self.ground_motion)
        paragraph = self._say(
            numbers, wording.waiting_sentence(self.job, wait_days, self.scenario.origin_time), *cautions
        )
        other_answers = self._caution(*self._other_answers(site, wait_days))

        curve = curve_exceedance(
            self.scenario, site, ground_motion=self.ground_motion, second_rupture=self.second_rupture, model=self.model
        )
        picture = figures.curve_png(curve, curve.counts(self.window, self.model), self.language)
        image = _image(picture, self._say(Message("Hazard curve")))
        heading = f"{escape(self._name_of(site))} {wording.position(site.lon[0], site.lat[0])}"
        return f"<h2>{heading}</h2><p>{paragraph}</p>{other_answers}{image}"


def _image(png: bytes, escaped_alt: str) -> str:
    encoded = base64.b64encode(png).decode()
    return f'<img alt="{escaped_alt}" src="data:image/png;base64,{encoded}">'
