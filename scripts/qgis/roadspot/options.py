"""The program's options, in the groups that the dialogs are made of."""
from typing import NamedTuple

from .enums import ANY_VECTOR, LINES, POLYGONS
from .parameters import (Option, any_options, choice, crs, destination, field, fields, file, flag,
                         formula, joined_fields, layer, lines, number, rasters, text)


class Group(NamedTuple):
    """A dialog has no headings, so the title leads each label. Titled groups are advanced."""
    title: str
    options: list[Option]


ROADS = Group("", [layer("roads", "Roads", LINES, optional=False)])
ACCIDENTS = Group("", [layer("accidents", "Accidents (points, or a table with coordinates)",
                             ANY_VECTOR, optional=False)])
ZONES = Group("", [
    layer("zones", "Zones", POLYGONS),
    field("zone-field", "Zone name (empty: detect)", "ZONES")])
TREATMENTS = Group("", [
    layer("treatments", "Road works (points, lines, polygons, or a table with coordinates)",
          ANY_VECTOR, optional=False),
    layer("treatments", "A second layer of works, with the same fields",
          ANY_VECTOR).called("MORE_TREATMENTS"),
    field("start-field", "First day of the works (empty: detect)", "TREATMENTS"),
    field("end-field", "Last day of the works (empty: detect)", "TREATMENTS"),
    field("type-field", "Type of the works (empty: detect)", "TREATMENTS"),
    field("name-field", "Name of the works (empty: detect)", "TREATMENTS")])
PERIOD = Group("", [
    text("since", "First day of accidents, as 2021-01-31, or a time ago, as 3y or 90d"),
    text("until", "Last day of accidents")])
FOCUS = Group("", [
    choice("focus", "Accidents that matter", all="All", severe="Fatal or serious", fatal="Fatal",
           pedestrian="With a pedestrian", cyclist="With a cyclist",
           motorcyclist="With a motorcyclist"),
    formula("focus", "Or those that match a condition", "ACCIDENTS").called("FOCUS_WHERE")])
WORDING = Group("", [
    choice("language", "Language of the results", en="English", es="Español", pt="Português"),
    text("title", "Title of the report")])
RESULT = Group("", [
    destination("output", "Result", "GeoPackage (*.gpkg);;SpatiaLite (*.sqlite)", optional=False),
    destination("report", "Report", "HTML files (*.html)")])
SPREADSHEET = Group("", [
    destination("table", "Spreadsheet", "Excel (*.xlsx);;OpenDocument (*.ods);;CSV (*.csv)",
                by_default=False)])

READING = Group("Accidents", [
    joined_fields("date-field", "date; or date and time; or year, month and day (empty: detect)",
                  "ACCIDENTS"),
    text("date-format", "order of a date's parts, as dmy, mdy or ymd (empty: detect)"),
    field("x-field", "x or longitude, in a table (empty: detect)", "ACCIDENTS"),
    field("y-field", "y or latitude, in a table (empty: detect)", "ACCIDENTS"),
    crs("accidents-crs", "CRS of a table's coordinates (empty: detect)"),
    joined_fields("id-field", "fields that the rows of one accident share (empty: detect)",
                  "ACCIDENTS"),
    lines("exclude-at", "coordinates to set aside, one X,Y a line"),
    flag("keep-fallbacks", "also use those on a geocoder's fallback point"),
    number("max-rejected", "fail when more than this are unusable, %", 100)])
HARM = Group("Who was hurt", [
    field("severity-field", "class of severity (empty: detect)", "ACCIDENTS"),
    text("severity-values", "its values, as 1=fatal,2=serious,3=slight (empty: detect)"),
    field("killed-field", "number killed (empty: detect)", "ACCIDENTS"),
    field("serious-field", "number seriously injured (empty: detect)", "ACCIDENTS"),
    field("injured-field", "number injured (empty: detect)", "ACCIDENTS"),
    formula("pedestrian-where", "condition for a pedestrian (empty: detect)", "ACCIDENTS"),
    formula("cyclist-where", "condition for a cyclist (empty: detect)", "ACCIDENTS"),
    formula("motorcyclist-where", "condition for a motorcyclist (empty: detect)", "ACCIDENTS")])
