library_sources += files(
  'accounting.c',
  'atlas.c',
  'basis.c',
  'events.c',
  'fallbacks.c',
  'minor_ways.c',
  'offset.c',
  'offset_crs.c',
  'placement.c',
  'rounding.c',
  'snapping.c',
  'stacks.c',
  'street_fields.c',
)
subdir('names')
