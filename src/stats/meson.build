library_sources += files(
  'changepoint.c',
  'classify.c',
  'gauss_sum.c',
  'intensity.c',
  'mixture.c',
  'neighbourhood.c',
  'tiles.c',
  'uniformity.c',
  'volumes_network.c',
  'volumes_planar.c',
)
subdir('excess')
