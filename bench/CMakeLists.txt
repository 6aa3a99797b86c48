add_executable(billow_quality quality.cpp)
target_link_libraries(billow_quality PRIVATE billow::engine)
