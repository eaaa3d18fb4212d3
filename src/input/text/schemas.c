#include "input/text/schemas.h"

#include "input/text/words.h"

// Field names are folded, and written without spaces and signs.
#define STATS19                                                                                    \
    "accidentindex|collisionindex|accidentreference|collisionreference|policeforce|"               \
    "casualtyreference|vehiclereference"
#define STATS19_RIDERS                                                                             \
    "1=cyclist,2=motorcyclist,3=motorcyclist,4=motorcyclist,5=motorcyclist,23=motorcyclist,"       \
    "97=motorcyclist,103=motorcyclist,104=motorcyclist,105=motorcyclist,106=motorcyclist"
#define BAAC "numacc|accidentid|catu|catv|lum|hrmn|idvehicule"
#define FARS "stcase|casenum|vetotal|veforms|harmev|pertyp"
#define SWITRS "primarycollfactor|pcfviolcategory|typeofcollision|countpedkilled"

// Dates need no entry: the general rules find those of all these files.
const rs_schema rs_schemas[] = {
    {"STATS19", "longitude", "policeforce", RS_SCHEMA_X,
     .place = {"latitude", 4326, .blanks = {-1}}},
    {"STATS19", "locationeastingosgr", "policeforce", RS_SCHEMA_X,
     .place = {"locationnorthingosgr", 27700, .blanks = {-1}}},
    // Whole hundred-thousandths of a degree until 2018.
    {"BAAC", "long", "hrmn", RS_SCHEMA_X,
     .place = {"lat", 4326, .packing = {RS_PACKED_SCALED, .digits = 5}}},
    {"Unfallatlas", "xgcswgs84", "ukategorie", RS_SCHEMA_X, .place = {"ygcswgs84", .epsg = 4326}},
    {"Unfallatlas", "linrefx", "ukategorie", RS_SCHEMA_X, .place = {"linrefy", .epsg = 25832}},
    // Not reported, not available, and unknown.
    {"FARS", "longitud", "stcase", RS_SCHEMA_X,
     .place = {"latitude", 4326,
               .blanks = {77.7777, 88.8888, 99.9999, 777.7777, 888.8888, 999.9999}}},
    {"New York", "longitude", "collisionid", RS_SCHEMA_X, .place = {"latitude", .epsg = 4326}},
    {"Bogotá", "longitud", "fechaocurrenciaacc", RS_SCHEMA_X, .place = {"latitud", .epsg = 4326}},
    {"Madrid", "coordenadaxutm", "numexpediente", RS_SCHEMA_X,
     .place = {"coordenadayutm", .epsg = 25830}},
    {"Japan", "地点経度東経", "本票番号", RS_SCHEMA_X,
     .place = {"地点緯度北緯", 4326, .packing = {RS_PACKED_SECONDS, .digits = 7}}},
    {"Korea", "경도", "사망자수", RS_SCHEMA_X, .place = {"위도", .epsg = 4326}},
    {"Korea", "발생위치xutmk", "사망자수", RS_SCHEMA_X, .place = {"발생위치yutmk", .epsg = 5179}},
    {"Switzerland", "accidentlocationchlv95e", "accidentuid", RS_SCHEMA_X,
     .place = {"accidentlocationchlv95n", .epsg = 2056}},
    {"Czech police", "d", "p13a", RS_SCHEMA_X, .place = {"e", .epsg = 5514}},

    {"SWITRS", "collisionseverity", SWITRS, RS_SCHEMA_SEVERITY,
     .meaning = "1=fatal,2=serious,3=slight,4=possible,0=damage"},

    {"STATS19", "accidentseverity|collisionseverity|casualtyseverity", STATS19, RS_SCHEMA_SEVERITY,
     .meaning = "1=fatal,2=serious,3=slight,-1=unknown"},
    {"STATS19", "accidentseverity|casualtyseverity", NULL, RS_SCHEMA_SEVERITY,
     .meaning = "1=fatal,2=serious,3=slight,-1=unknown"},
    {"STATS19", "casualtyclass", STATS19 "|casualtyseverity", RS_SCHEMA_USERS,
     .meaning = "3=pedestrian"},
    {"STATS19", "casualtytype", STATS19 "|casualtyseverity", RS_SCHEMA_USERS,
     .meaning = "0=pedestrian," STATS19_RIDERS},
    {"STATS19", "vehicletype", STATS19, RS_SCHEMA_USERS, .meaning = STATS19_RIDERS},

    {"BAAC", "grav", BAAC, RS_SCHEMA_SEVERITY,
     .meaning = "1=damage,2=fatal,3=serious,4=slight,-1=unknown"},
    {"BAAC", "catu", "numacc|accidentid|grav", RS_SCHEMA_USERS, .meaning = "3=pedestrian"},
    {"BAAC", "catv", "numacc|accidentid|grav", RS_SCHEMA_USERS,
     .meaning = "1=cyclist,80=cyclist,2=motorcyclist,4=motorcyclist,5=motorcyclist,30=motorcyclist,"
                "31=motorcyclist,32=motorcyclist,33=motorcyclist,34=motorcyclist"},

    {"Unfallatlas", "ukategorie", NULL, RS_SCHEMA_SEVERITY,
     .meaning = "1=fatal,2=serious,3=slight"},

    {"FARS", "injsev|maxsev|injsevim|maxsevim", FARS, RS_SCHEMA_SEVERITY,
     .meaning =
         "0=damage,1=possible,2=slight,3=serious,4=fatal,5=injury,6=unknown,8=unknown,9=unknown"},
    {"FARS", "pertyp", FARS, RS_SCHEMA_USERS, .meaning = "5=pedestrian,6=cyclist,7=cyclist"},
    {"FARS", "harmev", FARS, RS_SCHEMA_USERS, .meaning = "8=pedestrian,9=cyclist"},
    {"FARS", "bodytyp", FARS, RS_SCHEMA_USERS,
     .meaning = "80=motorcyclist,81=motorcyclist,82=motorcyclist,83=motorcyclist,84=motorcyclist,"
                "85=motorcyclist,86=motorcyclist,87=motorcyclist,88=motorcyclist,89=motorcyclist"},
    // In spite of its name, it counts cyclists and everyone else outside a motor vehicle.
    {"FARS", "peds", FARS, RS_SCHEMA_COUNT, .meaning = ""},

    {"Seattle", "severitycode", "severitydesc|pedcylcount|addrtype|inckey|incdate",
     RS_SCHEMA_SEVERITY, .meaning = "0=unknown,1=damage,2=slight,2b=serious,3=fatal"},
    {"Texas CRIS", "crashsevid", NULL, RS_SCHEMA_SEVERITY,
     .meaning = "0=unknown,1=serious,2=slight,3=possible,4=fatal,5=damage"},
    {"Victoria", "severity", "dcacode", RS_SCHEMA_SEVERITY,
     .meaning = "1=fatal,2=serious,3=slight,4=damage"},
    {"Switzerland", "accidentseveritycategory", NULL, RS_SCHEMA_SEVERITY,
     .meaning = "as1=fatal,as2=serious,as3=slight,as4=damage"},

    {"Madrid", "codlesividad|lesividad", NULL, RS_SCHEMA_SEVERITY,
     .meaning =
         "1=slight,2=slight,3=serious,4=fatal,5=slight,6=slight,7=slight,14=damage,77=unknown,"
         "(blank)=damage"},
    {"Madrid", "lesividad", NULL, RS_SCHEMA_SEVERITY,
     .meaning = "il=damage,hl=slight,hg=serious,mt=fatal,no asignada=unknown,no asignado=unknown"},
    {"DGT", "totalmu24h|totalmu30df", NULL, RS_SCHEMA_COUNT, .meaning = "killed"},
    {"DGT", "totalhg24h|totalhg30df", NULL, RS_SCHEMA_COUNT, .meaning = "seriously injured"},
    {"DGT", "totalhl24h|totalhl30df", NULL, RS_SCHEMA_COUNT, .meaning = "slightly injured"},

    {"Czech police", "p13a", "p13b", RS_SCHEMA_COUNT, .meaning = "killed"},
    {"Czech police", "p13b", "p13a", RS_SCHEMA_COUNT, .meaning = "seriously injured"},
    {"Czech police", "p13c", "p13a", RS_SCHEMA_COUNT, .meaning = "slightly injured"}};

