#include "input/files/archive.h"

#include <cpl_conv.h>
#include <cpl_vsi.h>
#include <libdeflate.h>
#include <zip.h>

#include "input/files/bytes.h"
#include "input/input_limits.h"

enum {
    STEP = 1 << 22,
    MOST_IN_MEMORY = 1 << 28 ///< A larger zip is checked, and then inflated again as it is read.
};

typedef struct {
    rs_archive *archive;
    const char *file, *path;
    rs_unpacked *unpacked;
    zip_t *zip;
    rs_context *context;
} unzipper;

static void unzipper_close(unzipper *self) {
    if (self->zip)
        zip_discard(self->zip);
}

static void member_close(zip_file_t **member) {
    if (*member)
        (void)zip_fclose(*member);
}

static rs_status fail_unzip(const unzipper *self, int code) {
    if (code == ZIP_ER_MEMORY)
        return rs_fail_memory(self->context);
    zip_error_t error;
    zip_error_init_with_code(&error, code);
    bool whole =
        code == ZIP_ER_NOPASSWD || code == ZIP_ER_COMPNOTSUPP || code == ZIP_ER_ENCRNOTSUPP;
    rs_status status =
        rs_fail(self->context, RS_ERROR_IO, "%s: cannot be unzipped: %s.\n  %s", self->path,
                zip_error_strerror(&error),
                whole ? "Unzip it, and name the file inside."
                      : "It may be damaged or cut short. Download or export it again.");
    zip_error_fini(&error);
    return status;
}

/// Reads to the member's end, where libzip compares the checksum. `bytes` holds it all with `keep`,
/// and else one step.
static rs_status inflate_member(const unzipper *self, const zip_stat_t *facts, GByte *bytes,
                                bool keep) {
    RS_SCOPED(member_close) zip_file_t *member = zip_fopen_index(self->zip, facts->index, 0);
    if (!member)
        return fail_unzip(self, zip_error_code_zip(zip_get_error(self->zip)));
    zip_uint64_t total = 0;
    for (zip_int64_t got = 1; got > 0 && total <= facts->size; total += (zip_uint64_t)got) {
        zip_uint64_t left = facts->size - total + 1; // The extra byte finds a size that lies.
        got = zip_fread(member, bytes + (keep ? total : 0), left < STEP ? left : STEP);
        if (got < 0)
            return fail_unzip(self, zip_error_code_zip(zip_file_get_error(member)));
        RS_TRY(rs_check_cancelled(self->context));
    }
    return total == facts->size ? RS_OK : fail_unzip(self, ZIP_ER_INCONS);
}

/// About three times as fast as libzip's zlib, for a member that is in memory as a whole.
static rs_status inflate_at_once(const unzipper *self, const zip_stat_t *facts, GByte *bytes) {
    RS_SCRATCH(scratch);
    RS_SCOPED(member_close)
    zip_file_t *member = zip_fopen_index(self->zip, facts->index, ZIP_FL_COMPRESSED);
    if (!member)
        return fail_unzip(self, zip_error_code_zip(zip_get_error(self->zip)));
    GByte *packed = RS_NEW(&scratch, GByte, facts->comp_size);
    struct libdeflate_decompressor *inflater = packed ? libdeflate_alloc_decompressor() : NULL;
    if (!inflater)
        return rs_fail_memory(self->context);
    bool whole = zip_fread(member, packed, facts->comp_size) == (zip_int64_t)facts->comp_size &&
                 libdeflate_deflate_decompress(inflater, packed, facts->comp_size, bytes,
                                               facts->size, NULL) == LIBDEFLATE_SUCCESS &&
                 libdeflate_crc32(0, bytes, facts->size) == facts->crc;
    libdeflate_free_decompressor(inflater);
    return whole ? rs_check_cancelled(self->context) : fail_unzip(self, ZIP_ER_CRC);
}

static bool add_file(const char *name, GByte *bytes, size_t size) {
    (void)VSIMkdirRecursive(CPLGetPath(name), 0700); // The next call fails without the folder.
    VSILFILE *file = VSIFileFromMemBuffer(name, bytes, size, false);
    return file && VSIFCloseL(file) == 0;
}

/// GDAL remembers the contents of a zip by its path, so no path is used twice.
static const char *new_root(rs_archive *archive) {
    static atomic_uint made;
    return rs_text_format(&archive->pool, "/vsimem/roadspot%u", atomic_fetch_add(&made, 1));
}

