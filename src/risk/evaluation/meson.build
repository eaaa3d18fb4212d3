library_sources += files(
  'cohorts.c',
  'coverage.c',
  'effect.c',
  'forecaster.c',
  'ground.c',
  'history.c',
  'placebo.c',
  'regression.c',
  'spans.c',
  'study.c',
  'units.c',
)
