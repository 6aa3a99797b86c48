cmake_minimum_required(VERSION 3.16)
project(billow_example LANGUAGES CXX)

find_package(billow REQUIRED)
add_executable(total_smoke total_smoke.cpp)
target_link_libraries(total_smoke PRIVATE billow::billow)
