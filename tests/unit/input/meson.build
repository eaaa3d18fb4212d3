unit_tests += {'cells': files('test_cells.c')}
