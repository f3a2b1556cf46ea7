pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

# These stand in for the kernel's drivers, under LD_PRELOAD. A sanitizer's runtime must not come with them.
foreach(fake fake_kernel fake_input)
  add_library(${fake} MODULE support/${fake}.c)
  target_link_libraries(${fake} PRIVATE ${CMAKE_DL_LIBS})
  target_compile_options(${fake} PRIVATE -Wall -Wextra -fno-sanitize=all)
  target_link_options(${fake} PRIVATE -fno-sanitize=all)
endforeach()

add_library(test_support STATIC support/input.c
  support/harness.c support/check.c support/lcdproc.c support/loopback.c support/process.c support/rig.c support/stage.c)
target_include_directories(test_support PUBLIC .)
target_link_libraries(test_support PUBLIC vfd_tools PkgConfig::CMOCKA util)
target_compile_options(test_support PUBLIC -Wall -Wextra $<$<C_COMPILER_ID:GNU>:-Wno-format-truncation>)
target_compile_definitions(test_support PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}" BUILD_DIR="${PROJECT_BINARY_DIR}"
  VFDD="$<TARGET_FILE:vfdd>" FAKE_KERNEL="$<TARGET_FILE:fake_kernel>" FAKE_INPUT="$<TARGET_FILE:fake_input>")

# Each FOLDER/test_NAME.c is a program. Its label is its folder: those in peers/ need other programs, and slow/ minutes.
file(GLOB programs CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" */test_*.c)
foreach(source IN LISTS programs)
  string(REGEX REPLACE "/test_(.*)\\.c" ".\\1" name "${source}")
  get_filename_component(folder "${source}" DIRECTORY)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES LABELS ${folder} TIMEOUT 300)
endforeach()

# Each FOLDER/NAME.cases is a list of scenes with the frames that they must give.
add_executable(run_cases support/run_cases.c)
target_link_libraries(run_cases PRIVATE test_support)
set_target_properties(run_cases PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
file(GLOB lists CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" */*.cases)
foreach(list IN LISTS lists)
  string(REPLACE "/" "." name "${list}")
  add_test(NAME ${name} COMMAND run_cases "${CMAKE_CURRENT_SOURCE_DIR}/${list}")
  set_tests_properties(${name} PROPERTIES TIMEOUT 300)
endforeach()

# The stock feeds are tested from Python, in which their sources' stand-ins are short.
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" feeds/test_*.py)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE "/test_(.*)\\.py" ".\\1" name "${script}")
  add_test(NAME ${name} COMMAND python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/${script}")
  set_tests_properties(${name} PROPERTIES LABELS peers TIMEOUT 300 ENVIRONMENT "VFDD=$<TARGET_FILE:vfdd>")
endforeach()

# These pass limits too, so their processes get the caps of slow/test_limits_*.c: see cap_processes().
set_tests_properties(bindings.api.cases bindings.sources.cases server.lcdproc_server server.socket tools.svg
  tools.keys tools.vfdctl tools.web PROPERTIES ENVIRONMENT CAP_SECONDS=5)

target_link_options(slow.no_memory PRIVATE
  LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=strdup,--wrap=free,--wrap=tsearch,--wrap=ioctl
  LINKER:--wrap=mmap,--wrap=mmap64)

add_subdirectory(cross)
add_subdirectory(fuzz)
add_subdirectory(peers/simavr)
add_subdirectory(released)
if(VFD_HAS_VDR)
  add_subdirectory(peers/vdr)
endif()

add_executable(benchmark bench/alone.c bench/compare.c bench/contender.c bench/costs.c bench/keys.c bench/main.c)
target_link_libraries(benchmark PRIVATE test_support)
add_dependencies(benchmark vfdd vfdctl vfd fake_input)
