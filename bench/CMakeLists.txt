# The tools that bench/run drives: the graph generator, the converter and the baselines.
# They are never installed, and are tuned for this machine as jobs are.

if(NOT PALGOL_SANITIZE)
  add_compile_options(-O3 ${job_native_flags})
endif()
link_libraries(m)

function(add_bench_tool name)
  add_executable(bench_${name} ${ARGN})
  set_target_properties(bench_${name} PROPERTIES OUTPUT_NAME ${name})
  add_dependencies(bench_tools bench_${name})
endfunction()

add_custom_target(bench_tools)
add_library(bench_adjacency OBJECT adjacency.c)
link_libraries(bench_adjacency)
add_bench_tool(generate generate.c)
add_bench_tool(convert convert.c)
add_bench_tool(sequential baseline.c sequential.c)

pkg_check_modules(IGRAPH QUIET IMPORTED_TARGET igraph)
if(IGRAPH_FOUND)
  add_bench_tool(igraph baseline.c with_igraph.c)
  target_link_libraries(bench_igraph PRIVATE PkgConfig::IGRAPH)
endif()
