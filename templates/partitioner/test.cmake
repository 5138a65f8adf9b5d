tawara_add_pipeline_test(exact_speed PIPELINE test.json RANKS 2
  SUMMARY velocities front velocity_m_per_s BETWEEN 0.61 0.62)
