# The package is laid out in python/billow of the build folder. setup.py takes the module from there.
find_program(Python_EXECUTABLE python3 HINTS /usr/bin REQUIRED)
find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)
set(package ${PROJECT_BINARY_DIR}/python/billow)

Python_add_library(billow_python MODULE WITH_SOABI core.cpp)
target_link_libraries(billow_python PRIVATE billow_api_objects billow::flags pybind11::headers)
# It only passes calls on, and optimising pybind11's templates takes long.
target_compile_options(billow_python PRIVATE -O1)
set_target_properties(billow_python PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package} UNITY_BUILD OFF)

file(MAKE_DIRECTORY ${package})
file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/billow billow/*.py*)
foreach(file IN LISTS files)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/billow/${file} ${package}/${file} SYMBOLIC)
endforeach()
