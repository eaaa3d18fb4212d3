#include "input/files/contents.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <cpl_vsi.h>
#include <errno.h>
#include <unistd.h>

#include "input/input_limits.h"
#include "input/text/words.h"

static const char text_endings[] = ".csv|.tsv|.txt|.psv|.csv.gz|.tsv.gz|.txt.gz";
static const char sure_endings[] = ".shp|.gpkg|.geojson|.geojsonl|.sqlite|.fgb|.gdb|.kml|.kmz|.gml|"
                                   ".gpx|.mif|.xlsx|.ods|.xls";
static const char possible_endings[] = ".json|.tab|.db|.xlsm";

/// We find headers, types and encodings ourselves, and leave no files beside an input.
static const char *const settings[][2] = {{"SHAPE_ENCODING", ""},
                                          {"OGR_XLSX_HEADERS", "DISABLE"},
                                          {"OGR_ODS_HEADERS", "DISABLE"},
                                          {"OGR_XLS_HEADERS", "DISABLE"},
                                          {"OGR_XLSX_FIELD_TYPES", "STRING"},
                                          {"OGR_ODS_FIELD_TYPES", "STRING"},
                                          {"OGR_XLS_FIELD_TYPES", "STRING"},
                                          {"CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO"}};

typedef struct {
    rs_contents *catalog;
    const char *path;
    rs_context *context;
} lister;

static bool ends_in(const char *name, const char *endings) {
    size_t name_length = strlen(name);
    while (*endings) {
        size_t length = strcspn(endings, "|");
        if (length <= name_length && strncasecmp(name + name_length - length, endings, length) == 0)
            return true;
        endings += length + (endings[length] == '|');
    }
    return false;
}

static rs_status add_part(const lister *self, rs_part part) {
    rs_contents *catalog = self->catalog;
    if (catalog->count == RS_MAX_LAYERS)
        return rs_fail(self->context, RS_ERROR_DATA,
                       "%s: is beyond the limit of %s layers. Export the one that you need.",
                       self->path, rs_grouped(RS_MAX_LAYERS).text);
    part.name = rs_text_copy(&catalog->pool, part.name);
    if (!part.name ||
        !RS_RESERVE(&catalog->pool, catalog->parts, catalog->capacity, catalog->count + 1))
        return rs_fail_memory(self->context);
    catalog->parts[catalog->count++] = part;
    return RS_OK;
}

static rs_status add_text(const lister *self, const char *file, const char *member) {
    return add_part(self, (rs_part){RS_PART_TEXT, CPLGetBasename(file), file, member, NULL, true});
}

static rs_status add_layers(const lister *self, GDALDatasetH dataset, const char *file,
                            const char *member) {
    const char *driver = GDALGetDriverShortName(GDALGetDatasetDriver(dataset));
    bool sheets = rs_holds_any(driver, "XLS|ODS"), raw = strcmp(driver, "ESRI Shapefile") == 0;
    for (int i = 0; i < GDALDatasetGetLayerCount(dataset); i++) {
        OGRLayerH layer = GDALDatasetGetLayer(dataset, i);
        if (layer)
            RS_TRY(add_part(self, (rs_part){sheets ? RS_PART_SHEET : RS_PART_LAYER,
                                            OGR_L_GetName(layer), file, member, layer, raw}));
    }
    return RS_OK;
}

/// Adds nothing for a file that no driver knows.
static rs_status add_dataset(const lister *self, const char *file, const char *member) {
    rs_contents *catalog = self->catalog;
    if (!RS_RESERVE(&catalog->pool, catalog->datasets, catalog->dataset_capacity,
                    catalog->dataset_count + 1))
        return rs_fail_memory(self->context);
    RS_GDAL_SCOPE(scope);
    GDALDatasetH dataset = GDALOpenEx(file, GDAL_OF_VECTOR | GDAL_OF_READONLY, NULL, NULL, NULL);
    if (dataset) {
        catalog->datasets[catalog->dataset_count++] = dataset;
        RS_TRY(add_layers(self, dataset, file, member));
    }
    if (strstr(scope.failure, ".shx") && strstr(scope.failure, "Unable to open"))
        return rs_fail(self->context, RS_ERROR_IO,
                       "%s: the shapefile's .shx file is missing. Copy all its files together.",
                       self->path);
    RS_TRY(rs_gdal_check(&scope, self->path, self->context));
    if (dataset || !ends_in(file, sure_endings))
        return RS_OK;
    return rs_fail(self->context, RS_ERROR_IO,
                   "%s: %s is not of the format that its name says.\n"
                   "  It may be damaged or cut short. Download or export it again.",
                   self->path, member ? member : "it");
}

