library_sources += files('backtest.c', 'grouping.c', 'id_column.c', 'keys.c', 'overlap.c')
