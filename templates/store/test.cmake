tawara_add_pipeline_test(save PIPELINE test.json SUMMARY reached_ms BETWEEN 2 2)
tawara_add_pipeline_test(load PIPELINE test.json SET initial_state=${CMAKE_BINARY_DIR}/results/save/checkpoint.h5
  SUMMARY probes p activation_ms BETWEEN 0.999 1.001)
set_tests_properties(load PROPERTIES DEPENDS save)
