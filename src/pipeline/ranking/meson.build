library_sources += files(
  'backtest_table.c',
  'hotspot_layer.c',
  'hotspot_names.c',
  'ranking.c',
  'road_classes.c',
)
