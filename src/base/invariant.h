/// Marks what cannot happen.
#ifndef RS_BASE_INVARIANT_H
#define RS_BASE_INVARIANT_H

/// The library never exits, so only a build with the sanitizers stops on a broken invariant.
/// Other builds compile the condition and do not evaluate it.
#if defined(__SANITIZE_ADDRESS__) || defined(__clang_analyzer__)
#define RS_ASSERT(condition) ((condition) ? (void)0 : __builtin_trap())
#else
#define RS_ASSERT(condition) ((void)sizeof(!(condition)))
#endif

#endif
