library_sources += files('corridor_backtest.c', 'corridor_layer.c', 'corridor_list.c')
