library_sources += files(
  'covariate.c',
  'excess.c',
  'profile.c',
  'raster_profile.c',
  'result.c',
  'terms.c',
)
