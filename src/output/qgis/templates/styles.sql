-- What the styles and the project show. See view.h.

-- name: styles
-- From the top of the project's legend to its bottom. `maps` lists the themes that show it.
WITH known (position, id, layer, geometry, body, title, maps) AS (VALUES
    (1, 'accidents', 'accidents', 'Point', iif(:simulated, 'simulated.qml', 'accidents.qml'),
     'Accidents', 'intensity'),
    (2, 'hotspots', 'hotspots', 'Line', 'hotspots.qml', 'Hotspots, by rank', 'intensity risk'),
    (3, 'hotspots_gone', 'hotspots_gone', 'Line', 'lines.qml', 'Former hotspots', 'intensity risk'),
    (4, 'zones', 'zones', 'Polygon', 'zones.qml', 'Zones', 'intensity risk'),
    (5, 'intensity', 'roads', 'Line', 'roads.qml', 'Roads by accident intensity', 'intensity'),
    (6, 'risk', 'roads', 'Line', 'roads.qml', 'Roads by risk', 'risk'),
    (7, 'envelope', 'envelope', 'Line', 'lines.qml', 'Excess-risk test', 'intensity risk'),
    (8, 'backtest', 'backtest', '', 'aliases.qml', 'Backtest', ''),
    (9, 'model', 'model', '', 'aliases.qml', 'Excess-risk model', ''),
    (10, 'k_function', 'k_function', '', 'aliases.qml', 'K function', ''),
    (11, 'k_selection', 'k_selection', '', 'aliases.qml', 'Choice of K', ''),
    (12, 'region_runs', 'region_runs', '', 'aliases.qml', 'How each region was run', ''),
    (13, 'run', 'run', '', 'aliases.qml', 'How this file was made', ''))
