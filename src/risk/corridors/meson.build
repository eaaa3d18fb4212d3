library_sources += files(
  'chains.c',
  'corridors.c',
  'routes.c',
  'selection.c',
  'window.c',
  'window_runs.c',
)
