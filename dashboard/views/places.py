"""Municipalities ranked by hazard, and the briefing."""

import pandas as pd
import streamlit as st

from dashboard.map import Panel, Points, fault_layers, show_map
from dashboard.state import compute, models, own_data, shaking
from dashboard.state import settings as s
from dashboard.state.link import Setting, bind
from dashboard.text import Text, headline, language, literal, plain, say, small, tr, worded
from dashboard.widgets import aftershock_map, controls, downloads, planning, second_rupture, site_panel, tables
from hazard import Scenario, Sites
from hazard.calc.counts import estimate
from hazard.calc.exceedance import rows_of
from hazard.planning.ranking import rank_municipalities, with_other_answers
from hazard.planning.spread import with_ranges
from hazard.report import wording
from hazard.report.scales import Field
from hazard.site.areas import Area, municipality_area
from hazard.site.municipalities import municipality_at

_PREFECTURE_NUMBERS = range(1, 48)


def _parse_prefecture(text: str) -> str:
    """The two digits with which the codes of a prefecture's municipalities start."""
    number = int(text)
    if number not in _PREFECTURE_NUMBERS:
        raise ValueError(text)
    return f"{number:02}"


PREFECTURE = Setting("prefecture", "", _parse_prefecture)


def _prefecture_box(table: pd.DataFrame) -> str:
    """Offer the prefectures in the table, and give the chosen one's code, which is empty for all of them."""
    codes = table.code.str[:2]
    names = dict(sorted(zip(codes, table.prefecture, strict=True)))
    chosen = PREFECTURE.get() if PREFECTURE.get() in names else ""
    options = worded({"": tr("All prefectures")} | names)
    binding = bind("prefecture", chosen, PREFECTURE.set)
    st.selectbox(tr("Prefecture"), **options, label_visibility="collapsed", **binding)
    return chosen


def _briefing_button(scenario: Scenario, where: s.Point | None, area: Area | None) -> None:
    # The file is made on a click, outside the page's run, where the settings cannot be read.
    threshold = planning.threshold()
    window = s.WINDOW.get()
    model = models.current()
    job = planning.job()
    grounding = own_data.grounding()
    ground_motion = s.ground_motion()
    site = site_panel.sites(where) if where else None
    if site and area and not area.holds(site)[0]:
        site = None
    own_sites = own_data.sites()
    drawings = tuple(own_data.drawings())
    page_language = language()
    plus_sigma = s.SIGMA.get()
    with_second = s.second_rupture(scenario)

    def make_html() -> str:
        from hazard.report.briefing import Briefing  # matplotlib is slow to import

        briefing = Briefing(
            scenario,
            threshold,
            window,
            model,
            job,
            grounding,
            ground_motion,
            site,
            page_language,
            plus_sigma,
            with_second,
            area,
            own_sites,
            drawings,
        )
        return briefing.html()

    stem = downloads.hazard_stem(scenario, threshold)
    if area is None:
        downloads.button(tr("Briefing"), f"{stem}.html", make_html, primary=True)
    else:
        label = literal(Text("Briefing: {area}", area=area.name))
        downloads.button(label, f"{stem}_{area.code}.html", make_html, primary=not area.is_prefecture)


def _briefing_buttons(scenario: Scenario, where: s.Point | None, prefecture_code: str) -> None:
    """For the whole region, for the chosen prefecture, and for the chosen site's municipality."""
    _briefing_button(scenario, where, None)
    if prefecture_code:
        _briefing_button(scenario, where, Area(prefecture_code))
    row = municipality_at(*where) if where else None
    if row is not None:
        _briefing_button(scenario, where, municipality_area(row))


def _with_ranges(scenario: Scenario, ranking: pd.DataFrame) -> pd.DataFrame:
    loaded = own_data.ground()
    if loaded is None:
        return ranking
    with st.spinner(tr("Looking through each municipality's ground…")):
        cells = loaded.telling_cells(tuple(sorted(ranking.index)))
        exceedance = shaking.exceedance(scenario, cells.sites, planning.threshold())
    counts = compute.counts(exceedance, s.WINDOW.get(), models.current())
    return with_ranges(ranking, cells, estimate(counts, plus_sigma=s.SIGMA.get()), s.SIGMA.get())


