library_sources += files('backtest_table.c', 'hotspot_layer.c')
