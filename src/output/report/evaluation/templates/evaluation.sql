-- What the report of an evaluation shows. See view.h.

-- name: study
SELECT max(iif(key = 'version', value, NULL)) AS version,
       max(iif(key = 'records_from', value, NULL)) AS records_from,
       max(iif(key = 'records_to', value, NULL)) AS records_to,
       max(iif(key = 'focus', value, NULL)) AS focus,
       max(key = 'placebo_failed' AND value = '1') AS placebo_failed,
       (SELECT count(*) FROM treatments) AS treatment_count,
       (SELECT count(*) FROM treatments WHERE status <> 'ok') AS unjudged_count,
       (SELECT count(*) FROM treatments WHERE status = 'ok') AS judged_count
FROM run

-- name: findings
-- The columns of sentence.html, from a row of `effects` or `treatments`.
"before", "after", expected, verdict, months_needed, abs(effect - 1) AS change,
abs(effect_low - 1) AS change_at_low, abs(effect_high - 1) AS change_at_high,
verdict = 'fewer' AS fewer, verdict = 'more' AS more, verdict = 'unclear' AS unclear,
months_needed IS 0 AS enough, months_needed IS NULL AS hopeless,
printf('%.2f', effect) AS effect_text,
printf('%.2f–%.2f', effect_low, effect_high) AS interval_text,
iif(naive_effect IS NULL, '', printf('%.2f', naive_effect)) AS naive_text,
nearby_low > 1 AS rose_nearby,
iif(nearby_effect IS NULL, '',
    printf('%.2f (%.2f–%.2f)', nearby_effect, nearby_low, nearby_high)) AS nearby_text

-- name: totals
-- With one type, the total would repeat it.
(SELECT *, rowid AS position FROM effects
 WHERE sites > 0 AND (type <> '(all)' OR (SELECT count(*) FROM effects WHERE sites > 0) <> 2))

-- name: types
SELECT type, type = '(all)' AS is_all, sites AS site_count, {{>findings}},
       iif(placebo_effect IS NULL, '',
           printf('%.2f (%.2f–%.2f)', placebo_effect, placebo_low, placebo_high)) AS placebo_text
FROM {{>totals}} ORDER BY position

-- name: intervals
-- The plot runs from an eighth to eight times, on a log scale, in percent of its width.
WITH items (part, position, label, verdict, effect, low, high, naive) AS (
    SELECT 1, position, type, verdict, effect, effect_low, effect_high, naive_effect FROM {{>totals}}
    UNION ALL
    SELECT 2, 0, NULL, 'check', placebo_effect, placebo_low, placebo_high, NULL
    FROM effects WHERE type = '(all)' AND placebo_effect IS NOT NULL
    UNION ALL
    SELECT 3, 0, NULL, 'check', nearby_effect, nearby_low, nearby_high, NULL
    FROM effects WHERE type = '(all)' AND nearby_effect IS NOT NULL
    UNION ALL
    SELECT 4, treatment, treatment || coalesce(' ' || name, ''), verdict, effect, effect_low,
           effect_high, naive_effect
    FROM treatments WHERE status = 'ok' AND (SELECT count(*) FROM treatments) <= 60)
SELECT label, verdict, label IS '(all)' AS is_all, part = 1 AS is_total, part = 2 AS is_placebo,
       part = 3 AS is_nearby, part = 4 AS is_site, naive IS NOT NULL AS has_naive,
       printf('%.2f (%.2f–%.2f)', effect, low, high) AS figures,
       round(50 + 50 * log2(min(max(effect, 0.125), 8)) / 3, 1) AS at,
       round(50 + 50 * log2(min(max(low, 0.125), 8)) / 3, 1) AS at_low,
       round(50 + 50 * log2(min(max(high, 0.125), 8)) / 3, 1) AS at_high,
       round(50 + 50 * log2(min(max(naive, 0.125), 8)) / 3, 1) AS at_naive
FROM items ORDER BY part, position

-- name: scale
SELECT column1 AS label, round(50 + 50 * log2(column1) / 3, 1) AS at
FROM (VALUES (0.25), (0.5), (1), (2), (4))

-- name: sites
SELECT treatment, name, type, start_date, nullif(end_date, start_date) AS end_date, overlaps,
       {{>findings}},
       1970 + (julianday(start_date) - 2440587.5) / 365.2425 AS works_from,
       1970 + (julianday(end_date) - 2440586.5) / 365.2425 AS works_to
FROM treatments WHERE status = 'ok' ORDER BY treatment

-- name: steps
SELECT accidents, expected AS step_expected,
       1970 + (julianday(first_day) - 2440587.5) / 365.2425 AS from_year,
       1970 + (julianday(last_day) - 2440586.5) / 365.2425 AS to_year
FROM timeline WHERE treatment = :treatment ORDER BY first_day

-- name: step_range
SELECT 1970 + (julianday(min(first_day)) - 2440587.5) / 365.2425 AS west,
       1970 + (julianday(max(last_day)) - 2440586.5) / 365.2425 AS east,
       0 AS south, max(5, max(accidents), coalesce(max(expected), 0)) AS north,
       max(1, round(max(julianday(last_day) - julianday(first_day)) / 30.4)) AS step_months
FROM timeline WHERE treatment = :treatment

-- name: calendar
-- New Year's days, or quarters where there are too few.
WITH RECURSIVE stride (years) AS (
    SELECT iif(:east - :west < 1.5, 0.25, ceil((:east - :west) / 8))),
ticks (year) AS (
    SELECT ceil(:west / years - 0.02) * years FROM stride
    UNION ALL SELECT year + years FROM ticks, stride WHERE year + years <= :east)
SELECT year, iif(years < 1, printf('%d-%02d', year, 1 + round(12 * (year - floor(year)))),
                 printf('%d', year)) AS label
FROM ticks, stride WHERE year <= :east

-- name: unjudged
SELECT treatment, name, type, start_date, status FROM treatments WHERE status <> 'ok'
ORDER BY treatment

-- name: warnings
SELECT value AS warning FROM run WHERE key GLOB 'warning_[0-9]*'

-- name: settings
SELECT key, substr(value, 1, 300) AS value FROM run
WHERE value <> '' AND key NOT GLOB 'warning_[0-9]*' AND key NOT GLOB 'status_*' ORDER BY rowid
