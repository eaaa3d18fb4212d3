library_sources += files('list_backtest.c', 'ranking.c')
subdir('hotspots')
