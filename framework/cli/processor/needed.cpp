// Only data, compiled for the same processor as the framework.
#include "needed.hpp"

#ifdef TAWARA_CHECKS_PROCESSOR

#define TAWARA_TEXT(macro) #macro
// A macro that the compiler defines becomes "1"; any other keeps its name.
#define TAWARA_IF_USED(macro, name) \
  { TAWARA_TEXT(macro)[0] == '1' ? #name : "", x86_cpu_##name }

const tawara::cli::Instructions tawara::cli::needed_instructions[] = {
    TAWARA_IF_USED(__SSE4_2__, SSE4_2),
    TAWARA_IF_USED(__POPCNT__, POPCNT),
    TAWARA_IF_USED(__AVX__, AVX),
    TAWARA_IF_USED(__AVX2__, AVX2),
    TAWARA_IF_USED(__FMA__, FMA),
    TAWARA_IF_USED(__F16C__, F16C),
    TAWARA_IF_USED(__BMI__, BMI1),
    TAWARA_IF_USED(__BMI2__, BMI2),
    TAWARA_IF_USED(__MOVBE__, MOVBE),
    TAWARA_IF_USED(__AVX512F__, AVX512F),
    TAWARA_IF_USED(__AVX512VL__, AVX512VL),
    TAWARA_IF_USED(__AVX512DQ__, AVX512DQ),
    TAWARA_IF_USED(__AVX512BW__, AVX512BW),
    TAWARA_IF_USED(__AVX512VBMI__, AVX512_VBMI),
    TAWARA_IF_USED(__AVX512VBMI2__, AVX512_VBMI2),
    TAWARA_IF_USED(__AVX512FP16__, AVX512_FP16),
    {nullptr, 0}};

#endif
