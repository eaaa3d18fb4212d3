unit_tests += {'corridors_window': files('test_window.c')}
