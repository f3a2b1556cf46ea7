# VFD_STATIC_PROGRAMS: vfdd and vfdctl hold all that they use. libvfd and vfdweb are linked as ever.

set(is_static "$<BOOL:$<TARGET_PROPERTY:VFD_IS_STATIC>>") # of the target that is being linked

foreach(package VFD_LUA UV SERIALPORT UTF8PROC JANSSON)
  string(REPLACE "VFD_" "" name ${package})
  vfd_find_archive(${name} ${package})
  if(NOT VFD_${name}_ARCHIVE)
    message(FATAL_ERROR "VFD_STATIC_PROGRAMS needs the static library of ${name}: install it, or set VFD_${name}_ARCHIVE")
  endif()
  set(static ${${package}_STATIC_LIBRARIES})
  list(REMOVE_AT static 0)
  list(PREPEND static "${VFD_${name}_ARCHIVE}")
  list(TRANSFORM static REPLACE "(.+)" "$<${is_static}:\\1>")
  set(shared ${${package}_LINK_LIBRARIES})
  list(TRANSFORM shared REPLACE "(.+)" "$<$<NOT:${is_static}>:\\1>")
  set_property(TARGET PkgConfig::${package} PROPERTY INTERFACE_LINK_LIBRARIES ${static} ${shared})
endforeach()

add_library(vfd_static_glibc OBJECT "${CMAKE_CURRENT_LIST_DIR}/static_glibc.c" "${CMAKE_CURRENT_LIST_DIR}/static_iconv.c")
vfd_warnings(vfd_static_glibc)

# Not every linker can add to its own script.
set(layout "${CMAKE_CURRENT_LIST_DIR}/seldom_used.ld")
set(CMAKE_REQUIRED_LINK_OPTIONS -static "-T${layout}")
check_c_source_compiles("int main(void) { return 0; }" VFD_LINKER_TAKES_LAYOUT)
unset(CMAKE_REQUIRED_LINK_OPTIONS)
if(VFD_LINKER_TAKES_LAYOUT)
  target_link_options(vfdd PRIVATE "-T${layout}")
  set_property(TARGET vfdd APPEND PROPERTY LINK_DEPENDS "${layout}")
endif()

foreach(program vfdd vfdctl)
  set_target_properties(${program} PROPERTIES VFD_IS_STATIC ON)
  target_sources(${program} PRIVATE $<TARGET_OBJECTS:vfd_static_glibc>)
  target_link_options(${program} PRIVATE -static LINKER:--gc-sections LINKER:--wrap=iconv_open)
endforeach()
