#include "report/embedded.hpp"

#define TAWARA_BYTES_OF(file) ".incbin \"" file "\"\n"

/// Defines a function that gives the bytes. The assembler finds the files by report.cmake's paths.
#define TAWARA_EMBED(name, bytes)                                                                          \
  asm(".pushsection .rodata\ntawara_" #name "_start:\n" bytes "tawara_" #name "_end:\n.popsection");       \
  extern "C" __attribute__((visibility("hidden"))) const char tawara_##name##_start[],                     \
      tawara_##name##_end[];                                                                               \
  std::string_view name() {                                                                                \
    return {tawara_##name##_start, static_cast<std::size_t>(tawara_##name##_end - tawara_##name##_start)}; \
  }

namespace tawara::report::embedded {

TAWARA_EMBED(page, TAWARA_BYTES_OF("report.html"))
TAWARA_EMBED(style, TAWARA_BYTES_OF("report.css"))
TAWARA_EMBED(script, TAWARA_BYTES_OF("elements.js") TAWARA_BYTES_OF("render.js") TAWARA_BYTES_OF("viewer.js")
                         TAWARA_BYTES_OF("figures.js") TAWARA_BYTES_OF("report.js"))
TAWARA_EMBED(font, TAWARA_BYTES_OF(TAWARA_FONT))

}  // namespace tawara::report::embedded
