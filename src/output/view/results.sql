-- The results as the report and the spreadsheet read them. See view.h.
--
-- A merge may lack tables and fields: those that its regions' release did not write. Each `all_`
-- query supplies them as NULL. Of two columns with one name, SQLite keeps the first.

-- name: no_harm
NULL AS region, NULL AS fatal, NULL AS serious, NULL AS pedestrian, NULL AS cyclist,
NULL AS motorcyclist
-- name: all_hotspots
(SELECT *, {{>no_harm}}, NULL AS fid, NULL AS geom, NULL AS rank, NULL AS name, NULL AS kind,
        NULL AS zone, NULL AS length, NULL AS accidents, NULL AS expected, NULL AS excess,
        NULL AS weight, NULL AS trend, NULL AS previous_rank, NULL AS region_rank, NULL AS site_id,
        NULL AS centre_x, NULL AS centre_y, NULL AS predicted, NULL AS predicted_low,
        NULL AS predicted_high, NULL AS rank_low, NULL AS rank_high, NULL AS focus_accidents,
        NULL AS pattern, NULL AS direction, NULL AS corridor
 FROM {{#has_hotspots}}hotspots{{/has_hotspots}}{{^has_hotspots}}{{>nothing}}{{/has_hotspots}})
-- name: all_corridors
(SELECT *, {{>no_harm}}, NULL AS fid, NULL AS geom, NULL AS rank, NULL AS name, NULL AS zone,
        NULL AS length, NULL AS road_length, NULL AS accidents, NULL AS predicted,
        NULL AS focus_accidents, NULL AS road_share, NULL AS accident_share, NULL AS severe_share
 FROM {{#has_corridors}}corridors{{/has_corridors}}{{^has_corridors}}{{>nothing}}{{/has_corridors}})
-- name: all_years
(SELECT *, {{>no_harm}}, NULL AS year, NULL AS accidents, NULL AS deaths, NULL AS coverage
 FROM {{#has_years}}years{{/has_years}}{{^has_years}}{{>nothing}}{{/has_years}})
-- name: all_hotspot_years
(SELECT *, NULL AS hotspot, NULL AS year, NULL AS accidents
 FROM {{#has_hotspot_years}}hotspot_years{{/has_hotspot_years}}
      {{^has_hotspot_years}}{{>nothing}}{{/has_hotspot_years}})
-- name: all_patterns
(SELECT *, NULL AS fid, NULL AS hotspot, NULL AS sentence, NULL AS accidents, NULL AS known,
        NULL AS share, NULL AS usual_share
 FROM {{#has_hotspot_patterns}}hotspot_patterns{{/has_hotspot_patterns}}
      {{^has_hotspot_patterns}}{{>nothing}}{{/has_hotspot_patterns}})
-- name: nothing
(SELECT 1 WHERE false)
-- name: all_runs
{{#merged}}region_runs{{/merged}}{{^merged}}(SELECT NULL AS region, * FROM run){{/merged}}

-- name: centre
coalesce(centre_x, middle_x(geom)), coalesce(centre_y, middle_y(geom))
-- name: place_name
coalesce(name, _('Unnamed road'))
-- name: zone_name
CASE zone WHEN '(all)' THEN NULL WHEN '(outside)' THEN _('Outside the zones') ELSE zone END
-- name: kind_name
CASE kind WHEN 'junction' THEN _('Junction') WHEN 'stretch' THEN _('Stretch') END
-- name: direction_name
CASE direction WHEN 'rising' THEN _('Rising') WHEN 'falling' THEN _('Falling')
               WHEN 'steady' THEN _('Steady') END
-- name: focus_name
-- Of the `value` of the key `focus`.
CASE lower(value) WHEN 'severe' THEN _('fatal or serious accidents')
                  WHEN 'fatal' THEN _('fatal accidents')
                  WHEN 'pedestrian' THEN _('accidents with a pedestrian')
                  WHEN 'cyclist' THEN _('accidents with a cyclist')
                  WHEN 'motorcyclist' THEN _('accidents with a motorcyclist')
                  ELSE _('accidents that match “{condition}”', value) END
-- name: horizon
-- What a forecast is for: the period of the data in :region, or that which all regions share.
(SELECT CASE WHEN max(years) - min(years) > 0.1 * max(years) OR coalesce(max(years), 0) < 0.15
             THEN _('in another period of the same length')
             WHEN max(years) < 1.9
             THEN _('in the next {number} months', local(12 * max(years), 'whole'))
             ELSE _('in the next {number} years', local(round(max(years), 1), 'short')) END
 FROM (SELECT (SELECT total(coverage) FROM {{>all_years}} WHERE region IS runs.region) AS years
       FROM {{>all_runs}} AS runs
       WHERE key = 'format_version' AND (:region ISNULL OR region = :region)))

-- name: heading
SELECT coalesce(max(iif(key = 'title', nullif(value, ''), NULL)), _('Where road accidents concentrate'))
           AS report_title,
       max(iif(key = 'version', value, NULL)) AS version,
       (SELECT min(value) FROM {{>all_runs}} WHERE key = 'first_date') AS first_date,
       (SELECT max(value) FROM {{>all_runs}} WHERE key = 'last_date') AS last_date,
       (SELECT max(key IN ('weight', 'weight_field') AND value <> '') FROM {{>all_runs}}) AS weighted,
       total(iif(key = 'accident_rows', value, 0)) AS accident_rows,
       total(iif(key = 'status_ok', value, 0)) AS used,
       max(iif(key = 'focus', {{>focus_name}}, NULL)) AS focus,
       {{>horizon}} AS horizon
FROM run
