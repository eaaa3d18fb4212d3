#include "input/raster.h"

#include "base/sort.h"
#include "input/gdal_scope.h"

enum {
    WINDOW = 64,  ///< Cells along the side of a window.
    WINDOWS = 16, ///< Windows along the side of the cache.
    LOCATED_AT_ONCE = 256
};

// Files often leave out that the ends of the float range stand for no data.
static const double LARGEST_VALUE = 1e38;

typedef struct {
    bool loaded;
    int column, row;
    double values[WINDOW * WINDOW];
} window;

/// The runs of cells with data in one row: the columns where each starts and ends.
typedef struct {
    bool loaded;
    size_t count;
    double *firsts, *lasts;
} row_runs;

struct rs_raster {
    rs_pool pool;
    GDALDatasetH dataset;
    GDALRasterBandH band;
    OGRCoordinateTransformationH transformation; ///< NULL when coordinates are taken as they are.
    double to_cells[6];
    int width, height;
    window *windows;
    row_runs *rows;
    double *row_values;
    unsigned char *mask;
};

static rs_status connect_crs(rs_raster *raster, const char *path, const rs_crs *crs,
                             rs_context *context) {
    OGRSpatialReferenceH own = GDALGetSpatialRef(raster->dataset);
    if (!crs->wkt)
        return RS_OK;
    if (!own || OSRIsLocal(own))
        return rs_warn(context, "%s has no CRS, so it is taken to be in %s.", path, crs->name);
    RS_SCOPED(rs_reference_free) OGRSpatialReferenceH working = rs_reference_of_crs(crs);
    if (!working)
        return rs_fail_memory(context);
    // The dataset's own axis mapping is the one that its geotransform follows.
    raster->transformation = OCTNewCoordinateTransformation(working, own);
    if (!raster->transformation)
        return rs_fail(context, RS_ERROR_DATA,
                       "%s: its CRS cannot be reached from %s.\n"
                       "  Reproject the raster, as with gdalwarp -t_srs.",
                       path, crs->name);
    return RS_OK;
}

static rs_status prepare(rs_raster *raster, const char *path, const rs_crs *crs,
                         rs_context *context) {
    int bands = GDALGetRasterCount(raster->dataset);
    if (bands < 1)
        return rs_fail(context, RS_ERROR_DATA,
                       "%s: holds no band of its own.\n"
                       "  Name one of the subdatasets that gdalinfo lists.",
                       path);
    double to_ground[6];
    if (GDALGetGeoTransform(raster->dataset, to_ground) != CE_None ||
        !GDALInvGeoTransform(to_ground, raster->to_cells))
        return rs_fail(context, RS_ERROR_DATA,
                       "%s: does not say where its cells lie.\n  Georeference the raster first.",
                       path);
    if (bands > 1)
        RS_TRY(rs_warn(context, "%s has %d bands, and only the first is read.", path, bands));
    raster->band = GDALGetRasterBand(raster->dataset, 1);
    raster->width = GDALGetRasterXSize(raster->dataset);
    raster->height = GDALGetRasterYSize(raster->dataset);
    raster->windows = RS_NEW(&raster->pool, window, WINDOWS * WINDOWS);
    raster->rows = RS_NEW(&raster->pool, row_runs, (size_t)raster->height);
    raster->row_values = RS_NEW(&raster->pool, double, (size_t)raster->width);
    raster->mask = RS_NEW(&raster->pool, unsigned char, (size_t)raster->width + WINDOW * WINDOW);
    return raster->pool.failed ? rs_fail_memory(context) : connect_crs(raster, path, crs, context);
}

rs_status rs_raster_open(const char *path, const rs_crs *crs, rs_raster **raster,
                         rs_context *context) {
    *raster = NULL;
    GDALDatasetH dataset = GDALOpenEx(path, GDAL_OF_RASTER | GDAL_OF_READONLY, NULL, NULL, NULL);
    if (!dataset)
        return RS_OK;
    rs_pool pool = {0};
    *raster = RS_NEW(&pool, rs_raster, 1);
    if (!*raster) {
        rs_dataset_close(&dataset);
        return rs_fail_memory(context);
    }
    **raster = (rs_raster){.pool = pool, .dataset = dataset};
    return prepare(*raster, path, crs, context);
}

void rs_raster_close(rs_raster **raster) {
    if (!*raster)
        return;
    if ((*raster)->transformation)
        OCTDestroyCoordinateTransformation((*raster)->transformation);
    rs_dataset_close(&(*raster)->dataset);
    rs_pool pool = (*raster)->pool;
    rs_pool_free(&pool);
    *raster = NULL;
}

rs_xy rs_raster_size(const rs_raster *raster) {
    return (rs_xy){raster->width, raster->height};
}

