#include "reading/harm/finding.h"

#include "base/dictionary.h"
#include "input/text/tables.h"
#include "input/text/words.h"
#include "reading/harm/evidence.h"

enum {
    USER_COUNT = 3,
    /// At least one injury in fifty is serious wherever they are graded. A file with this many and
    /// none serious has the field, but did not fill it.
    INJURIES_TO_EXPECT_SERIOUS = 300
};

/// What the summary lists. The road users' come in the order of their flags.
typedef enum {
    SEVERITY,
    PEDESTRIAN,
    UNEXPLAINED = PEDESTRIAN + USER_COUNT,
    TOPIC_COUNT
} topic;

typedef struct {
    rs_work work;
    const rs_input *input;
    rs_accidents *accidents;
    rs_harm *harms;
    rs_dictionary sources[TOPIC_COUNT]; ///< The fields behind each topic.
} finder;

static void finder_free(finder *self) {
    for (int i = 0; i < TOPIC_COUNT; i++)
        rs_dictionary_free(&self->sources[i]);
}

/// One file's fields that say who was hurt.
typedef struct {
    rs_pool pool;
    const rs_source *source;
    rs_evidence *items;
    size_t count;
} field_list;

static void field_list_free(field_list *fields) {
    rs_pool_free(&fields->pool);
}

static bool is_refusal(const char *option) {
    return option && strcmp(rs_fold(option).text, "none") == 0;
}

/// An option that names a field of severity. A class has no `meaning`.
typedef struct {
    const char *flag, *field;
    unsigned meaning;
} field_option;

enum {
    FIELD_OPTION_COUNT = 4
};

static field_option field_option_at(const rs_options *options, size_t index) {
    const field_option all[FIELD_OPTION_COUNT] = {
        {"--severity-field", options->severity_field, 0},
        {"--killed-field", options->killed_field, RS_HARM_FATAL},
        {"--serious-field", options->serious_field, RS_HARM_SERIOUS},
        {"--injured-field", options->injured_field, RS_MEANS_INJURED}};
    return all[index];
}

static const char *user_condition(const rs_options *options, unsigned user) {
    const char *const all[USER_COUNT] = {options->pedestrian_where, options->cyclist_where,
                                         options->motorcyclist_where};
    return all[user];
}

static rs_status check_options(const finder *self) {
    const rs_options *options = self->work.options;
    rs_context *context = self->work.context;
    if (options->severity_values) {
        unsigned meanings = rs_codes_meanings(options->severity_values);
        if (!options->severity_field || is_refusal(options->severity_field))
            return rs_fail(context, RS_ERROR_USAGE, "--severity-values needs --severity-field.");
        if (!meanings || meanings & RS_HARM_USERS)
            return rs_fail(context, RS_ERROR_USAGE,
                           "--severity-values: \"%s\" is not understood.\n  Give each value one of "
                           "fatal, serious, slight, injury, damage and unknown, as in "
                           "\"1=fatal,2=serious,3=slight\".",
                           options->severity_values);
    }
    for (size_t i = 0; i < FIELD_OPTION_COUNT && !self->input->request.borrowed; i++) {
        field_option option = field_option_at(options, i);
        uint32_t column;
        if (option.field && !is_refusal(option.field))
            RS_TRY(rs_table_require(&self->input->fields, option.field, option.flag,
                                    self->input->label, &column, context));
    }
    return RS_OK;
}

/// The meanings that detection must leave to the options.
static unsigned settled_by_options(const rs_options *options) {
    unsigned settled = options->severity_field ? RS_MEANS_HURT | RS_MEANS_UNHURT : 0;
    for (size_t i = 0; i < FIELD_OPTION_COUNT; i++)
        settled |= field_option_at(options, i).field ? field_option_at(options, i).meaning : 0;
    for (unsigned user = 0; user < USER_COUNT; user++)
        settled |= user_condition(options, user) ? (unsigned)RS_HARM_PEDESTRIAN << user : 0;
    return settled;
}

