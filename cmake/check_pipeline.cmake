# The script behind tawara_add_pipeline_test.
list(TRANSFORM SET PREPEND --set=)
execute_process(COMMAND ${PROGRAM} run ${PIPELINE} --out ${OUT} --overwrite --ranks ${RANKS} ${SET}
  COMMAND_ERROR_IS_FATAL ANY)
file(READ ${OUT}/summary.json summary)
string(JSON value GET "${summary}" ${SUMMARY})
list(GET BETWEEN 0 low)
list(GET BETWEEN 1 high)
if(NOT (value GREATER_EQUAL low AND value LESS_EQUAL high))
  list(JOIN SUMMARY . path)
  message(FATAL_ERROR "${path} is '${value}', which is not between ${low} and ${high}")
endif()