def _ranked_municipalities(scenario: Scenario) -> pd.DataFrame:
    towns = own_data.grounded(compute.municipalities())
    exceedance = shaking.exceedance(scenario, towns, planning.threshold())
    ranking = rank_municipalities(
        exceedance,
        towns,
        shaking.grid(scenario).bounds,
        s.WINDOW.get(),
        models.current(),
        planning.job(),
        language(),
        s.SIGMA.get(),
    )
    ranking = _with_ranges(scenario, ranking)
    with_second = second_rupture.if_left_out(scenario, towns, planning.threshold())
    if with_second is None:
        return ranking
    ranked_rows = rows_of(with_second, ranking.index.to_numpy())
    return with_other_answers(ranking, ranked_rows, s.WINDOW.get(), models.current(), planning.job(), s.SIGMA.get())


def _ranking_table(scenario: Scenario, table: pd.DataFrame) -> None:
    count_column = "count_plus_sigma" if s.SIGMA.get() else "count"
    counts = table[count_column].to_numpy()
    towns = table.to_dict("records")
    shown = {
        "#": table["rank"],
        tr("Municipality"): table.name,
        tr("Prefecture"): table.prefecture,
        tr("Mainshock"): tables.intensity_words(table.mainshock_pgv),
        tr("Number"): tables.two_digits(counts),
    }
    if "count_least" in table:
        shown[tr("Range")] = [wording.town_range(town) for town in towns]
    if "probability_second_rupture" in table:
        shown[tr("Chance (%)")] = [wording.town_chance(town, s.SIGMA.get()).replace("%", "") for town in towns]
    else:
        shown[tr("Chance (%)")] = tables.percents(table["probability_plus_sigma" if s.SIGMA.get() else "probability"])
    shown[tr("Earliest start")] = [say(wording.town_start(town, scenario.origin_time)) for town in towns]

    def choose(row: int) -> None:
        site_panel.choose_municipality(int(table.index[row]))

    # Other rows make another widget, so that a selection never stays behind on the wrong municipality.
    key = f"ranking-{hash(tuple(table.index))}"
    tables.show(pd.DataFrame(shown), key, choose, 420)


def _ranking(scenario: Scenario, where: s.Point | None) -> None:
    ranked = _ranked_municipalities(scenario)
    if ranked.empty:
        plain(wording.NO_MUNICIPALITIES)
        _briefing_button(scenario, where, None)
        return
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="bottom"):
        site_panel.search(where, tr("Find a municipality"))
        prefecture_code = _prefecture_box(ranked)
    with st.container(horizontal=True, gap="xsmall"):
        table = ranked[ranked.code.str.startswith(prefecture_code)]
        stem = downloads.hazard_stem(scenario, planning.threshold()) + "_ranking"
        downloads.csv_button(tr("Table (CSV)"), stem, lambda: table)
        _briefing_buttons(scenario, where, prefecture_code)
    _ranking_table(scenario, table)
    small(
        tr(
            "Click a row to map it and put it in the briefing. Mainshock: its JMA intensity. Number and chance: "
            "of aftershocks as mapped."
        ),
        *wording.ranking_notes(scenario, planning.job(), s.second_rupture(scenario), "count_least" in table),
    )


def render() -> None:
    with st.sidebar:
        controls.hazard_mainshock()
        controls.window()
        planning.job_controls()
        controls.model()
    scenario = s.scenario()
    grid = shaking.grid(scenario)
    where = s.SITE.get()

    def field_at(bare: Sites) -> Field:
        return aftershock_map.aftershock_field(scenario, bare, s.WINDOW.get(), planning.threshold(), False)

    with st.container():
        field = field_at(grid.sites)
        headline(field.sentence)
        aftershock_map.show_cautions(scenario, *field.cautions)
    left, right = st.container(key="split").columns([42, 58])
    with left:
        own_sites = own_data.sites()
        points = Points(own_sites, field_at(own_sites).values) if own_sites else None
        overlay = fault_layers(scenario, field.model)
        panels = [Panel(overlay, grid, [field.values], points=points, frames_at=lambda sites: [field_at(sites).values])]
        show_map("places", panels, field.scale, field.legend_note, site=where, on_site=s.choose_site, spare_px=185)
        small(*aftershock_map.assumptions(scenario))
    with right:
        _ranking(scenario, where)