static bool is_class(const rs_evidence *field) {
    return field->role == RS_EVIDENCE_CLASS || field->role == RS_EVIDENCE_UNNAMED_CLASS;
}

/// A severity that goes by its name replaces any told by its values, and a count of one kind of
/// road user replaces the types that mention them.
static void keep_the_plainest(field_list *fields) {
    unsigned counted_users = 0;
    bool named = false;
    for (const rs_evidence *field = fields->items; field < fields->items + fields->count; field++) {
        counted_users |= field->role == RS_EVIDENCE_COUNT ? field->tells & RS_HARM_USERS : 0;
        named |= field->role == RS_EVIDENCE_CLASS;
    }
    for (rs_evidence *field = fields->items; field < fields->items + fields->count; field++) {
        if (field->role == RS_EVIDENCE_TYPE)
            field->tells &= ~counted_users;
        if (field->role == RS_EVIDENCE_UNNAMED_CLASS && named)
            field->tells = 0;
    }
}

static bool detect_fields(finder *self, field_list *fields) {
    const rs_table *table = &fields->source->fields;
    unsigned settled = settled_by_options(self->work.options);
    for (uint32_t column = 0; column < table->column_count; column++) {
        rs_evidence *field = &fields->items[fields->count];
        if (!rs_evidence_detect(table, column, &fields->pool, field))
            return false;
        bool replaced = self->work.options->severity_field != NULL;
        if (field->role == RS_EVIDENCE_UNEXPLAINED && !replaced)
            rs_dictionary_add(&self->sources[UNEXPLAINED], field->name);
        field->tells &= is_class(field) && !replaced ? ~0U : ~settled;
        if (field->role > RS_EVIDENCE_UNEXPLAINED && !(is_class(field) && replaced))
            fields->count++;
        else
            rs_pool_release(&fields->pool, field->categories.of_row);
    }
    keep_the_plainest(fields);
    return true;
}

/// The values that were not understood.
static rs_listing list_strangers(const rs_evidence *field) {
    rs_listing strangers = {0};
    for (size_t c = 0; c < field->categories.count; c++)
        if (!field->meanings[c])
            rs_listing_add(&strangers, field->categories.values[c]);
    return strangers;
}

static rs_status add_named_field(const finder *self, field_option option, field_list *fields) {
    rs_context *context = self->work.context;
    const rs_table *table = &fields->source->fields;
    const char *path = fields->source->path;
    uint32_t column = rs_table_find(table, option.field);
    if (column == RS_NONE)
        return rs_warn(context, "%s: has no field \"%s\", so %s does not apply to it.", path,
                       option.field, option.flag);
    rs_evidence *field = &fields->items[fields->count++];
    if (option.meaning ? !rs_evidence_of_count(table, column, option.meaning, &fields->pool, field)
                       : !rs_evidence_of_class(table, column, self->work.options->severity_values,
                                               &fields->pool, field))
        return rs_fail_memory(context);
    if (option.meaning && field->role != RS_EVIDENCE_COUNT)
        return rs_fail(context, RS_ERROR_DATA,
                       "%s: \"%s\" holds no numbers of persons, which %s needs.\n"
                       "  For a class of severity, use --severity-field.",
                       path, field->name, option.flag);
    if (field->role == RS_EVIDENCE_UNEXPLAINED)
        return rs_fail(context, RS_ERROR_DATA,
                       "%s: the values of \"%s\" name no severity that is known: %s.\n"
                       "  Explain them, as in --severity-values \"1=fatal,2=serious,3=slight\".",
                       path, field->name, list_strangers(field).text);
    return RS_OK;
}

