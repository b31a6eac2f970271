"""Municipalities ranked by hazard, and the briefing."""

import pandas as pd
import streamlit as st

from dashboard.map import Panel, fault_layers, show_map
from dashboard.state import compute, models, own_data, shaking
from dashboard.state import settings as s
from dashboard.state.link import Setting, bind
from dashboard.text import headline, language, plain, say, small, tr, worded
from dashboard.widgets import aftershock_map, controls, downloads, planning, second_rupture, site_panel, tables
from hazard import Scenario
from hazard.calc.exceedance import rows_of
from hazard.planning.ranking import rank_municipalities, with_other_answers
from hazard.report import wording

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


def _briefing_button(scenario: Scenario, where: s.Point | None) -> None:
    # The file is made on a click, outside the page's run, where the settings cannot be read.
    threshold = planning.threshold()
    window = s.WINDOW.get()
    model = models.current()
    job = planning.job()
    grounding = own_data.grounding()
    ground_motion = s.ground_motion()
    site = site_panel.sites(where) if where else None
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
        )
        return briefing.html()

    file_name = downloads.hazard_stem(scenario, threshold) + ".html"
    downloads.button(tr("Briefing"), file_name, make_html, primary=True)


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
    if "probability_second_rupture" in table:
        shown[tr("Chance (%)")] = [wording.town_chance(town, s.SIGMA.get()).replace("%", "") for town in towns]
    else:
        shown[tr("Chance (%)")] = tables.percents(table["probability_plus_sigma" if s.SIGMA.get() else "probability"])
    shown[tr("Earliest start")] = [say(wording.town_start(town, scenario.origin_time)) for town in towns]

    def choose(row: int) -> None:
        site_panel.choose_municipality(int(table.index[row]))

    # Other rows make another widget, so that a selection never stays behind on the wrong municipality.
    key = f"ranking-{hash(tuple(table.index))}"
    tables.show(pd.DataFrame(shown), key, choose, 490)


def _ranking(scenario: Scenario, where: s.Point | None) -> None:
    ranked = _ranked_municipalities(scenario)
    if ranked.empty:
        plain(wording.NO_MUNICIPALITIES)
        _briefing_button(scenario, where)
        return
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        prefecture_code = _prefecture_box(ranked)
        table = ranked[ranked.code.str.startswith(prefecture_code)]
        stem = downloads.hazard_stem(scenario, planning.threshold()) + "_ranking"
        downloads.csv_button(tr("Table (CSV)"), stem, lambda: table)
        _briefing_button(scenario, where)
    _ranking_table(scenario, table)
    small(
        tr(
            "Click a row to map it and put it in the briefing. Mainshock: its JMA intensity. Number and chance: "
            "of aftershocks as mapped."
        ),
        *wording.ranking_notes(scenario, planning.job(), s.second_rupture(scenario)),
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
    with st.container():
        field = aftershock_map.aftershock_field(scenario, grid.sites, s.WINDOW.get(), planning.threshold(), False)
        headline(field.sentence)
        aftershock_map.show_cautions(scenario, *field.cautions)
    left, right = st.container(key="split").columns([42, 58])
    with left:
        panels = [Panel(fault_layers(scenario, field.model), grid, [field.values])]
        show_map("places", panels, field.scale, field.legend_note, site=where, on_site=s.choose_site, spare_px=185)
        small(*aftershock_map.assumptions(scenario))
    with right:
        _ranking(scenario, where)
