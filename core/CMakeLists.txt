vfd_layer(core art.c compositor.c duration.c error.c fit.c font.c log.c lookalike.c nearest.c slots.c text.c textfile.c)
vfd_embed(vfd_core core_fonts core/fonts/*.txt)
target_link_libraries(vfd_core PRIVATE PkgConfig::UTF8PROC)
