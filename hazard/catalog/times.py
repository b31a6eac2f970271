"""Dates and times as catalogues write them, made UTC."""

import re
from datetime import timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from hazard.geodesy import Array
from hazard.messages import InputError

JST = timezone(timedelta(hours=9), "JST")
_STAMP = (
    r"^(?P<first>\d{1,4})[-/.年] ?(?P<middle>\d\d?)[-/.月] ?(?P<last>\d{1,4})日?[T ,_]*"
    r"(?P<hour>\d\d?)[:時](?P<minute>\d\d?)分?(?::?(?P<second>\d\d?(?:[.,]\d*)?)秒?)? ?(?P<half>[AP]M)? ?"
    r"(?P<zone>Z|UTC|GMT|JST|[-+]\d\d(?::?\d\d)?)?$"
)


def parse_zone(text: str) -> tzinfo:
    """From `UTC`, `JST`, an offset such as `+09:00`, or a name such as `Asia/Tokyo`."""
    word = {"Z": "+0", "UTC": "+0", "GMT": "+0", "JST": "+9"}.get(text.upper(), text.upper().removeprefix("UTC"))
    try:
        if match := re.fullmatch(r"([-+])(\d\d?):?(\d\d)?", word):
            return timezone(int(match[1] + "1") * timedelta(hours=int(match[2]), minutes=int(match[3] or 0)))
        return ZoneInfo(text)
    except (KeyError, ValueError, OSError):
        raise InputError(
            "The time zone {value!r} is not known. Use UTC, JST, +09:00 or Asia/Tokyo.", value=text[:40]
        ) from None


def from_parts(year: Array, month: Array, day: Array, hour: Array, minute: Array, second: Array) -> pd.Series:
    """Clock times with no zone; NaT where impossible. A 60th second or a 24th hour runs on into the next."""
    possible = (year >= 1000) & (year <= 3000) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
    possible &= (hour >= 0) & (hour <= 24) & (minute >= 0) & (minute <= 60) & (second >= 0) & (second < 62)
    months = np.where(possible, (np.floor(year) - 1970) * 12 + month - 1, 0).astype(int).astype("datetime64[M]")
    dates = months.astype("datetime64[D]") + np.where(possible, day - 1, 0).astype(int)
    milliseconds = np.where(possible, np.round(1000 * (3600 * hour + 60 * minute + second)), 0).astype(
        "timedelta64[ms]"
    )
    return pd.Series(dates + milliseconds).where(possible & (dates.astype("datetime64[M]") == months))


def to_utc(clock: pd.Series, zone: tzinfo) -> pd.Series:
    standard_time = np.zeros(len(clock), dtype=bool)
    return clock.dt.tz_localize(zone, ambiguous=standard_time, nonexistent="shift_forward").dt.tz_convert("UTC")


def parse_stamps(texts: Array, zone: tzinfo) -> tuple[pd.Series, bool]:
    """UTC times, NaT where not understood, and whether any had no zone of its own and took `zone`."""
    plain = (
        pd.Series(texts, dtype="str").str.normalize("NFKC").str.strip().str.upper().str.replace(r"\s+", " ", regex=True)
    )
    parts = plain.str.extract(_STAMP, flags=re.ASCII)
    first, middle, last, hour, minute = (parts[name].astype(float).to_numpy() for name in parts.columns[:5])
    second = parts.second.str.replace(",", ".").astype(float).fillna(0).to_numpy()
    hour = np.where(parts.half.isna(), hour, hour % 12 + 12 * (parts.half == "PM"))
    date = first, middle, last
    if (last > 31).any():
        if (first > 12).any() == (middle > 12).any():
            raise InputError(
                "In dates such as {value!r}, day and month cannot be told apart. Write them as 2011-03-11.",
                value=texts[0][:40],
            )
        date = (last, middle, first) if (first > 12).any() else (last, first, middle)
    clock = from_parts(*date, hour, minute, second)
    times = to_utc(clock, zone)
    for own in parts.zone.dropna().unique():
        times = times.mask(parts.zone == own, to_utc(clock, parse_zone(own)))
    return times, bool(parts.zone.isna().any())


def parse_time(text: str, time_zone: str | None = None) -> pd.Timestamp:
    """One moment. With no zone of its own it is in `time_zone`, or else UTC."""
    time = parse_stamps(np.array([text], dtype=object), parse_zone(time_zone or "UTC"))[0][0]
    if pd.isna(time):
        raise InputError(
            "The time {value!r} is not understood. Write it as 2011-03-11T14:46:18+09:00.", value=text[:40]
        )
    return time
