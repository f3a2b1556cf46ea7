vfd_layer(core *.c */*.c)
vfd_embed(vfd_core core_fonts core/fonts/*.txt)
target_link_libraries(vfd_core PUBLIC PkgConfig::JANSSON PRIVATE PkgConfig::UTF8PROC m)
