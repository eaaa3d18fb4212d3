-- What the report of an evaluation shows. See view.h.

-- name: study
SELECT max(iif(key = 'version', value, NULL)) AS version,
       coalesce(max(iif(key = 'title', value, NULL)), _('Did the works work?')) AS title,
       max(iif(key = 'records_from', value, NULL)) AS records_from,
       max(iif(key = 'records_to', value, NULL)) AS records_to,
       max(iif(key = 'focus', value, NULL)) AS focus,
       max(key = 'districts_differ' AND value = '1') AS districts_differ,
       max(iif(key = 'city_change', CAST(value AS REAL), NULL)) AS city_change,
       (SELECT count(*) FROM treatments) AS treatment_count,
       (SELECT count(*) FROM treatments WHERE status <> 'ok') AS unjudged_count,
       (SELECT count(*) FROM treatments WHERE status = 'ok') AS judged_count
FROM run

-- name: placebo
SELECT placebo_sites, placebo_failed, {{>placebo_figures}} AS placebo_text
FROM effects WHERE type = '(all)'

-- name: effect_figures
local(effect, 'hundredth') || ' (' || local(effect_low, 'hundredth') || '–' ||
local(effect_high, 'hundredth') || ')'
-- name: nearby_figures
local(nearby_effect, 'hundredth') || ' (' || local(nearby_low, 'hundredth') || '–' ||
local(nearby_high, 'hundredth') || ')'
-- name: placebo_figures
local(placebo_effect, 'hundredth') || ' (' || local(placebo_low, 'hundredth') || '–' ||
local(placebo_high, 'hundredth') || ')'
-- name: type_name
CASE type WHEN '(all)' THEN _('All works') WHEN '(none)' THEN _('No type') ELSE type END

-- name: findings
-- The columns of sentence.html, from a row of `effects` or `treatments`.
"before", "after", expected, verdict, months_needed, abs(effect - 1) AS change,
abs(effect_low - 1) AS change_at_low, abs(effect_high - 1) AS change_at_high,
verdict = 'fewer' AS fewer, verdict = 'more' AS more, verdict = 'unclear' AS unclear,
months_needed IS 0 AS enough, months_needed IS NULL AS hopeless, {{>type_name}} AS type_name

-- name: totals
-- With one type, the total would repeat it.
(SELECT *, rowid AS position FROM effects
 WHERE sites > 0 AND (type <> '(all)' OR (SELECT count(*) FROM effects WHERE sites > 0) <> 2))

-- name: types
SELECT sites AS site_count, {{>findings}}, naive_effect, nearby_low > 1 AS rose_nearby,
       placebo_failed AS doubted, {{>effect_figures}} AS effect_text,
       {{>nearby_figures}} AS nearby_text, {{>placebo_figures}} AS placebo_text
FROM {{>totals}} ORDER BY position

-- name: intervals
-- The plot runs from an eighth to eight times, on a log scale, in percent of its width.
WITH items (part, position, label, verdict, effect, effect_low, effect_high, naive) AS (
    SELECT 1, position, {{>type_name}}, verdict, effect, effect_low, effect_high, naive_effect
    FROM {{>totals}}
    UNION ALL
    SELECT 2, 0, _('Placebo: untreated sites with a like record'), 'check', placebo_effect,
           placebo_low, placebo_high, NULL
    FROM effects WHERE type = '(all)' AND placebo_effect IS NOT NULL
    UNION ALL
    SELECT 3, 0, _('Untreated road next to the works'), 'check', nearby_effect, nearby_low,
           nearby_high, NULL
    FROM effects WHERE type = '(all)' AND nearby_effect IS NOT NULL
    UNION ALL
    SELECT 4, treatment, treatment || coalesce(' ' || name, ''), verdict, effect, effect_low,
           effect_high, naive_effect
    FROM treatments WHERE status = 'ok' AND :judged_count <= 60)
SELECT label, verdict, part = 1 AS is_total, iif(part = 4, position, NULL) AS site,
       naive IS NOT NULL AS has_naive, {{>effect_figures}} AS figures,
       round(50 + 50 * log2(min(max(effect, 0.125), 8)) / 3, 1) AS at,
       round(50 + 50 * log2(min(max(effect_low, 0.125), 8)) / 3, 1) AS at_low,
       round(50 + 50 * log2(min(max(effect_high, 0.125), 8)) / 3, 1) AS at_high,
       round(50 + 50 * log2(min(max(naive, 0.125), 8)) / 3, 1) AS at_naive
FROM items ORDER BY part, position

-- name: scale
SELECT column1 AS label, round(50 + 50 * log2(column1) / 3, 1) AS at
FROM (VALUES (0.25), (0.5), (1), (2), (4))

-- name: sites
SELECT treatment, name, start_date, nullif(end_date, start_date) AS end_date, overlaps,
       first_step, last_step, {{>findings}},
       1970 + (julianday(start_date) - 2440587.5) / 365.2425 AS works_from,
       1970 + (julianday(end_date) - 2440586.5) / 365.2425 AS works_to
FROM treatments JOIN (SELECT treatment, min(rowid) AS first_step, max(rowid) AS last_step
                      FROM timeline GROUP BY treatment) USING (treatment)
ORDER BY treatment

-- name: steps
SELECT accidents, expected AS step_expected,
       1970 + (julianday(first_day) - 2440587.5) / 365.2425 AS from_year,
       1970 + (julianday(last_day) - 2440586.5) / 365.2425 AS to_year
FROM timeline WHERE rowid BETWEEN :first_step AND :last_step ORDER BY rowid

-- name: step_range
SELECT 1970 + (julianday(min(first_day)) - 2440587.5) / 365.2425 AS west,
       1970 + (julianday(max(last_day)) - 2440586.5) / 365.2425 AS east,
       0 AS south, max(5, max(accidents), coalesce(max(expected), 0)) AS north,
       max(1, round(max(julianday(last_day) - julianday(first_day)) / 30.4)) AS step_months
FROM timeline WHERE rowid BETWEEN :first_step AND :last_step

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
SELECT treatment, name, {{>type_name}} AS type_name, start_date,
       CASE status WHEN 'no_coordinates' THEN _('no coordinates')
                   WHEN 'too_far' THEN _('too far from any road')
                   WHEN 'no_date' THEN _('no date')
                   WHEN 'bad_date' THEN _('an unreadable date, or an end before the start')
                   WHEN 'no_time_before' THEN _('no accident records before the works')
                   WHEN 'no_time_after' THEN _('no accident records after the works')
                   ELSE _('too few accidents on untreated road to compare with') END AS reason
FROM treatments WHERE status <> 'ok' ORDER BY treatment

-- name: warnings
SELECT value AS warning FROM run WHERE key GLOB 'warning_[0-9]*'

-- name: settings
SELECT key, substr(value, 1, 300) AS value FROM run
WHERE value <> '' AND key NOT GLOB 'warning_[0-9]*' AND key NOT GLOB 'status_*' ORDER BY rowid
