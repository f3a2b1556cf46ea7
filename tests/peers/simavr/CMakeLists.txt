# What test_hd44780.c runs. `./dev test` does without simavr, and `./dev test-all` installs it.
find_path(SIMAVR_HEADERS sim_avr.h PATH_SUFFIXES simavr)
if(SIMAVR_HEADERS)
  add_executable(simavr_lcd lcd.c)
  target_include_directories(simavr_lcd SYSTEM PRIVATE "${SIMAVR_HEADERS}")
  target_link_libraries(simavr_lcd PRIVATE :libsimavrparts.a simavr elf)
  set_target_properties(simavr_lcd PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  add_dependencies(peers.hd44780 simavr_lcd)
endif()
