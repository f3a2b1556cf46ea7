# Compiling the built-in Lua would be half of a start, so the build does it. That takes a Lua 5.4 that runs here, and
# whose bytecode the target's Lua loads. Without one the source is built in, and is compiled at each start.
option(VFD_PRECOMPILE "Compile the built-in Lua to bytecode, for a quicker start" ON)

include(CheckCSourceCompiles)
include(CheckCSourceRuns)

# Sets `result` to whether the target's Lua has the version, the numbers and the byte order of that interpreter. Those
# are all that the header of bytecode states.
function(vfd_check_bytecode result interpreter)
  execute_process(COMMAND "${interpreter}" -e [[
    io.write(_VERSION == "Lua 5.4" and ("sizeof(lua_Integer) == %d && sizeof(lua_Number) == %d && __BYTE_ORDER__ == %s")
      :format(("j"):packsize(), ("n"):packsize(),
              ("=I2"):pack(1) == "\1\0" and "__ORDER_LITTLE_ENDIAN__" or "__ORDER_BIG_ENDIAN__") or "0")]]
    OUTPUT_VARIABLE condition ERROR_QUIET)
  set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
  set(CMAKE_REQUIRED_INCLUDES ${VFD_LUA_INCLUDE_DIRS})
  set(CMAKE_REQUIRED_FLAGS ${VFD_LUA_CFLAGS_OTHER})
  set(CMAKE_REQUIRED_QUIET ON)
  check_c_source_compiles("#include <lua.h>\n_Static_assert(LUA_VERSION_NUM == 504 && ${condition}, \"\");" is_alike)
  set(${result} "${is_alike}" PARENT_SCOPE)
  unset(is_alike CACHE) # the next run may be given another interpreter
endfunction()

# Sets `result` to a program or a target that runs precompile.lua, or to nothing.
function(vfd_find_host_lua result)
  if(NOT CMAKE_CROSSCOMPILING)
    # A compiler for another C library may make programs that cannot run here, though CMake was not told of it.
    set(CMAKE_REQUIRED_LIBRARIES PkgConfig::VFD_LUA m ${CMAKE_DL_LIBS})
    check_c_source_runs("#include <lauxlib.h>\nint main(void) { lua_close(luaL_newstate()); return 0; }" VFD_LUA_RUNS)
  endif()
  if(VFD_LUA_RUNS)
    add_executable(vfd_run_lua "${PROJECT_SOURCE_DIR}/cmake/run_lua.c")
    target_link_libraries(vfd_run_lua PRIVATE ${CMAKE_REQUIRED_LIBRARIES})
    set_target_properties(vfd_run_lua PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
    vfd_warnings(vfd_run_lua)
    set(${result} vfd_run_lua PARENT_SCOPE)
    return()
  endif()
  find_program(VFD_HOST_LUA NAMES lua5.4 lua-5.4 lua54 lua DOC "A Lua 5.4 interpreter for the machine that builds")
  if(VFD_HOST_LUA)
    vfd_check_bytecode(fits "${VFD_HOST_LUA}")
  endif()
  if(fits)
    set(${result} "${VFD_HOST_LUA}" PARENT_SCOPE)
  else()
    message(STATUS "No Lua here (VFD_HOST_LUA) makes the target's bytecode, so vfdd will compile its Lua at each start")
  endif()
endfunction()

set(vfd_host_lua "")
if(VFD_PRECOMPILE)
  vfd_find_host_lua(vfd_host_lua)
endif()

# As vfd_embed(), for Lua files: their bytecode takes their place, if it can be made.
function(vfd_embed_lua target symbol)
  if(NOT vfd_host_lua)
    vfd_embed(${target} ${symbol} ${ARGN})
    return()
  endif()
  set(root "${CMAKE_CURRENT_BINARY_DIR}/bytecode")
  vfd_glob_from_top(names ${ARGN})
  list(TRANSFORM names PREPEND "${PROJECT_SOURCE_DIR}/" OUTPUT_VARIABLE sources)
  list(TRANSFORM names PREPEND "${root}/" OUTPUT_VARIABLE outputs)
  list(TRANSFORM outputs REPLACE "/[^/]*$" "" OUTPUT_VARIABLE folders)
  list(REMOVE_DUPLICATES folders)
  set(script "${PROJECT_SOURCE_DIR}/cmake/precompile.lua")
  add_custom_command(OUTPUT ${outputs} DEPENDS ${sources} "${script}" "${vfd_host_lua}" VERBATIM
    COMMENT "Compiling the built-in Lua"
    COMMAND "${CMAKE_COMMAND}" -E make_directory ${folders}
    COMMAND "${vfd_host_lua}" "${script}" "${PROJECT_SOURCE_DIR}" "${root}" ${names})
  vfd_embed_files(${target} ${symbol} "${root}" ${names})
endfunction()
