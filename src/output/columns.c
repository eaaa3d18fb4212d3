#include "output/columns.h"

#include <sqlite3.h>

#include "base/text.h"

const char *rs_column_declaration(rs_type type) {
    static const char *const declarations[] = {
        [RS_NULL] = "TEXT", [RS_INTEGER] = "INTEGER", [RS_BOOLEAN] = "BOOLEAN",  [RS_REAL] = "REAL",
        [RS_TEXT] = "TEXT", [RS_DATE] = "DATE",       [RS_DATETIME] = "DATETIME"};
    return declarations[type];
}

rs_type rs_column_type_of(const char *declaration) {
    static const rs_column patterns[] = {{"%INT%", RS_INTEGER},    {"BOOLEAN", RS_BOOLEAN},
                                         {"REAL", RS_REAL},        {"DOUBLE%", RS_REAL},
                                         {"FLOAT", RS_REAL},       {"DATE", RS_DATE},
                                         {"DATETIME", RS_DATETIME}};
    for (size_t i = 0; i < RS_COUNT(patterns); i++)
        if (sqlite3_strlike(patterns[i].name, declaration, 0) == 0)
            return patterns[i].type;
    return RS_TEXT;
}

size_t rs_columns_find(const rs_column *columns, size_t count, const char *name) {
    size_t at = 0;
    while (at < count && sqlite3_stricmp(columns[at].name, name) != 0)
        at++;
    return at;
}

static bool is_taken(const rs_column *columns, size_t count, const char *name) {
    // A column called rowid would hide the key from SpatiaLite's index.
    static const rs_column reserved[] = {
        {.name = "fid"}, {.name = "geom"}, {.name = "rowid"}, {.name = "_rowid_"}, {.name = ""}};
    return rs_columns_find(reserved, RS_COUNT(reserved), name) < RS_COUNT(reserved) ||
           rs_columns_find(columns, count, name) < count;
}

bool rs_columns_rename_clashes(rs_column *columns, size_t own_count, size_t count, rs_pool *pool) {
    for (size_t i = own_count; i < count; i++) {
        if (!is_taken(columns, i, columns[i].name))
            continue;
        char *name = rs_text_format(pool, "src_%s", columns[i].name);
        for (size_t number = 2; name && is_taken(columns, count, name); number++) {
            rs_pool_release(pool, name);
            name = rs_text_format(pool, "src_%s_%zu", columns[i].name, number);
        }
        if (!name)
            return false;
        columns[i].name = name;
    }
    return true;
}
