-- What the report's first page and its lists show. See view.h and results.sql.

-- name: limits
-- They keep the page readable, and small for a whole country.
SELECT 10 AS most_first, 30 AS most_shown, 1000 AS most_hotspots, 50 AS most_spots,
       5 AS most_first_corridors, 500 AS most_corridors, 25 AS most_years, 2000 AS most_zones,
       400 AS most_charts, 200 AS most_warnings, 20 AS most_region_maps, 5 AS most_region_badges,
       -- Coverage runs from the first accident to the last, so a whole year may fall short of 1.
       0.9 AS whole_year

-- name: region
{{#merged}}region{{/merged}}{{^merged}}NULL{{/merged}}
-- name: same_region
{{#merged}}, region{{/merged}}
-- name: messages
(SELECT NULL AS region, key, value FROM run
 {{#merged}}UNION ALL SELECT region, key, value FROM region_runs{{/merged}})

-- name: totals
SELECT *, :accident_rows - :used AS unused, region_count > :most_region_maps AS more_regions,
       (SELECT count(*) FROM {{>messages}} WHERE key GLOB 'warning_[0-9]*') AS warning_count,
       :language <> 'en' AS is_translated, coalesce(:focus, _('accidents')) AS counted,
       EXISTS (SELECT 1 FROM {{>all_runs}} WHERE key = 'roads_left_out') AS from_openstreetmap
FROM (SELECT total(iif(key = 'network_length', value, 0)) AS network_length,
             total(iif(key = 'regions', value, 0)) AS region_count,
             max(iif(key = 'bandwidth', value + 0, NULL)) AS bandwidth,
             max(iif(key = 'fdr', value + 0, NULL)) AS fdr,
             max(iif(key = 'simulations', value + 0, NULL)) AS simulations,
             max(key = 'test' AND value = 'matern') AS clustered_model,
             max(iif(key = 'changes_since', value, NULL)) AS changes_since,
             total(iif(key = 'report_sites', value, 0)) AS report_sites,
             NOT max(key = 'report_accidents' AND value = 'off') AS shows_accidents
      FROM run)

-- name: harm_flags
-- A count of none is shown, but not a kind that the data do not record.
fatal NOTNULL AS knows_fatal, serious NOTNULL AS knows_serious,
pedestrian NOTNULL AS knows_pedestrian, cyclist NOTNULL AS knows_cyclist,
motorcyclist NOTNULL AS knows_motorcyclist
-- name: patchy_years
count(fatal) BETWEEN 1 AND count(*) - 1 OR count(serious) BETWEEN 1 AND count(*) - 1
-- name: whole_area
SELECT *, deaths NOTNULL AS knows_deaths, {{>harm_flags}}
FROM (SELECT :used AS accidents, sum(iif(key = 'deaths', value + 0, NULL)) AS deaths,
             sum(iif(key = 'fatal_accidents', value + 0, NULL)) AS fatal,
             sum(iif(key = 'serious_accidents', value + 0, NULL)) AS serious,
             sum(iif(key = 'pedestrian_accidents', value + 0, NULL)) AS pedestrian,
             sum(iif(key = 'cyclist_accidents', value + 0, NULL)) AS cyclist,
             sum(iif(key = 'motorcyclist_accidents', value + 0, NULL)) AS motorcyclist,
             EXISTS (SELECT 1 FROM {{>all_runs}}
                     WHERE key IN ('deaths', 'fatal_accidents', 'serious_accidents',
                                   'pedestrian_accidents', 'cyclist_accidents', 'motorcyclist_accidents')
                     GROUP BY key HAVING count(*) < :region_count)
             OR (SELECT {{>patchy_years}} FROM {{>all_years}}) AS is_patchy
      FROM run)

-- name: bars
-- Lays out `bars` for bar.html. Where they are many, every second one has a label.
SELECT *, round(400.0 * (row_number() OVER (ORDER BY position) - 0.5) / count(*) OVER (), 1) AS x,
       round(64.0 * amount / max(1, max(amount) OVER ()), 1) AS bar_height,
       round(min(1, 10.0 / count(*) OVER ()), 2) AS squeeze,
       round(min(1, 52.0 / count(*) OVER () / max(length(local(amount, 'whole'))) OVER ()), 2)
           AS amount_size,
       count(*) OVER () <= 11 OR (max(position) OVER () - position) % 2 = 0 AS has_label,
       max(is_part) OVER () AND position = max(position) OVER () AS explains_parts
FROM bars ORDER BY position
-- name: summed_years
-- A year is whole when it is so in every region that has dates.
summed_years AS (
    SELECT year, sum(accidents) AS accidents, sum(accidents / coverage) AS yearly,
           sum(fatal) AS fatal, sum(fatal / coverage) AS fatal_yearly,
           sum(serious) AS serious, sum(serious / coverage) AS serious_yearly,
           min(coverage) < :whole_year
           OR count(*) < (SELECT count(DISTINCT region) FROM {{>all_years}}) AS is_part
    FROM {{>all_years}} GROUP BY year)
-- name: area_years
WITH {{>summed_years}},
bars (position, label, amount, is_part) AS (
    SELECT year, year, accidents, is_part FROM summed_years ORDER BY year DESC LIMIT :most_years)
{{>bars}}
-- name: trends
-- The last whole year against the mean of up to three before it. A change is clear when it exceeds
-- two standard errors of Poisson counts, and 5%, since real years differ by more than those do.
WITH {{>summed_years}},
whole AS (SELECT *, year = max(year) OVER () AS is_last FROM summed_years
          WHERE NOT is_part AND year >= (SELECT max(year) - 3 FROM summed_years WHERE NOT is_part)),
-- Offices start or stop grading injuries, and that must not pass for a trend.
grading (is_steady) AS (
    SELECT count(serious) = count(*) AND max(serious) <= 10 + 3 * min(serious) FROM whole),
kinds AS (SELECT 0 AS position, _('All accidents') AS subject, year, is_last, accidents AS amount, yearly
          FROM whole
          UNION ALL
          SELECT 1, iif(is_steady, _('Fatal or serious accidents'), _('Fatal accidents')), year, is_last,
                 fatal + iif(is_steady, serious, 0), fatal_yearly + iif(is_steady, serious_yearly, 0)
          FROM whole, grading WHERE fatal NOTNULL),
compared AS (
    SELECT position, subject, max(year) AS last_year, sum(iif(is_last, amount, NULL)) AS latest,
           avg(iif(is_last, NULL, amount)) AS usual, min(year) AS from_year,
           max(iif(is_last, NULL, year)) AS to_year, total(NOT is_last) AS earlier_years,
           sum(iif(is_last, yearly, NULL)) AS now, avg(iif(is_last, NULL, yearly)) AS before
    FROM kinds GROUP BY position HAVING earlier_years > 0 AND latest NOTNULL),
judged AS (
    SELECT *, abs(now - before) > max(0.05 * before, 2 * sqrt((now + before * earlier_years) / earlier_years))
              AND (now > before) = (latest > usual) AS is_clear
    FROM compared)
SELECT *, is_clear AND now < before AS fell, is_clear AND now > before AS rose,
       round(abs(latest / usual - 1), 2) AS change,
       is_clear AND before + now >= 50 AND NOT now BETWEEN before / 1.6 AND before * 1.6 AS is_suspect
FROM judged ORDER BY position

-- name: hotspot_totals
SELECT count(*) AS hotspot_count, count(*) > :most_shown AS more_than_shown,
       count(*) > :most_hotspots AS more_hotspots,
       total(length) / :network_length AS hot_road_share,
       total(accidents) / :used AS hot_accident_share,
       max(iif(rank = 10, rank_low, NULL)) AS tenth_low,
       max(iif(rank = 10 AND rank_high > rank_low, rank_high, NULL)) AS tenth_high,
       count(predicted) AS has_forecasts, count(direction) AS has_directions,
       count(focus_accidents) AS has_focus, count(fatal) AS has_severe, count(serious) AS has_serious,
       iif(count(serious), _('Fatal or serious'), _('Fatal')) AS severe_heading
FROM {{>all_hotspots}}
-- name: anchor
-- Where the page tells most about the hotspot of this `rank`.
CASE WHEN rank <= :report_sites THEN 'site-' || rank WHEN rank <= :most_hotspots THEN 'rank-' || rank END
-- name: hotspot_columns
SELECT fid, rank, {{>place_name}} AS name, {{>kind_name}} AS kind, {{>zone_name}} AS zone, region,
       {{>anchor}} AS anchor, rank <= :report_sites AS has_sheet, length, accidents, focus_accidents,
       fatal, serious, pedestrian, cyclist, motorcyclist, {{>harm_flags}},
       focus_accidents NOTNULL AS knows_focus,
       fatal + coalesce(serious, 0) AS severe, expected, excess, predicted NOTNULL AS has_forecast,
       round(predicted, predicted < 10) AS predicted, predicted_low,
       predicted_high, rank_low, rank_high,
       rank_high > rank_low AS has_rank_range, pattern, {{>direction_name}} AS direction,
       direction = 'rising' AS is_rising, direction = 'falling' AS is_falling, corridor, site_id,
       trend = 'new' AS is_new, previous_rank, longitude({{>centre}}) NOTNULL AS has_position,
       round(longitude({{>centre}}), 6) AS longitude, round(latitude({{>centre}}), 6) AS latitude
FROM {{>all_hotspots}}
-- name: first_hotspots
{{>hotspot_columns}} WHERE rank <= :most_first ORDER BY rank
-- name: next_hotspots
{{>hotspot_columns}} WHERE rank <= :most_shown ORDER BY rank
-- name: last_hotspots
{{>hotspot_columns}} WHERE rank BETWEEN :most_shown + 1 AND :most_hotspots ORDER BY rank

-- name: corridor_totals
SELECT count(*) AS corridor_count, count(*) > :most_shown AS more_corridors_than_shown,
       count(*) > :most_corridors AS more_corridors, max(road_share) AS corridor_road_share,
       max(accident_share) AS corridor_accident_share, max(severe_share) AS corridor_severe_share
FROM {{>all_corridors}}
-- name: corridor_label
_('C{rank}', rank)
-- name: corridor_columns
SELECT rank, {{>corridor_label}} AS label, name, region, length / 1000 AS km, accidents,
       focus_accidents, fatal + coalesce(serious, 0) AS severe, predicted, road_share, accident_share
FROM {{>all_corridors}}
-- name: first_corridors
{{>corridor_columns}} WHERE rank <= :most_first_corridors ORDER BY rank
-- name: next_corridors
{{>corridor_columns}} WHERE rank <= :most_shown ORDER BY rank
-- name: last_corridors
{{>corridor_columns}} WHERE rank BETWEEN :most_shown + 1 AND :most_corridors ORDER BY rank

-- name: list_verdict
-- Gains are in whole percents, as the summary judges them.
WITH gains (key, gain) AS (
    SELECT key, round(value - 1, 2) FROM {{>all_runs}}
    WHERE key IN ('list_over_counting', 'list_over_counting_all'))
SELECT count(*) AS checked_count, total(gain > 0) AS list_wins, total(gain < 0) AS list_losses,
       max(abs(gain)) AS list_gain, count(*) = 1 AND :region_count <= 1 AS checked_once,
       (SELECT -min(gain) FROM gains WHERE key = 'list_over_counting_all' AND gain < 0) AS loss_to_all,
       EXISTS (SELECT 1 FROM gains WHERE key = 'list_over_counting_all') AS has_counting_all
FROM gains WHERE key = 'list_over_counting'
-- name: doubts
-- The findings of `roadspot check` that bear on the list, from the sizes at which it warns.
SELECT *, faulty / (faulty + :used) AS faulty_share
FROM (SELECT total(iif(key IN ('status_too_far', 'status_no_coordinates', 'status_bad_coordinates',
                               'status_bad_date'), value, 0)) AS faulty,
             max(iif(key IN ('rounding_east', 'rounding_north') AND value + 0 >= 15, value + 0, NULL))
                 AS rounding,
             total(iif(key = 'rounded_accidents' AND EXISTS (
                 SELECT 1 FROM {{>all_runs}} WHERE region IS runs.region
                 AND key IN ('rounding_east', 'rounding_north') AND value + 0 >= 15), value, 0)) AS rounded,
             total(iif(key = 'fallback_accidents', value, 0)) AS fallback_accidents,
             (SELECT max(shift) FROM (SELECT sqrt(total(value * value)) AS shift FROM {{>all_runs}}
                                      WHERE key IN ('offset_east', 'offset_north') GROUP BY region)
              WHERE shift >= 12) AS shift
      FROM {{>all_runs}} AS runs)

-- name: all_changes
-- Release 1.0 kept no such table, but knew which hotspots were new or gone.
{{#has_changes}}(SELECT *, NULL AS region FROM changes){{/has_changes}}
{{^has_changes}}
(SELECT fid, region, 'new' AS kind, rank AS hotspot, name, NULL AS new_rank, previous_rank,
        NULL AS date, NULL AS detail
 FROM {{>all_hotspots}} WHERE trend = 'new'
 {{#has_hotspots_gone}}
 UNION ALL SELECT fid, {{>region}}, 'gone', NULL, name, NULL, previous_rank, NULL, NULL
 FROM hotspots_gone
 {{/has_hotspots_gone}})
{{/has_changes}}
-- name: change_totals
SELECT count(*) > 0 OR :compared AS has_news FROM {{>all_changes}}
-- name: changes
WITH kinds (kind, position, most, heading) AS (VALUES
    ('failed', 1, 200, _('Regions that failed')),
    ('stalled', 2, 200, _('Regions whose data have stopped growing')),
    ('fatal', 3, 50, _('New fatal accidents at listed places')),
    ('new', 4, 10, _('New on the list')), ('returned', 5, 10, _('Back on the list')),
    ('rose', 6, 10, _('Moved far up')), ('fell', 7, 10, _('Moved far down')),
    ('gone', 8, 10, _('No longer on the list'))),
numbered AS (
    SELECT *, hotspot AS rank, row_number() OVER (PARTITION BY kind ORDER BY fid) AS number,
           count(*) OVER (PARTITION BY kind) AS amount
    FROM {{>all_changes}} JOIN kinds USING (kind))
SELECT heading, amount, number = 1 AS opens, number = min(most, amount) AS closes,
       max(0, amount - most) AS left_out, position <= 3 AS is_urgent, position <= 2 AS is_region,
       kind = 'failed' AS has_failed, kind = 'gone' AS is_gone, position IN (6, 7) AS has_moved,
       region, rank, {{>anchor}} AS anchor, {{>place_name}} AS name, new_rank, previous_rank,
       iif(:shows_accidents OR position <= 2, date, NULL) AS date,
       iif(:shows_accidents AND position <= 2, detail, NULL) AS detail
FROM numbered WHERE number <= most ORDER BY position, number
