file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(billow_engine STATIC ${sources})
add_library(billow::engine ALIAS billow_engine)
target_include_directories(billow_engine PUBLIC .)
target_link_libraries(billow_engine
  PUBLIC billow::flags fmt::fmt glm::glm nlohmann_json::nlohmann_json Threads::Threads
  PRIVATE billow::optional Eigen3::Eigen EXPAT::EXPAT HDF5::HDF5 Iconv::Iconv Imath::Imath
          nanoflann::nanoflann OpenEXR::OpenEXR OpenVDB::openvdb PkgConfig::deflate PkgConfig::hwy
          PkgConfig::zip stb::headers TBB::tbb ZLIB::ZLIB)
target_compile_definitions(billow_engine PUBLIC BILLOW_VERSION="${PROJECT_VERSION}")
set_target_properties(billow_engine PROPERTIES POSITION_INDEPENDENT_CODE ON)
# OpenVDB's headers and its library must share their templates' static variables.
set(vdb_options -fvisibility=default)
if(BILLOW_SANITIZE OR BILLOW_PRECOMPILE)
  # Nearly all of it is OpenVDB's templates, which take minutes to instrument and optimise.
  list(APPEND vdb_options -O0 -g0 -fno-sanitize=undefined)
endif()
set_source_files_properties(formats/volumes/vdb.cpp PROPERTIES COMPILE_OPTIONS "${vdb_options}")

# In the order of `billow presets`. The first is the default.
set(presets plume-2d obstacle-2d plume-3d obstacle-3d plume-3d-fine
  curls-2d live-3d rising-3d sphere-wake pillars
  campfire-2d campfire-3d explosion-3d two-colours
  smoke-logo tornado
  calm-source rough-source small-patches large-patches cylinders moving-sphere tilted-source
  crosswind puffs aligned-source billows-2d billows-3d stamped-2d stamped-3d
  fire fire-and-smoke foam sea-foam lava
  sato-fig9b sato-fig9c sato-fig11a sato-fig11b sato-fig1
  paper-fig9b paper-fig9c paper-fig11a paper-fig11b paper-fig1)
list(TRANSFORM presets REPLACE "(.+)" "${PROJECT_SOURCE_DIR}/presets/\\1.json")
billow_embed(billow_engine embedded_presets ${presets})
set(styles)
foreach(style billowy wispy rough silky fog pyroclastic)
  list(APPEND styles ${style}-2d ${style}-3d)
endforeach()
list(TRANSFORM styles REPLACE "(.+)" "${PROJECT_SOURCE_DIR}/presets/styles/\\1.json")
billow_embed(billow_engine embedded_styles ${styles})
billow_embed(billow_engine embedded_weights
  ${CMAKE_CURRENT_SOURCE_DIR}/methods/library/weights/2d.weights ${CMAKE_CURRENT_SOURCE_DIR}/methods/library/weights/3d.weights)
billow_group_sources(billow_engine)