bool rs_raster_locate(rs_raster *raster, rs_xy *points, size_t count) {
    RS_GDAL_SCOPE(unreported); // A point outside the raster's projection is no read error.
    for (size_t done = 0; done < count; done += LOCATED_AT_ONCE) {
        size_t batch = count - done < LOCATED_AT_ONCE ? count - done : LOCATED_AT_ONCE;
        double x[LOCATED_AT_ONCE], y[LOCATED_AT_ONCE];
        int moved[LOCATED_AT_ONCE];
        for (size_t i = 0; i < batch; i++) {
            x[i] = points[done + i].x;
            y[i] = points[done + i].y;
            moved[i] = true;
        }
        if (raster->transformation &&
            !OCTTransformEx(raster->transformation, (int)batch, x, y, NULL, moved))
            return false;
        for (size_t i = 0; i < batch; i++) {
            rs_xy *place = &points[done + i];
            GDALApplyGeoTransform(raster->to_cells, x[i], y[i], &place->x, &place->y);
            if (!moved[i] || !isfinite(place->x) || !isfinite(place->y))
                return false;
        }
    }
    return true;
}

// Reads a rectangle into rows that lie `stride` apart, with NaN where there is no data.
static void read_cells(rs_raster *raster, int column, int row, int width, int height, int stride,
                       double *values) {
    GSpacing line = (GSpacing)sizeof *values * stride;
    bool read = GDALRasterIOEx(raster->band, GF_Read, column, row, width, height, values, width,
                               height, GDT_Float64, 0, line, NULL) == CE_None &&
                GDALRasterIO(GDALGetMaskBand(raster->band), GF_Read, column, row, width, height,
                             raster->mask, width, height, GDT_Byte, 0, stride) == CE_None;
    double scale = GDALGetRasterScale(raster->band, NULL);
    double offset = GDALGetRasterOffset(raster->band, NULL);
    for (int y = 0; y < height; y++)
        for (int at = y * stride; at < y * stride + width; at++) {
            double value = values[at] * scale + offset;
            values[at] =
                read && raster->mask[at] && fabs(value) < LARGEST_VALUE ? value : (double)NAN;
        }
}

double rs_raster_value(rs_raster *raster, rs_xy place) {
    if (!(place.x >= 0 && place.x < raster->width && place.y >= 0 && place.y < raster->height))
        return NAN;
    int x = (int)place.x, y = (int)place.y, column = x - x % WINDOW, row = y - y % WINDOW;
    window *held = &raster->windows[y / WINDOW % WINDOWS * WINDOWS + x / WINDOW % WINDOWS];
    if (!held->loaded || held->column != column || held->row != row) {
        held->loaded = true;
        held->column = column;
        held->row = row;
        read_cells(raster, column, row, (int)rs_min(WINDOW, raster->width - column),
                   (int)rs_min(WINDOW, raster->height - row), WINDOW, held->values);
    }
    return held->values[y % WINDOW * WINDOW + x % WINDOW];
}

static const row_runs *runs_of(rs_raster *raster, int row) {
    row_runs *runs = &raster->rows[row];
    if (runs->loaded)
        return runs;
    runs->loaded = true;
    const double *values = raster->row_values;
    read_cells(raster, 0, row, raster->width, 1, raster->width, raster->row_values);
    size_t first_capacity = 0, last_capacity = 0;
    for (int x = 0; x < raster->width; x++) {
        if (isnan(values[x]))
            continue;
        if (x == 0 || isnan(values[x - 1])) {
            if (!RS_RESERVE(&raster->pool, runs->firsts, first_capacity, runs->count + 1) ||
                !RS_RESERVE(&raster->pool, runs->lasts, last_capacity, runs->count + 1))
                break;
            runs->firsts[runs->count++] = x;
        }
        runs->lasts[runs->count - 1] = x;
    }
    return runs;
}

typedef struct {
    rs_xy place, cell;
    rs_xy nearest;
    double distance2;
} nearest_search;

// False once this row, and so every further one, is too far to hold a nearer cell.
static bool search_row(rs_raster *raster, int row, nearest_search *search) {
    double down = (row + 0.5 - search->place.y) * search->cell.y;
    if (row < 0 || row >= raster->height || down * down >= search->distance2)
        return false;
    const row_runs *runs = runs_of(raster, row);
    double column = floor(search->place.x);
    size_t run = runs->count ? rs_find_last_at_most(runs->firsts, runs->count, column) : 0;
    for (size_t k = run; k < run + 2 && k < runs->count; k++) {
        double x = rs_clamp(column, runs->firsts[k], runs->lasts[k]);
        double across = (x + 0.5 - search->place.x) * search->cell.x;
        if (across * across + down * down < search->distance2) {
            search->distance2 = across * across + down * down;
            search->nearest = (rs_xy){x, row};
        }
    }
    return true;
}

double rs_raster_nearest_value(rs_raster *raster, rs_xy place, rs_xy cell) {
    nearest_search search = {place, cell, {NAN, NAN}, INFINITY};
    int start = (int)rs_clamp(place.y, 0, raster->height - 1);
    bool before = true, after = true;
    for (int step = 0; before || after; step++) {
        before = before && search_row(raster, start - step, &search);
        after = after && search_row(raster, start + 1 + step, &search);
    }
    return raster->pool.failed ? (double)NAN : rs_raster_value(raster, search.nearest);
}
