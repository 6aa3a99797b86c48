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
