# What `cmake --install` installs beside the library: the programs, the service and the manual.

install(TARGETS vfdd vfdctl RUNTIME DESTINATION "${CMAKE_INSTALL_BINDIR}")

# For people and their editors: the programs use the copies that are compiled in.
install(DIRECTORY types widgets scripts hw/panels DESTINATION "${CMAKE_INSTALL_DATADIR}/vfdd")
install(DIRECTORY docs examples DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/vfdd" PATTERN CMakeLists.txt EXCLUDE)
install(FILES README.md CHANGELOG.md CONTRIBUTING.md LICENSE packaging/copyright
  DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/vfdd")

install(FILES packaging/vfdd.1 packaging/vfdctl.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES packaging/vfdd.conf.5 DESTINATION "${CMAKE_INSTALL_MANDIR}/man5")
foreach(program vfdd vfdctl vfdweb)
  if(TARGET ${program})
    install(FILES packaging/completion.bash RENAME ${program}
      DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
  endif()
endforeach()

# systemd and udev look in lib/, whatever the folder of libraries is.
install(FILES packaging/60-vfdd.rules DESTINATION lib/udev/rules.d)
install(PROGRAMS packaging/grant-keys.sh DESTINATION "${CMAKE_INSTALL_DATADIR}/vfdd")
install(FILES packaging/vfdd.sysusers RENAME vfdd.conf DESTINATION lib/sysusers.d)

configure_file(cmake/install_paths.cmake.in install_paths.cmake @ONLY)
install(SCRIPT "${PROJECT_BINARY_DIR}/install_paths.cmake")
