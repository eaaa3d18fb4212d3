#include "cli/process.h"

#include <cpl_conv.h>
#include <ogr_srs_api.h>

#include "base/system/windows/native.h"
#include "base/text.h"

static void (*request_stop)(void);
static UINT earlier_code_page;

static void restore_code_page(void) {
    (void)fflush(NULL);
    SetConsoleOutputCP(earlier_code_page);
}

static bool is_ascii(const wchar_t *text) {
    while (*text && *text < 128)
        text++;
    return !*text;
}

/// QGIS hands its own PROJ and GDAL folders down to us, and their files suit other versions.
static bool use_own_data(void) {
    RS_SCRATCH(scratch);
    rs_wide_path program = {{0}};
    GetModuleFileNameW(NULL, program.text, PATH_MAX - 1);
    char *folder = rs_narrow(program.text, &scratch), *name = folder ? strrchr(folder, '/') : NULL;
    if (!name)
        return false;
    *name = '\0';
    const char *proj[] = {rs_text_format(&scratch, "%s/share/proj", folder), NULL};
    const char *gdal = rs_text_format(&scratch, "%s/share/gdal", folder);
    rs_file_facts database;
    if (!rs_file_look(rs_text_format(&scratch, "%s/share/proj/proj.db", folder), &database) ||
        scratch.failed)
        return false;
    OSRSetPROJSearchPaths(proj);
    CPLSetConfigOption("GDAL_DATA", gdal);
    CPLSetConfigOption("GDAL_DRIVER_PATH", "disable");
    CPLSetConfigOption("GDAL_PYTHON_DRIVER_PATH", "disable");
    CPLSetConfigOption("GDAL_FILENAME_IS_UTF8", "YES");
    return _putenv("PROJ_AUX_DB=") == 0;
}

bool process_start(void) {
    _fmode = _O_BINARY;
    earlier_code_page = GetConsoleOutputCP();
    if (earlier_code_page && SetConsoleOutputCP(CP_UTF8))
        (void)atexit(restore_code_page);
    // Our manifest makes arguments and the C library's paths UTF-8, where Windows knows how.
    const char *problem = NULL;
    if (GetACP() != CP_UTF8 && !is_ascii(GetCommandLineW()))
        problem = "before Windows 10 version 1903, a command can hold no accented letters.\n"
                  "  Rename the folders and files, and give other values in a --config file.";
    else if (!use_own_data())
        problem = "share\\proj\\proj.db is not beside roadspot.exe.\n"
                  "  Unpack the whole zip, and keep its folder together.";
    if (problem)
        (void)fprintf(stderr, "roadspot: %s\n", problem);
    return !problem;
}

// The C runtime's own start-up call, which no header declares.
int __getmainargs(int *count, char ***arguments, char ***environment, int expand, int *new_mode);

char **process_expand_wildcards(char **arguments) {
    int count = 0, new_mode = 0;
    char **expanded = NULL, **environment = NULL;
    __getmainargs(&count, &expanded, &environment, true, &new_mode);
    return expanded ? expanded : arguments;
}

static BOOL WINAPI note_event(DWORD event) {
    request_stop();
    // When the console closes, Windows ends us as soon as this returns, or after a few seconds.
    if (event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT)
        Sleep(INFINITE);
    return TRUE;
}

bool process_on_interrupt(void (*stop)(void)) {
    request_stop = stop;
    // Nobody is there at night to answer a dialog.
    SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX);
    return SetConsoleCtrlHandler(note_event, TRUE);
}

bool process_has_terminal(void) {
    HANDLE errors = GetStdHandle(STD_ERROR_HANDLE);
    DWORD mode = 0;
    return GetConsoleMode(errors, &mode) &&
           SetConsoleMode(errors, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}
