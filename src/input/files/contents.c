#include "input/files/contents.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <cpl_vsi.h>
#include <errno.h>
#include <unistd.h>

#include "base/numeric.h"
#include "input/files/bytes.h"
#include "input/files/compression.h"
#include "input/files/quoted_json.h"
#include "input/files/workbook.h"
#include "input/input_limits.h"
#include "input/text/words.h"

static const char text_endings[] = ".csv|.tsv|.txt|.psv";
static const char sure_endings[] = ".shp|.gpkg|.geojson|.geojsonl|.sqlite|.fgb|.gdb|.kml|.kmz|.gml|"
                                   ".gpx|.mif|.xlsx|.ods|.xls";
static const char possible_endings[] = ".json|.tab|.db|.xlsm|.osm|.pbf";
static const char packed_endings[] = ".gz|.bz2|.xz";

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
    int depth;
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
    part.depth = self->depth;
    part.name = rs_text_copy(&catalog->pool, part.name);
    if (!part.name ||
        !RS_RESERVE(&catalog->pool, catalog->parts, catalog->capacity, catalog->count + 1))
        return rs_fail_memory(self->context);
    catalog->parts[catalog->count++] = part;
    return RS_OK;
}

static rs_status add_text(const lister *self, const char *file, const char *member) {
    return add_part(self,
                    (rs_part){RS_PART_TEXT, CPLGetBasename(file), file, member, .raw_text = true});
}

static rs_status add_layers(const lister *self, GDALDatasetH dataset, const char *file,
                            const char *member) {
    const char *driver = GDALGetDriverShortName(GDALGetDatasetDriver(dataset));
    bool sheets = rs_holds_any(driver, "XLS|ODS"), raw = strcmp(driver, "ESRI Shapefile") == 0;
    for (int i = 0; i < GDALDatasetGetLayerCount(dataset); i++) {
        OGRLayerH layer = GDALDatasetGetLayer(dataset, i);
        if (layer)
            RS_TRY(add_part(self,
                            (rs_part){sheets ? RS_PART_SHEET : RS_PART_LAYER, OGR_L_GetName(layer),
                                      file, member, layer, .raw_text = raw}));
    }
    return RS_OK;
}

/// NULL when out of memory. The next call may move it.
static rs_archive *new_archive(rs_contents *catalog) {
    if (!RS_RESERVE(&catalog->pool, catalog->archives, catalog->archive_capacity,
                    catalog->archive_count + 1))
        return NULL;
    catalog->archives[catalog->archive_count] = (rs_archive){0};
    return &catalog->archives[catalog->archive_count++];
}

/// Keeps the bytes as a file in memory, until the catalog is closed.
static rs_status hold(const lister *self, const char *name, rs_buffer *bytes, const char **file) {
    rs_archive *archive = new_archive(self->catalog);
    *file = archive ? rs_archive_hold(archive, name, bytes) : NULL;
    return *file ? RS_OK : rs_fail_memory(self->context);
}

/// Where GDAL would lose part of a file, points `file` to a copy that it reads in full.
static rs_status mend(const lister *self, const char **file) {
    const vsi_l_offset largest_json = 1 << 30;
    RS_SCOPED(rs_buffer_free) rs_buffer bytes = {0};
    VSIStatBufL facts;
    if (ends_in(*file, ".xlsx|.xlsm"))
        RS_TRY(rs_mend_time_formats(*file, self->path, &bytes, self->context));
    if (ends_in(*file, ".geojson|.json|.geojsonl|.geojson.gz|.json.gz") &&
        VSIStatL(*file, &facts) == 0 && (vsi_l_offset)facts.st_size <= largest_json) {
        RS_TRY(rs_load_file(*file, self->path, &bytes, self->context));
        if (bytes.length == 0 || !rs_unquote_coordinates(bytes.bytes))
            return RS_OK;
    }
    return bytes.length == 0 ? RS_OK : hold(self, CPLGetFilename(*file), &bytes, file);
}

