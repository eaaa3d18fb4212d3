#include "base/processors.h"

#include <limits.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/numeric.h"

enum {
    LONGEST_PATH = 4096,
    LONGEST_NUMBERS = 64
};

static int fewer(int a, int b) {
    return a < b ? a : b;
}

// The first two whole numbers of a group's file; 0 for a word such as "max", or without the file.
static void read_numbers(const char *folder, const char *name, long long numbers[2]) {
    char path[LONGEST_PATH], line[LONGEST_NUMBERS] = "", *rest = NULL;
    int length = snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = length > 0 && length < LONGEST_PATH ? fopen(path, "r") : NULL;
    if (file) {
        if (!fgets(line, sizeof line, file))
            line[0] = '\0';
        (void)fclose(file);
    }
    numbers[0] = strtoll(line, &rest, 10);
    numbers[1] = strtoll(rest, NULL, 10);
}

static int processors_of(long long quota, long long period) {
    if (quota <= 0 || period <= 0)
        return INT_MAX;
    return (int)rs_min(ceil((double)quota / (double)period), INT_MAX);
}

static int quota_of(const char *folder) {
    long long both[2], quota[2], period[2];
    read_numbers(folder, "cpu.max", both); // Version 2 of cgroups
    read_numbers(folder, "cpu.cfs_quota_us", quota);
    read_numbers(folder, "cpu.cfs_period_us", period);
    return fewer(processors_of(both[0], both[1]), processors_of(quota[0], period[0]));
}

// A container may see its own group at the top of the mount, and none of the folders on its path.
static int tightest_quota(const char *mount, const char *controllers, const char *group) {
    char folder[LONGEST_PATH];
    int length = snprintf(folder, sizeof folder, "%s/%s%s", mount, controllers, group);
    if (length < 0 || length >= LONGEST_PATH)
        return INT_MAX;
    int tightest = quota_of(folder);
    char *below_mount = folder + (size_t)length - strlen(group);
    for (char *slash; (slash = strrchr(below_mount, '/'));) {
        *slash = '\0';
        tightest = fewer(tightest, quota_of(folder));
    }
    return tightest;
}

static bool lists_cpu(const char *controllers) {
    for (const char *name = controllers; *name; name += *name == ',') {
        size_t length = strcspn(name, ",");
        if (length == strlen("cpu") && strncmp(name, "cpu", length) == 0)
            return true;
        name += length;
    }
    return false;
}

int rs_cgroup_processors(const char *membership, const char *mount) {
    FILE *file = fopen(membership, "r");
    if (!file)
        return INT_MAX;
    int tightest = INT_MAX;
    // A line is "number:controllers:group". Version 2 names no controllers.
    for (char line[LONGEST_PATH]; fgets(line, sizeof line, file);) {
        line[strcspn(line, "\n")] = '\0';
        char *controllers = strchr(line, ':');
        char *group = controllers ? strchr(++controllers, ':') : NULL;
        if (!group)
            continue;
        *group++ = '\0';
        if (!*controllers || lists_cpu(controllers))
            tightest = fewer(tightest, tightest_quota(mount, *controllers ? "cpu" : "", group));
    }
    (void)fclose(file);
    return tightest;
}

static int limit_in(const char *variable) {
    const char *value = getenv(variable);
    return processors_of(value ? strtoll(value, NULL, 10) : 0, 1);
}

int rs_default_threads(void) {
    int threads = omp_get_max_threads(); // OpenMP counts only the cores that we are bound to.
    if (limit_in("OMP_NUM_THREADS") != INT_MAX)
        return threads;
    threads = fewer(threads, limit_in("SLURM_CPUS_PER_TASK"));
    threads = fewer(threads, limit_in("SLURM_CPUS_ON_NODE"));
    return fewer(threads, rs_cgroup_processors("/proc/self/cgroup", "/sys/fs/cgroup"));
}
