tawara_add_plugin(observer fields SOURCES fields.cpp file_outline.cpp xdmf_series.cpp LIBRARIES HDF5::HDF5)
