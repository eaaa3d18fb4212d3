#include "unit/excess/fixtures.h"

#include <stdio.h>
#include <stdlib.h>

rs_graph graph_of_segments(const rs_xy *ends, size_t count) {
    CONTEXT(context);
    RS_SCOPED(rs_lines_free) rs_lines lines = {0};
    for (size_t i = 0; i < count; i++) {
        rs_lines_add_point(&lines, ends[2 * i]);
        rs_lines_add_point(&lines, ends[2 * i + 1]);
        rs_lines_end(&lines, (uint32_t)i);
    }
    rs_graph graph = {0};
    assert_int_equal(rs_graph_build(&lines, &graph, &context), RS_OK);
    return graph;
}

static size_t add_triangle(rs_xy *ends, size_t count, rs_xy corner) {
    rs_xy corners[] = {corner, {corner.x - 70, corner.y - 10}, {corner.x - 20, corner.y - 60}};
    for (size_t k = 0; k < 3; k++) {
        ends[count++] = corners[k];
        ends[count++] = corners[(k + 1) % 3];
    }
    return count;
}

rs_graph random_town(rs_random *random) {
    enum {
        SIDE = 6
    };
    rs_xy corners[SIDE][SIDE], ends[4 * SIDE * SIDE + 12];
    size_t count = 0;
    for (int i = 0; i < SIDE; i++)
        for (int j = 0; j < SIDE; j++) {
            corners[i][j].x = 5e5 + 100 * i + 40 * rs_random_uniform(random);
            corners[i][j].y = 4e6 + 100 * j + 40 * rs_random_uniform(random);
            for (int down = 0; down < 2; down++)
                if ((down ? j : i) > 0 && rs_random_uniform(random) < 0.75) {
                    ends[count++] = corners[i - !down][j - down];
                    ends[count++] = corners[i][j];
                }
        }
    count = add_triangle(ends, count, corners[0][0]);
    count = add_triangle(ends, count, (rs_xy){5e5 - 100, 4e6 + 300});
    return graph_of_segments(ends, count / 2);
}

rs_location random_location(const rs_graph *graph, rs_random *random) {
    uint32_t edge = (uint32_t)(rs_random_bits(random) % graph->edge_count);
    return (rs_location){edge, graph->edges[edge].length * rs_random_uniform(random)};
}

rs_random test_stream(uint64_t item) {
    return rs_random_start(7, RS_STREAM_SIMULATE, item);
}

const char *shared_path(const char *name) {
    static char path[4096];
    const char *folder = getenv("ROADSPOT_DATA");
    if (!folder || !*folder)
        skip();
    (void)snprintf(path, sizeof path, "%s/%s", folder, name);
    return path;
}

double *read_numbers(const char *name, bool has_header, size_t count, rs_pool *pool) {
    FILE *file = fopen(shared_path(name), "r");
    assert_non_null(file);
    double *numbers = RS_NEW(pool, double, count);
    char text[256];
    size_t found = 0;
    if (has_header)
        assert_non_null(fgets(text, sizeof text, file));
    while (fscanf(file, " %255[^,\r\n],", text) == 1) {
        assert_true(found < count);
        numbers[found++] = strtod(text, NULL);
    }
    assert_int_equal(fclose(file), 0);
    assert_int_equal(found, count);
    return numbers;
}
