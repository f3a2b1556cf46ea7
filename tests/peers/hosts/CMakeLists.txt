# A project that uses libvfd: fetched from REPOSITORY if that is given, else installed.
cmake_minimum_required(VERSION 3.16)
project(host C)

if(REPOSITORY)
  # It has another Lua, under the obvious name.
  find_package(PkgConfig REQUIRED)
  pkg_search_module(LUA REQUIRED IMPORTED_TARGET luajit)
  include(FetchContent)
  FetchContent_Declare(vfd GIT_REPOSITORY "${REPOSITORY}" GIT_TAG main)
  FetchContent_MakeAvailable(vfd)
else()
  find_package(vfd 0.1 REQUIRED)
endif()

add_executable(shared_host plain.c)
target_link_libraries(shared_host PRIVATE vfd::vfd)
add_executable(static_host plain.c)
target_link_libraries(static_host PRIVATE vfd::static)
install(TARGETS shared_host static_host)
