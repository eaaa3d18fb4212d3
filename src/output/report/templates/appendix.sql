-- What the report's appendix shows. See view.h.

-- name: list_rows
(SELECT *, NULL AS region FROM list_backtest)
-- name: list_scores
SELECT *, round(by_list) < round(max(by_counting, coalesce(by_counting_all, 0))) AS counting_wins
FROM (SELECT region, size, max(iif(method = 'model', accidents, NULL)) AS by_list,
             max(iif(method = 'counting', accidents, NULL)) AS by_counting,
             max(iif(method = 'counting_all', accidents, NULL)) AS by_counting_all
      FROM {{>list_rows}} WHERE list = 'hotspots' GROUP BY 1, 2)
ORDER BY 1, 2 LIMIT 500
-- name: corridor_scores
SELECT *, by_list < max(by_window, by_window_counts) AS window_wins
FROM (SELECT region, max(iif(method = 'model', length, NULL)) AS length,
             max(iif(method = 'model', accidents, NULL)) AS by_list,
             max(iif(method = 'window', accidents, NULL)) AS by_window,
             max(iif(method = 'window_counts', accidents, NULL)) AS by_window_counts
      FROM {{>list_rows}} WHERE list = 'corridors' GROUP BY 1)
ORDER BY 1 LIMIT 500

-- name: backtest_table
SELECT {{>region}} AS region, road_share,
       max(iif(method = 'risk', accident_share, NULL)) AS risk,
       max(iif(method = 'intensity', accident_share, NULL)) AS intensity,
       max(iif(method = 'past_counts', accident_share, NULL)) AS counts,
       max(iif(method = 'risk', weight_share, NULL)) AS weight_share
FROM backtest GROUP BY 1, 2
-- name: backtest_scores
SELECT * FROM ({{>backtest_table}}) ORDER BY region, road_share
-- name: backtest_points
SELECT 0 AS x, 0 AS by_risk, 0 AS by_counts, 0 AS by_intensity, 0 AS by_lot
UNION ALL
SELECT 100 * road_share, 100 * risk, 100 * counts, 100 * intensity, 100 * road_share
FROM ({{>backtest_table}}) ORDER BY x

-- name: excess_totals
SELECT total(iif(key = 'significant_length', value, 0)) AS significant_length,
       max(key = 'k_function_clustered' AND value = '1') AS too_clustered
FROM {{>all_runs}}
-- name: model_terms
-- An output of release 1.0 has no cluster_std_error and no effect.
SELECT region, term, estimate, coalesce(cluster_std_error, std_error) AS std_error,
       CASE WHEN term = 'intercept' THEN _('Logarithm of accidents per km, with all else at zero')
            WHEN term = 'cluster_size' THEN _('Accidents in a cluster')
            WHEN term = 'cluster_radius' THEN _('Radius of a cluster, m')
            WHEN effect = 'more' THEN _('Goes with more accidents')
            WHEN effect = 'fewer' THEN _('Goes with fewer accidents')
            WHEN effect = 'unclear' THEN _('No clear effect')
            WHEN estimate ISNULL THEN _('No accidents to estimate it from')
            ELSE _('Not judged: run this region again') END AS reading
FROM (SELECT *, NULL AS region, NULL AS cluster_std_error, NULL AS effect FROM model)
ORDER BY fid LIMIT 500
-- name: k_function_points
SELECT r AS x, observed, fitted FROM k_function ORDER BY r

-- name: regions
SELECT region, sum(accidents) AS accidents, sum(length) AS length,
       (SELECT value FROM region_runs WHERE region = zones.region AND key = 'first_date') AS since,
       (SELECT value FROM region_runs WHERE region = zones.region AND key = 'last_date') AS until,
       (SELECT count(*) FROM {{>all_hotspots}} WHERE region = zones.region) AS hotspots
FROM zones GROUP BY region ORDER BY 2 DESC, 1
-- name: region_sites
{{>hotspot_columns}} WHERE region = :region ORDER BY rank LIMIT :most_region_badges

-- name: zone_totals
SELECT count(*) AS zone_count, count(*) > 1 AS several_zones, count(*) > :most_zones AS more_zones,
       count(k) > :most_charts AS more_charts,
       total(iif(k NOTNULL, accidents, 0)) AS classified, total(features) AS features,
       total(features) / total(iif(k NOTNULL, accidents, 0)) AS features_share,
       total(uniform_p > 0.05) AS uniform_zones
FROM zones

-- name: ordered_zones
ordered_zones AS MATERIALIZED (
    SELECT row_number() OVER (ORDER BY accidents DESC, fid) AS position, {{>region}} AS region,
           zone, coalesce({{>zone_name}}, _('Whole area')) AS title, status, length, accidents,
           features, k, feature_rate, clutter_rate, feature_share, uniform_p, changepoint, passes,
           1.0 / max(6, min(20, round(sqrt(accidents) / 2))) AS bin_width
    FROM zones),
charted_zones AS MATERIALIZED (
    SELECT * FROM ordered_zones WHERE k NOTNULL ORDER BY position LIMIT :most_charts)
-- name: zones
WITH {{>ordered_zones}}
SELECT *, iif(k NOTNULL, 1.0 * features / accidents, NULL) AS share,
       CASE WHEN status = 'too_few_accidents' THEN _('too few accidents')
            WHEN status = 'no_roads' THEN _('no roads')
            WHEN status = 'not_converged' THEN _('no clear split')
            WHEN uniform_p > 0.05 THEN _('could be chance') END AS note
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

-- name: findings
SELECT region, value AS message FROM {{>messages}} WHERE key GLOB 'finding_[0-9]*'
LIMIT :most_warnings
-- name: warnings
SELECT region, value AS message FROM {{>messages}} WHERE key GLOB 'warning_[0-9]*'
LIMIT :most_warnings
-- name: settings
SELECT key, substr(value, 1, 300) AS value FROM run
WHERE value <> '' AND key NOT GLOB 'warning_[0-9]*' AND key NOT GLOB 'finding_[0-9]*'
  AND key NOT GLOB 'status_*'
ORDER BY fid LIMIT 500
