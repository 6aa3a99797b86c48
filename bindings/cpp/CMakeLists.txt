# The installed library, billow::billow. It hides the engine and all that the engine depends on.
# The Python module holds the same objects, so that it needs no library of Billow's beside it.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(billow_api_objects OBJECT ${sources})
target_include_directories(billow_api_objects PUBLIC include)
target_link_libraries(billow_api_objects PRIVATE billow::engine)
set_target_properties(billow_api_objects PROPERTIES POSITION_INDEPENDENT_CODE ON)
billow_group_sources(billow_api_objects WHOLE)

add_library(billow_api SHARED)
add_library(billow::billow ALIAS billow_api)
target_include_directories(billow_api PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(billow_api INTERFACE cxx_std_17)
target_link_libraries(billow_api PRIVATE billow_api_objects)
set_target_properties(billow_api PROPERTIES OUTPUT_NAME billow EXPORT_NAME billow SOVERSION 1)
