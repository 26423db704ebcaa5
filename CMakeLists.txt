# Builds one extension module, exactdd._kernel.<folder>, from each folder of kernel/ that has .cpp files.
cmake_minimum_required(VERSION 3.20...4.0)
project(exactdd LANGUAGES CXX)

option(EXACTDD_SANITIZE "Build with AddressSanitizer and UBSan" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

if(EXACTDD_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer -g -O1 -UNDEBUG)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

file(GLOB folders LIST_DIRECTORIES true CONFIGURE_DEPENDS kernel/*)
foreach(folder IN LISTS folders)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(sources)
    cmake_path(GET folder FILENAME name)
    nanobind_add_module(${name} NOMINSIZE NOSTRIP NB_SUPPRESS_WARNINGS NB_DOMAIN exactdd ${sources})
    target_include_directories(${name} PRIVATE kernel)
    # With fused multiply-add, a seeded search would take another path on another processor.
    target_compile_options(${name} PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:-ffp-contract=off>)
    install(TARGETS ${name} LIBRARY DESTINATION exactdd/_kernel)
  endif()
endforeach()
