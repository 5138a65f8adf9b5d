tawara_add_pipeline_test(peak PIPELINE test.json SUMMARY my_plugin peak_mv BETWEEN 19.999 20.001)
