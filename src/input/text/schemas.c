#include "input/text/schemas.h"

#include "base/memory.h"

// Dates need no entry: the general rules find those of all these files.
const rs_coordinate_schema rs_coordinate_schemas[] = {
    {"STATS19", "police_force", "longitude", "latitude", 4326, .blanks = {-1}},
    {"STATS19", "police_force", "location_easting_osgr", "location_northing_osgr", 27700,
     .blanks = {-1}},
    // Whole hundred-thousandths of a degree until 2018.
    {"BAAC", "hrmn", "long", "lat", 4326, .packing = {RS_PACKED_SCALED, .digits = 5}},
    {"Unfallatlas", "UKATEGORIE", "XGCSWGS84", "YGCSWGS84", 4326, .blanks = {0}},
    {"Unfallatlas", "UKATEGORIE", "LINREFX", "LINREFY", 25832, .blanks = {0}},
    // Not reported, not available, and unknown.
    {"FARS", "ST_CASE", "LONGITUD", "LATITUDE", 4326,
     .blanks = {77.7777, 88.8888, 99.9999, 777.7777, 888.8888, 999.9999}},
    {"New York", "COLLISION_ID", "LONGITUDE", "LATITUDE", 4326, .blanks = {0}},
    {"Bogotá", "FECHA_OCURRENCIA_ACC", "LONGITUD", "LATITUD", 4326, .blanks = {0}},
    {"Madrid", "num_expediente", "coordenada_x_utm", "coordenada_y_utm", 25830, .blanks = {0}},
    {"Japan", "本票番号", "地点 経度（東経）", "地点 緯度（北緯）", 4326,
     .packing = {RS_PACKED_SECONDS, .digits = 7}},
    {"Korea", "사망자수", "경도", "위도", 4326, .blanks = {0}},
    {"Korea", "사망자수", "발생위치X_UTMK", "발생위치Y_UTMK", 5179, .blanks = {0}},
    {"Switzerland", "AccidentUID", "AccidentLocation_CHLV95_E", "AccidentLocation_CHLV95_N", 2056,
     .blanks = {0}}};

const size_t rs_coordinate_schema_count = RS_COUNT(rs_coordinate_schemas);
