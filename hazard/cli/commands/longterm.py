"""`yoshin longterm` and `simulate`."""

from dataclasses import replace

import pandas as pd

from hazard import Grid, Sites, municipalities
from hazard.catalog import read_catalog
from hazard.cli.commands.files import load, noted
from hazard.cli.commands.inputs import grounded, grounding_from, listed_sites_from, note_ground
from hazard.cli.commands.output import emit_csv
from hazard.cli.console import note, progress_bar
from hazard.cli.options.parsing import Options, warn_unused
from hazard.geodesy import within
from hazard.io import decimal_year, map_format, write_picture, write_table
from hazard.longterm import (
    EUREKA,
    SI_NOTE,
    TEACHING_MODEL,
    Model,
    fit_sequence_model,
    fixed_level,
    kanto_model,
    longterm_curve,
    longterm_field,
    longterm_map,
    model_cautions,
    provenance,
    read_model,
    simulate_histories,
    simulate_sequences,
)
from hazard.messages import InputError
from hazard.motion import Threshold
from hazard.report import ground_of
from hazard.site import grid_over


def _model_from(options: Options) -> Model:
    if options.model == "kanto":
        model = kanto_model()
        note(TEACHING_MODEL, kind="Caution")
    else:
        model = noted(read_model(options.model))
    if options.start is not None:
        model = replace(model, start_year=decimal_year(options.start))
    return model


def _sites_from(options: Options, model: Model, grid: Grid | None) -> Sites:
    if grid is not None:
        sites = grid.sites
    elif options.sites:
        sites = listed_sites_from(options)
    else:
        towns = municipalities()
        sites = towns[within(model.region, towns.lon, towns.lat)]
    if len(sites) == 0:
        raise InputError("There are no sites in the model's region. Give --sites or --grid.")
    grounding = grounding_from(options)
    note_ground(sites, options, grounding)
    note(*grounding.terms)
    return grounding.fill(sites)


def _run_curve(options: Options, model: Model) -> None:
    warn_unused(options, "with --site", "probability", "threshold")
    site = grounded(Sites(*options.site), options)
    note(*model_cautions(model, site), kind="Caution")
    table = longterm_curve(model, site, options.years, options.levels, bedrock=options.bedrock)
    emit_csv(table, options.output)


def _run_map(options: Options, model: Model, threshold: Threshold) -> None:
    warn_unused(options, "without --site", "levels")
    # Both of these refuse before the work, not after.
    fixed_level(threshold)
    suffix = map_format(options.output or "", has_grid=options.grid is not None)

    grid = None if options.grid is None else grid_over(model.region, options.grid)
    sites = _sites_from(options, model, grid)
    note(*model_cautions(model, sites), kind="Caution")
    with progress_bar(f"{len(sites):,} sites") as progress:
        table = longterm_map(model, sites, options.years, options.probability, threshold, progress=progress)
    note(SI_NOTE)

    question = (model.start_year, options.years, options.probability, threshold)
    metadata = provenance(model.name, *question)
    if suffix == ".png":
        field = longterm_field(table.dropna(subset="lon"), "pgv", options.bedrock, False, *question)
        notes = [ground_of(sites.avs30_m_s)]
        if options.model == "kanto":
            notes.append(TEACHING_MODEL)
        write_picture(options.output, field, grid or sites, None, notes, metadata=metadata)
    elif options.output:
        write_table(options.output, table, metadata, grid)
    else:
        emit_csv(table)


def run_longterm(options: Options) -> None:
    model = _model_from(options)
    threshold = Threshold.parse(options.threshold)
    if options.site:
        _run_curve(options, model)
    else:
        _run_map(options, model, threshold)


def _histories_of_model(options: Options, site: Sites | None) -> pd.DataFrame:
    warn_unused(options, "with --model", "aftershocks", "max_magnitude")
    if site is None:
        raise InputError("A model's history needs --site.")
    return simulate_histories(_model_from(options), site, options.years, options.seed, options.histories)


def _sequences_of_preset_or_catalog(options: Options, site: Sites | None) -> pd.DataFrame:
    warn_unused(options, "without --model", "histories", "start")
    if options.catalog:
        catalog = load(read_catalog, options.catalog, options)
        model = fit_sequence_model(catalog)
    else:
        model = EUREKA
    if options.max_magnitude is not None:
        model = replace(model, max_magnitude=options.max_magnitude)
    magnitudes = f"M{model.min_magnitude:g}–{model.max_magnitude:g}"
    note(f"{model.rate_per_year:.3g} mainshocks a year of {magnitudes}, β {model.beta:.3g}.")
    return simulate_sequences(model, options.years, options.seed, site, thesis=options.aftershocks == "thesis")


def run_simulate(options: Options) -> None:
    if options.site:
        site = grounded(Sites(*options.site), options)
    else:
        site = None
        warn_unused(options, "without --site", "avs30", "ground")
    if options.model:
        table = _histories_of_model(options, site)
    else:
        table = _sequences_of_preset_or_catalog(options, site)
    emit_csv(table, options.output)
