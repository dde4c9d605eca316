cmake_minimum_required(VERSION 3.20)
project(palgol VERSION 0.1.0 LANGUAGES C)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
add_compile_options(-Wall -Wextra -Werror -ffp-contract=off)
add_compile_definitions(_GNU_SOURCE)

find_package(PkgConfig REQUIRED)
pkg_check_modules(MPICH REQUIRED IMPORTED_TARGET mpich)

file(GLOB runtime_sources CONFIGURE_DEPENDS runtime/*/*.c)
add_library(palgol STATIC ${runtime_sources})
target_include_directories(palgol PUBLIC runtime PRIVATE ${MPICH_INCLUDE_DIRS})
target_link_libraries(palgol PUBLIC z zstd m)
