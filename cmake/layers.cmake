# Helpers for the targets of core/, sys/, hw/, bindings/, server/, tools/ and hosts/.

function(vfd_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra)
  if(VFD_STRICT)
    target_compile_options(${target} PRIVATE -Werror -Wpedantic -Wconversion -Wno-sign-conversion -Wformat=2 -Wundef
      -Wvla -Wwrite-strings -Wcast-qual "$<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes;-Wmissing-prototypes>"
      "$<$<COMPILE_LANGUAGE:CXX>:-Wold-style-cast;-Woverloaded-virtual;-Wsuggest-override>")
    # To g++, a function of vfd.h that is named like its struct shadows a constructor.
    target_compile_options(${target} PRIVATE $<IF:$<COMPILE_LANG_AND_ID:CXX,GNU>,-Wshadow=local,-Wshadow>)
  endif()
  # Messages are cut to their buffers on purpose.
  target_compile_options(${target} PRIVATE $<$<COMPILE_LANG_AND_ID:C,GNU>:-Wno-format-truncation>)
endfunction()

# Sets `result` to the files below the current folder that match the patterns, less editors' lock files.
function(vfd_glob result)
  file(GLOB files CONFIGURE_DEPENDS ${ARGN})
  list(FILTER files EXCLUDE REGEX "/[.#][^/]*$")
  set(${result} ${files} PARENT_SCOPE)
endfunction()

# Makes the static library vfd_NAME of the sources that match the patterns. The folder's headers are included as
# "NAME/...", through a folder that holds nothing but a link to it: a target that does not link vfd_NAME cannot include
# them.
function(vfd_layer name)
  vfd_glob(sources ${ARGN})
  add_library(vfd_${name} STATIC ${sources})
  set(include "${CMAKE_CURRENT_BINARY_DIR}/include")
  file(MAKE_DIRECTORY "${include}")
  file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${include}/${name}" SYMBOLIC)
  target_include_directories(vfd_${name} PUBLIC "${include}")
  set_target_properties(vfd_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON INTERPROCEDURAL_OPTIMIZATION OFF)
  target_compile_options(vfd_${name} PRIVATE -fno-lto) # library.cmake can hide names only in machine code
  vfd_warnings(vfd_${name})
endfunction()

# Sets `result` to the files that match the patterns. Both start at the top of the tree.
function(vfd_glob_from_top result)
  list(TRANSFORM ARGN PREPEND "${PROJECT_SOURCE_DIR}/" OUTPUT_VARIABLE patterns)
  file(GLOB names CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" ${patterns})
  list(FILTER names EXCLUDE REGEX "/[.#][^/]*$") # editors' lock files
  set(${result} ${names} PARENT_SCOPE)
endfunction()

# Compiles the named files of the folder `root` into the target as `symbol`.
function(vfd_embed_files target symbol root)
  list(TRANSFORM ARGN PREPEND "${root}/" OUTPUT_VARIABLE paths)
  list(JOIN ARGN "|" joined)
  set(output "${CMAKE_CURRENT_BINARY_DIR}/${symbol}.c")
  set(script "${PROJECT_SOURCE_DIR}/cmake/embed.cmake")
  add_custom_command(OUTPUT "${output}" DEPENDS ${paths} "${script}" VERBATIM
    COMMAND "${CMAKE_COMMAND}" "-DROOT=${root}" "-DFILES=${joined}" "-DSYMBOL=${symbol}" "-DOUTPUT=${output}"
            -P "${script}")
  target_sources(${target} PRIVATE "${output}")
endfunction()

# Compiles the files that match the patterns, which start at the top of the tree, into the target as `symbol`.
function(vfd_embed target symbol)
  vfd_glob_from_top(names ${ARGN})
  vfd_embed_files(${target} ${symbol} "${PROJECT_SOURCE_DIR}" ${names})
endfunction()
