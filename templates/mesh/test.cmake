tawara_add_pipeline_test(area PIPELINE test.json SUMMARY mesh measure BETWEEN 29.999 30.001)
