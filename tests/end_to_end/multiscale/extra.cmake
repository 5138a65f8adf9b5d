include(end_to_end/cellml/extra.cmake)