static void free_names(char ***names) {
    CSLDestroy(*names);
}

static int compare_names(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static bool is_hidden(const char *member) {
    const char *base = CPLGetFilename(member);
    return strstr(member, "__MACOSX") || strcasestr(member, ".gdb/") || *base == '.' ||
           strncmp(base, "~$", 2) == 0;
}

static rs_status add_members(const lister *self, const char *root, char **members) {
    rs_pool *pool = &self->catalog->pool;
    qsort(members, (size_t)CSLCount(members), sizeof *members, compare_names);
    for (; *members; members++) {
        size_t length = strlen(*members);
        if (length > 0 && (*members)[length - 1] == '/')
            (*members)[length - 1] = '\0';
        bool text = ends_in(*members, text_endings) && !ends_in(*members, ".gz");
        if (is_hidden(*members) ||
            !(text || ends_in(*members, sure_endings) || ends_in(*members, possible_endings)))
            continue;
        const char *file = rs_text_format(pool, "%s/%s", root, *members);
        if (!file)
            return rs_fail_memory(self->context);
        const char *member = file + strlen(root) + 1;
        RS_TRY(text ? add_text(self, file, member) : add_dataset(self, file, member));
    }
    return RS_OK;
}

static rs_status add_folder(const lister *self) {
    if (ends_in(self->path, ".gdb|.gdb/"))
        return add_dataset(self, self->path, NULL);
    RS_SCOPED(free_names) char **members = VSIReadDir(self->path);
    return members ? add_members(self, self->path, members) : RS_OK;
}

static rs_status add_zip(const lister *self) {
    rs_archive *archive = &self->catalog->archive;
    RS_TRY(rs_archive_open(archive, self->path, self->context));
    if (archive->workbook)
        return add_dataset(self, self->path, NULL);
    RS_SCOPED(free_names) char **members = VSIReadDirRecursive(archive->root);
    return members ? add_members(self, archive->root, members) : RS_OK;
}

static bool starts_like_zip(const char *path) {
    char start[4] = "";
    VSILFILE *file = VSIFOpenL(path, "rb");
    bool zip = file && VSIFReadL(start, 4, 1, file) == 1 && memcmp(start, "PK\3\4", 4) == 0;
    if (file)
        (void)VSIFCloseL(file);
    return zip;
}

static rs_status add_file(const lister *self, bool regular) {
    const char *path = self->path;
    if (!regular) // A pipe can be read only once.
        return add_text(self, path, NULL);
    if (strncmp(path, "/vsi", 4) != 0 && (ends_in(path, ".zip") || starts_like_zip(path)))
        return add_zip(self);
    if (ends_in(path, ".gz") && !(path = rs_text_format(&self->catalog->pool, "/vsigzip/%s", path)))
        return rs_fail_memory(self->context);
    if (!ends_in(path, text_endings))
        RS_TRY(add_dataset(self, path, NULL));
    return self->catalog->dataset_count == 0 ? add_text(self, path, NULL) : RS_OK;
}

rs_status rs_contents_open(rs_contents *catalog, const char *path, rs_context *context) {
    for (size_t i = 0; i < RS_COUNT(settings); i++)
        CPLSetThreadLocalConfigOption(settings[i][0], settings[i][1]);
    catalog->settings_changed = true;
    lister self = {catalog, path, context};
    VSIStatBufL facts;
    errno = 0;
    bool found = VSIStatL(path, &facts) == 0, virtual = strncmp(path, "/vsi", 4) == 0;
    if (found && (virtual || access(path, R_OK) == 0))
        return VSI_ISDIR(facts.st_mode) ? add_folder(&self)
                                        : add_file(&self, VSI_ISREG(facts.st_mode));
    int cause = errno ? errno : ENOENT;
    if (!found && strchr(path, ':')) // A database, as in PG:dbname=roads.
        RS_TRY(add_dataset(&self, path, NULL));
    if (catalog->dataset_count > 0)
        return RS_OK;
    char reason[128];
    return rs_fail(context, RS_ERROR_IO, "%s: cannot be opened: %s. Check the path.", path,
                   strerror_r(cause, reason, sizeof reason));
}

void rs_contents_close(rs_contents *catalog) {
    for (size_t i = 0; i < catalog->dataset_count; i++)
        rs_dataset_close(&catalog->datasets[i]);
    for (size_t i = 0; catalog->settings_changed && i < RS_COUNT(settings); i++)
        CPLSetThreadLocalConfigOption(settings[i][0], NULL);
    rs_archive_close(&catalog->archive);
    rs_pool_free(&catalog->pool);
    *catalog = (rs_contents){0};
}