static rs_status take_member(const unzipper *self, const zip_stat_t *facts) {
    rs_archive *archive = self->archive;
    GByte *bytes = RS_NEW(&archive->pool, GByte, archive->in_memory ? facts->size + 1 : STEP);
    const char *name = rs_text_format(&archive->pool, "%s/%s", archive->root, facts->name);
    if (archive->pool.failed)
        return rs_fail_memory(self->context);
    bool at_once = archive->in_memory && facts->comp_method == ZIP_CM_DEFLATE &&
                   facts->comp_size < facts->size;
    RS_TRY(at_once ? inflate_at_once(self, facts, bytes)
                   : inflate_member(self, facts, bytes, archive->in_memory));
    if (!archive->in_memory) {
        rs_pool_release(&archive->pool, bytes);
        return RS_OK;
    }
    return add_file(name, bytes, facts->size) ? RS_OK : fail_unzip(self, ZIP_ER_INCONS);
}

static bool is_file(const zip_stat_t *facts) {
    size_t length = strlen(facts->name);
    return length > 0 && !strchr("/\\", facts->name[length - 1]) && !strstr(facts->name, "../") &&
           !strstr(facts->name, "..\\");
}

static rs_status choose_root(const unzipper *self, zip_uint64_t count) {
    const zip_uint64_t most_members = 100000;
    rs_archive *archive = self->archive;
    double size = self->unpacked->bytes;
    zip_stat_t facts;
    for (zip_uint64_t i = 0; i < count && count <= most_members; i++)
        size += zip_stat_index(self->zip, i, 0, &facts) == 0 ? (double)facts.size : 0;
    *self->unpacked = (rs_unpacked){size, self->unpacked->files + (double)count};
    if (size > RS_MAX_UNZIPPED_GIB * 0x1p30 || self->unpacked->files > (double)most_members)
        return rs_fail(
            self->context, RS_ERROR_DATA,
            "%s: unzips to beyond the limit of %d GiB or %s files. Unzip it and name one file.",
            self->path, RS_MAX_UNZIPPED_GIB, rs_grouped((double)most_members).text);
    archive->workbook = zip_name_locate(self->zip, "[Content_Types].xml", 0) >= 0 ||
                        zip_name_locate(self->zip, "mimetype", 0) >= 0;
    bool in_memory = !archive->workbook && size <= MOST_IN_MEMORY;
    archive->root =
        in_memory ? new_root(archive) : rs_text_format(&archive->pool, "/vsizip/{%s}", self->file);
    archive->in_memory = in_memory && archive->root;
    return archive->root ? RS_OK : rs_fail_memory(self->context);
}

static zip_t *open_bytes(const rs_buffer *bytes, int *code) {
    zip_error_t error;
    zip_error_init(&error);
    zip_source_t *source = zip_source_buffer_create(bytes->bytes, bytes->length, 0, &error);
    zip_t *zip = source ? zip_open_from_source(source, ZIP_RDONLY, &error) : NULL;
    if (!zip)
        zip_source_free(source);
    *code = zip_error_code_zip(&error);
    zip_error_fini(&error);
    return zip;
}

rs_status rs_archive_open(rs_archive *archive, const char *file, const char *path,
                          rs_unpacked *unpacked, rs_context *context) {
    int code = ZIP_ER_OK;
    RS_SCOPED(rs_buffer_free) rs_buffer bytes = {0};
    bool inner = strncmp(file, "/vsi", 4) == 0;
    RS_TRY(inner ? rs_load_file(file, path, &bytes, context) : RS_OK);
    RS_SCOPED(unzipper_close)
    unzipper self = {archive,
                     file,
                     path,
                     unpacked,
                     inner ? open_bytes(&bytes, &code) : zip_open(file, ZIP_RDONLY, &code),
                     context};
    if (!self.zip)
        return fail_unzip(&self, code);
    zip_uint64_t count = (zip_uint64_t)zip_get_num_entries(self.zip, 0);
    RS_TRY(choose_root(&self, count));
    for (zip_uint64_t i = 0; i < count; i++) {
        zip_stat_t facts;
        if (zip_stat_index(self.zip, i, 0, &facts) != 0)
            return fail_unzip(&self, zip_error_code_zip(zip_get_error(self.zip)));
        if (is_file(&facts))
            RS_TRY(take_member(&self, &facts));
    }
    return RS_OK;
}

const char *rs_archive_hold(rs_archive *archive, const char *name, rs_buffer *bytes) {
    rs_buffer held = *bytes;
    *bytes = (rs_buffer){0};
    archive->pool = held.pool;
    archive->root = new_root(archive);
    archive->in_memory = archive->root != NULL;
    const char *file =
        archive->root ? rs_text_format(&archive->pool, "%s/%s", archive->root, name) : NULL;
    return file && add_file(file, (GByte *)held.bytes, held.length) ? file : NULL;
}

void rs_archive_close(rs_archive *archive) {
    if (archive->in_memory)
        (void)VSIRmdirRecursive(archive->root);
    rs_pool_free(&archive->pool);
    *archive = (rs_archive){0};
}
