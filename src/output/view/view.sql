-- Queries that the styles and the report share. See view.h.

-- name: facts
SELECT {{#has_region_runs}}1{{/has_region_runs}}{{^has_region_runs}}0{{/has_region_runs}} AS merged,
       NOT EXISTS (SELECT 1 FROM pragma_table_info('accidents') WHERE name = 'status') AS simulated,
       max(key = 'metric' AND value = 'planar') AS planar,
       max(key = 'passes' AND value <> '1') AS repeated,
       max(key = 'weight_field' AND value <> '') AS weighted,
       max(key = 'hotspots_new') AS compared
FROM {{#has_region_runs}}region_runs{{/has_region_runs}}{{^has_region_runs}}run{{/has_region_runs}}

-- name: classes
-- Markers of the accidents that were used. A higher level is drawn on top.
WITH known (number, level, size, colour, outline, label, filter, wanted) AS (VALUES
    (1, 4, 2.5, '#f07c00', '#7a3a00', _('Feature: in a dense group'), '"class" = ''feature''', 1),
    (2, 3, 2.0, '#f7d08a', '#9a6a20', _('Feature in an earlier pass only'),
     '"class" = ''clutter'' AND "passes_kept" > 0', :repeated),
    (3, 2, 1.7, '#6f7a85', '#ffffff', _('Clutter: scattered'),
     '"class" = ''clutter''' || iif(:repeated, ' AND "passes_kept" = 0', ''), 1),
    (4, 1, 1.7, '#ffffff', '#4a545e', _('Not classified: too few in its zone'),
     '"status" = ''ok'' AND "class" IS NULL',
     (SELECT max(accidents > 0 AND k IS NULL) FROM zones)))
SELECT *, 'circle' AS shape FROM known WHERE wanted

-- name: set_aside
-- The statuses that occur, each with its marker and its words.
WITH known (position, status, shape, colour, reason, remedy) AS (VALUES
    (1, 'too_far', 'cross2', '#8668ad', _('too far from any road'),
     _('Roads may be missing there. Add them, or raise --snap-distance.')),
    (2, 'no_coordinates', 'cross', '#3b3b3b', _('no coordinates'),
     _('Geocode these rows to have them counted.')),
    (3, 'bad_coordinates', 'triangle', '#cc79a7', _('coordinates that cannot be right'),
     _('Look for typing errors and shifted cells.')),
    (4, 'duplicate', 'square', '#009e73', _('a further row of the same accident'),
     _('The accident itself is counted once (--id-field).')),
    (5, 'excluded', 'star', '#000000', _('excluded'),
     _('By --exclude-at or --accidents-where, or on a geocoder''s fallback point.')),
    (6, 'outside_period', 'diamond', '#c9bfa8', _('outside the period'),
     _('Before --since, after --until, or held back for the backtest.')),
    (7, 'bad_date', 'pentagon', '#009e73', _('no readable date'),
     _('Without a date they cannot be placed in the period.')))
SELECT status, shape, reason, remedy, CAST(value AS INTEGER) AS row_count,
       10 + position AS number, 0 AS level, 2.0 AS size, '#00ffffff' AS colour, colour AS outline
FROM known JOIN run ON key = 'status_' || status
WHERE row_count > 0
ORDER BY position

-- name: road_sample
-- Runs of neighbouring rows, spread evenly over the table and so over the map. Each run costs a
-- page or two, whatever the table's size. A small table is read whole.
WITH RECURSIVE runs (start) AS (
    VALUES (1) UNION ALL SELECT start + :stride FROM runs WHERE start + :stride <= :row_count)
SELECT length, intensity, risk
FROM runs CROSS JOIN roads ON fid BETWEEN start AND start + :run_length - 1

-- name: focus_sample
-- Hotspots are stored in order of rank.
WITH RECURSIVE picks (pick) AS (
    VALUES (1) UNION ALL SELECT pick + :stride FROM picks WHERE pick + :stride <= :row_count)
SELECT geom FROM picks CROSS JOIN accidents ON fid = picks.pick WHERE status = 'ok'
{{#has_hotspots}}UNION ALL SELECT geom FROM hotspots WHERE fid <= 10{{/has_hotspots}}
