tawara_add_pipeline_test(charging PIPELINE test.json SUMMARY probes p activation_ms BETWEEN 3.999 4.001)
