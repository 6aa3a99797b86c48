# The commands and the window leave their heavy work to the engine, and compile sooner like this.
add_compile_options($<$<CONFIG:Release>:-O1>)

# The window's state and its figures need no display, so the command line has them too.
file(GLOB sources CONFIGURE_DEPENDS figure/*.cpp model/*.cpp)
add_library(billow_model STATIC ${sources})
target_include_directories(billow_model PUBLIC .)
target_link_libraries(billow_model PUBLIC billow::engine PRIVATE stb::headers)
target_compile_definitions(billow_model PRIVATE BILLOW_HAS_FONT=$<BOOL:${BILLOW_FONT}>)
if(BILLOW_FONT)
  billow_embed(billow_model embedded_fonts ${BILLOW_FONT})
endif()
billow_embed(billow_model embedded_gallery ${PROJECT_SOURCE_DIR}/presets/gallery.jpg
  ${PROJECT_SOURCE_DIR}/presets/styles.jpg ${PROJECT_SOURCE_DIR}/presets/gallery.json)
billow_group_sources(billow_model WHOLE)

file(GLOB commands CONFIGURE_DEPENDS cli/*.cpp)
add_executable(billow main.cpp ${commands})
target_link_libraries(billow PRIVATE billow_model CLI11::CLI11)
target_compile_definitions(billow PRIVATE BILLOW_WINDOW=$<BOOL:${BILLOW_WINDOW}>)

file(GLOB scripts CONFIGURE_DEPENDS cli/completion/*)
billow_embed(billow embedded_completions ${scripts})
billow_group_sources(billow)

if(BILLOW_WINDOW)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS gl/*.cpp gui/*.cpp)
  add_library(billow_window STATIC ${sources})
  target_compile_definitions(billow_window PUBLIC GLFW_INCLUDE_NONE
    IMGUI_USER_CONFIG="gui/widgets/imgui_config.hpp")
  target_link_libraries(billow_window
    PUBLIC billow_model glad glfw imgui::imgui ${CMAKE_DL_LIBS})
  billow_embed(billow_window embedded_shaders
    ${PROJECT_SOURCE_DIR}/shaders/picture.vert ${PROJECT_SOURCE_DIR}/shaders/smoke.frag)
  billow_group_sources(billow_window)
  target_link_libraries(billow PRIVATE billow_window)
endif()
