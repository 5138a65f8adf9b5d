// Compiled for the oldest processors, and run before any library's constructors.
#include <cstdio>

#include <unistd.h>

#include "needed.hpp"

#ifdef TAWARA_CHECKS_PROCESSOR

namespace tawara::cli {
namespace {

void require_instructions(int /*count*/, char** /*arguments*/, char** /*environment*/) {
  for (const Instructions* needed = needed_instructions; needed->name != nullptr; ++needed) {
    if (needed->name[0] == '\0' || x86_cpu_active(needed->feature)) continue;
    dprintf(STDERR_FILENO,
            "error: this Tawara was built for processors with %s instructions, which this one lacks. Build "
            "it here, or "
            "with -DTAWARA_ARCH=x86-64-v2 for any processor.\n",
            needed->name);
    _exit(1);
  }
}

[[gnu::used, gnu::section(".preinit_array")]] constexpr auto at_start = require_instructions;

}  // namespace
}  // namespace tawara::cli

#endif