static rs_status choose_fields(finder *self, field_list *fields) {
    fields->items = RS_NEW(&fields->pool, rs_evidence,
                           fields->source->fields.column_count + FIELD_OPTION_COUNT);
    if (!fields->items || !detect_fields(self, fields))
        return rs_fail_memory(self->work.context);
    for (size_t i = 0; i < FIELD_OPTION_COUNT; i++) {
        field_option option = field_option_at(self->work.options, i);
        if (option.field && !is_refusal(option.field))
            RS_TRY(add_named_field(self, option, fields));
    }
    for (const rs_evidence *field = fields->items; field < fields->items + fields->count; field++)
        if (is_class(field) && field->tells && list_strangers(field).length > 0)
            RS_TRY(rs_warn(self->work.context,
                           "%s: these values of \"%s\" are not understood, and count as unknown: "
                           "%s. Explain them with --severity-field and --severity-values.",
                           fields->source->path, field->name, list_strangers(field).text));
    return RS_OK;
}

/// Whether it counts those hurt among all road users, or at least among those in vehicles.
static bool counts_everyone(const rs_evidence *field) {
    return field->role == RS_EVIDENCE_COUNT && !(field->tells & RS_HARM_USERS);
}

/// What one file's fields can tell between them.
typedef struct {
    unsigned known;
    bool counts_deaths;
    unsigned counted; ///< The degrees of harm that it counts for everyone.
} coverage;

static bool has_unfilled_serious_field(const field_list *fields) {
    size_t most_injuries = 0, serious = 0;
    for (const rs_evidence *field = fields->items; field < fields->items + fields->count; field++) {
        size_t injuries = 0;
        for (size_t c = 0; c < field->categories.count; c++) {
            unsigned meaning = field->meanings[c] & field->tells;
            serious += meaning & RS_HARM_SERIOUS ? field->categories.sizes[c] : 0;
            injuries += meaning & RS_MEANS_INJURED ? field->categories.sizes[c] : 0;
        }
        most_injuries = injuries > most_injuries ? injuries : most_injuries;
    }
    return serious == 0 && most_injuries >= INJURIES_TO_EXPECT_SERIOUS;
}

static coverage cover(const field_list *fields) {
    coverage all = {0};
    for (const rs_evidence *field = fields->items; field < fields->items + fields->count; field++) {
        all.known |= field->tells & RS_HARM_USERS;
        if (is_class(field) && field->tells & (RS_MEANS_HURT | RS_MEANS_UNHURT))
            all.known |= RS_HARM_FATAL;
        if (is_class(field) &&
            field->tells & (RS_HARM_SERIOUS | RS_MEANS_SLIGHT | RS_MEANS_POSSIBLE))
            all.known |= RS_HARM_SERIOUS;
        if (counts_everyone(field)) {
            all.counted |= field->tells & RS_MEANS_HURT;
            all.counts_deaths |= field->tells & RS_HARM_FATAL && !field->is_flag;
        }
    }
    all.known |= all.counted & RS_HARM_SEVERE;
    if (has_unfilled_serious_field(fields))
        all.known &= ~(unsigned)RS_HARM_SERIOUS;
    return all;
}

static rs_severity severity_of(unsigned meaning, const coverage *file) {
    if (meaning & RS_HARM_FATAL)
        return RS_SEVERITY_FATAL;
    if (meaning & RS_HARM_SERIOUS)
        return RS_SEVERITY_SERIOUS;
    if (meaning & RS_MEANS_INJURED && !(meaning & RS_MEANS_POSSIBLE))
        return file->known & RS_HARM_SERIOUS ? RS_SEVERITY_SLIGHT : RS_SEVERITY_INJURY;
    if (meaning & RS_MEANS_SLIGHT)
        return RS_SEVERITY_SLIGHT;
    if (meaning & RS_MEANS_POSSIBLE)
        return RS_SEVERITY_POSSIBLE;
    return meaning & RS_MEANS_UNHURT ? RS_SEVERITY_DAMAGE : RS_SEVERITY_UNKNOWN;
}

static uint16_t capped(unsigned deaths) {
    return (uint16_t)(deaths < UINT16_MAX ? deaths : UINT16_MAX);
}

