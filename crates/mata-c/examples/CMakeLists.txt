# cmake -S . -B build -DCMAKE_PREFIX_PATH=DIR && cmake --build build
cmake_minimum_required(VERSION 3.20)
project(mata_examples C CXX)

find_package(mata REQUIRED)

add_executable(overlap overlap.c)
target_link_libraries(overlap PRIVATE mata::mata)
add_executable(equation equation.cc)
target_link_libraries(equation PRIVATE mata::mata)
