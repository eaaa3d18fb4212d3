-- What the project holds besides its layers' styles. See view.h.

-- name: themes
SELECT column1 AS theme, column2 AS theme_title FROM (VALUES
    ('places', _('Places to fix')),
    ('risk', _('Risk on every road')),
    ('paper', _('Features, clutter and intensity')))
WHERE :has_roads

-- name: theme_layers
SELECT id FROM ({{>styles}}) WHERE instr(themes, :theme)

-- name: relations
-- The form of `parent` lists the rows of `child` whose `reference` is its `parent_key`.
WITH known (parent, parent_key, child, reference) AS (VALUES
    ('hotspots', 'rank', 'severity', 'hotspot'),
    ('hotspots', 'rank', 'hotspot_patterns', 'hotspot'),
    ('hotspots', 'rank', 'hotspot_years', 'hotspot'),
    ('corridors', 'rank', 'hotspots', 'corridor'),
    ('treatments', 'treatment', 'treatment_accidents', 'treatment'),
    ('treatments', 'treatment', 'timeline', 'treatment'))
SELECT known.*, title AS child_title FROM known JOIN ({{>styles}}) ON id = child
WHERE parent = :id AND reference IN (SELECT name FROM pragma_table_info(layer))

-- name: form_fields
-- What a reader looks for comes first.
SELECT name FROM pragma_table_info(:layer) WHERE name NOT IN ('fid', 'geom')
ORDER BY coalesce(nullif(instr(
    ' rank name type status kind zone accidents fatal serious pedestrian cyclist motorcyclist'
    || ' pattern direction predicted predicted_low predicted_high verdict effect effect_low'
    || ' effect_high ', ' ' || name || ' '), 0), 1000 + cid)

-- name: bookmarks
WITH places (position, folder, name, minx, maxx, miny, maxy, margin) AS (
    SELECT NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL WHERE false
    {{#has_hotspots}}
    UNION ALL
    SELECT rank, _('The first ten hotspots'), printf('%02d %s', rank, name), minx, maxx, miny, maxy,
           iif(:degrees, 0.0015, 150)
    FROM hotspots CROSS JOIN rtree_hotspots_geom ON id = fid WHERE fid <= 10
    {{/has_hotspots}}{{#merged}}{{#has_zones}}
    UNION ALL
    SELECT 10 + min(fid), _('Regions'), region, min(minx), max(maxx), min(miny), max(maxy), 0
    FROM zones CROSS JOIN rtree_zones_geom ON id = fid GROUP BY region
    {{/has_zones}}{{/merged}})
SELECT position, folder, name, minx - margin AS west, maxx + margin AS east,
       miny - margin AS south, maxy + margin AS north
FROM places ORDER BY position

-- name: phrases
-- Project variables. QGIS would run any [% %] in a label's own text, but none in a variable's.
-- Its function format() fills in %1 and so on.
SELECT column1 AS name, column2 AS phrase FROM (VALUES
    ('title', :report_title),
    ('renamed', _('This map cannot find its data: its file was renamed, copied or replaced. Put the file in a folder of its own under the name {name} and open it again, or drag it into a new project.', :file_name)),
    ('period', iif(:first_date ISNULL OR :merged, '', -- Regions may differ in it.
                   _('{low} to {high}', local(:first_date, 'date'), local(:last_date, 'date')))),
    ('forecast', _('Expected {when}, if nothing changes: {number} (between {low} and {high})',
                   :horizon, '%1', '%2', '%3')),
    ('focus', iif(:focus NOTNULL, _('The rank and the forecast are for {kind}.', :focus), '')),
    ('rank_range', _('Chance alone could put it anywhere from rank {low} to {high}.', '%1', '%2')))

-- name: atlas_facts
-- The fields that a page lists, where they have a value.
SELECT field, quote(alias) AS quoted_alias, rounded, decimals, coded,
       NOT (rounded OR coded) AS plain
FROM (VALUES
    (1, 'accidents'), (2, 'focus_accidents'), (3, 'fatal'), (4, 'serious'), (5, 'pedestrian'),
    (6, 'cyclist'), (7, 'motorcyclist'), (8, 'expected'), (9, 'direction'), (10, 'corridor'))
JOIN ({{>fields}}) ON field = column2 ORDER BY column1

-- name: atlas_layers
SELECT id, title FROM ({{>styles}})
WHERE id IN ('severity', 'fatal', 'hotspots', 'corridors', 'roads')

-- name: atlas_labels
-- On A4, in mm. `content` names the template of the text.
SELECT column1 AS label_id, column2 AS x, column3 AS y, column4 AS width, column5 AS height,
       column6 AS points, column7 AS weight, column8 AS content, column9 AS words,
       column1 = 'name' AS is_name
FROM (VALUES
    ('name', 15, 9, 180, 14, 14, 75, 'atlas_name.qgs', NULL),
    ('place', 15, 24, 180, 6, 10, 50, 'atlas_place.qgs', NULL),
    ('facts_heading', 15, 181, 72, 6, 11, 75, NULL, _('Details')),
    ('facts', 15, 187, 72, 40, 9, 50, 'atlas_facts.qgs', NULL),
    ('findings_heading', 15, 227, 72, 6, 11, 75, NULL, _('Forecast and patterns')),
    ('findings', 15, 233, 72, 50, 8, 50, 'atlas_findings.qgs', NULL),
    ('years_heading', 92, 181, 48, 6, 11, 75, NULL,
     iif(:first_date NOTNULL AND :has_hotspot_years, _('By year'), NULL)),
    ('years', 92, 187, 48, 95, 8, 50,
     iif(:first_date NOTNULL AND :has_hotspot_years, 'atlas_years.qgs', NULL), NULL),
    ('footer', 15, 283, 180, 8, 8, 50, 'atlas_footer.qgs', NULL))
WHERE coalesce(content, words) NOTNULL

-- name: insert_project
INSERT INTO qgis_projects VALUES (
    'roadspot',
    '{"last_modified_time":"' || strftime('%Y-%m-%dT%H:%M:%S') || '","last_modified_user":"roadspot"}',
    :archive)
