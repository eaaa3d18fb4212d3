#include "covariates/terms.h"

enum {
    MAX_CATEGORIES = 100
};

static const char MISSING[] = "(missing)";

typedef struct {
    rs_covariate *items;
    size_t count;
} covariate_list;

static void covariates_free(covariate_list *covariates) {
    for (size_t c = 0; c < covariates->count; c++)
        rs_profile_free(&covariates->items[c].raster);
}

// Files of one name in two folders would give two terms one name.
static const char *unique_name(const rs_covariate_study *study, const rs_terms *terms,
                               const char *name) {
    for (size_t t = 0; name && t < terms->design.term_count; t++)
        if (strcmp(terms->names[t], name) == 0)
            return rs_text_format(study->pool, "%s (%zu)", name, terms->design.term_count);
    return name;
}

static rs_status add_term(const rs_covariate_study *study, rs_terms *terms, const char *name,
                          const char *category) {
    name = unique_name(study, terms,
                       category ? rs_text_format(study->pool, "%s=%s", name, category) : name);
    if (!name ||
        !RS_RESERVE(study->pool, terms->names, terms->name_capacity, terms->design.term_count + 1))
        return rs_fail_memory(study->work.context);
    terms->names[terms->design.term_count++] = name;
    return RS_OK;
}

static rs_status fail_constant(const rs_covariate_study *study, const rs_covariate *covariate,
                               const char *value) {
    return rs_fail(study->work.context, RS_ERROR_DATA,
                   "--covariate %s is constant: it is %s on all the roads%s, so it explains "
                   "nothing.\n  Leave it out.",
                   covariate->given, value, covariate->cells ? " that have a value" : "");
}

typedef struct {
    double low, high;
    double missing, not_positive; ///< Lengths of road.
} number_survey;

static rs_status check_numbers(const rs_covariate_study *study, const rs_covariate *covariate,
                               number_survey seen) {
    if (seen.low > seen.high)
        return rs_fail(study->work.context, RS_ERROR_DATA,
                       "--covariate %s: the field is empty on all the roads.\n  Leave it out.",
                       covariate->given);
    if (covariate->logarithm && seen.not_positive > 0)
        return rs_fail(study->work.context, RS_ERROR_DATA,
                       "--covariate %s: %s is zero or negative on %.3f km of road, and that has no "
                       "logarithm.\n  Give it without log(), or correct or leave out those roads.",
                       covariate->given, covariate->source, seen.not_positive / 1000);
    if (seen.high - seen.low <= 1e-12 * fabs(seen.high))
        return fail_constant(study, covariate, rs_shortest(seen.low).text);
    if (seen.missing == 0)
        return RS_OK;
    return rs_warn(study->work.context,
                   "The field %s is empty on %.2f km of road (%.1f%%), which gets a rate of its "
                   "own, as the term %s=%s.",
                   covariate->source, seen.missing / 1000,
                   100 * seen.missing / study->graph->length, covariate->name, MISSING);
}

static rs_status add_number(const rs_covariate_study *study, rs_terms *terms,
                            const rs_covariate *covariate, size_t position) {
    const rs_pieces *stretches = &terms->roads.stretches;
    uint32_t term = (uint32_t)terms->design.term_count;
    number_survey seen = {INFINITY, -INFINITY, 0, 0};
    for (size_t s = 0; s < stretches->count; s++) {
        double value = rs_covariate_number(covariate, &stretches->items[s]);
        double length = rs_piece_length(&stretches->items[s]);
        rs_design_entry *entry = &terms->entries[s * terms->design.width + position];
        if (isnan(value)) {
            *entry = (rs_design_entry){term + 1, 1};
            seen.missing += length;
            continue;
        }
        *entry = (rs_design_entry){term, covariate->logarithm ? log(value) : value};
        seen.low = rs_min(seen.low, value);
        seen.high = rs_max(seen.high, value);
        seen.not_positive += value > 0 ? 0 : length;
    }
    RS_TRY(check_numbers(study, covariate, seen));
    RS_TRY(add_term(study, terms, covariate->name, NULL));
    return seen.missing > 0 ? add_term(study, terms, covariate->name, MISSING) : RS_OK;
}

typedef struct {
    const char *name;
    double length;
    bool has_accidents;
} category;

typedef struct {
    category items[MAX_CATEGORIES];
    size_t count;
} category_list;

