# What `cmake --install` and CPack put where. palgolc finds the rest from its own path, so these
# places are fixed below the prefix, and the prefix can be moved.

install(TARGETS palgolc_main RUNTIME DESTINATION bin)
install(TARGETS palgol ARCHIVE DESTINATION lib/palgol)
install(DIRECTORY runtime/ DESTINATION include/palgol FILES_MATCHING PATTERN "*.h")
install(DIRECTORY programs examples editors/vscode DESTINATION share/palgol)
install(DIRECTORY editors/vim/ DESTINATION share/vim/vimfiles)
install(DIRECTORY docs DESTINATION share/doc/palgolc)
install(FILES packaging/palgolc.bash DESTINATION share/bash-completion/completions RENAME palgolc)

configure_file(packaging/palgolc.1.in palgolc.1 @ONLY)
file(ARCHIVE_CREATE OUTPUT "${PROJECT_BINARY_DIR}/palgolc.1.gz"
  PATHS "${PROJECT_BINARY_DIR}/palgolc.1" FORMAT raw COMPRESSION GZip COMPRESSION_LEVEL 9)
install(FILES "${PROJECT_BINARY_DIR}/palgolc.1.gz" DESTINATION share/man/man1)

include(CMakePackageConfigHelpers)
set(package "${PROJECT_BINARY_DIR}/generated/Palgol")
configure_package_config_file(packaging/PalgolConfig.cmake.in "${package}Config.cmake"
  INSTALL_DESTINATION lib/cmake/Palgol)
write_basic_package_version_file("${package}ConfigVersion.cmake" COMPATIBILITY SameMinorVersion)
install(FILES "${package}Config.cmake" "${package}ConfigVersion.cmake" DESTINATION lib/cmake/Palgol)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME palgolc)
set(CPACK_PACKAGE_CONTACT "The palgolc project")
set(CPACK_PACKAGE_DESCRIPTION
  "palgolc turns a vertex-centric graph algorithm, written in Palgol, into an
MPI job. It comes with a library of algorithms and a reference interpreter.")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
  OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
# What palgolc itself loads is found by dpkg-shlibdeps. These are for building and starting jobs.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS
  "gcc, libc6-dev, mpich, libmpich-dev, zlib1g-dev, libzstd-dev, libxxhash-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, cmake, graphviz")
include(CPack)
