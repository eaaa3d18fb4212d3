library_sources += files(
  'commands.c',
  'excess_layers.c',
  'job.c',
  'layers.c',
  'stage_classify.c',
  'stage_compare.c',
  'stage_excess.c',
  'stage_intensity.c',
  'stage_network.c',
  'stage_read.c',
  'stage_simulate.c',
  'stage_snap.c',
)
subdir('ranking')
