vfd_layer(bindings *.c natives/*.c)
vfd_embed_lua(vfd_bindings bindings_lua bindings/lua/*.lua widgets/*.lua widgets/lib/*.lua scripts/*.lua
  scripts/feeds/*.lua scripts/feeds/lib/*.lua)
target_link_libraries(vfd_bindings PUBLIC vfd_hw PRIVATE PkgConfig::VFD_LUA m)
