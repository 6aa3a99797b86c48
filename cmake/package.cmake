# What `cmake --install` and `cpack` deliver. Presets, shaders and the font are in the program.

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/billow)

install(TARGETS billow)
install(TARGETS billow_api EXPORT billow)
install(DIRECTORY bindings/cpp/include/ TYPE INCLUDE)
install(EXPORT billow NAMESPACE billow:: FILE billow-config.cmake DESTINATION ${package_folder})
write_basic_package_version_file(billow-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/billow-config-version.cmake DESTINATION ${package_folder})

# The program prints its own man page and completion scripts.
function(billow_install_output file destination)
  set(output ${PROJECT_BINARY_DIR}/printed/${file})
  install(CODE "
    file(MAKE_DIRECTORY [[${PROJECT_BINARY_DIR}/printed]])
    execute_process(COMMAND [[$<TARGET_FILE:billow>]] ${ARGN} OUTPUT_FILE [[${output}]]
      COMMAND_ERROR_IS_FATAL ANY)")
  install(FILES ${output} DESTINATION ${destination})
endfunction()
billow_install_output(billow.1 ${CMAKE_INSTALL_MANDIR}/man1 manual)
billow_install_output(billow ${CMAKE_INSTALL_DATADIR}/bash-completion/completions completion bash)
billow_install_output(_billow ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions completion zsh)
billow_install_output(billow.fish ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d completion fish)

install(FILES README.md LICENSE CITATION.cff TYPE DOC)
install(DIRECTORY docs bindings/cpp/example TYPE DOC)
if(BILLOW_WINDOW)
  install(FILES app/billow.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
  install(FILES app/billow.svg DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
  # GLFW loads it at run time, so no scan of the program finds it.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS libgl1)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Billow project")
set(CPACK_PACKAGE_DESCRIPTION
  "Gives a coarse smoke simulation the turbulence of a fine one, in 2D and 3D.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS ffmpeg)
include(CPack)
