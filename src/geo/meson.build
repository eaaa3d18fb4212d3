library_sources += files(
  'geos.c',
  'join_crossings.c',
  'join_dead_ends.c',
  'segment_index.c',
  'snap.c',
  'unroll.c',
  'zone_cut.c',
  'zone_locator.c',
  'zones.c',
)