SELECT id, layer, geometry, body, title, id <> 'risk' AS is_default,
       layer IN ('hotspots', 'zones', 'roads') AS labelled,
       {{#has_hotspots}}(SELECT coalesce(max(fid), 0) FROM hotspots) AS hotspot_count,{{/has_hotspots}}
       -- A few accidents need not shrink to leave room for each other.
       {{#has_accidents}}(SELECT min(1, 30 / sqrt(coalesce(max(fid), 1))) FROM accidents) AS least_zoom,{{/has_accidents}}
       id = 'risk' AND :weighted AS weighted_grades,
       instr(maps, 'intensity') > 0 AS shown, instr(maps, 'risk') > 0 AS shown_with_risk
FROM known JOIN sqlite_master ON name = layer AND type = 'table'
ORDER BY position

-- name: components
WITH colours (position, colour) AS (VALUES
    (0, '#6f7a85'), (1, '#e69f00'), (2, '#0072b2'), (3, '#009e73'), (4, '#cc79a7'), (5, '#d55e00'))
SELECT component AS number, component AS level, colour, '#ffffff' AS outline, 2.6 AS size,
       'circle' AS shape
FROM (SELECT DISTINCT component FROM accidents) JOIN colours ON position = (component - 1) % 6
ORDER BY component

-- name: bands
-- Lines of the layers that mark parts of the network. Those that recede shrink faster as the view
-- widens, or a city's hundreds of minor hotspots would bury its first ten.
WITH old (filter) AS (SELECT iif(:compared, ' AND "trend" IS NOT ''new''', '')),
known (layer, level, width, recedes, colour, label, filter, wanted) AS (VALUES
    ('hotspots', 3, 7, 0, '#c2004f', 'One of the first ten',
     '"rank" <= 10' || (SELECT filter FROM old), 1),
    ('hotspots', 1, 3.8, 1, '#f08ab4', 'Further hotspot',
     '"rank" > 10' || (SELECT filter FROM old), 1),
    ('hotspots', 4, 7, 0, '#ffb800', 'New, among the first ten',
     '"rank" <= 10 AND "trend" = ''new''', :compared),
    ('hotspots', 2, 3.8, 1, '#ffd500', 'New since the earlier run',
     '"rank" > 10 AND "trend" = ''new''', :compared),
    ('hotspots_gone', 1, 3.8, 1, '#555555', 'No longer a hotspot', '', 1),
    ('envelope', 1, 10, 0, '#b89be8', 'Significantly more accidents than explained',
     '"significant"', 1),
    ('envelope', 0, 0.3, 0, '#ccd2d8', 'Within what the model explains',
     'NOT coalesce("significant", false)', 1))
SELECT level, width, recedes, colour, label, filter FROM known WHERE layer = :layer AND wanted

-- name: aliases
WITH known (layers, field, alias) AS (VALUES
    (iif(:merged, :layer, ''), 'region', 'Region'),
    ('accidents', 'source_row', 'Row in the input'),
    ('accidents zones', 'status', 'Status'),
    ('accidents', 'snap_distance', 'Distance to the road (m)'),
    ('accidents roads', 'road_row', 'Row of the road in the input'),
    ('accidents roads zones hotspots hotspots_gone k_selection', 'zone', 'Zone'),
    ('accidents', 'class', 'Class'),
    ('accidents', 'feature_score', 'Feature score (0 to 1)'),
    ('accidents', 'feature_posterior', 'Probability of being a feature'),
    ('accidents', 'neighbours', 'Neighbours counted'),
    ('accidents', 'knn_distance', 'Distance to the last neighbour (m)'),
    ('accidents', 'knn_volume',
     iif(:planar, 'Area within that distance (m²)', 'Road within that distance (m)')),
    ('accidents roads', 'intensity', 'Intensity (accidents per km)'),
    ('accidents', 'passes_kept', 'Passes as a feature'),
    ('accidents roads', 'hotspot', 'Rank of its hotspot'),
    (iif(:simulated, 'accidents', ''), 'component', 'Simulated pattern'),
    ('roads hotspots hotspots_gone', 'name', 'Name'),
    ('roads zones hotspots hotspots_gone', 'length', 'Length of road (m)'),
    ('roads zones hotspots hotspots_gone', 'accidents', 'Accidents'),
    ('roads zones', 'features', 'Features'),
    ('roads', 'risk', 'Risk (' || iif(:weighted, 'weighted ', '') || 'accidents per km)'),
    ('zones k_selection', 'k', 'Neighbour order K'),
    ('zones', 'feature_rate', 'Rate of features (per km' || iif(:planar, '²)', ')')),
    ('zones', 'clutter_rate', 'Rate of clutter (per km' || iif(:planar, '²)', ')')),
    ('zones', 'feature_share', 'Fitted share of features'),
    ('zones', 'uniform_p', 'p-value against an even spread'),
    ('zones', 'changepoint', 'Changepoint of the entropy curve'),
    ('zones', 'passes', 'Passes run'),
    ('hotspots', 'rank', 'Rank'),
    ('hotspots hotspots_gone', 'kind', 'Junction or stretch'),
    ('hotspots hotspots_gone', 'expected', 'Accidents at the background rate'),
    ('hotspots hotspots_gone', 'excess',
     iif(:weighted, 'Weighted excess', 'Excess') || ' to be expected again'),
    ('hotspots hotspots_gone', 'weight', 'Accidents weighted by severity'),
    ('hotspots', 'trend', 'New or continuing'),
    ('hotspots hotspots_gone', 'previous_rank', 'Rank in the earlier run'),
    ('hotspots', 'region_rank', 'Rank in its region'),
    ('envelope', 'observed', 'Observed (accidents per km)'),
    ('envelope', 'expected', 'Expected by the model (accidents per km)'),
    ('envelope', 'upper', 'Upper limit of chance (accidents per km)'),
    ('envelope', 'significant', 'Significant'),
    ('envelope', 'exceedance', 'Exceedance of the limit'),
    ('backtest', 'method', 'Roads ordered by'),
    ('backtest', 'road_share', 'Share of road'),
    ('backtest', 'accident_share', 'Share of later accidents'),
    ('backtest', 'weight_share', 'Share of their weight'),
    ('model', 'term', 'Term'),
    ('model', 'estimate', 'Estimate'),
    ('model', 'std_error', 'Standard error, if accidents are independent'),
    ('model', 'cluster_std_error', 'Standard error, allowing for clusters'),
    ('model', 'p_value', 'Chance of so strong a link (p-value)'),
    ('model', 'effect', 'Goes with more or fewer accidents'),
    ('k_function', 'r', 'Distance (m)'),
    ('k_function', 'observed', 'Observed K (m)'),
    ('k_function', 'fitted', 'Fitted K (m)'),
    ('k_selection', 'pass', 'Pass'),
    ('k_selection', 'entropy', 'Entropy (bits)'),
    ('k_selection', 'fitted', 'Fitted entropy (bits)'),
    ('run region_runs', 'key', 'Key'),
    ('run region_runs', 'value', 'Value'))
SELECT field, alias FROM known WHERE instr(' ' || layers || ' ', ' ' || :layer || ' ')

-- name: bookmarks
WITH places (position, folder, name, minx, maxx, miny, maxy, margin) AS (
    SELECT NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL WHERE false
    {{#has_hotspots}}
    UNION ALL
    SELECT rank, 'The first ten hotspots', printf('%02d %s', rank, name), minx, maxx, miny, maxy,
           iif(:degrees, 0.0015, 150)
    FROM hotspots CROSS JOIN rtree_hotspots_geom ON id = fid WHERE fid <= 10
    {{/has_hotspots}}{{#merged}}{{#has_zones}}
    UNION ALL
    SELECT 10 + min(fid), 'Regions', region, min(minx), max(maxx), min(miny), max(maxy), 0
    FROM zones CROSS JOIN rtree_zones_geom ON id = fid GROUP BY region
    {{/has_zones}}{{/merged}})
SELECT position, folder, name, minx - margin AS west, maxx + margin AS east,
       miny - margin AS south, maxy + margin AS north
FROM places ORDER BY position

-- name: insert_style
-- QGIS looks for an empty schema through GDAL, and for none through its SpatiaLite provider.
INSERT INTO layer_styles (f_table_catalog, f_table_schema, f_table_name, f_geometry_column,
                          styleName, styleQML, styleSLD, useAsDefault, description, owner)
SELECT '', column1, :layer, iif(:geometry = '', '', 'geom'), :id, :qml, '', :is_default, :title, ''
FROM (VALUES (''){{#spatialite}}, (NULL){{/spatialite}})

-- name: insert_project
INSERT INTO qgis_projects VALUES (
    'roadspot',
    '{"last_modified_time":"' || strftime('%Y-%m-%dT%H:%M:%S') || '","last_modified_user":"roadspot"}',
    :archive)

-- name: create_tables
CREATE TABLE layer_styles (
    id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, f_table_catalog TEXT(256),
    f_table_schema TEXT(256), f_table_name TEXT(256), f_geometry_column TEXT(256),
    styleName TEXT(30), styleQML TEXT, styleSLD TEXT, useAsDefault BOOLEAN, description TEXT,
    owner TEXT(30), ui TEXT(30),
    update_time DATETIME DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ', 'now')));
{{^spatialite}}
INSERT INTO gpkg_contents (table_name, data_type, identifier, description, srs_id)
VALUES ('layer_styles', 'attributes', 'layer_styles', 'Styles for QGIS', 0);
CREATE TABLE qgis_projects (name TEXT PRIMARY KEY, metadata BLOB, content BLOB);
{{/spatialite}}
