#include "input/osm/layer.h"

#include "input/text/words.h"

static bool has_field(const rs_part *part, const char *name) {
    return OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(part->layer), name) >= 0;
}

/// GDAL calls the layer `lines`, Geofabrik `gis_osm_roads_free_1` and BBBike `roads`.
static bool holds_roads(const rs_part *part) {
    if (part->kind != RS_PART_LAYER || !has_field(part, "osm_id"))
        return false;
    if (strcmp(part->name, "lines") == 0)
        return has_field(part, "highway");
    return rs_holds_any(rs_words(part->name).text, " roads ");
}

/// The OSM driver holds the features of every other layer meanwhile, and gives up at 100,000.
static void pass_over_other_layers(const rs_contents *catalog, const rs_part *part) {
    for (size_t i = 0; i < catalog->dataset_count; i++) {
        GDALDatasetH dataset = catalog->datasets[i];
        if (strcmp(GDALGetDriverShortName(GDALGetDatasetDriver(dataset)), "OSM") != 0 ||
            GDALDatasetGetLayerByName(dataset, part->name) != part->layer)
            continue;
        OGRLayerH result =
            GDALDatasetExecuteSQL(dataset, "SET interest_layers = lines", NULL, NULL);
        if (result)
            GDALDatasetReleaseResultSet(dataset, result);
    }
}

const rs_part *rs_osm_road_part(const rs_contents *catalog, const char *wanted) {
    const rs_part *found = NULL;
    for (size_t i = 0; i < catalog->count; i++) {
        if (!holds_roads(&catalog->parts[i]))
            continue;
        if (found)
            return NULL;
        found = &catalog->parts[i];
    }
    if (!found || (wanted && strcmp(rs_fold(wanted).text, rs_fold(found->name).text) != 0))
        return NULL;
    pass_over_other_layers(catalog, found);
    return found;
}
