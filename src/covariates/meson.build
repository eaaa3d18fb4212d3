library_sources += files(
  'covariate.c',
  'profile.c',
  'raster_profile.c',
  'terms.c',
)
