"""The long-term hazard at the chosen site, as a small table and as curves by source."""

from functools import partial

import pandas as pd

from dashboard.text import Text, say, small, tr
from dashboard.views.longterm import question
from dashboard.views.longterm.question import AFTERSHOCKS, BEDROCK, PERCENT, YEARS
from dashboard.widgets import charts, downloads, tables
from hazard import Sites
from hazard.cache import kept
from hazard.longterm import ALL_SOURCES, KINDS, Model, column_name, curve_table, site_outcomes
from hazard.messages import two_digits
from hazard.occurrence import years_label
from hazard.report import INK, count_text, percent, position

_TRANSLATED_NAMES = {"Sagami Trough": Text("Sagami Trough"), "Nankai Trough": Text("Nankai Trough")}
_LEAST_DRAWN = 1e-9  # a logarithmic axis has no zero
_site_outcomes = kept(site_outcomes)


def summary(model: Model, site: Sites) -> None:
    """Three measures of the hazard, each without aftershocks and with them."""
    answer = question.answers(model, site, site).iloc[0]

    def without_and_with(quantity: str) -> tuple[float, float]:
        without_aftershocks = answer[column_name(quantity, BEDROCK.get(), False)]
        with_aftershocks = answer[column_name(quantity, BEDROCK.get(), True)]
        return without_aftershocks, with_aftershocks

    pgv_without, pgv_with = without_and_with("pgv")
    chance_without, chance_with = without_and_with("probability")
    count_without, count_with = without_and_with("count")
    rows = [
        [tr("PGV at {chance:g}% (cm/s)", chance=PERCENT.get()), two_digits(pgv_without), two_digits(pgv_with)],
        [tr("Chance of damaging"), percent(chance_without), percent(chance_with)],
        [tr("Number of damaging"), count_text(count_without), count_text(count_with)],
    ]
    headings = [tr("Shaking here"), tr("Without"), tr("With aftershocks")]
    tables.show(pd.DataFrame(rows, columns=headings), "longterm-site")
    if count_with > 1e-5:
        missed_share = max(1 - count_without / count_with, 0)
        small(tr("Leaving aftershocks out misses {share} of the damaging shakes here.", share=percent(missed_share)))


def _named_curves(table: pd.DataFrame) -> dict[str, pd.Series]:
    """The two totals, and then a curve for each source or kind of source."""
    source_column = column_name("probability", False, AFTERSHOCKS.get())
    chances = {}
    for (name, kind), rows in table.groupby(["source", "kind"], sort=False):
        if kind == ALL_SOURCES:
            chances = {
                tr("All, with aftershocks"): rows.probability_with_aftershocks,
                tr("All, without"): rows.probability,
            }
        else:
            label = _TRANSLATED_NAMES.get(name) or name or KINDS[kind]
            chances[say(label)] = rows[source_column]
    return {label: chance.clip(lower=_LEAST_DRAWN) for label, chance in chances.items()}


def curves_by_source(model: Model, site: Sites) -> None:
    years = YEARS.get()
    levels, outcomes = _site_outcomes(model.sources, site, None, BEDROCK.get())
    table = curve_table(model, levels, outcomes, years, by_kind=True)

    colours = (charts.ACCENT, INK, *charts.SERIES[1:])
    lines = charts.lines(levels, _named_curves(table), colours, columns=2)
    x_title = tr("PGV on bedrock (cm/s)") if BEDROCK.get() else tr("PGV at the surface (cm/s)")
    x_axis = charts.axis(x_title, (2, 500), log=True)
    y_axis = charts.axis(tr("Chance of exceeding it"), (1e-3, 1), log=True, format="~p")
    charts.show([lines], x_axis, y_axis, 330)

    stem = downloads.file_stem(model.name, f"{years:g}y", "curves", *(f"{each:g}" for each in (*site.lon, *site.lat)))
    sentence = Text(
        "{model}: the chance of exceeding each level of {measure} at {position}, in {years} from {start:g}.",
        model=model.name,
        measure=x_title,
        position=position(*site.lon, *site.lat),
        years=years_label(years),
        start=model.start_year,
    )
    by_source = partial(curve_table, model, levels, outcomes, years)
    downloads.csv_button(tr("Curves by source (CSV)"), stem, by_source, [sentence])