const size_t rs_schema_count = RS_COUNT(rs_schemas);

const rs_schema rs_kabco = {
    "KABCO", "", NULL, RS_SCHEMA_SEVERITY,
    .meaning =
        "k=fatal,a=serious,b=slight,c=possible,o=damage,0=damage,n=damage,pdo=damage,u=unknown"};

static bool is_one_of(const char *name, const char *names) {
    rs_folded words = rs_words(name);
    size_t length = 0;
    for (const char *c = words.text; *c; c++)
        if (*c != ' ')
            words.text[length++] = *c;
    while (*names) {
        size_t size = strcspn(names, "|");
        if (size == length && memcmp(names, words.text, size) == 0)
            return true;
        names += size + (names[size] == '|');
    }
    return false;
}

static bool has_sibling(const rs_schema *schema, const rs_table *table, uint32_t column) {
    for (size_t other = 0; schema->siblings && other < table->column_count; other++)
        if (other != column && is_one_of(table->columns[other].name, schema->siblings))
            return true;
    return !schema->siblings;
}

static bool has_field(const rs_schema *schema, const rs_table *table, uint32_t column) {
    return is_one_of(table->columns[column].name, schema->fields) &&
           has_sibling(schema, table, column);
}

uint32_t rs_schema_y(const rs_schema *schema, const rs_table *table, uint32_t x) {
    if (schema->role != RS_SCHEMA_X || !has_field(schema, table, x))
        return RS_NONE;
    for (uint32_t y = 0; y < table->column_count; y++)
        if (is_one_of(table->columns[y].name, schema->place.y))
            return y;
    return RS_NONE;
}

const rs_schema *rs_schema_next(const rs_schema *after, const rs_table *table, uint32_t column) {
    for (const rs_schema *s = after ? after + 1 : rs_schemas; s < rs_schemas + rs_schema_count; s++)
        if (has_field(s, table, column))
            return s;
    return NULL;
}
