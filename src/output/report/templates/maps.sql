-- What the report's maps show. See view.h.
-- `accidents` also holds the user's own fields, so name the table of any column joined to it.

-- name: accident_boxes
accident_boxes (id, west, east, south, north) AS (
    SELECT * FROM {{#spatialite}}idx{{/spatialite}}{{^spatialite}}rtree{{/spatialite}}_accidents_geom)
-- name: road_boxes
road_boxes (id, west, east, south, north) AS (
    SELECT * FROM {{#spatialite}}idx{{/spatialite}}{{^spatialite}}rtree{{/spatialite}}_roads_geom)
-- name: in_frame
east >= :west AND west <= :east AND north >= :south AND south <= :north

-- name: own_columns
-- Ours yield their names to the input's fields, and release 1.0 did not write them.
WITH known (name) AS (SELECT name FROM pragma_table_info('accidents'))
SELECT coalesce((SELECT max(name) FROM known WHERE name IN ('harm_severity', 'roadspot_harm_severity')),
                'NULL') AS severity_column,
       coalesce((SELECT min(name) FROM known WHERE name IN ('when_date', 'roadspot_when_date')),
                'NULL') AS date_column,
       coalesce((SELECT min(name) FROM known WHERE name IN ('when_hour', 'roadspot_when_hour')),
                'NULL') AS hour_column
-- name: severity_level
CASE {{severity_column}} WHEN 'fatal' THEN 3 WHEN 'serious' THEN 2 ELSE 1 END
-- name: north
-- The angle of true north from the top of the map; NULL without a CRS.
WITH middle (x, y, step) AS (VALUES ((:west + :east) / 2, (:south + :north) / 2, iif(:degrees, 1e-3, 100))),
ends (east, north, latitude) AS (
    SELECT longitude(x, y + step) - longitude(x, y), latitude(x, y + step) - latitude(x, y),
           latitude(x, y) FROM middle)
SELECT round(0 - degrees(atan2(east * cos(radians(latitude)), north)), 1) AS north_angle,
       latitude NOTNULL AND east NOTNULL AS has_north
FROM ends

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
SELECT place, avg(x) AS easting, avg(y) AS northing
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
SELECT 0, 1.5, '#c3aee0', _('Set aside: {reason}', reason)
FROM ({{>set_aside}}) WHERE status = 'too_far'
-- name: accident_shapes
-- With the level of its class in `dot_classes`, and of its severity if it was used.
SELECT geom, CASE WHEN class = 'feature' THEN 4 WHEN passes_kept > 0 THEN 3
                  WHEN class = 'clutter' THEN 2 ELSE status = 'ok' END,
       iif(status = 'ok', {{>severity_level}}, 0)
FROM accidents WHERE status IN ('ok', 'too_far')
-- name: significant_shapes
SELECT geom FROM envelope WHERE significant
-- name: corridor_shapes
SELECT geom FROM {{>all_corridors}} WHERE {{>in_region}}
-- name: hotspot_shapes
SELECT geom FROM {{>all_hotspots}} WHERE rank <= :most_hotspots

-- name: places
-- The hotspots, and then the first corridors.
SELECT 'site' AS kind, rank, region_rank, region, {{>place_name}} AS name, {{>anchor}} AS anchor,
       coalesce(centre_x, middle_x(geom)) AS easting, coalesce(centre_y, middle_y(geom)) AS northing
FROM {{>all_hotspots}} WHERE iif(:region ISNULL, rank <= :most_hotspots, region = :region)
UNION ALL
SELECT 'corridor', rank, NULL, NULL, name, 'corridor-' || rank, middle_x(geom), middle_y(geom)
FROM {{>all_corridors}} WHERE :region ISNULL AND rank <= :most_first_corridors
-- name: pins
SELECT *, iif(kind = 'site', rank, {{>corridor_label}}) AS label
FROM ({{>places}}) WHERE easting NOTNULL ORDER BY kind DESC, rank
-- name: spots
SELECT kind, name, anchor, easting, northing, iif(:region ISNULL, label, region_rank) AS label,
       iif(:region ISNULL, rank <= :most_first, region_rank <= :most_region_badges) AS is_first,
       kind = 'corridor' AS is_corridor
FROM ({{>pins}}) WHERE iif(:region ISNULL, rank <= :most_spots, region_rank <= :most_first)
ORDER BY kind DESC, rank
