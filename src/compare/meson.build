library_sources += files(
  'facts.c',
  'match.c',
  'merge.c',
  'merge_inputs.c',
  'merge_layers.c',
  'merge_runs.c',
  'merge_schema.c',
  'previous.c',
  'reprojection.c',
  'result.c',
  'rows.c',
)

subdir('guards')
