-- The layers of the map and their legends. See view.h.

-- name: map_facts
SELECT lower(hex(randomblob(8))) AS stamp,
       {{#has_hotspots}}(SELECT coalesce(max(fid), 0) FROM hotspots){{/has_hotspots}}
       {{^has_hotspots}}0{{/has_hotspots}} AS hotspot_count,
       -- A few accidents need not shrink to leave room for each other.
       {{#has_accidents}}(SELECT round(min(1, 30 / sqrt(coalesce(max(fid), 1))), 2) FROM accidents){{/has_accidents}}
       {{^has_accidents}}0.33{{/has_accidents}} AS least_zoom,
       {{#has_accidents}}(SELECT max(name) FROM pragma_table_info('accidents')
        WHERE name IN ('harm_severity', 'roadspot_harm_severity')){{/has_accidents}}
       {{^has_accidents}}NULL{{/has_accidents}} AS severity_field,
       {{#has_zones}}:merged OR EXISTS (SELECT 1 FROM zones WHERE zone <> '(all)'){{/has_zones}}
       {{^has_zones}}0{{/has_zones}} AS zoned,
       EXISTS (SELECT 1 FROM {{>all_runs}} WHERE key = 'fatal_accidents' AND value <> '0') AS any_fatal

-- name: styles
-- From the top of the project's legend to its bottom. A table may have several styles.
-- `legend` names the query of its symbols, `themes` those that show it, and `widest` the scale
-- beyond which it is hidden.
WITH known (id, layer, geometry, body, legend, themes, widest, title) AS (VALUES
    (iif(:has_roads, 'severity', NULL), 'accidents', 'Point', 'stacks.qml', 'severities',
     'places risk', iif(:hotspot_count, 6000, NULL), _('Accidents')),
    (iif(:has_roads AND :any_fatal AND :severity_field NOTNULL, 'fatal', NULL), 'accidents',
     'Point', 'points.qml', 'deaths', 'places risk', iif(:hotspot_count, 15000, NULL),
     _('Fatal accidents')),
    ('accidents', 'accidents', 'Point', 'points.qml', iif(:simulated, 'components', 'all_classes'),
     'paper', NULL, iif(:simulated, _('Accidents'), _('Features and clutter'))),
    ('treatment_accidents', 'treatment_accidents', 'Point', 'stacks.qml', 'periods', 'places', 6000,
     _('Accidents at the works')),
    ('treatments', 'treatments', 'Line', 'treatments.qml', 'types', 'places', NULL, _('Road works')),
    ('hotspots', 'hotspots', 'Line', 'hotspots.qml', 'bands', 'places risk', NULL, _('Hotspots')),
    ('hotspots_gone', 'hotspots_gone', 'Line', 'lines.qml', 'bands', 'places', NULL,
     _('Former hotspots')),
    ('corridors', 'corridors', 'Line', 'corridors.qml', 'bands', 'places', NULL, _('Corridors')),
    ('zones', 'zones', 'Polygon', 'zones.qml', NULL, iif(:zoned, 'places risk paper', ''), NULL,
     _('Zones')),
    ('roads', 'roads', 'Line', 'roads.qml', 'bands', 'places', NULL, _('Roads')),
    ('risk', 'roads', 'Line', 'grades.qml', NULL, 'risk', NULL, _('Roads by risk')),
    ('intensity', 'roads', 'Line', 'grades.qml', NULL, 'paper', NULL,
     _('Roads by accident intensity')),
    ('envelope', 'envelope', 'Line', 'lines.qml', 'bands', 'places risk paper', NULL,
     _('Excess-risk test')),
    ('hotspots_former', 'hotspots_former', 'Line', 'lines.qml', 'bands', '', NULL,
     _('Sites that left the list'))),
tables (layer, title) AS (VALUES
    ('effects', _('Effects by type of works')),
    ('timeline', _('Accidents over time')),
    ('changes', _('Changes')),
    ('hotspot_patterns', _('Patterns')),
    ('hotspot_years', _('Hotspots by year')),
    ('years', _('Years')),
    ('backtest', _('Backtest of the risk')),
    ('list_backtest', _('Backtest of the lists')),
    ('model', _('Excess-risk model')),
    ('k_function', _('K function')),
    ('k_selection', _('Choice of K')),
    ('region_runs', _('How each region was run')),
    ('run', _('How this file was made'))),
listed AS (
    SELECT *, row_number() OVER () AS position
    FROM (SELECT * FROM known UNION ALL SELECT layer, layer, '', NULL, NULL, '', NULL, title FROM tables)
    WHERE id NOTNULL)
SELECT id, layer, geometry, body, legend, themes, widest, title,
       position = min(position) OVER (PARTITION BY layer) AS is_default,
       instr(themes, iif(:has_roads OR :has_treatments, 'places', 'paper')) > 0 AS shown,
       layer IN ('hotspots', 'corridors', 'zones', 'roads', 'treatments')
       OR body = 'stacks.qml' AS labelled,
       layer = 'hotspots' AS glows, quote(_('Unnamed road')) AS quoted_unnamed,
       id = 'risk' AND :weighted AS weighted_grades, iif(layer IN ('corridors', 'envelope'), 0.8, 1) AS opacity
FROM listed JOIN sqlite_master ON name = layer AND type = 'table'
ORDER BY position

-- name: symbols
{{>*legend}}

-- name: all_classes
SELECT number, level, size, shape, colour, outline, label, filter FROM ({{>classes}})
UNION ALL
SELECT number, level, size, shape, colour, outline, _('Set aside: {reason}', reason),
       '"status" = ' || quote(status)
FROM ({{>set_aside}})

-- name: components
WITH colours (position, colour) AS (VALUES
    (0, '#6f7a85'), (1, '#e69f00'), (2, '#0072b2'), (3, '#009e73'), (4, '#cc79a7'), (5, '#d55e00'))
SELECT component AS number, component AS level, 2.6 AS size, 'circle' AS shape, colour,
       '#ffffff' AS outline, _('Simulated pattern {number}', component) AS label,
       '"component" = ' || component AS filter
FROM (SELECT DISTINCT component FROM accidents) JOIN colours ON position = (component - 1) % 6
ORDER BY component

-- name: severities
WITH severity (field, graded) AS (
    SELECT '"' || :severity_field || '"', :severity_field NOTNULL AND EXISTS (
        SELECT 1 FROM {{>all_runs}}
        WHERE key IN ('fatal_accidents', 'serious_accidents') AND value <> '0'))
SELECT 1 AS number, 1 AS level, 3 AS size, 'square' AS shape, '#d7301f' AS colour,
       '#ffffff' AS outline, _('Fatal or serious') AS label,
       '"status" = ''ok'' AND ' || field || ' IN (''fatal'', ''serious'')' AS filter
FROM severity WHERE graded
UNION ALL
SELECT 2, 0, 2.4, 'circle', '#ffd9a0', '#5c4326', iif(graded, _('Other accident'), _('Accident')),
       '"status" = ''ok''' || iif(graded, ' AND (' || field || ' IS NULL OR ' || field
                                          || ' NOT IN (''fatal'', ''serious''))', '')
FROM severity
UNION ALL {{>stack_key}}

-- name: deaths
-- A frame around the spot, so that it shows from under a stack.
SELECT 1 AS number, 0 AS level, 8 AS size, 'diamond' AS shape, '#111111' AS colour,
       '#ffffff' AS outline, _('Someone was killed') AS label,
       '"status" = ''ok'' AND "' || :severity_field || '" = ''fatal''' AS filter

-- name: periods
SELECT column1 AS number, 0 AS level, 2.6 AS size, column2 AS shape, column3 AS colour,
       column4 AS outline, column6 AS label, '"period" = ' || quote(column5) AS filter
FROM (VALUES (1, 'circle', '#ffffff', '#3b4652', 'before', _('Before the works')),
             (2, 'triangle', '#9aa3ad', '#3b4652', 'during', _('During the works')),
             (3, 'square', '#0b3577', '#ffffff', 'after', _('After the works')))
UNION ALL {{>stack_key}}

-- name: stack_key
-- It draws nothing, but QGIS would leave the stacks out of the legend.
SELECT 9, 0, 3.6, 'circle', '#3b4652', '#ffffff', _('Several, with their number'), 'false'

-- name: bands
-- A higher level is drawn on top. Lines that recede shrink faster as the view widens, or a city's
-- hundreds of minor hotspots would bury its first ten.
WITH old (filter) AS (SELECT iif(:compared, ' AND "trend" IS NOT ''new''', '')),
known (layer, level, width, recedes, colour, label, filter, wanted) AS (VALUES
    ('hotspots', 5, 5, 0, '#b3084a', _('One of the first ten'),
     '"rank" <= 10' || (SELECT filter FROM old), 1),
    ('hotspots', 3, 3.4, 0, '#dd5590', _('Rank 11 to 50'),
     '"rank" > 10 AND "rank" <= 50' || (SELECT filter FROM old), 1),
    ('hotspots', 1, 1.8, 1, '#e58ab3', _('Further hotspot'),
     '"rank" > 50' || (SELECT filter FROM old), 1),
    ('hotspots', 6, 5, 0, '#4b1d95', _('New, among the first 50'),
     '"rank" <= 50 AND "trend" = ''new''', :compared),
    ('hotspots', 2, 1.8, 1, '#8a63d2', _('New since the earlier run'),
     '"rank" > 50 AND "trend" = ''new''', :compared),
    ('hotspots_gone', 1, 1.8, 1, '#555555', _('No longer a hotspot'), '', 1),
    ('hotspots_former', 1, 1.8, 1, '#999999', _('No longer a hotspot'), '', 1),
    ('corridors', 2, 6, 0, '#f2b134', _('One of the first ten'), '"rank" <= 10', 1),
    ('corridors', 1, 5, 1, '#f8d98f', _('Further corridor'), '"rank" > 10', 1),
    ('roads', 0, 0.9, 1, '#c8cdd3', _('Road'), '', 1),
    ('envelope', 1, 10, 0, '#9fdcd2', _('Significantly more accidents than explained'),
     '"significant"', 1),
    ('envelope', 0, 0.3, 0, '#ccd2d8', _('Within what the model explains'),
     'NOT coalesce("significant", false)', 1))
SELECT level, width, recedes, colour, label, filter FROM known WHERE layer = :layer AND wanted

-- name: types
-- One site can seldom be judged, so each takes the verdict on its type, and the legend the effects.
WITH judged (type, numbers) AS (
    SELECT coalesce(type, '(all)'), group_concat(treatment) FROM treatments WHERE status = 'ok'
    GROUP BY 1)
SELECT effects.fid AS level, iif(verdict = 'unclear', 4, 6) AS width, 0 AS recedes,
       CASE verdict WHEN 'fewer' THEN '#0b6a8f' WHEN 'more' THEN '#b3400b' ELSE '#a9b1ba' END AS colour,
       iif(type IN ('(all)', '(none)'), _('Road works'), type) || ': ' || CASE verdict
           WHEN 'fewer' THEN _('{share} fewer accidents', local(1 - effect, 'percent'))
           WHEN 'more' THEN _('{share} more accidents', local(effect - 1, 'percent'))
           ELSE _('the data cannot tell') END
           || iif(placebo_failed AND verdict <> 'unclear', '. ' || _('The placebo is far from 1'), '')
           AS label,
       '"treatment" IN (' || numbers || ')' AS filter
FROM judged JOIN effects USING (type)
UNION ALL
SELECT 0, 2, 0, '#e6c34a', _('Not judged'), '"status" <> ''ok'''
WHERE EXISTS (SELECT 1 FROM treatments WHERE status <> 'ok')

-- name: insert_style
-- QGIS looks for an empty schema through GDAL, and for none through its SpatiaLite provider.
INSERT INTO layer_styles (f_table_catalog, f_table_schema, f_table_name, f_geometry_column,
                          styleName, styleQML, styleSLD, useAsDefault, description, owner)
SELECT '', column1, :layer, iif(:geometry = '', '', 'geom'), :id, :qml, '', :is_default, :title, ''
FROM (VALUES (''){{#spatialite}}, (NULL){{/spatialite}})

-- name: create_tables
CREATE TABLE layer_styles (
    id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, f_table_catalog TEXT(256),
    f_table_schema TEXT(256), f_table_name TEXT(256), f_geometry_column TEXT(256),
    styleName TEXT(30), styleQML TEXT, styleSLD TEXT, useAsDefault BOOLEAN, description TEXT,
    owner TEXT(30), ui TEXT(30),
    update_time DATETIME DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ', 'now')));
{{^spatialite}}
INSERT INTO gpkg_contents (table_name, data_type, identifier, description, srs_id)
VALUES ('layer_styles', 'attributes', 'layer_styles', 'Styles of run {{stamp}}', 0);
CREATE TABLE qgis_projects (name TEXT PRIMARY KEY, metadata BLOB, content BLOB);
{{/spatialite}}
