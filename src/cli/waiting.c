// By default an idle OpenMP thread spins for milliseconds. On a busy machine that takes the core
// from the very thread that it waits for, so the program makes its threads sleep almost at once.
//
// The runtimes take this setting from the environment alone. LLVM's reads it on first use. GCC's
// reads it in a constructor, so the program links that runtime statically and runs first. On
// Windows, GCC's never spins. The library leaves all this to its host.
#include <stdlib.h>

#ifndef _WIN32
// Some tens of microseconds: enough to bridge two parallel loops in a row without a system call.
#define SPINS_BEFORE_SLEEP "1000"

// Where this fails, only speed differs. What the user has set stays.
__attribute__((constructor(101))) static void shorten_waits(void) {
    if (getenv("OMP_WAIT_POLICY"))
        return;
    (void)setenv("GOMP_SPINCOUNT", SPINS_BEFORE_SLEEP, 0);
    (void)setenv("KMP_BLOCKTIME", "0", 0);
}
#endif