static rs_harm read_row(const field_list *fields, const coverage *file, size_t row) {
    unsigned meaning = 0, total = 0, by_user = 0;
    for (const rs_evidence *field = fields->items; field < fields->items + fields->count; field++) {
        uint32_t category = field->categories.of_row[row];
        meaning |= field->meanings[category] & field->tells;
        if (counts_everyone(field) && field->tells & (RS_MEANS_INJURED | RS_MEANS_SLIGHT) &&
            !field->meanings[category])
            meaning |= RS_MEANS_UNHURT;
        if (field->role != RS_EVIDENCE_COUNT || !(field->tells & RS_HARM_FATAL))
            continue;
        // Totals overlap, as deaths at the scene and within 30 days do. Road users add up.
        unsigned number = field->numbers[category];
        if (field->tells & (RS_HARM_USERS | RS_MEANS_OTHER_USER))
            by_user += number;
        else
            total = number > total ? number : total;
    }
    rs_severity severity = severity_of(meaning, file);
    unsigned deaths = total > by_user ? total : by_user;
    return (rs_harm){.severity = (uint8_t)severity,
                     .kinds = (uint8_t)(meaning & RS_HARM_USERS),
                     .known = (uint8_t)file->known,
                     .counts_deaths = file->counts_deaths,
                     .deaths = capped(deaths ? deaths : severity == RS_SEVERITY_FATAL)};
}

static void note_fields(finder *self, const field_list *fields) {
    RS_SCRATCH(scratch);
    for (const rs_evidence *field = fields->items; field < fields->items + fields->count; field++) {
        const char *label = field->schema
                                ? rs_text_format(&scratch, "%s (%s)", field->name, field->schema)
                                : field->name;
        if (label && field->tells & (RS_MEANS_HURT | RS_MEANS_UNHURT) &&
            (is_class(field) || counts_everyone(field)))
            rs_dictionary_add(&self->sources[SEVERITY], label);
        for (unsigned user = 0; label && user < USER_COUNT; user++)
            if (field->tells & (unsigned)RS_HARM_PEDESTRIAN << user)
                rs_dictionary_add(&self->sources[PEDESTRIAN + user], label);
    }
    self->sources[SEVERITY].pool.failed |= scratch.failed;
}

/// Where the rows of some accident differ in harm, each row is one person or vehicle, and deaths
/// add up. Otherwise every row repeats its accident's.
static void add_up_deaths(const finder *self, const rs_source *source, uint32_t *sums) {
    const uint32_t *leads = self->accidents->lead_rows;
    rs_harm *harms = self->harms;
    size_t first = source->first_row, end = first + source->fields.row_count;
    bool differ = false;
    for (size_t row = first; row < end; row++) {
        if (leads[row] < first || leads[row] >= end)
            continue;
        differ |= harms[row].severity != harms[leads[row]].severity ||
                  harms[row].deaths != harms[leads[row]].deaths;
        sums[leads[row] - first] += harms[row].deaths;
    }
    for (size_t row = first; differ && row < end; row++) {
        harms[row].counts_deaths = harms[row].known & RS_HARM_FATAL;
        if (leads[row] == row)
            harms[row].deaths = capped(sums[row - first]);
    }
}

static rs_status read_source(finder *self, const rs_source *source) {
    RS_SCOPED(field_list_free) field_list fields = {.source = source};
    if (source->fields.row_count == 0)
        return RS_OK;
    RS_TRY(choose_fields(self, &fields));
    note_fields(self, &fields);
    coverage file = cover(&fields);
    for (size_t row = 0; fields.count > 0 && row < source->fields.row_count; row++)
        self->harms[source->first_row + row] = read_row(&fields, &file, row);
    if (!self->accidents->lead_rows)
        return RS_OK;
    uint32_t *sums = RS_NEW(&fields.pool, uint32_t, source->fields.row_count);
    if (!sums)
        return rs_fail_memory(self->work.context);
    add_up_deaths(self, source, sums);
    return RS_OK;
}

