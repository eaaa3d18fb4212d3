-- What the sheet of one hotspot shows. See view.h.

-- name: sheets
{{>hotspot_columns}} ORDER BY rank LIMIT :report_sites
-- name: site_setting
SELECT {{>horizon}} AS horizon,
       coalesce(max(iif(key = 'focus', {{>focus_name}}, NULL)), _('accidents')) AS counted,
       max(key = 'date_precision' AND value = 'day') AS by_day,
       max(key = 'date_precision' AND value = 'day') AND :outline <> '' AS has_weekdays,
       max(iif(key = 'first_date', value, NULL)) AS since,
       max(iif(key = 'last_date', value, NULL)) AS until,
       (SELECT {{>patchy_years}} FROM {{>all_years}} WHERE region IS :region) AS is_patchy,
       (SELECT name FROM {{>all_corridors}} WHERE rank = :corridor) AS corridor_name,
       (SELECT {{>corridor_label}} FROM (SELECT :corridor AS rank)) AS corridor_label
FROM {{>all_runs}} WHERE region IS :region
-- name: site_patterns
SELECT sentence FROM {{>all_patterns}} WHERE hotspot = :rank ORDER BY fid LIMIT 6

-- name: site_years
WITH bars (position, label, amount, is_part) AS (
    SELECT year, year, own.accidents, coverage < :whole_year
    FROM {{>all_hotspot_years}} AS own JOIN {{>all_years}} AS area USING (year)
    WHERE hotspot = :rank AND area.region IS :region ORDER BY year DESC LIMIT :most_years)
{{>bars}}

-- name: weekdays
SELECT column1 AS weekday, column2 AS label, 15 * column1 AS y FROM (VALUES
    (0, _('Mon')), (1, _('Tue')), (2, _('Wed')), (3, _('Thu')), (4, _('Fri')), (5, _('Sat')),
    (6, _('Sun')))
-- name: near_accidents
{{>accident_boxes}}, near (id) AS (SELECT id FROM accident_boxes WHERE {{>in_frame}})
-- name: site_times
{{>near_accidents}},
times (weekday, hour) AS (
    SELECT iif(:by_day, (strftime('%w', {{date_column}}) + 6) % 7, 0), {{hour_column}}
    FROM near CROSS JOIN accidents ON fid = near.id WHERE hotspot = :rank)
-- name: site_hours
WITH {{>site_times}}
SELECT 15 * hour AS x, 15 * weekday AS y, count(*) AS amount,
       1 + CAST(3.99 * count(*) / max(4, max(count(*)) OVER ()) AS INTEGER) AS shade
FROM times WHERE hour BETWEEN 0 AND 23 AND weekday NOTNULL GROUP BY 1, 2
-- name: site_weekdays
-- For data without times of day.
WITH {{>site_times}},
bars (position, label, amount, is_part) AS (
    SELECT weekday, label, count(times.weekday), 0
    FROM ({{>weekdays}}) LEFT JOIN times USING (weekday) GROUP BY 1)
{{>bars}}

-- name: site_outline
SELECT geom FROM hotspots WHERE fid = :fid
-- name: site_roads
WITH {{>road_boxes}}
SELECT geom FROM road_boxes CROSS JOIN roads ON fid = id WHERE {{>in_frame}} LIMIT 6000
-- name: site_streets
-- Street by street: first those that the hotspot is named after, and then by their accidents.
WITH {{>road_boxes}}
SELECT geom, iif(length(name) > 40, substr(name, 1, 38) || '…', name), instr(:name, name) > 0 AS own
FROM road_boxes CROSS JOIN roads ON fid = id WHERE {{>in_frame}} AND name <> ''
ORDER BY own DESC, total(risk * length) OVER (PARTITION BY name) DESC, name, fid LIMIT 6000
-- name: site_accidents
-- Level 0 is for those of other places.
WITH {{>near_accidents}}
SELECT geom, iif(hotspot = :rank, {{>severity_level}}, 0), count(*)
FROM near CROSS JOIN accidents ON fid = near.id WHERE status = 'ok'
GROUP BY 1, 2 ORDER BY 2 DESC, 3 DESC, 1 LIMIT :accidents + 600
