"""The status table: how each region fared tonight, and what its result holds."""

import csv
import dataclasses
import io
import json
import sqlite3
from contextlib import closing
from datetime import date, datetime
from pathlib import Path
from typing import Optional

from jobs import Job, write_whole

COUNTS = {
    "accidents": ("accidents", "status = 'ok'"),
    "hotspots": ("hotspots", "1"),
    "new_hotspots": ("hotspots", "trend = 'new'"),
    "gone_hotspots": ("hotspots_gone", "1"),
    "warnings": ("run", "key GLOB 'warning_[0-9]*'"),
}
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


@dataclasses.dataclass
class Row:
    region: str
    status: str
    recomputed: str = "no"
    checked_at: str = dataclasses.field(default_factory=lambda: local_time(datetime.now()))
    computed_at: Optional[str] = None
    accidents: Optional[int] = None
    hotspots: Optional[int] = None
    new_hotspots: Optional[int] = None
    gone_hotspots: Optional[int] = None
    warnings: Optional[int] = None
    cause: Optional[str] = None
    feed_warning: Optional[str] = None

    @property
    def failed(self) -> bool:
        return self.status in ("stale", "missing")

    @property
    def has_result(self) -> bool:
        return self.status in ("ok", "stale")


COLUMNS = [field.name for field in dataclasses.fields(Row)]


def local_time(moment: datetime) -> str:
    return moment.astimezone().isoformat(timespec="seconds")


def read_facts(result: Path) -> dict[str, str]:
    """Fails on a file that is no result of ours."""
    with closing(sqlite3.connect(result.as_uri() + "?mode=ro", uri=True)) as database:
        return dict(database.execute("SELECT key, value FROM run"))


def time_of(file: Path) -> Optional[int]:
    return file.stat().st_mtime_ns if file.exists() else None


def note_stall(row: Row, facts: dict[str, str]) -> None:
    """A feed that stands still causes no run, so the day that its last run named is checked."""
    warned = facts.get("feed_stalled") == "true"
    overdue = row.recomputed == "no" and date.today().isoformat() > facts.get("feed_due", "9999")
    if row.status == "ok" and (warned or overdue):
        since = facts.get("feed_grew_on") or facts.get("feed_last_date")
        row.feed_warning = (f"the accident feed has stopped growing: nothing is new since {since}, "
                            f"and more was due by {facts.get('feed_due')}")
        row.warnings = (row.warnings or 0) + (not warned)


def read_counts(row: Row, result: Path) -> None:
    with closing(sqlite3.connect(result.as_uri() + "?mode=ro", uri=True)) as database:
        tables = {name for name, in database.execute("SELECT name FROM sqlite_master")}
        for column, (table, condition) in COUNTS.items():
            if table in tables:
                count, = database.execute(
                    f"SELECT count(*) FROM {table} WHERE {condition}").fetchone()
                setattr(row, column, count)


def outcome(name: str, job: Job, result: Path, time_before: Optional[int]) -> Row:
    if job.is_done():
        row = Row(name, "ok", recomputed="no" if time_of(result) == time_before else "yes")
    else:
        row = Row(name, "stale" if result.exists() else "missing", cause=job.cause())
    if row.has_result:
        row.computed_at = local_time(datetime.fromtimestamp(result.stat().st_mtime))
        try:
            read_counts(row, result)
            note_stall(row, read_facts(result))
        except sqlite3.Error as error:
            return Row(name, "missing", cause=f"{result}: {error}; delete it to start afresh")
    return row


def as_cell(value: object) -> object:
    """A spreadsheet would run text that starts like a formula."""
    return "'" + value if isinstance(value, str) and value.startswith(FORMULA_STARTS) else value


def write_csv(rows: list[Row], path: Path) -> None:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [COLUMNS, *(map(as_cell, dataclasses.astuple(row)) for row in rows)])
    write_whole(path, text.getvalue())


def failures(rows: list[Row]) -> dict[str, Optional[str]]:
    return {row.region: row.cause for row in rows if row.failed}


def write_news(rows: list[Row], reported: set[str], since: Optional[int], path: Path) -> None:
    """For `roadspot merge --status`. `since` is the time of the last report."""
    write_whole(path, json.dumps({
        "since": since and date.fromtimestamp(since / 1e9).isoformat(),
        "regions": [{"region": row.region, "reported": row.region in reported,
                     "date": row.computed_at and row.computed_at.partition("T")[0],
                     "failed": row.cause if row.failed else None, "stalled": row.feed_warning}
                    for row in rows]}, ensure_ascii=False))


def write_table(rows: list[Row], geopackage: Path) -> None:
    """Puts the table into the merged file too, which travels without the folder around it."""
    columns = ", ".join(f"{name} {'INTEGER' if name in COUNTS else 'TEXT'}" for name in COLUMNS)
    with closing(sqlite3.connect(geopackage, timeout=60)) as database, database:
        database.execute("BEGIN IMMEDIATE")
        database.execute("DROP TABLE IF EXISTS region_status")
        database.execute(
            f"CREATE TABLE region_status (fid INTEGER PRIMARY KEY AUTOINCREMENT, {columns})")
        database.executemany(f"INSERT INTO region_status VALUES (NULL{', ?' * len(COLUMNS)})",
                             map(dataclasses.astuple, rows))
        database.execute("INSERT OR REPLACE INTO gpkg_contents (table_name, data_type, identifier) "
                         "VALUES ('region_status', 'attributes', 'region_status')")


def describe(row: Row) -> str:
    if row.cause:
        return row.cause
    if row.recomputed == "no":
        return f"unchanged since {row.computed_at}"
    if row.hotspots is None:
        return f"{row.accidents:,} accidents"
    return (f"{row.accidents:,} accidents, {row.hotspots:,} hotspots "
            f"({row.new_hotspots or 0:,} new, {row.gone_hotspots or 0:,} gone)")


def summary(rows: list[Row]) -> str:
    width = max(len(row.region) for row in rows)
    return "\n".join(f"{row.region:{width}}  {row.status:7}  {describe(row)}"
                     + (f"; warning: {row.feed_warning}" if row.feed_warning else "")
                     for row in rows)
