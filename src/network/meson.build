library_sources += files(
  'graph.c',
  'graph_build.c',
  'lines.c',
  'piece_plan.c',
  'pieces.c',
  'search.c',
  'splice.c',
  'split.c',
  'strands.c',
)