/// Adds nothing for a file that no driver knows.
static rs_status add_dataset(const lister *self, const char *file, const char *member) {
    rs_contents *catalog = self->catalog;
    RS_TRY(mend(self, &file));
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

/// The name of what a compressed file holds. NULL when the pool fails.
static const char *unpacked_name(const char *name, rs_pool *pool) {
    size_t length =
        ends_in(name, packed_endings) ? (size_t)(strrchr(name, '.') - name) : strlen(name);
    return rs_text_format(pool, "%.*s", (int)length, name);
}

static rs_status add_file(const lister *self, const char *file, const char *member);

static rs_status add_member(const lister *self, const char *file, const char *member) {
    const char *name = unpacked_name(member, &self->catalog->pool);
    if (!name)
        return rs_fail_memory(self->context);
    bool dataset = ends_in(name, sure_endings) || ends_in(name, possible_endings);
    // The archives that lie in a folder are more often old downloads than its data.
    bool packed = self->depth > 0 && (ends_in(member, packed_endings) || ends_in(name, ".zip"));
    if (packed && (dataset || ends_in(name, text_endings) || ends_in(name, ".zip")))
        return add_file(self, file, member);
    if (ends_in(member, text_endings))
        return add_text(self, file, member);
    return dataset && !ends_in(member, packed_endings) ? add_dataset(self, file, member) : RS_OK;
}

/// `container` is the member that holds them, or NULL.
static rs_status add_members(const lister *self, const char *root, char **members,
                             const char *container) {
    rs_pool *pool = &self->catalog->pool;
    qsort(members, (size_t)CSLCount(members), sizeof *members, compare_names);
    for (; *members; members++) {
        size_t length = strlen(*members);
        if (length > 0 && (*members)[length - 1] == '/')
            (*members)[length - 1] = '\0';
        if (is_hidden(*members))
            continue;
        const char *file = rs_text_format(pool, "%s/%s", root, *members);
        const char *member = rs_text_format(pool, "%s%s%s", container ? container : "",
                                            container ? "/" : "", *members);
        if (!file || !member)
            return rs_fail_memory(self->context);
        RS_TRY(add_member(self, file, member));
    }
    return RS_OK;
}

static rs_status add_folder(const lister *self) {
    if (ends_in(self->path, ".gdb|.gdb/"))
        return add_dataset(self, self->path, NULL);
    RS_SCOPED(free_names) char **members = VSIReadDir(self->path);
    return members ? add_members(self, self->path, members, NULL) : RS_OK;
}

static rs_status add_zip(const lister *inside, const char *file, const char *member) {
    rs_archive *archive = new_archive(inside->catalog);
    if (!archive)
        return rs_fail_memory(inside->context);
    RS_TRY(
        rs_archive_open(archive, file, inside->path, &inside->catalog->unpacked, inside->context));
    if (archive->workbook)
        return add_dataset(inside, file, member);
    const char *root = archive->root;
    RS_SCOPED(free_names) char **members = VSIReadDirRecursive(root);
    return members ? add_members(inside, root, members, member) : RS_OK;
}

static rs_status add_compressed(const lister *inside, const char *file, const char *member) {
    rs_contents *catalog = inside->catalog;
    RS_SCOPED(rs_buffer_free) rs_buffer packed = {0};
    RS_SCOPED(rs_buffer_free) rs_buffer bytes = {0};
    const char *name = unpacked_name(CPLGetFilename(file), &catalog->pool);
    if (!name)
        return rs_fail_memory(inside->context);
    RS_TRY(rs_load_file(file, inside->path, &packed, inside->context));
    double room = rs_max(RS_MAX_TEXT_FILE_GIB * 0x1p30 - catalog->unpacked.bytes, 0);
    RS_TRY(rs_decompress(&packed, (size_t)room, inside->path, &bytes, inside->context));
    catalog->unpacked.bytes += (double)bytes.length;
    rs_buffer_free(&packed);
    RS_TRY(hold(inside, name, &bytes, &file));
    return add_file(inside, file, member);
}

/// A table or a dataset, perhaps gzipped.
static rs_status add_plain(const lister *self, const char *file, const char *member, bool gzipped) {
    rs_contents *catalog = self->catalog;
    const char *name = unpacked_name(file, &catalog->pool);
    if (!name || (gzipped && !(file = rs_text_format(&catalog->pool, "/vsigzip/%s", file))))
        return rs_fail_memory(self->context);
    size_t datasets = catalog->dataset_count;
    if (!ends_in(name, text_endings))
        RS_TRY(add_dataset(self, file, member));
    bool text = catalog->dataset_count == datasets && (!member || ends_in(name, text_endings));
    return text ? add_text(self, file, member) : RS_OK;
}

/// Containers are known by their first bytes, since downloads often lose their names.
static rs_status add_file(const lister *self, const char *file, const char *member) {
    char start[RS_MAGIC_BYTES];
    rs_peek_file(file, start, sizeof start);
    bool gdals_own = self->depth == 0 && strncmp(file, "/vsi", 4) == 0;
    bool zip = !gdals_own && (ends_in(file, ".zip") || memcmp(start, "PK\3\4", 4) == 0);
    if (!zip && !rs_is_compressed(start))
        return add_plain(self, file, member, memcmp(start, "\37\213", 2) == 0);
    if (self->depth == RS_MAX_NESTING)
        return rs_fail(self->context, RS_ERROR_DATA,
                       "%s: is beyond the limit of %d containers within one another. Unpack it "
                       "and name one file.",
                       self->path, RS_MAX_NESTING);
    lister inside = *self;
    inside.depth++;
    return (zip ? add_zip : add_compressed)(&inside, file, member);
}

rs_status rs_contents_open(rs_contents *catalog, const char *path, rs_context *context) {
    for (size_t i = 0; i < RS_COUNT(settings); i++)
        CPLSetThreadLocalConfigOption(settings[i][0], settings[i][1]);
    catalog->settings_changed = true;
    lister self = {catalog, path, context, 0};
    VSIStatBufL facts;
    errno = 0;
    bool found = VSIStatL(path, &facts) == 0, virtual = strncmp(path, "/vsi", 4) == 0;
    if (found && (virtual || access(path, R_OK) == 0))
        return VSI_ISDIR(facts.st_mode) ? add_folder(&self)
               : VSI_ISREG(facts.st_mode)
                   ? add_file(&self, path, NULL)
                   : add_text(&self, path, NULL); // A pipe can be read only once.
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
    for (size_t i = catalog->archive_count; i-- > 0;)
        rs_archive_close(&catalog->archives[i]);
    rs_pool_free(&catalog->pool);
    *catalog = (rs_contents){0};
}
