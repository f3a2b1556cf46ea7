vfd_layer(server engine.c library.c readers.c reload.c screen.c setters.c zone.c)
target_include_directories(vfd_server PUBLIC include)
target_compile_definitions(vfd_server PRIVATE VFD_VERSION="${PROJECT_VERSION}")
target_link_libraries(vfd_server PUBLIC vfd_bindings PRIVATE Threads::Threads m)

add_executable(vfdd
  vfdd/arguments.c vfdd/main.c vfdd/picture.c vfdd/render.c vfdd/run.c vfdd/selftest.c vfdd/terminal.c)
target_link_libraries(vfdd PRIVATE vfd_server)
vfd_warnings(vfdd)
