#pragma once

#if defined(__x86_64__) && __has_include(<sys/platform/x86.h>)
#define TAWARA_CHECKS_PROCESSOR 1
#ifdef __clang__
#define _Bool bool  // NOLINT(bugprone-reserved-identifier): glibc's header is written for C
#endif
#include <sys/platform/x86.h>
#endif

namespace tawara::cli {

struct Instructions {
  const char* name;
  unsigned int feature;
};

/// What the compiler was allowed to use. The last entry has no name.
extern const Instructions needed_instructions[];

}  // namespace tawara::cli
