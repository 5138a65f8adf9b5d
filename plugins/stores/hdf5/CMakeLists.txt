find_package(ZLIB REQUIRED)
tawara_add_plugin(store hdf5 SOURCES hdf5.cpp id_lookup.cpp seal.cpp LIBRARIES HDF5::HDF5 ZLIB::ZLIB)
