/// The classes in which roads are drawn, with breaks taken from the run's own values.
#ifndef RS_OUTPUT_VIEW_GRADES_H
#define RS_OUTPUT_VIEW_GRADES_H

#include "output/view/view.h"

enum {
    RS_MOST_GRADES = 5
};

/// Lowest first.
typedef struct {
    size_t count;
    double breaks[RS_MOST_GRADES - 1];
    const char *const *colours;
    const double *widths; ///< In mm, at street scale.
    const rs_language *language;
} rs_grades;

typedef struct {
    rs_grades intensity, risk;
} rs_road_grades;

/// Without roads, both have no grades.
rs_status rs_grades_find(const rs_view *view, rs_road_grades *grades);

/// Adds the list `grades`, of `level`, `lower`, `upper`, `range` (in words), `colour` and `width`.
void rs_grades_list(const rs_grades *grades, rs_record *record);

static inline size_t rs_grades_level(const rs_grades *grades, double value) {
    size_t level = 0;
    while (level + 1 < grades->count && value > grades->breaks[level])
        level++;
    return level;
}

#endif
