-- What the report shows. See view.h.
-- `accidents` also holds the user's own fields, so name the table of any column joined to it.

-- name: limits
-- They keep the page readable, and small for a whole country.
SELECT 10 AS most_sites, 30 AS most_shown_hotspots, 1000 AS most_hotspots, 50 AS most_spots,
       50 AS most_gone, 2000 AS most_zones, 400 AS most_charts, 200 AS most_warnings,
       20 AS most_region_maps, 5 AS most_region_badges

-- name: region
{{#merged}}region{{/merged}}{{^merged}}NULL{{/merged}}
-- name: same_region
{{#merged}}, region{{/merged}}
-- name: accident_boxes
accident_boxes (id, west, east, south, north) AS (
    SELECT * FROM {{#spatialite}}idx{{/spatialite}}{{^spatialite}}rtree{{/spatialite}}_accidents_geom)
-- name: road_boxes
road_boxes (id, west, east, south, north) AS (
    SELECT * FROM {{#spatialite}}idx{{/spatialite}}{{^spatialite}}rtree{{/spatialite}}_roads_geom)
-- name: in_frame
east >= :west AND west <= :east AND north >= :south AND south <= :north

-- name: totals
SELECT *, accident_rows - used AS unused, (accident_rows - used) / accident_rows AS unused_share,
       (SELECT count(*) FROM ({{>warnings}})) AS warning_count,
       region_count > :most_region_maps AS more_regions
FROM (SELECT total(iif(key = 'accident_rows', value, 0)) AS accident_rows,
             total(iif(key = 'status_ok', value, 0)) AS used,
             total(iif(key = 'network_length', value, 0)) AS network_length,
             total(iif(key = 'regions', value, 0)) AS region_count,
             max(iif(key = 'version', value, NULL)) AS version,
             max(iif(key = 'first_date', value, NULL)) AS first_date,
             max(iif(key = 'last_date', value, NULL)) AS last_date,
             max(iif(key = 'weight_field', value, NULL)) AS weight_field,
             max(iif(key = 'weights', value, NULL)) AS weights,
             max(iif(key = 'bandwidth', value + 0, NULL)) AS bandwidth,
             max(iif(key = 'fdr', value + 0, NULL)) AS fdr,
             max(iif(key = 'simulations', value + 0, NULL)) AS simulations,
             max(key = 'test' AND value = 'matern') AS clustered_model
      FROM run)

-- name: zone_totals
SELECT count(*) AS zone_count, count(*) > 1 AS several_zones, count(*) > :most_zones AS more_zones,
       count(k) > :most_charts AS more_charts,
       total(iif(k NOTNULL, accidents, 0)) AS classified, total(features) AS features,
       total(features) / total(iif(k NOTNULL, accidents, 0)) AS features_share,
       total(uniform_p > 0.05) AS uniform_zones
FROM zones

-- name: hotspot_totals
SELECT count(*) AS hotspot_count, count(*) > :most_sites AS more_than_sites,
       count(*) > :most_shown_hotspots AS more_than_shown,
       count(*) > :most_hotspots AS more_hotspots, count(*) > :most_spots AS more_spots,
       total(length) AS hot_length, total(length) / :network_length AS hot_road_share,
       total(accidents) AS hot_accidents, total(accidents) / :used AS hot_accident_share,
       total(iif(rank <= :most_sites, accidents, 0)) AS site_accidents,
       total(iif(rank <= :most_sites, length, 0)) AS site_length,
       total(trend = 'new') AS new_count, total(trend = 'continuing') AS continuing_count,
       {{#has_hotspots_gone}}(SELECT count(*) FROM hotspots_gone){{/has_hotspots_gone}}
       {{^has_hotspots_gone}}0{{/has_hotspots_gone}} AS gone_count
FROM hotspots

-- name: hotspot_columns
SELECT fid, rank, rank = 1 AS is_first, coalesce(name, 'Unnamed road') AS name, kind,
       nullif(zone, '(all)') AS zone, {{>region}} AS region, length, accidents, weight, expected, excess,
       trend = 'new' AS is_new, previous_rank, geom NOTNULL AS is_placed
FROM hotspots
-- name: sites
{{>hotspot_columns}} ORDER BY rank LIMIT :most_sites
-- name: next_hotspots
{{>hotspot_columns}} ORDER BY rank LIMIT :most_shown_hotspots
-- name: last_hotspots
{{>hotspot_columns}} ORDER BY rank
LIMIT :most_hotspots - :most_shown_hotspots OFFSET :most_shown_hotspots

-- name: gone
SELECT previous_rank, coalesce(name, 'Unnamed road') AS name, {{>region}} AS region, accidents
FROM hotspots_gone ORDER BY previous_rank LIMIT :most_gone

-- name: backtest_table
SELECT {{>region}} AS region, road_share,
       max(iif(method = 'risk', accident_share, NULL)) AS risk,
       max(iif(method = 'intensity', accident_share, NULL)) AS intensity,
       max(iif(method = 'past_counts', accident_share, NULL)) AS counts,
       max(iif(method = 'risk', weight_share, NULL)) AS weight_share
FROM backtest GROUP BY 1, 2
-- name: backtest_scores
SELECT *, road_share = 0.05 AND risk NOTNULL AND NOT :merged AS is_headline
FROM ({{>backtest_table}}) ORDER BY region, road_share
-- name: backtest_points
SELECT 0 AS x, 0 AS by_risk, 0 AS by_counts, 0 AS by_intensity, 0 AS by_lot
UNION ALL
SELECT 100 * road_share, 100 * risk, 100 * counts, 100 * intensity, 100 * road_share
FROM ({{>backtest_table}}) ORDER BY x

-- name: excess_totals
SELECT total(iif(key = 'significant_length', value, 0)) AS significant_length,
       max(key = 'k_function_clustered' AND value = '1') AS too_clustered
FROM {{#merged}}region_runs{{/merged}}{{^merged}}run{{/merged}}
-- name: model_terms
-- An output of release 1.0 has no cluster_std_error and no effect. The outer row stands in for them.
SELECT {{>region}} AS region, term, estimate,
       (SELECT coalesce(cluster_std_error, std_error) FROM model WHERE fid = terms.fid) AS std_error,
       CASE term WHEN 'intercept' THEN 'Logarithm of accidents per km, with all else at zero'
                 WHEN 'cluster_size' THEN 'Accidents in a cluster'
                 WHEN 'cluster_radius' THEN 'Radius of a cluster, m'
       ELSE CASE (SELECT effect FROM model WHERE fid = terms.fid)
                 WHEN 'more' THEN 'Goes with more accidents'
                 WHEN 'fewer' THEN 'Goes with fewer accidents'
                 WHEN 'unclear' THEN 'No clear effect'
                 ELSE iif(estimate ISNULL, 'No accidents to estimate it from',
                          'Not judged: run this region again') END END AS reading
FROM (SELECT *, NULL AS cluster_std_error, NULL AS effect FROM model) AS terms
ORDER BY fid LIMIT 500
-- name: k_function_points
SELECT r AS x, observed, fitted FROM k_function ORDER BY r

-- name: regions
SELECT region, sum(accidents) AS accidents, sum(length) AS length,
       (SELECT value FROM region_runs WHERE region = zones.region AND key = 'first_date') AS since,
       (SELECT value FROM region_runs WHERE region = zones.region AND key = 'last_date') AS until,
       {{#has_hotspots}}(SELECT count(*) FROM hotspots WHERE region = zones.region){{/has_hotspots}}
       {{^has_hotspots}}NULL{{/has_hotspots}} AS hotspots
FROM zones GROUP BY region ORDER BY 2 DESC, 1

-- name: region_sites
{{>hotspot_columns}} WHERE region = :region ORDER BY rank LIMIT :most_region_badges

-- name: ordered_zones
ordered_zones AS MATERIALIZED (
    SELECT row_number() OVER (ORDER BY accidents DESC, fid) AS position, {{>region}} AS region,
           zone, iif(zone = '(all)', 'Whole area', zone) AS title, status, length, accidents,
           features, k, feature_rate, clutter_rate, feature_share, uniform_p, changepoint, passes,
           1.0 / max(6, min(20, round(sqrt(accidents) / 2))) AS bin_width
    FROM zones),
charted_zones AS MATERIALIZED (
    SELECT * FROM ordered_zones WHERE k NOTNULL ORDER BY position LIMIT :most_charts)
-- name: zones
WITH {{>ordered_zones}}
SELECT *, iif(k NOTNULL, 1.0 * features / accidents, NULL) AS share,
       CASE WHEN status = 'too_few_accidents' THEN 'too few accidents'
            WHEN status = 'no_roads' THEN 'no roads'
            WHEN status = 'not_converged' THEN 'no clear split'
            WHEN uniform_p > 0.05 THEN 'could be chance' END AS note
FROM ordered_zones ORDER BY position LIMIT :most_zones
-- name: charts
WITH {{>ordered_zones}}
SELECT *, passes > 1 AS later_pass,
       {{#merged}}region IN (SELECT region FROM region_runs WHERE key = 'metric' AND value = 'planar'){{/merged}}
       {{^merged}}:planar{{/merged}} AS is_planar
FROM charted_zones ORDER BY position
-- name: entropies
WITH {{>ordered_zones}}
SELECT position, k_selection.k AS x, entropy, fitted
FROM k_selection JOIN charted_zones USING (zone{{>same_region}})
WHERE pass = passes AND (k_selection.k <= 50 OR k_selection.k % 10 = 0) ORDER BY position, x
-- name: volume_bins
-- Volumes span several powers of ten, so the bins are equal in their logarithm.
WITH {{>ordered_zones}}
SELECT z.position, floor(log10(knn_volume) / z.bin_width) * z.bin_width AS x, count(*) AS all_bars,
       total(class = 'feature') AS feature_bars
FROM accidents JOIN charted_zones AS z USING (zone{{>same_region}})
WHERE knn_volume > 0 AND passes_kept >= z.passes - 1
GROUP BY 1, 2 ORDER BY 1, 2

-- name: warnings
SELECT NULL AS region, value AS warning FROM run WHERE key GLOB 'warning_[0-9]*'
{{#merged}}UNION ALL SELECT region, value FROM region_runs WHERE key GLOB 'warning_[0-9]*'{{/merged}}
LIMIT :most_warnings
-- name: settings
SELECT key, substr(value, 1, 300) AS value FROM run
WHERE value <> '' AND key NOT GLOB 'warning_[0-9]*' AND key NOT GLOB 'status_*'
ORDER BY fid LIMIT 500

-- name: in_region
-- For the map of one region.
{{#region}}region = :region{{/region}}{{^region}}true{{/region}}
-- name: used_extent
WITH {{>accident_boxes}}
SELECT min(box.west) AS west, min(box.south) AS south, max(box.east) AS east,
       max(box.north) AS north
FROM accidents CROSS JOIN accident_boxes AS box ON box.id = fid
WHERE status = 'ok' AND {{>in_region}}
-- name: names
-- A name stands amid its accidents, which are on the map even where most of the zone is not.
WITH {{>accident_boxes}},
used (place, x, y) AS (
    SELECT {{#merged}}region{{/merged}}{{^merged}}zone{{/merged}}, box.west, box.south
    FROM accidents CROSS JOIN accident_boxes AS box ON box.id = fid
    WHERE :region ISNULL AND status = 'ok' AND (:merged OR :zone_count BETWEEN 2 AND 60))
SELECT place, length(place) AS letters, avg(x) AS easting, avg(y) AS northing
FROM used WHERE place <> '(outside)' GROUP BY place ORDER BY count(*) DESC, place LIMIT 40
-- name: border_shapes
SELECT geom FROM zones WHERE zone <> '(all)' AND {{>in_region}}
-- name: road_shapes
{{^region}}SELECT geom, intensity, risk FROM roads{{/region}}
{{#region}}
WITH {{>road_boxes}}
SELECT geom, intensity, risk FROM road_boxes CROSS JOIN roads ON fid = id
WHERE {{>in_frame}} AND region = :region
{{/region}}
-- name: dot_classes
-- Accidents far from any road are shown, or missing roads would look like a safe area.
SELECT level, size, iif(colour = '#ffffff', '#56b4e9', colour) AS colour, label FROM ({{>classes}})
UNION ALL
SELECT 0, 1.5, '#c3aee0', 'Set aside: ' || reason FROM ({{>set_aside}}) WHERE status = 'too_far'
-- name: accident_shapes
-- With the level of its class in `dot_classes`.
SELECT geom, CASE WHEN class = 'feature' THEN 4 WHEN passes_kept > 0 THEN 3
                  WHEN class = 'clutter' THEN 2 ELSE status = 'ok' END
FROM accidents WHERE status IN ('ok', 'too_far')
-- name: significant_shapes
SELECT geom FROM envelope WHERE significant
-- name: spot_shapes
SELECT geom, {{#region}}region_rank, region_rank <= :most_region_badges{{/region}}
             {{^region}}rank, rank <= :most_sites{{/region}}
FROM hotspots WHERE {{>in_region}} ORDER BY rank LIMIT iif(:region ISNULL, :most_spots, :most_sites)

-- name: site_outline
SELECT geom FROM hotspots WHERE fid = :fid
-- name: site_roads
-- Only the streets that the hotspot is named after are labelled.
WITH {{>road_boxes}}
SELECT geom, risk, iif(instr(:name, name), nullif(name, ''), NULL) AS label, length(name)
FROM road_boxes CROSS JOIN roads ON fid = id WHERE {{>in_frame}}
ORDER BY label ISNULL, instr(:name, label), label, fid LIMIT 4000
-- name: site_accidents
-- Accidents on one spot make one larger dot.
WITH {{>accident_boxes}},
near (id) AS (SELECT id FROM accident_boxes WHERE {{>in_frame}})
SELECT geom, count(*) FROM near CROSS JOIN accidents ON fid = near.id WHERE status = 'ok'
GROUP BY geom ORDER BY 2 DESC LIMIT 600
