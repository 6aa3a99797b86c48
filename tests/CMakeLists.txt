include(GoogleTest)

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support})
target_include_directories(test_support PUBLIC .)
target_link_libraries(test_support
  PUBLIC billow::engine GTest::gmock GTest::gtest_main Imath::Imath PkgConfig::hwy PkgConfig::zip stb::headers)
target_compile_definitions(test_support PUBLIC BILLOW_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# Some fixtures are written by h5py, VTK and OpenVDB, which the system's Python has.
find_program(BILLOW_PYTHON python3 HINTS /usr/bin REQUIRED)
target_compile_definitions(test_support PRIVATE BILLOW_PYTHON="${BILLOW_PYTHON}")
# The engine is what has to be fast; optimising the tests' own code costs more time than it saves.
if(BILLOW_SANITIZE OR BILLOW_PRECOMPILE)
  target_compile_options(test_support PUBLIC -O0)
else()
  target_compile_options(test_support PUBLIC -O1)
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS engine/*.cpp)
add_executable(engine_tests ${sources})
target_link_libraries(engine_tests PRIVATE test_support Eigen3::Eigen OpenEXR::OpenEXR OpenVDB::openvdb)
set_source_files_properties(engine/import/half_grid_test.cpp PROPERTIES COMPILE_OPTIONS -fvisibility=default)
gtest_discover_tests(engine_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES PROPERTIES LABELS engine)

# Apart, so that ThreadSanitizer has only these to build.
add_executable(thread_tests threads/worker_test.cpp)
target_link_libraries(thread_tests PRIVATE test_support)
gtest_discover_tests(thread_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES PROPERTIES LABELS threads)

file(GLOB sources CONFIGURE_DEPENDS app/*.cpp released/*.cpp)
if(NOT BILLOW_WINDOW)
  list(FILTER sources EXCLUDE REGEX "/(display|driver|shader_test|window_.*)\\.cpp$")
endif()
add_executable(app_tests ${sources})
target_link_libraries(app_tests PRIVATE test_support billow::billow billow_model $<TARGET_NAME_IF_EXISTS:billow_window>)
target_compile_definitions(app_tests PRIVATE BILLOW_PROGRAM="$<TARGET_FILE:billow>"
  BILLOW_CMAKE="${CMAKE_COMMAND}" BILLOW_BUILD_DIR="${PROJECT_BINARY_DIR}")
add_dependencies(app_tests billow billow_api)
gtest_discover_tests(app_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES PROPERTIES LABELS app)

# Each has a released header and today's library. They are never edited, so the lint skips them.
foreach(release 0.1 0.2)
  add_executable(released_program_${release} released/${release}/program/program.cpp)
  target_link_libraries(released_program_${release} PRIVATE billow::billow billow::flags)
  set_target_properties(released_program_${release} PROPERTIES
    CXX_STANDARD 17 UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF)
  add_dependencies(app_tests released_program_${release})
endforeach()

if(BILLOW_PYTHON_MODULE)
  foreach(name run directing own_method own_simulations manual released)
    add_test(NAME Python.${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
      COMMAND ${Python_EXECUTABLE} -B -m pytest --quiet tests/python/test_${name}.py)
    set_tests_properties(Python.${name} PROPERTIES LABELS python COST 30 ENVIRONMENT
      "PYTHONPATH=${PROJECT_BINARY_DIR}/python;BILLOW=$<TARGET_FILE:billow>;MPLBACKEND=Agg")
  endforeach()
endif()

# scripts/fuzz links these with libFuzzer. Here they are only compiled, so that they stay in step.
file(GLOB sources CONFIGURE_DEPENDS fuzz/*.cpp)
add_library(fuzz_targets OBJECT ${sources})
target_link_libraries(fuzz_targets PRIVATE billow::engine)
set_target_properties(fuzz_targets PROPERTIES UNITY_BUILD OFF)

foreach(target test_support engine_tests app_tests)
  billow_group_sources(${target} WHOLE)
endforeach()
