foreach(name caps look quality speed)
  add_executable(billow_${name} ${name}.cpp)
  target_link_libraries(billow_${name} PRIVATE test_support)
endforeach()

add_test(NAME Benchmark.PrintsARowForEachCaseAndEnds COMMAND billow_speed plume-2d:frames=3 plume-2d:frames=6)
set_tests_properties(Benchmark.PrintsARowForEachCaseAndEnds PROPERTIES
  PASS_REGULAR_EXPRESSION "frames=3` \\| 192×256.*frames=6` \\| 192×256")

add_executable(billow_scaling scaling.cpp)
target_link_libraries(billow_scaling PRIVATE billow::engine)

add_executable(billow_kernels kernels.cpp machine.cpp)
target_include_directories(billow_kernels PRIVATE .)
target_link_libraries(billow_kernels PRIVATE billow::engine benchmark::benchmark_main PkgConfig::hwy)

if(BILLOW_WINDOW)
  add_executable(billow_window_speed window.cpp)
  target_link_libraries(billow_window_speed PRIVATE billow_window)
endif()
