# billow::flags: the warnings and code generation of Billow's own sources.
add_library(billow_flags INTERFACE)
add_library(billow::flags ALIAS billow_flags)

target_compile_options(billow_flags INTERFACE
  -Wall -Wextra -Wconversion -Wshadow
  # Clang counts sign changes as conversions; GCC, for C++, does not.
  -Wno-sign-conversion
  # Structs with defaults are meant to be initialised in part.
  -Wno-missing-field-initializers
  # Neither changes a result. They let loops with sqrt or a condition become vector code.
  -fno-math-errno -fno-trapping-math
  $<$<BOOL:${BILLOW_WERROR}>:-Werror>)

if(BILLOW_SANITIZE)
  target_compile_options(billow_flags INTERFACE
    -fsanitize=${BILLOW_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  target_compile_definitions(billow_flags INTERFACE _GLIBCXX_ASSERTIONS)
  target_link_options(billow_flags INTERFACE -fsanitize=${BILLOW_SANITIZE})
endif()

# The sources of each layer or method are one translation unit; or all of the target's, with WHOLE. Most of
# their time goes into library headers, which are then read once. Kernel files include themselves,
# and OpenVDB and OpenMesh need flags of their own, so those stay apart.
function(billow_group_sources target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source)
    cmake_path(IS_PREFIX PROJECT_BINARY_DIR ${source} is_generated)
    if(is_generated)
      continue()
    endif()
    file(STRINGS ${source} stays_apart REGEX "foreach_target|<openvdb/|<OpenMesh/")
    cmake_path(RELATIVE_PATH source OUTPUT_VARIABLE path)
    string(REGEX MATCH "^(methods/)?[a-z_]+/" group ${path})
    string(MAKE_C_IDENTIFIER "in_${group}" group)
    if(BILLOW_ONE_UNIT OR ARGN STREQUAL "WHOLE")
      set(group all)
    endif()
    if(NOT stays_apart)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endif()
  endforeach()
endfunction()
