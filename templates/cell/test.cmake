# The plateau lasts tau_close ln(tau_out / (4 tau_in)) = 241 ms, and the paper's correction adds about a tenth.
tawara_add_pipeline_test(one_beat PIPELINE test.json SUMMARY probes p apd50_ms BETWEEN 241 275)
