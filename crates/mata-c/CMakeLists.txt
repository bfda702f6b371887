# Builds the Rust library with cargo, and installs it with its C and C++ headers.
cmake_minimum_required(VERSION 3.20)

get_filename_component(workspace "${CMAKE_CURRENT_SOURCE_DIR}/../.." ABSOLUTE)
file(STRINGS "${workspace}/Cargo.toml" version_line REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(mata VERSION ${version} LANGUAGES C)

option(BUILD_SHARED_LIBS "Build a shared library in place of the static one" OFF)
set(MATA_CARGO_PROFILE release CACHE STRING "The cargo profile: release or dev")
if(DEFINED ENV{CARGO_TARGET_DIR})
  get_filename_component(target_dir "$ENV{CARGO_TARGET_DIR}" ABSOLUTE)
else()
  set(target_dir "${CMAKE_CURRENT_BINARY_DIR}/cargo")
endif()
set(MATA_CARGO_TARGET_DIR "${target_dir}" CACHE PATH "Where cargo builds")
find_program(CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" REQUIRED)

if(BUILD_SHARED_LIBS)
  set(kind SHARED)
  set(crate_type cdylib)
  if(APPLE)
    set(rustc_flags -- -Clink-arg=-Wl,-install_name,@rpath/libmata.dylib)
  else()
    set(rustc_flags -- -Clink-arg=-Wl,-soname,libmata.so)
  endif()
else()
  set(kind STATIC)
  set(crate_type staticlib)
  # What Rust's standard library calls.
  set(system_libraries -lpthread -ldl -lm)
endif()
string(REGEX REPLACE "^dev$" debug profile_dir "${MATA_CARGO_PROFILE}")
set(built "${MATA_CARGO_TARGET_DIR}/${profile_dir}/libmata_c${CMAKE_${kind}_LIBRARY_SUFFIX}")
set(library_name "libmata${CMAKE_${kind}_LIBRARY_SUFFIX}")
if(NOT BUILD_SHARED_LIBS AND NOT APPLE)
  # An archive cannot say what it needs, and a linker script can. With this one, -lmata alone will do.
  set(library_name libmata_c.a)
  string(REPLACE ";" " " needed "${system_libraries}")
  file(WRITE "${CMAKE_CURRENT_BINARY_DIR}/libmata.a" "INPUT(${library_name} AS_NEEDED(${needed}))\n")
  install(FILES "${CMAKE_CURRENT_BINARY_DIR}/libmata.a" DESTINATION lib)
endif()
set(library "${CMAKE_CURRENT_BINARY_DIR}/${library_name}")

# cargo knows what is out of date, so it is always asked.
add_custom_target(mata_cargo ALL
  COMMAND "${CARGO}" rustc --locked --package mata-c --lib --crate-type ${crate_type}
          --profile ${MATA_CARGO_PROFILE} --target-dir "${MATA_CARGO_TARGET_DIR}" ${rustc_flags}
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built}" "${library}"
  BYPRODUCTS "${library}"
  WORKING_DIRECTORY "${workspace}"
  USES_TERMINAL VERBATIM)

# The target for a project that has this folder as a subdirectory.
add_library(mata::mata ${kind} IMPORTED GLOBAL)
add_dependencies(mata::mata mata_cargo)
set_target_properties(mata::mata PROPERTIES
  IMPORTED_LOCATION "${library}"
  INTERFACE_INCLUDE_DIRECTORIES "${CMAKE_CURRENT_SOURCE_DIR}/include"
  INTERFACE_LINK_LIBRARIES "${system_libraries}")

include(CMakePackageConfigHelpers)
configure_file(cmake/mataConfig.cmake.in mataConfig.cmake @ONLY)
configure_file(cmake/mata.pc.in mata.pc @ONLY)
write_basic_package_version_file(mataConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(DIRECTORY include/ DESTINATION include)
install(FILES "${library}" DESTINATION lib)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/mata.pc" DESTINATION lib/pkgconfig)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/mataConfig.cmake" "${CMAKE_CURRENT_BINARY_DIR}/mataConfigVersion.cmake"
  DESTINATION lib/cmake/mata)
