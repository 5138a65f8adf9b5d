tawara_add_pipeline_test(half PIPELINE test.json SUMMARY mesh elements BETWEEN 55 55)
