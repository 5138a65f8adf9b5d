target_sources(${name} PRIVATE verification/monodomain/manufactured.cpp)
