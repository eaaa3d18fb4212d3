library_sources += files('list_backtest.c', 'ranking.c', 'tracing.c')
subdir('corridors')
subdir('diagnosis')
subdir('hotspots')
