# The installed library, billow::billow. It hides the engine and all that the engine depends on.
add_library(billow_api SHARED billow.cpp)
add_library(billow::billow ALIAS billow_api)
target_include_directories(billow_api PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(billow_api INTERFACE cxx_std_17)
target_link_libraries(billow_api PRIVATE billow::engine)
set_target_properties(billow_api PROPERTIES
  OUTPUT_NAME billow EXPORT_NAME billow SOVERSION 1 UNITY_BUILD OFF)
