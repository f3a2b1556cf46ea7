vfd_layer(bindings
  budget.c canvas.c description.c files.c host.c job.c literal.c scene.c sources.c state.c value.c vm.c watcher.c)
vfd_embed(vfd_bindings bindings_lua bindings/lua/*.lua widgets/*.lua widgets/lib/*.lua scripts/*.lua)
target_link_libraries(vfd_bindings PUBLIC vfd_hw PkgConfig::JANSSON PRIVATE PkgConfig::VFD_LUA Threads::Threads m)
