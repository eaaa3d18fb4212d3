library_sources += files(
  'changes.c',
  'facts.c',
  'match.c',
  'merge.c',
  'merge_changes.c',
  'merge_inputs.c',
  'merge_layers.c',
  'merge_ranks.c',
  'merge_runs.c',
  'merge_schema.c',
  'previous.c',
  'result.c',
  'rows.c',
  'run_changes.c',
  'site_ids.c',
)

subdir('guards')