static rs_status apply_condition(finder *self, unsigned user) {
    static const char *const flags[USER_COUNT] = {"--pedestrian-where", "--cyclist-where",
                                                  "--motorcyclist-where"};
    RS_SCRATCH(scratch);
    rs_context *context = self->work.context;
    const char *condition = user_condition(self->work.options, user);
    if (!condition || is_refusal(condition))
        return RS_OK;
    bool *matches = RS_NEW(&scratch, bool, self->accidents->count);
    if (!matches)
        return rs_fail_memory(context);
    rs_status status = rs_input_match(self->input, condition, flags[user], matches, context);
    if (status == RS_ERROR_USAGE && self->input->request.borrowed)
        return rs_warn(context, "%s: lacks the fields of %s, which does not apply to it.",
                       self->input->label, flags[user]);
    RS_TRY(status);
    uint8_t kind = (uint8_t)(RS_HARM_PEDESTRIAN << user);
    for (size_t row = 0; row < self->accidents->count; row++) {
        self->harms[row].known |= kind;
        self->harms[row].kinds |= matches[row] ? kind : 0;
    }
    rs_dictionary_add(&self->sources[PEDESTRIAN + user], condition);
    return RS_OK;
}

/// Gives every row the worst harm and all the road users of its accident. Returns whether anything
/// is known.
static bool combine_rows(const finder *self) {
    const uint32_t *leads = self->accidents->lead_rows;
    rs_harm *harms = self->harms;
    for (size_t row = 0; leads && row < self->accidents->count; row++) {
        rs_harm *lead = &harms[leads[row]], own = harms[row];
        lead->severity = own.severity > lead->severity ? own.severity : lead->severity;
        lead->deaths = own.deaths > lead->deaths ? own.deaths : lead->deaths;
        lead->kinds |= own.kinds;
        lead->known |= own.known;
        lead->counts_deaths |= own.counts_deaths;
    }
    bool any = false;
    for (size_t row = 0; row < self->accidents->count; row++) {
        rs_harm harm = harms[leads ? leads[row] : row];
        harm.kinds |= harm.severity == RS_SEVERITY_FATAL ? RS_HARM_FATAL : 0;
        harm.kinds |= harm.severity == RS_SEVERITY_SERIOUS ? RS_HARM_SERIOUS : 0;
        harms[row] = harm;
        any |= harm.known || harm.severity;
    }
    return any;
}

static rs_status record_sources(const finder *self) {
    static const char *const keys[TOPIC_COUNT] = {"severity_from", "pedestrian_from",
                                                  "cyclist_from", "motorcyclist_from",
                                                  "severity_unexplained"};
    for (int i = 0; i < TOPIC_COUNT; i++) {
        RS_SCOPED(rs_buffer_free) rs_buffer list = {0};
        const rs_dictionary *names = &self->sources[i];
        for (size_t n = 0; n < names->count; n++)
            rs_buffer_print(&list, "%s%s", n ? ", " : "", names->words[n]);
        if (names->pool.failed || list.pool.failed)
            return rs_fail_memory(self->work.context);
        if (names->count > 0 && !self->input->request.borrowed)
            rs_summary_set(self->work.summary, keys[i], rs_text(rs_buffer_text(&list)));
    }
    return RS_OK;
}

rs_status rs_harm_find(const rs_work *work, const rs_input *input, rs_accidents *accidents) {
    RS_SCOPED(finder_free) finder self = {.work = *work, .input = input, .accidents = accidents};
    RS_TRY(check_options(&self));
    self.harms = RS_NEW(&accidents->pool, rs_harm, accidents->count);
    if (!self.harms)
        return rs_fail_memory(work->context);
    for (size_t i = 0; i < input->count; i++)
        RS_TRY(read_source(&self, &input->sources[i]));
    for (unsigned user = 0; user < USER_COUNT; user++)
        RS_TRY(apply_condition(&self, user));
    if (combine_rows(&self))
        accidents->harms = self.harms;
    else
        rs_pool_release(&accidents->pool, self.harms);
    return record_sources(&self);
}
