-- The sheets of the spreadsheet. See view.h and sheets.h.

-- name: columns
-- Every column of any sheet. Text has -1 decimals.
SELECT column1 AS field, column2 AS decimals, column3 AS heading, column4 AS meaning FROM (VALUES
    ('rank', 0, _('Rank'), _('1 is the place to look at first. Patterns and years refer to a hotspot by its rank.')),
    ('place', -1, _('Place'), NULL),
    ('region', -1, _('Region'), NULL),
    ('zone', -1, _('Zone'), NULL),
    ('kind', -1, _('Kind'), NULL),
    ('length', 0, _('Length (m)'), _('For a hotspot, the road on all its arms. For a corridor, the distance along the street.')),
    ('accidents', 0, _('Accidents'), NULL),
    ('focus_accidents', 0, _('In focus'), iif(:focus NOTNULL, _('The list is made for these: {kind}. The forecasts are of these too.', :focus), NULL)),
    ('fatal', 0, _('Fatal'), _('This and the next columns count accidents, not people. A kind that the data do not record has no column.')),
    ('serious', 0, _('Serious'), NULL),
    ('pedestrian', 0, _('With a pedestrian'), NULL),
    ('cyclist', 0, _('With a cyclist'), NULL),
    ('motorcyclist', 0, _('With a motorcyclist'), NULL),
    ('deaths', 0, _('People killed'), NULL),
    ('predicted', 1, _('Forecast'), _('Accidents to expect {when}, if nothing changes.', :horizon)),
    ('predicted_low', 0, _('Forecast, from'), _('The count should fall between this and the next column 8 times in 10.')),
    ('predicted_high', 0, _('Forecast, to'), NULL),
    ('expected', 1, _('On ordinary road'), _('The accidents that as much ordinary road has in the same zone.')),
    ('excess', 1, _('Accidents above ordinary'), iif(:weighted,
        _('How many more than on ordinary road to expect, with severe accidents counting more. The rank follows it.'),
        _('How many more than on ordinary road to expect. The rank follows it.'))),
    ('rank_low', 0, _('Rank could be, from'), _('Chance alone could put the place anywhere between this rank and that of the next column.')),
    ('rank_high', 0, _('Rank could be, to'), NULL),
    ('direction', -1, _('Trend'), _('Compared with the whole area: a place that improves only as fast as the rest is steady.')),
    ('pattern', -1, _('Pattern'), _('What is more common here than at other places of its kind. It says where to look, not why.')),
    ('corridor', 0, _('On corridor'), NULL),
    ('previous_rank', 0, _('Earlier rank'), NULL),
    ('longitude', 6, _('Longitude'), _('Longitude and latitude give the middle of the place, in degrees of WGS 84.')),
    ('latitude', 6, _('Latitude'), NULL),
    ('site_id', -1, _('Site code'), _('It stays with the place from one run to the next, while its rank may change.')),
    ('road_share', 1, _('Road so far (%)'), _('This and the next columns add up the corridors down to this one, as shares of the whole area.')),
    ('accident_share', 1, _('Accidents so far (%)'), NULL),
    ('severe_share', 1, _('Fatal or serious so far (%)'), NULL),
    ('known', 0, _('Out of'), NULL),
    ('share', 1, _('Here (%)'), NULL),
    ('usual_share', 1, _('Elsewhere (%)'), NULL),
    ('year', 0, _('Year'), NULL),
    ('coverage', 0, _('Part of the year (%)'), _('Well below 100, the data cover only part of that year, so do not compare it with the others.')),
    ('subject', -1, _('Subject'), NULL),
    ('note', -1, _('Note'), NULL))

-- name: hotspots
SELECT rank, {{>place_name}} AS place, region, {{>zone_name}} AS zone, {{>kind_name}} AS kind,
       length, accidents, focus_accidents, fatal, serious, pedestrian, cyclist, motorcyclist,
       predicted, predicted_low, predicted_high, expected, excess, rank_low, rank_high,
       {{>direction_name}} AS direction, pattern, corridor, previous_rank,
       longitude({{>centre}}) AS longitude, latitude({{>centre}}) AS latitude, site_id
FROM {{>all_hotspots}} ORDER BY rank

-- name: corridors
SELECT rank, name AS place, region, {{>zone_name}} AS zone, length, accidents, focus_accidents,
       fatal, serious, pedestrian, cyclist, motorcyclist, predicted,
       100 * road_share AS road_share, 100 * accident_share AS accident_share,
       100 * severe_share AS severe_share, longitude(middle_x(geom), middle_y(geom)) AS longitude,
       latitude(middle_x(geom), middle_y(geom)) AS latitude
FROM {{>all_corridors}} ORDER BY rank

-- name: patterns
SELECT rank, {{>place_name}} AS place, site.region AS region, sentence AS pattern,
       found.accidents AS accidents, known, 100 * share AS share, 100 * usual_share AS usual_share
FROM {{>all_patterns}} AS found JOIN {{>all_hotspots}} AS site ON rank = hotspot
ORDER BY rank, found.fid

-- name: years
SELECT year, region, accidents, fatal, serious, pedestrian, cyclist, motorcyclist, deaths,
       100 * coverage AS coverage
FROM {{>all_years}} ORDER BY region, year

-- name: year_columns
-- The latest ones, within SQLite's limit on columns.
SELECT * FROM (SELECT DISTINCT CAST(year AS INTEGER) AS year FROM {{>all_years}}
               ORDER BY 1 DESC LIMIT 500)
ORDER BY year
-- name: hotspot_years
SELECT rank, {{>place_name}} AS place, site.region AS region
       {{#year_columns}}, sum(iif(year = {{year}}, counted.accidents, NULL)) AS "{{year}}"{{/year_columns}}
FROM {{>all_hotspot_years}} AS counted JOIN {{>all_hotspots}} AS site ON rank = hotspot
GROUP BY rank ORDER BY rank

-- name: notes
SELECT column1 AS subject, column2 AS note FROM (VALUES
    (_('Title'), :report_title),
    (_('Period'), iif(:first_date NOTNULL,
                      _('{low} to {high}', local(:first_date, 'date'), local(:last_date, 'date')), NULL)),
    (_('Accidents'), _('Rows of the input that were used: {used} of {all}.', local(:used, 'whole'),
                       local(:accident_rows, 'whole'))),
    (_('Hotspots'), _('Junctions and short stretches with clearly more accidents than ordinary road.')),
    (_('Corridors'), _('Continuous runs of one street with clearly more accidents than the rest of the network.')),
    (_('Caution'), _('Without traffic counts, a busy road and a dangerous one look alike.')),
    (_('Made by'), 'roadspot ' || :version))
WHERE note NOTNULL
UNION ALL SELECT heading, meaning FROM ({{>columns}}) WHERE meaning NOTNULL
UNION ALL SELECT _('Warning (in English)'), coalesce(region || ': ', '') || value
FROM (SELECT NULL AS region, key, value FROM run
      {{#merged}}UNION ALL SELECT region, key, value FROM region_runs{{/merged}})
WHERE key GLOB 'warning_[0-9]*'
  AND NOT EXISTS (SELECT 1 FROM run WHERE key = 'report_accidents' AND value = 'off')
