#include "options/option_table.h"

#include <stddef.h>

#define READ (RS_RUN | RS_EVALUATE)
#define DRAW (READ | RS_SIMULATE)
#define EVERY (DRAW | RS_MERGE)

#define HEADING(title)                                                                             \
    { .kind = RS_OPTION_HEADING, .help = (title) }
#define OPTION(flag, shown, type, used_by, field, ...)                                             \
    {                                                                                              \
        .name = (flag), .argument = (shown), .kind = RS_OPTION_##type, .commands = (used_by),      \
        .offset = offsetof(rs_options, field), .help = __VA_ARGS__                                 \
    }
#define RANGE(from, to) .low = (from), .high = (to)

// NOLINTBEGIN(bugprone-macro-parentheses): `input` is a field name.
#define SOURCE_OPTIONS(input, used_by)                                                             \
    OPTION(#input "-layer", "NAME", TEXT_OR_TEXTS, used_by, input.layers,                          \
           "Layer or sheet of the " #input ", for all files or one for each"),                     \
        OPTION(#input "-crs", "CRS", TEXT, used_by, input.crs,                                     \
               "CRS of the " #input ", such as EPSG:4326"),                                        \
        OPTION(#input "-where", "SQL", TEXT, used_by, input.where,                                 \
               "Use only the " #input " that match"),                                              \
        OPTION(#input "-encoding", "NAME", TEXT, used_by, input.encoding,                          \
               "Text encoding of the " #input)
// NOLINTEND(bugprone-macro-parentheses)

const rs_option rs_option_table[] = {
    HEADING("Files"),
    OPTION("roads", "SRC", PATHS, DRAW, roads.paths, "Road lines"),
    OPTION("accidents", "SRC", PATHS, READ, accidents.paths,
           "Accident points, or a table with coordinates"),
    OPTION("zones", "SRC", PATHS, RS_RUN, zones.paths, "District polygons"),
    OPTION("treatments", "SRC", PATHS, RS_EVALUATE, treatments.paths,
           "Road works as points, lines or polygons, or a table with coordinates"),
    OPTION("add", "COUNT[:WHERE]", TEXTS, RS_SIMULATE, add,
           "Draw COUNT accidents on average, on the roads that match WHERE"),
    OPTION("input", "FILE", PATHS, RS_MERGE, inputs, "An output to merge; the flag is optional"),
    OPTION("output", "FILE", PATH, EVERY, output, "GeoPackage to write; .sqlite for SpatiaLite"),
    OPTION("report", "FILE", PATH, READ | RS_MERGE, report, "Also write an HTML report"),
    OPTION("table", "FILE", PATH, RS_RUN | RS_MERGE, table,
           "Also write the lists as a spreadsheet: .xlsx, .ods or .csv"),
    OPTION("previous", "FILE", PATH, RS_RUN, previous, "Compare hotspots with an earlier output"),
    OPTION("accept-change", NULL, SWITCH, RS_RUN, accept_change,
           "Replace the --previous output although its inputs differ sharply"),
    OPTION("skip-digest", "DIGEST", TEXT, RS_RUN, skip_digest,
           "Write nothing if the URLs still give the data of this feed_digest"),
    OPTION("status", "FILE", PATH, RS_MERGE, status,
           "How each region fared tonight, as the nightly workflow writes it"),
    OPTION("config", "FILE", PATH, EVERY, config,
           "Options from an INI file; the command line wins"),
    OPTION("overwrite", NULL, SWITCH, EVERY, overwrite,
           "Replace a file that roadspot did not write"),

    HEADING("Reading (detected unless given)"),
    SOURCE_OPTIONS(roads, DRAW),
    SOURCE_OPTIONS(accidents, READ),
    SOURCE_OPTIONS(zones, RS_RUN),
    OPTION("x-field", "FIELD", TEXT, READ, x_field, "Column of longitude or easting"),
    OPTION("y-field", "FIELD", TEXT, READ, y_field, "Column of latitude or northing"),
    OPTION("zone-field", "FIELD", TEXT, RS_RUN, zone_field, "Field that names a zone"),
    OPTION("road-name-field", "FIELD", TEXT, READ, road_name_field, "Field that names a road"),
    OPTION("date-field", "FIELD", TEXT, READ, date_field,
           "Field that dates an accident, or date,time or year,month,day"),
    OPTION("street-field", "FIELD", TEXTS, READ, street_fields,
           "Field that names an accident's street or address, or none"),
    OPTION("date-format", "FORMAT", TEXT, READ, date_format,
           "Order of a date's parts: dmy, mdy or ymd"),
    OPTION("crs", "CRS", TEXT, DRAW, crs, "Working and output CRS, in metres"),
    OPTION("crs", "CRS", TEXT, RS_MERGE, crs, "Output CRS"),

    HEADING("Treatments (fields are detected unless given)"),
    SOURCE_OPTIONS(treatments, RS_EVALUATE),
    OPTION("treatments-x-field", "FIELD", TEXT, RS_EVALUATE, treatments_x_field,
           "Their column of longitude or easting"),
    OPTION("treatments-y-field", "FIELD", TEXT, RS_EVALUATE, treatments_y_field,
           "Their column of latitude or northing"),
    OPTION("start-field", "FIELD", TEXT, RS_EVALUATE, start_field, "First day of the works"),
    OPTION("end-field", "FIELD", TEXT, RS_EVALUATE, end_field, "Last day of the works, or none"),
    OPTION("type-field", "FIELD", TEXT, RS_EVALUATE, type_field,
           "Type of the works, by which effects are pooled, or none"),
    OPTION("name-field", "FIELD", TEXT, RS_EVALUATE, name_field, "Name of the works, or none"),
    OPTION("treatment-radius", "M", REAL, RS_EVALUATE, treatment_radius,
           "A point stands for the road this near it (default its whole site)", RANGE(1, 1e4)),
    OPTION("before", "TIME", TEXT, RS_EVALUATE, before,
           "Longest period before the works: 3y, 18m, 6w or 90d (default all)"),
    OPTION("after", "TIME", TEXT, RS_EVALUATE, after, "Longest period after them"),

    HEADING("Choosing accidents"),
    OPTION("id-field", "FIELD", TEXT, READ, id_field,
           "Rows that share its value are one accident; several with commas, or none"),
    OPTION("since", "DATE", DATE, READ, since,
           "First day to use: 2023-01-01, or 3y, 6m, 2w or 90d ago"),
    OPTION("until", "DATE", DATE, READ, until, "Last day to use"),
    OPTION("exclude-at", "X,Y", TEXTS, READ, exclude_at, "Set aside accidents on this coordinate"),
    OPTION("keep-fallbacks", NULL, SWITCH, READ, keep_fallbacks,
           "Also use accidents on what looks like a geocoder's fallback point"),
    OPTION("snap-distance", "M", REAL, READ, snap_distance,
           "Farthest an accident may lie from a road", .fallback = "50", RANGE(0, 1e7)),
    OPTION("max-rejected", "PERCENT", REAL, READ, max_rejected,
           "Fail when more of the accidents than this are unusable", .fallback = "100",
           RANGE(0, 100)),

    HEADING("Who was hurt (detected unless given; none refuses it)"),
    OPTION("severity-field", "FIELD", TEXT, READ, severity_field, "Class of severity"),
    OPTION("severity-values", "\"1=fatal,2=slight\"", TEXT, READ, severity_values,
           "Its values, as fatal, serious, slight, injury, damage or unknown"),
    OPTION("killed-field", "FIELD", TEXT, READ, killed_field, "Number of people killed"),
    OPTION("serious-field", "FIELD", TEXT, READ, serious_field, "Number seriously injured"),
    OPTION("injured-field", "FIELD", TEXT, READ, injured_field, "Number injured"),
    OPTION("pedestrian-where", "SQL", TEXT, READ, pedestrian_where,
           "The accidents with a pedestrian"),
    OPTION("cyclist-where", "SQL", TEXT, READ, cyclist_where, "The accidents with a cyclist"),
    OPTION("motorcyclist-where", "SQL", TEXT, READ, motorcyclist_where,
           "The accidents with a motorcyclist"),

    HEADING("Network"),
    OPTION("join-tolerance", "M", REAL, READ, join_tolerance,
           "A dead end this close to another road joins it (default 1, or 0 without a CRS)",
           RANGE(0, 1000)),
    OPTION("node-crossings", NULL, SWITCH, READ, node_crossings,
           "Also join lines that cross without a shared vertex"),
    OPTION("level-field", "FIELD", TEXT, READ, level_field,
           "Join only roads with equal values here, so that bridges stay apart"),

    HEADING("Feature or clutter"),
    OPTION("k", "N|auto", WHOLE, RS_RUN, k, "Neighbour order", .fallback = "auto", RANGE(1, 1000)),
    OPTION("k-max", "N", WHOLE, RS_RUN, k_max, "Largest order that auto tries", .fallback = "35",
           RANGE(1, 1000)),
    OPTION("borders", "cut|open", CHOICE, RS_RUN, borders,
           "Whether the search for neighbours stops at a zone's border", .fallback = "cut"),
    OPTION("position-error", "M", REAL, RS_RUN, position_error,
           "Radius that accidents on one spot are taken to share", .fallback = "10",
           RANGE(1e-6, 1e4)),
    OPTION("metric", "network|planar", CHOICE, RS_RUN, metric,
           "Distance along the roads, or straight; planar needs no roads", .fallback = "network"),
    OPTION("passes", "N", WHOLE, RS_RUN, passes, "How often to classify the features again",
           .fallback = "1", RANGE(1, 100)),

    HEADING("Intensity and ranking"),
    OPTION("bandwidth", "M|scott", REAL, RS_RUN, bandwidth, "Standard deviation of the kernel",
           .fallback = "scott", RANGE(1e-6, 1e7)),
    OPTION("correction", "uniform|diggle", CHOICE, RS_RUN, correction,
           "Edge correction of the kernel", .fallback = "uniform"),
    OPTION("piece-length", "M", REAL, RS_RUN, piece_length, "Longest piece in the roads layer",
           RANGE(1e-6, 1e9)),
    OPTION("risk-field", "FIELD", TEXTS, RS_RUN, risk_fields,
           "A road field that risk draws on (default chosen, or none)"),
    OPTION("focus", "SQL", TEXT, READ, focus,
           "Rank or evaluate for the accidents that match; also severe, fatal, pedestrian, cyclist "
           "or motorcyclist"),
    OPTION("weight", "EXPR", TEXT, RS_RUN, weight,
           "Severity as a formula, such as \"10 * killed + injured\""),
    OPTION("weight-field", "FIELD", TEXT, RS_RUN, weight_field,
           "Severity: a numeric field, or a text field with --weights"),
    OPTION("weights", "\"A=10,B=3\"", TEXT, RS_RUN, weights, "Weight of each value of that field"),
    OPTION("backtest", "SRC", PATHS, RS_RUN, backtest, "Later accidents to score the ranking on"),
    OPTION("backtest-from", "DATE", DATE, RS_RUN, backtest_from,
           "Hold back accidents from this day on, and score the ranking on them"),

    HEADING("Corridors and diagnosis"),
    OPTION("corridor-share", "PERCENT", REAL, RS_RUN, corridor_share,
           "Most of the road that corridors may cover", .fallback = "10", RANGE(0, 100)),
    OPTION("corridor-method", "model|window", CHOICE, RS_RUN, corridor_method,
           "Follow the predicted risk, or a sliding window of half a mile", .fallback = "model"),
    OPTION("describe", "FIELD", TEXTS, RS_RUN, describe,
           "Look for patterns at hotspots in this field (default chosen, or none)"),

    HEADING("Excess-risk test"),
    OPTION("test", "off|poisson|matern", CHOICE, RS_RUN, test,
           "Find road with more accidents than this model explains", .fallback = "off"),
    OPTION("covariate", "C", PATHS_OR_FIELDS, RS_RUN, covariates,
           "A raster file, a road field, or log(field)"),
    OPTION("simulations", "N", WHOLE, RS_RUN, simulations, "Patterns to simulate",
           .fallback = "10000", RANGE(19, 1e6)),
    OPTION("fdr", "Q", REAL, RS_RUN, fdr, "False discovery rate", .fallback = "0.05",
           RANGE(1e-6, 0.5)),
    OPTION("test-spacing", "M", REAL, RS_RUN, test_spacing, "Distance between tested locations",
           RANGE(1e-6, 1e7)),
    OPTION("cluster-size", "A", REAL, RS_RUN, cluster_size,
           "Mean accidents in a Matérn cluster (default fitted)", RANGE(0.01, 1e6)),
    OPTION("cluster-radius", "M", REAL, RS_RUN, cluster_radius,
           "Radius of a Matérn cluster (default fitted)", RANGE(1e-6, 1e7)),

    HEADING("Report and language"),
    OPTION("language", "CODE", TEXT, EVERY, language,
           "Language of names, the report, the spreadsheet and legends: en, es or pt"),
    OPTION("title", "TEXT", TEXT, READ | RS_MERGE, title, "Title of the report"),
    OPTION("report-sites", "N", WHOLE, RS_RUN | RS_MERGE, report_sites,
           "Hotspots that get a sheet of their own in the report", .fallback = "20", RANGE(0, 500)),
    OPTION("report-accidents", "on|off", CHOICE, RS_RUN | RS_MERGE, report_accidents,
           "Whether the report shows single accidents; off for publishing", .fallback = "on"),

    HEADING("Running"),
    OPTION("threads", "N|all", WHOLE, EVERY, threads, "Threads to use; results do not depend on it",
           .fallback = "all", RANGE(1, 1024)),
    OPTION("seed", "N", WHOLE, DRAW, seed, "Seed of every random choice", .fallback = "1",
           RANGE(0, 9e15)),
    OPTION("json", NULL, SWITCH, EVERY, json, "Print the summary as one JSON object"),
    OPTION("quiet", NULL, SWITCH, EVERY, quiet, "Print only warnings, errors and any JSON"),
    OPTION("progress", NULL, SWITCH, EVERY, progress, "Print progress as lines, for a program"),
    OPTION("timings", NULL, SWITCH, EVERY, timings, "Print the time of each stage"),
    OPTION("dry-run", NULL, SWITCH, EVERY, dry_run,
           "Check the options and print those in force; read no data"),
};

const size_t rs_option_count = RS_COUNT(rs_option_table);
