#include "reading/harm/schemas.h"

#include "input/text/weights.h"
#include "input/text/words.h"
#include "reading/harm/vocabulary.h"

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

static const rs_schema schemas[] = {
    {"SWITRS", "collisionseverity", SWITRS, RS_SCHEMA_SEVERITY,
     "1=fatal,2=serious,3=slight,4=possible,0=damage"},

    {"STATS19", "accidentseverity|collisionseverity|casualtyseverity", STATS19, RS_SCHEMA_SEVERITY,
     "1=fatal,2=serious,3=slight,-1=unknown"},
    {"STATS19", "accidentseverity|casualtyseverity", NULL, RS_SCHEMA_SEVERITY,
     "1=fatal,2=serious,3=slight,-1=unknown"},
    {"STATS19", "casualtyclass", STATS19 "|casualtyseverity", RS_SCHEMA_USERS, "3=pedestrian"},
    {"STATS19", "casualtytype", STATS19 "|casualtyseverity", RS_SCHEMA_USERS,
     "0=pedestrian," STATS19_RIDERS},
    {"STATS19", "vehicletype", STATS19, RS_SCHEMA_USERS, STATS19_RIDERS},

    {"BAAC", "grav", BAAC, RS_SCHEMA_SEVERITY, "1=damage,2=fatal,3=serious,4=slight,-1=unknown"},
    {"BAAC", "catu", "numacc|accidentid|grav", RS_SCHEMA_USERS, "3=pedestrian"},
    {"BAAC", "catv", "numacc|accidentid|grav", RS_SCHEMA_USERS,
     "1=cyclist,80=cyclist,2=motorcyclist,4=motorcyclist,5=motorcyclist,30=motorcyclist,"
     "31=motorcyclist,32=motorcyclist,33=motorcyclist,34=motorcyclist"},

    {"Unfallatlas", "ukategorie", NULL, RS_SCHEMA_SEVERITY, "1=fatal,2=serious,3=slight"},

    {"FARS", "injsev|maxsev|injsevim|maxsevim", FARS, RS_SCHEMA_SEVERITY,
     "0=damage,1=possible,2=slight,3=serious,4=fatal,5=injury,6=unknown,8=unknown,9=unknown"},
    {"FARS", "pertyp", FARS, RS_SCHEMA_USERS, "5=pedestrian,6=cyclist,7=cyclist"},
    {"FARS", "harmev", FARS, RS_SCHEMA_USERS, "8=pedestrian,9=cyclist"},
    {"FARS", "bodytyp", FARS, RS_SCHEMA_USERS,
     "80=motorcyclist,81=motorcyclist,82=motorcyclist,83=motorcyclist,84=motorcyclist,"
     "85=motorcyclist,86=motorcyclist,87=motorcyclist,88=motorcyclist,89=motorcyclist"},
    // In spite of its name, it counts cyclists and everyone else outside a motor vehicle.
    {"FARS", "peds", FARS, RS_SCHEMA_COUNT, ""},

    {"Seattle", "severitycode", "severitydesc|pedcylcount|addrtype|inckey|incdate",
     RS_SCHEMA_SEVERITY, "0=unknown,1=damage,2=slight,2b=serious,3=fatal"},
    {"Texas CRIS", "crashsevid", NULL, RS_SCHEMA_SEVERITY,
     "0=unknown,1=serious,2=slight,3=possible,4=fatal,5=damage"},
    {"Victoria", "severity", "dcacode", RS_SCHEMA_SEVERITY, "1=fatal,2=serious,3=slight,4=damage"},
    {"Switzerland", "accidentseveritycategory", NULL, RS_SCHEMA_SEVERITY,
     "as1=fatal,as2=serious,as3=slight,as4=damage"},

    {"Madrid", "codlesividad|lesividad", NULL, RS_SCHEMA_SEVERITY,
     "1=slight,2=slight,3=serious,4=fatal,5=slight,6=slight,7=slight,14=damage,77=unknown,"
     "(blank)=damage"},
    {"Madrid", "lesividad", NULL, RS_SCHEMA_SEVERITY,
     "il=damage,hl=slight,hg=serious,mt=fatal,no asignada=unknown,no asignado=unknown"},
    {"DGT", "totalmu24h|totalmu30df", NULL, RS_SCHEMA_COUNT, "killed"},
    {"DGT", "totalhg24h|totalhg30df", NULL, RS_SCHEMA_COUNT, "seriously injured"},
    {"DGT", "totalhl24h|totalhl30df", NULL, RS_SCHEMA_COUNT, "slightly injured"},

    {"Czech police", "p13a", "p13b", RS_SCHEMA_COUNT, "killed"},
    {"Czech police", "p13b", "p13a", RS_SCHEMA_COUNT, "seriously injured"},
    {"Czech police", "p13c", "p13a", RS_SCHEMA_COUNT, "slightly injured"}};

const rs_schema rs_kabco = {
    "KABCO", "", NULL, RS_SCHEMA_SEVERITY,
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

const rs_schema *rs_schema_next(const rs_schema *after, const rs_table *table, uint32_t column) {
    for (const rs_schema *s = after ? after + 1 : schemas; s < schemas + RS_COUNT(schemas); s++)
        if (is_one_of(table->columns[column].name, s->fields) && has_sibling(s, table, column))
            return s;
    return NULL;
}

/// Folded, and without the zeros that pad a number.
static rs_folded plain_code(const char *text, size_t length) {
    rs_folded cut = {0};
    while (length > 1 && (*text == ' ' || (*text == '0' && rs_is_digit(text[1])))) {
        text++;
        length--;
    }
    memcpy(cut.text, text, length < sizeof cut.text ? length : sizeof cut.text - 1);
    return rs_fold(cut.text);
}

/// Reads the first "code=meaning" of `*codes`, and moves past it. A code may hold commas.
static unsigned next_code(const char **codes, rs_folded *code) {
    size_t length = strcspn(*codes, "=");
    *code = plain_code(*codes, length);
    const char *word = *codes + length + ((*codes)[length] == '=');
    length = strcspn(word, ",");
    *codes = word + length + (word[length] == ',');
    rs_folded meaning = plain_code(word, length);
    unsigned users = rs_harm_kinds_named(meaning.text) & RS_HARM_USERS;
    return users || !*meaning.text ? users : rs_value_severity(meaning.text);
}

unsigned rs_codes_meaning(const char *codes, const char *value) {
    const char *stated = *value ? value : RS_BLANK_NAME;
    rs_folded wanted = plain_code(stated, strlen(stated)), code;
    while (*codes) {
        unsigned meaning = next_code(&codes, &code);
        if (strcmp(code.text, wanted.text) == 0)
            return meaning;
    }
    return 0;
}

unsigned rs_codes_meanings(const char *codes) {
    unsigned all = 0;
    for (rs_folded code; *codes;) {
        unsigned meaning = next_code(&codes, &code);
        if (!meaning)
            return 0;
        all |= meaning;
    }
    return all;
}
