# The hosts, built as any other program would be: on the public header and the shared library.
foreach(name settop threaded)
  add_executable(example_${name} ${name}.c)
  target_link_libraries(example_${name} PRIVATE vfd::vfd Threads::Threads)
  set_target_properties(example_${name} PROPERTIES OUTPUT_NAME ${name}
    RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  vfd_warnings(example_${name})
endforeach()