// The stretch's category, or the place in the alphabet where it belongs.
static size_t find_category(const category_list *categories, const char *name) {
    size_t low = 0, high = categories->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (strcmp(categories->items[middle].name, name) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static const char *category_name(const rs_covariate *covariate, const rs_piece *stretch) {
    rs_value cell = covariate->cells[stretch->row];
    return cell.type == RS_NULL || !*cell.text ? MISSING : cell.text;
}

static rs_status list_categories(const rs_covariate_study *study, const rs_terms *terms,
                                 const rs_covariate *covariate, category_list *categories) {
    const rs_pieces *stretches = &terms->roads.stretches;
    for (size_t s = 0; s < stretches->count; s++) {
        const char *name = category_name(covariate, &stretches->items[s]);
        size_t at = find_category(categories, name);
        category *found = &categories->items[at];
        if (at == categories->count || strcmp(found->name, name) != 0) {
            if (categories->count == MAX_CATEGORIES)
                return rs_fail(study->work.context, RS_ERROR_DATA,
                               "--covariate %s: the field holds text, with more than %d different "
                               "values.\n  Group them into fewer categories, or make the field "
                               "numeric.",
                               covariate->given, MAX_CATEGORIES);
            memmove(found + 1, found, (categories->count++ - at) * sizeof *found);
            *found = (category){.name = name};
        }
        found->length += rs_piece_length(&stretches->items[s]);
    }
    for (size_t i = 0; i < study->used->count; i++) {
        const char *name = category_name(covariate, &stretches->items[terms->stretch_of_used[i]]);
        categories->items[find_category(categories, name)].has_accidents = true;
    }
    return categories->count > 1 ? RS_OK
                                 : fail_constant(study, covariate, categories->items[0].name);
}

// The others are measured against the category with the most road, of those that have accidents.
static size_t choose_baseline(const category_list *categories) {
    size_t baseline = 0;
    double longest = 0;
    for (size_t k = 0; k < categories->count; k++)
        if (categories->items[k].has_accidents && categories->items[k].length > longest) {
            longest = categories->items[k].length;
            baseline = k;
        }
    return baseline;
}

static rs_status add_categories(const rs_covariate_study *study, rs_terms *terms,
                                const rs_covariate *covariate, size_t position) {
    category_list categories = {.items = {{.name = MISSING}}};
    RS_TRY(list_categories(study, terms, covariate, &categories));
    size_t baseline = choose_baseline(&categories), first_term = terms->design.term_count;
    for (size_t k = 0; k < categories.count; k++)
        if (k != baseline)
            RS_TRY(add_term(study, terms, covariate->name, categories.items[k].name));
    const rs_pieces *stretches = &terms->roads.stretches;
    for (size_t s = 0; s < stretches->count; s++) {
        size_t k = find_category(&categories, category_name(covariate, &stretches->items[s]));
        size_t term = first_term + (k == baseline ? 0 : k - (k > baseline));
        terms->entries[s * terms->design.width + position] =
            (rs_design_entry){(uint32_t)term, k != baseline};
    }
    const char *key = rs_text_format(&terms->pool, "covariate_%zu_baseline", position);
    if (!key)
        return rs_fail_memory(study->work.context);
    rs_summary_set(study->work.summary, key, rs_text(categories.items[baseline].name));
    return RS_OK;
}

static rs_status start_design(const rs_covariate_study *study, rs_terms *terms,
                              size_t covariate_count) {
    const rs_pieces *stretches = &terms->roads.stretches;
    size_t width = covariate_count + 1;
    terms->entries = RS_NEW(&terms->pool, rs_design_entry, stretches->count * width);
    terms->stretch_of_used = RS_NEW(&terms->pool, uint32_t, study->used->count);
    if (terms->pool.failed)
        return rs_fail_memory(study->work.context);
    terms->design = (rs_design){.stretches = stretches, .entries = terms->entries, .width = width};
    for (size_t s = 0; s < stretches->count; s++)
        terms->entries[s * width] = (rs_design_entry){0, 1};
    for (size_t i = 0; i < study->used->count; i++)
        terms->stretch_of_used[i] = rs_pieces_find(stretches, study->used->locations[i]);
    return add_term(study, terms, "intercept", NULL);
}

rs_status rs_terms_build(const rs_covariate_study *study, rs_terms *terms) {
    const rs_list *given = &study->work.options->covariates;
    RS_SCOPED(covariates_free)
    covariate_list covariates = {RS_NEW(&terms->pool, rs_covariate, given->count), 0};
    if (!covariates.items)
        return rs_fail_memory(study->work.context);
    RS_TRY(rs_profile_of_roads(study->graph, &terms->roads, study->work.context));
    for (size_t c = 0; c < given->count; c++) {
        rs_covariate *covariate = &covariates.items[covariates.count++];
        RS_TRY(rs_covariate_read(study, given->items[c], covariate));
        if (!covariate->cells)
            RS_TRY(rs_profile_cut(&terms->roads, &covariate->raster, study->graph,
                                  study->work.context));
    }
    RS_TRY(start_design(study, terms, covariates.count));
    for (size_t c = 0; c < covariates.count; c++) {
        const rs_covariate *covariate = &covariates.items[c];
        RS_TRY(
            (covariate->categorical ? add_categories : add_number)(study, terms, covariate, c + 1));
    }
    return RS_OK;
}

void rs_terms_free(rs_terms *terms) {
    rs_profile_free(&terms->roads);
    rs_pool_free(&terms->pool);
    *terms = (rs_terms){0};
}