NETWORK = Group("Roads", [
    field("road-name-field", "name (empty: detect)", "ROADS"),
    fields("street-field", "the accidents' fields that name them (empty: detect)", "ACCIDENTS"),
    number("snap-distance", "farthest an accident may lie from one, m", 50),
    number("join-tolerance", "join dead ends this close, m (not set: 1, or 0 without a CRS)"),
    flag("node-crossings", "join those that cross without a shared vertex"),
    field("level-field", "level, to keep bridges apart", "ROADS")])
WORKS = Group("Works", [
    number("treatment-radius", "radius of a point, m (not set: its whole site)"),
    text("before", "longest period before them, as 3y or 18m (empty: all)"),
    text("after", "longest period after them (empty: all)"),
    field("treatments-x-field", "x or longitude, in a table (empty: detect)", "TREATMENTS"),
    field("treatments-y-field", "y or latitude, in a table (empty: detect)", "TREATMENTS"),
    crs("treatments-crs", "CRS of a table's coordinates (empty: detect)")])
RANKING = Group("Ranking", [
    formula("weight", "weight as a formula, such as 10 * killed + injured", "ACCIDENTS"),
    field("weight-field", "or a field of weights", "ACCIDENTS"),
    text("weights", "weights of that field's values, as fatal=10,serious=3,slight=1"),
    fields("risk-field", "road fields to draw on (empty: choose)", "ROADS"),
    fields("describe", "fields in which to look for patterns (empty: choose)", "ACCIDENTS"),
    number("piece-length", "longest piece of road, m (not set: choose)")])
CORRIDORS = Group("Corridors", [
    number("corridor-share", "most of the road that they may cover, %", 10),
    choice("corridor-method", "method", model="Follow the predicted risk",
           window="Sliding window of half a mile")])
BACKTEST = Group("Backtest", [
    layer("backtest", "later accidents", ANY_VECTOR),
    text("backtest-from", "or hold back the accidents from this day on")])
CHANGES = Group("Changes", [
    file("previous", "earlier result to compare with"),
    flag("accept-change", "replace it although the inputs differ sharply")])
REPORT = Group("Report", [
    number("report-sites", "sites that get a sheet of their own", 20, whole=True),
    choice("report-accidents", "single accidents", on="Shown", off="Left out, for publishing")])
METRIC = Group("Feature or clutter", [
    choice("metric", "distance", network="Along the roads", planar="Straight line")])
CLASSIFIER = Group("Feature or clutter", [
    choice("borders", "neighbour search at a zone's border", cut="Stops", open="Goes on"),
    number("k", "neighbour order K (not set: automatic)", whole=True),
    number("k-max", "largest K to try", 35, whole=True),
    number("passes", "passes", 1, whole=True),
    number("position-error", "radius shared by accidents on one spot, m", 10)])
INTENSITY = Group("Intensity", [
    number("bandwidth", "smoothing, m (not set: Scott's rule)"),
    choice("correction", "edge correction", uniform="Uniform", diggle="Diggle")])
EXCESS = Group("Excess-risk test", [
    choice("test", "model", off="Off", poisson="Poisson", matern="Matérn clusters"),
    rasters("covariate", "raster covariates").called("COVARIATE_RASTERS"),
    fields("covariate", "road fields as covariates", "ROADS").called("COVARIATE_FIELDS"),
    lines("covariate", "other covariates, one a line, as log(traffic)"),
    number("simulations", "simulations", 10000, whole=True),
    number("fdr", "false discovery rate", 0.05),
    number("test-spacing", "spacing of locations, m (not set: choose)"),
    number("cluster-size", "accidents in a cluster (not set: fit)"),
    number("cluster-radius", "radius of a cluster, m (not set: fit)")])
RUNNING = Group("Running", [
    crs("crs", "working and output CRS (empty: choose)"),
    number("threads", "threads (not set: all cores)", whole=True),
    number("seed", "random seed", 1, whole=True),
    flag("overwrite", "allow replacing a file that roadspot did not write"),
    any_options("more options, one a line, as id-field = none").called("EXTRA")])
